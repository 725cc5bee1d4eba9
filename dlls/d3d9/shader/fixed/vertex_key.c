/* The state that fixed-function vertex processing needs for the outputs that are read. */
#include "shader/fixed/fixed.h"
#include "support/options.h"

static struct coordinate_key coordinate_key(const struct shader_key *key, const struct shader_inputs *inputs,
                                            uint32_t stage)
{
    const uint32_t *states = inputs->state->stages[stage];
    const uint32_t generation = states[D3DTSS_TEXCOORDINDEX] >> 16, set = states[D3DTSS_TEXCOORDINDEX] & 0xffff;
    const uint32_t flags = states[D3DTSS_TEXTURETRANSFORMFLAGS], count = flags & ~D3DTTFF_PROJECTED;
    const bool counted = count >= D3DTTFF_COUNT2 && count <= D3DTTFF_COUNT4;
    const bool pretransformed = inputs->layout->pretransformed;
    const D3DVERTEXELEMENT9 *element = layout_find(inputs->layout, D3DDECLUSAGE_TEXCOORD, set);
    struct coordinate_key out = {.source = COORDINATES_MISSING, .size = 3};

    if (generation && generation <= COORDINATES_SPHERE_MAP && !pretransformed) {
        out.source = generation;
    } else if (element) {
        out.source = COORDINATES_FROM_VERTEX;
        out.set = set;
        out.size = element_types[element->Type].components;
    }
    if (counted && !pretransformed)
        out.count = count;
    if (pretransformed ? key->projected_stages & BIT(stage) : flags & D3DTTFF_PROJECTED)
        out.divisor = counted ? count : out.size;
    /* A short attribute already has zeros in y and z, so the size matters only to w. */
    if (element && !out.count && !out.divisor && (pretransformed || !(key->pixel_shader || key->capture)) &&
        out.source == COORDINATES_FROM_VERTEX)
        out.size = 4;
    return out;
}

static void add_blending(struct fixed_vertex_key *vertex, const struct shader_inputs *inputs)
{
    const uint32_t mode = inputs->state->render[D3DRS_VERTEXBLEND];
    const D3DVERTEXELEMENT9 *indices = inputs->state->render[D3DRS_INDEXEDVERTEXBLENDENABLE]
                                           ? layout_find(inputs->layout, D3DDECLUSAGE_BLENDINDICES, 0)
                                           : NULL;

    if (mode == D3DVBF_TWEENING)
        vertex->tween = layout_find(inputs->layout, D3DDECLUSAGE_POSITION, 1);
    else if (mode == D3DVBF_0WEIGHTS && indices)
        vertex->blend_matrices = 1;
    else if (mode <= D3DVBF_3WEIGHTS && layout_find(inputs->layout, D3DDECLUSAGE_BLENDWEIGHT, 0))
        vertex->blend_matrices = mode + 1;
    if (vertex->blend_matrices && indices)
        vertex->blend_indices = indices->Type == D3DDECLTYPE_D3DCOLOR ? INDICES_IN_COLOR : INDICES_PLAIN;
}

static uint8_t material_source(const struct shader_inputs *inputs, D3DRENDERSTATETYPE type)
{
    const uint32_t source = inputs->state->render[type];

    if (inputs->state->render[D3DRS_COLORVERTEX] && (source == D3DMCS_COLOR1 || source == D3DMCS_COLOR2) &&
        layout_find(inputs->layout, D3DDECLUSAGE_COLOR, source - D3DMCS_COLOR1))
        return source;
    return D3DMCS_MATERIAL;
}

/* Gives whether any light needs the normal. */
static bool add_lighting(struct shader_key *key, const struct shader_inputs *inputs)
{
    const struct state *state = inputs->state;
    struct fixed_vertex_key *vertex = &key->vertex;
    const bool shades = key->colors_read[0] & MASK_XYZ;

    vertex->lit_diffuse = key->colors_read[0];
    vertex->lit_specular = state->render[D3DRS_SPECULARENABLE] && key->colors_read[1] & MASK_XYZ;
    if (vertex->lit_diffuse)
        vertex->material_sources[MATERIAL_DIFFUSE] = material_source(inputs, D3DRS_DIFFUSEMATERIALSOURCE);
    if (shades) {
        vertex->material_sources[MATERIAL_AMBIENT] = material_source(inputs, D3DRS_AMBIENTMATERIALSOURCE);
        vertex->material_sources[MATERIAL_EMISSIVE] = material_source(inputs, D3DRS_EMISSIVEMATERIALSOURCE);
    }
    if (vertex->lit_specular)
        vertex->material_sources[MATERIAL_SPECULAR] = material_source(inputs, D3DRS_SPECULARMATERIALSOURCE);
    if (!shades && !vertex->lit_specular)
        return false;

    for (uint32_t i = 0; i < state->light_count; i++) {
        const uint32_t type = (uint32_t)state->lights[i].Type - D3DLIGHT_POINT;

        if (type < LIGHT_TYPE_COUNT)
            vertex->light_counts[type]++;
    }
    return state->light_count;
}

static void add_passed_inputs(struct fixed_vertex_key *vertex, const struct shader_inputs *inputs)
{
    const struct signature *wanted = &inputs->pixel_shader->inputs;

    for (uint32_t i = 0; i < wanted->count; i++) {
        const struct semantic *input = &wanted->semantics[i];
        const bool computed = (input->usage == D3DDECLUSAGE_COLOR && input->usage_index < 2) ||
                              (input->usage == D3DDECLUSAGE_TEXCOORD && input->usage_index < MAX_STAGES);

        if (!computed && layout_find(inputs->layout, input->usage, input->usage_index))
            vertex->passed_inputs |= UINT64_C(1) << i;
    }
}

static void add_camera_space(struct shader_key *key, const struct shader_inputs *inputs, uint32_t sources)
{
    const uint32_t *render = inputs->state->render;
    struct fixed_vertex_key *vertex = &key->vertex;
    const bool reflects = sources & (BIT(COORDINATES_REFLECTION) | BIT(COORDINATES_SPHERE_MAP));
    const bool has_lights = render[D3DRS_LIGHTING] && add_lighting(key, inputs);

    if (UNLIKELY(render[D3DRS_VERTEXBLEND] != D3DVBF_DISABLE))
        add_blending(vertex, inputs);
    if (has_lights || reflects || sources & BIT(COORDINATES_NORMAL))
        vertex->has_normal = layout_find(inputs->layout, D3DDECLUSAGE_NORMAL, 0);
    vertex->normalize = vertex->has_normal && render[D3DRS_NORMALIZENORMALS];
    if (reflects || (has_lights && vertex->lit_specular && vertex->has_normal))
        vertex->local_viewer = render[D3DRS_LOCALVIEWER];
    vertex->printed_reflection =
        reflects && !vertex->local_viewer && options.reflection_sign == REFLECTION_SIGN_PRINTED;
    vertex->range_fog = key->fog_source == FOG_FROM_EYE && render[D3DRS_RANGEFOGENABLE];
    vertex->scale_points = key->points && render[D3DRS_POINTSCALEENABLE];
}

void fixed_vertex_key_build(struct shader_key *key, const struct shader_inputs *inputs)
{
    const struct layout *layout = inputs->layout;
    struct fixed_vertex_key *vertex = &key->vertex;
    uint32_t sources = 0;

    FOR_EACH_BIT (stage, key->coordinates_read & (BIT(MAX_STAGES) - 1)) {
        vertex->coordinates[stage] = coordinate_key(key, inputs, stage);
        sources |= BIT(vertex->coordinates[stage].source);
    }

    vertex->pretransformed = layout->pretransformed;
    if (!layout->pretransformed)
        add_camera_space(key, inputs, sources);
    else if (key->pixel_shader && inputs->pixel_shader->major >= 3)
        add_passed_inputs(vertex, inputs);

    vertex->has_diffuse = key->colors_read[0] && !vertex->lit_diffuse && layout_find(layout, D3DDECLUSAGE_COLOR, 0);
    vertex->has_specular =
        (key->colors_read[1] || key->fog_source == FOG_FROM_FACTOR) && layout_find(layout, D3DDECLUSAGE_COLOR, 1);
    vertex->has_point_size = key->points && layout_find(layout, D3DDECLUSAGE_PSIZE, 0);
}
