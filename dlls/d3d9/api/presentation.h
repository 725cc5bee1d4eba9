/* What a device has for showing frames. The files named in the comments share it. */
#ifndef API_PRESENTATION_H
#define API_PRESENTATION_H

#include "api/adapter.h"
#include "api/swapchain.h"
#include "platform/fullscreen.h"
#include "platform/window.h"

enum {
    DEFAULT_FRAME_LATENCY = 3
};

struct cursor {
    /* NULL until the program has set one. */
    struct image *picture;
    struct system_cursor *system;
    POINT hot_spot, position;
    bool visible;
};

struct presentation {
    struct adapter *adapter;
    struct swapchain *implicit;
    /* NULL while windowed. */
    struct fullscreen *fullscreen;
    /* What 9Ex reports where a plain device is lost: S_PRESENT_OCCLUDED or S_PRESENT_MODE_CHANGED. */
    _Atomic HRESULT status;
    bool resetting;

    D3DGAMMARAMP gamma_ramp;
    /* NULL while the ramp changes nothing. */
    struct image *gamma;
    struct cursor cursor;

    uint32_t frame_latency;
    INT gpu_priority;
    /* For max_frame_rate. */
    uint64_t next_frame_at;
};

/* api/presentation.c. NULL, and a line in the log, unless `index` is that of the implicit swap chain. */
struct swapchain *device_swapchain(struct device *device, UINT index);
/* An image of our own, which the program never sees. NULL when out of memory. */
struct image *private_image_create(struct device *device, const struct image_description *description);
/* The same, holding `pixels`, which are in rows without padding. */
struct image *private_image_from_pixels(struct device *device, D3DFORMAT format, uint32_t width, uint32_t height,
                                        void *pixels);
/* Accepts NULL. */
void private_image_free(struct image *image);
/* A8R8G8B8 in rows without padding. The caller frees `memory`, which is NULL when out of memory. */
struct pixels argb_pixels_create(uint32_t width, uint32_t height);

/* api/device_reset.c. `mode` may be NULL. */
HRESULT presentation_configure(struct device *device, D3DPRESENT_PARAMETERS *parameters, const D3DDISPLAYMODEEX *mode);
void presentation_leave_fullscreen(struct presentation *presentation);
void device_add_reset_methods(IDirect3DDevice9ExVtbl *methods);

/* api/device_cursor.c */
void cursor_free(struct cursor *cursor);
/* Adds the cursor to a full-screen frame, unless the system is showing it. */
void cursor_draw(const struct cursor *cursor, struct gl_present *present);
void device_add_cursor_methods(IDirect3DDevice9ExVtbl *methods);

/* api/device_display.c */
D3DGAMMARAMP gamma_identity(void);
HRESULT presentation_raster_status(const struct presentation *presentation, D3DRASTER_STATUS *status);
/* How many refreshes the display had made by a time. */
uint32_t presentation_refresh_count(const struct presentation *presentation, uint64_t time_ns);
void device_add_display_methods(IDirect3DDevice9ExVtbl *methods);

/* api/device_ex.c */
void device_add_ex_methods(IDirect3DDevice9ExVtbl *methods);

#endif
