/* The records of numbered draws. They follow one another in a window that stays bound as Records, whatever else
 * changes. A draw's number is the vector at which its record begins. It goes to OpenGL as the base instance.
 * A shader that cannot ask for that reads an attribute that advances with each instance, in a buffer that counts. */
#include "stream/encoder/encoding.h"

enum {
    NUMBERS_AT_ONCE = 256
};

static void fill_numbers(struct stream *stream, struct gl_buffer *buffer)
{
    const uint32_t count = round_up(stream->features.dialect.max_record_vectors, NUMBERS_AT_ONCE);
    float numbers[NUMBERS_AT_ONCE];

    buffer->size = count * sizeof(float);
    for (uint32_t first = 0; first < count; first += NUMBERS_AT_ONCE) {
        for (uint32_t i = 0; i < NUMBERS_AT_ONCE; i++)
            numbers[i] = (float)(first + i);
        buffer_write(stream, buffer, first * sizeof(float), numbers, sizeof(numbers));
    }
}

void numbers_send(struct encoder *encoder)
{
    if (!encoder->numbers->size)
        fill_numbers(encoder->stream, encoder->numbers);
    geometry_send_stream(encoder, (struct gl_set_stream){encoder->numbers, NUMBER_STREAM, 0, sizeof(float), 1});
}

/* A uniform block must begin at an aligned offset, so a record with new values for the fragment stage moves to one. */
static uint32_t make_common(struct encoder *encoder, uint32_t offset, uint32_t record_size, uint32_t common_size)
{
    struct stream *stream = encoder->stream;
    struct sent_state *sent = &encoder->sent;
    const uint8_t *constants = stream_data(stream, AREA_CONSTANTS, 0);

    if (common_size == sent->common_size && !memcmp(constants + offset, constants + sent->common_offset, common_size))
        return offset;
    sent->common_offset = round_up(offset, stream->features.uniform_alignment);
    sent->common_size = common_size;
    memmove(stream_data(stream, AREA_CONSTANTS, sent->common_offset), constants + offset, record_size);
    stream->open_draw = NULL;
    return sent->common_offset;
}

static void add_record(struct encoder *encoder, uint32_t record_size)
{
    const struct program_plan *plan = &encoder->program->plan;
    struct stream *stream = encoder->stream;
    struct sent_state *sent = &encoder->sent;
    uint32_t offset = stream_take(stream, AREA_CONSTANTS, 0, sizeof(struct vec4));
    struct vec4 *record = stream_data(stream, AREA_CONSTANTS, offset);

    shader_write_record(plan, encoder->state, record);
    if (plan->shelved_samplers)
        record[plan->record_vectors - 1] = encoder->shelf.places;
    /* So that a draw that follows on can lengthen the last range. */
    if (stream->open_draw && offset == sent->record_end && !memcmp(record, record - plan->record_vectors, record_size))
        return;
    if (plan->common_vectors)
        offset = make_common(encoder, offset, record_size, plan->common_vectors * sizeof(struct vec4));
    sent->record_end = stream->chunk->area_sizes[AREA_CONSTANTS] = offset + record_size;
}

uint32_t numbering_place_record(struct encoder *encoder, uint32_t record_size)
{
    const struct gl_features *features = &encoder->stream->features;
    struct sent_state *sent = &encoder->sent;

    if (encoder->dirty & DIRTY_RECORD || !sent->record_end)
        add_record(encoder, record_size);

    const uint32_t offset = sent->record_end - record_size;

    if (sent->record_end > sent->window_offset + sent->window_size) {
        sent->window_offset = offset - offset % features->uniform_alignment;
        sent->window_size = features->dialect.max_record_vectors * sizeof(struct vec4);
        encoder->stream->open_draw = NULL;
    }
    return (offset - sent->window_offset) / sizeof(struct vec4);
}
