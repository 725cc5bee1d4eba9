/* The device state that is plain values, its defaults, and what must be worked out again when a value changes. */
#ifndef CORE_STATE_H
#define CORE_STATE_H

#include "core/maths.h"

enum {
    RENDER_STATE_COUNT = D3DRS_BLENDOPALPHA + 1,
    STAGE_STATE_COUNT = D3DTSS_CONSTANT + 1,
    SAMPLER_STATE_COUNT = D3DSAMP_DMAPOFFSET + 1,
};

/* Indexes of state.transforms. */
enum transform {
    TRANSFORM_VIEW,
    TRANSFORM_PROJECTION,
    TRANSFORM_TEXTURE0,
    TRANSFORM_WORLD0 = TRANSFORM_TEXTURE0 + MAX_STAGES,
    /* Every other D3DTRANSFORMSTATETYPE: accepted, and without effect. */
    TRANSFORM_UNUSED = TRANSFORM_WORLD0 + MAX_WORLD_MATRICES,
    TRANSFORM_COUNT
};

/* What a draw derives from the state. */
enum dirty {
    /* The shader key. */
    DIRTY_PROGRAM = 1 << 0,
    /* The values that each draw of a batch has for itself. */
    DIRTY_RECORD = 1 << 1,
    /* The values that the draws of a batch have in common. */
    DIRTY_VERTEX_SHARED = 1 << 2,
    DIRTY_PIXEL_SHARED = 1 << 3,
    /* The matrices or constants that are too many for a record. */
    DIRTY_VERTEX_TABLE = 1 << 4,
    /* Viewport, scissor, culling, depth, stencil and blending. */
    DIRTY_RASTER = 1 << 5,
    DIRTY_TARGETS = 1 << 6,
    DIRTY_TEXTURES = 1 << 7,
    /* Only the textures of bindings.rebound_textures. */
    DIRTY_SOME_TEXTURES = 1 << 8,
    DIRTY_ALL = (1 << 9) - 1,

    /* What each value that has no table below makes dirty. */
    DIRTY_FOR_MATERIAL = DIRTY_RECORD,
    DIRTY_FOR_LIGHT_VALUES = DIRTY_VERTEX_SHARED,
    DIRTY_FOR_LIGHT_SET = DIRTY_VERTEX_SHARED | DIRTY_PROGRAM,
    DIRTY_FOR_CLIP_PLANE = DIRTY_VERTEX_SHARED,
    DIRTY_FOR_VIEWPORT = DIRTY_VERTEX_SHARED | DIRTY_RASTER,
    DIRTY_FOR_VERTEX_FLOATS = DIRTY_RECORD | DIRTY_VERTEX_TABLE,
    DIRTY_FOR_PIXEL_FLOATS = DIRTY_RECORD,
    DIRTY_FOR_INTS = DIRTY_RECORD,
    DIRTY_FOR_BOOLS = DIRTY_RECORD,
};

/* The kinds of state block, besides D3DSBT_ALL, that hold a state. */
enum block_kind {
    IN_PIXEL_BLOCK = 1,
    IN_VERTEX_BLOCK = 2,
    IN_ALL_BLOCK = 4
};

/* One render, stage or sampler state. A number that names no state has `blocks` 0. */
struct state_info {
    uint32_t initial;
    uint16_t dirty;
    uint8_t blocks;
};

extern const struct state_info render_state_info[RENDER_STATE_COUNT];
extern const struct state_info stage_state_info[STAGE_STATE_COUNT];
extern const struct state_info sampler_state_info[SAMPLER_STATE_COUNT];

struct state {
    uint32_t render[RENDER_STATE_COUNT];
    uint32_t stages[MAX_STAGES][STAGE_STATE_COUNT];
    uint32_t samplers[SAMPLER_SLOTS][SAMPLER_STATE_COUNT];
    D3DVIEWPORT9 viewport;
    RECT scissor;
    D3DMATERIAL9 material;
    /* As given to SetNPatchMode. */
    float patch_segments;
    struct vec4 clip_planes[MAX_CLIP_PLANES];
    /* The enabled lights, without gaps. */
    D3DLIGHT9 lights[MAX_ACTIVE_LIGHTS];
    uint32_t light_count;
    /* One past the highest that was ever set; the rest still have their defaults. */
    uint32_t world_matrices_set, vertex_floats_set;
    D3DMATRIX transforms[TRANSFORM_COUNT];

    struct vec4 pixel_floats[PIXEL_FLOAT_CONSTANTS];
    int32_t pixel_ints[INT_BOOL_CONSTANTS][4];
    int32_t pixel_bools[INT_BOOL_CONSTANTS];
    struct vec4 vertex_floats[SOFTWARE_FLOAT_CONSTANTS];
    int32_t vertex_ints[SOFTWARE_INT_BOOL_CONSTANTS][4];
    int32_t vertex_bools[SOFTWARE_INT_BOOL_CONSTANTS];
};

/* Leaves the viewport and the scissor rectangle empty: they follow the render target. */
void state_set_defaults(struct state *state, bool has_depth_buffer, float max_point_size);
enum transform transform_from_d3d(D3DTRANSFORMSTATETYPE type);
uint32_t transform_dirty(enum transform transform);

static inline float render_state_float(const struct state *state, D3DRENDERSTATETYPE type)
{
    return float_from_bits(state->render[type]);
}

/* The D3DWRAPCOORD_* bits for a set of coordinates; 0 for one that has no state. */
static inline uint32_t wrap_state(const struct state *state, uint32_t set)
{
    if (set >= 16)
        return 0;
    return state->render[set < 8 ? D3DRS_WRAP0 + set : D3DRS_WRAP8 + set - 8] & 0xf;
}

#endif
