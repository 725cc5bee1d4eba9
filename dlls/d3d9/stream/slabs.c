#include "stream/slabs.h"

#include <stdlib.h>

enum {
    SLAB_GRANULES = 1024,
    SLAB_SIZE = SLAB_GRANULES * SECTION_GRANULE
};

/* One that is made for a larger range holds nothing else. */
struct slab {
    struct list link;
    struct section *section;
    uint32_t free_count;
    /* The granules from here on were never taken. */
    uint32_t first_fresh;
    bool taken[SLAB_GRANULES];
};

static uint32_t granule_count(uint32_t size)
{
    return min_u32(size / SECTION_GRANULE, SLAB_GRANULES);
}

/* SLAB_GRANULES if there is no such gap. */
static uint32_t find_gap(const struct slab *slab, uint32_t count)
{
    for (uint32_t i = 0, run = 0; count <= slab->free_count && i < SLAB_GRANULES; i++) {
        run = slab->taken[i] ? 0 : run + 1;
        if (run == count)
            return i + 1 - count;
    }
    return SLAB_GRANULES;
}

static struct slab_range occupy(struct slab *slab, uint32_t first, uint32_t size)
{
    const uint32_t count = granule_count(size);
    const bool is_soiled = first < slab->first_fresh;

    memset(slab->taken + first, true, count);
    slab->free_count -= count;
    slab->first_fresh = max_u32(slab->first_fresh, first + count);
    return (struct slab_range){slab, first * SECTION_GRANULE, size, is_soiled};
}

bool slabs_take(struct list *slabs, uint32_t size, struct slab_range *range)
{
    size = round_up(size, SECTION_GRANULE);
    LIST_FOR_EACH (link, slabs) {
        struct slab *slab = CONTAINER_OF(link, struct slab, link);
        const uint32_t first = find_gap(slab, granule_count(size));

        if (first < SLAB_GRANULES) {
            *range = occupy(slab, first, size);
            return true;
        }
    }

    struct slab *fresh = calloc(1, sizeof(*fresh));
    if (!fresh || !(fresh->section = section_create(max_u32(size, SLAB_SIZE)))) {
        free(fresh);
        return false;
    }
    fresh->free_count = SLAB_GRANULES;
    list_append(slabs, &fresh->link);
    *range = occupy(fresh, 0, size);
    return true;
}

void slabs_give_back(const struct slab_range *range)
{
    struct slab *slab = range->slab;

    memset(slab->taken + range->offset / SECTION_GRANULE, false, granule_count(range->size));
    slab->free_count += granule_count(range->size);
    if (slab->free_count < SLAB_GRANULES)
        return;
    list_remove(&slab->link);
    section_destroy(slab->section);
    free(slab);
}

void *slabs_map(struct slab_range *range)
{
    void *view = section_map(range->slab->section, range->offset, range->size);

    if (view && range->is_soiled) {
        memset(view, 0, range->size);
        range->is_soiled = false;
    }
    return view;
}
