/* A draw that reaches outside a vertex buffer. Hardware reads zeros for just the bytes that are not there, and OpenGL
 * promises nothing. So the draw's vertices are copied out, with those zeros, and drawn without indices. */
#define LOG_CHANNEL CHANNEL_DRAW
#include "stream/encoder/encoding.h"

#include "support/log.h"

#include <stdlib.h>

enum {
    /* These two keep a count that is nonsense from taking all memory or time. */
    MAX_PADDED_BYTES = 64 << 20,
    MAX_MISSING_INSTANCES = 1024,
};

static uint32_t padded_stride(const struct encoder *encoder, uint32_t stream)
{
    return round_up(encoder->extents[stream], 4);
}

/* Without indices, all vertices from some point on are missing, and primitives made of those alone have no area. */
static void drop_missing_tail(D3DPRIMITIVETYPE primitive, struct draw_input *input)
{
    struct selection *selection = &input->selection;
    int64_t present = 0;

    FOR_EACH_BIT (index, input->sources.mask) {
        const struct source *source = &input->sources.streams[index];
        const int64_t left = source->divisor ? 0 : divide_up(source->size, source->stride) - selection->base;

        present = left > present ? left : present;
    }
    selection->run.count = min_u32(selection->run.count, (uint32_t)present + primitive_shapes[primitive].corners - 1);
}

/* Gives the size of the copy. */
static uint64_t limit_counts(const struct encoder *encoder, struct draw_input *input)
{
    const uint32_t share = MAX_PADDED_BYTES / __builtin_popcount(input->sources.mask);
    uint64_t size = 0;

    FOR_EACH_BIT (index, input->sources.mask) {
        const struct source *source = &input->sources.streams[index];
        const uint32_t stride = padded_stride(encoder, index), most = share / stride;

        if (source->divisor) {
            const uint64_t most_instances =
                (uint64_t)min_u32(source->capacity, most) * source->divisor + MAX_MISSING_INSTANCES;

            input->instances = most_instances < input->instances ? most_instances : input->instances;
            size += (uint64_t)source_instance_count(source, input->instances) * stride;
        } else {
            input->selection.run.count = min_u32(input->selection.run.count, most);
            size += (uint64_t)input->selection.run.count * stride;
        }
    }
    return size;
}

/* `out` is zeroed. */
static void copy_vertex(uint8_t *out, const struct source *source, int64_t vertex, uint32_t extent)
{
    const int64_t start = vertex * source->stride;

    if (start >= 0 && start < source->size)
        memcpy(out, source->memory + start, min_u32(extent, source->size - start));
}

static void pad_source(const struct encoder *encoder, uint32_t index, struct draw_input *input)
{
    struct source *source = &input->sources.streams[index];
    const struct selection *selection = &input->selection;
    const uint32_t stride = padded_stride(encoder, index);
    const uint32_t count = source->divisor ? source_instance_count(source, input->instances) : selection->run.count;
    uint8_t *out = input->padded + input->padded_size;

    for (uint32_t i = 0; i < count; i++)
        copy_vertex(out + (size_t)i * stride, source,
                    source->divisor ? i : selection->base + index_at(&selection->run, i), encoder->extents[index]);
    *source = (struct source){NULL, out, input->padded_size, stride, source->divisor, count * stride, count};
    input->padded_size += source->size;
}

static void report(const struct draw_input *input)
{
    FOR_EACH_BIT (index, input->sources.mask) {
        const struct source *source = &input->sources.streams[index];
        const struct selection *selection = &input->selection;
        const int64_t lowest = source->divisor ? 0 : selection->base + selection->range.lowest;
        const int64_t highest = source->divisor ? source_instance_count(source, input->instances) - 1
                                                : selection->base + selection->range.highest;

        if (lowest < 0 || highest >= source->capacity)
            WARN_ABOUT(log_text("%s on stream#%u", store_name(source->store), index),
                       "stream %u has %u vertices in %s, but the draw reads %lld to %lld; the missing ones are zeros",
                       index, source->capacity, source->store ? store_name(source->store) : "the program's memory",
                       (long long)lowest, (long long)highest);
    }
}

bool overrun_pad(const struct encoder *encoder, D3DPRIMITIVETYPE primitive, struct draw_input *input)
{
    struct selection *selection = &input->selection;

    report(input);
    /* A vertex that is wider than any stride cannot be copied, and its whole stream reads as missing. */
    FOR_EACH_BIT (index, input->sources.mask) {
        if (padded_stride(encoder, index) > MAX_STRIDE)
            input->sources.mask &= ~BIT(index);
    }
    if (!input->sources.mask)
        return false;
    if (!selection->run.memory)
        drop_missing_tail(primitive, input);

    const uint64_t size = limit_counts(encoder, input);
    if (!selection->run.count || !(input->padded = calloc(size + 1, 1)))
        return false;
    input->padded_size = 0;
    FOR_EACH_BIT (index, input->sources.mask)
        pad_source(encoder, index, input);
    *selection = (struct selection){.run.count = selection->run.count, .range.highest = selection->run.count - 1};
    input->takes_along = input->has_one_stream;
    return true;
}
