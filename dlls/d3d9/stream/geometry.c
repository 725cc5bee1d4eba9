/* Finds the vertices and indices of a draw, keeps the draw inside them, and chooses how they reach OpenGL: they are
 * there already, they travel with the commands, or they go through a spill buffer. */
#define LOG_CHANNEL CHANNEL_DRAW
#include "stream/encoding.h"

#include "support/log.h"
#include "support/options.h"

enum {
    LARGEST_COPY = AREA_CAPACITY / 2,
    /* A stride of 0 repeats one vertex, which OpenGL does only with a divisor that is never reached. */
    NEVER_ADVANCE = INT32_MAX,
    FREQUENCY_MASK = 0x3fffffff,
};

struct source {
    /* NULL for the program's own memory. */
    struct store *store;
    const uint8_t *memory;
    uint32_t offset, stride, divisor;
    /* In vertices. */
    uint32_t capacity;
};

struct sources {
    struct source streams[MAX_STREAMS];
    uint32_t mask;
    /* The least and the greatest capacity of the streams that advance with each vertex. */
    uint32_t shortest, longest;
};

/* The indices of a draw. Index i names vertex `base` + i. */
struct selection {
    struct index_run run;
    struct store *store;
    int64_t base;
    struct index_range range;
};

void attributes_choose(struct encoder *encoder)
{
    const struct program_plan *plan = &encoder->program->plan;
    struct gl_set_attributes attributes = {0};

    encoder->stream_mask = 0;
    memset(encoder->extents, 0, sizeof(encoder->extents));
    memset(encoder->attribute_masks, 0, sizeof(encoder->attribute_masks));
    for (uint32_t location = 0; location < plan->attribute_count; location++) {
        const D3DVERTEXELEMENT9 *element =
            layout_find(encoder->bound.layout, plan->attributes[location].usage, plan->attributes[location].index);

        if (!element)
            continue;
        attributes.attributes[location] = (struct gl_attribute){element->Offset, element->Stream, element->Type};
        encoder->stream_mask |= BIT(element->Stream);
        encoder->attribute_masks[element->Stream] |= BIT(location);
        encoder->extents[element->Stream] =
            max_u32(encoder->extents[element->Stream], element->Offset + element_types[element->Type].size);
    }
    if (memcmp(&attributes, &encoder->attributes, sizeof(attributes)) != 0) {
        encoder->attributes = attributes;
        encoder->sent.attributes.enabled = UINT32_MAX;
    }
}

static bool find_source(const struct encoder *encoder, const struct draw *draw, uint32_t index, struct source *source)
{
    const struct vertex_stream *stream = &encoder->bound.streams[index];
    const uint32_t extent = encoder->extents[index];

    if (!index && draw->user_vertices) {
        *source = (struct source){NULL, draw->user_vertices, 0, draw->user_stride, 0, 0};
        source->capacity = min_u32(draw->user_vertex_count - 1, INT32_MAX / draw->user_stride) + 1;
    } else if (stream->store && stream->offset <= stream->store->size &&
               extent <= stream->store->size - stream->offset) {
        *source = (struct source){
            stream->store, stream->store->memory + stream->offset, stream->offset, stream->stride, 0, UINT32_MAX};
        if (stream->stride)
            source->capacity = (stream->store->size - stream->offset - extent) / stream->stride + 1;
        if (UNLIKELY(encoder->bound.instance_mask & BIT(index)))
            source->divisor = stream->frequency & FREQUENCY_MASK ? stream->frequency & FREQUENCY_MASK : NEVER_ADVANCE;
    } else {
        return false;
    }
    if (!source->stride)
        source->divisor = NEVER_ADVANCE;
    return source->stride <= MAX_STRIDE;
}

/* A stream that is missing reads as zeros. */
static void find_sources(const struct encoder *encoder, const struct draw *draw, struct sources *sources,
                         uint32_t *instances)
{
    sources->mask = sources->longest = 0;
    /* OpenGL numbers vertices with a signed integer, even if no stream moves on with them. */
    sources->shortest = INT32_MAX;
    FOR_EACH_BIT (index, encoder->stream_mask) {
        struct source *source = &sources->streams[index];

        if (!find_source(encoder, draw, index, source))
            continue;
        sources->mask |= BIT(index);
        if (!source->divisor) {
            sources->shortest = min_u32(sources->shortest, source->capacity);
            sources->longest = max_u32(sources->longest, source->capacity);
        } else if (*instances > (uint64_t)source->capacity * source->divisor) {
            WARN("stream %u ends before the last of %u instances", index, *instances);
            *instances = source->capacity * source->divisor;
        }
    }
}

static void select_indices(const struct encoder *encoder, const struct draw *draw, struct selection *selection)
{
    const struct primitive_shape *shape = &primitive_shapes[draw->primitive];
    struct store *store = draw->index_size && !draw->user_indices ? encoder->bound.indices : NULL;

    selection->run = (struct index_run){draw->user_indices, draw->index_size,
                                        draw->primitive_count * shape->per_primitive + shape->shared};
    selection->store = store;
    selection->base = draw->index_size ? (int64_t)draw->base_vertex : (int64_t)draw->first;
    if (store) {
        const uint32_t held = store->size >> (draw->index_size / 2), first = min_u32(draw->first, held);

        selection->run.memory = store->memory + (size_t)first * draw->index_size;
        if (UNLIKELY(selection->run.count > held - first)) {
            WARN("the draw needs %u indices, but the index buffer has only %u left", selection->run.count,
                 held - first);
            selection->run.count = held - first;
        }
    }
}

/* Ends the draw before its first vertex that no stream holds, and gives up the streams that are too short for the rest.
 */
static void cut_short(struct sources *sources, struct selection *selection)
{
    uint32_t count = 0;

    WARN("the draw reaches outside a vertex buffer that holds %u vertices", sources->shortest);
    for (; count < selection->run.count; count++) {
        const int64_t vertex = selection->base + index_at(&selection->run, count);

        if (vertex < 0 || vertex >= sources->longest)
            break;
    }
    selection->run.count = count;
    if (!count)
        return;
    selection->range = indices_range(&selection->run);
    FOR_EACH_BIT (index, sources->mask) {
        if (!sources->streams[index].divisor &&
            selection->base + selection->range.highest >= sources->streams[index].capacity)
            sources->mask &= ~BIT(index);
    }
}

static bool is_inside(const struct sources *sources, const struct selection *selection)
{
    return selection->base + selection->range.lowest >= 0 &&
           selection->base + selection->range.highest < sources->shortest;
}

/* Looks at the indices only if it must. */
static void find_range(struct sources *sources, struct selection *selection, bool exact)
{
    if (!exact && selection->store && store_is_sent(selection->store)) {
        selection->range = (struct index_range){0, selection->store->highest_index};
        if (is_inside(sources, selection))
            return;
    }
    selection->range = indices_range(&selection->run);
    if (UNLIKELY(!is_inside(sources, selection)))
        cut_short(sources, selection);
}

static void send_stream(struct encoder *encoder, struct gl_set_stream stream)
{
    struct gl_set_stream *sent = &encoder->sent.streams[stream.stream];

    if (memcmp(sent, &stream, sizeof(stream)) != 0)
        *RECORD_SIZED(encoder->stream, set_stream, 0) = *sent = stream;
}

static void send_attributes(struct encoder *encoder, uint32_t stream_mask)
{
    uint32_t enabled = 0;

    FOR_EACH_BIT (index, stream_mask)
        enabled |= encoder->attribute_masks[index];
    if (enabled != encoder->sent.attributes.enabled) {
        encoder->sent.attributes = encoder->attributes;
        encoder->sent.attributes.enabled = enabled;
        *RECORD_SIZED(encoder->stream, set_attributes, 0) = encoder->sent.attributes;
    }
}

static void spill(struct stream *stream, struct gl_buffer *buffer, const void *bytes, uint32_t size)
{
    RECORD(stream, resize_buffer, buffer, size);
    buffer_write(stream, buffer, 0, bytes, size);
}

static void note_streamed(struct store *store, uint32_t size)
{
    if (store)
        store->streamed += min_u32(size, UINT32_MAX - store->streamed);
}

/* Copies only the vertices that the draw uses. They become an indexed list, so that any two such draws can join. */
static void take_vertices_along(struct encoder *encoder, uint32_t index, const struct source *source,
                                const struct selection *selection, struct geometry *geometry)
{
    const uint32_t size =
        (selection->range.highest - selection->range.lowest) * source->stride + encoder->extents[index];
    const uint8_t *vertices = source->memory + (size_t)(selection->base + selection->range.lowest) * source->stride;
    const uint32_t list_length = geometry->primitive_count * primitive_shapes[geometry->primitive].corners;
    struct gl_set_stream stream = {NULL, index, 0, source->stride, 0};

    note_streamed(source->store, size);
    if (size <= LARGEST_COPY && list_length <= LARGEST_COPY / sizeof(uint16_t) && source->stride % 4 == 0 &&
        options.stream_small_draws) {
        geometry->vertices = vertices;
        geometry->vertex_store = source->store && !source->store->locks ? source->store : NULL;
        geometry->vertex_bytes = size;
        geometry->stride = source->stride;
        geometry->lowest_index = selection->range.lowest;
        geometry->index_bytes = list_length * sizeof(uint16_t);
    } else {
        spill(encoder->stream, stream.buffer = encoder->spill_vertices, vertices, size);
        geometry->range.base_vertex = -(int32_t)selection->range.lowest;
    }
    send_stream(encoder, stream);
}

static bool use_vertices_in_place(struct encoder *encoder, const struct sources *sources,
                                  const struct selection *selection, bool is_alone, struct geometry *geometry)
{
    geometry->range.base_vertex = (int32_t)selection->base;
    FOR_EACH_BIT (index, sources->mask) {
        const struct source *source = &sources->streams[index];
        struct gl_set_stream stream = {encoder->spill_vertices, index, 0, source->stride, source->divisor};

        if (source->store) {
            if (!store_is_sent(source->store) &&
                !store_send(source->store, &encoder->pool, round_up(max_u32(source->stride, 1), 4)))
                return false;
            stream.buffer = source->store->placement.buffer;
            stream.offset = source->store->gl_offset + source->offset;
        } else {
            spill(encoder->stream, stream.buffer, source->memory,
                  (uint32_t)(selection->base + selection->range.highest) * source->stride + encoder->extents[index]);
        }
        /* With the offset in the base vertex, meshes that share a buffer have the same binding. */
        if (is_alone) {
            geometry->range.base_vertex += (int32_t)(stream.offset / stream.stride);
            stream.offset %= stream.stride;
        }
        send_stream(encoder, stream);
    }
    return true;
}

static bool locate_indices(struct encoder *encoder, const struct draw *draw, struct store *store,
                           struct geometry *geometry)
{
    const uint32_t size = geometry->range.count * draw->index_size;

    if (store && (store_is_sent(store) || !store_prefers_streaming(store))) {
        if (!store_is_sent(store) && !store_send(store, &encoder->pool, sizeof(uint32_t)))
            return false;
        geometry->index_buffer = store->placement.buffer;
        geometry->range.first = (store->gl_offset >> (draw->index_size / 2)) + draw->first;
        return true;
    }
    note_streamed(store, size);
    if (size <= LARGEST_COPY && options.stream_small_draws)
        geometry->index_bytes = size;
    else
        spill(encoder->stream, geometry->index_buffer = encoder->spill_indices, geometry->indices.memory, size);
    return true;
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

    return encoder->can_cull && sources->mask & BIT(index) && sources->streams[index].store &&
           !sources->streams[index].divisor && culling_hides(encoder, vertex_count);
}

bool geometry_locate(struct encoder *encoder, const struct draw *draw, struct geometry *geometry)
{
    const struct primitive_shape *shape = &primitive_shapes[draw->primitive];
    struct sources sources;
    struct selection selection;

    *geometry = (struct geometry){
        .primitive = draw->primitive, .index_size = draw->index_size, .instances = count_instances(encoder, draw)};
    find_sources(encoder, draw, &sources, &geometry->instances);
    select_indices(encoder, draw, &selection);
    if (!sources.mask || !selection.run.count)
        return true;

    const uint32_t first_stream = __builtin_ctz(sources.mask);
    const struct source *first = &sources.streams[first_stream];
    const bool is_alone = sources.mask == BIT(first_stream) && !first->divisor;
    const bool takes_along =
        is_alone && (!first->store || (!store_is_sent(first->store) && store_prefers_streaming(first->store)));
    const uint32_t wanted = draw->primitive_count * shape->per_primitive + shape->shared;

    find_range(&sources, &selection, takes_along || !first->store);
    if (is_out_of_view(encoder, &sources, selection.run.count)) {
        NOTE("all of the vertex buffer is out of view, so the draw is skipped");
        return true;
    }
    geometry->primitive_count =
        selection.run.count == wanted
            ? draw->primitive_count
            : (max_u32(selection.run.count, shape->shared) - shape->shared) / shape->per_primitive;
    if (!geometry->primitive_count)
        return true;
    geometry->range.count = geometry->primitive_count * shape->per_primitive + shape->shared;
    geometry->indices = selection.run;

    send_attributes(encoder, sources.mask);
    if (takes_along)
        take_vertices_along(encoder, first_stream, first, &selection, geometry);
    else if (!use_vertices_in_place(encoder, &sources, &selection, is_alone, geometry))
        return false;

    if (geometry->vertices)
        return true;
    if (draw->index_size)
        return locate_indices(encoder, draw, selection.store, geometry);
    geometry->range = (struct gl_range){geometry->range.base_vertex, geometry->range.count, 0};
    return true;
}

void geometry_copy(struct stream *stream, struct geometry *geometry)
{
    if (geometry->vertices) {
        const uint32_t first = divide_up(stream->chunk->area_sizes[AREA_VERTICES], geometry->stride);
        const uint32_t offset = stream_take(stream, AREA_INDICES, geometry->index_bytes, sizeof(uint16_t));

        stream->chunk->area_sizes[AREA_VERTICES] = first * geometry->stride + geometry->vertex_bytes;
        memcpy(stream_data(stream, AREA_VERTICES, first * geometry->stride), geometry->vertices,
               geometry->vertex_bytes);
        if (geometry->vertex_store)
            geometry->vertex_store->last_taken =
                (struct taken_vertices){geometry->vertices - geometry->vertex_store->memory, geometry->vertex_bytes,
                                        stream->chunk_number, first * geometry->stride};
        indices_write_list(stream_data(stream, AREA_INDICES, offset), &geometry->indices, geometry->primitive,
                           geometry->primitive_count, first - geometry->lowest_index);
        geometry->primitive = primitive_shapes[geometry->primitive].list;
        geometry->index_size = sizeof(uint16_t);
        geometry->range = (struct gl_range){offset / sizeof(uint16_t), geometry->index_bytes / sizeof(uint16_t), 0};
    } else {
        const uint32_t offset = stream_take(stream, AREA_INDICES, geometry->index_bytes, geometry->index_size);

        memcpy(stream_data(stream, AREA_INDICES, offset), geometry->indices.memory, geometry->index_bytes);
        geometry->range.first = offset / geometry->index_size;
    }
}
