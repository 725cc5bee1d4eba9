/* The values that programs read. vertex_shared, pixel_shared and scaling are the uniform blocks that glsl/library.c
 * declares. */
#ifndef SHADER_SHARED_H
#define SHADER_SHARED_H

#include "core/maths.h"

/* Linear fog amounts to (distance - start) * scale + offset. */
struct shared_fog {
    float start, scale, offset, density;
};

/* In camera space. */
struct shared_light {
    struct vec4 diffuse, specular, ambient;
    /* w is the range. */
    struct vec4 position;
    /* Of unit length, towards the light. */
    struct vec4 direction;
    struct vec4 attenuation;
    /* The cosine at the outer edge, one over its distance from that at the inner edge, and the falloff. */
    struct vec4 cone;
};

struct vertex_shared {
    /* In clip space. */
    struct vec4 half_pixel;
    /* From pre-transformed positions to clip space. */
    struct vec4 screen_origin, screen_scale;
    struct shared_fog fog;
    /* The size, its least and its greatest value. */
    struct vec4 point_size;
    /* A, B, C and the height of the viewport. */
    struct vec4 point_scale;
    struct vec4 ambient;
    /* The enabled planes, as given and in camera space. */
    struct vec4 clip_planes[MAX_CLIP_PLANES], eye_planes[MAX_CLIP_PLANES];
    D3DMATRIX texture_matrices[MAX_STAGES];
    /* In the order of their types. */
    struct shared_light lights[MAX_ACTIVE_LIGHTS];
};

struct shared_stage {
    struct vec4 constant, bump_matrix;
    /* Scale and offset. */
    struct vec4 luminance;
};

struct pixel_shared {
    struct vec4 fog_color;
    struct shared_fog fog;
    /* x, from 0 to 255. */
    struct vec4 alpha_reference;
    struct shared_stage stages[MAX_STAGES];
};

/* For a draw to or from an image that is held at another size than the program believes. */
struct scaling {
    /* How many real pixels of the target make one of the program's, across and down. */
    struct vec4 ratio;
    /* In real pixels: the center of the viewport, and two over its size. */
    struct vec4 viewport;
    /* The size that the program knows, of each scaled texture that it reads with Fetch4. */
    struct vec4 own_sizes[MAX_SAMPLERS];
};

/* How a part of the state becomes vectors of a record. */
enum record_part {
    /* `count` vectors as they are, limited to finite values, or limited to -1..1. */
    RECORD_VECTORS,
    RECORD_FINITE_VECTORS,
    RECORD_UNIT_VECTORS,
    /* One vector. Integers become floats. */
    RECORD_FLOAT,
    RECORD_INT,
    RECORD_BOOL,
    RECORD_INT_VECTOR,
    RECORD_COLOR,
    /* `count` vectors of the recipe's settings. */
    RECORD_SETTING,
    /* From a world matrix: four, four and three vectors. */
    RECORD_TO_CLIP,
    RECORD_TO_EYE,
    RECORD_NORMAL_TO_EYE
};

struct record_step {
    /* An offset into struct state, or into the settings. */
    uint32_t source;
    uint16_t count;
    uint8_t part; /* enum record_part */
};

enum table_contents {
    TABLE_UNUSED,
    /* For each world matrix, the vectors of RECORD_TO_EYE and then those of RECORD_NORMAL_TO_EYE. */
    TABLE_MATRICES,
    TABLE_CONSTANTS
};

enum {
    TABLE_VECTORS_PER_MATRIX = 7,
    /* Enough for any two shaders that the decoder accepts. */
    MAX_RECORD_STEPS = 576
};

struct record_recipe {
    enum table_contents table;
    uint32_t step_count;
    /* Only for a general program. */
    const struct general_settings *settings;
    struct record_step steps[MAX_RECORD_STEPS];
};

#endif
