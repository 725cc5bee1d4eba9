/* Programs draw to a small target with the screen's depth buffer, and only one of the two may be scaled. A stand-in of
 * the right scale then takes the other's place. Contents are copied either way only when they are needed, which between
 * two clears is never. */
#include "stream/image.h"

#include <stdlib.h>

enum {
    MAX_STAND_INS = 8
};

struct stand_ins {
    struct image *images[MAX_STAND_INS];
    uint32_t next_slot;
    /* The one last used, and of what it holds the top left corner. */
    struct image *current;
    struct gl_surface surface;
    uint32_t version;
};

static RECT common_rect(struct image_part a, struct image_part b)
{
    const RECT first = image_rect(a.image, a.level), second = image_rect(b.image, b.level);

    return rect_intersection(&first, &second);
}

bool image_scales_match(struct image_part part, struct image_part leader)
{
    if (!part.image || !leader.image || (!image_is_scaled(part.image) && !image_is_scaled(leader.image)))
        return true;

    const RECT common = common_rect(part, leader), whole = image_real_whole(part);
    const RECT needed = image_real_rect(leader, &common), has = image_real_rect(part, &common);

    /* Sizes are rounded, so one scale may give ratios that differ a little. */
    return rect_contains(&whole, &needed) && labs(has.right - needed.right) <= 1 &&
           labs(has.bottom - needed.bottom) <= 1;
}

static bool holds(const struct stand_ins *stand_ins, struct image_part part)
{
    const struct gl_surface surface = image_surface(part);

    return stand_ins->current && stand_ins->version == part.image->version &&
           !memcmp(&stand_ins->surface, &surface, sizeof(surface));
}

void image_recall_stand_in(struct image *image)
{
    if (!image->stand_in_is_newer)
        return;

    const struct stand_ins *stand_ins = image->stand_ins;
    const RECT corner = image_rect(stand_ins->current, 0);

    image->stand_in_is_newer = false;
    image_record_blit((struct image_part){image, stand_ins->surface.face, stand_ins->surface.level}, &corner,
                      (struct image_part){.image = stand_ins->current}, &corner, false);
}

struct image_part image_holder(struct image_part part)
{
    if (part.image && part.image->stand_in_is_newer && holds(part.image->stand_ins, part))
        return (struct image_part){.image = part.image->stand_ins->current};
    return part;
}

void image_abandon_stand_in(struct image_part part)
{
    if (part.image->stand_in_is_newer && holds(part.image->stand_ins, part))
        part.image->stand_in_is_newer = false;
}

static struct image_description describe_stand_in(struct image_part part, struct image_part leader)
{
    const RECT own = common_rect(part, leader), real = image_real_rect(leader, &own);
    const bool is_scaled = image_is_scaled(leader.image);

    return (struct image_description){
        .kind = TEXTURE_2D,
        .format = part.image->description.format,
        .width = own.right,
        .height = own.bottom,
        .depth = 1,
        .real_width = is_scaled ? max_u32(real.right, 1) : 0,
        .real_height = is_scaled ? max_u32(real.bottom, 1) : 0,
        .levels = 1,
        .samples = part.image->description.samples,
        .in_gl = true,
        .is_target = true,
    };
}

static struct image *find_stand_in(struct image *image, const struct image_description *wanted, bool *evicted)
{
    struct stand_ins *stand_ins = image->stand_ins;

    for (size_t i = 0; i < MAX_STAND_INS && stand_ins->images[i]; i++) {
        const struct image_description *has = &stand_ins->images[i]->description;

        if (has->width == wanted->width && has->height == wanted->height && has->real_width == wanted->real_width &&
            has->real_height == wanted->real_height)
            return stand_ins->images[i];
    }

    struct image *fresh = image_create(image->stream, wanted);
    if (!fresh)
        return NULL;

    struct image **slot = &stand_ins->images[stand_ins->next_slot++ % MAX_STAND_INS];
    image_recall_stand_in(image);
    stand_ins->current = NULL;
    *evicted |= *slot != NULL;
    image_destroy(*slot);
    return *slot = fresh;
}

struct image_part image_stand_in(struct image_part part, struct image_part leader, enum stand_in_use use, bool *evicted)
{
    if (image_scales_match(part, leader))
        return part;

    struct image *image = part.image;
    if (!image->stand_ins && !(image->stand_ins = calloc(1, sizeof(*image->stand_ins))))
        return (struct image_part){0};

    struct stand_ins *stand_ins = image->stand_ins;
    const struct image_description wanted = describe_stand_in(part, leader);
    const struct image_part stand_in = {.image = find_stand_in(image, &wanted, evicted)};
    if (!stand_in.image)
        return stand_in;

    if (stand_in.image != stand_ins->current || !holds(stand_ins, part)) {
        const RECT corner = image_rect(stand_in.image, 0);

        image_ready(image);
        if (use != STAND_IN_OVERWRITE)
            image_record_blit(stand_in, &corner, part, &corner, false);
    }
    if (use != STAND_IN_READ) {
        image_gl_changed(part);
        image->stand_in_is_newer = true;
    }
    stand_ins->current = stand_in.image;
    stand_ins->surface = image_surface(part);
    stand_ins->version = image->version;
    return stand_in;
}

void image_free_stand_ins(struct image *image)
{
    for (size_t i = 0; image->stand_ins && i < MAX_STAND_INS; i++)
        image_destroy(image->stand_ins->images[i]);
    free(image->stand_ins);
}
