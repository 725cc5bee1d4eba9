#define LOG_CHANNEL CHANNEL_BUFFER
#include "stream/store.h"

#include "stream/indices.h"
#include "support/log.h"
#include "support/memory.h"
#include "support/options.h"

enum {
    /* Programs write a little past the end of a lock, and Windows lets them. */
    SLACK = 64,
    /* Less than this is sent with its neighbours rather than remembered. */
    SMALLEST_REMAINDER = 256,
};

bool store_init(struct store *store, uint32_t size, uint32_t index_size, bool dynamic)
{
    *store = (struct store){
        .memory = aligned_zeroed((size_t)size + SLACK), .size = size, .index_size = index_size, .dynamic = dynamic};
    store_changed(store, 0, size);
    return store->memory != NULL;
}

void store_free(struct store *store, struct pool *pool)
{
    pool_give_back(pool, &store->placement);
    aligned_free(store->memory);
}

void store_changed(struct store *store, uint32_t offset, uint32_t size)
{
    const struct span span = {offset, offset + size};
    struct span *nearest = NULL;
    uint32_t smallest_gap = UINT32_MAX;

    store->streamed = 0;
    store->measured = (struct measurement){0};
    /* A discard leaves the whole buffer unsent, so the locks after it add nothing. */
    if (store->unsent_count && span.start >= store->unsent[0].start && span.end <= store->unsent[0].end)
        return;
    if (size == store->size)
        store->unsent_count = 0;
    for (struct span *other = store->unsent; other < store->unsent + store->unsent_count; other++) {
        const uint32_t later_start = max_u32(span.start, other->start);
        const uint32_t gap = later_start - min_u32(later_start, min_u32(span.end, other->end));

        if (gap < smallest_gap) {
            smallest_gap = gap;
            nearest = other;
        }
    }
    if (nearest && (!smallest_gap || store->unsent_count == MAX_UNSENT_SPANS))
        *nearest = (struct span){min_u32(nearest->start, span.start), max_u32(nearest->end, span.end)};
    else if (size)
        store->unsent[store->unsent_count++] = span;
}

/* Once draws have taken along as much as sending would cost, the contents are evidently here to stay. */
bool store_prefers_streaming(const struct store *store)
{
    uint64_t unsent = 0;

    if (!store->dynamic || !options.stream_small_draws)
        return false;
    for (uint32_t i = 0; i < store->unsent_count; i++)
        unsent += store->unsent[i].end - store->unsent[i].start;
    return unsent && (store->streamed < unsent || store->locks);
}

static void note_highest_index(struct store *store, struct span span)
{
    const uint32_t first = span.start / store->index_size;
    const uint32_t end = min_u32(divide_up(span.end, store->index_size), store->size / store->index_size);
    const struct index_run run = {store->memory + (size_t)first * store->index_size, store->index_size, end - first};

    if (span.end - span.start == store->size)
        store->highest_index = 0;
    if (first < end)
        store->highest_index = max_u32(store->highest_index, indices_range(&run).highest);
}

static bool place(struct store *store, struct pool *pool, uint32_t alignment)
{
    if (store->placement.buffer)
        return true;
    if (!pool_take(pool, store->size + alignment, !store->dynamic, &store->placement))
        return false;
    store->gl_offset = round_up(store->placement.span.start, alignment);
    return true;
}

static void upload(const struct store *store, struct pool *pool, struct span span)
{
    NOTE("uploading %u bytes at %u of a buffer of %u", span.end - span.start, span.start, store->size);
    buffer_write(pool->stream, store->placement.buffer, store->gl_offset + span.start, store->memory + span.start,
                 span.end - span.start);
}

bool store_send(struct store *store, struct pool *pool, uint32_t alignment)
{
    if (!place(store, pool, alignment))
        return false;
    for (uint32_t i = 0; i < store->unsent_count; i++) {
        upload(store, pool, store->unsent[i]);
        if (store->index_size)
            note_highest_index(store, store->unsent[i]);
    }
    if (!store->locks)
        store->unsent_count = 0;
    return true;
}

/* If that would make one span too many, the span stays whole, and `sent` may be sent again. */
static void cut_out(struct store *store, struct span *span, struct span sent)
{
    const struct span before = {span->start, sent.start}, after = {sent.end, span->end};

    if (before.start == before.end && after.start == after.end)
        *span = store->unsent[--store->unsent_count];
    else if (before.start == before.end)
        *span = after;
    else if (after.start == after.end)
        *span = before;
    else if (store->unsent_count < MAX_UNSENT_SPANS) {
        *span = before;
        store->unsent[store->unsent_count++] = after;
    }
}

bool store_send_part(struct store *store, struct pool *pool, uint32_t alignment, struct span part)
{
    if (!place(store, pool, alignment))
        return false;
    /* Backwards, since cutting changes the end of the list. */
    for (uint32_t i = store->unsent_count; i-- > 0;) {
        struct span *span = &store->unsent[i];
        struct span sent = {max_u32(span->start, part.start), min_u32(span->end, part.end)};

        if (sent.start >= sent.end)
            continue;
        sent.start = sent.start - span->start < SMALLEST_REMAINDER ? span->start : sent.start;
        sent.end = span->end - sent.end < SMALLEST_REMAINDER ? span->end : sent.end;
        upload(store, pool, sent);
        if (!store->locks)
            cut_out(store, span, sent);
    }
    return true;
}

/* Measuring waits until draws have read as many vertices as it will, and serves one layout, so it never costs much. */
const struct bounds *store_bounds(struct store *store, uint32_t offset, uint32_t stride, uint32_t drawn)
{
    struct measurement *measured = &store->measured;

    if (store->dynamic || store->locks)
        return NULL;
    if (offset >= stride)
        offset %= stride;
    if (UNLIKELY(!measured->stride)) {
        const uint32_t count = (store->size - offset - sizeof(D3DVECTOR)) / stride + 1;

        if ((measured->drawn += drawn) < count)
            return NULL;
        *measured = (struct measurement){offset, stride, 0, bounds_around(store->memory + offset, stride, count)};
    }
    return measured->offset == offset && measured->stride == stride ? &measured->bounds : NULL;
}
