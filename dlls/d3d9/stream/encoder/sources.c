/* Finds the vertices and indices of a draw in memory. */
#define LOG_CHANNEL CHANNEL_DRAW
#include "stream/encoder/encoding.h"

#include "support/log.h"

enum {
    /* A stride of 0 repeats one vertex, which OpenGL does only with a divisor that is never reached. */
    NEVER_ADVANCE = INT32_MAX,
    FREQUENCY_MASK = 0x3fffffff,
};

/* The program owns as many strides as it has named vertices. */
static uint32_t user_size(const struct draw *draw)
{
    const uint32_t most = INT32_MAX / draw->user_stride;
    const struct primitive_shape *shape = &primitive_shapes[draw->primitive];
    const uint32_t count =
        draw->index_size ? draw->user_vertex_count : draw->primitive_count * shape->per_primitive + shape->shared;

    return min_u32(count, most) * draw->user_stride;
}

static bool find_source(const struct encoder *encoder, const struct draw *draw, uint32_t index, struct source *source)
{
    const struct vertex_stream *stream = &encoder->bound.streams[index];
    struct store *store = stream->store ? stream->store : stream->unbound;
    const uint32_t extent = encoder->extents[index];

    if (!index && draw->user_vertices) {
        *source = (struct source){NULL, draw->user_vertices, 0, draw->user_stride, 0, user_size(draw), 0};
    } else if (store && stream->offset < store->size) {
        *source = (struct source){
            store, store->memory + stream->offset, stream->offset, stream->stride, 0, store->size - stream->offset, 0};
        if (UNLIKELY(encoder->bound.instance_mask & BIT(index)))
            source->divisor = stream->frequency & FREQUENCY_MASK ? stream->frequency & FREQUENCY_MASK : NEVER_ADVANCE;
    } else {
        return false;
    }
    if (extent <= source->size)
        source->capacity = source->stride ? (source->size - extent) / source->stride + 1 : UINT32_MAX;
    if (!source->stride)
        source->divisor = NEVER_ADVANCE;
    return source->stride <= MAX_STRIDE;
}

/* A stream that is missing reads as zeros. False if one ends before the last instance. */
static bool find_sources(const struct encoder *encoder, const struct draw *draw, struct sources *sources,
                         uint32_t instances)
{
    bool holds_instances = true;

    sources->mask = 0;
    sources->has_changing_store = false;
    /* OpenGL numbers vertices with a signed integer, even if no stream moves on with them. */
    sources->shortest = INT32_MAX;
    FOR_EACH_BIT (index, encoder->stream_mask) {
        struct source *source = &sources->streams[index];

        if (!find_source(encoder, draw, index, source))
            continue;
        sources->mask |= BIT(index);
        sources->has_changing_store |=
            source->store && !store_is_sent(source->store) && store_prefers_streaming(source->store);
        if (!source->divisor)
            sources->shortest = min_u32(sources->shortest, source->capacity);
        else
            holds_instances &= source_instance_count(source, instances) <= source->capacity;
    }
    return holds_instances;
}

static inline void select_indices(const struct encoder *encoder, const struct draw *draw, struct selection *selection)
{
    const struct primitive_shape *shape = &primitive_shapes[draw->primitive];
    struct store *store = draw->index_size && !draw->user_indices ? bindings_index_store(&encoder->bound) : NULL;

    selection->run = (struct index_run){draw->user_indices, draw->index_size,
                                        draw->primitive_count * shape->per_primitive + shape->shared};
    selection->store = store;
    selection->base = draw->index_size ? (int64_t)draw->base_vertex : (int64_t)draw->first;
    if (store) {
        const uint32_t held = store->size >> (draw->index_size / 2), first = min_u32(draw->first, held);

        selection->run.memory = store->memory + (size_t)first * draw->index_size;
        if (UNLIKELY(selection->run.count > held - first)) {
            WARN("%s has %u indices, but the draw reads %u from index %u; the rest are left out", store_name(store),
                 held, selection->run.count, draw->first);
            selection->run.count = held - first;
        }
    }
}

static bool is_inside(const struct sources *sources, const struct selection *selection)
{
    return selection->base + selection->range.lowest >= 0 &&
           selection->base + selection->range.highest < sources->shortest;
}

/* Looks at the indices only if it must. False if they reach outside a source. */
static bool find_range(const struct sources *sources, struct selection *selection, bool exact)
{
    if (!exact && selection->store && store_is_sent(selection->store)) {
        selection->range = (struct index_range){0, selection->store->highest_index};
        if (is_inside(sources, selection))
            return true;
    }
    selection->range = indices_range(&selection->run);
    return is_inside(sources, selection);
}

static uint32_t count_instances(const struct encoder *encoder, const struct draw *draw)
{
    const uint32_t frequency = encoder->bound.streams[0].frequency;

    if (!(encoder->bound.instance_mask & encoder->bound.layout->stream_mask))
        return 0;
    return draw->index_size && frequency & D3DSTREAMSOURCE_INDEXEDDATA ? max_u32(frequency & FREQUENCY_MASK, 1) : 1;
}

static bool is_out_of_view(const struct encoder *encoder, const struct sources *sources, uint32_t vertex_count)
{
    const uint32_t index = encoder->position.Stream;
    const struct source *source = &sources->streams[index];

    return encoder->can_cull && sources->mask & BIT(index) && source->store && !source->divisor &&
           culling_hides(encoder, source->store, source->offset, source->stride, vertex_count);
}

void sources_select_indices(const struct encoder *encoder, const struct draw *draw, struct selection *selection)
{
    select_indices(encoder, draw, selection);
}

bool sources_find(const struct encoder *encoder, const struct draw *draw, struct draw_input *input)
{
    const struct primitive_shape *shape = &primitive_shapes[draw->primitive];
    struct sources *sources = &input->sources;
    struct selection *selection = &input->selection;

    input->padded = NULL;
    input->instances = count_instances(encoder, draw);

    const bool holds_instances = find_sources(encoder, draw, sources, input->instances);
    select_indices(encoder, draw, selection);
    if (!sources->mask || !selection->run.count)
        return false;

    const uint32_t first_stream = __builtin_ctz(sources->mask);
    const struct source *first = &sources->streams[first_stream];
    const uint32_t wanted = draw->primitive_count * shape->per_primitive + shape->shared;

    input->has_one_stream = sources->mask == BIT(first_stream) && !first->divisor;
    input->takes_along = input->has_one_stream && (!first->store || sources->has_changing_store);
    if (UNLIKELY(!find_range(sources, selection, sources->has_changing_store || !first->store || !holds_instances) ||
                 !holds_instances) &&
        !overrun_pad(encoder, draw->primitive, input))
        return false;
    if (is_out_of_view(encoder, sources, selection->run.count))
        return false;
    input->primitive_count =
        selection->run.count == wanted
            ? draw->primitive_count
            : (max_u32(selection->run.count, shape->shared) - shape->shared) / shape->per_primitive;
    return input->primitive_count;
}
