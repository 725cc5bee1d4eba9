/* The cursor is the system's where possible, since that moves without waiting for a frame. */
#include "api/presentation.h"

#include <stdlib.h>

#define LOG_CHANNEL CHANNEL_WINDOW

void cursor_free(struct cursor *cursor)
{
    system_cursor_destroy(cursor->system);
    private_image_free(cursor->picture);
}

void cursor_draw(const struct cursor *cursor, struct gl_present *present)
{
    if (!cursor->visible || system_cursor_is_showing(cursor->system))
        return;
    present->overlays[OVERLAY_CURSOR] =
        (struct gl_overlay){cursor->picture->gl,
                            {(LONG)((uint32_t)cursor->position.x - cursor->hot_spot.x),
                             (LONG)((uint32_t)cursor->position.y - cursor->hot_spot.y)}};
}

/* Rows without padding, from malloc(). NULL when out of memory. */
static uint32_t *copy_pixels(const struct surface *surface, const D3DBOX *box)
{
    const struct image_part part = surface_part(surface);
    const struct pixels to = argb_pixels_create(box->Right, box->Bottom);

    if (to.memory && !part.image->memory) {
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

static HRESULT WINAPI device_SetCursorProperties(IDirect3DDevice9Ex *iface, UINT x, UINT y, IDirect3DSurface9 *bitmap)
{
    struct device *device = device_from_iface(iface);
    struct cursor *cursor = &device->presentation->cursor;
    const struct surface *surface = surface_from_iface(bitmap);
    D3DDISPLAYMODE mode;

    TRACE("hot spot (%u,%u), %s", x, y, surface_name(surface));
    LOCK_DEVICE(device);

    if (!surface)
        return INVALID_CALL("the surface is NULL");
    if (surface->texture->object.device != device)
        return FOREIGN_OBJECT(surface_name(surface));
    if (surface->texture->description.format != D3DFMT_A8R8G8B8)
        return INVALID_CALL("a cursor must be in D3DFMT_A8R8G8B8");

    const D3DBOX box = image_box(&surface->texture->image, surface->level);
    const uint32_t width = box.Right, height = box.Bottom;
    if ((width & (width - 1)) || (height & (height - 1)))
        return INVALID_CALL("the sides of %ux%u are not powers of two", width, height);
    if (SUCCEEDED(adapter_get_mode(device->presentation->adapter, &mode)) &&
        (width > mode.Width || height > mode.Height))
        return INVALID_CALL("%ux%u is larger than the display", width, height);

    uint32_t *pixels = copy_pixels(surface, &box);
    struct image *picture = pixels ? private_image_from_pixels(device, D3DFMT_A8R8G8B8, width, height, pixels) : NULL;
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
    return picture ? D3D_OK : OUT_OF_MEMORY();
}

static void WINAPI device_SetCursorPosition(IDirect3DDevice9Ex *iface, int x, int y, DWORD flags)
{
    struct device *device = device_from_iface(iface);
    struct presentation *presentation = device->presentation;

    TRACE("(%d,%d), flags %#x", x, y, flags);
    LOCK_DEVICE(device);

    presentation->cursor.position = (POINT){x, y};
    /* Under window_mode the program's idea of the screen is not the desktop's, and the mouse would run away. */
    if (presentation->cursor.picture && (!presentation->fullscreen || options.window_mode == WINDOW_MODE_PROGRAM))
        system_cursor_move(presentation->cursor.position);
}

static BOOL WINAPI device_ShowCursor(IDirect3DDevice9Ex *iface, BOOL show)
{
    struct device *device = device_from_iface(iface);
    struct cursor *cursor = &device->presentation->cursor;

    TRACE("%s", show ? "TRUE" : "FALSE");
    LOCK_DEVICE(device);

    const bool was_visible = cursor->visible;
    if (cursor->picture) {
        cursor->visible = show;
        system_cursor_show(cursor->system, show);
    }
    return was_visible;
}

void device_add_cursor_methods(IDirect3DDevice9ExVtbl *methods)
{
    methods->SetCursorProperties = device_SetCursorProperties;
    methods->SetCursorPosition = device_SetCursorPosition;
    methods->ShowCursor = device_ShowCursor;
}
