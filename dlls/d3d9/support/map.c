#include "support/map.h"

#include "support/hash.h"

#include <stdlib.h>

void *map_find(const struct map *map, const void *key)
{
    if (!map->count)
        return NULL;

    const uint32_t hash = (uint32_t)hash_bytes(key, map->key_size, 0);

    for (uint32_t i = hash;; i++) {
        const struct map_slot *slot = &map->slots[i & (map->capacity - 1)];

        if (!slot->entry || (slot->hash == hash && !memcmp(slot->entry, key, map->key_size)))
            return slot->entry;
    }
}

static void place(struct map_slot *slots, uint32_t capacity, struct map_slot slot)
{
    uint32_t i = slot.hash;

    while (slots[i & (capacity - 1)].entry)
        i++;
    slots[i & (capacity - 1)] = slot;
}

static bool grow(struct map *map)
{
    const uint32_t capacity = max_u32(2 * map->capacity, 16);
    struct map_slot *slots = calloc(capacity, sizeof(*slots));

    if (!slots)
        return false;
    for (uint32_t i = 0; i < map->capacity; i++) {
        if (map->slots[i].entry)
            place(slots, capacity, map->slots[i]);
    }
    free(map->slots);
    map->slots = slots;
    map->capacity = capacity;
    return true;
}

bool map_add(struct map *map, void *entry)
{
    if (2 * map->count >= map->capacity && !grow(map))
        return false;
    place(map->slots, map->capacity, (struct map_slot){(uint32_t)hash_bytes(entry, map->key_size, 0), entry});
    map->count++;
    return true;
}

void *map_add_zeroed(struct map *map, const void *key, size_t size)
{
    void *entry = calloc(1, size);

    if (entry && map_add(map, memcpy(entry, key, map->key_size)))
        return entry;
    free(entry);
    return NULL;
}

void map_remove_some(struct map *map, bool (*take)(void *entry, void *context), void *context)
{
    uint32_t gap = 0;

    while (map->count && map->slots[gap].entry)
        gap++;
    /* Going round from a gap, an entry that stays can only move back, to a slot that has had its turn. */
    for (uint32_t i = 1; i < map->capacity; i++) {
        struct map_slot *slot = &map->slots[(gap + i) & (map->capacity - 1)];
        const struct map_slot old = *slot;

        slot->entry = NULL;
        if (old.entry && take(old.entry, context))
            map->count--;
        else if (old.entry)
            place(map->slots, map->capacity, old);
    }
}

void map_free_entry(void *entry, UNUSED void *context)
{
    free(entry);
}

void map_clear(struct map *map, void (*release)(void *entry, void *context), void *context)
{
    for (uint32_t i = 0; i < map->capacity; i++) {
        if (map->slots[i].entry)
            release(map->slots[i].entry, context);
    }
    free(map->slots);
    *map = (struct map){.key_size = map->key_size};
}
