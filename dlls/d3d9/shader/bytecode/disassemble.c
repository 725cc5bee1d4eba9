/* Prints a shader in the syntax of Microsoft's assembler. */
#include "shader/bytecode/instruction.h"

static struct phrase register_text(const struct operand *operand)
{
    const char *prefix = register_info[operand->file].prefix;

    if (!operand->relative)
        return register_name(operand->file, operand->index);
    if (operand->address_file == FILE_LOOP)
        return phrase("%s[aL + %u]", prefix, operand->index);
    return phrase("%s[a0.%c + %u]", prefix, "xyzw"[operand->address_component], operand -> index);
}

static struct phrase source_text(const struct operand *operand)
{
    static const char *const formulas[MODIFIER_COUNT] = {"$0",      "-$0",    "$0_bias", "-$0_bias", "$0_bx2",
                                                         "-$0_bx2", "1 - $0", "$0_x2",   "-$0_x2",   "$0_dz",
                                                         "$0_dw",   "$0_abs", "-$0_abs", "!$0"};
    const struct phrase name = register_text(operand);
    const bool replicates = operand->swizzle == swizzle_component(operand->swizzle, 0) * 0x55;
    char swizzle[6] = "";

    for (uint32_t i = 0; operand->swizzle != NO_SWIZZLE && i < (replicates ? 1 : 4); i++) {
        swizzle[0] = '.';
        swizzle[i + 1] = "xyzw"[swizzle_component(operand->swizzle, i)];
    }
    return phrase("%s%s", phrase_from_formula(formulas[operand->modifier], &name).chars, swizzle);
}

static struct phrase declaration_suffix(const struct bytecode *code, const struct instruction *instruction)
{
    static const char *const kinds[] = {"", "_2d", "_cube", "_volume"};
    const struct operand *operand = &instruction->destination;
    const uint32_t token = instruction->literals[0];

    if (operand->file == FILE_SAMPLER)
        return phrase("%s", kinds[code->sampler_kinds[operand->index]]);
    if (operand->file == FILE_PIXEL || (code->type == SHADER_PIXEL && code->major < 3))
        return (struct phrase){""};
    return phrase("_%s%u", usage_names[token & 0x1f], token >> D3DSP_DCL_USAGEINDEX_SHIFT & 0xf);
}

static void print_mnemonic(const struct bytecode *code, const struct instruction *instruction, struct text *out)
{
    static const char *const comparisons[COMPARISON_COUNT] = {"", "_gt", "_eq", "_ge", "_lt", "_ne", "_le"};
    static const char *const variants[TEXLD_VARIANT_COUNT] = {"", "p", "b"};
    static const char *const shifts[] = {"_d8", "_d4", "_d2", "", "_x2", "_x4", "_x8"};
    const struct operand *destination = &instruction->destination;
    const struct opcode *opcode = instruction->opcode;

    if (instruction->predicated)
        text_printf(out, "(%s) ", source_text(&instruction->predicate).chars);
    text_printf(out, "%s%s%s", instruction->coissued ? "+" : "", opcode->name,
                (opcode->flags & OPCODE_COMPARES ? comparisons : variants)[instruction->control]);
    if (opcode->code == D3DSIO_DCL)
        text_printf(out, "%s", declaration_suffix(code, instruction).chars);
    text_printf(out, "%s%s%s%s", shifts[destination->shift + 3], destination->saturate ? "_sat" : "",
                destination->partial_precision ? "_pp" : "", destination->centroid ? "_centroid" : "");
}

static struct phrase float_text(uint32_t bits)
{
    if (is_finite_bits(bits))
        return float_phrase(float_from_bits(bits));
    return phrase("%s1.#%s", bits >> 31 ? "-" : "", bits & 0x7fffff ? "QNAN" : "INF");
}

static void print_instruction(const struct bytecode *code, const struct instruction *instruction, struct text *out)
{
    const struct operand *destination = &instruction->destination;
    const uint32_t opcode = instruction->opcode->code;

    print_mnemonic(code, instruction, out);
    if (instruction->has_destination)
        text_printf(out, " %s%s", register_text(destination).chars,
                    destination->file == FILE_SAMPLER ? "" : mask_suffix(destination->mask).chars);
    for (uint32_t i = 0; i < instruction->source_count; i++)
        text_printf(out, "%s %s", i || instruction->has_destination ? "," : "",
                    source_text(&instruction->sources[i]).chars);

    if (opcode == D3DSIO_DEFB)
        text_printf(out, ", %s", instruction->literals[0] ? "true" : "false");
    for (uint32_t i = 0; i < 4 && opcode == D3DSIO_DEFI; i++)
        text_printf(out, ", %d", (int32_t)instruction->literals[i]);
    for (uint32_t i = 0; i < 4 && opcode == D3DSIO_DEF; i++)
        text_printf(out, ", %s", float_text(instruction->literals[i]).chars);
}

void bytecode_disassemble(const struct bytecode *code, struct text *out)
{
    OWN_FLOAT_MODE();
    int depth = 0;

    text_printf(out, "%s\n", version_name(code->tokens[0]));
    for (uint32_t i = 0; i < code->instruction_count; i++) {
        const uint32_t opcode = code->instructions[i].opcode->code;

        depth -= opcode == D3DSIO_ELSE || opcode == D3DSIO_ENDIF || opcode == D3DSIO_ENDREP || opcode == D3DSIO_ENDLOOP;
        text_printf(out, "%*s", 4 * depth, "");
        print_instruction(code, &code->instructions[i], out);
        text_append(out, "\n", 1);
        depth += opcode == D3DSIO_IF || opcode == D3DSIO_IFC || opcode == D3DSIO_ELSE || opcode == D3DSIO_REP ||
                 opcode == D3DSIO_LOOP;
    }
}
