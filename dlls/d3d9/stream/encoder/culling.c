/* Programs hand over meshes that are nowhere in view, above all when they draw one scene to the six faces of a cube. */
#define LOG_CHANNEL CHANNEL_DRAW
#include "stream/encoder/encoding.h"

#include "support/log.h"
#include "support/options.h"

void culling_choose(struct encoder *encoder)
{
    const struct shader_key *key = &encoder->program->key;
    const D3DVERTEXELEMENT9 *position = layout_find(encoder->bound.layout, D3DDECLUSAGE_POSITION, 0);
    const bool is_rigid =
        !key->vertex_shader && !key->vertex.pretransformed && !key->vertex.blend_matrices && !key->vertex.tween;

    encoder->can_cull = options.cull_meshes && is_rigid && encoder->inputs.primitive == PRIMITIVE_TRIANGLES &&
                        position && (position->Type == D3DDECLTYPE_FLOAT3 || position->Type == D3DDECLTYPE_FLOAT4);
    if (encoder->can_cull)
        encoder->position = *position;
}

bool culling_hides(const struct encoder *encoder, struct store *positions, uint32_t offset, uint32_t stride,
                   uint32_t vertex_count)
{
    const struct state *state = encoder->state;
    const uint32_t narrower_side = min_u32(state->viewport.Width, state->viewport.Height);

    /* Points and lines have a width, and so reach beyond their vertices. */
    if (state->render[D3DRS_FILLMODE] != D3DFILL_SOLID || !narrower_side)
        return false;

    const struct bounds *bounds = store_bounds(positions, offset + encoder->position.Offset, stride, vertex_count);
    /* A whole pixel, since positions are moved by half of one and then rounded. */
    const float edge = 1 + 2.0f / (float)narrower_side;

    if (!bounds || !bounds_out_of_view(bounds, &state->transforms[TRANSFORM_WORLD0], &state->transforms[TRANSFORM_VIEW],
                                       &state->transforms[TRANSFORM_PROJECTION], edge))
        return false;
    NOTE("all of the vertex buffer is out of view, so the draw is skipped");
    return true;
}
