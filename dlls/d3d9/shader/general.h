/* General programs. One serves many fixed-function states while their own, *lean* programs are being compiled: what a
 * lean program has in its code, it reads from the record. Whatever moves a vertex stays in the key, and is written by
 * the same code as in a lean program, so both give the same depth. So do the kinds of texture, and what is rare. */
#ifndef SHADER_GENERAL_H
#define SHADER_GENERAL_H

#include "shader/shader.h"

/* Every D3DTOP_* is a sum of these terms, of the arguments A and B and a weight W. */
struct general_operation {
    /* D3DTA_* for W, A and B; then the factor of the signed dot product of A and B. */
    struct vec4 arguments;
    /* The factors of 1, A, B and AB. */
    struct vec4 terms;
    /* The factors of W, WA and WB; then whether the sum is clamped. */
    struct vec4 weighted;
};

struct general_stage {
    struct general_operation color, alpha;
    /* Whether it is projected, and whether its result goes to D3DTA_TEMP. */
    struct vec4 flags;
};

/* A lean key, as numbers. The names in the comments are its fields. */
struct general_settings {
    /* lit_diffuse, lit_specular, has_diffuse, has_specular */
    struct vec4 colors;
    struct vec4 material_sources;
    /* Where the point, the spot and the directional lights end. */
    struct vec4 light_ends;
    /* normalize, local_viewer, printed_reflection */
    struct vec4 view;
    /* fog_source, fog_formula, range_fog */
    struct vec4 fog;
    /* The source, size, count and divisor of each struct coordinate_key. */
    struct vec4 coordinates[MAX_STAGES];
    /* Whether an alpha below, at and above the reference passes. */
    struct vec4 alpha_test;
    /* The number of stages; add_specular. */
    struct vec4 cascade;
    struct general_stage stages[MAX_STAGES];
};

/* Whether a general program draws what the lean one would, with the textures of `inputs`. */
bool general_serves(const struct shader_key *lean, const struct shader_inputs *inputs);
void general_key_build(struct shader_key *general, const struct shader_key *lean);
/* Makes a copy of the general program's plan into that for one lean key. It then points to `settings`. */
void general_plan_fit(struct program_plan *plan, struct general_settings *settings, const struct shader_key *lean,
                      const struct program_plan *lean_plan);

#endif
