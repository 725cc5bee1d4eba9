#include "gl/cache/held_binaries.h"

#include "platform/thread.h"

#include <stdlib.h>

enum {
    MOST_BYTES = 16 * 1024 * 1024
};

/* The newest first. Changed under the process's lock. */
static struct held_binary *first;
static _Atomic size_t total_size;

/* Frees all but the newest that fit. */
static void keep_within(size_t limit)
{
    struct held_binary **link = &first;
    size_t kept = 0;

    for (; *link && kept + (*link)->size <= limit; link = &(*link)->next)
        kept += (*link)->size;
    while (*link) {
        struct held_binary *dropped = *link;

        *link = dropped->next;
        free(dropped);
    }
    total_size = kept;
}

void held_binary_add(uint64_t hash, uint32_t format, const void *bytes, size_t size)
{
    struct held_binary *held = malloc(sizeof(*held) + size);

    if (!held)
        return;
    *held = (struct held_binary){.hash = hash, .format = format, .size = size};
    memcpy(held->bytes, bytes, size);
    process_lock();
    held->next = first;
    first = held;
    keep_within(MOST_BYTES);
    process_unlock();
}

struct held_binary *held_binary_take(uint64_t hash)
{
    struct held_binary **link = &first;

    if (!total_size)
        return NULL;
    process_lock();
    while (*link && (*link)->hash != hash)
        link = &(*link)->next;

    struct held_binary *held = *link;
    if (held) {
        *link = held->next;
        total_size -= held->size;
    }
    process_unlock();
    return held;
}

void held_binaries_drop(void)
{
    process_lock();
    keep_within(0);
    process_unlock();
}
