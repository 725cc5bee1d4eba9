/* The programmable way to the same reflection: per pixel, from a cube map that keeps values above 1. */
#ifndef EXAMPLES_SHADERS_H
#define EXAMPLES_SHADERS_H

#include "maths.h"

struct shaders {
    IDirect3DVertexShader9 *mirror_vertex;
    IDirect3DPixelShader9 *mirror_pixel, *sky_pixel;
};

struct shaders shaders_create(IDirect3DDevice9 *device);
void shaders_destroy(struct shaders *shaders);

/* Each reads the cube map on sampler 0, and lasts until shaders_stop. */
void shaders_start_sky(IDirect3DDevice9 *device, const struct shaders *shaders, float glare);
void shaders_start_mirror(IDirect3DDevice9 *device, const struct shaders *shaders, D3DMATRIX world, D3DMATRIX view,
                          D3DMATRIX projection);
void shaders_stop(IDirect3DDevice9 *device);

#endif
