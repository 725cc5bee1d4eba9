/* The steps of decoding. Each gives false, with the error filled in, for bytecode that breaks one of its rules. */
#ifndef SHADER_BYTECODE_DECODER_H
#define SHADER_BYTECODE_DECODER_H

#include "shader/bytecode/instruction.h"

struct token_reader {
    const uint32_t *tokens;
    size_t position, count;
    uint32_t version;
    enum profile profile;
    bool software_vertices;
    struct bytecode_error *error;
};

void describe_fault(struct bytecode_error *error, uint32_t offset, const char *format, ...) PRINTF_LIKE(3);
#define REJECT_AT(error, offset, ...) (describe_fault(error, offset, __VA_ARGS__), false)

/* Reads one instruction, and checks all that does not depend on the others. */
bool parse_instruction(struct token_reader *reader, struct instruction *out);
/* Checks nesting, calls, and instructions that must come in a row. */
bool check_structure(const struct bytecode *code, struct bytecode_error *error);
/* Fills in the inputs, outputs and samplers, and checks their use against their declarations. */
bool collect_interface(struct bytecode *code, struct bytecode_error *error);

#endif
