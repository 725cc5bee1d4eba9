#define LOG_CHANNEL CHANNEL_DEVICE
#include "stream/stream.h"

#include "platform/fpu.h"
#include "platform/thread.h"
#include "stream/direct_ring.h"
#include "support/log.h"
#include "support/memory.h"
#include "support/options.h"

#include <stdlib.h>

/* A power of two, so that the counters may wrap. */
enum {
    CHUNK_COUNT = 8
};

enum render_status {
    RENDER_STARTING,
    RENDER_RUNNING,
    RENDER_FAILED
};

/* A thread that may sleep until the other one has done something. Waking it costs a system call only if it does. */
struct sleeper {
    struct event *event;
    _Atomic bool asleep;
};

/* What the two threads share. The recorder owns it, and the chunk that it records; the render thread has the chunks
 * from `executed` up to `submitted`. */
struct queue {
    struct chunk *chunks;
    struct platform_context *context;
    /* NULL while no thread can start, as in a DllMain. The recorder then does the render thread's work itself. */
    struct thread *thread;
    /* NULL unless the context is usable. */
    struct gl_device *gl;
    _Atomic enum render_status status;
    /* Written before `status`. */
    HRESULT start_result;
    struct gl_features features;
    _Atomic bool stopping;
    /* The stream's. */
    _Atomic bool *is_lost;
    _Atomic uint32_t submitted, executed;
    _Atomic uint32_t frames_submitted, frames_finished, max_latency;
    /* The render thread's own: the frames that it has given to the driver. */
    uint32_t frames_issued;
    /* The recorder's own, once the device is open. */
    struct direct_ring direct;
    struct sleeper renderer, recorder;
};

static void wake(struct sleeper *sleeper)
{
    if (atomic_exchange(&sleeper->asleep, false))
        event_signal(sleeper->event);
}

#define RUN_COMMAND(name)                                                                                              \
    case COMMAND_##name:                                                                                               \
        gl_##name(gl, (const void *)(header + 1));                                                                     \
        break;

static void run_command(struct gl_device *gl, const struct command_header *header)
{
    switch (header->code) {
        GL_COMMANDS(RUN_COMMAND)
    }
}

static void run_if_bookkeeping(struct gl_device *gl, const struct command_header *header)
{
    switch (header->code) {
        GL_BOOKKEEPING_COMMANDS(RUN_COMMAND)
    default:
        break;
    }
}

static void run_chunk(struct gl_device *gl, struct chunk *chunk)
{
    gl_begin_commands(gl, chunk->areas, chunk->area_sizes, chunk->command_size / sizeof(struct gl_range));
    for (uint32_t offset = 0; offset < chunk->command_size;) {
        const struct command_header *header = (const void *)(chunk->commands + offset);

        if (UNLIKELY(gl_is_lost(gl)))
            run_if_bookkeeping(gl, header);
        else
            run_command(gl, header);
        offset += round_up(header->size, COMMAND_ALIGNMENT);
    }
    gl_end_commands(gl);
}

/* With nothing else to run, the render thread waits for the frame that the recorder is waiting for. */
static void run_next_chunk(struct queue *queue)
{
    struct chunk *chunk = &queue->chunks[queue->executed % CHUNK_COUNT];
    struct gl_device *gl = queue->gl;

    if (gl)
        run_chunk(gl, chunk);
    queue->frames_issued += chunk->presents;

    const uint32_t latency = queue->submitted - queue->executed == 1 ? queue->max_latency : UINT32_MAX;
    queue->frames_finished = queue->frames_issued - (gl ? gl_frames_unfinished(gl, latency) : 0);
    *queue->is_lost = !gl || gl_is_lost(gl);
    queue->executed++;
    wake(&queue->recorder);
}

static bool wait_for_chunk(struct queue *queue)
{
    while (queue->executed == queue->submitted) {
        if (queue->stopping)
            return false;
        queue->renderer.asleep = true;
        if (queue->executed == queue->submitted && !queue->stopping)
            event_wait(queue->renderer.event);
    }
    return true;
}

static void open_device(struct queue *queue)
{
    queue->start_result = gl_device_create(queue->context, &queue->features, &queue->gl);
    queue->direct.memory = queue->gl ? gl_direct_ring(queue->gl) : NULL;
    queue->status = queue->gl ? RENDER_RUNNING : RENDER_FAILED;
    wake(&queue->recorder);
}

static void close_device(struct queue *queue)
{
    if (queue->gl)
        gl_device_destroy(queue->gl);
}

static void enter_context(struct queue *queue)
{
    _mm_setcsr(DEFAULT_MXCSR);
    if (!platform_context_enter(queue->context))
        queue->gl = NULL;
}

static void render(void *argument)
{
    struct queue *queue = argument;

    enter_context(queue);
    if (queue->status == RENDER_STARTING)
        open_device(queue);
    while (wait_for_chunk(queue))
        run_next_chunk(queue);
    close_device(queue);
}

static void stand_in(struct queue *queue, void (*work)(struct queue *queue))
{
    const struct fpu_state fpu = fpu_enter_default();

    enter_context(queue);
    work(queue);
    platform_context_leave(queue->context);
    fpu_restore(fpu);
}

/* Has the render thread do what is next, which is `work`. The thread starts as soon as it can. */
static void get_done(struct queue *queue, void (*work)(struct queue *queue))
{
    if (!queue->thread && thread_can_start())
        queue->thread = thread_start(render, queue);
    if (queue->thread)
        wake(&queue->renderer);
    else
        stand_in(queue, work);
}

/* While the process exits, the render thread is gone and nothing is waited for. A call that does not return from the
 * driver cannot be taken back, and it may only be slow; so that is reported, and the wait goes on. */
static void wait_until(struct queue *queue, bool (*condition)(const struct queue *queue, uint32_t limit),
                       uint32_t limit)
{
    uint32_t patience = 2 * options.gpu_timeout;

    while (queue->thread && !condition(queue, limit)) {
        queue->recorder.asleep = true;
        if (condition(queue, limit))
            return;

        const enum wait_result result = event_wait_for(queue->recorder.event, queue->thread,
                                                       patience ? (uint64_t)patience * NS_PER_SECOND : WAIT_FOR_EVER);
        if (result == EVENT_TIMED_OUT) {
            ERR("the OpenGL driver has kept the program waiting for %u s, and may have hung", patience);
            patience = 0;
        } else if (result != EVENT_SIGNALLED) {
            return;
        }
    }
}

static bool has_started(const struct queue *queue, UNUSED uint32_t limit)
{
    return queue->status != RENDER_STARTING;
}

static bool chunks_pending_within(const struct queue *queue, uint32_t limit)
{
    return queue->submitted - queue->executed <= limit;
}

static bool frames_pending_within(const struct queue *queue, uint32_t limit)
{
    return queue->frames_submitted - queue->frames_finished <= limit;
}

static HRESULT start(struct queue *queue)
{
    queue->chunks = aligned_zeroed(CHUNK_COUNT * sizeof(*queue->chunks));
    queue->renderer.event = event_create();
    queue->recorder.event = event_create();
    queue->context = platform_context_create(LOG_IS_ON(LOG_WARN, CHANNEL_GL));
    if (!queue->chunks || !queue->renderer.event || !queue->recorder.event || !queue->context)
        return OUT_OF_MEMORY();

    get_done(queue, open_device);
    wait_until(queue, has_started, 0);
    return queue->status == RENDER_STARTING ? D3DERR_NOTAVAILABLE : queue->start_result;
}

static void queue_destroy(struct queue *queue)
{
    if (queue->thread) {
        queue->stopping = true;
        wake(&queue->renderer);
        thread_join(queue->thread);
    } else if (queue->gl) {
        stand_in(queue, close_device);
    }
    if (queue->context)
        platform_context_destroy(queue->context);
    if (queue->renderer.event)
        event_destroy(queue->renderer.event);
    if (queue->recorder.event)
        event_destroy(queue->recorder.event);
    aligned_free(queue->chunks);
    free(queue);
}

static HRESULT queue_create(struct stream *stream, struct queue **out)
{
    struct queue *queue = calloc(1, sizeof(*queue));

    if (!queue)
        return OUT_OF_MEMORY();
    queue->submitted = queue->executed = stream->chunk_number;
    queue->is_lost = &stream->is_lost;

    const HRESULT result = start(queue);
    if (FAILED(result))
        queue_destroy(queue);
    else
        *out = queue;
    return result;
}

static void begin_chunk(struct stream *stream)
{
    struct queue *queue = stream->queue;
    struct chunk *chunk = stream->chunk = &queue->chunks[stream->chunk_number % CHUNK_COUNT];
    uint8_t *direct = stream->is_lost ? NULL : direct_ring_borrow(&queue->direct, queue->frames_finished);

    memset(chunk, 0, offsetof(struct chunk, commands));
    for (size_t area = 0; area < AREA_COUNT; area++)
        chunk->areas[area] = area == AREA_VERTICES && direct ? direct : chunk->own_areas[area];
    stream->open_draw = NULL;
}

static void end_chunk(struct queue *queue, const struct chunk *chunk)
{
    if (chunk->areas[AREA_VERTICES] != chunk->own_areas[AREA_VERTICES])
        direct_ring_keep(&queue->direct, chunk->area_sizes[AREA_VERTICES]);
    if (chunk->presents)
        direct_ring_end_frame(&queue->direct, queue->frames_submitted);
}

HRESULT stream_create(struct stream **out)
{
    struct stream *stream = calloc(1, sizeof(*stream));
    const HRESULT result = stream ? queue_create(stream, &stream->queue) : OUT_OF_MEMORY();

    if (!stream || !stream->queue) {
        free(stream);
        return result;
    }
    stream->features = stream->queue->features;
    list_init(&stream->images);
    begin_chunk(stream);
    *out = stream;
    return D3D_OK;
}

void stream_destroy(struct stream *stream)
{
    stream_finish(stream);
    queue_destroy(stream->queue);
    free(stream);
}

/* Formats, sizes and shaders were chosen for these. */
static bool is_same_driver(const struct gl_features *a, const struct gl_features *b)
{
    return !strcmp(a->renderer, b->renderer) && !strcmp(a->version, b->version) &&
           !memcmp(a->has, b->has, sizeof(a->has));
}

bool stream_restart(struct stream *stream)
{
    struct queue *fresh = NULL;

    stream_finish(stream);
    queue_create(stream, &fresh);
    if (!fresh)
        return false;
    if (!is_same_driver(&fresh->features, &stream->features)) {
        ERR("the program began on another driver than %s, and cannot go on with this one", fresh->features.renderer);
        queue_destroy(fresh);
        return false;
    }
    queue_destroy(stream->queue);
    stream->queue = fresh;
    stream->is_lost = false;
    begin_chunk(stream);
    return true;
}

void stream_submit(struct stream *stream)
{
    struct queue *queue = stream->queue;

    if (!stream->chunk->command_size)
        return;
    end_chunk(queue, stream->chunk);
    queue->submitted = ++stream->chunk_number;
    get_done(queue, run_next_chunk);
    wait_until(queue, chunks_pending_within, CHUNK_COUNT - 1);
    begin_chunk(stream);
}

void stream_finish(struct stream *stream)
{
    stream_submit(stream);
    wait_until(stream->queue, chunks_pending_within, 0);
}

bool stream_is_idle(const struct stream *stream)
{
    return chunks_pending_within(stream->queue, 0);
}

bool stream_has_run(const struct stream *stream, uint32_t chunk_number)
{
    return (int32_t)(stream->queue->executed - chunk_number) >= 0;
}

void stream_present(struct stream *stream, const struct gl_present *present, uint32_t max_latency)
{
    *RECORD_SIZED(stream, present, 0) = *present;
    stream->chunk->presents++;
    stream->queue->frames_submitted++;
    stream->queue->max_latency = max_latency;
    stream_submit(stream);
    wait_until(stream->queue, frames_pending_within, max_latency);
}

uint32_t stream_frames_pending(struct stream *stream)
{
    const uint32_t pending = stream->queue->frames_submitted - stream->queue->frames_finished;

    if (pending && stream_is_idle(stream)) {
        RECORD(stream, flush, .wait = false);
        stream_submit(stream);
    }
    return pending;
}

void *stream_record(struct stream *stream, enum command_code code, uint32_t size)
{
    const uint32_t total = sizeof(struct command_header) + size;

    stream_reserve(stream, total + COMMAND_ALIGNMENT, 0, 0, 0);

    const uint32_t offset = round_up(stream->chunk->command_size, COMMAND_ALIGNMENT);
    struct command_header *header = (void *)(stream->chunk->commands + offset);

    *header = (struct command_header){code, total};
    stream->chunk->command_size = offset + total;
    stream->open_draw = NULL;
    return header + 1;
}
