#include "assembler.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct assembly {
    const char *at;
    uint32_t *tokens;
    size_t count, capacity;
    bool states_lengths;
};

struct word {
    const char *text;
    uint32_t bits;
};

enum {
    OPCODE_DCL = 31,
    OPCODE_DEFB = 47,
    OPCODE_DEFI = 48,
    OPCODE_DEF = 81,
    /* Not part of a token: marks an instruction whose operands are all sources. */
    NO_DESTINATION = 1 << 24,
    RELATIVE_ADDRESS = 1 << 13
};

#define OPERAND 0x80000000u
#define TYPE(number) (((number)&7u) << 28 | ((number)&0x18u) << 8)
#define FLOW(code) ((code) | NO_DESTINATION)

static const struct word versions[] = {{"vs_1_1", 0xfffe0101}, {"vs_2_0", 0xfffe0200}, {"vs_2_x", 0xfffe0201},
                                       {"vs_3_0", 0xfffe0300}, {"ps_1_1", 0xffff0101}, {"ps_1_2", 0xffff0102},
                                       {"ps_1_3", 0xffff0103}, {"ps_1_4", 0xffff0104}, {"ps_2_0", 0xffff0200},
                                       {"ps_2_x", 0xffff0201}, {"ps_3_0", 0xffff0300}, {0}};

static const struct word mnemonics[] = {{"nop", 0},
                                        {"mov", 1},
                                        {"add", 2},
                                        {"sub", 3},
                                        {"mad", 4},
                                        {"mul", 5},
                                        {"rcp", 6},
                                        {"rsq", 7},
                                        {"dp3", 8},
                                        {"dp4", 9},
                                        {"min", 10},
                                        {"max", 11},
                                        {"slt", 12},
                                        {"sge", 13},
                                        {"exp", 14},
                                        {"log", 15},
                                        {"lit", 16},
                                        {"dst", 17},
                                        {"lrp", 18},
                                        {"frc", 19},
                                        {"m4x4", 20},
                                        {"m4x3", 21},
                                        {"m3x4", 22},
                                        {"m3x3", 23},
                                        {"m3x2", 24},
                                        {"call", FLOW(25)},
                                        {"callnz", FLOW(26)},
                                        {"loop", FLOW(27)},
                                        {"ret", 28},
                                        {"endloop", 29},
                                        {"label", FLOW(30)},
                                        {"dcl", 31},
                                        {"pow", 32},
                                        {"crs", 33},
                                        {"sgn", 34},
                                        {"abs", 35},
                                        {"nrm", 36},
                                        {"sincos", 37},
                                        {"rep", FLOW(38)},
                                        {"endrep", 39},
                                        {"if", FLOW(40)},
                                        {"else", 42},
                                        {"endif", 43},
                                        {"break", FLOW(44)},
                                        {"mova", 46},
                                        {"defb", 47},
                                        {"defi", 48},
                                        {"texcoord", 64},
                                        {"texcrd", 64},
                                        {"texkill", 65},
                                        {"tex", 66},
                                        {"texld", 66},
                                        {"texldp", 66 | 1 << 16},
                                        {"texldb", 66 | 2 << 16},
                                        {"texbem", 67},
                                        {"texbeml", 68},
                                        {"texreg2ar", 69},
                                        {"texreg2gb", 70},
                                        {"texm3x2pad", 71},
                                        {"texm3x2tex", 72},
                                        {"texm3x3pad", 73},
                                        {"texm3x3tex", 74},
                                        {"texm3x3spec", 76},
                                        {"texm3x3vspec", 77},
                                        {"expp", 78},
                                        {"logp", 79},
                                        {"cnd", 80},
                                        {"def", 81},
                                        {"texreg2rgb", 82},
                                        {"texdp3tex", 83},
                                        {"texm3x2depth", 84},
                                        {"texdp3", 85},
                                        {"texm3x3", 86},
                                        {"texdepth", 87},
                                        {"cmp", 88},
                                        {"bem", 89},
                                        {"dp2add", 90},
                                        {"dsx", 91},
                                        {"dsy", 92},
                                        {"texldd", 93},
                                        {"setp", 94},
                                        {"texldl", 95},
                                        {"breakp", FLOW(96)},
                                        {"phase", 0xfffd},
                                        {0}};

static const struct word comparisons[] = {{"_gt", 1}, {"_eq", 2}, {"_ge", 3}, {"_lt", 4}, {"_ne", 5}, {"_le", 6}, {0}};

static const struct word declarations[] = {{"_position", 0},  {"_blendweight", 1}, {"_normal", 3},        {"_psize", 4},
                                           {"_texcoord", 5},  {"_tangent", 6},     {"_color", 10},        {"_fog", 11},
                                           {"_2d", 2u << 27}, {"_cube", 3u << 27}, {"_volume", 4u << 27}, {0}};

static const struct word result_modifiers[] = {
    {"_sat", 1 << 20}, {"_pp", 2 << 20},  {"_centroid", 4 << 20}, {"_x2", 1 << 24},  {"_x4", 2 << 24},
    {"_x8", 3 << 24},  {"_d2", 15 << 24}, {"_d4", 14 << 24},      {"_d8", 13 << 24}, {0}};

/* Negation adds one to each of these that allows it. */
static const struct word source_modifiers[] = {{"_bias", 2}, {"_bx2", 4},  {"_x2", 7}, {"_dz", 9},
                                               {"_dw", 10},  {"_abs", 11}, {0}};

static const struct word registers[] = {{"r", TYPE(0)},          {"v", TYPE(1)},
                                        {"c", TYPE(2)},          {"a", TYPE(3)},
                                        {"t", TYPE(3)},          {"oPos", TYPE(4)},
                                        {"oFog", TYPE(4) | 1},   {"oPts", TYPE(4) | 2},
                                        {"oD", TYPE(5)},         {"oT", TYPE(6)},
                                        {"o", TYPE(6)},          {"i", TYPE(7)},
                                        {"oC", TYPE(8)},         {"oDepth", TYPE(9)},
                                        {"s", TYPE(10)},         {"b", TYPE(14)},
                                        {"aL", TYPE(15)},        {"vPos", TYPE(17)},
                                        {"vFace", TYPE(17) | 1}, {"l", TYPE(18)},
                                        {"p", TYPE(19)},         {0}};

static void require(const struct assembly *assembly, bool holds)
{
    if (!holds) {
        fprintf(stderr, "cannot assemble \"%.40s\"\n", assembly->at);
        abort();
    }
}

static void emit(struct assembly *assembly, uint32_t token)
{
    require(assembly, assembly->count < assembly->capacity);
    assembly->tokens[assembly->count++] = token;
}

static bool take(struct assembly *assembly, const char *text)
{
    assembly->at += strspn(assembly->at, " ");
    if (strncmp(assembly->at, text, strlen(text)) != 0)
        return false;
    assembly->at += strlen(text);
    return true;
}

/* Takes the longest word that fits, and adds its bits. */
static bool take_word(struct assembly *assembly, const struct word *words, uint32_t *bits)
{
    const struct word *best = NULL;

    assembly->at += strspn(assembly->at, " ");
    for (; words->text; words++)
        if (!strncmp(assembly->at, words->text, strlen(words->text)) &&
            (!best || strlen(words->text) > strlen(best->text)))
            best = words;
    if (best) {
        assembly->at += strlen(best->text);
        *bits |= best->bits;
    }
    return best;
}

static uint32_t take_number(struct assembly *assembly)
{
    char *end;
    const uint32_t number = strtoll(assembly->at, &end, 0);

    assembly->at = end;
    return number;
}

static uint32_t take_float(struct assembly *assembly)
{
    char *end;
    const float value = strtof(assembly->at, &end);
    uint32_t bits;

    assembly->at = end;
    memcpy(&bits, &value, sizeof(bits));
    return bits;
}

/* Gives a write mask or a swizzle, in its place. A short swizzle repeats its last component. */
static uint32_t take_components(struct assembly *assembly, bool as_mask)
{
    static const char letters[] = "xyzwrgba";
    uint32_t mask = 0, swizzle = 0, component = 0;

    if (!take(assembly, "."))
        return (as_mask ? 0xf : 0xe4) << 16;
    for (int i = 0; i < 4; i++) {
        if (isalpha(*assembly->at))
            component = (strchr(letters, *assembly->at++) - letters) % 4;
        mask |= 1u << component;
        swizzle |= component << 2 * i;
    }
    return (as_mask ? mask : swizzle) << 16;
}

static uint32_t take_register(struct assembly *assembly)
{
    uint32_t token = OPERAND;

    require(assembly, take_word(assembly, registers, &token));
    return isdigit(*assembly->at) ? token | take_number(assembly) : token;
}

static void take_operand(struct assembly *assembly, bool is_destination, uint32_t result_bits)
{
    uint32_t modifier = take(assembly, "1 -") ? 6 : take(assembly, "!") ? 13 : 0, address = 0;
    const bool negated = take(assembly, "-");
    uint32_t token = take_register(assembly);

    if (take(assembly, "[")) {
        address = take_register(assembly);
        address |= take_components(assembly, false);
        token |= RELATIVE_ADDRESS | (take(assembly, "+") ? take_number(assembly) : 0);
        require(assembly, take(assembly, "]"));
    }
    take_word(assembly, source_modifiers, &modifier);
    token |= take_components(assembly, is_destination);
    emit(assembly, token | (is_destination ? result_bits : (modifier + negated) << 24));
    if (address && assembly->states_lengths)
        emit(assembly, address);
}

static bool at_end_of_statement(struct assembly *assembly)
{
    assembly->at += strspn(assembly->at, " ");
    return !*assembly->at || *assembly->at == ';' || *assembly->at == '\n';
}

static void take_other_operands(struct assembly *assembly, uint32_t opcode)
{
    while (take(assembly, ",")) {
        if (opcode == OPCODE_DEF)
            emit(assembly, take_float(assembly));
        else if (opcode == OPCODE_DEFI)
            emit(assembly, take_number(assembly));
        else if (opcode == OPCODE_DEFB)
            emit(assembly, take(assembly, "true") || !take(assembly, "false"));
        else
            take_operand(assembly, false, 0);
    }
}

static void take_instruction(struct assembly *assembly)
{
    const size_t start = assembly->count;
    uint32_t token = take(assembly, "+") ? 1u << 30 : 0, predicate = 0, comparison = 0, usage = OPERAND,
             result_bits = 0;

    if (take(assembly, "(")) {
        predicate = take(assembly, "!") ? 13 << 24 : 0;
        predicate |= take_register(assembly);
        predicate |= take_components(assembly, false);
        require(assembly, take(assembly, ")"));
    }
    require(assembly, take_word(assembly, mnemonics, &token));
    /* The comparing forms of if and break have the next code. */
    if (take_word(assembly, comparisons, &comparison) && token & NO_DESTINATION)
        token++;
    if (take_word(assembly, declarations, &usage) && isdigit(*assembly->at))
        usage |= take_number(assembly) << 16;
    while (take_word(assembly, result_modifiers, &result_bits))
        continue;

    emit(assembly, (token & ~NO_DESTINATION) | comparison << 16 | (predicate ? 1 << 28 : 0));
    if (token == OPCODE_DCL)
        emit(assembly, usage);
    if (!at_end_of_statement(assembly))
        take_operand(assembly, !(token & NO_DESTINATION), result_bits);
    if (predicate)
        emit(assembly, predicate);
    take_other_operands(assembly, token);
    if (assembly->states_lengths)
        assembly->tokens[start] |= (assembly->count - start - 1) << 24;
}

size_t assemble(const char *source, uint32_t *tokens, size_t capacity)
{
    struct assembly assembly = {.at = source, .tokens = tokens, .capacity = capacity};

    while (*(assembly.at += strspn(assembly.at, " ;\n"))) {
        uint32_t version = 0;

        if (take_word(&assembly, versions, &version)) {
            assembly.states_lengths = (version & 0xff00) > 0x100;
            emit(&assembly, version);
        } else if (isdigit(*assembly.at)) {
            emit(&assembly, take_number(&assembly));
        } else {
            take_instruction(&assembly);
        }
        require(&assembly, at_end_of_statement(&assembly));
    }
    emit(&assembly, 0xffff);
    return assembly.count;
}
