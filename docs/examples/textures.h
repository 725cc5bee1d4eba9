/* Textures painted by a function, and the layout of a cube's faces. */
#ifndef EXAMPLES_TEXTURES_H
#define EXAMPLES_TEXTURES_H

#include "maths.h"

enum {
    FACE_COUNT = 6
};

/* The view from `centre` that renders a face; it goes with a square projection of 90 degrees. */
D3DMATRIX cube_face_view(D3DCUBEMAP_FACES face, vec3 centre);
/* The unit vector that addresses the middle of a texel. */
vec3 cube_texel_direction(D3DCUBEMAP_FACES face, uint32_t x, uint32_t y, uint32_t size);

typedef D3DCOLOR cube_painter(vec3 direction, const void *context);
typedef D3DCOLOR flat_painter(float u, float v, const void *context);

/* Both are managed and D3DFMT_A8R8G8B8, with automatic mipmaps. */
IDirect3DCubeTexture9 *paint_cube(IDirect3DDevice9 *device, uint32_t size, cube_painter *paint, const void *context);
IDirect3DTexture9 *paint_texture(IDirect3DDevice9 *device, uint32_t size, flat_painter *paint, const void *context);

/* Binds any kind of texture, with trilinear filtering. */
void use_texture(IDirect3DDevice9 *device, DWORD stage, void *texture);

#endif
