/* Collects the GLSL of a program. Asking for an input, a value or a sampler declares it and enters it in the plan.
 *
 * The fragment stage is written first, so that the vertex stage knows what to hand it. Its code ends by defining
 * `vec4 color`; the vertex stage's code defines `vec4 position`, and its outputs with writer_output(). */
#ifndef SHADER_GLSL_WRITER_H
#define SHADER_GLSL_WRITER_H

#include "shader/glsl/phrase.h"
#include "shader/probe.h"
#include "shader/shader.h"

#define STATE_OFFSET(member) ((uint32_t)offsetof(struct state, member))
#define UNBOUND_TEXEL "vec4(0.0, 0.0, 0.0, 1.0)"

struct stage_text {
    struct text declarations, functions, body;
};

/* A named run of vectors in the record. */
struct record_value {
    char name[24];
    enum glsl_stage stage;
    uint32_t first, count;
};

struct writer {
    const struct shader_key *key;
    const struct glsl_dialect *dialect;
    /* NULL for fixed function. */
    const struct bytecode *vertex_shader, *pixel_shader;
    struct program_plan *plan;
    /* NULL for the program itself. */
    struct shader_probe *probe;

    struct stage_text texts[GLSL_STAGE_COUNT];
    enum glsl_stage stage;
    /* Where lines go, and how deeply they are nested. */
    struct text *lines;
    uint32_t depth;

    /* What the fragment stage reads. */
    struct signature varyings;
    /* For each usage, a bit for each index that the vertex stage has defined. */
    uint16_t outputs[USAGE_COUNT];
    struct record_value *values;
    uint32_t value_count, value_capacity;
    /* How many vectors at the start of the record are the fragment stage's. */
    uint32_t fragment_vectors;
    bool failed;
};

enum lookup_kind {
    LOOKUP_PLAIN,
    /* These two take their number from w. */
    LOOKUP_BIAS,
    LOOKUP_LEVEL,
    LOOKUP_GRADIENTS
};

struct lookup {
    enum lookup_kind kind;
    const char *gradients[2];
    /* The coordinates come straight from the vertices. */
    bool is_direct;
};

void writer_begin_stage(struct writer *writer, enum glsl_stage stage);
void writer_line(struct writer *writer, const char *format, ...) PRINTF_LIKE(2);
/* A comment that opens a paragraph. */
void writer_heading(struct writer *writer, const char *format, ...) PRINTF_LIKE(2);
/* A line outside any function. */
void writer_declare(struct writer *writer, const char *format, ...) PRINTF_LIKE(2);

/* Declares the fragment stage's output `target<index>`. */
void writer_declare_target(struct writer *writer, uint32_t index);
/* Declares `vec2 table_rows`, the one real attribute of a program whose vertices are in the table. */
void writer_declare_table_rows(struct writer *writer);

/* Each of these gives an expression to which a swizzle may be appended. */

/* A vertex attribute, as a vec4. */
struct phrase writer_attribute(struct writer *writer, D3DDECLUSAGE usage, uint32_t index);
/* An output of the vertex stage, as the fragment stage sees it: a vec4 with zeros outside the mask. */
struct phrase writer_input(struct writer *writer, const struct semantic *input);
/* The varying of this name, as the stage reads or writes it. */
struct phrase writer_varying(const struct writer *writer, enum glsl_stage stage, const char *name);
/* A part of the state that each draw has for itself. One vector is a vec4, three a mat3 and four a mat4; a longer run
 * is a macro that takes an index. */
struct phrase writer_value(struct writer *writer, const char *name, enum record_part part, uint32_t source,
                           uint32_t count);
/* `at` is a vec4, and may be evaluated twice. */
struct phrase writer_sample(struct writer *writer, uint32_t sampler, const char *at, const struct lookup *lookup);

/* Defines a vec4 with the name of the semantic. */
void writer_output(struct writer *writer, D3DDECLUSAGE usage, uint32_t index, const char *format, ...) PRINTF_LIKE(4);

/* Adds functions of the stage's own. */
static inline void writer_define(struct writer *writer, const char *functions)
{
    text_printf(&writer->texts[writer->stage].functions, "%s", functions);
}

static inline struct phrase semantic_name(const struct semantic *semantic)
{
    return phrase("%s%u", usage_names[semantic->usage], semantic->usage_index);
}

static inline bool has_interface_blocks(const struct glsl_dialect *dialect)
{
    return dialect->version >= 150;
}

/* The components of its coordinates that a fixed-function stage reads. */
uint32_t stage_coordinate_mask(const struct shader_key *key, uint32_t stage);

#endif
