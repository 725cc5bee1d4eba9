/* Checks the order of instructions, so that every accepted shader becomes well-formed code that ends. */
#include "shader/bytecode/decoder.h"

struct nesting {
    /* The instruction that opened each block. */
    const struct instruction *open[MAX_BRANCH_DEPTH + MAX_LOOP_DEPTH];
    uint32_t depth, loops;
    bool returned;
};

/* What running a routine takes, with all that it calls. */
struct routine {
    uint32_t length : 24;
    uint32_t loop_depth : 4, call_depth : 3, exists : 1;
};

static bool opens_loop(uint32_t code)
{
    return code == D3DSIO_LOOP || code == D3DSIO_REP;
}

static bool closes_loop(uint32_t code)
{
    return code == D3DSIO_ENDLOOP || code == D3DSIO_ENDREP;
}

static bool open_block(struct nesting *nesting, const struct instruction *instruction, struct bytecode_error *error)
{
    const bool loop = opens_loop(instruction->opcode->code);

    if (loop ? nesting->loops == MAX_LOOP_DEPTH : nesting->depth - nesting->loops == MAX_BRANCH_DEPTH)
        return REJECT_AT(error, instruction->offset, "%s nest more than %d deep", loop ? "loops" : "branches",
                         loop ? MAX_LOOP_DEPTH : MAX_BRANCH_DEPTH);
    nesting->open[nesting->depth++] = instruction;
    nesting->loops += loop;
    return true;
}

static bool close_block(struct nesting *nesting, const struct instruction *instruction, struct bytecode_error *error)
{
    static const D3DSHADER_INSTRUCTION_OPCODE_TYPE pairs[][2] = {
        {D3DSIO_IF, D3DSIO_ELSE},      {D3DSIO_IFC, D3DSIO_ELSE},   {D3DSIO_IF, D3DSIO_ENDIF},
        {D3DSIO_IFC, D3DSIO_ENDIF},    {D3DSIO_ELSE, D3DSIO_ENDIF}, {D3DSIO_REP, D3DSIO_ENDREP},
        {D3DSIO_LOOP, D3DSIO_ENDLOOP},
    };

    if (!nesting->depth)
        return REJECT_AT(error, instruction->offset, "%s has no block to end", instruction->opcode->name);

    const struct opcode *opener = nesting->open[--nesting->depth]->opcode;

    nesting->loops -= opens_loop(opener->code);
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (pairs[i][0] == opener->code && pairs[i][1] == instruction->opcode->code)
            return true;
    return REJECT_AT(error, instruction->offset, "%s cannot end the block that %s began", instruction->opcode->name,
                     opener->name);
}

static bool check_nesting(struct nesting *nesting, const struct instruction *instruction, struct bytecode_error *error)
{
    const uint32_t code = instruction->opcode->code;

    if (nesting->returned != (code == D3DSIO_LABEL))
        return REJECT_AT(error, instruction->offset, "%s",
                         nesting->returned ? "only a label can follow ret" : "a label must follow ret");
    nesting->returned = code == D3DSIO_RET;

    if (code == D3DSIO_IF || code == D3DSIO_IFC || opens_loop(code))
        return open_block(nesting, instruction, error);
    if (code == D3DSIO_ELSE)
        return close_block(nesting, instruction, error) && open_block(nesting, instruction, error);
    if (code == D3DSIO_ENDIF || closes_loop(code))
        return close_block(nesting, instruction, error);
    if ((code == D3DSIO_BREAK || code == D3DSIO_BREAKC || code == D3DSIO_BREAKP) && !nesting->loops)
        return REJECT_AT(error, instruction->offset, "%s is outside any loop", instruction->opcode->name);
    if (code == D3DSIO_RET && nesting->depth)
        return REJECT_AT(error, instruction->offset, "ret is inside a block");
    return true;
}

/* The last row of a texture matrix follows the instructions for the rows before it. */
static bool check_matrix_rows(const struct bytecode *code, uint32_t at, struct bytecode_error *error)
{
    const struct instruction *last = &code->instructions[at];
    const uint32_t rows = last->opcode->operands[0] == 'T' ? last->opcode->rows : 0;

    for (uint32_t back = 1; back < rows; back++)
        if (back > at ||
            code->instructions[at - back].opcode->code != (rows == 2 ? D3DSIO_TEXM3x2PAD : D3DSIO_TEXM3x3PAD) ||
            code->instructions[at - back].destination.index + back != last->destination.index)
            return REJECT_AT(error, last->offset,
                             "%s must follow texm3x%upad for each of the %u registers before its own",
                             last->opcode->name, rows, rows - 1);
    return true;
}

static bool add_call(struct routine *caller, struct routine callee, uint32_t loops, const struct instruction *call,
                     struct bytecode_error *error)
{
    if (!callee.exists)
        return REJECT_AT(error, call->offset, "there is no label l%u after this routine", call->sources[0].index);
    if (callee.call_depth == MAX_CALL_DEPTH)
        return REJECT_AT(error, call->offset, "calls nest more than %d deep", MAX_CALL_DEPTH);
    if (loops + callee.loop_depth > MAX_LOOP_DEPTH)
        return REJECT_AT(error, call->offset, "loops nest more than %d deep through this call", MAX_LOOP_DEPTH);
    if (caller->length + callee.length > MAX_SHADER_INSTRUCTIONS)
        return REJECT_AT(error, call->offset, "with its calls, the routine has more than %d instructions",
                         MAX_SHADER_INSTRUCTIONS);
    caller->length += callee.length;
    caller->loop_depth = max_u32(caller->loop_depth, loops + callee.loop_depth);
    caller->call_depth = max_u32(caller->call_depth, callee.call_depth + 1);
    return true;
}

/* Calls only go forwards, so going backwards meets each routine before its callers, and finds any recursion. */
static bool check_calls(const struct bytecode *code, struct bytecode_error *error)
{
    struct routine routines[MAX_LABELS] = {0}, current = {.exists = true};
    uint32_t loops = 0;

    for (uint32_t i = code->instruction_count; i-- > 0;) {
        const struct instruction *instruction = &code->instructions[i];
        const uint32_t opcode = instruction->opcode->code, label = instruction->sources[0].index;

        current.length++;
        loops += closes_loop(opcode) - opens_loop(opcode);
        current.loop_depth = max_u32(current.loop_depth, loops);
        if ((opcode == D3DSIO_CALL || opcode == D3DSIO_CALLNZ) &&
            !add_call(&current, routines[label], loops, instruction, error))
            return false;
        if (opcode == D3DSIO_LABEL) {
            if (routines[label].exists)
                return REJECT_AT(error, instruction->offset, "there are two labels l%u", label);
            routines[label] = current;
            current = (struct routine){.exists = true};
        }
    }
    return true;
}

bool check_structure(const struct bytecode *code, struct bytecode_error *error)
{
    struct nesting nesting = {0};

    for (uint32_t i = 0; i < code->instruction_count; i++)
        if (!check_nesting(&nesting, &code->instructions[i], error) || !check_matrix_rows(code, i, error))
            return false;
    if (nesting.depth) {
        const struct instruction *opener = nesting.open[nesting.depth - 1];

        return REJECT_AT(error, opener->offset, "the block that %s begins never ends", opener->opcode->name);
    }
    return check_calls(code, error);
}
