/* Bounds the address space that managed textures take in a 32-bit program. The first ones stay on the heap. Later ones
 * live in sections, and are mapped while they are locked or uploaded, and for a while after. OpenGL copies have a
 * budget too, since a driver may keep them in the same address space. */
#ifndef STREAM_PAGER_H
#define STREAM_PAGER_H

#include "stream/slabs.h"

struct image;

/* In bytes. */
struct paging_amounts {
    uint64_t on_heap, in_sections, mapped, in_gl;
};

/* Owned by a device, and guarded by its lock. */
struct pager {
    bool is_on;
    struct paging_amounts used, limits;
    /* A smaller image stays on the heap. */
    uint32_t smallest_paged;
    struct list slabs;
    /* By `view_link` and `gl_link`, the oldest first. */
    struct list views, gl_copies;
    uint32_t view_count;
};

/* The pager's part of an image. */
struct paging {
    /* Empty for an image on the heap. */
    struct slab_range range;
    struct list view_link, gl_link;
    /* Locks and device contexts, during which the view stays. */
    uint32_t pins;
    /* 0 while there is no OpenGL copy. */
    uint64_t gl_size;
    /* Since the search for copies to evict last came by. */
    bool was_drawn;
};

void pager_init(struct pager *pager);

/* Gives the image zeroed memory, which may not be mapped yet. False when out of memory. */
bool pager_allocate(struct pager *pager, struct image *image);
void pager_free(struct pager *pager, struct image *image);

/* These three take any image. */
/* Makes its `memory` valid, until several other images have been mapped. False when out of address space. */
bool pager_map(struct image *image);
void pager_note_sent(struct image *image);
void pager_note_evicted(struct image *image);

/* While the OpenGL copies exceed their budget, one that was long not drawn and is not among `bound`. Else NULL. */
struct image *pager_choose_eviction(struct pager *pager, struct image *const *bound, size_t bound_count);

#endif
