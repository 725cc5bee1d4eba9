/* Direct3D shader bytecode, decoded once into a checked form. */
#ifndef SHADER_BYTECODE_H
#define SHADER_BYTECODE_H

#include "core/d3d.h"
#include "support/text.h"

enum shader_type {
    SHADER_VERTEX,
    SHADER_PIXEL
};

struct bytecode {
    enum shader_type type;
    uint8_t major, minor;
    /* A copy of the tokens, up to and including the end token. */
    uint32_t *tokens;
    uint32_t token_count;
    uint64_t hash;
};

struct bytecode_error {
    /* In bytes from the version token. */
    uint32_t offset;
    char cause[128];
};

struct bytecode_limits {
    enum shader_type type;
    uint32_t max_major;
    /* The device can process vertices in software, so the larger constant files exist. */
    bool software_vertices;
    /* How many tokens may be read; SIZE_MAX if only the end token tells. */
    size_t max_tokens;
};

/* D3D_OK, E_OUTOFMEMORY, or D3DERR_INVALIDCALL with `error` filled in. */
HRESULT bytecode_decode(const uint32_t *tokens, const struct bytecode_limits *limits, struct bytecode **out,
                        struct bytecode_error *error);
void bytecode_free(struct bytecode *code);
void bytecode_disassemble(const struct bytecode *code, struct text *out);

#endif
