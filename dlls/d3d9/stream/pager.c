#define LOG_CHANNEL CHANNEL_TEXTURE
#include "stream/pager.h"

#include "platform/address_space.h"
#include "stream/image.h"
#include "support/log.h"
#include "support/memory.h"
#include "support/options.h"

enum {
    HEAP_LIMIT = 256 << 20,
    VIEW_LIMIT = 64 << 20,
    /* Programs use a pointer a little after Unlock, so this many views stay whatever their size. */
    KEPT_VIEWS = 4,
    /* They also write a little past the end, which the heap forgives. */
    SLACK = 4096
};

void pager_init(struct pager *pager)
{
    const struct memory_sizes sizes = memory_sizes();
    const bool always = options.page_textures == VARIANT_ALWAYS;

    /* Wine never refuses a section, and a program that allocates until it fails must not bring the system down. */
    *pager = (struct pager){.is_on = always || (options.page_textures == VARIANT_AUTO && sizeof(void *) == 4),
                            .limits.in_sections = sizes.system / 2};
    if (!always) {
        pager->smallest_paged = SECTION_GRANULE / 2;
        pager->limits.on_heap = HEAP_LIMIT;
        pager->limits.mapped = VIEW_LIMIT;
        pager->limits.in_gl = sizes.address_space / 8 * 3;
    }
    list_init(&pager->slabs);
    list_init(&pager->views);
    list_init(&pager->gl_copies);
}

static bool take_range(struct pager *pager, struct image *image, uint32_t size)
{
    if (pager->used.in_sections + size > pager->limits.in_sections || size > INT32_MAX - SECTION_GRANULE - SLACK ||
        !slabs_take(&pager->slabs, size + SLACK, &image->paging.range))
        return false;
    pager->used.in_sections += image->paging.range.size;
    return true;
}

bool pager_allocate(struct pager *pager, struct image *image)
{
    const uint32_t size = image_size(&image->description);
    const bool prefers_heap = size < pager->smallest_paged || pager->used.on_heap + size <= pager->limits.on_heap;

    if (!prefers_heap && take_range(pager, image, size))
        return true;
    image->memory = aligned_zeroed(size);
    if (image->memory && address_space_has_room(size)) {
        pager->used.on_heap += size;
        return true;
    }
    aligned_free(image->memory);
    image->memory = NULL;
    return prefers_heap && take_range(pager, image, size);
}

static void unmap(struct pager *pager, struct image *image)
{
    section_unmap(image->memory, image->paging.range.size);
    image->memory = NULL;
    list_remove(&image->paging.view_link);
    pager->used.mapped -= image->paging.range.size;
    pager->view_count--;
}

void pager_free(struct pager *pager, struct image *image)
{
    pager_note_evicted(image);
    if (!image->paging.range.slab) {
        pager->used.on_heap -= image->memory ? image_size(&image->description) : 0;
        aligned_free(image->memory);
        return;
    }
    if (image->memory)
        unmap(pager, image);
    pager->used.in_sections -= image->paging.range.size;
    slabs_give_back(&image->paging.range);
}

/* The newest `kept` stay in any case. */
static void trim_views(struct pager *pager, uint64_t limit, uint32_t kept)
{
    struct list *link = pager->views.next;

    for (uint32_t left = pager->view_count; left > kept && pager->used.mapped > limit; left--) {
        struct image *image = CONTAINER_OF(link, struct image, paging.view_link);

        link = link->next;
        if (!image->paging.pins)
            unmap(pager, image);
    }
}

static bool add_view(struct pager *pager, struct image *image)
{
    struct slab_range *range = &image->paging.range;

    if (!(image->memory = slabs_map(range))) {
        trim_views(pager, 0, 0);
        if (!(image->memory = slabs_map(range)))
            return false;
    }
    NOTE("mapping the %u KB of %s", range->size >> 10, image_name(image));
    list_append(&pager->views, &image->paging.view_link);
    pager->used.mapped += range->size;
    pager->view_count++;
    trim_views(pager, pager->limits.mapped, KEPT_VIEWS);
    if (!address_space_has_room(range->size))
        trim_views(pager, 0, 1);
    return true;
}

bool pager_map(struct image *image)
{
    struct pager *pager = image->description.pager;

    if (!image->paging.range.slab)
        return true;
    if (!image->memory)
        return add_view(pager, image);
    list_remove(&image->paging.view_link);
    list_append(&pager->views, &image->paging.view_link);
    return true;
}

void pager_note_sent(struct image *image)
{
    struct pager *pager = image->description.pager;

    if (!pager || image->paging.gl_size)
        return;

    struct image_description stored = image->description;
    stored.format = image->gl->format;
    stored.levels = image->gl->levels;
    image->paging.gl_size = image_size(&stored);
    pager->used.in_gl += image->paging.gl_size;
    list_append(&pager->gl_copies, &image->paging.gl_link);
}

void pager_note_evicted(struct image *image)
{
    if (!image->paging.gl_size)
        return;
    image->description.pager->used.in_gl -= image->paging.gl_size;
    image->paging.gl_size = 0;
    list_remove(&image->paging.gl_link);
}

static bool is_among(const struct image *image, struct image *const *images, size_t count)
{
    while (count && images[count - 1] != image)
        count--;
    return count;
}

/* The clock algorithm, which costs a draw only one flag. Two rounds find a copy if there is one. */
struct image *pager_choose_eviction(struct pager *pager, struct image *const *bound, size_t bound_count)
{
    const struct list *last = pager->gl_copies.previous;

    for (uint32_t rounds = 0; pager->used.in_gl > pager->limits.in_gl && rounds < 2;) {
        struct list *link = pager->gl_copies.next;
        struct image *image = CONTAINER_OF(link, struct image, paging.gl_link);

        if (!image->paging.was_drawn && !is_among(image, bound, bound_count)) {
            NOTE("evicting %s, since OpenGL's copies of managed textures are over their budget", image_name(image));
            return image;
        }
        image->paging.was_drawn = false;
        list_remove(link);
        list_append(&pager->gl_copies, link);
        rounds += link == last;
    }
    return NULL;
}
