/* Variants of a program that show what becomes of its fragments. They have the program's plan and vertex stage. */
#ifndef SHADER_PROBE_H
#define SHADER_PROBE_H

#include "shader/shader.h"

enum {
    MAX_PROBED_LOOKUPS = 4
};

/* All but the last write white, with the program's alpha where they work that out. */
enum probe_kind {
    /* No fragment is discarded. */
    PROBE_BARE,
    /* Only texkill discards. */
    PROBE_TEXKILL,
    /* As the program: texkill, the alpha test, and coverage from alpha. */
    PROBE_WHOLE,
    /* The same, but it writes the coordinates of one cube lookup and 1; or zeros, if it never came to that. */
    PROBE_LOOKUP
};

/* What the generator finds in the fragment stage. */
struct fragment_facts {
    bool kills, writes_depth;
    /* In the order of the text. Only the first few have their sampler noted. */
    uint32_t cube_lookups;
    uint8_t cube_samplers[MAX_PROBED_LOOKUPS];
};

struct shader_probe {
    enum probe_kind kind;
    uint32_t lookup;
    struct fragment_facts found;
};

/* As shader_generate(), which is this without a probe. */
bool shader_generate_probe(const struct shader_key *key, const struct shader_inputs *inputs, struct shader_probe *probe,
                           struct program_plan *plan, struct text sources[GLSL_STAGE_COUNT]);

#endif
