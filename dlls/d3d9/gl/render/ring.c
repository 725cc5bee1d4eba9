/* The buffers through which all streamed data passes. Each area has its own, since some drivers cannot serve one
 * buffer as uniforms, vertices and indices at once. */
#include "gl/render/device.h"

#include "support/options.h"

enum {
    SEGMENT_SIZE = 2 * AREA_CAPACITY,
    /* A uniform block that starts near the end must still fit. */
    BUFFER_SIZE = RING_SEGMENTS * SEGMENT_SIZE + 65536,
};

/* A driver may choose where a buffer lives by its first binding. */
static const GLenum area_targets[RING_AREA_COUNT] = {[AREA_CONSTANTS] = GL_UNIFORM_BUFFER,
                                                     [AREA_VERTICES] = GL_ARRAY_BUFFER,
                                                     [AREA_INDICES] = GL_ELEMENT_ARRAY_BUFFER,
                                                     [AREA_RANGES] = GL_DRAW_INDIRECT_BUFFER};

static void create_area(struct ring_area *area, GLenum target, uint32_t mapped_size)
{
    const GLbitfield access = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;

    if (mapped_size) {
        glGenBuffers(1, &area->buffer);
        glBindBuffer(target, area->buffer);
        glBufferStorage(target, mapped_size, NULL, access);
        area->mapping = glMapBufferRange(target, 0, mapped_size, access);
        if (area->mapping)
            return;
        glDeleteBuffers(1, &area->buffer);
        driver_take_errors();
    }
    glGenBuffers(1, &area->buffer);
    glBindBuffer(target, area->buffer);
    glBufferData(target, BUFFER_SIZE, NULL, GL_STREAM_DRAW);
}

void ring_destroy(struct gl_device *gl)
{
    for (size_t i = 0; i < RING_SEGMENTS; i++)
        glDeleteSync(gl->ring.fences[i]);
    for (size_t i = 0; i < RING_AREA_COUNT; i++)
        buffer_delete(gl, gl->ring.areas[i].buffer);
    gl->ring = (struct ring){0};
}

void ring_fit(struct gl_device *gl)
{
    const bool is_persistent = gl->features.has[EXTENSION_BUFFER_STORAGE] && options.persistent_rings;
    struct ring_area *areas = gl->ring.areas;

    if (areas[0].buffer && gl->ring.is_persistent == is_persistent)
        return;
    ring_destroy(gl);
    gl->ring.is_persistent = is_persistent;
    vertex_array_bind(gl, gl->vertex_array);
    for (size_t i = 0; i < RING_AREA_COUNT; i++) {
        const uint32_t mapped_size = BUFFER_SIZE + (i == AREA_VERTICES ? DIRECT_RING_SIZE : 0);

        if (i != AREA_RANGES || gl->features.has[EXTENSION_INDIRECT_DRAWS])
            create_area(&areas[i], area_targets[i], is_persistent ? mapped_size : 0);
    }
    gl->current.array_buffer = areas[AREA_VERTICES].buffer;
    gl->current.index_buffer = areas[AREA_INDICES].buffer;
}

uint8_t *gl_direct_ring(const struct gl_device *gl)
{
    uint8_t *mapping = gl->ring.areas[AREA_VERTICES].mapping;

    return mapping && options.direct_vertices ? mapping + BUFFER_SIZE : NULL;
}

static bool holds(const struct ring_area *area, const uint8_t *bytes)
{
    return area->mapping && (uintptr_t)bytes - (uintptr_t)area->mapping - BUFFER_SIZE < DIRECT_RING_SIZE;
}

static void enter_next_segment(struct gl_device *gl)
{
    struct ring *ring = &gl->ring;

    ring->fences[ring->segment] = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    ring->segment = (ring->segment + 1) % RING_SEGMENTS;
    for (size_t i = 0; i < RING_AREA_COUNT; i++)
        ring->areas[i].used = 0;

    GLsync *fence = &ring->fences[ring->segment];
    if (*fence) {
        health_wait(gl, *fence);
        glDeleteSync(*fence);
        *fence = NULL;
    }
}

static void write_area(const struct ring_area *area, const void *bytes, uint32_t size)
{
    if (area->mapping) {
        memcpy(area->mapping + area->base, bytes, size);
        return;
    }
    glBindBuffer(GL_COPY_WRITE_BUFFER, area->buffer);

    void *range = glMapBufferRange(GL_COPY_WRITE_BUFFER, area->base, size,
                                   GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_UNSYNCHRONIZED_BIT);
    if (range)
        memcpy(range, bytes, size);
    else
        driver_take_errors();
    /* Mapping can fail for want of address space, and unmapping can report that the contents were lost. */
    if (!range || !glUnmapBuffer(GL_COPY_WRITE_BUFFER))
        glBufferSubData(GL_COPY_WRITE_BUFFER, area->base, size, bytes);
}

void gl_begin_commands(struct gl_device *gl, uint8_t *const areas[AREA_COUNT], const uint32_t sizes[AREA_COUNT],
                       uint32_t most_ranges)
{
    struct ring *ring = &gl->ring;
    const bool is_direct = holds(&ring->areas[AREA_VERTICES], areas[AREA_VERTICES]);
    bool fits = ring->areas[AREA_RANGES].used + most_ranges * sizeof(struct indirect_range) <= SEGMENT_SIZE;

    for (size_t i = 0; i < AREA_COUNT; i++)
        fits &= ring->areas[i].used + sizes[i] <= SEGMENT_SIZE;
    if (!fits && !gl->is_lost)
        enter_next_segment(gl);

    for (size_t i = 0; i < AREA_COUNT && !gl->is_lost; i++) {
        struct ring_area *area = &ring->areas[i];

        if (i == AREA_VERTICES && is_direct) {
            area->base = areas[i] - area->mapping;
            continue;
        }
        area->base = ring->segment * SEGMENT_SIZE + area->used;
        area->used += round_up(sizes[i], AREA_ALIGNMENT);
        if (sizes[i])
            write_area(area, areas[i], sizes[i]);
    }
    memset(gl->current.blocks, 0, sizeof(gl->current.blocks));
    gl->dirty |= GL_DIRTY_INPUT;
}

uint32_t ring_add_ranges(struct gl_device *gl, const struct indirect_range *ranges, uint32_t count)
{
    struct ring_area *area = &gl->ring.areas[AREA_RANGES];

    area->base = gl->ring.segment * SEGMENT_SIZE + area->used;
    area->used += count * sizeof(*ranges);
    write_area(area, ranges, count * sizeof(*ranges));
    return area->base;
}

void gl_set_constants(struct gl_device *gl, const struct gl_set_constants *command)
{
    const struct ring_area *area = &gl->ring.areas[AREA_CONSTANTS];
    struct bound_block *bound = &gl->current.blocks[command->block];

    if (!command->size || (bound->offset == command->offset && bound->size == command->size))
        return;
    glBindBufferRange(GL_UNIFORM_BUFFER, command->block, area->buffer, area->base + command->offset, command->size);
    *bound = (struct bound_block){command->offset, command->size};
}
