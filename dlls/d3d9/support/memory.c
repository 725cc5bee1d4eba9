#include "support/memory.h"

#include <stdlib.h>

enum {
    ALIGNMENT = 32
};

void *aligned_zeroed(size_t size)
{
    uint8_t *block = size < SIZE_MAX / 2 ? calloc(1, size + ALIGNMENT) : NULL;

    if (!block)
        return NULL;

    const uint8_t padding = ALIGNMENT - (uintptr_t)block % ALIGNMENT;
    block[padding - 1] = padding;
    return block + padding;
}

void aligned_free(void *memory)
{
    uint8_t *bytes = memory;

    if (bytes)
        free(bytes - bytes[-1]);
}

bool array_reserve(void *items, uint32_t *capacity, uint32_t count, size_t item_size)
{
    void *array;

    if (count <= *capacity)
        return true;

    const uint32_t wanted = max_u32(count, 2 * *capacity + 8);
    memcpy(&array, items, sizeof(array));

    void *grown = wanted > SIZE_MAX / 2 / item_size ? NULL : realloc(array, wanted * item_size);
    if (!grown)
        return false;
    memcpy(items, &grown, sizeof(grown));
    *capacity = wanted;
    return true;
}
