/* Which of the bound targets a draw or a clear really uses. */
#include "stream/encoder/encoding.h"
#include "stream/probe.h"
#include "support/options.h"

#include <math.h>

static const D3DRENDERSTATETYPE write_mask_states[MAX_RENDER_TARGETS] = {
    D3DRS_COLORWRITEENABLE, D3DRS_COLORWRITEENABLE1, D3DRS_COLORWRITEENABLE2, D3DRS_COLORWRITEENABLE3};

uint32_t target_write_mask(const struct state *state, uint32_t slot)
{
    return state->render[write_mask_states[slot]] & 0xf;
}

static struct image_part if_real(struct image_part part)
{
    return part.image && part.image->gl ? part : (struct image_part){0};
}

/* Whether `part` can be attached beside `other` without shrinking or breaking the framebuffer. */
static bool fits_around(struct image_part part, struct image_part other)
{
    if (!part.image || !other.image)
        return true;

    const D3DBOX box = image_box(part.image, part.level), other_box = image_box(other.image, other.level);
    return box_contains(&box, &other_box) && part.image->description.samples == other.image->description.samples;
}

/* The option multisample gives the back buffer samples behind the program's back, but the program goes on pairing it
 * and its depth buffer with surfaces that have none. */
static struct image_part depth_to_use(const struct encoder *encoder)
{
    const struct image_part depth = if_real(encoder->bound.depth), color = if_real(encoder->bound.colors[0]);

    if (!options.multisample || !depth.image || !color.image || depth.face || depth.level ||
        depth.image->description.samples == color.image->description.samples)
        return depth;
    return if_real((struct image_part){.image = image_with_samples(depth.image, color.image->description.samples)});
}

bool wants_depth_bounds(const struct encoder *encoder)
{
    return encoder->state->render[D3DRS_ADAPTIVETESS_X] == FORMAT_NVDB &&
           encoder->stream->features.has[EXTENSION_DEPTH_BOUNDS];
}

static bool uses_depth(const struct encoder *encoder)
{
    const uint32_t *render = encoder->state->render;

    return render[D3DRS_STENCILENABLE] || wants_depth_bounds(encoder) ||
           (render[D3DRS_ZENABLE] && (render[D3DRS_ZWRITEENABLE] || render[D3DRS_ZFUNC] != D3DCMP_ALWAYS));
}

static bool viewport_is_inside(const D3DVIEWPORT9 *viewport, struct image_part part)
{
    const D3DBOX box = image_box(part.image, part.level);

    return (uint64_t)viewport->X + viewport->Width <= box.Right &&
           (uint64_t)viewport->Y + viewport->Height <= box.Bottom;
}

/* A pass that writes only depth keeps the scale of its target, or the passes after it would not find equal depths. */
static void choose_scale(struct encoder *encoder, struct image_part first)
{
    const struct image_part bound = if_real(encoder->bound.colors[0]);
    struct image_part leader = first;

    if (!first.image)
        leader = bound.image && viewport_is_inside(&encoder->state->viewport, bound) ? bound : encoder->depth;
    encoder->leader = leader;
    encoder->has_mixed_scales = !image_scales_match(encoder->depth, first.image ? first : bound);
    for (size_t slot = 1; slot < MAX_RENDER_TARGETS; slot++)
        encoder->has_mixed_scales |= !image_scales_match(encoder->colors[slot], leader);

    if (!image_is_scaled(leader.image))
        encoder->inputs.target_scale = TARGET_UNSCALED;
    else
        encoder->inputs.target_scale = image_is_enlarged(leader.image) ? TARGET_LARGER : TARGET_SMALLER;
}

/* OpenGL draws only where all attachments overlap. One that is not used stays attached while it does no harm, since
 * changing the framebuffer is costly. */
void targets_choose(struct encoder *encoder)
{
    struct image_part depth = depth_to_use(encoder), first = {0};

    encoder->inputs.target_mask = 0;
    for (uint32_t slot = 0; slot < MAX_RENDER_TARGETS; slot++) {
        struct image_part color = if_real(encoder->bound.colors[slot]);
        const bool is_harmless = fits_around(color, depth) && fits_around(color, first);

        if ((!is_harmless && !target_write_mask(encoder->state, slot)) ||
            (color.image && first.image && color.image->description.samples != first.image->description.samples))
            color = (struct image_part){0};
        encoder->colors[slot] = color;
        encoder->inputs.target_mask |= encoder->bound.colors[slot].image ? BIT(slot) : 0;
        first = first.image ? first : color;
    }
    if (first.image && !uses_depth(encoder) && !image_scales_match(depth, first))
        depth = (struct image_part){0};
    if (first.image && !fits_around(depth, first) &&
        (!uses_depth(encoder) || depth.image->description.samples != first.image->description.samples))
        depth = (struct image_part){0};

    encoder->depth = depth;
    encoder->inputs.has_depth_buffer = encoder->bound.depth.image != NULL;
    encoder->can_draw = first.image || depth.image;
    choose_scale(encoder, first);
}

static struct gl_surface surface_to_write(struct image_part part)
{
    if (part.image) {
        image_ready(part.image);
        image_gl_changed(part);
    }
    return image_surface(part);
}

static struct image_part at_scale_of(struct encoder *encoder, struct image_part part, struct image_part leader,
                                     enum stand_in_use use)
{
    bool evicted = false;
    const struct image_part matching = image_stand_in(part, leader, use, &evicted);

    if (evicted)
        encoder->sent.targets = (struct gl_set_targets){0};
    return matching;
}

void targets_send(struct encoder *encoder)
{
    const uint32_t *render = encoder->state->render;
    const bool writes_depth = render[D3DRS_STENCILENABLE] || (render[D3DRS_ZENABLE] && render[D3DRS_ZWRITEENABLE]);
    struct gl_set_targets targets = {.depth =
                                         surface_to_write(at_scale_of(encoder, encoder->depth, encoder->leader,
                                                                      writes_depth ? STAND_IN_WRITE : STAND_IN_READ))};

    for (size_t slot = 0; slot < MAX_RENDER_TARGETS; slot++)
        targets.colors[slot] =
            surface_to_write(at_scale_of(encoder, encoder->colors[slot], encoder->leader, STAND_IN_WRITE));
    if (memcmp(&targets, &encoder->sent.targets, sizeof(targets)) != 0)
        *RECORD_SIZED(encoder->stream, set_targets, 0) = encoder->sent.targets = targets;
}

static float linear_to_srgb(float value)
{
    return value <= 0.0031308f ? 12.92f * value : 1.055f * powf(value, 1 / 2.4f) - 0.055f;
}

static void record_clear(struct encoder *encoder, struct gl_clear clear, struct image_part part)
{
    const RECT whole = image_rect(part.image, part.level);

    clear.rect = rect_intersection(&clear.rect, &whole);
    if (!rect_is_empty(&clear.rect))
        clear.rect = image_real_rect(part, &clear.rect);
    if (clear.flags && !rect_is_empty(&clear.rect))
        *RECORD_SIZED(encoder->stream, clear, 0) = clear;
}

static RECT clear_area(const struct state *state, const RECT *rect)
{
    const D3DVIEWPORT9 *viewport = &state->viewport;
    const uint32_t left = min_u32(viewport->X, MAX_TEXTURE_SIZE), top = min_u32(viewport->Y, MAX_TEXTURE_SIZE);
    RECT area = {left, top, left + min_u32(viewport->Width, MAX_TEXTURE_SIZE),
                 top + min_u32(viewport->Height, MAX_TEXTURE_SIZE)};

    if (state->render[D3DRS_SCISSORTESTENABLE])
        area = rect_intersection(&area, &state->scissor);
    return rect ? rect_intersection(&area, rect) : area;
}

RECT probe_cleared_area(const struct encoder *encoder, const RECT *rect)
{
    return clear_area(encoder->state, rect);
}

struct image_part probe_cleared_depth(const struct encoder *encoder)
{
    return image_holder(depth_to_use(encoder));
}

static bool covers(const RECT *rect, struct image_part part)
{
    const RECT whole = image_rect(part.image, part.level);

    return rect_contains(rect, &whole);
}

/* Depth is cleared where the draws will look for it. `*frame` is the part whose scale gives the real rectangle. */
static struct image_part depth_to_clear(struct encoder *encoder, struct image_part depth, const RECT *rect,
                                        bool with_stencil, struct image_part *frame)
{
    const struct image_part color = if_real(encoder->bound.colors[0]);

    *frame = depth;
    if (!image_is_scaled(depth.image) && !image_is_scaled(color.image))
        return depth;
    if (with_stencil && covers(rect, depth))
        image_abandon_stand_in(depth);
    encoder->dirty |= DIRTY_TARGETS;
    if (!color.image || !fits_around(depth, color))
        return depth;

    const RECT color_rect = image_rect(color.image, color.level);
    if (!rect_contains(&color_rect, rect))
        return depth;
    *frame = color;
    return at_scale_of(encoder, depth, color,
                       with_stencil && covers(rect, color) ? STAND_IN_OVERWRITE : STAND_IN_WRITE);
}

void encoder_clear(struct encoder *encoder, const RECT *rect, uint32_t flags, D3DCOLOR color, float depth,
                   uint32_t stencil)
{
    OWN_FLOAT_MODE();
    const bool srgb =
        encoder->state->render[D3DRS_SRGBWRITEENABLE] && encoder->stream->features.has[EXTENSION_SRGB_DECODE];
    const struct gl_clear common = {
        .rect = clear_area(encoder->state, rect), .depth = clamp_float(depth, 0, 1), .stencil = stencil & 0xff};
    struct image_part depth_part = depth_to_use(encoder), depth_frame = depth_part;
    uint32_t depth_flags = depth_part.image ? flags & (D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL) : 0;

    /* Drivers clear faster if they need not keep the stencil bits that this format does not have. */
    if (depth_flags && !(depth_part.image->description.format->flags & FORMAT_STENCIL))
        depth_flags = depth_flags & D3DCLEAR_ZBUFFER ? D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL : 0;
    if (depth_flags)
        depth_part = depth_to_clear(encoder, depth_part, &common.rect,
                                    depth_flags == (D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL), &depth_frame);

    for (size_t slot = 0; slot < MAX_RENDER_TARGETS && flags & D3DCLEAR_TARGET; slot++) {
        const struct image_part part = if_real(encoder->bound.colors[slot]);
        struct gl_clear clear = common;

        if (!part.image)
            continue;

        const RECT whole = image_rect(part.image, part.level);
        if (covers(&clear.rect, part))
            part.image->borrower = NULL;
        clear.targets.colors[0] = surface_to_write(part);
        clear.flags = D3DCLEAR_TARGET;
        clear.color = color_to_vec4(color);
        if (srgb && part.image->gl->format->flags & FORMAT_SRGB)
            clear.color = (struct vec4){linear_to_srgb(clear.color.x), linear_to_srgb(clear.color.y),
                                        linear_to_srgb(clear.color.z), clear.color.w};
        /* Usually this is the framebuffer that the draws will use. */
        if (!slot && depth_part.image && fits_around(depth_part, part) && image_scales_match(depth_part, part)) {
            clear.targets.depth = surface_to_write(depth_part);
            if (fits_around(part, depth_part) || rect_contains(&whole, &clear.rect)) {
                clear.flags |= depth_flags;
                depth_flags = 0;
            }
        }
        record_clear(encoder, clear, part);
    }
    if (depth_flags && depth_part.image) {
        struct gl_clear clear = common;

        clear.targets.depth = surface_to_write(depth_part);
        clear.flags = depth_flags;
        record_clear(encoder, clear, depth_frame);
    }
    /* A sampled texture may now need new mip levels, and a target has lost its mark for dithering. */
    encoder->dirty |= DIRTY_TEXTURES | (encoder->state->render[D3DRS_DITHERENABLE] ? DIRTY_RASTER : 0);
}
