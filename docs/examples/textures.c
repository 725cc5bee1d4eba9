#include "textures.h"

#include "app.h"

static const struct {
    vec3 forward, up;
} faces[FACE_COUNT] = {
    [D3DCUBEMAP_FACE_POSITIVE_X] = {{1, 0, 0}, {0, 1, 0}},  [D3DCUBEMAP_FACE_NEGATIVE_X] = {{-1, 0, 0}, {0, 1, 0}},
    [D3DCUBEMAP_FACE_POSITIVE_Y] = {{0, 1, 0}, {0, 0, -1}}, [D3DCUBEMAP_FACE_NEGATIVE_Y] = {{0, -1, 0}, {0, 0, 1}},
    [D3DCUBEMAP_FACE_POSITIVE_Z] = {{0, 0, 1}, {0, 1, 0}},  [D3DCUBEMAP_FACE_NEGATIVE_Z] = {{0, 0, -1}, {0, 1, 0}},
};

D3DMATRIX cube_face_view(D3DCUBEMAP_FACES face, vec3 centre)
{
    return matrix_view(centre, faces[face].forward, faces[face].up);
}

vec3 cube_texel_direction(D3DCUBEMAP_FACES face, uint32_t x, uint32_t y, uint32_t size)
{
    const vec3 across = vec3_scale(vec3_cross(faces[face].up, faces[face].forward), (2.0f * x + 1) / size - 1);
    const vec3 upward = vec3_scale(faces[face].up, 1 - (2.0f * y + 1) / size);

    return vec3_normalize(vec3_add(faces[face].forward, vec3_add(across, upward)));
}

static D3DCOLOR *locked_row(const D3DLOCKED_RECT *locked, uint32_t y)
{
    return (D3DCOLOR *)((uint8_t *)locked->pBits + y * locked->Pitch);
}

IDirect3DCubeTexture9 *paint_cube(IDirect3DDevice9 *device, uint32_t size, cube_painter *paint, const void *context)
{
    IDirect3DCubeTexture9 *cube;
    D3DLOCKED_RECT locked;

    MUST(IDirect3DDevice9_CreateCubeTexture(device, size, 0, D3DUSAGE_AUTOGENMIPMAP, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED,
                                            &cube, NULL));
    for (int face = 0; face < FACE_COUNT; face++) {
        MUST(IDirect3DCubeTexture9_LockRect(cube, face, 0, &locked, NULL, 0));
        for (uint32_t y = 0; y < size; y++)
            for (uint32_t x = 0; x < size; x++)
                locked_row(&locked, y)[x] = paint(cube_texel_direction(face, x, y, size), context);
        IDirect3DCubeTexture9_UnlockRect(cube, face, 0);
    }
    return cube;
}

IDirect3DTexture9 *paint_texture(IDirect3DDevice9 *device, uint32_t size, flat_painter *paint, const void *context)
{
    IDirect3DTexture9 *texture;
    D3DLOCKED_RECT locked;

    MUST(IDirect3DDevice9_CreateTexture(device, size, size, 0, D3DUSAGE_AUTOGENMIPMAP, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED,
                                        &texture, NULL));
    MUST(IDirect3DTexture9_LockRect(texture, 0, &locked, NULL, 0));
    for (uint32_t y = 0; y < size; y++)
        for (uint32_t x = 0; x < size; x++)
            locked_row(&locked, y)[x] = paint((x + 0.5f) / size, (y + 0.5f) / size, context);
    IDirect3DTexture9_UnlockRect(texture, 0);
    return texture;
}

void use_texture(IDirect3DDevice9 *device, DWORD stage, void *texture)
{
    IDirect3DDevice9_SetTexture(device, stage, texture);
    IDirect3DDevice9_SetSamplerState(device, stage, D3DSAMP_MINFILTER, D3DTEXF_LINEAR);
    IDirect3DDevice9_SetSamplerState(device, stage, D3DSAMP_MAGFILTER, D3DTEXF_LINEAR);
    IDirect3DDevice9_SetSamplerState(device, stage, D3DSAMP_MIPFILTER, D3DTEXF_LINEAR);
}
