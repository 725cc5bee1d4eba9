/* Textures whose color is a formula of their coordinates. */
#include "model.h"

enum {
    EDGE = 64
};

struct vector direction_color(struct vector direction)
{
    const struct vector unit = vector_normalize(direction);

    return vector_mix(VECTOR(unit.x, unit.y, unit.z, unit.x * unit.y), vector_splat(1), 0.5);
}

struct vector wave_color(double u, double v)
{
    return vector_mix(VECTOR(sin(2 * PI * u), sin(2 * PI * v), cos(2 * PI * u), cos(2 * PI * v)), vector_splat(1), 0.5);
}

static double texel_center(int index)
{
    return (index + 0.5) / EDGE;
}

void bind_direction_cube(IDirect3DDevice9 *device, DWORD stage)
{
    static D3DCOLOR texels[6][EDGE][EDGE];
    IDirect3DCubeTexture9 *cube = make_cube(device, EDGE, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);

    FOR_EACH_FACE (face) {
        const bool is_computed = texels[face][0][0] != 0;
        D3DLOCKED_RECT locked;

        CALL(cube, LockRect, face, 0, &locked, NULL, 0);
        for (int y = 0; y < EDGE; ++y) {
            for (int x = 0; x < EDGE && !is_computed; ++x)
                texels[face][y][x] =
                    vector_to_color(direction_color(face_direction(face, texel_center(x), texel_center(y))));
            memcpy((BYTE *)locked.pBits + (size_t)y * locked.Pitch, texels[face][y], sizeof(texels[face][y]));
        }
        CALL(cube, UnlockRect, face, 0);
    }
    bind_texture(device, stage, cube);
    set_filters(device, stage, D3DTEXF_LINEAR, D3DTEXF_NONE);
}

void bind_wave_texture(IDirect3DDevice9 *device, DWORD stage)
{
    static D3DCOLOR texels[EDGE * EDGE];
    const bool is_computed = texels[0] != 0;

    for (int i = 0; i < EDGE * EDGE && !is_computed; ++i)
        texels[i] = vector_to_color(wave_color(texel_center(i % EDGE), texel_center(i / EDGE)));
    bind_texture(device, stage, create_texture(device, EDGE, EDGE, texels));
    set_filters(device, stage, D3DTEXF_LINEAR, D3DTEXF_NONE);
}
