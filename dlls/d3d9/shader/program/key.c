/* The part of the key that fixed function and bytecode have in common. */
#include "shader/fixed/fixed.h"
#include "support/options.h"

static enum sampler_form sampler_form(struct bound_texture bound, enum texture_kind declared)
{
    const bool cube = bound.kind == TEXTURE_CUBE;

    if (bound.kind == TEXTURE_NONE)
        return SAMPLER_UNBOUND;
    /* Drivers forgive a volume in the place of a 2D texture, and the reverse. */
    if (declared != TEXTURE_NONE && cube != (declared == TEXTURE_CUBE) && options.sampler_type != SAMPLER_TYPE_BOUND)
        return SAMPLER_MISMATCHED;
    if (bound.kind == TEXTURE_VOLUME)
        return SAMPLER_VOLUME;
    if (cube)
        return SAMPLER_CUBE;
    if (bound.sampling == SAMPLING_SHADOW)
        return SAMPLER_SHADOW;
    return bound.sampling == SAMPLING_FETCH4 ? SAMPLER_FETCH4 : SAMPLER_2D;
}

static void add_shader_samplers(struct shader_key *key, const struct shader_inputs *inputs,
                                const struct bytecode *shader, uint32_t first)
{
    FOR_EACH_BIT (i, shader->sampler_mask) {
        const struct bound_texture bound = inputs->textures[first + i];

        key->samplers[first + i] = sampler_form(bound, shader->sampler_kinds[i]);
        if (bound.sampling == SAMPLING_FLOAT && shader->major > 1)
            key->float_samplers |= BIT(first + i);
    }
}

static void add_pixel_stage(struct shader_key *key, const struct shader_inputs *inputs)
{
    const struct bytecode *shader = inputs->pixel_shader;
    uint32_t projectable;

    if (shader) {
        key->pixel_shader = shader->hash;
        key->coordinates_read = shader->texcoord_inputs;
        for (uint32_t i = 0; i < COUNT_OF(key->colors_read); i++)
            key->colors_read[i] = shader->color_inputs & BIT(i) ? MASK_ALL : 0;
        add_shader_samplers(key, inputs, shader, 0);
        projectable = shader->projectable_mask;
    } else {
        fixed_pixel_key_build(key, inputs);
        FOR_EACH_BIT (i, key->sampled_stages)
            key->samplers[i] = sampler_form(inputs->textures[i], TEXTURE_NONE);
        key->coordinates_read = key->sampled_stages;
        projectable = key->sampled_stages;
    }

    if (key->points && inputs->state->render[D3DRS_POINTSPRITEENABLE] && key->coordinates_read) {
        key->sprites = true;
        key->coordinates_read = 0;
        return;
    }
    FOR_EACH_BIT (i, projectable)
        if (inputs->state->stages[i][D3DTSS_TEXTURETRANSFORMFLAGS] & D3DTTFF_PROJECTED)
            key->projected_stages |= BIT(i);
}

static bool is_fog_formula(uint32_t mode)
{
    return mode >= D3DFOG_EXP && mode <= D3DFOG_LINEAR;
}

static void add_fog(struct shader_key *key, const struct shader_inputs *inputs)
{
    const uint32_t *render = inputs->state->render;

    if (!key->capture && is_fog_formula(render[D3DRS_FOGTABLEMODE])) {
        key->fog_source =
            matrix_is_affine(&inputs->state->transforms[TRANSFORM_PROJECTION]) ? FOG_TABLE_Z : FOG_TABLE_W;
        key->fog_formula = render[D3DRS_FOGTABLEMODE];
    } else if (!key->vertex_shader && !inputs->layout->pretransformed && is_fog_formula(render[D3DRS_FOGVERTEXMODE])) {
        key->fog_source = FOG_FROM_EYE;
        key->fog_formula = render[D3DRS_FOGVERTEXMODE];
    } else if (key->vertex_shader || layout_find(inputs->layout, D3DDECLUSAGE_COLOR, 1)) {
        key->fog_source = FOG_FROM_FACTOR;
    }
}

static void add_wraps(struct shader_key *key, const struct shader_inputs *inputs)
{
    FOR_EACH_BIT (i, key->coordinates_read) {
        const bool by_stage = !key->vertex_shader && i < MAX_STAGES;
        uint64_t wrap =
            wrap_state(inputs->state, by_stage ? inputs->state->stages[i][D3DTSS_TEXCOORDINDEX] & 0xffff : i);

        if (UNLIKELY(wrap) && !key->pixel_shader)
            wrap &= stage_coordinate_mask(key, i);
        key->wraps |= wrap << 4 * i;
    }
    if (key->wraps && inputs->dialect->geometry_stage)
        key->wraps_lines = inputs->primitive == PRIMITIVE_LINES;
    else if (key->wraps)
        key->single_draw = true;
}

static void add_rasterization(struct shader_key *key, const struct shader_inputs *inputs)
{
    const uint32_t *render = inputs->state->render;
    const uint32_t alpha_function = render[D3DRS_ALPHAFUNC];
    const bool reads_colors =
        inputs->pixel_shader ? inputs->pixel_shader->color_inputs : key->colors_read[0] | key->colors_read[1];

    key->coverage_samples = inputs->coverage_samples;
    if (render[D3DRS_ALPHATESTENABLE] && !inputs->alpha_to_coverage && alpha_function < D3DCMP_ALWAYS)
        key->alpha_test = alpha_function;
    if (render[D3DRS_CLIPPLANEENABLE] && render[D3DRS_CLIPPING] && !inputs->layout->pretransformed)
        key->clip_plane_count = __builtin_popcount(render[D3DRS_CLIPPLANEENABLE] & (BIT(MAX_CLIP_PLANES) - 1));
    key->flat = render[D3DRS_SHADEMODE] == D3DSHADE_FLAT && reads_colors && inputs->primitive != PRIMITIVE_POINTS;
    key->dither = inputs->dither;
    if (!key->points)
        add_wraps(key, inputs);
}

static void add_scaled_target(struct shader_key *key, const struct shader_inputs *inputs)
{
    const uint32_t fill = inputs->state->render[D3DRS_FILLMODE];

    key->scaled = true;
    key->snaps = inputs->primitive == PRIMITIVE_TRIANGLES && fill != D3DFILL_POINT && fill != D3DFILL_WIREFRAME;
    /* A mesh with normals is no flat picture, and its pixels are spared the work. */
    key->realigns = key->snaps && key->coordinates_read && !layout_find(inputs->layout, D3DDECLUSAGE_NORMAL, 0);
    key->stays_within_pixel = key->realigns && inputs->target_scale == TARGET_LARGER;
}

static void add_scaling(struct shader_key *key, const struct shader_inputs *inputs)
{
    if (inputs->target_scale != TARGET_UNSCALED && !key->capture)
        add_scaled_target(key, inputs);
    FOR_EACH_BIT (i, inputs->scaled_textures)
        if (key->samplers[i] == SAMPLER_FETCH4 || (key->scaled && key->samplers[i] != SAMPLER_UNBOUND))
            key->scaled_samplers |= BIT(i);
}

static bool shader_reads_w(const struct bytecode *shader, const D3DVERTEXELEMENT9 *element)
{
    for (uint32_t i = 0; i < shader->inputs.count; i++) {
        const struct semantic *input = &shader->inputs.semantics[i];

        if (input->usage == element->Usage && input->usage_index == element->UsageIndex &&
            shader->inputs_with_w & BIT(input->index))
            return true;
    }
    return false;
}

static bool fixed_function_reads_w(const struct shader_key *key, D3DDECLUSAGE usage)
{
    return usage == D3DDECLUSAGE_COLOR || usage == D3DDECLUSAGE_BLENDINDICES || usage == D3DDECLUSAGE_POSITIONT ||
           (key->vertex.pretransformed && key->pixel_shader);
}

static void add_packed_attributes(struct shader_key *key, const struct shader_inputs *inputs)
{
    const struct layout *layout = inputs->layout;

    for (const D3DVERTEXELEMENT9 *element = layout->elements; element < layout->elements + layout->count; element++) {
        if (element_is_packed(element->Type) && element == layout_find(layout, element->Usage, element->UsageIndex) &&
            (key->vertex_shader ? shader_reads_w(inputs->vertex_shader, element)
                                : fixed_function_reads_w(key, element->Usage)))
            key->packed_attributes[element->Usage] |= BIT(element->UsageIndex);
    }
}

/* Pre-transformed vertices bypass the shader, and hardware falls back on fixed function for one that it cannot run. */
static const struct bytecode *running_vertex_shader(const struct shader_inputs *inputs)
{
    const struct bytecode *shader = inputs->vertex_shader;

    if (!shader || inputs->layout->pretransformed)
        return NULL;
    return !shader->needs_software || inputs->software_vertices || inputs->capture ? shader : NULL;
}

void shader_key_build(struct shader_key *key, const struct shader_inputs *inputs)
{
    const uint32_t *render = inputs->state->render;
    const struct bytecode *vertex_shader = running_vertex_shader(inputs);
    /* Shader model 3 does its own fog. */
    const bool may_fog = inputs->capture || !inputs->pixel_shader || inputs->pixel_shader->major < 3;

    memset(key, 0, sizeof(*key));
    key->capture = inputs->capture;
    key->single_draw = inputs->instanced || inputs->capture;
    key->points = inputs->capture || inputs->primitive == PRIMITIVE_POINTS ||
                  (inputs->primitive == PRIMITIVE_TRIANGLES && render[D3DRS_FILLMODE] == D3DFILL_POINT);

    if (vertex_shader) {
        key->vertex_shader = vertex_shader->hash;
        key->software_constants =
            vertex_shader->needs_software || (inputs->software_vertices && vertex_shader->indexes_constants);
        add_shader_samplers(key, inputs, vertex_shader, FIRST_VERTEX_SAMPLER);
    }
    if (inputs->capture) {
        key->coordinates_read = BIT(MAX_STAGES) - 1;
        key->colors_read[0] = key->colors_read[1] = MASK_ALL;
    } else {
        add_pixel_stage(key, inputs);
        add_rasterization(key, inputs);
    }
    if (UNLIKELY(inputs->target_scale != TARGET_UNSCALED || inputs->scaled_textures))
        add_scaling(key, inputs);
    if (may_fog && render[D3DRS_FOGENABLE])
        add_fog(key, inputs);
    if (!vertex_shader)
        fixed_vertex_key_build(key, inputs);
    if (UNLIKELY(inputs->layout->has_packed_elements))
        add_packed_attributes(key, inputs);
}
