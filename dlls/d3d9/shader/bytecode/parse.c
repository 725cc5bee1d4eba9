/* From tokens to one instruction. */
#include "shader/bytecode/decoder.h"

#include <stdio.h>

enum {
    READABLE_FILES = BIT(FILE_TEMP) | BIT(FILE_INPUT) | BIT(FILE_FLOAT) | BIT(FILE_TEXTURE) | BIT(FILE_PIXEL) |
                     BIT(FILE_ADDRESS) | BIT(FILE_LOOP),
    WRITABLE_FILES = BIT(FILE_TEMP) | BIT(FILE_RASTER_OUT) | BIT(FILE_COLOR_OUT) | BIT(FILE_TEXCOORD_OUT) |
                     BIT(FILE_OUTPUT) | BIT(FILE_TARGET) | BIT(FILE_DEPTH),
    /* The files D3DSPR_CONST2 to D3DSPR_CONST4 each go on where the one before ends. */
    CONSTANTS_PER_FILE = 2048
};

/* What the letters of opcode.operands stand for. */
static const struct operand_role {
    char letter;
    uint32_t files;
    const char *description;
} operand_roles[] = {
    {'v', READABLE_FILES, "a register that can be read"},
    {'m', BIT(FILE_TEMP) | BIT(FILE_INPUT) | BIT(FILE_FLOAT) | BIT(FILE_TEXTURE), "the first row of a matrix"},
    {'t', BIT(FILE_TEXTURE), "a texture register"},
    {'s', BIT(FILE_SAMPLER), "a sampler"},
    {'i', BIT(FILE_INT), "an integer constant"},
    {'b', BIT(FILE_BOOL) | BIT(FILE_PREDICATE), "a boolean constant or the predicate"},
    {'p', BIT(FILE_PREDICATE), "the predicate"},
    {'a', BIT(FILE_LOOP), "aL"},
    {'l', BIT(FILE_LABEL), "a label"},
    {'D', WRITABLE_FILES, "a register that can be written"},
    {'T', BIT(FILE_TEXTURE), "a texture register"},
    {'A', BIT(FILE_ADDRESS), "a0"},
    {'P', BIT(FILE_PREDICATE), "the predicate"},
    {'K', BIT(FILE_TEMP) | BIT(FILE_TEXTURE) | BIT(FILE_INPUT), "a temporary or an input"},
    {'N', BIT(FILE_INPUT) | BIT(FILE_TEXTURE) | BIT(FILE_SAMPLER) | BIT(FILE_PIXEL) | BIT(FILE_OUTPUT),
     "an input, an output or a sampler"},
    {'F', BIT(FILE_FLOAT), "a float constant"},
    {'I', BIT(FILE_INT), "an integer constant"},
    {'B', BIT(FILE_BOOL), "a boolean constant"},
};

void describe_fault(struct bytecode_error *error, uint32_t offset, const char *format, ...)
{
    va_list arguments;

    error->offset = offset;
    va_start(arguments, format);
    vsnprintf(error->cause, sizeof(error->cause), format, arguments);
    va_end(arguments);
}

/* Blames the token that was read last. */
#define REJECT(reader, ...) REJECT_AT((reader)->error, ((reader)->position - 1) * sizeof(uint32_t), __VA_ARGS__)

static bool read_token(struct token_reader *reader, uint32_t *token)
{
    if (reader->position == reader->count)
        return REJECT(reader, "the shader ends inside an instruction");
    *token = reader->tokens[reader->position++];
    return true;
}

static enum register_file file_of(uint32_t type, enum profile profile)
{
    static const uint8_t files[] = {
        [D3DSPR_TEMP] = FILE_TEMP,
        [D3DSPR_INPUT] = FILE_INPUT,
        [D3DSPR_CONST] = FILE_FLOAT,
        [D3DSPR_TEXTURE] = FILE_TEXTURE,
        [D3DSPR_RASTOUT] = FILE_RASTER_OUT,
        [D3DSPR_ATTROUT] = FILE_COLOR_OUT,
        [D3DSPR_TEXCRDOUT] = FILE_TEXCOORD_OUT,
        [D3DSPR_CONSTINT] = FILE_INT,
        [D3DSPR_COLOROUT] = FILE_TARGET,
        [D3DSPR_DEPTHOUT] = FILE_DEPTH,
        [D3DSPR_SAMPLER] = FILE_SAMPLER,
        [D3DSPR_CONST2] = FILE_FLOAT,
        [D3DSPR_CONST3] = FILE_FLOAT,
        [D3DSPR_CONST4] = FILE_FLOAT,
        [D3DSPR_CONSTBOOL] = FILE_BOOL,
        [D3DSPR_LOOP] = FILE_LOOP,
        [D3DSPR_TEMPFLOAT16] = FILE_COUNT,
        [D3DSPR_MISCTYPE] = FILE_PIXEL,
        [D3DSPR_LABEL] = FILE_LABEL,
        [D3DSPR_PREDICATE] = FILE_PREDICATE,
    };

    if (type == D3DSPR_ADDR && profile <= VS_3_0)
        return FILE_ADDRESS;
    if (type == D3DSPR_OUTPUT && profile == VS_3_0)
        return FILE_OUTPUT;
    return type < COUNT_OF(files) ? files[type] : FILE_COUNT;
}

static bool check_range(struct token_reader *reader, enum register_file file, uint32_t index)
{
    uint32_t count = register_info[file].counts[reader->profile];

    if (count && reader->software_vertices && reader->profile <= VS_3_0 && file >= FILE_FLOAT && file <= FILE_BOOL)
        count = file == FILE_FLOAT ? SOFTWARE_FLOAT_CONSTANTS : SOFTWARE_INT_BOOL_CONSTANTS;
    return index < count ||
           REJECT(reader, "%s has no register %s", version_name(reader->version), register_name(file, index).chars);
}

static uint32_t register_type(uint32_t token)
{
    return (token & D3DSP_REGTYPE_MASK) >> D3DSP_REGTYPE_SHIFT | (token & D3DSP_REGTYPE_MASK2) >> D3DSP_REGTYPE_SHIFT2;
}

static bool read_register(struct token_reader *reader, struct operand *out, uint32_t *token)
{
    if (!read_token(reader, token))
        return false;
    if (!(*token & BIT(31)))
        return REJECT(reader, "0x%08x stands where an operand should be", *token);

    const uint32_t type = register_type(*token);

    *out = (struct operand){
        .file = file_of(type, reader->profile), .index = *token & D3DSP_REGNUM_MASK, .swizzle = NO_SWIZZLE};
    if (out->file == FILE_COUNT)
        return REJECT(reader, "%u is no type of register", type);
    if (type >= D3DSPR_CONST2 && type <= D3DSPR_CONST4)
        out->index += (type - D3DSPR_CONST2 + 1) * CONSTANTS_PER_FILE;
    return check_range(reader, out->file, out->index);
}

static bool read_address(struct token_reader *reader, struct operand *out)
{
    const enum profile profile = reader->profile;
    const bool allowed = out->file == FILE_FLOAT ? profile <= VS_3_0
                                                 : (out->file == FILE_INPUT || out->file == FILE_OUTPUT) &&
                                                       (profile == VS_3_0 || profile == PS_3_0);
    struct operand address = {.file = FILE_ADDRESS};
    uint32_t token = 0;

    if (!allowed)
        return REJECT(reader, "%s cannot address %s relatively", version_name(reader->version),
                      register_name(out->file, out->index).chars);
    /* vs_1_1 always means a0.x, and has no token for it. */
    if (profile != VS_1_1 && !read_register(reader, &address, &token))
        return false;
    if (address.file != FILE_ADDRESS && address.file != FILE_LOOP)
        return REJECT(reader, "an index must be a0 or aL, not %s", register_name(address.file, address.index).chars);
    out->relative = true;
    out->address_file = address.file;
    out->address_component = swizzle_component(token >> D3DSP_SWIZZLE_SHIFT, 0);
    return true;
}

static bool decode_source(struct token_reader *reader, uint32_t token, struct operand *out)
{
    const enum source_modifier modifier = (token & D3DSP_SRCMOD_MASK) >> D3DSP_SRCMOD_SHIFT;
    const bool is_value = BIT(out->file) & READABLE_FILES;
    bool allowed;

    if (modifier == MODIFIER_NOT)
        allowed = out->file == FILE_BOOL || out->file == FILE_PREDICATE;
    else if (modifier >= MODIFIER_BIAS && modifier <= MODIFIER_DIVIDE_W)
        allowed = is_ps_1_x(reader->profile);
    else
        allowed = modifier == MODIFIER_NONE || (is_value && modifier < MODIFIER_COUNT);
    out->swizzle = token >> D3DSP_SWIZZLE_SHIFT;
    out->modifier = modifier;
    return allowed || REJECT(reader, "%s cannot have source modifier %u in %s",
                             register_name(out->file, out->index).chars, modifier, version_name(reader->version));
}

static bool decode_destination(struct token_reader *reader, uint32_t token, struct operand *out)
{
    const int32_t shift = (token & D3DSP_DSTSHIFT_MASK) >> D3DSP_DSTSHIFT_SHIFT;

    out->mask = (token & D3DSP_WRITEMASK_ALL) >> 16;
    out->shift = shift < 8 ? shift : shift - 16;
    out->saturate = token & D3DSPDM_SATURATE;
    out->partial_precision = token & D3DSPDM_PARTIALPRECISION;
    out->centroid = token & D3DSPDM_MSAMPCENTROID;
    if (out->shift && (!is_ps_1_x(reader->profile) || out->shift < -3 || out->shift > 3))
        return REJECT(reader, "%s cannot shift a result by %d", version_name(reader->version), out->shift);
    return out->mask || out->file == FILE_SAMPLER || REJECT(reader, "the write mask is empty");
}

static bool read_operand(struct token_reader *reader, const struct opcode *opcode, char letter, struct operand *out)
{
    const struct operand_role *role = operand_roles;
    uint32_t token;

    while (role->letter != letter)
        role++;

    uint32_t files = role->files;
    if (letter == 'D')
        files |= (is_before_ps_1_4(reader->profile) ? BIT(FILE_TEXTURE) : 0) |
                 (opcode->code == D3DSIO_MOV ? BIT(FILE_ADDRESS) : 0);

    if (!read_register(reader, out, &token))
        return false;
    if (!(files & BIT(out->file)))
        return REJECT(reader, "%s needs %s, not %s", opcode->name, role->description,
                      register_name(out->file, out->index).chars);
    if (letter == 'm' && !check_range(reader, out->file, out->index + opcode->rows - 1))
        return false;
    if (!(letter < 'a' ? decode_destination(reader, token, out) : decode_source(reader, token, out)))
        return false;
    if (!(token & D3DSHADER_ADDRESSMODE_MASK))
        return true;
    return strchr("vmD", letter) ? read_address(reader, out)
                                 : REJECT(reader, "%s takes no relative address", opcode->name);
}

static bool read_operands(struct token_reader *reader, struct instruction *out)
{
    const struct opcode *opcode = out->opcode;
    const char *letter = opcode->operands;
    const uint32_t literal_count = *letter == 'F' || *letter == 'I' ? 4 : *letter == 'B';

    if (opcode->code == D3DSIO_DCL && !read_token(reader, &out->literals[0]))
        return false;
    if (out->has_destination && !read_operand(reader, opcode, *letter++, &out->destination))
        return false;

    /* The predicate is taken before the sources, or after them, where Microsoft's documentation puts it. */
    const bool predicate_first = out->predicated && reader->position < reader->count &&
                                 register_type(reader->tokens[reader->position]) == D3DSPR_PREDICATE;

    if (predicate_first && !read_operand(reader, opcode, 'p', &out->predicate))
        return false;
    for (; *letter; letter++)
        if (!read_operand(reader, opcode, *letter, &out->sources[out->source_count++]))
            return false;
    if (out->predicated && !predicate_first && !read_operand(reader, opcode, 'p', &out->predicate))
        return false;
    for (uint32_t i = 0; i < literal_count; i++)
        if (!read_token(reader, &out->literals[i]))
            return false;
    return true;
}

static bool decode_opcode(struct token_reader *reader, uint32_t token, struct instruction *out)
{
    const uint32_t control = (token & D3DSP_OPCODESPECIFICCONTROL_MASK) >> D3DSP_OPCODESPECIFICCONTROL_SHIFT;
    const struct opcode *other, *opcode = opcode_find(token & D3DSI_OPCODE_MASK, reader->profile, &other);

    if (token & BIT(31) || (!opcode && !other))
        return REJECT(reader, "0x%08x is no instruction", token);
    if (!opcode)
        return REJECT(reader, "%s has no %s instruction", version_name(reader->version), other->name);

    out->opcode = opcode;
    out->has_destination = opcode->operands[0] && opcode->operands[0] < 'a';
    out->coissued = token & D3DSI_COISSUE && is_ps_1_x(reader->profile);
    out->predicated = token & D3DSHADER_INSTRUCTION_PREDICATED;
    if (out->predicated && !(out->has_destination && strchr("DAPK", opcode->operands[0])))
        return REJECT(reader, "%s cannot be predicated", opcode->name);

    if (opcode->flags & OPCODE_COMPARES) {
        out->control = control;
        return (control && control < COMPARISON_COUNT) || REJECT(reader, "%u is no comparison", control);
    }
    if (opcode->code == D3DSIO_TEX && reader->profile >= PS_2_0) {
        out->control = control;
        return control < TEXLD_VARIANT_COUNT || REJECT(reader, "texld cannot have the controls 0x%x", control);
    }
    return true;
}

bool parse_instruction(struct token_reader *reader, struct instruction *out)
{
    const size_t start = reader->position;
    uint32_t token;

    *out = (struct instruction){.offset = start * sizeof(uint32_t)};
    if (!read_token(reader, &token) || !decode_opcode(reader, token, out) || !read_operands(reader, out))
        return false;

    const uint32_t stated = (token & D3DSI_INSTLENGTH_MASK) >> D3DSI_INSTLENGTH_SHIFT;
    const uint32_t found = reader->position - start - 1;

    /* Shader model 1 does not state lengths. */
    if (stated != found && D3DSHADER_VERSION_MAJOR(reader->version) > 1)
        return REJECT_AT(reader->error, out->offset, "%s claims %u operand tokens, but has %u", out->opcode->name,
                         stated, found);
    return true;
}
