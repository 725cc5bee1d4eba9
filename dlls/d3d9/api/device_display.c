/* The display as a device sees it: its mode, its gamma ramp and its beam. */
#include "api/presentation.h"

#define LOG_CHANNEL CHANNEL_PRESENT

enum {
    RAMP_SIZE = 256,
    /* The vertical blank lasts for one line in this many. */
    BLANK_SHARE = 20
};

D3DGAMMARAMP gamma_identity(void)
{
    D3DGAMMARAMP ramp;

    for (uint32_t i = 0; i < RAMP_SIZE; i++)
        ramp.red[i] = ramp.green[i] = ramp.blue[i] = (WORD)(i * 0x101);
    return ramp;
}

/* The ramp is applied while presenting, so a crash cannot leave it on the desktop. */
static struct image *gamma_image(struct device *device, const D3DGAMMARAMP *ramp)
{
    uint16_t texels[RAMP_SIZE][4];
    uint32_t highest = 0;
    bool changes = false;

    for (uint32_t i = 0; i < RAMP_SIZE; i++)
        highest |= ramp->red[i] | ramp->green[i] | ramp->blue[i];

    /* Some programs give 8-bit values, which drivers take as such. */
    const uint32_t scale = highest <= UINT8_MAX ? 0x101 : 1;
    for (uint32_t i = 0; i < RAMP_SIZE; i++) {
        const WORD channels[] = {ramp->red[i], ramp->green[i], ramp->blue[i]};

        for (uint32_t channel = 0; channel < COUNT_OF(channels); channel++) {
            texels[i][channel] = (uint16_t)(channels[channel] * scale);
            changes |= texels[i][channel] >> 8 != i;
        }
        texels[i][3] = UINT16_MAX;
    }
    return changes ? private_image_from_pixels(device, D3DFMT_A16B16G16R16, RAMP_SIZE, 1, texels) : NULL;
}

static void WINAPI device_SetGammaRamp(IDirect3DDevice9Ex *iface, UINT index, DWORD flags, const D3DGAMMARAMP *ramp)
{
    struct device *device = device_from_iface(iface);
    struct presentation *presentation = device->presentation;

    TRACE("swap chain %u, flags %#x", index, flags);
    LOCK_DEVICE(device);

    if (!ramp) {
        (void)INVALID_CALL("the ramp is NULL");
    } else if (device_swapchain(device, index) && memcmp(ramp, &presentation->gamma_ramp, sizeof(*ramp)) != 0) {
        presentation->gamma_ramp = *ramp;
        private_image_free(presentation->gamma);
        presentation->gamma = gamma_image(device, ramp);
    }
}

static void WINAPI device_GetGammaRamp(IDirect3DDevice9Ex *iface, UINT index, D3DGAMMARAMP *ramp)
{
    struct device *device = device_from_iface(iface);

    TRACE("swap chain %u", index);
    LOCK_DEVICE(device);

    if (!ramp)
        (void)NULL_OUTPUT();
    else if (device_swapchain(device, index))
        *ramp = device->presentation->gamma_ramp;
}

static HRESULT WINAPI device_GetDisplayMode(IDirect3DDevice9Ex *iface, UINT index, D3DDISPLAYMODE *mode)
{
    struct device *device = device_from_iface(iface);

    TRACE("swap chain %u", index);
    return device_swapchain(device, index) ? adapter_get_mode(device->presentation->adapter, mode) : D3DERR_INVALIDCALL;
}

static HRESULT WINAPI device_GetDisplayModeEx(IDirect3DDevice9Ex *iface, UINT index, D3DDISPLAYMODEEX *mode,
                                              D3DDISPLAYROTATION *rotation)
{
    struct device *device = device_from_iface(iface);

    TRACE("swap chain %u", index);

    if (!device_swapchain(device, index))
        return D3DERR_INVALIDCALL;
    return adapter_get_mode_ex(device->presentation->adapter, mode, rotation);
}

/* OpenGL cannot see the beam, so the clock stands in for it. Programs spin until it reaches the blank. */
struct beam {
    uint64_t period, visible_time;
    uint32_t lines;
};

static struct beam model_beam(const struct presentation *presentation)
{
    D3DDISPLAYMODE mode = {.RefreshRate = USUAL_REFRESH_RATE};

    adapter_get_mode(presentation->adapter, &mode);

    const uint64_t period = max_u32(NS_PER_SECOND / mode.RefreshRate, 1);
    return (struct beam){period, period - period / BLANK_SHARE, mode.Height};
}

uint32_t presentation_refresh_count(const struct presentation *presentation, uint64_t time_ns)
{
    return (uint32_t)(time_ns / model_beam(presentation).period);
}

HRESULT presentation_raster_status(const struct presentation *presentation, D3DRASTER_STATUS *status)
{
    if (!status)
        return NULL_OUTPUT();

    const struct beam beam = model_beam(presentation);
    const uint64_t phase = time_now_ns() % beam.period;
    status->InVBlank = phase >= beam.visible_time;
    status->ScanLine = status->InVBlank ? 0 : (UINT)(phase * beam.lines / beam.visible_time);
    return D3D_OK;
}

static HRESULT WINAPI device_GetRasterStatus(IDirect3DDevice9Ex *iface, UINT index, D3DRASTER_STATUS *status)
{
    struct device *device = device_from_iface(iface);

    TRACE("swap chain %u", index);
    return device_swapchain(device, index) ? presentation_raster_status(device->presentation, status)
                                           : D3DERR_INVALIDCALL;
}

static HRESULT WINAPI device_WaitForVBlank(IDirect3DDevice9Ex *iface, UINT index)
{
    struct device *device = device_from_iface(iface);

    TRACE("swap chain %u", index);

    if (!device_swapchain(device, index))
        return D3DERR_INVALIDCALL;

    const struct beam beam = model_beam(device->presentation);
    time_sleep_ns(beam.period - (time_now_ns() + beam.period - beam.visible_time) % beam.period);
    return D3D_OK;
}

/* Our full screen is a window, so dialog boxes always show over it. */
static HRESULT WINAPI device_SetDialogBoxMode(IDirect3DDevice9Ex *iface, BOOL enable)
{
    struct device *device = device_from_iface(iface);

    TRACE("%s", enable ? "TRUE" : "FALSE");
    LOCK_DEVICE(device);

    return device->in_scene ? INVALID_CALL("called between BeginScene and EndScene") : D3D_OK;
}

void device_add_display_methods(IDirect3DDevice9ExVtbl *methods)
{
    methods->SetGammaRamp = device_SetGammaRamp;
    methods->GetGammaRamp = device_GetGammaRamp;
    methods->GetDisplayMode = device_GetDisplayMode;
    methods->GetDisplayModeEx = device_GetDisplayModeEx;
    methods->GetRasterStatus = device_GetRasterStatus;
    methods->WaitForVBlank = device_WaitForVBlank;
    methods->SetDialogBoxMode = device_SetDialogBoxMode;
}
