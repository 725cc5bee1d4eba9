/* The textures that a draw samples, and how. */
#include "stream/encoder/encoding.h"

#include "support/options.h"

/* A program that animates a border colour asks for a new sampler in every frame. */
enum {
    MAX_KEPT_SAMPLERS = 512
};

static const struct image *usable_texture(const struct encoder *encoder, uint32_t slot)
{
    const struct image *image = encoder->bound.textures[slot];

    return image && image->gl ? image : NULL;
}

static enum sampling sampling_of(const struct encoder *encoder, uint32_t slot, const struct image *image)
{
    const uint32_t flags = image->description.format->flags;

    if (UNLIKELY(encoder->bound.fetch4_mask & BIT(slot)) && flags & FORMAT_FETCH4 &&
        image->description.kind == TEXTURE_2D && encoder->state->samplers[slot][D3DSAMP_MAGFILTER] == D3DTEXF_POINT)
        return SAMPLING_FETCH4;
    if (image->description.format->encoding == ENCODING_FLOAT && !(flags & FORMAT_DEPTH))
        return SAMPLING_FLOAT;
    return flags & FORMAT_SHADOW && image->description.kind == TEXTURE_2D ? SAMPLING_SHADOW : SAMPLING_PLAIN;
}

void textures_describe(struct encoder *encoder, uint32_t slots)
{
    uint32_t scaled = encoder->inputs.scaled_textures & ~slots;

    FOR_EACH_BIT (slot, slots) {
        struct bound_texture *known = &encoder->inputs.textures[slot];

        if (!encoder->bound.textures[slot] && !known->kind)
            continue;

        const struct image *image = usable_texture(encoder, slot);
        const struct bound_texture now =
            image ? (struct bound_texture){image->description.kind, sampling_of(encoder, slot, image)}
                  : (struct bound_texture){0};

        if (known->kind != now.kind || known->sampling != now.sampling) {
            *known = now;
            encoder->dirty |= DIRTY_PROGRAM;
        }
        if (UNLIKELY(image_is_scaled(image)))
            scaled |= BIT(slot);
    }
    if (encoder->inputs.scaled_textures != scaled)
        encoder->dirty |= DIRTY_PROGRAM;
    encoder->inputs.scaled_textures = scaled;
}

static uint8_t address_mode(const struct gl_features *features, uint32_t mode)
{
    if (mode == D3DTADDRESS_MIRRORONCE && !features->has[EXTENSION_MIRROR_CLAMP])
        return D3DTADDRESS_MIRROR;
    return mode >= D3DTADDRESS_WRAP && mode <= D3DTADDRESS_MIRRORONCE ? mode : D3DTADDRESS_WRAP;
}

static uint8_t point_or_linear(uint32_t filter)
{
    return filter > D3DTEXF_POINT ? D3DTEXF_LINEAR : D3DTEXF_POINT;
}

static void describe_mipmapping(const uint32_t *states, const struct image *image,
                                struct sampler_description *description)
{
    const uint32_t bias = states[D3DSAMP_MIPMAPLODBIAS];
    const uint32_t top_level = min_u32(states[D3DSAMP_MAXMIPLEVEL], image->gl->levels - 1);

    description->mip_filter = point_or_linear(states[D3DSAMP_MIPFILTER]);
    description->min_lod = max_u32(top_level, image->lod) - image->lod;
    /* In steps, so that a program that animates its bias makes a bounded number of samplers. */
    if (bias != FETCH4_ON && bias != FETCH4_OFF)
        description->lod_bias =
            (float)(int32_t)(64 * clamp_float(float_from_bits(bias) + options.lod_bias, -16, 16)) / 64;
}

static void describe_sampler(const struct encoder *encoder, uint32_t slot, const struct image *image,
                             struct sampler_description *description)
{
    const struct gl_features *features = &encoder->stream->features;
    const uint32_t *states = encoder->state->samplers[slot];
    const enum texture_kind kind = image->description.kind;
    uint32_t anisotropy = 0;

    memset(description, 0, sizeof(*description));
    for (size_t axis = 0; axis < 3; axis++) {
        /* A cube clamps to the edge of each face, whatever the address mode says. */
        const bool counts = kind == TEXTURE_VOLUME || (kind == TEXTURE_2D && axis < 2);

        description->address[axis] =
            counts ? address_mode(features, states[D3DSAMP_ADDRESSU + axis]) : D3DTADDRESS_CLAMP;
        if (description->address[axis] == D3DTADDRESS_BORDER)
            description->border = format_stored_border(image->gl->format, states[D3DSAMP_BORDERCOLOR]);
    }
    description->mag_filter = point_or_linear(states[D3DSAMP_MAGFILTER]);
    description->min_filter = point_or_linear(states[D3DSAMP_MINFILTER]);
    if (states[D3DSAMP_MIPFILTER] && image->gl->levels > 1)
        describe_mipmapping(states, image, description);

    if (states[D3DSAMP_MINFILTER] == D3DTEXF_ANISOTROPIC || states[D3DSAMP_MAGFILTER] == D3DTEXF_ANISOTROPIC)
        anisotropy = states[D3DSAMP_MAXANISOTROPY];
    if (options.anisotropy && description->mip_filter && description->min_filter == D3DTEXF_LINEAR)
        anisotropy = options.anisotropy;
    anisotropy = min_u32(anisotropy, features->max_anisotropy);
    description->anisotropy = anisotropy > 1 && description->min_filter == D3DTEXF_LINEAR ? anisotropy : 0;

    description->srgb = states[D3DSAMP_SRGBTEXTURE] & 1 && image->gl->format->flags & FORMAT_SRGB;
    description->compare = encoder->inputs.textures[slot].sampling == SAMPLING_SHADOW;
}

static struct gl_sampler *find_sampler(struct encoder *encoder, struct gl_sampler *last,
                                       const struct sampler_description *description)
{
    if (last && !memcmp(&last->description, description, sizeof(*description)))
        return last;

    struct gl_sampler *sampler = map_find(&encoder->samplers, description);
    return sampler ? sampler : map_add_zeroed(&encoder->samplers, description, sizeof(*sampler));
}

void encoder_make_room(struct encoder *encoder, struct pager *pager)
{
    struct image *unused;

    while ((unused = pager_choose_eviction(pager, encoder->bound.textures, SAMPLER_SLOTS))) {
        encoder_forget_image(encoder, unused);
        image_evict(unused);
    }
}

static void bring_up_to_date(struct encoder *encoder, struct image *image)
{
    image->paging.was_drawn = true;
    if (UNLIKELY(image->has_unsent) && image->description.pager)
        encoder_make_room(encoder, image->description.pager);
    if (image->has_unsent || image->always_unsent || image->stand_in_is_newer ||
        image->description.format->encoding == ENCODING_PALETTE)
        image_send(image, encoder->bound.palette);
    if (image->mips_stale)
        image_update_mips(image);

    encoder->has_volatile_texture |= image->always_unsent;
    for (size_t slot = 0; image->description.is_target && slot < MAX_RENDER_TARGETS; slot++)
        encoder->reads_target |= encoder->colors[slot].image == image;
}

static void release_sampler(void *entry, void *stream)
{
    RECORD(stream, destroy_sampler, entry);
}

void samplers_free(struct encoder *encoder)
{
    map_clear(&encoder->samplers, release_sampler, encoder->stream);
    memset(encoder->sent.textures, 0, sizeof(encoder->sent.textures));
    memset(&encoder->shelf, 0, sizeof(encoder->shelf));
}

static bool put_on_shelf(struct encoder *encoder, uint32_t slot, struct gl_texture *texture,
                         const struct sampler_description *description)
{
    struct shelf_entry *wanted = encoder->shelf.wanted;

    for (uint32_t before = encoder->program->plan.shelved_samplers & (BIT(slot) - 1); before; before &= before - 1)
        wanted++;
    *wanted = (struct shelf_entry){texture, find_sampler(encoder, wanted->sampler, description)};
    encoder->shelf.are_placed = false;
    return wanted->sampler;
}

static bool put_in_unit(struct encoder *encoder, uint32_t slot, const struct image *image,
                        const struct sampler_description *description)
{
    struct gl_set_texture *sent = &encoder->sent.textures[slot];
    const struct gl_set_texture texture = {image->gl, find_sampler(encoder, sent->sampler, description), slot,
                                           image->lod};

    if (texture.sampler && memcmp(&texture, sent, sizeof(texture)) != 0)
        *RECORD_SIZED(encoder->stream, set_texture, 0) = *sent = texture;
    return texture.sampler;
}

bool textures_send(struct encoder *encoder, uint32_t slots)
{
    const struct program_plan *plan = &encoder->program->plan;

    if (UNLIKELY(encoder->samplers.count >= MAX_KEPT_SAMPLERS)) {
        samplers_free(encoder);
        slots = plan->sampler_mask;
    }
    if (!(plan->sampler_mask & ~slots))
        encoder->has_volatile_texture = encoder->reads_target = false;
    FOR_EACH_BIT (slot, slots & plan->sampler_mask) {
        struct image *image = encoder->bound.textures[slot];
        struct sampler_description description;

        if (!usable_texture(encoder, slot))
            continue;
        bring_up_to_date(encoder, image);
        describe_sampler(encoder, slot, image, &description);
        if (!(plan->shelved_samplers & BIT(slot) ? put_on_shelf(encoder, slot, image->gl, &description)
                                                 : put_in_unit(encoder, slot, image, &description)))
            return false;
    }
    encoder->has_volatile_texture |= encoder->reads_target;
    return true;
}
