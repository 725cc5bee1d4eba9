/* Makes shaders from the decoder's own tables, since noise would hardly ever get past the first token. */
#include "fuzz.h"

#include "shader/bytecode/instruction.h"

enum {
    DECLARED_REGISTERS = 4,
    DEEPEST_BLOCK = 4,
    /* For one more instruction, and for all that must follow the last. */
    CLOSING_ROOM = 64
};

struct assembler {
    struct input *input;
    enum profile profile;
    uint32_t *tokens;
    size_t count;
    /* The instruction that ends each open block. */
    uint32_t closers[DEEPEST_BLOCK], depth;
};

static const uint8_t register_types[FILE_COUNT] = {
    [FILE_TEMP] = D3DSPR_TEMP,          [FILE_INPUT] = D3DSPR_INPUT,
    [FILE_FLOAT] = D3DSPR_CONST,        [FILE_INT] = D3DSPR_CONSTINT,
    [FILE_BOOL] = D3DSPR_CONSTBOOL,     [FILE_ADDRESS] = D3DSPR_ADDR,
    [FILE_LOOP] = D3DSPR_LOOP,          [FILE_PREDICATE] = D3DSPR_PREDICATE,
    [FILE_TEXTURE] = D3DSPR_TEXTURE,    [FILE_SAMPLER] = D3DSPR_SAMPLER,
    [FILE_PIXEL] = D3DSPR_MISCTYPE,     [FILE_LABEL] = D3DSPR_LABEL,
    [FILE_RASTER_OUT] = D3DSPR_RASTOUT, [FILE_COLOR_OUT] = D3DSPR_ATTROUT,
    [FILE_OUTPUT] = D3DSPR_OUTPUT,      [FILE_TEXCOORD_OUT] = D3DSPR_TEXCRDOUT,
    [FILE_TARGET] = D3DSPR_COLOROUT,    [FILE_DEPTH] = D3DSPR_DEPTHOUT,
};

/* For each letter of opcode.operands. */
static const uint32_t files_by_role['z' + 1] = {
    ['v'] = BIT(FILE_TEMP) | BIT(FILE_INPUT) | BIT(FILE_FLOAT) | BIT(FILE_TEXTURE) | BIT(FILE_PIXEL) |
            BIT(FILE_ADDRESS) | BIT(FILE_LOOP),
    ['D'] = BIT(FILE_TEMP) | (BIT(FILE_COUNT) - BIT(FILE_RASTER_OUT)),
    ['K'] = BIT(FILE_TEMP) | BIT(FILE_TEXTURE) | BIT(FILE_INPUT),
    ['m'] = BIT(FILE_TEMP) | BIT(FILE_FLOAT),
    ['b'] = BIT(FILE_BOOL) | BIT(FILE_PREDICATE),
    ['t'] = BIT(FILE_TEXTURE),
    ['T'] = BIT(FILE_TEXTURE),
    ['s'] = BIT(FILE_SAMPLER),
    ['i'] = BIT(FILE_INT),
    ['I'] = BIT(FILE_INT),
    ['p'] = BIT(FILE_PREDICATE),
    ['P'] = BIT(FILE_PREDICATE),
    ['a'] = BIT(FILE_LOOP),
    ['A'] = BIT(FILE_ADDRESS),
    ['l'] = BIT(FILE_LABEL),
    ['F'] = BIT(FILE_FLOAT),
    ['B'] = BIT(FILE_BOOL),
};

static void emit(struct assembler *assembler, uint32_t token)
{
    assembler->tokens[assembler->count++] = token;
}

static uint32_t register_token(enum register_file file, uint32_t index)
{
    const uint32_t type = register_types[file];

    return BIT(31) | (type << D3DSP_REGTYPE_SHIFT & D3DSP_REGTYPE_MASK) |
           (type << D3DSP_REGTYPE_SHIFT2 & D3DSP_REGTYPE_MASK2) | index;
}

static uint32_t register_count(const struct assembler *assembler, enum register_file file)
{
    const uint32_t count = register_info[file].counts[assembler->profile];

    return file == FILE_FLOAT ? count : min_u32(count, file == FILE_LABEL ? 1 : DECLARED_REGISTERS);
}

/* Takes the instruction that begins at `start` back, unless it is valid. */
static bool finish_instruction(struct assembler *assembler, size_t start)
{
    const size_t length = assembler->count - start;

    if (D3DSHADER_VERSION_MAJOR(assembler->tokens[0]) > 1)
        assembler->tokens[start] |= (length - 1) << D3DSI_INSTLENGTH_SHIFT;
    if (!bytecode_check_instruction(assembler->tokens[0], assembler->tokens + start, length,
                                    &(struct bytecode_error){0}))
        assembler->count = start;
    return assembler->count > start;
}

static void emit_operand(struct assembler *assembler, char role)
{
    struct input *input = assembler->input;
    enum register_file files[FILE_COUNT] = {FILE_TEMP};
    uint32_t count = 0;

    FOR_EACH_BIT (file, files_by_role[(size_t)role]) {
        if (register_count(assembler, file))
            files[count++] = file;
    }

    const enum register_file file = files[take_below(input, max_u32(count, 1))];
    const bool relative = (file == FILE_FLOAT || file == FILE_INPUT || file == FILE_OUTPUT) && take_chance(input, 6);
    uint32_t token = register_token(file, take_below(input, register_count(assembler, file)));

    if (role < 'a') {
        token |= take_chance(input, 2) ? D3DSP_WRITEMASK_ALL : (1 + take_below(input, 15)) << 16;
        if (take_chance(input, 4))
            token |= take_below(input, is_ps_1_x(assembler->profile) ? 256 : 8) << D3DSP_DSTMOD_SHIFT;
    } else {
        token |= take_chance(input, 2) ? D3DSP_NOSWIZZLE : take_below(input, 256) << D3DSP_SWIZZLE_SHIFT;
        token |= take_chance(input, 5) ? take_below(input, MODIFIER_COUNT) << D3DSP_SRCMOD_SHIFT : 0;
    }
    emit(assembler, token | (relative ? D3DSHADER_ADDRESSMODE_MASK : 0));
    if (relative && assembler->profile != VS_1_1)
        emit(assembler, register_token(TAKE_ONE_OF(input, FILE_ADDRESS, FILE_LOOP), 0));
}

static bool emit_instruction(struct assembler *assembler, const struct opcode *opcode)
{
    struct input *input = assembler->input;
    const size_t start = assembler->count;
    const bool predicated = register_count(assembler, FILE_PREDICATE) && take_chance(input, 8);
    const uint32_t control = opcode->flags & OPCODE_COMPARES ? 1 + take_below(input, COMPARISON_COUNT - 1)
                             : opcode->code == D3DSIO_TEX    ? take_below(input, TEXLD_VARIANT_COUNT)
                                                             : 0;

    emit(assembler, opcode->code | control << D3DSP_OPCODESPECIFICCONTROL_SHIFT |
                        (predicated ? D3DSHADER_INSTRUCTION_PREDICATED : 0) |
                        (take_chance(input, 6) ? D3DSI_COISSUE : 0));
    for (const char *role = opcode->operands; *role; role++) {
        emit_operand(assembler, *role);
        if (predicated && role == opcode->operands)
            emit_operand(assembler, 'p');
    }
    for (int i = strpbrk(opcode->operands, "FI") ? 4 : *opcode->operands == 'B'; i > 0; i--)
        emit(assembler, *opcode->operands == 'F' ? bits_from_float(take_float(input)) : take_number(input, 4));
    return finish_instruction(assembler, start);
}

/* With the rows that must come before it. */
static void emit_texture_matrix(struct assembler *assembler, const struct opcode *opcode)
{
    for (uint32_t row = 1; row <= opcode->rows; row++) {
        emit(assembler, row == opcode->rows ? opcode->code : opcode->rows == 2 ? D3DSIO_TEXM3x2PAD : D3DSIO_TEXM3x3PAD);
        emit(assembler, register_token(FILE_TEXTURE, row) | D3DSP_WRITEMASK_ALL);
        emit(assembler, register_token(FILE_TEXTURE, 0) | D3DSP_NOSWIZZLE);
    }
    if (opcode->code == D3DSIO_TEXM3x3SPEC)
        emit(assembler, register_token(FILE_FLOAT, 0) | D3DSP_NOSWIZZLE);
}

static void emit_declarations(struct assembler *assembler)
{
    FOR_EACH_BIT (file, BIT(FILE_INPUT) | BIT(FILE_TEXTURE) | BIT(FILE_SAMPLER) | BIT(FILE_PIXEL) | BIT(FILE_OUTPUT)) {
        for (uint32_t index = 0; index < register_count(assembler, file); index++) {
            const size_t start = assembler->count;
            const uint32_t usage = index || file == FILE_INPUT
                                       ? TAKE_ONE_OF(assembler->input, D3DDECLUSAGE_TEXCOORD, D3DDECLUSAGE_COLOR,
                                                     1 + take_below(assembler->input, D3DDECLUSAGE_SAMPLE))
                                       : D3DDECLUSAGE_POSITION;
            const uint32_t kind = TAKE_ONE_OF(assembler->input, D3DSTT_2D, D3DSTT_CUBE, D3DSTT_VOLUME);

            emit(assembler, D3DSIO_DCL);
            emit(assembler, BIT(31) | (file == FILE_SAMPLER ? kind : usage | index << D3DSP_DCL_USAGEINDEX_SHIFT));
            emit(assembler, register_token(file, index) | (1 + take_below(assembler->input, 15)) << 16 |
                                (take_chance(assembler->input, 8) ? D3DSPDM_MSAMPCENTROID : 0));
            finish_instruction(assembler, start);
        }
    }
}

static uint32_t closer_of(uint32_t code)
{
    if (code == D3DSIO_IF || code == D3DSIO_IFC)
        return D3DSIO_ENDIF;
    return code == D3DSIO_REP ? D3DSIO_ENDREP : code == D3DSIO_LOOP ? D3DSIO_ENDLOOP : 0;
}

static bool fits_here(const struct assembler *assembler, uint32_t code, bool may_call)
{
    if (code == D3DSIO_BREAK || code == D3DSIO_BREAKC || code == D3DSIO_BREAKP)
        return assembler->depth && assembler->closers[0] != D3DSIO_ENDIF;
    if (code == D3DSIO_CALL || code == D3DSIO_CALLNZ)
        return may_call && !assembler->depth;
    return closer_of(code) ? assembler->depth < DEEPEST_BLOCK : false;
}

static void emit_routine(struct assembler *assembler, uint32_t attempts, bool may_call)
{
    for (; attempts && assembler->count + CLOSING_ROOM < MAX_ASSEMBLED_TOKENS; attempts--) {
        const uint32_t code = take_below(assembler->input, D3DSIO_BREAKP + 2);
        const struct opcode *other,
            *opcode = opcode_find(code > D3DSIO_BREAKP ? D3DSIO_PHASE : code, assembler->profile, &other);

        if (assembler->depth && take_chance(assembler->input, 6)) {
            if (assembler->closers[--assembler->depth] == D3DSIO_ENDIF && take_chance(assembler->input, 2))
                emit(assembler, D3DSIO_ELSE);
            emit(assembler, assembler->closers[assembler->depth]);
        }
        if (!opcode || code == D3DSIO_DCL || (opcode->flags & OPCODE_FLOW && !fits_here(assembler, code, may_call)))
            continue;
        if (*opcode->operands == 'T' && opcode->rows > 1)
            emit_texture_matrix(assembler, opcode);
        else if (emit_instruction(assembler, opcode) && closer_of(code))
            assembler->closers[assembler->depth++] = closer_of(code);
    }
    while (assembler->depth)
        emit(assembler, assembler->closers[--assembler->depth]);
}

size_t assemble_shader(struct input *input, bool is_vertex_shader, uint32_t tokens[MAX_ASSEMBLED_TOKENS])
{
    const uint32_t version = is_vertex_shader
                                 ? TAKE_ONE_OF(input, 0xfffe0101, 0xfffe0200, 0xfffe0201, 0xfffe0300)
                                 : 0xffff0000 | TAKE_ONE_OF(input, 0x101, 0x103, 0x104, 0x200, 0x201, 0x300, 0x300);
    struct assembler assembler = {input, profile_of(version), tokens};
    const bool has_subroutine = register_count(&assembler, FILE_LABEL) && take_chance(input, 2);

    emit(&assembler, version);
    emit_declarations(&assembler);
    emit_routine(&assembler, take_below(input, 32), has_subroutine);
    if (has_subroutine) {
        emit(&assembler, D3DSIO_RET);
        emit(&assembler, D3DSIO_LABEL | 1 << D3DSI_INSTLENGTH_SHIFT);
        emit(&assembler, register_token(FILE_LABEL, 0) | D3DSP_NOSWIZZLE);
        emit_routine(&assembler, take_below(input, 8), false);
        emit(&assembler, D3DSIO_RET);
    }
    emit(&assembler, D3DSIO_END);
    return assembler.count;
}
