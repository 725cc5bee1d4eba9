/* Finds what a shader takes in and gives out. */
#include "shader/bytecode/decoder.h"
#include "shader/key.h"

struct collector {
    struct bytecode *code;
    enum profile profile;
    const struct instruction *instruction;
    struct bytecode_error *error;
    /* For the files that need dcl, a bit for each register. */
    uint16_t declared[FILE_COUNT];
    /* A bit for each integer, then each boolean constant that is read. */
    uint32_t control_constants[2 * SOFTWARE_INT_BOOL_CONSTANTS / 32];
    uint32_t control_constant_count;
};

#define REJECT(collector, ...) REJECT_AT((collector)->error, (collector)->instruction->offset, __VA_ARGS__)

/* For a register whose name gives its meaning. */
static void add_implied(struct signature *signature, const struct operand *operand)
{
    static const uint8_t raster_usages[] = {D3DDECLUSAGE_POSITION, D3DDECLUSAGE_FOG, D3DDECLUSAGE_PSIZE};
    const bool is_color = operand->file == FILE_INPUT || operand->file == FILE_COLOR_OUT;
    struct semantic semantic = {
        .usage = is_color ? D3DDECLUSAGE_COLOR : D3DDECLUSAGE_TEXCOORD,
        .usage_index = operand->index,
        .file = operand->file,
        .index = operand->index,
        .mask = MASK_ALL,
        .centroid = operand->centroid,
    };

    if (operand->file == FILE_RASTER_OUT) {
        semantic.usage = raster_usages[operand->index];
        semantic.usage_index = 0;
    }
    for (uint32_t i = 0; i < signature->count; i++)
        if (signature->semantics[i].file == operand->file && signature->semantics[i].index == operand->index)
            return;
    signature->semantics[signature->count++] = semantic;
}

static bool add_declared(struct collector *collector, struct signature *signature)
{
    const struct operand *operand = &collector->instruction->destination;
    const uint32_t token = collector->instruction->literals[0];
    const bool is_attribute = collector->profile <= VS_3_0 && operand->file == FILE_INPUT;
    const struct semantic semantic = {
        .usage = token & 0x1f,
        .usage_index = token >> D3DSP_DCL_USAGEINDEX_SHIFT & 0xf,
        .file = operand->file,
        .index = operand->index,
        .mask = is_attribute ? MASK_ALL : operand->mask,
        .centroid = operand->centroid,
    };

    if (semantic.usage >= USAGE_COUNT)
        return REJECT(collector, "%u is no usage", semantic.usage);
    if (collector->profile == PS_3_0 && semantic.usage == D3DDECLUSAGE_POSITION && !semantic.usage_index)
        return REJECT(collector, "a pixel shader gets the position only as vPos");
    for (uint32_t i = 0; i < signature->count; i++) {
        const struct semantic *other = &signature->semantics[i];

        if (other->index == semantic.index && other->mask & semantic.mask)
            return REJECT(collector, "%s is declared twice", register_name(operand->file, operand->index).chars);
        if (other->usage == semantic.usage && other->usage_index == semantic.usage_index && !is_attribute)
            return REJECT(collector, "%s%u is declared twice", usage_names[semantic.usage], semantic.usage_index);
    }
    signature->semantics[signature->count++] = semantic;
    return true;
}

static bool declare_sampler(struct collector *collector)
{
    static const uint8_t kinds[] = {TEXTURE_NONE, TEXTURE_2D, TEXTURE_2D, TEXTURE_CUBE, TEXTURE_VOLUME};
    const uint32_t type = (collector->instruction->literals[0] & D3DSP_TEXTURETYPE_MASK) >> D3DSP_TEXTURETYPE_SHIFT;

    if (type >= COUNT_OF(kinds))
        return REJECT(collector, "%u is no type of texture", type);
    collector->code->sampler_kinds[collector->instruction->destination.index] = kinds[type];
    return true;
}

static bool declare(struct collector *collector)
{
    const struct operand *operand = &collector->instruction->destination;
    struct bytecode *code = collector->code;

    collector->declared[operand->file] |= BIT(operand->index);
    if (operand->file == FILE_SAMPLER)
        return declare_sampler(collector);
    if (operand->file == FILE_PIXEL)
        return true;
    if (code->type == SHADER_VERTEX || code->major == 3)
        return add_declared(collector, operand->file == FILE_OUTPUT ? &code->outputs : &code->inputs);
    add_implied(&code->inputs, operand);
    return true;
}

static bool count_control_constant(struct collector *collector, const struct operand *operand)
{
    const uint32_t number = operand->index + (operand->file == FILE_BOOL ? SOFTWARE_INT_BOOL_CONSTANTS : 0);
    uint32_t *word = &collector->control_constants[number / 32];

    collector->control_constant_count += !(*word & BIT(number % 32));
    *word |= BIT(number % 32);
    return collector->control_constant_count <= MAX_CONTROL_CONSTANTS ||
           REJECT(collector, "more than %d integer and boolean constants are used", MAX_CONTROL_CONSTANTS);
}

static bool use_register(struct collector *collector, const struct operand *operand)
{
    static const uint32_t files_to_declare =
        BIT(FILE_INPUT) | BIT(FILE_TEXTURE) | BIT(FILE_SAMPLER) | BIT(FILE_PIXEL) | BIT(FILE_OUTPUT);
    const enum register_file file = operand->file;
    struct bytecode *code = collector->code;

    code->needs_software |= operand->index >= register_info[file].counts[collector->profile];
    code->indexes_constants |= operand->relative && file == FILE_FLOAT;
    code->indexes_inputs |= operand->relative && file == FILE_INPUT;
    code->indexes_outputs |= operand->relative && file == FILE_OUTPUT;

    if (file == FILE_INT || file == FILE_BOOL)
        return count_control_constant(collector, operand);
    if (file == FILE_SAMPLER)
        code->sampler_mask |= BIT(operand->index);
    if (file == FILE_TARGET)
        code->target_mask |= BIT(operand->index);
    if (file >= FILE_RASTER_OUT && file <= FILE_TEXCOORD_OUT)
        add_implied(&code->outputs, operand);
    if (!(BIT(file) & files_to_declare) || operand->relative)
        return true;
    if (!is_ps_1_x(collector->profile))
        return collector->declared[file] & BIT(operand->index) ||
               REJECT(collector, "%s has no dcl", register_name(file, operand->index).chars);
    if (file == FILE_INPUT || collector->profile == PS_1_4)
        add_implied(&code->inputs, operand);
    return true;
}

/* Which places of a source's swizzle reach the result. In doubt, all. */
static uint32_t places_read(const struct instruction *instruction)
{
    switch (instruction->opcode->code) {
    case D3DSIO_DP3:
    case D3DSIO_CRS:
    case D3DSIO_M3x2:
    case D3DSIO_M3x3:
    case D3DSIO_M3x4:
        return MASK_XYZ;
    case D3DSIO_NRM:
        return MASK_XYZ | instruction->destination.mask;
    case D3DSIO_MOV:
    case D3DSIO_ADD:
    case D3DSIO_SUB:
    case D3DSIO_MUL:
    case D3DSIO_MAD:
    case D3DSIO_LRP:
        return instruction->destination.mask;
    default:
        return MASK_ALL;
    }
}

static void note_w_of_input(struct collector *collector, const struct operand *source)
{
    FOR_EACH_BIT (place, source->file == FILE_INPUT ? places_read(collector->instruction) : 0)
        if (BIT(swizzle_component(source->swizzle, place)) == MASK_W)
            collector->code->inputs_with_w |= source->relative ? UINT16_MAX : BIT(source->index);
}

static bool use_operands(struct collector *collector)
{
    const struct instruction *instruction = collector->instruction;
    const struct operand *destination = &instruction->destination;
    const uint32_t flags = instruction->opcode->flags;
    struct bytecode *code = collector->code;

    if (flags & OPCODE_SAMPLES)
        code->sampler_mask |= BIT(destination->index);
    if (flags & OPCODE_PROJECTABLE)
        code->projectable_mask |= BIT(destination->index);
    if (flags & OPCODE_USES_COORDINATES ||
        (instruction->opcode->code == D3DSIO_TEXKILL && destination->file == FILE_TEXTURE))
        add_implied(&code->inputs, destination);
    if (instruction->has_destination && !use_register(collector, destination))
        return false;

    for (uint32_t i = 0; i < instruction->source_count; i++) {
        struct operand source = instruction->sources[i];

        for (uint32_t row = 0; row < source_span(instruction, i); row++, source.index++) {
            if (!use_register(collector, &source))
                return false;
            note_w_of_input(collector, &source);
        }
    }
    return true;
}

static void finish_pixel_inputs(struct bytecode *code)
{
    for (uint32_t i = 0; i < code->inputs.count; i++) {
        struct semantic *input = &code->inputs.semantics[i];
        uint32_t sharers = 0;

        for (uint32_t j = 0; j < code->inputs.count; j++)
            sharers += code->inputs.semantics[j].index == input->index;
        /* Hardware hands over whole registers, which shows when a volume is bound in the place of a 2D texture. */
        if (sharers == 1)
            input->mask = MASK_ALL;
        code->texcoord_inputs |= input->usage == D3DDECLUSAGE_TEXCOORD ? BIT(input->usage_index) : 0;
        code->color_inputs |= input->usage == D3DDECLUSAGE_COLOR ? BIT(input->usage_index) : 0;
    }
}

bool collect_interface(struct bytecode *code, struct bytecode_error *error)
{
    struct collector collector = {.code = code, .profile = profile_of(code->tokens[0]), .error = error};

    for (uint32_t i = 0; i < code->instruction_count; i++) {
        collector.instruction = &code->instructions[i];
        if (!(collector.instruction->opcode->code == D3DSIO_DCL ? declare(&collector) : use_operands(&collector)))
            return false;
    }
    if (code->type == SHADER_PIXEL)
        finish_pixel_inputs(code);
    if (is_ps_1_x(collector.profile))
        code->target_mask = BIT(0);
    return true;
}
