/* Reading and writing registers. */
#include "shader/translate/translator.h"

struct phrase swizzle_suffix(uint32_t swizzle, uint32_t mask)
{
    struct phrase out = {"."};
    size_t length = 1;

    if (swizzle == NO_SWIZZLE)
        return mask_suffix(mask);
    FOR_EACH_BIT (i, mask)
        out.chars[length++] = "xyzw"[swizzle_component(swizzle, i)];
    return out;
}

static struct phrase index_of(const struct operand *operand)
{
    if (operand->address_file == FILE_LOOP)
        return phrase("aL + %u", operand->index);
    return phrase("int(a0.%c) + %u", "xyzw"[operand->address_component], operand -> index);
}

struct phrase register_value(const struct translator *translator, const struct operand *operand)
{
    const struct register_info *info = &register_info[operand->file];
    const bool in_array = (operand->file == FILE_INPUT && translator->shader->indexes_inputs) ||
                          (operand->file == FILE_OUTPUT && translator->shader->indexes_outputs);

    if (operand->file == FILE_LOOP)
        return phrase("vec4(aL)");
    if (operand->relative && operand->file == FILE_FLOAT)
        return phrase("constant(%s)", index_of(operand).chars);
    if (operand->relative)
        return phrase("%s[clamp(%s, 0, %d)]", info->prefix, index_of(operand).chars,
                      info->counts[translator->profile] - 1);
    return in_array ? phrase("%s[%u]", info->prefix, operand->index) : register_name(operand->file, operand->index);
}

struct phrase source_value(const struct translator *translator, const struct operand *operand, uint32_t mask)
{
    static const char *const formulas[MODIFIER_COUNT] = {
        [MODIFIER_NONE] = "$0",
        [MODIFIER_NEGATE] = "(-$0)",
        [MODIFIER_BIAS] = "($0 - 0.5)",
        [MODIFIER_NEGATE_BIAS] = "(0.5 - $0)",
        [MODIFIER_SIGN] = "(2.0 * $0 - 1.0)",
        [MODIFIER_NEGATE_SIGN] = "(1.0 - 2.0 * $0)",
        [MODIFIER_COMPLEMENT] = "(1.0 - $0)",
        [MODIFIER_DOUBLE] = "(2.0 * $0)",
        [MODIFIER_NEGATE_DOUBLE] = "(-2.0 * $0)",
        [MODIFIER_DIVIDE_Z] = "divide($0, $0.z)",
        [MODIFIER_DIVIDE_W] = "divide($0, $0.w)",
        [MODIFIER_ABS] = "abs($0)",
        [MODIFIER_NEGATE_ABS] = "(-abs($0))",
        [MODIFIER_NOT] = "(1.0 - $0)",
    };
    const bool divides = operand->modifier == MODIFIER_DIVIDE_Z || operand->modifier == MODIFIER_DIVIDE_W;
    const struct phrase selected = phrase("%s%s", register_value(translator, operand).chars,
                                          swizzle_suffix(operand->swizzle, divides ? MASK_ALL : mask).chars);
    const struct phrase modified = phrase_from_formula(formulas[operand->modifier], &selected);

    return divides ? phrase("%s%s", modified.chars, mask_suffix(mask).chars) : modified;
}

bool source_may_be_infinite(const struct translator *translator, const struct operand *operand, uint32_t mask)
{
    uint32_t read = 0;

    if (operand->file == FILE_FLOAT)
        return operand->relative ? translator->has_infinite_constants
                                 : set_has(&translator->infinite_constants, operand->index);
    if (operand->file != FILE_TEMP)
        return false;
    FOR_EACH_BIT (i, mask)
        read |= BIT(swizzle_component(operand->swizzle, i));
    return translator->infinity_is_anywhere || translator->infinite_temps[operand->index] & read;
}

static void track_infinity(struct translator *translator, uint32_t mask, bool may_be_infinite)
{
    const struct instruction *instruction = translator->instruction;
    const bool always_runs = translator->writer->depth == 1 && !instruction->predicated;

    if (instruction->destination.file != FILE_TEMP)
        return;
    if (may_be_infinite && !instruction->destination.saturate)
        translator->infinite_temps[instruction->destination.index] |= mask;
    else if (always_runs)
        translator->infinite_temps[instruction->destination.index] &= ~mask;
}

void store(struct translator *translator, uint32_t mask, const char *value, bool may_be_infinite)
{
    static const char *const scales[] = {"0.125", "0.25", "0.5", NULL, "2.0", "4.0", "8.0"};
    static const char *const bool_types[] = {NULL, "bool", "bvec2", "bvec3", "bvec4"};
    const struct instruction *instruction = translator->instruction;
    const struct operand *destination = &instruction->destination;
    const struct phrase target =
        phrase("%s%s", translator->holds_result ? "held" : register_value(translator, destination).chars,
               mask_suffix(mask).chars);
    struct phrase result = phrase("%s", value);

    if (destination->shift)
        result = phrase("(%s) * %s", result.chars, scales[destination->shift + 3]);
    if (destination->saturate)
        result = phrase("saturate(%s)", result.chars);
    if (instruction->predicated)
        writer_line(translator->writer, "%s = mix(%s, %s, %s(%s));", target.chars, target.chars, result.chars,
                    bool_types[__builtin_popcount(mask)],
                    source_value(translator, &instruction->predicate, mask).chars);
    else
        writer_line(translator->writer, "%s = %s;", target.chars, result.chars);
    track_infinity(translator, mask, may_be_infinite);
}

void store_whole(struct translator *translator, const char *value, bool may_be_infinite)
{
    const uint32_t mask = translator->instruction->destination.mask;

    store(translator, mask, phrase("%s%s", value, mask_suffix(mask).chars).chars, may_be_infinite);
}
