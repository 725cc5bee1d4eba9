/* Instructions that compute a register from other registers. */
#include "shader/translate/translator.h"

enum shape {
    /* Works on each component by itself, so on vectors of any size. */
    EACH = 1,
    /* From vec4s to a vec4. */
    WHOLE,
    /* From the components `reads` of each source to a float. */
    SCALAR
};

enum infinity {
    PASSES_INFINITY,
    MAKES_INFINITY,
    NEVER_INFINITE
};

struct formula {
    const char *text;
    enum shape shape;
    uint8_t reads;
    enum infinity infinity;
    /* Stands in where one of the first two sources may be infinite. Its sources are vec4s. */
    const char *careful_text;
};

/* A scalar source repeats one component; one that has no swizzle means w. */
static const struct formula formulas[] = {
    [D3DSIO_MOV] = {"$0", EACH, 0, PASSES_INFINITY, NULL},
    [D3DSIO_MOVA] = {"floor($0 + 0.5)", EACH, 0, NEVER_INFINITE, NULL},
    [D3DSIO_ADD] = {"$0 + $1", EACH, 0, PASSES_INFINITY, NULL},
    [D3DSIO_SUB] = {"$0 - $1", EACH, 0, PASSES_INFINITY, NULL},
    [D3DSIO_MUL] = {"$0 * $1", EACH, 0, PASSES_INFINITY, "product($0, $1)"},
    [D3DSIO_MAD] = {"$0 * $1 + $2", EACH, 0, PASSES_INFINITY, "(product($0, $1) + $2)"},
    [D3DSIO_LRP] = {"$0 * ($1 - $2) + $2", EACH, 0, PASSES_INFINITY, "(product($0, $1 - $2) + $2)"},
    [D3DSIO_MIN] = {"min($0, $1)", EACH, 0, PASSES_INFINITY, NULL},
    [D3DSIO_MAX] = {"max($0, $1)", EACH, 0, PASSES_INFINITY, NULL},
    [D3DSIO_ABS] = {"abs($0)", EACH, 0, PASSES_INFINITY, NULL},
    [D3DSIO_FRC] = {"fract($0)", EACH, 0, PASSES_INFINITY, NULL},
    [D3DSIO_SGN] = {"sign($0)", EACH, 0, NEVER_INFINITE, NULL},
    [D3DSIO_DSX] = {"dFdx($0)", EACH, 0, PASSES_INFINITY, NULL},
    [D3DSIO_DSY] = {"dFdy($0)", EACH, 0, PASSES_INFINITY, NULL},

    [D3DSIO_SLT] = {"vec4(lessThan($0, $1))", WHOLE, MASK_ALL, NEVER_INFINITE, NULL},
    [D3DSIO_SGE] = {"vec4(greaterThanEqual($0, $1))", WHOLE, MASK_ALL, NEVER_INFINITE, NULL},
    [D3DSIO_CMP] = {"mix($2, $1, greaterThanEqual($0, vec4(0.0)))", WHOLE, MASK_ALL, PASSES_INFINITY, NULL},
    [D3DSIO_CND] = {"mix($2, $1, greaterThan($0, vec4(0.5)))", WHOLE, MASK_ALL, PASSES_INFINITY, NULL},
    [D3DSIO_LIT] = {"op_lit($0)", WHOLE, MASK_ALL, MAKES_INFINITY, NULL},
    [D3DSIO_NRM] = {"op_nrm($0)", WHOLE, MASK_ALL, PASSES_INFINITY, NULL},
    [D3DSIO_DST] = {"vec4(1.0, $0.y * $1.y, $0.z, $1.w)", WHOLE, MASK_ALL, PASSES_INFINITY,
                    "vec4(1.0, product($0, $1).y, $0.z, $1.w)"},
    [D3DSIO_CRS] = {"vec4(cross($0.xyz, $1.xyz), 0.0)", WHOLE, MASK_XYZ, PASSES_INFINITY,
                    "(product($0.yzxw, $1.zxyw) - product($0.zxyw, $1.yzxw))"},
    [D3DSIO_SINCOS] = {"vec4(cos($0.w), sin($0.w), 0.0, 0.0)", WHOLE, MASK_W, NEVER_INFINITE, NULL},

    [D3DSIO_DP3] = {"dot($0, $1)", SCALAR, MASK_XYZ, PASSES_INFINITY, "sum3(product($0, $1))"},
    [D3DSIO_DP4] = {"dot($0, $1)", SCALAR, MASK_ALL, PASSES_INFINITY, "sum4(product($0, $1))"},
    [D3DSIO_DP2ADD] = {"dot($0.xy, $1.xy) + $2.w", SCALAR, MASK_ALL, PASSES_INFINITY, "sum2(product($0, $1)) + $2.w"},
    [D3DSIO_RCP] = {"1.0 / $0", SCALAR, MASK_W, MAKES_INFINITY, NULL},
    [D3DSIO_RSQ] = {"inversesqrt(abs($0))", SCALAR, MASK_W, MAKES_INFINITY, NULL},
    [D3DSIO_EXP] = {"exp2($0)", SCALAR, MASK_W, MAKES_INFINITY, NULL},
    [D3DSIO_EXPP] = {"exp2($0)", SCALAR, MASK_W, MAKES_INFINITY, NULL},
    [D3DSIO_LOG] = {"log2(abs($0))", SCALAR, MASK_W, MAKES_INFINITY, NULL},
    [D3DSIO_LOGP] = {"log2(abs($0))", SCALAR, MASK_W, MAKES_INFINITY, NULL},
    [D3DSIO_POW] = {"power_of($0, $1)", SCALAR, MASK_W, MAKES_INFINITY, NULL},
};

static const struct formula comparisons[COMPARISON_COUNT] = {
    [COMPARE_GREATER] = {"vec4(greaterThan($0, $1))", WHOLE, MASK_ALL, NEVER_INFINITE, NULL},
    [COMPARE_EQUAL] = {"vec4(equal($0, $1))", WHOLE, MASK_ALL, NEVER_INFINITE, NULL},
    [COMPARE_GREATER_EQUAL] = {"vec4(greaterThanEqual($0, $1))", WHOLE, MASK_ALL, NEVER_INFINITE, NULL},
    [COMPARE_LESS] = {"vec4(lessThan($0, $1))", WHOLE, MASK_ALL, NEVER_INFINITE, NULL},
    [COMPARE_NOT_EQUAL] = {"vec4(notEqual($0, $1))", WHOLE, MASK_ALL, NEVER_INFINITE, NULL},
    [COMPARE_LESS_EQUAL] = {"vec4(lessThanEqual($0, $1))", WHOLE, MASK_ALL, NEVER_INFINITE, NULL},
};

static const struct formula *plain_formula(uint32_t code)
{
    return code < COUNT_OF(formulas) && formulas[code].text ? &formulas[code] : NULL;
}

bool makes_infinity(const struct instruction *instruction)
{
    const struct formula *formula = plain_formula(instruction->opcode->code);

    return formula && formula->infinity == MAKES_INFINITY;
}

static const struct formula *formula_of(const struct translator *translator)
{
    static const struct formula move_to_address = {"floor($0)", EACH, 0, NEVER_INFINITE, NULL};
    static const struct formula first_expp = {"op_expp($0.w)", WHOLE, MASK_W, MAKES_INFINITY, NULL};
    static const struct formula second_source = {"$1", EACH, 0, PASSES_INFINITY, NULL};
    const struct instruction *instruction = translator->instruction;
    const uint32_t code = instruction->opcode->code;

    if (code == D3DSIO_SETP)
        return &comparisons[instruction->control];
    if (code == D3DSIO_MOV && instruction->destination.file == FILE_ADDRESS)
        return &move_to_address;
    if (code == D3DSIO_EXPP && translator->profile == VS_1_1)
        return &first_expp;
    /* Hardware does not test the condition of a co-issued cnd that writes color. */
    if (code == D3DSIO_CND && instruction->coissued && is_before_ps_1_4(translator->profile) &&
        instruction->destination.mask != MASK_W)
        return &second_source;
    return plain_formula(code);
}

/* Applies a formula to the sources. Sets `*infinite` if the result may be infinite, and `*shape` to its shape. */
static struct phrase evaluate(const struct translator *translator, const struct formula *formula,
                              const struct operand *sources, enum shape *shape, bool *infinite)
{
    const struct instruction *instruction = translator->instruction;
    const uint32_t reads = formula->shape == EACH ? instruction->destination.mask : formula->reads;
    struct phrase values[3];
    uint32_t infinite_sources = 0;

    for (uint32_t i = 0; i < instruction->source_count; i++)
        infinite_sources |= source_may_be_infinite(translator, &sources[i], reads) ? BIT(i) : 0;

    const bool careful = formula->careful_text && infinite_sources & (BIT(0) | BIT(1));

    for (uint32_t i = 0; i < instruction->source_count; i++)
        values[i] = source_value(translator, &sources[i], careful || formula->shape == WHOLE ? MASK_ALL : reads);
    *shape = careful && formula->shape == EACH ? WHOLE : formula->shape;
    *infinite |= formula->infinity == MAKES_INFINITY || (formula->infinity == PASSES_INFINITY && infinite_sources);
    return phrase_from_formula(careful ? formula->careful_text : formula->text, values);
}

static void translate_matrix(struct translator *translator)
{
    const struct instruction *instruction = translator->instruction;
    const uint32_t code = instruction->opcode->code;
    const struct formula *dot = &formulas[code == D3DSIO_M4x4 || code == D3DSIO_M4x3 ? D3DSIO_DP4 : D3DSIO_DP3];
    const uint32_t mask = instruction->destination.mask & (BIT(instruction->opcode->rows) - 1);
    struct phrase components = {""};
    bool infinite = false;

    FOR_EACH_BIT (row, mask) {
        struct operand sources[MAX_SOURCES] = {instruction->sources[0], instruction->sources[1]};
        enum shape shape;

        sources[1].index += row;
        components = phrase("%s%s%s", components.chars, components.chars[0] ? ", " : "",
                            evaluate(translator, dot, sources, &shape, &infinite).chars);
    }
    if (mask)
        store(translator, mask, phrase("%s(%s)", mask_type(mask), components.chars).chars, infinite);
}

bool translate_arithmetic(struct translator *translator)
{
    const struct instruction *instruction = translator->instruction;
    const struct formula *formula = formula_of(translator);
    const uint32_t mask = instruction->destination.mask;
    enum shape shape;
    bool infinite = false;

    if (strchr(instruction->opcode->operands, 'm')) {
        translate_matrix(translator);
        return true;
    }
    if (!formula)
        return false;

    const struct phrase value = evaluate(translator, formula, instruction->sources, &shape, &infinite);

    if (shape == WHOLE)
        store_whole(translator, value.chars, infinite);
    else if (shape == SCALAR && __builtin_popcount(mask) > 1)
        store(translator, mask, phrase("%s(%s)", mask_type(mask), value.chars).chars, infinite);
    else
        store(translator, mask, value.chars, infinite);
    return true;
}
