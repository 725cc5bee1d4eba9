/* Direct3D shader bytecode, decoded once into a checked form. */
#ifndef SHADER_BYTECODE_H
#define SHADER_BYTECODE_H

#include "core/d3d.h"
#include "support/text.h"

enum shader_type {
    SHADER_VERTEX,
    SHADER_PIXEL
};

enum {
    /* What the decoder accepts. A subroutine's instructions count once for each call. */
    MAX_SHADER_TOKENS = 1 << 20,
    MAX_SHADER_INSTRUCTIONS = 1 << 16,
    MAX_BRANCH_DEPTH = 48,
    MAX_LOOP_DEPTH = 4,
    MAX_CALL_DEPTH = 4,
    /* Different integer and boolean constants that one shader reads. */
    MAX_CONTROL_CONSTANTS = 128,
    /* Twelve registers, each with a meaning for every component. */
    MAX_SEMANTICS = 48
};

enum texture_kind {
    TEXTURE_NONE,
    TEXTURE_2D,
    TEXTURE_CUBE,
    TEXTURE_VOLUME
};

/* The meaning of some components of an input or output register, declared or implied by its name. */
struct semantic {
    uint8_t usage, usage_index;
    uint8_t file; /* enum register_file */
    uint8_t index, mask;
    bool centroid;
};

struct signature {
    struct semantic semantics[MAX_SEMANTICS];
    uint32_t count;
};

struct bytecode {
    enum shader_type type;
    uint8_t major, minor;
    /* A copy of the tokens, up to and including the end token. */
    uint32_t *tokens;
    uint32_t token_count;
    /* Never 0. */
    uint64_t hash;

    struct instruction *instructions;
    uint32_t instruction_count;
    /* A pixel shader's outputs are not listed. */
    struct signature inputs, outputs;
    /* For a pixel shader, a bit for each index of these usages among its inputs. */
    uint16_t texcoord_inputs, color_inputs;
    /* A bit for each input register whose w may be read. */
    uint16_t inputs_with_w;
    /* The samplers that it reads, and the enum texture_kind declared for each. */
    uint16_t sampler_mask;
    uint8_t sampler_kinds[MAX_PIXEL_SAMPLERS];
    /* The samplers whose coordinates D3DTTFF_PROJECTED divides. */
    uint8_t projectable_mask;
    /* Bit n: it writes render target n. */
    uint8_t target_mask;
    /* The registers that it addresses relatively. */
    bool indexes_constants, indexes_inputs, indexes_outputs;
    /* It names a constant that only software vertex processing has. */
    bool needs_software;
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
/* Checks one instruction by itself, in a shader with this version token. */
bool bytecode_check_instruction(uint32_t version, const uint32_t *tokens, size_t count, struct bytecode_error *error);
bool bytecode_version_exists(uint32_t version);
void bytecode_free(struct bytecode *code);
void bytecode_disassemble(const struct bytecode *code, struct text *out);

#endif
