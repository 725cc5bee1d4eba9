/* Branches, loops and subroutines. */
#include "shader/translate/translator.h"

/* The lines that an instruction gives. $0 is its condition, and $1 its integer constant or label. A line that begins
 * or ends with a brace changes the depth. */
static const char *const flow_lines[][4] = {
    [D3DSIO_IF] = {"if ($0) {"},
    [D3DSIO_IFC] = {"if ($0) {"},
    [D3DSIO_ELSE] = {"} else {"},
    [D3DSIO_ENDIF] = {"}"},
    [D3DSIO_REP] = {"for (int left = min(int($1.x), 255); left > 0; left--) {"},
    [D3DSIO_ENDREP] = {"}"},
    [D3DSIO_LOOP] = {"{", "int outer_aL = aL;", "aL = int($1.y);",
                     "for (int left = min(int($1.x), 255); left > 0; left--, aL += int($1.z)) {"},
    [D3DSIO_ENDLOOP] = {"}", "aL = outer_aL;", "}"},
    [D3DSIO_BREAK] = {"break;"},
    [D3DSIO_BREAKC] = {"if ($0) break;"},
    [D3DSIO_BREAKP] = {"if ($0) break;"},
    [D3DSIO_CALL] = {"$1();"},
    [D3DSIO_CALLNZ] = {"if ($0) $1();"},
    [D3DSIO_LABEL] = {"", "void $1() {"},
};

static void describe_operands(const struct translator *translator, struct phrase operands[2])
{
    static const char *const operators[COMPARISON_COUNT] = {NULL, ">", "==", ">=", "<", "!=", "<="};
    const struct instruction *instruction = translator->instruction;
    const struct operand *sources = instruction->sources;

    if (instruction->opcode->flags & OPCODE_COMPARES)
        operands[0] = phrase("%s %s %s", source_value(translator, &sources[0], MASK_X).chars,
                             operators[instruction->control], source_value(translator, &sources[1], MASK_X).chars);
    for (uint32_t i = 0; i < instruction->source_count; i++) {
        const struct phrase name = register_name(sources[i].file, sources[i].index);
        const uint32_t component = sources[i].file == FILE_PREDICATE ? swizzle_component(sources[i].swizzle, 0) : 0;

        if (sources[i].file == FILE_INT || sources[i].file == FILE_LABEL)
            operands[1] = name;
        if (sources[i].file == FILE_BOOL || sources[i].file == FILE_PREDICATE)
            operands[0] = phrase("%s.%c %s 0.0", name.chars, "xyzw"[component],
                                 sources[i].modifier == MODIFIER_NOT ? "==" : "!=");
    }
}

void translate_flow(struct translator *translator)
{
    const char *const *lines = flow_lines[translator->instruction->opcode->code];
    struct writer *writer = translator->writer;
    struct phrase operands[2];

    describe_operands(translator, operands);
    for (size_t i = 0; i < COUNT_OF(flow_lines[0]) && lines[i]; i++) {
        writer->depth -= lines[i][0] == '}';
        writer_line(writer, "%s", phrase_from_formula(lines[i], operands).chars);
        writer->depth += strchr(lines[i], '{') != NULL;
    }
}
