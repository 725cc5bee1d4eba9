/* GLSL for the cascade of texture stages. */
#include "shader/fixed/fixed.h"
#include "shader/glsl/link.h"

enum {
    UNARY = READS_ARG1,
    BINARY = READS_ARG1 | READS_ARG2,
    MIXING = BINARY | READS_ACROSS,
    TERNARY = BINARY | READS_ARG0
};

const struct operation_info operation_info[D3DTOP_LERP + 1] = {
    [D3DTOP_SELECTARG1] = {"$1", UNARY, NO_ARGUMENT},
    [D3DTOP_SELECTARG2] = {"$2", READS_ARG2, NO_ARGUMENT},
    [D3DTOP_MODULATE] = {"($1 * $2)", BINARY, NO_ARGUMENT},
    [D3DTOP_MODULATE2X] = {"saturate($1 * $2 * 2.0)", BINARY, NO_ARGUMENT},
    [D3DTOP_MODULATE4X] = {"saturate($1 * $2 * 4.0)", BINARY, NO_ARGUMENT},
    [D3DTOP_ADD] = {"saturate($1 + $2)", BINARY, NO_ARGUMENT},
    [D3DTOP_ADDSIGNED] = {"saturate($1 + $2 - 0.5)", BINARY, NO_ARGUMENT},
    [D3DTOP_ADDSIGNED2X] = {"saturate(($1 + $2 - 0.5) * 2.0)", BINARY, NO_ARGUMENT},
    [D3DTOP_SUBTRACT] = {"saturate($1 - $2)", BINARY, NO_ARGUMENT},
    [D3DTOP_ADDSMOOTH] = {"saturate($1 + $2 * (1.0 - $1))", BINARY, NO_ARGUMENT},
    [D3DTOP_BLENDDIFFUSEALPHA] = {"mix($2, $1, $3.a)", BINARY, D3DTA_DIFFUSE},
    [D3DTOP_BLENDTEXTUREALPHA] = {"mix($2, $1, $3.a)", BINARY, D3DTA_TEXTURE},
    [D3DTOP_BLENDFACTORALPHA] = {"mix($2, $1, $3.a)", BINARY, D3DTA_TFACTOR},
    [D3DTOP_BLENDTEXTUREALPHAPM] = {"saturate($1 + $2 * (1.0 - $3.a))", BINARY, D3DTA_TEXTURE},
    [D3DTOP_BLENDCURRENTALPHA] = {"mix($2, $1, $3.a)", BINARY, D3DTA_CURRENT},
    [D3DTOP_PREMODULATE] = {"$1", UNARY, NO_ARGUMENT},
    [D3DTOP_MODULATEALPHA_ADDCOLOR] = {"saturate($1 + $1.a * $2)", MIXING, NO_ARGUMENT},
    [D3DTOP_MODULATECOLOR_ADDALPHA] = {"saturate($1 * $2 + $1.a)", MIXING, NO_ARGUMENT},
    [D3DTOP_MODULATEINVALPHA_ADDCOLOR] = {"saturate($1 + (1.0 - $1.a) * $2)", MIXING, NO_ARGUMENT},
    [D3DTOP_MODULATEINVCOLOR_ADDALPHA] = {"saturate((1.0 - $1) * $2 + $1.a)", MIXING, NO_ARGUMENT},
    [D3DTOP_BUMPENVMAP] = {NULL, 0, NO_ARGUMENT},
    [D3DTOP_BUMPENVMAPLUMINANCE] = {NULL, 0, NO_ARGUMENT},
    [D3DTOP_DOTPRODUCT3] = {"saturate(vec4(4.0 * dot($1.rgb - 0.5, $2.rgb - 0.5)))", MIXING, NO_ARGUMENT},
    [D3DTOP_MULTIPLYADD] = {"saturate($0 + $1 * $2)", TERNARY, NO_ARGUMENT},
    [D3DTOP_LERP] = {"mix($2, $1, $0)", TERNARY, NO_ARGUMENT},
};

struct phrase fixed_texture_factor(struct writer *writer)
{
    return writer_value(writer, "texture_factor", RECORD_COLOR, STATE_OFFSET(render[D3DRS_TEXTUREFACTOR]), 1);
}

static struct phrase source_of(struct writer *writer, uint32_t stage, uint32_t source)
{
    static const char *const names[] = {
        [D3DTA_DIFFUSE] = "diffuse", [D3DTA_CURRENT] = "current", [D3DTA_SPECULAR] = "specular", [D3DTA_TEMP] = "temp"};

    switch (source) {
    case D3DTA_TEXTURE:
        return writer->key->sampled_stages & BIT(stage) ? phrase("texel%u", stage) : phrase("%s", UNBOUND_TEXEL);
    case D3DTA_TFACTOR:
        return fixed_texture_factor(writer);
    case D3DTA_CONSTANT:
        return phrase("pixel_shared.stages[%u].constant", stage);
    default:
        return phrase("%s", names[source]);
    }
}

static struct phrase argument_of(struct writer *writer, uint32_t stage, uint32_t argument)
{
    struct phrase value = source_of(writer, stage, argument & D3DTA_SELECTMASK);

    if (argument & ARGUMENT_PREMODULATED)
        value = phrase("(%s * texel%u)", value.chars, stage);
    if (argument & D3DTA_ALPHAREPLICATE)
        value = phrase("%s.aaaa", value.chars);
    if (argument & D3DTA_COMPLEMENT)
        value = phrase("(1.0 - %s)", value.chars);
    return value;
}

static struct phrase result_of(struct writer *writer, uint32_t stage, const struct stage_operation *operation)
{
    const struct operation_info *info = &operation_info[operation->op];
    struct phrase operands[4];

    FOR_EACH_BIT (i, info->inputs & TERNARY)
        operands[i] = argument_of(writer, stage, operation->arguments[i]);
    if (info->alpha_from != NO_ARGUMENT)
        operands[3] = source_of(writer, stage, info->alpha_from);
    return phrase_from_formula(info->formula, operands);
}

static void write_texel(struct writer *writer, uint32_t stage)
{
    const struct shader_key *key = writer->key;
    /* A bump stage disturbs the stage after it. */
    const uint32_t bump = stage && key->sampled_stages & BIT(stage - 1) ? key->stages[stage - 1].color.op : 0;
    const struct semantic input = {
        .usage = D3DDECLUSAGE_TEXCOORD, .usage_index = stage, .mask = stage_coordinate_mask(key, stage)};
    struct phrase at = writer_input(writer, &input);

    if (key->projected_stages & BIT(stage))
        at = key->general ? general_project(writer, stage, at.chars) : phrase("project(%s)", at.chars);
    if (is_bump_operation(bump))
        at = phrase("bump(%s, texel%u, pixel_shared.stages[%u].bump_matrix)", at.chars, stage - 1, stage - 1);
    writer_line(writer, "vec4 texcoord%u = %s;", stage, at.chars);
    writer_line(writer, "vec4 texel%u = %s;", stage,
                writer_sample(writer, stage, phrase("texcoord%u", stage).chars,
                              &(struct lookup){.is_direct = !is_bump_operation(bump)})
                    .chars);
    if (bump == D3DTOP_BUMPENVMAPLUMINANCE)
        writer_line(writer, "texel%u *= luminance(texel%u, pixel_shared.stages[%u].luminance);", stage, stage - 1,
                    stage - 1);
}

static void write_operations(struct writer *writer, uint32_t index)
{
    const struct stage_key *stage = &writer->key->stages[index];
    const char *result = writer->key->temp_stages & BIT(index) ? "temp" : "current";

    if (!memcmp(&stage->color, &stage->alpha, sizeof(stage->color)))
        writer_line(writer, "%s = %s;", result, result_of(writer, index, &stage->color).chars);
    else if (!stage->alpha.op)
        writer_line(writer, "%s.rgb = %s.rgb;", result, result_of(writer, index, &stage->color).chars);
    else if (!stage->color.op)
        writer_line(writer, "%s.a = %s.a;", result, result_of(writer, index, &stage->alpha).chars);
    else {
        const struct phrase color = result_of(writer, index, &stage->color);

        writer_line(writer, "%s = vec4(%s.rgb, %s.a);", result, color.chars,
                    result_of(writer, index, &stage->alpha).chars);
    }
}

static struct phrase color_input(struct writer *writer, uint32_t index)
{
    const struct semantic input = {
        .usage = D3DDECLUSAGE_COLOR, .usage_index = index, .mask = writer->key->colors_read[index]};
    const struct fixed_vertex_key *vertex = &writer->key->vertex;
    const bool varies =
        index ? vertex->has_specular || vertex->lit_specular : vertex->has_diffuse || vertex->lit_diffuse;

    /* A color that is the same everywhere is not worth interpolating. */
    return varies || writer->vertex_shader ? writer_input(writer, &input)
                                           : link_output_value(writer, D3DDECLUSAGE_COLOR, index);
}

void fixed_write_pixel(struct writer *writer)
{
    const struct shader_key *key = writer->key;

    writer_line(writer, "vec4 diffuse = %s;", color_input(writer, 0).chars);
    if (key->colors_read[1])
        writer_line(writer, "vec4 specular = %s;", color_input(writer, 1).chars);
    writer_line(writer, "vec4 current = diffuse, temp = vec4(0.0);");

    for (uint32_t i = 0; i < MAX_STAGES; i++) {
        const struct stage_key *stage = &key->stages[i];
        const bool computes = (stage->color.op || stage->alpha.op) && !is_bump_operation(stage->color.op);

        if (computes || key->sampled_stages & BIT(i))
            writer_heading(writer, "Stage %u", i);
        if (key->sampled_stages & BIT(i))
            write_texel(writer, i);
        if (computes)
            write_operations(writer, i);
    }

    if (key->general)
        general_write_cascade(writer);
    writer_heading(writer, "Result");
    if (key->add_specular)
        writer_line(writer, "current.rgb = saturate(current + specular).rgb;");
    writer_line(writer, "vec4 color = current;");
    writer->plan->target_mask = BIT(0);
}
