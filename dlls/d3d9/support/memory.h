/* Allocation beyond what the C library offers everywhere. */
#ifndef SUPPORT_MEMORY_H
#define SUPPORT_MEMORY_H

#include "support/util.h"

/* Zeroed memory on a 32-byte boundary, as programs expect of a lock; freed with aligned_free(). */
void *aligned_zeroed(size_t size);
void aligned_free(void *memory);

/* Makes the array at `*items` hold at least `count` items. False, with nothing changed, when out of memory. */
bool array_reserve(void *items, uint32_t *capacity, uint32_t count, size_t item_size);

#endif
