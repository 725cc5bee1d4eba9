/* One decoded instruction, and the tables that say what each shader version allows. */
#ifndef SHADER_BYTECODE_INSTRUCTION_H
#define SHADER_BYTECODE_INSTRUCTION_H

#include "shader/bytecode.h"
#include "shader/glsl/phrase.h"

/* Versions that allow the same things. The software versions count as 2_x and 3_0. */
enum profile {
    VS_1_1,
    VS_2_0,
    VS_2_X,
    VS_3_0,
    PS_1_1,
    PS_1_2,
    PS_1_3,
    PS_1_4,
    PS_2_0,
    PS_2_X,
    PS_3_0,
    PROFILE_COUNT
};

enum register_file {
    FILE_TEMP,
    FILE_INPUT,
    FILE_FLOAT,
    FILE_INT,
    FILE_BOOL,
    FILE_ADDRESS,
    FILE_LOOP,
    FILE_PREDICATE,
    FILE_TEXTURE,
    FILE_SAMPLER,
    /* vPos and vFace. */
    FILE_PIXEL,
    FILE_LABEL,
    /* oPos, oFog and oPts. */
    FILE_RASTER_OUT,
    FILE_COLOR_OUT,
    FILE_TEXCOORD_OUT,
    FILE_OUTPUT,
    FILE_TARGET,
    FILE_DEPTH,
    FILE_COUNT
};

/* D3DSHADER_PARAM_SRCMOD_TYPE, unshifted. */
enum source_modifier {
    MODIFIER_NONE,
    MODIFIER_NEGATE,
    MODIFIER_BIAS,
    MODIFIER_NEGATE_BIAS,
    MODIFIER_SIGN,
    MODIFIER_NEGATE_SIGN,
    MODIFIER_COMPLEMENT,
    MODIFIER_DOUBLE,
    MODIFIER_NEGATE_DOUBLE,
    MODIFIER_DIVIDE_Z,
    MODIFIER_DIVIDE_W,
    MODIFIER_ABS,
    MODIFIER_NEGATE_ABS,
    MODIFIER_NOT,
    MODIFIER_COUNT
};

/* The `control` of a comparing instruction. */
enum comparison {
    COMPARE_GREATER = 1,
    COMPARE_EQUAL,
    COMPARE_GREATER_EQUAL,
    COMPARE_LESS,
    COMPARE_NOT_EQUAL,
    COMPARE_LESS_EQUAL,
    COMPARISON_COUNT
};

/* The `control` of texld. */
enum texld_variant {
    TEXLD_PLAIN,
    TEXLD_PROJECT,
    TEXLD_BIAS,
    TEXLD_VARIANT_COUNT
};

enum {
    NO_SWIZZLE = 0xe4,
    MAX_SOURCES = 4,
    MAX_TEMPS = 32,
    MAX_LABELS = 2048
};

struct operand {
    uint16_t index;
    uint8_t file; /* enum register_file */
    /* The register is `index` plus a component of FILE_ADDRESS or FILE_LOOP. */
    bool relative;
    uint8_t address_file, address_component;

    /* Of a source. */
    uint8_t swizzle;
    uint8_t modifier; /* enum source_modifier */

    /* Of a destination. The result is multiplied by 2 to the power of `shift`. */
    uint8_t mask;
    int8_t shift;
    bool saturate, partial_precision, centroid;
};

enum opcode_flag {
    OPCODE_COMPARES = 1 << 0,
    /* Before shader model 2, it reads the texture, or the coordinates, that have its destination's number. */
    OPCODE_SAMPLES = 1 << 1,
    OPCODE_USES_COORDINATES = 1 << 2,
    OPCODE_PROJECTABLE = 1 << 3,
    OPCODE_FLOW = 1 << 4
};

struct opcode {
    D3DSHADER_INSTRUCTION_OPCODE_TYPE code;
    const char *name;
    /* A bit for each enum profile. */
    uint16_t profiles;
    /* A letter for each, upper case for a destination; see operand_roles in parse.c. */
    const char *operands;
    uint8_t flags; /* enum opcode_flag */
    /* Of a matrix: how many registers its second source spans, or how many instructions it takes. */
    uint8_t rows;
};

struct instruction {
    const struct opcode *opcode;
    /* In bytes from the version token. */
    uint32_t offset;
    uint8_t control, source_count;
    bool has_destination, coissued, predicated;
    struct operand destination, predicate, sources[MAX_SOURCES];
    /* The values of a def, or the usage token of a dcl. */
    uint32_t literals[4];
};

struct register_info {
    const char *prefix;
    uint16_t counts[PROFILE_COUNT];
    /* For a file whose registers have names rather than numbers. */
    const char *names[3];
};

extern const struct register_info register_info[FILE_COUNT];

/* PROFILE_COUNT for a token that is no version. */
enum profile profile_of(uint32_t version);
/* Such as "ps_2_x". */
const char *version_name(uint32_t version);
/* NULL if the profile lacks it; `*any` is then the instruction of another profile with that code, or NULL. */
const struct opcode *opcode_find(uint32_t code, enum profile profile, const struct opcode **any);
struct phrase register_name(enum register_file file, uint32_t index);

static inline bool is_ps_1_x(enum profile profile)
{
    return profile >= PS_1_1 && profile <= PS_1_4;
}

/* In these, a t register holds a result, and coordinates are reached only through texture instructions. */
static inline bool is_before_ps_1_4(enum profile profile)
{
    return profile >= PS_1_1 && profile <= PS_1_3;
}

static inline uint32_t swizzle_component(uint32_t swizzle, uint32_t component)
{
    return swizzle >> 2 * component & 3;
}

static inline bool is_finite_bits(uint32_t bits)
{
    return (bits >> 23 & 0xff) != 0xff;
}

/* How many registers a source spans. */
static inline uint32_t source_span(const struct instruction *instruction, uint32_t source)
{
    return instruction->opcode->operands[source + instruction->has_destination] == 'm' ? instruction->opcode->rows : 1;
}

#endif
