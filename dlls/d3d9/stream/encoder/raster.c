/* Render states in, a checked and canonical gl_set_raster out. A value that means nothing acts as the default. */
#include "stream/encoder/encoding.h"

#include "support/options.h"

static uint8_t checked(const struct state *state, D3DRENDERSTATETYPE type, uint32_t highest)
{
    const uint32_t value = state->render[type];

    return value >= 1 && value <= highest ? value : render_state_info[type].initial;
}

static const struct image *first_target(const struct encoder *encoder)
{
    for (size_t slot = 0; slot < MAX_RENDER_TARGETS; slot++) {
        if (encoder->colors[slot].image)
            return encoder->colors[slot].image;
    }
    return encoder->depth.image;
}

/* A driver that has given more samples than were asked for would cover them in finer steps. */
void coverage_choose(struct encoder *encoder)
{
    const uint32_t *render = encoder->state->render;
    const struct image *target = first_target(encoder);
    const bool by_nvidia = render[D3DRS_ADAPTIVETESS_Y] == FORMAT_ATOC && render[D3DRS_ALPHATESTENABLE];
    const struct gl_features *features = &encoder->stream->features;
    struct shader_inputs *inputs = &encoder->inputs;
    const uint32_t samples =
        target && (encoder->bound.alpha_to_coverage || by_nvidia) ? target->description.samples : 0;
    const bool by_shader = features->has[EXTENSION_SAMPLE_SHADING] && !(features->exact_sample_counts & BIT(samples));
    const uint32_t coverage_samples = by_shader ? samples : 0;

    if (inputs->alpha_to_coverage != (samples != 0) || inputs->coverage_samples != coverage_samples)
        encoder->dirty |= DIRTY_PROGRAM;
    inputs->alpha_to_coverage = samples;
    inputs->coverage_samples = coverage_samples;
}

/* Target 0, if draws into it are dithered; OpenGL promises nothing of its own dithering.
 *
 * The fragment stage rounds its colour to the target's levels by an ordered pattern. That comes before blending, so it
 * cannot round what blending gives. Where the target is held with 8 bits a channel, a blended draw therefore keeps all
 * of those, and is dithered when it is read back. Either way a transparent pixel changes nothing. */
static struct image *dithered_target(const struct encoder *encoder)
{
    struct image *target = encoder->colors[0].image;

    if (!encoder->state->render[D3DRS_DITHERENABLE] || !target || !options.dithering)
        return NULL;
    return target->description.format->block_bytes == 2 && target->description.format->channels[2].bits ? target : NULL;
}

static bool is_left_to_readback(const struct encoder *encoder, const struct image *target)
{
    const uint32_t *render = encoder->state->render;
    const bool is_wide = target->description.format->flags & FORMAT_SRGB || !encoder->stream->features.draws_to_16_bits;

    return is_wide && render[D3DRS_ALPHABLENDENABLE] &&
           (render[D3DRS_SRCBLEND] != D3DBLEND_ONE || render[D3DRS_DESTBLEND] != D3DBLEND_ZERO);
}

void dither_choose(struct encoder *encoder)
{
    const struct image *target = dithered_target(encoder);
    const uint32_t *render = encoder->state->render;
    struct dither_key dither = {0};

    if (target && !is_left_to_readback(encoder, target)) {
        const struct format *format = target->description.format;

        dither.green_bits = format->channels[1].bits;
        dither.enlarged = image_is_enlarged(target);
        dither.alpha = format->channels[3].bits > 1 && !render[D3DRS_ALPHABLENDENABLE];
        dither.srgb = render[D3DRS_SRGBWRITEENABLE] && format->flags & FORMAT_SRGB &&
                      encoder->stream->features.has[EXTENSION_SRGB_DECODE];
    }
    if (memcmp(&dither, &encoder->inputs.dither, sizeof(dither)) != 0)
        encoder->dirty |= DIRTY_PROGRAM;
    encoder->inputs.dither = dither;
}

static void dither_mark_target(const struct encoder *encoder)
{
    struct image *target = encoder->colors[0].image;

    if (target)
        target->dithers_when_read = dithered_target(encoder) && is_left_to_readback(encoder, target);
}

static void describe_geometry(const struct state *state, struct gl_set_raster *raster)
{
    static const RECT everywhere = {0, 0, MAX_TEXTURE_SIZE, MAX_TEXTURE_SIZE};
    const D3DVIEWPORT9 *viewport = &state->viewport;

    raster->viewport = (D3DVIEWPORT9){min_u32(viewport->X, INT16_MAX),     min_u32(viewport->Y, INT16_MAX),
                                      min_u32(viewport->Width, INT16_MAX), min_u32(viewport->Height, INT16_MAX),
                                      clamp_float(viewport->MinZ, 0, 1),   clamp_float(viewport->MaxZ, 0, 1)};
    /* As on Windows, a range that is empty or reversed becomes a very short one. */
    if (raster->viewport.MaxZ <= raster->viewport.MinZ)
        raster->viewport.MaxZ = raster->viewport.MinZ + 0.001f;

    if (state->render[D3DRS_SCISSORTESTENABLE]) {
        const RECT scissor = rect_intersection(&state->scissor, &everywhere);

        raster->scissor_test = true;
        raster->scissor = rect_is_empty(&scissor) ? empty_rect : scissor;
    }
    raster->cull = state->render[D3DRS_CULLMODE] == D3DCULL_CW || state->render[D3DRS_CULLMODE] == D3DCULL_CCW
                       ? state->render[D3DRS_CULLMODE]
                       : D3DCULL_NONE;
    raster->fill = checked(state, D3DRS_FILLMODE, D3DFILL_SOLID);
}

static void describe_depth(const struct state *state, struct gl_set_raster *raster)
{
    raster->depth_test = true;
    raster->depth_write = state->render[D3DRS_ZWRITEENABLE];
    raster->depth_function = checked(state, D3DRS_ZFUNC, D3DCMP_ALWAYS);
    raster->depth_bias = render_state_float(state, D3DRS_DEPTHBIAS);
    raster->slope_bias = render_state_float(state, D3DRS_SLOPESCALEDEPTHBIAS);
}

/* NVIDIA's test of the depth that is already there. Bounds in the wrong order, which OpenGL refuses, switch it off. */
static void describe_depth_bounds(const struct state *state, struct gl_set_raster *raster)
{
    const float least = clamp_float(render_state_float(state, D3DRS_ADAPTIVETESS_Z), 0, 1),
                greatest = clamp_float(render_state_float(state, D3DRS_ADAPTIVETESS_W), 0, 1);

    if (least > greatest)
        return;
    raster->depth_bounds_test = true;
    raster->depth_bounds[0] = least;
    raster->depth_bounds[1] = greatest;
}

/* The states of each face follow each other in this order. */
static struct stencil_face describe_face(const struct state *state, D3DRENDERSTATETYPE fail)
{
    return (struct stencil_face){.fail = checked(state, fail, D3DSTENCILOP_DECR),
                                 .depth_fail = checked(state, fail + 1, D3DSTENCILOP_DECR),
                                 .pass = checked(state, fail + 2, D3DSTENCILOP_DECR),
                                 .function = checked(state, fail + 3, D3DCMP_ALWAYS)};
}

static void describe_stencil(const struct state *state, struct gl_set_raster *raster)
{
    raster->stencil_test = true;
    raster->stencil_reference = state->render[D3DRS_STENCILREF];
    raster->stencil_mask = state->render[D3DRS_STENCILMASK];
    raster->stencil_write_mask = state->render[D3DRS_STENCILWRITEMASK];
    raster->stencil_faces[0] = describe_face(state, D3DRS_STENCILFAIL);
    raster->stencil_faces[1] =
        describe_face(state, state->render[D3DRS_TWOSIDEDSTENCILMODE] ? D3DRS_CCW_STENCILFAIL : D3DRS_STENCILFAIL);
}

/* A target without alpha is stored with it, but must blend as if it were 1. */
static uint8_t without_target_alpha(uint8_t factor)
{
    if (factor == D3DBLEND_DESTALPHA)
        return D3DBLEND_ONE;
    return factor == D3DBLEND_INVDESTALPHA || factor == D3DBLEND_SRCALPHASAT ? D3DBLEND_ZERO : factor;
}

static struct blend_equation describe_equation(const struct state *state, D3DRENDERSTATETYPE source_state,
                                               D3DRENDERSTATETYPE operation_state, bool target_has_alpha)
{
    uint8_t source = checked(state, source_state, D3DBLEND_INVBLENDFACTOR);
    uint8_t destination = checked(state, source_state + 1, D3DBLEND_INVBLENDFACTOR);

    if (source == D3DBLEND_BOTHSRCALPHA || source == D3DBLEND_BOTHINVSRCALPHA) {
        destination = source == D3DBLEND_BOTHSRCALPHA ? D3DBLEND_INVSRCALPHA : D3DBLEND_SRCALPHA;
        source = source == D3DBLEND_BOTHSRCALPHA ? D3DBLEND_SRCALPHA : D3DBLEND_INVSRCALPHA;
    } else if (destination == D3DBLEND_BOTHSRCALPHA || destination == D3DBLEND_BOTHINVSRCALPHA) {
        destination = destination == D3DBLEND_BOTHSRCALPHA ? D3DBLEND_INVSRCALPHA : D3DBLEND_SRCALPHA;
    }
    if (!target_has_alpha) {
        source = without_target_alpha(source);
        destination = without_target_alpha(destination);
    }
    return (struct blend_equation){source, destination, checked(state, operation_state, D3DBLENDOP_MAX), 0};
}

static void describe_blending(const struct state *state, const struct format *format, struct gl_set_raster *raster)
{
    const bool has_alpha = format->channels[3].bits;

    raster->blend = true;
    raster->blend_factor = state->render[D3DRS_BLENDFACTOR];
    raster->color_blend = describe_equation(state, D3DRS_SRCBLEND, D3DRS_BLENDOP, has_alpha);
    raster->alpha_blend = state->render[D3DRS_SEPARATEALPHABLENDENABLE]
                              ? describe_equation(state, D3DRS_SRCBLENDALPHA, D3DRS_BLENDOPALPHA, has_alpha)
                              : raster->color_blend;
}

/* The driver may have given more samples than the program asked for. Those follow the mask's bits again, in turn. */
static uint32_t hidden_samples(const struct image *target, uint32_t mask)
{
    const uint32_t asked = target->description.maskable_samples;
    uint32_t hidden = 0;

    for (uint32_t sample = 0; asked && ~mask && sample < D3DMULTISAMPLE_16_SAMPLES; sample++)
        hidden |= mask & BIT(sample % asked) ? 0 : BIT(sample);
    return hidden;
}

static struct vec4 scale_ratio(struct image_part part)
{
    const RECT own = image_rect(part.image, part.level), real = image_real_whole(part);

    return (struct vec4){(float)real.right / (float)own.right, (float)real.bottom / (float)own.bottom, 0, 0};
}

static RECT real_rect_within(struct image_part part, const RECT *rect)
{
    const RECT whole = image_rect(part.image, part.level), inside = rect_intersection(rect, &whole);

    return rect_is_empty(&inside) ? empty_rect : image_real_rect(part, &inside);
}

/* The vertex stage makes up for the viewport being rounded and cropped. */
static void scale_raster(const struct encoder *encoder, struct gl_set_raster *raster)
{
    D3DVIEWPORT9 *viewport = &raster->viewport;
    const struct vec4 ratio = scale_ratio(encoder->leader);
    const RECT seen = {viewport->X, viewport->Y, viewport->X + viewport->Width, viewport->Y + viewport->Height};
    const RECT real = real_rect_within(encoder->leader, &seen);

    *viewport = (D3DVIEWPORT9){real.left,      real.top,      real.right - real.left, real.bottom - real.top,
                               viewport->MinZ, viewport->MaxZ};
    raster->scissor = real_rect_within(encoder->leader, &raster->scissor);
    raster->slope_bias *= ratio.y;
    raster->pixel_area = ratio.x * ratio.y;
    raster->line_width = (uint8_t)clamp_float(ratio.y + 0.5f, 1, encoder->stream->features.max_line_width);
}

void raster_describe_scaling(const struct encoder *encoder, struct scaling *scaling)
{
    const struct shader_key *key = &encoder->program->key;
    const D3DVIEWPORT9 *viewport = &encoder->sent.raster.viewport;
    const float width = (float)max_u32(viewport->Width, 1), height = (float)max_u32(viewport->Height, 1);

    memset(scaling, 0, sizeof(*scaling));
    if (key->scaled) {
        scaling->ratio = scale_ratio(encoder->leader);
        scaling->viewport =
            (struct vec4){(float)viewport->X + width / 2, (float)viewport->Y + height / 2, 2 / width, 2 / height};
    }
    FOR_EACH_BIT (slot, key->scaled_samplers) {
        const struct image_description *texture = &encoder->bound.textures[slot]->description;

        if (key->samplers[slot] == SAMPLER_FETCH4)
            scaling->own_sizes[slot] = (struct vec4){(float)texture->width, (float)texture->height, 0, 0};
    }
}

/* Pre-transformed vertices are clipped by depth only if depth is tested. */
static void choose_depth_clipping(struct encoder *encoder, struct gl_set_raster *raster)
{
    const bool is_unclipped =
        encoder->bound.layout->pretransformed && !(encoder->bound.depth.image && encoder->state->render[D3DRS_ZENABLE]);

    raster->depth_clamp = is_unclipped && encoder->stream->features.has[EXTENSION_DEPTH_CLAMP];
    if (encoder->flattens_depth != (is_unclipped && !raster->depth_clamp)) {
        encoder->flattens_depth = !encoder->flattens_depth;
        encoder->dirty |= DIRTY_VERTEX_SHARED;
    }
}

void raster_send(struct encoder *encoder)
{
    const struct state *state = encoder->state;
    const struct image *target = first_target(encoder), *depth = encoder->depth.image;
    struct gl_set_raster raster;

    memset(&raster, 0, sizeof(raster));
    describe_geometry(state, &raster);
    if (depth && state->render[D3DRS_ZENABLE])
        describe_depth(state, &raster);
    if (depth && wants_depth_bounds(encoder))
        describe_depth_bounds(state, &raster);
    if (depth && state->render[D3DRS_STENCILENABLE] && depth->description.format->flags & FORMAT_STENCIL)
        describe_stencil(state, &raster);
    if (target && state->render[D3DRS_ALPHABLENDENABLE])
        describe_blending(state, target->description.format, &raster);
    for (uint32_t slot = 0; slot < MAX_RENDER_TARGETS; slot++)
        raster.write_masks[slot] = encoder->program->plan.target_mask & BIT(slot) ? target_write_mask(state, slot) : 0;

    choose_depth_clipping(encoder, &raster);
    raster.srgb_write = state->render[D3DRS_SRGBWRITEENABLE] && encoder->stream->features.has[EXTENSION_SRGB_DECODE];
    if (target && target->description.samples) {
        raster.alpha_to_coverage = encoder->inputs.alpha_to_coverage && !encoder->inputs.coverage_samples;
        raster.single_sample = !state->render[D3DRS_MULTISAMPLEANTIALIAS];
        raster.hidden_samples = hidden_samples(target, state->render[D3DRS_MULTISAMPLEMASK]);
    }
    if (UNLIKELY(image_is_scaled(encoder->leader.image)))
        scale_raster(encoder, &raster);

    dither_mark_target(encoder);
    if (memcmp(&raster, &encoder->sent.raster, sizeof(raster)) != 0)
        *RECORD_SIZED(encoder->stream, set_raster, 0) = encoder->sent.raster = raster;
}
