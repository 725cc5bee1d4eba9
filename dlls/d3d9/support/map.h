/* A hash table of entries that begin with their key. Keys are compared as bytes, so zero their padding. */
#ifndef SUPPORT_MAP_H
#define SUPPORT_MAP_H

#include "support/util.h"

struct map_slot {
    uint32_t hash;
    void *entry;
};

/* Starts as all zeros but for `key_size`. */
struct map {
    uint32_t key_size, count, capacity;
    struct map_slot *slots;
};

void *map_find(const struct map *map, const void *key);
/* The key must not be in the map yet. False when out of memory. */
bool map_add(struct map *map, void *entry);
/* Adds a zeroed entry of `size` bytes that begins with `key`. NULL when out of memory. */
void *map_add_zeroed(struct map *map, const void *key, size_t size);
/* Drops each entry for which `take` gives true; that function frees it. */
void map_remove_some(struct map *map, bool (*take)(void *entry, void *context), void *context);
/* Hands each entry to `release`, and leaves the map empty. */
void map_clear(struct map *map, void (*release)(void *entry, void *context), void *context);

/* A `release` for entries that need only free(). */
void map_free_entry(void *entry, void *context);

#endif
