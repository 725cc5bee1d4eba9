/* The last step of a draw: sends the values that its program reads, and merges it with the draws before it.
 *
 * A batch is one draw command. It has a list of ranges of indices, and for each range a record: the values, such as the
 * world matrix, that may differ from draw to draw. It stays open until any other command is recorded. A new draw
 *
 *   lengthens the last range     if it has the same record and its indices follow on,
 *   adds a range and a record    if the program has room for one more and can tell the ranges apart,
 *   or else starts a new batch.
 *
 * So the order of primitives never changes. The ranges of a numbered program name their records; see numbering.c. */
#include "stream/encoder/encoding.h"

#include "support/options.h"

/* Room for the commands that one draw adds here. */
enum {
    COMMAND_ROOM = 2048
};

static void send_block(struct stream *stream, enum uniform_block block, const void *values, uint32_t size)
{
    const uint32_t offset = stream_take(stream, AREA_CONSTANTS, size, stream->features.uniform_alignment);

    memcpy(stream_data(stream, AREA_CONSTANTS, offset), values, size);
    RECORD(stream, set_constants, block, offset, size);
}

static bool copy_if_changed(void *copy, const void *values, size_t size)
{
    if (!memcmp(copy, values, size))
        return false;
    memcpy(copy, values, size);
    return true;
}

/* Each chunk has its own copy, since its data lasts only as long as it runs. */
static void send_shared(struct encoder *encoder)
{
    struct sent_state *sent = &encoder->sent;
    const bool new_chunk = sent->chunk_number != encoder->stream->chunk_number;
    bool vertex_changed = false, pixel_changed = false;

    if (encoder->dirty & DIRTY_VERTEX_SHARED) {
        struct vertex_shared values;

        shader_write_vertex_shared(encoder->state, &values);
        if (encoder->flattens_depth)
            values.screen_scale.z = 0;
        vertex_changed = copy_if_changed(&sent->vertex_shared, &values, sizeof(values));
    }
    if (encoder->dirty & DIRTY_PIXEL_SHARED) {
        struct pixel_shared values;

        shader_write_pixel_shared(encoder->state, &values);
        pixel_changed = copy_if_changed(&sent->pixel_shared, &values, sizeof(values));
    }
    if (new_chunk || vertex_changed)
        send_block(encoder->stream, BLOCK_VERTEX_SHARED, &sent->vertex_shared, sizeof(sent->vertex_shared));
    if (new_chunk || pixel_changed)
        send_block(encoder->stream, BLOCK_PIXEL_SHARED, &sent->pixel_shared, sizeof(sent->pixel_shared));
    if (new_chunk) {
        sent->record_end = sent->window_offset = sent->window_size = sent->common_size = 0;
        shelf_close(encoder);
        sent->has_scaling = false;
    }
    sent->chunk_number = encoder->stream->chunk_number;
    encoder->dirty &= ~(DIRTY_VERTEX_SHARED | DIRTY_PIXEL_SHARED);
}

static void send_scaling(struct encoder *encoder)
{
    struct sent_state *sent = &encoder->sent;
    struct scaling values;

    raster_describe_scaling(encoder, &values);
    if (copy_if_changed(&sent->scaling, &values, sizeof(values)) || !sent->has_scaling)
        send_block(encoder->stream, BLOCK_SCALING, &values, sizeof(values));
    sent->has_scaling = true;
}

struct vec4 *batch_send_vertex_table(struct encoder *encoder, uint32_t extra, uint32_t *first_extra)
{
    const struct program_plan *plan = &encoder->program->plan;
    struct stream *stream = encoder->stream;
    const uint32_t most_rows = (plan->uses_vertex_table ? MAX_VERTEX_TABLE_VECTORS : 0) + extra;

    /* One more, for alignment. */
    stream_reserve(stream, COMMAND_ROOM, (most_rows + 1) * sizeof(struct vec4), 0, 0);

    const uint32_t offset = stream_take(stream, AREA_CONSTANTS, 0, sizeof(struct vec4));
    struct vec4 *table = stream_data(stream, AREA_CONSTANTS, offset);

    *first_extra = plan->uses_vertex_table ? shader_write_vertex_table(plan, encoder->state, table) : 0;

    const uint32_t size = (*first_extra + extra) * sizeof(struct vec4);

    stream_take(stream, AREA_CONSTANTS, size, 1);
    RECORD(stream, set_vertex_table, offset, size);
    encoder->dirty &= ~DIRTY_VERTEX_TABLE;
    return table + *first_extra;
}

static bool is_compatible(const struct encoder *encoder, const struct gl_draw *open, const struct geometry *geometry)
{
    return open->primitive == geometry->primitive && open->indices == geometry->index_buffer &&
           open->index_size == geometry->index_size && !geometry->instances &&
           encoder->batch_length + geometry->range.count <= encoder->stream->features.tuning.piece_length;
}

static bool continues(const struct gl_range *last, const struct geometry *geometry)
{
    return geometry->range.first == last->first + last->count && geometry->range.base_vertex == last->base_vertex &&
           !primitive_shapes[geometry->primitive].shared;
}

static bool join_numbered(struct stream *stream, struct gl_draw *open, const struct geometry *geometry)
{
    struct gl_range *last = &open->ranges[open->range_count - 1];

    if (geometry->range.record == last->record && continues(last, geometry))
        last->count += geometry->range.count;
    else if (open->range_count < MAX_BATCH_DRAWS)
        stream_add_range(stream, geometry->range);
    else
        return false;
    return true;
}

static bool join(struct encoder *encoder, struct gl_draw *open, const struct geometry *geometry, uint32_t record_size)
{
    struct stream *stream = encoder->stream;
    const bool has_draw_id = stream->features.dialect.draw_id;
    struct gl_range *last = &open->ranges[open->range_count - 1];
    uint8_t *record = stream_data(stream, AREA_CONSTANTS, encoder->sent.record_end);
    const bool is_fresh = encoder->dirty & DIRTY_RECORD;
    const bool follows_on = continues(last, geometry) && (has_draw_id || open->range_count == 1);
    const bool has_room = open->range_count < encoder->program->plan.batch_limit &&
                          (has_draw_id || !memcmp(last, &geometry->range, sizeof(*last)));

    if (!follows_on && !has_room)
        return false;
    if (is_fresh)
        shader_write_record(&encoder->program->plan, encoder->state, (struct vec4 *)(void *)record);
    if (follows_on && (!is_fresh || !memcmp(record, record - record_size, record_size))) {
        last->count += geometry->range.count;
        return true;
    }
    const uint32_t common_size = encoder->program->plan.common_vectors * sizeof(struct vec4);
    if (!has_room || (is_fresh && common_size && memcmp(record, record - record_size, common_size) != 0))
        return false;
    if (!is_fresh)
        memcpy(record, record - record_size, record_size);
    encoder->sent.record_end = stream->chunk->area_sizes[AREA_CONSTANTS] += record_size;
    stream_add_range(stream, geometry->range);
    return true;
}

static uint32_t place_first_record(struct encoder *encoder, uint32_t record_size)
{
    struct stream *stream = encoder->stream;
    const uint32_t alignment = stream->features.uniform_alignment, last_end = encoder->sent.record_end;

    /* The last record can start this batch too, and then the binding does not change. */
    if (!(encoder->dirty & DIRTY_RECORD) && last_end == stream->chunk->area_sizes[AREA_CONSTANTS] &&
        (last_end - record_size) % alignment == 0)
        return last_end - record_size;

    const uint32_t offset = stream_take(stream, AREA_CONSTANTS, record_size, alignment);
    shader_write_record(&encoder->program->plan, encoder->state, stream_data(stream, AREA_CONSTANTS, offset));
    encoder->sent.record_end = offset + record_size;
    return offset;
}

static struct gl_draw *start_batch(struct encoder *encoder, const struct geometry *geometry)
{
    struct stream *stream = encoder->stream;
    struct gl_draw *draw = RECORD_SIZED(stream, draw, sizeof(struct gl_range));

    *draw = (struct gl_draw){
        .indices = geometry->index_buffer,
        .primitive = geometry->primitive,
        .index_size = geometry->index_size,
        .instances = geometry->instances,
        .common_size = encoder->program->plan.common_vectors * sizeof(struct vec4),
        .reads_target = encoder->reads_target,
        .range_count = 1,
    };
    draw->ranges[0] = geometry->range;
    if (options.merge_draws && !geometry->instances && !encoder->reads_target)
        stream->open_draw = draw;
    encoder->batch_length = 0;
    encoder->counters.gl_draws++;
    return draw;
}

static void add_plain(struct encoder *encoder, const struct geometry *geometry, uint32_t record_size)
{
    struct gl_draw *draw = encoder->stream->open_draw;

    encoder->plain_program->variants.habits.draws++;
    if (draw && is_compatible(encoder, draw, geometry) && join(encoder, draw, geometry, record_size))
        return;
    draw = start_batch(encoder, geometry);
    draw->common_offset = draw->records_offset = place_first_record(encoder, record_size);
    draw->records_size = record_size * encoder->program->plan.batch_limit;
    variant_note_batch(encoder);
}

static void add_numbered(struct encoder *encoder, struct geometry *geometry, uint32_t record_size)
{
    if (encoder->program->plan.shelved_samplers && !encoder->shelf.are_placed)
        shelf_place(encoder);
    geometry->range.record = numbering_place_record(encoder, record_size);

    struct gl_draw *draw = encoder->stream->open_draw;

    if (draw && is_compatible(encoder, draw, geometry) && join_numbered(encoder->stream, draw, geometry))
        return;
    draw = start_batch(encoder, geometry);
    draw->is_numbered = true;
    draw->records_offset = encoder->sent.window_offset;
    draw->records_size = encoder->sent.window_size;
    draw->common_offset = encoder->sent.common_offset;
}

void batch_add(struct encoder *encoder, struct geometry *geometry)
{
    struct stream *stream = encoder->stream;
    const uint32_t record_size = encoder->program->plan.record_vectors * sizeof(struct vec4);

    if (UNLIKELY(encoder->program->plan.uses_vertex_table) && encoder->dirty & DIRTY_VERTEX_TABLE)
        batch_send_vertex_table(encoder, 0, &(uint32_t){0});

    stream_reserve(stream, COMMAND_ROOM,
                   sizeof(struct vertex_shared) + sizeof(struct pixel_shared) + sizeof(struct scaling) + record_size +
                       BLOCK_COUNT * stream->features.uniform_alignment,
                   geometry->vertex_bytes + geometry->stride, geometry->index_bytes + sizeof(uint32_t));
    if (encoder->dirty & (DIRTY_VERTEX_SHARED | DIRTY_PIXEL_SHARED) ||
        encoder->sent.chunk_number != stream->chunk_number)
        send_shared(encoder);
    if (UNLIKELY(encoder->program->plan.uses_scaling))
        send_scaling(encoder);
    if (geometry->index_bytes || geometry->gathered)
        geometry_copy(encoder, geometry);
    if (encoder->program->plan.is_numbered)
        add_numbered(encoder, geometry, record_size);
    else
        add_plain(encoder, geometry, record_size);
    encoder->batch_length += geometry->range.count;
    encoder->dirty &= ~DIRTY_RECORD;

    if (UNLIKELY(!options.batch_commands))
        stream_submit(stream);
}
