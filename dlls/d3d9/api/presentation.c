/* The life of a device's presentation, and the device's methods that lead to a swap chain. */
#include "api/presentation.h"
#include "api/factory.h"

#include <stdlib.h>

#define LOG_CHANNEL CHANNEL_PRESENT

struct image *private_image_create(struct device *device, const struct image_description *description)
{
    struct image *image = calloc(1, sizeof(*image));

    if (!image || image_init(image, device->stream, description))
        return image;
    private_image_free(image);
    return NULL;
}

struct image *private_image_from_pixels(struct device *device, D3DFORMAT format, uint32_t width, uint32_t height,
                                        void *pixels)
{
    const struct image_description description = {.kind = TEXTURE_2D,
                                                  .format = format_find(format),
                                                  .width = width,
                                                  .height = height,
                                                  .depth = 1,
                                                  .levels = 1,
                                                  .in_gl = true};
    const struct pixels from = {.format = description.format,
                                .memory = pixels,
                                .row_pitch = format_row_bytes(description.format, width),
                                .height = height};
    struct image *image = private_image_create(device, &description);

    if (image)
        image_write((struct image_part){.image = image}, 0, 0, 0, &from, &(D3DBOX){0, 0, width, height, 0, 1});
    return image;
}

struct pixels argb_pixels_create(uint32_t width, uint32_t height)
{
    const struct format *format = format_find(D3DFMT_A8R8G8B8);
    const uint32_t pitch = format_row_bytes(format, width);

    return (struct pixels){.format = format, .memory = calloc(height, pitch), .row_pitch = pitch, .height = height};
}

void private_image_free(struct image *image)
{
    if (image)
        image_free(image);
    free(image);
}

HRESULT presentation_create(struct device *device, D3DPRESENT_PARAMETERS *parameters, D3DDISPLAYMODEEX *mode)
{
    struct presentation *presentation = device->presentation = calloc(1, sizeof(*presentation));

    if (!presentation || !(presentation->implicit = swapchain_create(device)))
        return OUT_OF_MEMORY();
    presentation->adapter = factory_adapter(device->factory, device->creation.AdapterOrdinal);
    presentation->gamma_ramp = gamma_identity();
    presentation->frame_latency = DEFAULT_FRAME_LATENCY;
    return presentation_configure(device, parameters, mode);
}

void presentation_destroy(struct device *device)
{
    struct presentation *presentation = device->presentation;

    if (!presentation)
        return;
    /* The program may destroy its window next, so the last frame has to be out. */
    stream_finish(device->stream);
    presentation_leave_fullscreen(presentation);
    cursor_free(&presentation->cursor);
    private_image_free(presentation->gamma);
    if (presentation->implicit)
        object_drop(&presentation->implicit->object);
    free(presentation);
    device->presentation = NULL;
}

struct swapchain *device_swapchain(struct device *device, UINT index)
{
    if (!index)
        return device->presentation->implicit;
    (void)INVALID_CALL("swap chain %u, but only the implicit one, 0, has a number", index);
    return NULL;
}

static HRESULT WINAPI device_CreateAdditionalSwapChain(IDirect3DDevice9Ex *iface, D3DPRESENT_PARAMETERS *parameters,
                                                       IDirect3DSwapChain9 **out)
{
    struct device *device = device_from_iface(iface);
    struct swap_buffers buffers = {0};
    D3DPRESENT_PARAMETERS complete;

    TRACE("%s", present_parameters_text(parameters));
    LOCK_DEVICE(device);

    if (!out)
        return NULL_OUTPUT();
    *out = NULL;
    if (!parameters)
        return INVALID_CALL("the presentation parameters are NULL");
    if (!parameters->Windowed || device->presentation->fullscreen)
        return INVALID_CALL("both the device and an additional swap chain must be windowed");

    HRESULT result = swap_parameters_complete(device, parameters, &complete);
    if (SUCCEEDED(result))
        result = swap_buffers_create(&buffers, device, &complete, false);
    if (FAILED(result))
        return result;

    struct swapchain *swapchain = swapchain_create(device);
    if (!swapchain) {
        swap_buffers_free(&buffers);
        return OUT_OF_MEMORY();
    }
    swapchain_adopt(swapchain, &complete, &buffers);
    swapchain->object.blocks_reset = true;
    object_publish(&swapchain->object);
    *out = (IDirect3DSwapChain9 *)&swapchain->iface;
    return D3D_OK;
}

static HRESULT WINAPI device_GetSwapChain(IDirect3DDevice9Ex *iface, UINT index, IDirect3DSwapChain9 **out)
{
    TRACE("swap chain %u", index);

    if (!out)
        return NULL_OUTPUT();
    *out = NULL;

    struct swapchain *swapchain = device_swapchain(device_from_iface(iface), index);
    if (!swapchain)
        return D3DERR_INVALIDCALL;
    object_add_reference(&swapchain->object);
    *out = (IDirect3DSwapChain9 *)&swapchain->iface;
    return D3D_OK;
}

static UINT WINAPI device_GetNumberOfSwapChains(UNUSED IDirect3DDevice9Ex *iface)
{
    TRACE("%s", "");
    return 1;
}

static HRESULT WINAPI device_GetBackBuffer(IDirect3DDevice9Ex *iface, UINT swapchain_index, UINT index,
                                           UNUSED D3DBACKBUFFER_TYPE type, IDirect3DSurface9 **out)
{
    TRACE("swap chain %u, buffer %u", swapchain_index, index);

    if (!out)
        return NULL_OUTPUT();
    *out = NULL;

    struct swapchain *swapchain = device_swapchain(device_from_iface(iface), swapchain_index);
    return swapchain ? swapchain_get_back_buffer(swapchain, index, out) : D3DERR_INVALIDCALL;
}

static HRESULT WINAPI device_GetFrontBufferData(IDirect3DDevice9Ex *iface, UINT index, IDirect3DSurface9 *destination)
{
    TRACE("swap chain %u, %s", index, surface_name(surface_from_iface(destination)));

    struct swapchain *swapchain = device_swapchain(device_from_iface(iface), index);
    return swapchain ? swapchain_read_front(swapchain, destination) : D3DERR_INVALIDCALL;
}

/* The dirty region is a hint, and showing the whole frame is cheaper than following it. */
static HRESULT WINAPI device_Present(IDirect3DDevice9Ex *iface, const RECT *from, const RECT *to, HWND window,
                                     UNUSED const RGNDATA *dirty)
{
    TRACE("from %s, to %s%s", rect_text(from), rect_text(to), window ? ", another window" : "");
    return swapchain_present(device_from_iface(iface)->presentation->implicit, from, to, window, 0);
}

static HRESULT WINAPI device_PresentEx(IDirect3DDevice9Ex *iface, const RECT *from, const RECT *to, HWND window,
                                       UNUSED const RGNDATA *dirty, DWORD flags)
{
    TRACE("from %s, to %s%s, flags %s", rect_text(from), rect_text(to), window ? ", another window" : "",
          present_flags_name(flags));
    return swapchain_present(device_from_iface(iface)->presentation->implicit, from, to, window, flags);
}

void device_add_presentation_methods(IDirect3DDevice9ExVtbl *methods)
{
    methods->CreateAdditionalSwapChain = device_CreateAdditionalSwapChain;
    methods->GetSwapChain = device_GetSwapChain;
    methods->GetNumberOfSwapChains = device_GetNumberOfSwapChains;
    methods->GetBackBuffer = device_GetBackBuffer;
    methods->GetFrontBufferData = device_GetFrontBufferData;
    methods->Present = device_Present;
    methods->PresentEx = device_PresentEx;
    device_add_reset_methods(methods);
    device_add_cursor_methods(methods);
    device_add_display_methods(methods);
    device_add_ex_methods(methods);
}
