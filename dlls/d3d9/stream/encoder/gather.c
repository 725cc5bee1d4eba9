/* Takes along the vertices of a draw that has several streams, of which some change. To write them to OpenGL's copy
 * of each buffer would make the GPU stop between any two draws. A few vertices are made into one stream, so that such
 * draws merge; of many, each stream that changes is copied as it is. */
#include "stream/encoder/encoding.h"

enum {
    /* For more, interleaving takes longer than a draw of their own. */
    MOST_INTERLEAVED_VERTICES = 128,
    STREAM_ALIGNMENT = 16
};

struct span source_span_read(const struct encoder *encoder, const struct draw_input *input, uint32_t index)
{
    const struct source *source = &input->sources.streams[index];
    const struct selection *selection = &input->selection;
    const uint32_t first = source->divisor ? 0 : selection->base + selection->range.lowest;
    const uint32_t last = source->divisor ? source_instance_count(source, input->instances) - 1
                                          : selection->base + selection->range.highest;

    return (struct span){first * source->stride, last * source->stride + encoder->extents[index]};
}

uint32_t gather_stride(const struct encoder *encoder, const struct draw_input *input)
{
    const struct index_range *range = &input->selection.range;
    uint32_t stride = 0;

    if (input->instances || range->highest - range->lowest >= MOST_INTERLEAVED_VERTICES)
        return 0;
    FOR_EACH_BIT (index, input->sources.mask)
        stride += encoder->extents[index];
    return stride <= MAX_STRIDE ? stride : 0;
}

void gather_attributes(const struct encoder *encoder, uint32_t stream_mask, struct gl_set_attributes *attributes)
{
    uint32_t start = 0;

    FOR_EACH_BIT (index, stream_mask) {
        FOR_EACH_BIT (location, encoder->attribute_masks[index]) {
            attributes->attributes[location].stream = 0;
            attributes->attributes[location].offset += start;
        }
        start += encoder->extents[index];
    }
}

/* Vertex after vertex, since the driver's memory is slow to write out of order. */
void gather_interleave(const struct encoder *encoder, const struct geometry *geometry, uint8_t *out)
{
    const struct draw_input *input = geometry->gathered;
    const uint8_t *const end = out + geometry->vertex_bytes;
    struct reader {
        const uint8_t *memory;
        size_t offset;
        uint32_t stride, size;
    } readers[MAX_STREAMS], *last = readers;

    FOR_EACH_BIT (index, input->sources.mask) {
        const struct source *source = &input->sources.streams[index];

        *last++ = (struct reader){source->memory, source_span_read(encoder, input, index).start,
                                  source->divisor ? 0 : source->stride, encoder->extents[index]};
    }
    while (out < end) {
        for (struct reader *reader = readers; reader < last; reader->offset += reader->stride, reader++) {
            const uint8_t *in = reader->memory + reader->offset;

            /* Elements are whole words, at offsets of whole words. */
            for (uint32_t done = 0; done < reader->size; done += sizeof(uint32_t))
                memcpy(out + done, in + done, sizeof(uint32_t));
            out += reader->size;
        }
    }
}

uint64_t gather_size(const struct encoder *encoder, const struct draw_input *input, uint32_t travelling_streams)
{
    uint64_t size = 0;

    FOR_EACH_BIT (index, travelling_streams) {
        const struct span read = source_span_read(encoder, input, index);

        size += (uint64_t)(read.end - read.start) + STREAM_ALIGNMENT;
    }
    return size;
}

void gather_side_by_side(struct encoder *encoder, const struct geometry *geometry)
{
    const struct draw_input *input = geometry->gathered;

    FOR_EACH_BIT (index, input->sources.mask) {
        const struct source *source = &input->sources.streams[index];
        const struct span read = source_span_read(encoder, input, index);
        struct gl_set_stream stream = {NULL, index, 0, source->stride, source->divisor};

        if (!(geometry->travelling_streams & BIT(index))) {
            stream.buffer = source->store->placement.buffer;
            stream.offset = source->store->gl_offset + source->offset + read.start;
        } else {
            stream.offset = stream_take(encoder->stream, AREA_VERTICES, read.end - read.start, STREAM_ALIGNMENT);
            memcpy(stream_data(encoder->stream, AREA_VERTICES, stream.offset), source->memory + read.start,
                   read.end - read.start);
        }
        geometry_send_stream(encoder, stream);
    }
}
