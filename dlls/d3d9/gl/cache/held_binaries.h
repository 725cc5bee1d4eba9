/* Program binaries on their way from one context of the process to another, where the disk does not carry them. */
#ifndef GL_CACHE_HELD_BINARIES_H
#define GL_CACHE_HELD_BINARIES_H

#include "support/util.h"

struct held_binary {
    struct held_binary *next;
    uint64_t hash;
    uint32_t format;
    size_t size;
    _Alignas(8) uint8_t bytes[];
};

/* Keeps a copy, until newer ones need the room. */
void held_binary_add(uint64_t hash, uint32_t format, const void *bytes, size_t size);
/* NULL if there is none. The caller frees it. */
struct held_binary *held_binary_take(uint64_t hash);
void held_binaries_drop(void);

#endif
