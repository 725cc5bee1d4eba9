/* What the vertex stage needs and does not get: elements, buffers, lights and a material. */
#define LOG_CHANNEL CHANNEL_LINT
#include "inspect/lint/rules.h"

static const char *layout_name(const struct examined_draw *draw)
{
    return draw->event->fvf ? fvf_name(draw->event->fvf) : label_text(draw->event->declaration);
}

/* Accepts NULL. */
static void check_stream(const struct examined_draw *draw, const D3DVERTEXELEMENT9 *element)
{
    if (!element || (!element->Stream && draw->call->user_vertices))
        return;

    const struct vertex_stream *stream = &draw->bound->streams[element->Stream];
    if (!stream->store && !stream->unbound)
        WARN_ABOUT(
            stage_subject(element->Stream),
            "%s of %s is in stream %u, which has no buffer, so it reads as zeros. Call SetStreamSource; a UP draw "
            "unbinds stream 0.",
            element_usage_name(element->Usage), layout_name(draw), element->Stream);
}

static void check_shader_inputs(const struct examined_draw *draw)
{
    const struct signature *inputs = &draw->bound->vertex_shader->inputs;

    for (const struct semantic *input = inputs->semantics; input < inputs->semantics + inputs->count; input++) {
        const D3DVERTEXELEMENT9 *element = layout_find(draw->bound->layout, input->usage, input->usage_index);

        check_stream(draw, element);
        if (!element)
            WARN_ABOUT(label_text(draw->event->vertex_shader),
                       "%s takes %s %u in v%u, but the vertices, %s, lack it. Add the element.",
                       label_text(draw->event->vertex_shader), element_usage_name(input->usage), input->usage_index,
                       input->index, layout_name(draw));
    }
}

static bool is_black(const D3DCOLORVALUE *color)
{
    return color->r <= 0 && color->g <= 0 && color->b <= 0;
}

/* A colour from the vertices may be anything. */
static bool reflects(const struct examined_draw *draw, enum material_color which, const D3DCOLORVALUE *color)
{
    return draw->key.vertex.material_sources[which] != D3DMCS_MATERIAL || !is_black(color);
}

static void check_lighting(const struct examined_draw *draw)
{
    const struct state *state = draw->state;
    const D3DMATERIAL9 *material = &state->material;
    const bool has_diffuse = reflects(draw, MATERIAL_DIFFUSE, &material->Diffuse);
    bool has_ambient = state->render[D3DRS_AMBIENT] & 0xffffff, has_shading = false;

    for (uint32_t i = 0; i < state->light_count; i++) {
        has_ambient |= !is_black(&state->lights[i].Ambient);
        has_shading |= !is_black(&state->lights[i].Diffuse);
    }
    has_ambient &= reflects(draw, MATERIAL_AMBIENT, &material->Ambient);

    /* A material that glows needs no light, and one that was made black, for a shadow, wants none. */
    if (reflects(draw, MATERIAL_EMISSIVE, &material->Emissive) || (!has_diffuse && material->Diffuse.a > 0))
        return;
    if (!state->light_count && !has_ambient)
        WARN_ABOUT("",
                   "D3DRS_LIGHTING is on, as by default, but no light is enabled, so %s is lit black. Call "
                   "LightEnable, or set D3DRS_LIGHTING to FALSE.",
                   layout_name(draw));
    else if (has_shading && has_diffuse && !layout_find(draw->bound->layout, D3DDECLUSAGE_NORMAL, 0))
        WARN_ABOUT(layout_name(draw),
                   "D3DRS_LIGHTING is on, but the vertices, %s, have no normals, so only ambient light reaches them. "
                   "Add D3DFVF_NORMAL, or set D3DRS_LIGHTING to FALSE.",
                   layout_name(draw));
    else if (!has_diffuse && !has_ambient && is_black(&material->Specular))
        WARN_ABOUT("",
                   "D3DRS_LIGHTING is on, but the material is black, as by default, so %s is lit black. Call "
                   "SetMaterial.",
                   layout_name(draw));
}

void check_inputs(const struct examined_draw *draw)
{
    const struct layout *layout = draw->bound->layout;

    if (draw->key.vertex_shader) {
        check_shader_inputs(draw);
        return;
    }
    check_stream(draw, layout_find(layout, layout->pretransformed ? D3DDECLUSAGE_POSITIONT : D3DDECLUSAGE_POSITION, 0));
    if (draw->writes_color && draw->key.vertex.lit_diffuse && draw->key.colors_read[0] & MASK_XYZ)
        check_lighting(draw);
}
