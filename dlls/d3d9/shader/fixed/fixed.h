/* The fixed-function pipeline: its part of the key, and its GLSL. */
#ifndef SHADER_FIXED_FIXED_H
#define SHADER_FIXED_FIXED_H

#include "shader/general.h"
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

/* What lean and general programs say alike. */
extern const char *const generated_coordinates[COORDINATES_MISSING + 1];
struct phrase fixed_material_value(struct writer *writer, enum material_color which);
struct phrase fixed_texture_factor(struct writer *writer);

#define SETTING(member) ((uint32_t)offsetof(struct general_settings, member))

static inline struct phrase writer_setting(struct writer *writer, const char *name, uint32_t offset)
{
    return writer_value(writer, name, RECORD_SETTING, offset, 1);
}

/* The fog and the alpha test are general along with the texture stages. */
static inline bool has_general_pixel_stage(const struct shader_key *key)
{
    return key->general && !key->pixel_shader;
}

/* The parts of a general program that take the place of a lean one's. */
void general_write_vertex_outputs(struct writer *writer);
struct phrase general_project(struct writer *writer, uint32_t stage, const char *at);
void general_write_cascade(struct writer *writer);
void general_write_alpha_test(struct writer *writer);
/* How much of the fog's color shows, by the formula that `fog_setting` names. Once in a stage. */
struct phrase general_fog(struct writer *writer, const char *away, const char *values);

#endif
