/* The benchmark's scenes: Direct3D 9 as a legacy program writes it. Their resources last as long as the process. */
#ifndef BENCH_SCENES_H
#define BENCH_SCENES_H

#include "field.h"
#include "measure.h"

struct scene {
    const char *name;
    /* Starts with field_projection set and lighting off. */
    void (*create)(IDirect3DDevice9 *device, uint32_t scale);
    /* Runs between BeginScene and EndScene, after a Clear. The picture depends on the frame number alone. */
    void (*draw)(IDirect3DDevice9 *device, uint32_t frame);
};

extern const struct scene scene_objects, scene_dynamic_cube, scene_materials, scene_fill, scene_large_meshes;
extern const struct scene scene_sprites_up, scene_sprites_buffer, scene_texture_streaming, scene_discard;
extern const struct scene scene_shaders, scene_states, scene_new_shaders;
extern const struct scene scene_game_fixed, scene_game_shaders;

void create_field_meshes(IDirect3DDevice9 *device, struct mesh meshes[FIELD_SHAPES]);
/* A soft-edged pattern in a colour of its own. */
IDirect3DTexture9 *create_pattern(IDirect3DDevice9 *device, uint32_t seed);
/* Bilinear and without mipmaps, as environment maps usually are. */
void use_environment(IDirect3DDevice9 *device, DWORD stage, IDirect3DCubeTexture9 *cube);
void use_sun(IDirect3DDevice9 *device);
void use_random_material(IDirect3DDevice9 *device, uint32_t seed);

#endif
