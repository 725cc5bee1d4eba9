/* A frame in a game's proportions, for the scenes and the hand-written OpenGL that draw it. */
#ifndef BENCH_LEVEL_H
#define BENCH_LEVEL_H

#include "field.h"

#include <stdbool.h>

enum {
    LEVEL_DRAWS = 1000,
    LEVEL_MESHES = 48,
    LEVEL_SKINS = 100,
    LEVEL_LIGHT_MAPS = 4,
    LEVEL_TEXTURES = LEVEL_SKINS + LEVEL_LIGHT_MAPS,
    LEVEL_DYNAMIC_BYTES = 1 << 20
};

/* Square or twice as wide as high, with every mip level. */
struct level_texture {
    uint32_t width, height, levels;
    D3DFORMAT format;
};

struct level_draw {
    uint8_t mesh, skin, light_map;
    /* Its vertices are written anew in every frame. */
    bool is_dynamic;
};

struct level {
    /* Draw n places its mesh as object n. */
    struct field field;
    struct level_draw *draws;
    /* From 8 to 64 triangles. */
    struct field_shape shapes[LEVEL_MESHES];
    struct geometry meshes[LEVEL_MESHES];
};

/* The direction toward the light, and how much of the sky a surface reflects. */
extern const vec3 level_sun;
#define LEVEL_AMBIENT 0.3137f
#define LEVEL_GLOSS 0.251f

/* In no order, five draws in six change the skin, and one in twelve is dynamic. */
struct level level_create(uint32_t scale);
/* The skins, then the light maps. */
struct level_texture level_texture(uint32_t index);
/* Fills one mip level. `pitch` is from row to row, or from one row of blocks to the next. */
void level_paint(uint32_t index, uint32_t mip, void *texels, uint32_t pitch);

static inline uint32_t mip_size(uint32_t size, uint32_t mip)
{
    return size >> mip ? size >> mip : 1;
}

#endif
