#include "api/swapchain/cursor.h"

#include "api/swapchain/swapchain.h"
#include "platform/screen_map.h"

#include <stdlib.h>

void cursor_free(struct cursor *cursor)
{
    system_cursor_destroy(cursor->system);
    image_destroy(cursor->picture);
}

void cursor_draw(const struct cursor *cursor, const struct fullscreen *fullscreen, struct gl_present *present)
{
    if (!cursor->visible || system_cursor_is_showing(cursor->system))
        return;

    const RECT bounds = fullscreen_bounds(fullscreen);
    const POINT place = point_rescale(cursor->position, &bounds, &present->to_rect);
    present->overlays[OVERLAY_CURSOR] =
        (struct gl_overlay){cursor->picture->gl, {place.x - cursor->hot_spot.x, place.y - cursor->hot_spot.y}};
}

/* Rows without padding, from malloc(). NULL when out of memory. */
static uint32_t *copy_pixels(const struct surface *surface, const D3DBOX *box)
{
    const struct image_part part = surface_part(surface);
    const struct pixels to = argb_pixels_create(box->Right, box->Bottom);

    if (to.memory && !part.image->description.in_memory) {
        if (image_read(part, &to))
            return (uint32_t *)(void *)to.memory;
    } else if (to.memory && image_fetch(part)) {
        const struct pixels from = image_pixels(part);

        pixels_copy(&to, 0, 0, 0, &from, box);
        return (uint32_t *)(void *)to.memory;
    }
    free(to.memory);
    return NULL;
}

bool cursor_set_picture(struct cursor *cursor, const struct surface *surface, uint32_t x, uint32_t y)
{
    const D3DBOX box = image_box(&surface->texture->image, surface->level);
    const uint32_t width = box.Right, height = box.Bottom;
    uint32_t *pixels = copy_pixels(surface, &box);
    struct image *picture =
        pixels ? image_from_pixels(surface->texture->image.stream, D3DFMT_A8R8G8B8, width, height, pixels) : NULL;

    if (picture) {
        struct cursor old = *cursor;

        cursor->picture = picture;
        cursor->hot_spot = (POINT){(LONG)min_u32(x, width - 1), (LONG)min_u32(y, height - 1)};
        cursor->system = system_cursor_create(pixels, width, height, cursor->hot_spot);
        if (cursor->visible)
            system_cursor_show(cursor->system, true);
        cursor_free(&old);
    }
    free(pixels);
    return picture != NULL;
}
