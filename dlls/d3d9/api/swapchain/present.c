/* A frame's way from the back buffer to the front buffer and the window, and back out for a screenshot. */
#include "api/swapchain/presentation.h"

#include "api/object/sharing.h"

#include <stdlib.h>

#define LOG_CHANNEL CHANNEL_PRESENT

static RECT whole_buffer(const struct swapchain *swapchain)
{
    return (RECT){0, 0, (LONG)swapchain->parameters.BackBufferWidth, (LONG)swapchain->parameters.BackBufferHeight};
}

static uint32_t swap_interval(const struct swapchain *swapchain, DWORD flags)
{
    const UINT interval = swapchain->parameters.PresentationInterval;

    if (options.vsync != VSYNC_PROGRAM)
        return options.vsync == VSYNC_ON;
    if (interval == D3DPRESENT_INTERVAL_IMMEDIATE || (flags & D3DPRESENT_FORCEIMMEDIATE))
        return 0;
    return interval == D3DPRESENT_INTERVAL_DEFAULT ? 1 : __builtin_ctz(interval) + 1;
}

/* The largest rectangle of the picture's shape, in the middle of the window. */
static RECT letterbox(const RECT *picture, const RECT *window)
{
    const LONG width = min_u32(window->right, (int64_t)picture->right * window->bottom / picture->bottom);
    const LONG height = min_u32(window->bottom, (int64_t)picture->bottom * window->right / picture->right);
    const LONG left = (window->right - width) / 2, top = (window->bottom - height) / 2;

    return (RECT){left, top, left + width, top + height};
}

/* The largest whole multiple of the picture in the middle of `room`; or `room`, if that is too small. */
static RECT whole_multiple(const RECT *picture, const RECT *room)
{
    const POINT size = rect_size(picture), space = rect_size(room);
    const LONG factor = min_u32(space.x / size.x, space.y / size.y);
    const LONG left = room->left + (space.x - factor * size.x) / 2, top = room->top + (space.y - factor * size.y) / 2;

    return factor ? (RECT){left, top, left + factor * size.x, top + factor * size.y} : *room;
}

/* `own` is the source as the program knows it. */
static enum copy_filter frame_filter(const struct image *front, const RECT *own, const struct gl_present *present)
{
    const POINT from = rect_size(&present->from_rect), to = rect_size(&present->to_rect), known = rect_size(own);

    if (to.x < from.x || to.y < from.y) {
        if (!image_is_scaled(front))
            return FILTER_LINEAR;
        return to.x == known.x && to.y == known.y ? FILTER_BLOCKS : FILTER_AREA;
    }
    if (options.upscale == UPSCALE_SMOOTH)
        return FILTER_LINEAR;
    return to.x % from.x || to.y % from.y ? FILTER_AREA : FILTER_POINT;
}

/* Moves both ends of a stretch inside 0 to `limit`, and those of its source with them. */
static void crop_stretch(LONG *start, LONG *end, LONG limit, LONG *source_start, LONG *source_end)
{
    const int64_t origin = *start, length = *end - origin;
    const int64_t source_origin = *source_start, source_length = *source_end - source_origin;

    *start = *start > 0 ? *start : 0;
    *end = *end < limit ? *end : limit;
    *source_start = (LONG)(source_origin + (*start - origin) * source_length / length);
    *source_end = (LONG)(source_origin + ((*end - origin) * source_length + length - 1) / length);
}

/* Cropping moves the picture by up to a texel, so only a frame that no driver could hold is cropped. */
static void crop_huge_frame(struct gl_present *present, int64_t largest)
{
    RECT *from = &present->from_rect, *to = &present->to_rect;

    if ((int64_t)to->right - to->left <= largest && (int64_t)to->bottom - to->top <= largest)
        return;
    crop_stretch(&to->left, &to->right, (LONG)present->window_width, &from->left, &from->right);
    crop_stretch(&to->top, &to->bottom, (LONG)present->window_height, &from->top, &from->bottom);
}

static void aim_frame(const struct swapchain *swapchain, const RECT *from, const RECT *to, HWND window,
                      struct gl_present *present)
{
    const struct image_part front = {.image = swapchain->buffers.front};
    const RECT whole = whole_buffer(swapchain), own = from ? rect_intersection(from, &whole) : whole;
    const bool windowed = swapchain->parameters.Windowed;
    RECT client;

    present->window = window && windowed ? window : swapchain->parameters.hDeviceWindow;
    if (!window_expect_frame(present->window, &client))
        present->window = NULL;
    present->window_width = client.right;
    present->window_height = client.bottom;
    present->from_rect = rect_is_empty(&own) ? empty_rect : image_real_rect(front, &own);
    if (!windowed && options.window_mode != WINDOW_MODE_PROGRAM)
        present->to_rect = letterbox(&whole, &client);
    else
        present->to_rect = to && windowed ? *to : client;

    const RECT covered = rect_intersection(&present->to_rect, &client);
    present->partial = windowed && memcmp(&covered, &client, sizeof(client)) != 0;
    if (rect_is_empty(&covered) || rect_is_empty(&present->from_rect)) {
        present->window = NULL;
        present->to_rect = client;
        return;
    }
    if (options.upscale == UPSCALE_INTEGER && !(to && windowed))
        present->to_rect = whole_multiple(&present->from_rect, &present->to_rect);
    crop_huge_frame(present, swapchain->object.device->stream->features.max_texture_size);
    if (!rect_is_empty(&present->from_rect))
        present->filter = frame_filter(front.image, &own, present);
}

static bool any_buffer_is_locked(const struct swapchain *swapchain)
{
    for (uint32_t i = 0; i < swapchain->parameters.BackBufferCount; i++) {
        if (swapchain->buffers.back[i]->locked_surfaces)
            return true;
    }
    return false;
}

/* Many programs count on a lone back buffer keeping its contents, although D3DSWAPEFFECT_DISCARD does not promise it.
 */
static void swap(struct swapchain *swapchain)
{
    const struct swap_buffers *buffers = &swapchain->buffers;
    const D3DSWAPEFFECT effect = swapchain->parameters.SwapEffect;
    const uint32_t count = swapchain->parameters.BackBufferCount;
    const bool flips = (count > 1 || effect == D3DSWAPEFFECT_FLIP || effect == D3DSWAPEFFECT_FLIPEX) &&
                       !any_buffer_is_locked(swapchain);
    const RECT whole = whole_buffer(swapchain);
    struct image *first = &buffers->back[0]->image;
    const struct image_part from = {first, 0, 0}, to = {buffers->front, 0, 0};

    if (!flips && !first->description.samples && !first->memory && options.lend_back_buffer) {
        NOTE("the back buffer is shown without a copy");
        image_lend(first, buffers->front);
    } else if (flips && !first->description.samples) {
        image_send(first, NULL);
        image_exchange(buffers->front, first);
    } else {
        image_blit(to, &whole, from, &whole, false);
    }
    for (uint32_t i = 1; i < count && flips; i++)
        image_exchange(&buffers->back[i - 1]->image, &buffers->back[i]->image);
    encoder_image_changed(swapchain->object.device->encoder, first);
}

/* How long to wait for max_frame_rate. A late frame is made up for by the next, but by no more than that. */
static uint64_t pace_frame(struct presentation *presentation, uint64_t now)
{
    const uint64_t period = NS_PER_SECOND / options.max_frame_rate;
    const uint64_t due = presentation->next_frame_at + period > now ? presentation->next_frame_at : now;

    presentation->next_frame_at = due + period;
    return due > now ? due - now : 0;
}

/* `window` is the one that the program named, if any. */
static void note_covering(struct swapchain *swapchain, HWND window)
{
    struct presentation *presentation = swapchain->presentation;
    HWND shown_in = window && swapchain->parameters.Windowed ? window : swapchain->parameters.hDeviceWindow;

    if (shown_in == presentation->implicit->parameters.hDeviceWindow)
        presentation->covering = swapchain == presentation->implicit ? NULL : swapchain;
    else if (presentation->covering == swapchain)
        presentation->covering = NULL;
}

static HRESULT present_frame(struct swapchain *swapchain, const RECT *from, const RECT *to, HWND window, DWORD flags,
                             uint64_t *pause)
{
    struct device_base *device = swapchain->object.device;
    struct presentation *presentation = swapchain->presentation;
    struct gl_present present = {0};

    LOCK_DEVICE(device);

    if (device_health(device) != DEVICE_WORKING)
        return NEEDS_RESET(device);
    if ((flags & D3DPRESENT_DONOTWAIT) && stream_frames_pending(device->stream) >= presentation->frame_latency)
        return ANSWER_NO(D3DERR_WASSTILLDRAWING, "%u frames are still to be shown", presentation->frame_latency);
    if (flags & D3DPRESENT_LINEAR_CONTENT)
        FIXME("D3DPRESENT_LINEAR_CONTENT is ignored, as D3DCAPS3_LINEAR_TO_SRGB_PRESENTATION is not set");

    const HRESULT status = presentation->status;
    present.interval = swap_interval(swapchain, flags);
    aim_frame(swapchain, from, to, window, &present);
    if (!swapchain->parameters.Windowed) {
        fullscreen_expect_frame(presentation->fullscreen, &present.to_rect);
        cursor_draw(&presentation->cursor, presentation->fullscreen, &present);
        present.gamma = presentation->gamma ? presentation->gamma->gl : NULL;
    }
    sharing_flush(device);
    encoder_end_frame(device->encoder);
    if (device->inspector)
        inspector_end_frame(device->inspector, &swapchain->buffers.back[0]->image, &device->memory, &present);
    if (!(flags & D3DPRESENT_DONOTFLIP))
        swap(swapchain);
    present.source = swapchain->buffers.front->gl;
    if (status == S_PRESENT_OCCLUDED)
        present.window = NULL;
    NOTE("%s goes to %s after %u vertical blanks", rect_text(&present.from_rect),
         present.window ? rect_text(&present.to_rect) : "no window", present.interval);
    stream_present(device->stream, &present, presentation->frame_latency);

    note_covering(swapchain, window);
    swapchain->present_count++;
    swapchain->presented_at = time_now_ns();
    if (options.max_frame_rate)
        *pause = pace_frame(presentation, swapchain->presented_at);
    if (*pause)
        NOTE("waiting %u us for max_frame_rate", (unsigned)(*pause / 1000));
    log_next_frame();
    return status;
}

HRESULT swapchain_present(struct swapchain *swapchain, const RECT *from, const RECT *to, HWND window, DWORD flags)
{
    uint64_t pause = 0;
    const HRESULT result = present_frame(swapchain, from, to, window, flags, &pause);

    /* Outside the lock, so that the program's other threads can go on loading. */
    if (pause)
        time_sleep_ns(pause);
    return result;
}

/* Where the front buffer goes in a picture of the display. A picture of the buffer's own size gets just the buffer. */
static RECT screenshot_area(const struct swapchain *swapchain, const D3DBOX *picture)
{
    const RECT whole = whole_buffer(swapchain);
    const struct presentation *presentation = swapchain->presentation;
    HWND window = (swapchain == presentation->covering ? presentation->implicit : swapchain)->parameters.hDeviceWindow;
    RECT client;

    if (!swapchain->parameters.Windowed || !window_client_area(window, &client) ||
        ((LONG)picture->Right == whole.right && (LONG)picture->Bottom == whole.bottom))
        return whole;

    const RECT display = display_bounds(&swapchain->presentation->adapter->display);
    const POINT origin = window_client_origin(window);
    const LONG left = origin.x - display.left, top = origin.y - display.top;
    return (RECT){left, top, left + client.right, top + client.bottom};
}

/* The rest of the desktop is left black. */
static void paint_screenshot(const struct pixels *to, const D3DBOX *picture, const RECT *area,
                             const struct pixels *from)
{
    const RECT bounds = rect_from_box(picture), visible = rect_intersection(area, &bounds);
    const int64_t width = from->row_pitch / sizeof(uint32_t), height = from->height;

    pixels_fill(to, picture, D3DCOLOR_XRGB(0, 0, 0));
    for (LONG y = visible.top; y < visible.bottom; y++) {
        const uint32_t row = (y - area->top) * height / (area->bottom - area->top);

        for (LONG x = visible.left; x < visible.right; x++) {
            const uint32_t column = (x - area->left) * width / (area->right - area->left);

            memcpy(pixels_at(to, x, y, 0), pixels_at(from, column, row, 0), 3);
        }
    }
}

struct pixels argb_pixels_create(uint32_t width, uint32_t height)
{
    const struct format *format = format_find(D3DFMT_A8R8G8B8);
    const uint32_t pitch = format_row_bytes(format, width);

    return (struct pixels){.format = format, .memory = calloc(height, pitch), .row_pitch = pitch, .height = height};
}

HRESULT swapchain_read_front(struct swapchain *swapchain, IDirect3DSurface9 *destination)
{
    struct device_base *device = swapchain->object.device;
    struct surface *surface = surface_from_iface(destination);

    LOCK_DEVICE(device);

    if (!surface)
        return INVALID_CALL("the surface is NULL");
    if (surface->texture->object.device != device)
        return FOREIGN_OBJECT(surface_name(surface));

    /* The picture is of the screen, whichever swap chain put it there. */
    if (swapchain == swapchain->presentation->implicit && swapchain->presentation->covering)
        swapchain = swapchain->presentation->covering;

    const struct texture_description *description = &surface->texture->description;
    const D3DBOX picture = image_box(&surface->texture->image, surface->level);
    const RECT whole = whole_buffer(swapchain);
    if (description->pool != D3DPOOL_SYSTEMMEM && description->pool != D3DPOOL_SCRATCH)
        return INVALID_CALL("the surface is in %s, not in system memory", pool_name(description->pool));
    if (description->format != D3DFMT_A8R8G8B8)
        return INVALID_CALL("the surface is in %s, not D3DFMT_A8R8G8B8", format_name(description->format));
    if (!swapchain->parameters.Windowed && ((LONG)picture.Right < whole.right || (LONG)picture.Bottom < whole.bottom))
        return INVALID_CALL("the surface is smaller than the display");
    if (device_health(device) != DEVICE_WORKING)
        return NEEDS_RESET(device);

    const struct pixels front = argb_pixels_create(whole.right, whole.bottom);
    const bool was_read = front.memory && image_read((struct image_part){.image = swapchain->buffers.front}, &front);
    if (was_read) {
        const struct pixels to = image_pixels(surface_part(surface));
        const RECT area = screenshot_area(swapchain, &picture);

        paint_screenshot(&to, &picture, &area, &front);
        surface_memory_changed(surface, &picture);
    }
    free(front.memory);
    return was_read ? D3D_OK : OUT_OF_MEMORY();
}
