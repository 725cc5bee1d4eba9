/* The Direct3D 9 declarations, and the limits of this implementation. */
#ifndef CORE_D3D_H
#define CORE_D3D_H

#include "platform/sdk.h"

enum {
    CUBE_FACE_COUNT = 6,
    MAX_LEVELS = 15,
    MAX_TEXTURE_SIZE = 1 << (MAX_LEVELS - 1),
    MAX_STAGES = 8,
    MAX_PIXEL_SAMPLERS = 16,
    MAX_VERTEX_SAMPLERS = 4,
    /* Samplers are numbered without gaps here: the pixel ones, the vertex ones, then D3DDMAPSAMPLER. */
    FIRST_VERTEX_SAMPLER = MAX_PIXEL_SAMPLERS,
    MAX_SAMPLERS = MAX_PIXEL_SAMPLERS + MAX_VERTEX_SAMPLERS,
    SAMPLER_SLOTS = MAX_SAMPLERS + 1,
    MAX_STREAMS = 16,
    MAX_ATTRIBUTES = 16,
    /* The least that OpenGL promises. */
    MAX_STRIDE = 2048,
    MAX_PRIMITIVES = 0xffffff,
    MAX_RENDER_TARGETS = 4,
    MAX_ACTIVE_LIGHTS = 8,
    MAX_CLIP_PLANES = 8,
    MAX_WORLD_MATRICES = 256,
    MAX_BLEND_MATRICES = 4,
    /* Shader constants. The software sizes apply to software vertex processing. */
    VERTEX_FLOAT_CONSTANTS = 256,
    SOFTWARE_FLOAT_CONSTANTS = 8192,
    PIXEL_FLOAT_CONSTANTS = 224,
    INT_BOOL_CONSTANTS = 16,
    SOFTWARE_INT_BOOL_CONSTANTS = 2048,
};

#endif
