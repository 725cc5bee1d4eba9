/* Buffers, and the ring that brings data to them and to draws. */
#include "gl/device.h"

#include "support/options.h"

#include <stdlib.h>

enum {
    /* A uniform block that starts near the end must still fit. */
    RING_SIZE = RING_SEGMENTS * RING_SEGMENT_SIZE + 65536,
    /* The most that OpenGL may ask of a uniform block's offset. */
    AREA_ALIGNMENT = 256,
};

_Static_assert(AREA_COUNT *AREA_CAPACITY <= RING_SEGMENT_SIZE, "the data of a chunk fits in one segment");

/* The ring stays bound to GL_COPY_READ_BUFFER. */
void ring_create(struct gl_device *gl)
{
    const GLbitfield persistent = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
    struct ring *ring = &gl->ring;

    if (gl->features.has[EXTENSION_BUFFER_STORAGE] && options.persistent_rings) {
        glGenBuffers(1, &ring->buffer);
        glBindBuffer(GL_COPY_READ_BUFFER, ring->buffer);
        glBufferStorage(GL_COPY_READ_BUFFER, RING_SIZE, NULL, persistent);
        ring->mapping = glMapBufferRange(GL_COPY_READ_BUFFER, 0, RING_SIZE, persistent);
        if (ring->mapping)
            return;
        glDeleteBuffers(1, &ring->buffer);
    }
    glGenBuffers(1, &ring->buffer);
    glBindBuffer(GL_COPY_READ_BUFFER, ring->buffer);
    glBufferData(GL_COPY_READ_BUFFER, RING_SIZE, NULL, GL_STREAM_DRAW);
}

void ring_destroy(struct gl_device *gl)
{
    for (size_t i = 0; i < RING_SEGMENTS; i++)
        glDeleteSync(gl->ring.fences[i]);
    glDeleteBuffers(1, &gl->ring.buffer);
}

static void enter_next_segment(struct ring *ring)
{
    ring->fences[ring->segment] = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    ring->segment = (ring->segment + 1) % RING_SEGMENTS;
    ring->used = 0;

    GLsync *fence = &ring->fences[ring->segment];
    if (*fence) {
        while (glClientWaitSync(*fence, GL_SYNC_FLUSH_COMMANDS_BIT, UINT32_MAX) == GL_TIMEOUT_EXPIRED)
            continue;
        glDeleteSync(*fence);
        *fence = NULL;
    }
}

static void ring_write(struct ring *ring, uint32_t offset, const void *bytes, uint32_t size)
{
    if (ring->mapping) {
        memcpy(ring->mapping + offset, bytes, size);
        return;
    }

    void *range = glMapBufferRange(GL_COPY_READ_BUFFER, offset, size,
                                   GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_UNSYNCHRONIZED_BIT);
    if (range)
        memcpy(range, bytes, size);
    /* Mapping can fail for want of address space, and unmapping can report that the contents were lost. */
    if (!range || !glUnmapBuffer(GL_COPY_READ_BUFFER))
        glBufferSubData(GL_COPY_READ_BUFFER, offset, size, bytes);
}

void gl_begin_commands(struct gl_device *gl, uint8_t *const areas[AREA_COUNT], const uint32_t sizes[AREA_COUNT])
{
    struct ring *ring = &gl->ring;
    uint32_t total = 0;

    for (size_t i = 0; i < AREA_COUNT; i++)
        total += round_up(sizes[i], AREA_ALIGNMENT);
    if (ring->used + total > RING_SEGMENT_SIZE)
        enter_next_segment(ring);

    for (size_t i = 0; i < AREA_COUNT; i++) {
        ring->bases[i] = ring->segment * RING_SEGMENT_SIZE + ring->used;
        ring->used += round_up(sizes[i], AREA_ALIGNMENT);
        if (sizes[i])
            ring_write(ring, ring->bases[i], areas[i], sizes[i]);
    }
    gl->current.records_size = 0;
    gl->dirty |= GL_DIRTY_INPUT;
}

static void allocate(struct gl_buffer *buffer, GLenum usage)
{
    if (!buffer->name)
        glGenBuffers(1, &buffer->name);
    glBindBuffer(GL_COPY_WRITE_BUFFER, buffer->name);
    glBufferData(GL_COPY_WRITE_BUFFER, buffer->size, NULL, usage);
}

GLuint buffer_name(struct gl_buffer *buffer)
{
    if (UNLIKELY(!buffer->name))
        allocate(buffer, GL_STATIC_DRAW);
    return buffer->name;
}

/* A copy between buffers is ordered with the draws around it, and never makes this thread wait for them. */
void gl_write_buffer(struct gl_device *gl, const struct gl_write_buffer *command)
{
    glBindBuffer(GL_COPY_WRITE_BUFFER, buffer_name(command->buffer));
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, gl->ring.bases[AREA_VERTICES] + command->source,
                        command->offset, command->size);
}

void gl_resize_buffer(UNUSED struct gl_device *gl, const struct gl_resize_buffer *command)
{
    command->buffer->size = command->size;
    allocate(command->buffer, GL_STREAM_DRAW);
}

void gl_destroy_buffer(struct gl_device *gl, const struct gl_destroy_buffer *command)
{
    struct gl_buffer *buffer = command->buffer;
    struct current_state *current = &gl->current;

    /* Deleting detaches the buffer from the bound vertex array only, and its name will be used again. */
    vertex_array_bind(gl, gl->vertex_array);
    for (uint32_t i = 0; i < MAX_ATTRIBUTES; i++) {
        if (current->pointers[i].buffer == buffer->name)
            current->pointers[i].buffer = 0;
    }
    for (size_t i = 0; i < MAX_STREAMS; i++) {
        if (gl->wanted.streams[i].buffer == buffer)
            gl->wanted.streams[i].buffer = NULL;
    }
    if (current->array_buffer == buffer->name)
        current->array_buffer = 0;
    if (current->index_buffer == buffer->name)
        current->index_buffer = 0;
    gl->dirty |= GL_DIRTY_INPUT;
    glDeleteBuffers(1, &buffer->name);
    free(buffer);
}

void gl_set_constants(struct gl_device *gl, const struct gl_set_constants *command)
{
    glBindBufferRange(GL_UNIFORM_BUFFER, command->block, gl->ring.buffer,
                      gl->ring.bases[AREA_CONSTANTS] + command->offset, command->size);
}

void gl_set_vertex_table(struct gl_device *gl, const struct gl_set_vertex_table *command)
{
    const bool is_new = !gl->vertex_table;

    if (is_new) {
        glGenTextures(1, &gl->vertex_table);
        glGenBuffers(1, &gl->vertex_table_buffer);
    }
    glBindBuffer(GL_COPY_WRITE_BUFFER, gl->vertex_table_buffer);
    glBufferData(GL_COPY_WRITE_BUFFER, command->size, NULL, GL_STREAM_DRAW);
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, gl->ring.bases[AREA_CONSTANTS] + command->offset, 0,
                        command->size);
    glActiveTexture(GL_TEXTURE0 + VERTEX_TABLE_UNIT);
    gl->current.active_unit = VERTEX_TABLE_UNIT;
    glBindTexture(GL_TEXTURE_BUFFER, gl->vertex_table);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, gl->vertex_table_buffer);
}
