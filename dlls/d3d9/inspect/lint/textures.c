/* Textures that are missing, empty, of the wrong kind, or being drawn to. */
#define LOG_CHANNEL CHANNEL_LINT
#include "inspect/lint/rules.h"

#include <math.h>

static bool reads_texture(const struct stage_operation *operation)
{
    for (size_t i = 0; operation->op && i < COUNT_OF(operation->arguments); i++) {
        if ((operation->arguments[i] & D3DTA_SELECTMASK) == D3DTA_TEXTURE)
            return true;
    }
    return false;
}

/* A fade, a bar or a shadow. Engines draw those with the code for sprites, whose coordinates stay in the vertices. */
static bool is_colored_quad(const struct examined_draw *draw)
{
    const D3DVERTEXELEMENT9 *diffuse = layout_find(draw->bound->layout, D3DDECLUSAGE_COLOR, 0);
    struct vec4 color;

    return draw->call->primitive_count == 2 && diffuse && vertex_read(draw, diffuse, 0, &color) &&
           (color.x < 1 || color.y < 1 || color.z < 1 || color.w < 1);
}

/* Leaving the stages as they are and binding NULL is the usual way to draw in plain colours. So the draw must show
 * some other sign that a texture was meant. */
static bool means_to_texture(const struct examined_draw *draw, const struct shader_key *key, uint32_t stage)
{
    const struct coordinate_key source = key->vertex.coordinates[stage];
    const struct bytecode *shader = draw->bound->vertex_shader;

    if (key->sprites)
        return !stage;
    for (uint32_t i = 0; key->vertex_shader && i < shader->outputs.count; i++) {
        const struct semantic *output = &shader->outputs.semantics[i];

        if (output->usage == D3DDECLUSAGE_TEXCOORD && output->usage_index == stage)
            return !stage;
    }
    if (key->vertex_shader || source.source == COORDINATES_MISSING)
        return false;
    if (source.source != COORDINATES_FROM_VERTEX)
        return true;
    if (is_colored_quad(draw))
        return false;

    const bool is_plain_white = !stage && !draw->key.vertex.has_diffuse && !draw->key.vertex.lit_diffuse;
    return is_plain_white || vertices_differ(draw, layout_find(draw->bound->layout, D3DDECLUSAGE_TEXCOORD, source.set));
}

static void check_empty_stages(const struct examined_draw *draw)
{
    struct shader_key key;

    build_key(&key, draw, BIT(MAX_STAGES) - 1);
    FOR_EACH_BIT (stage, key.sampled_stages) {
        if (draw->bound->textures[stage] || !reads_texture(&key.stages[stage].color))
            continue;
        if (means_to_texture(draw, &key, stage))
            WARN_ABOUT(stage_subject(stage),
                       "stage %u reads a texture with %s and has coordinates for it, but no texture is bound, so the "
                       "stages end there. Call SetTexture(%u, ...), and check that the texture was created.",
                       stage, stage_value_name(D3DTSS_COLOROP, draw->state->stages[stage][D3DTSS_COLOROP]), stage);
        return;
    }
}

static void check_shader_sampler(const struct examined_draw *draw, uint32_t slot)
{
    const bool is_pixel = slot < FIRST_VERTEX_SAMPLER;
    const char *shader = label_text(is_pixel ? draw->event->pixel_shader : draw->event->vertex_shader);
    const uint32_t number = is_pixel ? slot : slot - FIRST_VERTEX_SAMPLER;
    const struct image *texture = draw->bound->textures[slot];

    if (!texture)
        WARN_ABOUT(shader,
                   "%s can read sampler s%u, but no texture is bound, so it gets black. Call SetTexture(%s, ...).",
                   shader, number, sampler_name(is_pixel ? slot : D3DVERTEXTEXTURESAMPLER0 + number));
    else
        WARN_ABOUT(shader,
                   "%s declares sampler s%u as %s, but %s is bound. Bind the kind that it declares; the option "
                   "sampler_type = bound follows the texture.",
                   shader, number, texture->description.kind == TEXTURE_CUBE ? "no cube" : "a cube",
                   image_name(texture));
}

bool lint_holds_data(struct image_part part)
{
    if (part.image->written_levels[part.face] & BIT(part.level) || part.image->always_unsent)
        return true;
    if (!part.image->description.in_memory || !LOG_IS_ON(LOG_WARN, LOG_CHANNEL) || !pager_map(part.image))
        return false;

    const uint8_t *bytes = image_pixels(part).memory;
    const size_t size = (size_t)part.image->levels[part.level].slice_pitch * image_box(part.image, part.level).Back;
    return size && (bytes[0] || memcmp(bytes, bytes + 1, size - 1) != 0);
}

/* A bit for each level. Text and sprites are drawn at their own size, and D3DX fills only their level 0. */
static uint32_t reachable_levels(const struct examined_draw *draw, uint32_t slot, const struct image *image)
{
    const uint32_t *states = draw->state->samplers[slot];
    const uint32_t last = image->description.levels - 1,
                   top = min_u32(max_u32(states[D3DSAMP_MAXMIPLEVEL], image->lod), last);
    const float rounding = states[D3DSAMP_MIPFILTER] == D3DTEXF_POINT ? 0.5f : 0.95f;

    if (!states[D3DSAMP_MIPFILTER])
        return BIT(image->lod);

    const float shrinking = slot < MAX_STAGES && top < last ? vertices_minification(draw, slot, image) : 0;
    const float deepest =
        shrinking > 0 ? log2f(shrinking) + float_from_bits(states[D3DSAMP_MIPMAPLODBIAS]) + rounding : (float)last;
    return 2 * BIT((uint32_t)clamp_float(deepest, (float)top, (float)last)) - BIT(top);
}

static void check_contents(const struct examined_draw *draw, uint32_t slot, struct image *image)
{
    for (uint32_t face = 0; face < image->faces; face++) {
        const uint32_t unwritten = (BIT(image->description.levels) - 1) & ~image->written_levels[face];

        FOR_EACH_BIT (level, unwritten ? unwritten & reachable_levels(draw, slot, image) : 0) {
            const struct image_part part = {image, face, level};

            if (lint_holds_data(part))
                continue;
            WARN_ABOUT(image_name(image), "sampler %u can read %s, which was never written. %s", slot,
                       image_part_name(part),
                       level ? "Fill every level, or create fewer, or use D3DUSAGE_AUTOGENMIPMAP."
                             : "Fill it first, or draw to it.");
            return;
        }
    }
}

static void check_feedback(const struct examined_draw *draw, uint32_t slot, const struct image *image)
{
    for (size_t index = 0; index < MAX_RENDER_TARGETS; index++) {
        const struct image_part target = draw->prepared->colors[index];

        if (target.image == image)
            WARN_ABOUT(image_name(image),
                       "sampler %u reads %s while %s is the render target, and the result is undefined. Unbind the "
                       "texture while drawing to it.",
                       slot, image_name(image), image_part_name(target));
    }
}

void check_textures(const struct examined_draw *draw)
{
    const struct bindings *bound = draw->bound;
    const uint32_t sampled = (bound->pixel_shader ? bound->pixel_shader->sampler_mask : draw->key.sampled_stages) |
                             (draw->key.vertex_shader ? bound->vertex_shader->sampler_mask << FIRST_VERTEX_SAMPLER : 0);

    if (draw->writes_color && !draw->key.pixel_shader)
        check_empty_stages(draw);
    FOR_EACH_BIT (slot, sampled) {
        if (draw->key.samplers[slot] > SAMPLER_MISMATCHED) {
            check_feedback(draw, slot, draw->bound->textures[slot]);
            check_contents(draw, slot, draw->bound->textures[slot]);
        } else if (draw->writes_color) {
            check_shader_sampler(draw, slot);
        }
    }
}
