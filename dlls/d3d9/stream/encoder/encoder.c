#include "stream/encoder/encoding.h"

#include "support/log.h"

#include <stdlib.h>

enum {
    DIRTY_BEFORE_GEOMETRY = DIRTY_PROGRAM | DIRTY_RASTER | DIRTY_TARGETS | DIRTY_TEXTURES | DIRTY_SOME_TEXTURES
};

/* No real binding has all bits set. */
static void forget_streams(struct encoder *encoder)
{
    memset(encoder->sent.streams, 0xff, sizeof(encoder->sent.streams));
    encoder->sent.attributes.enabled = UINT32_MAX;
}

static void forget_all_sent(struct encoder *encoder)
{
    memset(&encoder->sent, 0, sizeof(encoder->sent));
    encoder->sent.chunk_number = encoder->stream->chunk_number - 1;
    forget_streams(encoder);
    encoder->program = encoder->plain_program = NULL;
    encoder->shelf = (struct shelf){0};
    encoder->dirty = DIRTY_ALL;
}

struct encoder *encoder_create(struct stream *stream, const struct state *state, uint32_t *changes)
{
    struct encoder *encoder = calloc(1, sizeof(*encoder));

    if (!encoder)
        return NULL;
    encoder->stream = encoder->pool.stream = stream;
    encoder->state = encoder->inputs.state = state;
    encoder->changes = changes;
    encoder->inputs.dialect = &stream->features.dialect;
    encoder->programs.key_size = sizeof(struct shader_key);
    encoder->samplers.key_size = sizeof(struct sampler_description);
    forget_all_sent(encoder);

    encoder->spill_vertices = calloc(1, sizeof(struct gl_buffer));
    encoder->spill_indices = calloc(1, sizeof(struct gl_buffer));
    encoder->numbers = calloc(1, sizeof(struct gl_buffer));
    if (encoder->spill_vertices && encoder->spill_indices && encoder->numbers)
        return encoder;
    encoder_destroy(encoder);
    return NULL;
}

void encoder_destroy(struct encoder *encoder)
{
    if (!encoder)
        return;
    programs_free(encoder);
    samplers_free(encoder);
    if (encoder->spill_vertices)
        RECORD(encoder->stream, destroy_buffer, encoder->spill_vertices);
    if (encoder->spill_indices)
        RECORD(encoder->stream, destroy_buffer, encoder->spill_indices);
    if (encoder->numbers)
        RECORD(encoder->stream, destroy_buffer, encoder->numbers);
    free(encoder);
}

struct bindings *encoder_bindings(struct encoder *encoder)
{
    return &encoder->bound;
}

static void forget_binding(struct encoder *encoder, const struct image *image)
{
    for (size_t slot = 0; slot < MAX_SAMPLERS; slot++) {
        if (encoder->sent.textures[slot].texture == image->gl)
            encoder->sent.textures[slot].texture = NULL;
    }
    shelf_close(encoder);
}

/* The base level belongs to the texture, so a unit that still has it may no longer have what was sent. */
void encoder_image_changed(struct encoder *encoder, const struct image *image)
{
    if (!image->description.is_target)
        forget_binding(encoder, image);
    encoder->dirty |= image->description.is_target ? DIRTY_TARGETS : DIRTY_TEXTURES;
}

void encoder_forget_image(struct encoder *encoder, const struct image *image)
{
    forget_binding(encoder, image);
    if (image->description.is_target)
        encoder->sent.targets = (struct gl_set_targets){0};
    encoder->dirty |= DIRTY_TEXTURES | (image->description.is_target ? DIRTY_TARGETS : 0);
}

void encoder_preload_image(struct encoder *encoder, struct image *image)
{
    image_send(image, encoder->bound.palette);
}

/* Where a store is placed depends on its stride, which only a draw tells. */
void encoder_preload_store(struct encoder *encoder, struct store *store)
{
    if (store->placement.buffer)
        store_send(store, &encoder->pool, 1);
}

void encoder_free_store(struct encoder *encoder, struct store *store)
{
    struct bindings *bound = &encoder->bound;

    for (struct vertex_stream *stream = bound->streams; stream < bound->streams + MAX_STREAMS; stream++)
        stream->unbound = stream->unbound == store ? NULL : stream->unbound;
    bound->unbound_indices = bound->unbound_indices == store ? NULL : bound->unbound_indices;
    if (store->placement.buffer)
        forget_streams(encoder);
    store_free(store, &encoder->pool);
}

void encoder_evict_store(struct encoder *encoder, struct store *store)
{
    pool_give_back(&encoder->pool, &store->placement);
    store_changed(store, 0, store->size);
    forget_streams(encoder);
}

bool encoder_recover(struct encoder *encoder)
{
    struct stream *stream = encoder->stream;

    LIST_FOR_EACH (link, &stream->images)
        image_evict(CONTAINER_OF(link, struct image, link));
    programs_free(encoder);
    samplers_free(encoder);
    RECORD(stream, evict_buffer, encoder->spill_vertices);
    RECORD(stream, evict_buffer, encoder->spill_indices);
    RECORD(stream, evict_buffer, encoder->numbers);

    const bool is_back = stream_restart(stream);
    encoder->numbers->size = 0;
    forget_all_sent(encoder);
    /* Our own images, such as the cursor, are shown without a draw that would send them. */
    LIST_FOR_EACH (link, &stream->images) {
        struct image *image = CONTAINER_OF(link, struct image, link);

        if (!image->identity.label.kind)
            image_ready(image);
    }
    return is_back;
}

void encoder_end_frame(struct encoder *encoder)
{
    const struct encoder_counters *before = &encoder->before_frame;
    struct encoder_counters *now = &encoder->counters;

    now->chunks = encoder->stream->chunk_number + 1;
    encoder->last_frame = (struct encoder_counters){now->draws - before->draws, now->gl_draws - before->gl_draws,
                                                    now->programs - before->programs, now->chunks - before->chunks};
    encoder->before_frame = *now;
    background_end_frame(encoder);
    LOG(LOG_TRACE, CHANNEL_PRESENT, "the frame had %u draws, made with %u in OpenGL, in %u chunks, and %u new programs",
        encoder->last_frame.draws, encoder->last_frame.gl_draws, encoder->last_frame.chunks,
        encoder->last_frame.programs);
}

struct encoder_counters encoder_totals(const struct encoder *encoder)
{
    return encoder->counters;
}

struct encoder_counters encoder_last_frame(const struct encoder *encoder)
{
    return encoder->last_frame;
}

static void set_input(struct encoder *encoder, bool *input, bool value)
{
    if (*input != value)
        encoder->dirty |= DIRTY_PROGRAM;
    *input = value;
}

static uint32_t dirty_slots(const struct encoder *encoder)
{
    return (BIT(MAX_SAMPLERS) - 1) & (encoder->dirty & DIRTY_TEXTURES ? UINT32_MAX : encoder->bound.rebound_textures);
}

static bool choose_program(struct encoder *encoder)
{
    const struct program *last = encoder->plain_program;

    if (encoder->dirty & DIRTY_PROGRAM && !program_find(encoder))
        return false;

    const struct program *program = variant_choose(encoder, encoder->plain_program != last);

    if (program != encoder->program)
        program_send(encoder, program);
    else if (!(encoder->dirty & DIRTY_PROGRAM))
        return true;
    attributes_choose(encoder);
    culling_choose(encoder);
    return true;
}

/* After a failure all stays dirty, and the next draw tries again. */
static bool send_state(struct encoder *encoder)
{
    if (encoder->dirty & DIRTY_TARGETS) {
        targets_choose(encoder);
        encoder->dirty |= DIRTY_BEFORE_GEOMETRY;
    }
    if (encoder->dirty & DIRTY_RASTER) {
        coverage_choose(encoder);
        dither_choose(encoder);
    }
    textures_describe(encoder, dirty_slots(encoder));
    if (!choose_program(encoder) || !textures_send(encoder, dirty_slots(encoder)))
        return false;
    if (encoder->dirty & DIRTY_TARGETS || encoder->reads_target)
        targets_send(encoder);
    if (encoder->dirty & DIRTY_RASTER)
        raster_send(encoder);

    encoder->bound.rebound_textures = 0;
    encoder->dirty &= ~DIRTY_BEFORE_GEOMETRY;
    encoder->dirty |= encoder->has_volatile_texture ? DIRTY_TEXTURES : 0;
    encoder->dirty |= encoder->has_mixed_scales ? DIRTY_TARGETS : 0;
    return true;
}

static inline bool prepare(struct encoder *encoder, const struct draw *draw)
{
    const enum primitive_class primitive = primitive_shapes[draw->primitive].corners - 1;

    encoder->dirty |= *encoder->changes;
    *encoder->changes = 0;
    if (encoder->inputs.primitive != primitive) {
        encoder->inputs.primitive = primitive;
        encoder->dirty |= DIRTY_PROGRAM;
    }
    set_input(encoder, &encoder->inputs.instanced, encoder->bound.instance_mask & encoder->bound.layout->stream_mask);
    return !(encoder->dirty & DIRTY_BEFORE_GEOMETRY) || send_state(encoder);
}

bool encoder_prepare(struct encoder *encoder, const struct draw *draw)
{
    encoder->wants_lean = true;
    encoder->dirty |= DIRTY_PROGRAM;

    const bool is_prepared = prepare(encoder, draw);
    encoder->wants_lean = false;
    return is_prepared;
}

struct prepared_draw encoder_prepared_draw(const struct encoder *encoder)
{
    struct prepared_draw prepared = {.program = encoder->plain_program,
                                     .sampler_mask = encoder->program->plan.sampler_mask};

    memcpy(prepared.colors, encoder->colors, sizeof(prepared.colors));
    return prepared;
}

static bool draw_input(struct encoder *encoder, const struct draw *draw, const struct draw_input *input)
{
    struct geometry geometry;

    if (UNLIKELY(encoder->program->plan.vertices_in_table)) {
        wrapping_draw(encoder, draw, input);
        return true;
    }
    if (!geometry_locate(encoder, draw, input, &geometry))
        return false;
    batch_add(encoder, &geometry);
    return true;
}

/* Kept out of line, so that a draw that takes the shortcut does not pay for its stack frame. */
__attribute__((noinline)) static bool draw_in_general(struct encoder *encoder, const struct draw *draw)
{
    struct draw_input input;
    const bool succeeded =
        !sources_find(encoder, draw, &input) || !encoder->can_draw || draw_input(encoder, draw, &input);

    if (UNLIKELY(input.padded))
        free(input.padded);
    return succeeded;
}

bool encoder_draw(struct encoder *encoder, const struct draw *draw)
{
    OWN_FLOAT_MODE();
    struct geometry geometry;

    if (UNLIKELY(encoder->state->patch_segments >= 2) && patches_apply(encoder, draw))
        return patches_draw(encoder, draw);
    encoder->counters.draws++;
    if (!prepare(encoder, draw))
        return false;

    const enum shortcut shortcut = geometry_try_shortcut(encoder, draw, &geometry);
    if (shortcut == SHORTCUT_LOCATED)
        batch_add(encoder, &geometry);
    return shortcut != SHORTCUT_NOT_TAKEN || draw_in_general(encoder, draw);
}

bool encoder_process_vertices(struct encoder *encoder, uint32_t first, uint32_t count, struct processed_vertex *out)
{
    OWN_FLOAT_MODE();
    const struct draw draw = {.primitive = D3DPT_POINTLIST, .primitive_count = count, .first = first};
    struct draw_input input = {0};
    struct geometry geometry = {0};

    set_input(encoder, &encoder->inputs.capture, true);
    const bool ready = prepare(encoder, &draw) &&
                       (!sources_find(encoder, &draw, &input) || geometry_locate(encoder, &draw, &input, &geometry));

    if (ready && geometry.primitive_count) {
        RECORD(encoder->stream, begin_capture, geometry.primitive_count);
        batch_add(encoder, &geometry);
        RECORD(encoder->stream, end_capture, out, geometry.primitive_count);
        stream_finish(encoder->stream);
        /* A capture brings its own target. */
        encoder->sent.targets = (struct gl_set_targets){0};
        encoder->dirty |= DIRTY_TARGETS;
    }
    free(input.padded);
    set_input(encoder, &encoder->inputs.capture, false);
    return ready;
}
