/* What the parts of the translator share. Every register but aL is a vec4 in GLSL, with its name in the assembly. */
#ifndef SHADER_TRANSLATE_TRANSLATOR_H
#define SHADER_TRANSLATE_TRANSLATOR_H

#include "shader/bytecode/instruction.h"
#include "shader/glsl/writer.h"

/* A bit for each register of a file. */
struct register_set {
    uint32_t words[SOFTWARE_FLOAT_CONSTANTS / 32];
};

static inline bool set_has(const struct register_set *set, uint32_t index)
{
    return set->words[index / 32] & BIT(index % 32);
}

static inline void set_add(struct register_set *set, uint32_t index)
{
    set->words[index / 32] |= BIT(index % 32);
}

struct translator {
    struct writer *writer;
    const struct bytecode *shader;
    enum profile profile;
    const struct instruction *instruction;
    /* For the files that have at most 32 registers, a bit for each that is named. */
    uint32_t used[FILE_COUNT];

    /* Direct3D's products are 0 if either factor is, even if the other is infinite. That costs time, so it is done
     * only for the components of temporaries, and the defined constants, that may hold infinity. */
    uint8_t infinite_temps[MAX_TEMPS];
    struct register_set infinite_constants;
    bool has_infinite_constants;
    /* Instructions do not run in the order written, so any temporary may hold what any instruction gives. */
    bool infinity_is_anywhere;

    /* This result is held back, since the next instruction runs at the same time and must not see it. */
    bool holds_result;
};

/* constants.c: declares those that the shader reads. */
void declare_constants(struct translator *translator);

/* operands.c */
/* A register as a vec4 that can be assigned. */
struct phrase register_value(const struct translator *translator, const struct operand *operand);
/* Those components of a source that the mask selects, with its modifier. */
struct phrase source_value(const struct translator *translator, const struct operand *operand, uint32_t mask);
/* Such as ".zzx". */
struct phrase swizzle_suffix(uint32_t swizzle, uint32_t mask);
bool source_may_be_infinite(const struct translator *translator, const struct operand *operand, uint32_t mask);
/* Assigns to those components of the instruction's destination. `value` has as many. */
void store(struct translator *translator, uint32_t mask, const char *value, bool may_be_infinite);
/* Assigns from a vec4. */
void store_whole(struct translator *translator, const char *value, bool may_be_infinite);

/* False if the instruction is not arithmetic. */
bool translate_arithmetic(struct translator *translator);
/* Passes over declarations, and any other instruction that does nothing by itself. */
void translate_texture(struct translator *translator);
void translate_flow(struct translator *translator);

/* Whether the instruction can give infinity from finite sources. */
bool makes_infinity(const struct instruction *instruction);

#endif
