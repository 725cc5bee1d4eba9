/* The fixed-function pipeline: its part of the key, and its GLSL. */
#ifndef SHADER_FIXED_FIXED_H
#define SHADER_FIXED_FIXED_H

#include "shader/glsl/writer.h"

/* What an operation of a texture stage reads. */
enum operation_input {
    READS_ARG0 = 1 << 0,
    READS_ARG1 = 1 << 1,
    READS_ARG2 = 1 << 2,
    /* Both halves of the arguments, whichever half it computes. */
    READS_ACROSS = 1 << 3
};

enum {
    NO_ARGUMENT = 0xff
};

struct operation_info {
    /* Of vec4s: $0 to $2 are the arguments, and $3 is `alpha_from`. */
    const char *formula;
    uint8_t inputs; /* enum operation_input */
    /* The D3DTA_* whose alpha it reads besides, or NO_ARGUMENT. */
    uint8_t alpha_from;
};

extern const struct operation_info operation_info[D3DTOP_LERP + 1];

static inline bool is_bump_operation(uint32_t op)
{
    return op == D3DTOP_BUMPENVMAP || op == D3DTOP_BUMPENVMAPLUMINANCE;
}

/* Fills in the stages, and what they read. */
void fixed_pixel_key_build(struct shader_key *key, const struct shader_inputs *inputs);
/* Needs the rest of the key. */
void fixed_vertex_key_build(struct shader_key *key, const struct shader_inputs *inputs);

void fixed_write_vertex(struct writer *writer);
/* Defines the colors that are lit. Needs `eye_position` and `normal` where the key implies them. */
void fixed_write_lighting(struct writer *writer);
void fixed_write_pixel(struct writer *writer);

#endif
