/* Chooses how the vertices and indices of a draw reach OpenGL: they are there already, they travel with the commands,
 * or they go through a spill buffer. */
#include "stream/encoder/encoding.h"

#include "support/options.h"

enum {
    LARGEST_COPY = AREA_CAPACITY / 2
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
    if (plan->has_number_attribute)
        attributes.attributes[NUMBER_LOCATION] = (struct gl_attribute){0, NUMBER_STREAM, D3DDECLTYPE_FLOAT1};
    if (memcmp(&attributes, &encoder->attributes, sizeof(attributes)) != 0) {
        encoder->attributes = attributes;
        encoder->sent.attributes.enabled = UINT32_MAX;
    }
}

void geometry_send_stream(struct encoder *encoder, struct gl_set_stream stream)
{
    struct gl_set_stream *sent = &encoder->sent.streams[stream.stream];

    if (memcmp(sent, &stream, sizeof(stream)) != 0)
        *RECORD_SIZED(encoder->stream, set_stream, 0) = *sent = stream;
}

static void record_attributes(struct encoder *encoder, uint32_t stream_mask, uint32_t enabled, bool is_interleaved)
{
    struct sent_state *sent = &encoder->sent;

    sent->attributes = encoder->attributes;
    sent->attributes.enabled = enabled;
    sent->is_interleaved = is_interleaved;
    if (is_interleaved)
        gather_attributes(encoder, stream_mask, &sent->attributes);
    *RECORD_SIZED(encoder->stream, set_attributes, 0) = sent->attributes;
    if (encoder->program->plan.has_number_attribute)
        numbers_send(encoder);
}

static inline void send_attributes(struct encoder *encoder, uint32_t stream_mask, bool is_interleaved)
{
    uint32_t enabled = encoder->program->plan.has_number_attribute ? BIT(NUMBER_LOCATION) : 0;

    FOR_EACH_BIT (index, stream_mask)
        enabled |= encoder->attribute_masks[index];
    if (enabled != encoder->sent.attributes.enabled || is_interleaved != encoder->sent.is_interleaved)
        record_attributes(encoder, stream_mask, enabled, is_interleaved);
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

static bool can_travel(uint64_t size, uint32_t stride, uint32_t list_length)
{
    return size <= LARGEST_COPY && list_length <= LARGEST_COPY / sizeof(uint16_t) && stride % 4 == 0 &&
           options.stream_small_draws;
}

/* Copies only the vertices that the draw uses. They become an indexed list, so that any two such draws can join. */
static void take_vertices_along(struct encoder *encoder, const struct draw_input *input, struct geometry *geometry)
{
    const uint32_t index = __builtin_ctz(input->sources.mask);
    const struct source *source = &input->sources.streams[index];
    const struct selection *selection = &input->selection;
    const uint32_t size =
        (selection->range.highest - selection->range.lowest) * source->stride + encoder->extents[index];
    const uint8_t *vertices = source->memory + (size_t)(selection->base + selection->range.lowest) * source->stride;
    const uint32_t list_length = geometry->primitive_count * primitive_shapes[geometry->primitive].corners;
    struct gl_set_stream stream = {NULL, index, 0, source->stride, 0};

    note_streamed(source->store, size);
    if (can_travel(size, source->stride, list_length)) {
        geometry->vertices = vertices;
        geometry->vertex_bytes = size;
        geometry->stride = source->stride;
        geometry->lowest_index = selection->range.lowest;
        geometry->index_bytes = list_length * sizeof(uint16_t);
    } else {
        spill(encoder->stream, stream.buffer = encoder->spill_vertices, vertices, size);
        geometry->range.base_vertex = -(int32_t)selection->range.lowest;
    }
    geometry_send_stream(encoder, stream);
}

static bool send_store(struct encoder *encoder, const struct draw_input *input, uint32_t index)
{
    const struct source *source = &input->sources.streams[index];
    const uint32_t alignment = round_up(max_u32(source->stride, 1), 4);

    if (!input->sources.has_changing_store || !store_prefers_streaming(source->store))
        return store_send(source->store, &encoder->pool, alignment);

    const struct span read = source_span_read(encoder, input, index);

    note_streamed(source->store, read.end - read.start);
    return store_send_part(source->store, &encoder->pool, alignment,
                           (struct span){source->offset + read.start, source->offset + read.end});
}

static uint32_t travelling_streams(const struct sources *sources)
{
    uint32_t streams = 0;

    FOR_EACH_BIT (index, sources->mask) {
        const struct store *store = sources->streams[index].store;

        streams |= !store || (!store_is_sent(store) && store_prefers_streaming(store)) ? BIT(index) : 0;
    }
    return streams;
}

/* False if the streams are too large to travel. */
static bool plan_gathering(const struct encoder *encoder, const struct draw_input *input, struct geometry *geometry)
{
    const struct index_range *range = &input->selection.range;
    const uint32_t list_length = geometry->primitive_count * primitive_shapes[geometry->primitive].corners;
    const uint32_t stride = gather_stride(encoder, input), size = stride * (range->highest - range->lowest + 1);
    const uint32_t streams = travelling_streams(&input->sources);

    if (stride && can_travel(size, stride, list_length)) {
        geometry->stride = stride;
        geometry->vertex_bytes = size;
        geometry->lowest_index = range->lowest;
        geometry->index_bytes = list_length * sizeof(uint16_t);
    } else if (gather_size(encoder, input, streams) <= LARGEST_COPY) {
        geometry->vertex_bytes = gather_size(encoder, input, streams);
        geometry->range.base_vertex = -(int32_t)range->lowest;
    } else {
        return false;
    }
    geometry->gathered = input;
    geometry->travelling_streams = streams;
    return true;
}

static bool take_streams_along(struct encoder *encoder, const struct draw_input *input, const struct geometry *geometry)
{
    FOR_EACH_BIT (index, input->sources.mask) {
        const struct source *source = &input->sources.streams[index];
        const struct span read = source_span_read(encoder, input, index);

        if (geometry->travelling_streams & BIT(index))
            note_streamed(source->store, read.end - read.start);
        else if (!geometry->stride && !store_is_sent(source->store) && !send_store(encoder, input, index))
            return false;
    }
    if (geometry->stride)
        geometry_send_stream(encoder, (struct gl_set_stream){.stride = geometry->stride});
    return true;
}

static bool use_vertices_in_place(struct encoder *encoder, const struct draw_input *input, struct geometry *geometry)
{
    const struct sources *sources = &input->sources;
    const struct selection *selection = &input->selection;

    geometry->range.base_vertex = (int32_t)selection->base;
    if (UNLIKELY(input->padded))
        spill(encoder->stream, encoder->spill_vertices, input->padded, input->padded_size);
    FOR_EACH_BIT (index, sources->mask) {
        const struct source *source = &sources->streams[index];
        struct gl_set_stream stream = {encoder->spill_vertices, index, 0, source->stride, source->divisor};

        if (source->store) {
            if (!store_is_sent(source->store) && !send_store(encoder, input, index))
                return false;
            stream.buffer = source->store->placement.buffer;
            stream.offset = source->store->gl_offset + source->offset;
        } else if (input->padded) {
            stream.offset = source->offset;
        } else {
            spill(encoder->stream, stream.buffer, source->memory,
                  (uint32_t)(selection->base + selection->range.highest) * source->stride + encoder->extents[index]);
        }
        /* With the offset in the base vertex, meshes that share a buffer have the same binding. */
        if (input->has_one_stream) {
            geometry->range.base_vertex += (int32_t)(stream.offset / stream.stride);
            stream.offset %= stream.stride;
        }
        geometry_send_stream(encoder, stream);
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

bool geometry_locate(struct encoder *encoder, const struct draw *draw, const struct draw_input *input,
                     struct geometry *geometry)
{
    const struct primitive_shape *shape = &primitive_shapes[draw->primitive];

    *geometry = (struct geometry){
        .primitive_count = input->primitive_count,
        .primitive = draw->primitive,
        .range.count = input->primitive_count * shape->per_primitive + shape->shared,
        .index_size = input->selection.run.size,
        .instances = input->instances,
        .indices = input->selection.run,
    };

    const bool gathers = input->sources.has_changing_store && !input->takes_along && !input->padded &&
                         plan_gathering(encoder, input, geometry);

    send_attributes(encoder, input->sources.mask, geometry->stride);
    if (input->takes_along)
        take_vertices_along(encoder, input, geometry);
    else if (gathers ? !take_streams_along(encoder, input, geometry) : !use_vertices_in_place(encoder, input, geometry))
        return false;

    if (geometry->stride)
        return true;
    if (geometry->index_size)
        return locate_indices(encoder, draw, input->selection.store, geometry);
    geometry->range = (struct gl_range){geometry->range.base_vertex, geometry->range.count, 0, 0};
    return true;
}

static enum shortcut locate_few_user_vertices(struct encoder *encoder, const struct draw *draw,
                                              struct geometry *geometry)
{
    const uint32_t count = geometry->range.count, stride = draw->user_stride, extent = encoder->extents[0];
    const uint32_t list_length = draw->primitive_count * primitive_shapes[draw->primitive].corners;
    const uint64_t size = (uint64_t)(count - 1) * stride + extent;

    if (draw->index_size || extent > stride || stride > MAX_STRIDE || !can_travel(size, stride, list_length))
        return SHORTCUT_NOT_TAKEN;
    geometry->indices.count = count;
    geometry->index_bytes = list_length * sizeof(uint16_t);
    geometry->vertices = draw->user_vertices;
    geometry->vertex_bytes = size;
    geometry->stride = stride;
    send_attributes(encoder, BIT(0), false);
    geometry_send_stream(encoder, (struct gl_set_stream){.stride = stride});
    return SHORTCUT_LOCATED;
}

static enum shortcut locate_sent_mesh(struct encoder *encoder, const struct draw *draw, struct geometry *geometry)
{
    const struct vertex_stream *stream = &encoder->bound.streams[0];
    const struct store *vertices = stream->store, *indices = encoder->bound.indices;
    const uint32_t stride = stream->stride, index_shift = draw->index_size / 2;

    if (!draw->index_size || !vertices || !indices || !store_is_sent(vertices) || !store_is_sent(indices) || !stride ||
        stride > MAX_STRIDE || draw->base_vertex < 0)
        return SHORTCUT_NOT_TAKEN;

    const uint64_t last_vertex = (uint64_t)draw->base_vertex + indices->highest_index;
    if (stream->offset + last_vertex * stride + encoder->extents[0] > vertices->size ||
        (uint64_t)draw->first + geometry->range.count > indices->size >> index_shift)
        return SHORTCUT_NOT_TAKEN;
    if (encoder->can_cull && culling_hides(encoder, stream->store, stream->offset, stride, geometry->range.count))
        return SHORTCUT_OUT_OF_VIEW;

    const uint32_t offset = vertices->gl_offset + stream->offset;
    geometry->range.first = (indices->gl_offset >> index_shift) + draw->first;
    geometry->range.base_vertex = draw->base_vertex + (int32_t)(offset / stride);
    geometry->index_buffer = indices->placement.buffer;
    geometry->index_size = draw->index_size;
    send_attributes(encoder, BIT(0), false);
    geometry_send_stream(encoder, (struct gl_set_stream){vertices->placement.buffer, 0, offset % stride, stride, 0});
    return SHORTCUT_LOCATED;
}

enum shortcut geometry_try_shortcut(struct encoder *encoder, const struct draw *draw, struct geometry *geometry)
{
    const struct primitive_shape *shape = &primitive_shapes[draw->primitive];

    if (encoder->stream_mask != BIT(0) || encoder->inputs.instanced || encoder->program->plan.vertices_in_table ||
        !encoder->can_draw)
        return SHORTCUT_NOT_TAKEN;
    *geometry = (struct geometry){.primitive_count = draw->primitive_count,
                                  .primitive = draw->primitive,
                                  .range.count = draw->primitive_count * shape->per_primitive + shape->shared};
    return draw->user_vertices ? locate_few_user_vertices(encoder, draw, geometry)
                               : locate_sent_mesh(encoder, draw, geometry);
}

static void copy_as_list(struct encoder *encoder, struct geometry *geometry)
{
    struct stream *stream = encoder->stream;
    const uint32_t first = divide_up(stream->chunk->area_sizes[AREA_VERTICES], geometry->stride);
    const uint32_t offset = stream_take(stream, AREA_INDICES, geometry->index_bytes, sizeof(uint16_t));
    uint8_t *vertices = stream_data(stream, AREA_VERTICES, first * geometry->stride);

    stream->chunk->area_sizes[AREA_VERTICES] = first * geometry->stride + geometry->vertex_bytes;
    if (geometry->gathered)
        gather_interleave(encoder, geometry, vertices);
    else
        memcpy(vertices, geometry->vertices, geometry->vertex_bytes);
    indices_write_list(stream_data(stream, AREA_INDICES, offset), &geometry->indices, geometry->primitive,
                       geometry->primitive_count, first - geometry->lowest_index);
    geometry->primitive = primitive_shapes[geometry->primitive].list;
    geometry->index_size = sizeof(uint16_t);
    geometry->range = (struct gl_range){offset / sizeof(uint16_t), geometry->index_bytes / sizeof(uint16_t), 0, 0};
}

void geometry_copy(struct encoder *encoder, struct geometry *geometry)
{
    if (geometry->stride) {
        copy_as_list(encoder, geometry);
        return;
    }
    if (geometry->gathered)
        gather_side_by_side(encoder, geometry);
    if (geometry->index_bytes) {
        const uint32_t offset = stream_take(encoder->stream, AREA_INDICES, geometry->index_bytes, geometry->index_size);

        memcpy(stream_data(encoder->stream, AREA_INDICES, offset), geometry->indices.memory, geometry->index_bytes);
        geometry->range.first = offset / geometry->index_size;
    }
}
