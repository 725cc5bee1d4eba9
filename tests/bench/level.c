#include "level.h"

#include "app.h"

#include <string.h>

enum {
    DRAWS_UNDER_A_LIGHT_MAP = 50,
    BLOCK_SIDE = 4
};

const vec3 level_sun = {-0.48f, 0.6f, -0.64f};

static struct field_shape mesh_shape(uint32_t index)
{
    static const struct field_shape shapes[] = {
        {shape_disc, 4, 1},   {shape_sphere, 3, 2}, {shape_sphere, 4, 2}, {shape_torus, 4, 3},
        {shape_sphere, 5, 3}, {shape_sphere, 5, 4}, {shape_torus, 6, 4},  {shape_torus, 8, 4},
    };

    return shapes[index % COUNT_OF(shapes)];
}

struct level level_create(uint32_t scale)
{
    struct level level = {.field = field_create(LEVEL_DRAWS * scale)};
    uint8_t skin = 0;

    for (uint32_t i = 0; i < LEVEL_MESHES; i++) {
        level.shapes[i] = mesh_shape(i);
        level.meshes[i] = geometry_create(level.shapes[i].surface, level.shapes[i].columns, level.shapes[i].rows);
    }
    level.draws = must_allocate(level.field.count, sizeof(*level.draws));
    for (uint32_t i = 0; i < level.field.count; i++) {
        if (i % 6)
            skin = (skin + 1 + scramble(3 * i) % (LEVEL_SKINS - 1)) % LEVEL_SKINS;
        level.draws[i] = (struct level_draw){
            .mesh = scramble(3 * i + 1) % LEVEL_MESHES,
            .skin = skin,
            .light_map = LEVEL_SKINS + i / DRAWS_UNDER_A_LIGHT_MAP % LEVEL_LIGHT_MAPS,
            .is_dynamic = i % 12 == 7,
        };
    }
    return level;
}

struct level_texture level_texture(uint32_t index)
{
    static const D3DFORMAT formats[] = {D3DFMT_DXT1, D3DFMT_A8R8G8B8, D3DFMT_DXT5, D3DFMT_X8R8G8B8, D3DFMT_R5G6B5};
    const uint32_t power = 5 + scramble(index) % 4, width = 1 << power;

    if (index >= LEVEL_SKINS)
        return (struct level_texture){128, 128, 8, D3DFMT_X8R8G8B8};
    return (struct level_texture){width, index % 3 ? width : width / 2, power + 1, formats[index % COUNT_OF(formats)]};
}

static D3DCOLOR colour_at(uint32_t index, float u, float v)
{
    const vec3 tint = colour_unpack(scramble(index) | (index >= LEVEL_SKINS ? 0xc0c0c0 : 0x202020));

    return colour_pack(vec3_mix(tint, (vec3){1, 1, 1}, 0.4f * sinf(PI * u) * sinf(PI * v)), 1);
}

static uint16_t to_565(D3DCOLOR colour)
{
    return (colour >> 8 & 0xf800) | (colour >> 5 & 0x7e0) | (colour >> 3 & 0x1f);
}

/* A block has one colour, and is opaque. */
static uint8_t *put_texel(uint8_t *out, D3DFORMAT format, D3DCOLOR colour)
{
    const uint16_t block[] = {0xffff, 0, 0, 0, to_565(colour), 0, 0, 0};

    switch (format) {
    case D3DFMT_DXT5:
        return (uint8_t *)memcpy(out, block, 16) + 16;
    case D3DFMT_DXT1:
        return (uint8_t *)memcpy(out, block + 4, 8) + 8;
    case D3DFMT_R5G6B5:
        return (uint8_t *)memcpy(out, block + 4, 2) + 2;
    default:
        return (uint8_t *)memcpy(out, &colour, 4) + 4;
    }
}

void level_paint(uint32_t index, uint32_t mip, void *texels, uint32_t pitch)
{
    const struct level_texture texture = level_texture(index);
    const uint32_t step = texture.format == D3DFMT_DXT1 || texture.format == D3DFMT_DXT5 ? BLOCK_SIDE : 1;
    const uint32_t columns = (mip_size(texture.width, mip) + step - 1) / step;
    const uint32_t rows = (mip_size(texture.height, mip) + step - 1) / step;

    for (uint32_t y = 0; y < rows; y++) {
        uint8_t *out = (uint8_t *)texels + (size_t)y * pitch;

        for (uint32_t x = 0; x < columns; x++)
            out = put_texel(out, texture.format, colour_at(index, (x + 0.5f) / columns, (y + 0.5f) / rows));
    }
}
