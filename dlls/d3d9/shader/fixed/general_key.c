/* Splits a lean key into the key of a general program and that program's settings. */
#include "shader/fixed/fixed.h"

/* As in struct general_operation. The key has no D3DTOP_SELECTARG2. */
static const struct {
    float one, a, b, ab, w, wa, wb, dot;
} factors[D3DTOP_LERP + 1] = {
    [D3DTOP_SELECTARG1] = {.a = 1},
    [D3DTOP_MODULATE] = {.ab = 1},
    [D3DTOP_MODULATE2X] = {.ab = 2},
    [D3DTOP_MODULATE4X] = {.ab = 4},
    [D3DTOP_ADD] = {.a = 1, .b = 1},
    [D3DTOP_ADDSIGNED] = {.one = -0.5f, .a = 1, .b = 1},
    [D3DTOP_ADDSIGNED2X] = {.one = -1, .a = 2, .b = 2},
    [D3DTOP_SUBTRACT] = {.a = 1, .b = -1},
    [D3DTOP_ADDSMOOTH] = {.a = 1, .b = 1, .ab = -1},
    [D3DTOP_BLENDDIFFUSEALPHA] = {.b = 1, .wa = 1, .wb = -1},
    [D3DTOP_BLENDTEXTUREALPHA] = {.b = 1, .wa = 1, .wb = -1},
    [D3DTOP_BLENDFACTORALPHA] = {.b = 1, .wa = 1, .wb = -1},
    [D3DTOP_BLENDTEXTUREALPHAPM] = {.a = 1, .b = 1, .wb = -1},
    [D3DTOP_BLENDCURRENTALPHA] = {.b = 1, .wa = 1, .wb = -1},
    [D3DTOP_PREMODULATE] = {.a = 1},
    [D3DTOP_MODULATEALPHA_ADDCOLOR] = {.a = 1, .wb = 1},
    [D3DTOP_MODULATECOLOR_ADDALPHA] = {.ab = 1, .w = 1},
    [D3DTOP_MODULATEINVALPHA_ADDCOLOR] = {.a = 1, .b = 1, .wb = -1},
    [D3DTOP_MODULATEINVCOLOR_ADDALPHA] = {.b = 1, .ab = -1, .w = 1},
    [D3DTOP_DOTPRODUCT3] = {.dot = 4},
    [D3DTOP_MULTIPLYADD] = {.ab = 1, .w = 1},
    [D3DTOP_LERP] = {.b = 1, .wa = 1, .wb = -1},
};

bool general_serves(const struct shader_key *lean, const struct shader_inputs *inputs)
{
    /* A texel that is infinite would spoil the terms whose factor is 0. */
    FOR_EACH_BIT (stage, lean->sampled_stages) {
        if (inputs->textures[stage].sampling == SAMPLING_FLOAT)
            return false;
    }
    return !(lean->vertex_shader && lean->pixel_shader) && !lean->capture && !lean->wraps &&
           !lean->vertex.passed_inputs && !lean->packed_attributes[D3DDECLUSAGE_TEXCOORD];
}

static void generalize_pixel(struct shader_key *key)
{
    for (uint32_t i = 0; i < MAX_STAGES; i++) {
        if (!is_bump_operation(key->stages[i].color.op))
            key->stages[i] = (struct stage_key){0};
    }
    key->projected_stages = key->sampled_stages;
    key->temp_stages = 0;
    key->colors_read[0] = key->colors_read[1] = MASK_ALL;
    key->add_specular = false;
    key->alpha_test = D3DCMP_ALWAYS;
    /* All kinds of fog are interpolated alike, but for this one. */
    if (key->fog_source != FOG_TABLE_Z || !key->vertex.pretransformed)
        key->fog_source = FOG_TABLE_W;
    key->fog_formula = 0;
    key->vertex.range_fog = false;
}

static void generalize_vertex(struct fixed_vertex_key *vertex)
{
    memset(vertex->coordinates, 0, sizeof(vertex->coordinates));
    memset(vertex->light_counts, 0, sizeof(vertex->light_counts));
    memset(vertex->material_sources, 0, sizeof(vertex->material_sources));
    vertex->lit_diffuse = vertex->lit_specular = vertex->normalize = vertex->printed_reflection = false;
    vertex->has_diffuse = vertex->has_specular = true;
    /* These bring the normal and the position into camera space. */
    vertex->has_normal = vertex->local_viewer = !vertex->pretransformed;
}

void general_key_build(struct shader_key *general, const struct shader_key *lean)
{
    memcpy(general, lean, sizeof(*general));
    general->general = true;
    if (!lean->pixel_shader)
        generalize_pixel(general);
    if (!lean->vertex_shader)
        generalize_vertex(&general->vertex);
}

static uint8_t weight_of(const struct stage_operation *operation)
{
    const struct operation_info *info = &operation_info[operation->op];

    if (info->inputs & READS_ARG0)
        return operation->arguments[0];
    return (info->alpha_from != NO_ARGUMENT ? info->alpha_from : operation->arguments[1]) | D3DTA_ALPHAREPLICATE;
}

static struct general_operation describe_operation(struct stage_operation operation, bool to_temp)
{
    if (!operation.op || is_bump_operation(operation.op))
        operation = (struct stage_operation){D3DTOP_SELECTARG1, {0, to_temp ? D3DTA_TEMP : D3DTA_CURRENT, 0}};

    const uint32_t op = operation.op;
    const bool clamps = strstr(operation_info[op].formula, "saturate(");

    return (struct general_operation){
        .arguments = {weight_of(&operation), operation.arguments[1], operation.arguments[2], factors[op].dot},
        .terms = {factors[op].one, factors[op].a, factors[op].b, factors[op].ab},
        .weighted = {factors[op].w, factors[op].wa, factors[op].wb, clamps},
    };
}

static void describe_stage(struct general_settings *settings, const struct shader_key *lean, uint32_t index)
{
    const bool to_temp = lean->temp_stages & BIT(index), is_projected = lean->projected_stages & BIT(index);
    const struct coordinate_key coordinates = lean->vertex.coordinates[index];
    struct general_stage *stage = &settings->stages[index];

    if (lean->stages[index].color.op || lean->stages[index].alpha.op)
        settings->cascade.x = (float)(index + 1);
    stage->color = describe_operation(lean->stages[index].color, to_temp);
    stage->alpha = describe_operation(lean->stages[index].alpha, to_temp);
    stage->flags = (struct vec4){.x = is_projected, .y = to_temp};
    settings->coordinates[index] =
        (struct vec4){coordinates.source, coordinates.size, coordinates.count, coordinates.divisor};
}

static void describe(struct general_settings *settings, const struct shader_key *lean)
{
    const struct fixed_vertex_key *vertex = &lean->vertex;
    const uint8_t *sources = vertex->material_sources, *lights = vertex->light_counts;
    /* Less one, a D3DCMP_* has a bit for each of less, equal and greater. */
    const uint32_t passing = (lean->alpha_test ? lean->alpha_test : D3DCMP_ALWAYS) - 1;
    const bool below = passing & BIT(0), at = passing & BIT(1), above = passing & BIT(2);

    settings->colors =
        (struct vec4){vertex->lit_diffuse, vertex->lit_specular, vertex->has_diffuse, vertex->has_specular};
    settings->material_sources = (struct vec4){sources[0], sources[1], sources[2], sources[3]};
    settings->light_ends =
        (struct vec4){lights[0], (float)(lights[0] + lights[1]), (float)(lights[0] + lights[1] + lights[2]), 0};
    settings->view = (struct vec4){vertex->normalize, vertex->local_viewer, vertex->printed_reflection, 0};
    settings->fog = (struct vec4){lean->fog_source, lean->fog_formula, vertex->range_fog, 0};
    settings->alpha_test = (struct vec4){below, at, above, 0};
    settings->cascade = (struct vec4){.y = lean->add_specular};
    for (uint32_t i = 0; i < MAX_STAGES; i++)
        describe_stage(settings, lean, i);
}

static bool has_attribute(const struct program_plan *plan, struct attribute_use wanted)
{
    for (uint32_t i = 0; i < plan->attribute_count; i++) {
        if (plan->attributes[i].usage == wanted.usage && plan->attributes[i].index == wanted.index)
            return true;
    }
    return false;
}

void general_plan_fit(struct program_plan *plan, struct general_settings *settings, const struct shader_key *lean,
                      const struct program_plan *lean_plan)
{
    describe(settings, lean);
    plan->recipe.settings = settings;
    for (struct attribute_use *use = plan->attributes; use < plan->attributes + plan->attribute_count; use++) {
        /* The program has an attribute for each stage, not for each set. */
        if (use->usage == D3DDECLUSAGE_TEXCOORD && !lean->vertex_shader)
            use->index = lean->vertex.coordinates[use->index].set;
        /* No layout has this usage. So a draw reads no stream, and no byte of one, that it would not read anyway. */
        if (!has_attribute(lean_plan, *use))
            use->usage = USAGE_COUNT;
    }
}
