#include "stream/pool.h"

#include "support/memory.h"
#include "support/options.h"

#include <stdlib.h>

enum {
    PAGE_SIZE = 2 * 1024 * 1024,
    LARGEST_SHARER = 128 * 1024,
    GRANULE = 16,
    SMALLEST_WRITE = 4096
};

struct pool_page {
    struct pool_page *next;
    struct gl_buffer *buffer;
    uint32_t users;
    /* In order, and never touching. There is always room for one more than there are users. */
    struct span *gaps;
    uint32_t gap_count, gap_capacity;
};

static struct gl_buffer *new_buffer(uint32_t size)
{
    struct gl_buffer *buffer = calloc(1, sizeof(*buffer));

    if (buffer)
        buffer->size = size;
    return buffer;
}

static struct pool_page *add_page(struct pool *pool)
{
    struct pool_page *page = calloc(1, sizeof(*page));

    if (!page)
        return NULL;
    if (!array_reserve(&page->gaps, &page->gap_capacity, 2, sizeof(*page->gaps)) ||
        !(page->buffer = new_buffer(PAGE_SIZE))) {
        free(page->gaps);
        free(page);
        return NULL;
    }
    page->gaps[page->gap_count++] = (struct span){0, PAGE_SIZE};
    page->next = pool->pages;
    return pool->pages = page;
}

static void remove_page(struct pool *pool, struct pool_page *page)
{
    struct pool_page **link = &pool->pages;

    while (*link != page)
        link = &(*link)->next;
    *link = page->next;
    free(page->gaps);
    free(page);
}

static void remove_gap(struct pool_page *page, uint32_t index)
{
    memmove(&page->gaps[index], &page->gaps[index + 1], (--page->gap_count - index) * sizeof(*page->gaps));
}

static bool take_from_page(struct pool_page *page, uint32_t size, struct placement *placement)
{
    for (uint32_t i = 0; i < page->gap_count; i++) {
        const struct span gap = page->gaps[i];

        if (gap.end - gap.start < size)
            continue;
        if (!array_reserve(&page->gaps, &page->gap_capacity, page->users + 2, sizeof(*page->gaps)))
            return false;
        *placement = (struct placement){page->buffer, page, {gap.start, gap.start + size}};
        page->users++;
        page->gaps[i].start += size;
        if (page->gaps[i].start == gap.end)
            remove_gap(page, i);
        return true;
    }
    return false;
}

bool pool_take(struct pool *pool, uint32_t size, bool may_share, struct placement *placement)
{
    if (!may_share || size > LARGEST_SHARER || !options.pool_buffers) {
        *placement = (struct placement){new_buffer(size), NULL, {0, size}};
        return placement->buffer != NULL;
    }

    size = round_up(size, GRANULE);
    for (struct pool_page *page = pool->pages; page; page = page->next) {
        if (take_from_page(page, size, placement))
            return true;
    }

    struct pool_page *page = add_page(pool);
    return page && take_from_page(page, size, placement);
}

static void add_gap(struct pool_page *page, struct span span)
{
    uint32_t i = 0;

    while (i < page->gap_count && page->gaps[i].end < span.start)
        i++;
    while (i < page->gap_count && page->gaps[i].start <= span.end) {
        span = (struct span){min_u32(span.start, page->gaps[i].start), max_u32(span.end, page->gaps[i].end)};
        remove_gap(page, i);
    }
    memmove(&page->gaps[i + 1], &page->gaps[i], (page->gap_count++ - i) * sizeof(*page->gaps));
    page->gaps[i] = span;
}

void pool_give_back(struct pool *pool, struct placement *placement)
{
    struct pool_page *page = placement->page;

    if (page && --page->users) {
        add_gap(page, placement->span);
    } else if (placement->buffer) {
        RECORD(pool->stream, destroy_buffer, placement->buffer);
        if (page)
            remove_page(pool, page);
    }
    *placement = (struct placement){0};
}

void buffer_write(struct stream *stream, struct gl_buffer *buffer, uint32_t offset, const void *bytes, uint32_t size)
{
    for (uint32_t done = 0; done < size;) {
        stream_reserve(stream, sizeof(struct command_header) + sizeof(struct gl_write_buffer) + COMMAND_ALIGNMENT, 0,
                       min_u32(size - done, SMALLEST_WRITE) + GRANULE, 0);

        const uint32_t room = AREA_CAPACITY - round_up(stream->chunk->area_sizes[AREA_VERTICES], GRANULE);
        const uint32_t part = min_u32(size - done, room), source = stream_take(stream, AREA_VERTICES, part, GRANULE);

        memcpy(stream_data(stream, AREA_VERTICES, source), (const uint8_t *)bytes + done, part);
        RECORD(stream, write_buffer, buffer, offset + done, part, source);
        done += part;
    }
}
