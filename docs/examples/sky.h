/* The cube map that surrounds the scene. */
#ifndef EXAMPLES_SKY_H
#define EXAMPLES_SKY_H

#include "dds.h"
#include "maths.h"

struct sky {
    IDirect3DCubeTexture9 *cube;
    /* A texel is (1 + glare x alpha) times as bright as its colour. */
    float glare;
};

extern const vec3 sun_direction;

/* A sunset over a lake. */
struct sky sky_paint(IDirect3DDevice9 *device, uint32_t size);
struct sky sky_from_dds(IDirect3DDevice9 *device, const struct dds_cube *dds);

#endif
