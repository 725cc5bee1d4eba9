/* Shares sections out in ranges. Under Wine each section costs file descriptors, so there are few and large ones. */
#ifndef STREAM_SLABS_H
#define STREAM_SLABS_H

#include "platform/section.h"
#include "support/list.h"

struct slab_range {
    /* NULL for no range. */
    struct slab *slab;
    /* Multiples of SECTION_GRANULE. */
    uint32_t offset, size;
    /* It still holds what an earlier owner wrote. */
    bool is_soiled;
};

/* At least `size` bytes, which must be less than 2 GB. False when out of memory. */
bool slabs_take(struct list *slabs, uint32_t size, struct slab_range *range);
/* A slab goes with its last range. */
void slabs_give_back(const struct slab_range *range);
/* The first view of a range holds zeros. NULL when out of address space; section_unmap() ends it. */
void *slabs_map(struct slab_range *range);

#endif
