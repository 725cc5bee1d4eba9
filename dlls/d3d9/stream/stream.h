/* The queue of commands from the program's thread to the render thread, which owns the OpenGL context. Commands are
 * recorded into chunks, and a whole chunk is handed over at a time, without a lock. Recording never fails. */
#ifndef STREAM_STREAM_H
#define STREAM_STREAM_H

#include "gl/commands.h"
#include "support/list.h"

#define COMMAND_CODE(name) COMMAND_##name,
enum command_code {
    GL_COMMANDS(COMMAND_CODE)
};
#undef COMMAND_CODE

enum {
    COMMAND_CAPACITY = 256 * 1024,
    COMMAND_ALIGNMENT = 8
};

struct command_header {
    enum command_code code;
    /* With this header, and without the padding that follows. */
    uint32_t size;
};

struct chunk {
    uint32_t command_size;
    uint32_t area_sizes[AREA_COUNT];
    uint32_t presents;
    /* Each is in `own_areas`, or in the direct ring. */
    uint8_t *areas[AREA_COUNT];
    _Alignas(16) uint8_t commands[COMMAND_CAPACITY];
    uint8_t own_areas[AREA_COUNT][AREA_CAPACITY];
};

/* Owned by a device, and touched only by the thread that holds the device's lock. The render thread sees the queue. */
struct stream {
    /* The one being recorded, and how many came before it. */
    struct chunk *chunk;
    uint32_t chunk_number;
    /* The last command, while it is a draw that may still grow. */
    struct gl_draw *open_draw;
    struct gl_features features;
    /* Every image that has an OpenGL copy, by `link`. */
    struct list images;
    /* The GPU is lost: commands can still be recorded, but they draw nothing and read nothing back. This alone is
     * written by the render thread, and may be read without the lock. */
    _Atomic bool is_lost;
    struct queue *queue;
};

/* Starts a render thread. D3DERR_NOTAVAILABLE if there is no usable OpenGL. */
HRESULT stream_create(struct stream **out);
void stream_destroy(struct stream *stream);

/* Moves on to a new render thread and context. Every OpenGL object must have been destroyed or evicted first. False if
 * the driver is not back yet, or is no longer the same. */
bool stream_restart(struct stream *stream);

/* Hands over what has been recorded. */
void stream_submit(struct stream *stream);
/* Also waits until the render thread has run it. */
void stream_finish(struct stream *stream);
bool stream_is_idle(const struct stream *stream);
/* Whether the render thread has come as far as this value of `chunk_number`. */
bool stream_has_run(const struct stream *stream, uint32_t chunk_number);

/* Records and submits a frame, then waits until at most `max_latency` frames are still to be finished. */
void stream_present(struct stream *stream, const struct gl_present *present, uint32_t max_latency);
/* The frames that the GPU was not yet seen to finish. Asking makes the render thread look again. */
uint32_t stream_frames_pending(struct stream *stream);

/* Makes sure that this much more fits in the current chunk, so that commands and their data stay together. */
static inline void stream_reserve(struct stream *stream, uint32_t commands, uint32_t constants, uint32_t vertices,
                                  uint32_t indices)
{
    const struct chunk *chunk = stream->chunk;

    if (UNLIKELY(chunk->command_size + commands > COMMAND_CAPACITY ||
                 chunk->area_sizes[AREA_CONSTANTS] + constants > AREA_CAPACITY ||
                 chunk->area_sizes[AREA_VERTICES] + vertices > AREA_CAPACITY ||
                 chunk->area_sizes[AREA_INDICES] + indices > AREA_CAPACITY))
        stream_submit(stream);
}

/* Takes reserved bytes of an area, and gives their offset. */
static inline uint32_t stream_take(struct stream *stream, enum data_area area, uint32_t size, uint32_t alignment)
{
    const uint32_t offset = round_up(stream->chunk->area_sizes[area], alignment);

    stream->chunk->area_sizes[area] = offset + size;
    return offset;
}

static inline void *stream_data(const struct stream *stream, enum data_area area, uint32_t offset)
{
    return stream->chunk->areas[area] + offset;
}

/* Room for a command of `size` bytes, which the caller fills in. */
void *stream_record(struct stream *stream, enum command_code code, uint32_t size);

/* Adds a reserved range to the open draw. */
static inline void stream_add_range(struct stream *stream, struct gl_range range)
{
    struct gl_draw *draw = stream->open_draw;

    ((struct command_header *)draw - 1)->size += sizeof(range);
    stream->chunk->command_size += sizeof(range);
    draw->ranges[draw->range_count++] = range;
}

#define RECORD_SIZED(stream, name, extra)                                                                              \
    ((struct gl_##name *)stream_record(stream, COMMAND_##name, sizeof(struct gl_##name) + (extra)))
/* RECORD(stream, blit, .from = a, .to = b). The fields are evaluated first, and may themselves record. */
#define RECORD(stream, name, ...)                                                                                      \
    do {                                                                                                               \
        const struct gl_##name recorded = {__VA_ARGS__};                                                               \
        *RECORD_SIZED(stream, name, 0) = recorded;                                                                     \
    } while (0)

#endif
