/* Reset, full screen, and the loss of the device. Nothing is really lost, but programs rely on the protocol. */
#include "api/presentation.h"

#define LOG_CHANNEL CHANNEL_DEVICE

static void note_fullscreen_event(void *context, enum fullscreen_event event)
{
    static const struct {
        enum device_health plain;
        HRESULT ex;
    } outcomes[] = {
        [FULLSCREEN_FOCUS_LOST] = {DEVICE_LOST, S_PRESENT_OCCLUDED},
        [FULLSCREEN_FOCUS_REGAINED] = {DEVICE_NEEDS_RESET, D3D_OK},
        [FULLSCREEN_MODE_CHANGED] = {DEVICE_NEEDS_RESET, S_PRESENT_MODE_CHANGED},
    };
    struct device *device = context;

    if (device->is_ex)
        device->presentation->status = outcomes[event].ex;
    else
        device->health = outcomes[event].plain;
}

void presentation_leave_fullscreen(struct presentation *presentation)
{
    struct fullscreen *fullscreen = presentation->fullscreen;

    if (!fullscreen)
        return;
    presentation->fullscreen = NULL;
    presentation->adapter->fullscreen_mode.Width = 0;
    fullscreen_leave(fullscreen);
}

static HRESULT choose_mode(struct adapter *adapter, const D3DPRESENT_PARAMETERS *parameters,
                           const D3DDISPLAYMODEEX *mode, struct display_mode *chosen)
{
    const struct display_mode wanted = {parameters->BackBufferWidth, parameters->BackBufferHeight,
                                        .refresh_rate = parameters->FullScreen_RefreshRateInHz};

    if (mode && (mode->Width != wanted.width || mode->Height != wanted.height))
        return INVALID_CALL("the mode and the back buffer differ in size");
    if (!adapter_find_mode(adapter, &wanted, chosen))
        return INVALID_CALL("the display has no mode of %ux%u; the option window_mode = borderless shows any size",
                            wanted.width, wanted.height);
    return D3D_OK;
}

static HRESULT enter_fullscreen(struct device *device, const D3DPRESENT_PARAMETERS *parameters,
                                const struct display_mode *mode)
{
    struct presentation *presentation = device->presentation;
    const struct fullscreen_request request = {
        .display = presentation->adapter->display,
        .mode = *mode,
        .window = parameters->hDeviceWindow,
        .focus_window = device->creation.hFocusWindow ? device->creation.hFocusWindow : parameters->hDeviceWindow,
        .style = options.window_mode,
        .leave_window = device->creation.BehaviorFlags & D3DCREATE_NOWINDOWCHANGES,
        .is_ex = device->is_ex,
        .notify = note_fullscreen_event,
        .context = device,
    };

    if (!fullscreen_enter(&presentation->fullscreen, &request))
        return REFUSE(D3DERR_NOTAVAILABLE, "the display refused %ux%u at %u Hz", mode->width, mode->height,
                      mode->refresh_rate);
    presentation->adapter->fullscreen_mode = mode_to_d3d(mode, display_format_for(parameters->BackBufferFormat));
    return D3D_OK;
}

static void bind_new_buffers(struct device *device, bool keep_state)
{
    const struct swap_buffers *buffers = &device->presentation->implicit->buffers;
    const D3DVIEWPORT9 old_viewport = device->state.viewport;

    if (!keep_state)
        device_reset_state(device, buffers->depth);
    for (uint32_t i = 1; i < MAX_RENDER_TARGETS; i++)
        device_bind_target(device, i, NULL);
    device_bind_target(device, 0, buffers->back[0]->surfaces);
    device_bind_depth(device, buffers->depth ? buffers->depth->surfaces : NULL);
    if (keep_state) {
        device->state.viewport.MinZ = old_viewport.MinZ;
        device->state.viewport.MaxZ = old_viewport.MaxZ;
    }
}

/* All that can fail comes first, so that a failure leaves the old buffers in place. */
HRESULT presentation_configure(struct device *device, D3DPRESENT_PARAMETERS *parameters, const D3DDISPLAYMODEEX *mode)
{
    struct presentation *presentation = device->presentation;
    const bool is_reset = presentation->implicit->buffers.front;
    struct swap_buffers buffers = {0};
    struct display_mode chosen = {0};
    D3DPRESENT_PARAMETERS complete;
    HRESULT result = swap_parameters_complete(device, parameters, &complete);

    if (SUCCEEDED(result) && !complete.Windowed)
        result = choose_mode(presentation->adapter, &complete, mode, &chosen);
    if (SUCCEEDED(result))
        result = swap_buffers_create(&buffers, device, &complete, complete.EnableAutoDepthStencil);
    if (FAILED(result))
        return result;

    /* Queued frames are for the window as it was. */
    if (is_reset)
        stream_finish(device->stream);
    presentation->resetting = true;
    if (complete.Windowed)
        presentation_leave_fullscreen(presentation);
    else
        result = enter_fullscreen(device, &complete, &chosen);
    presentation->resetting = false;
    if (FAILED(result)) {
        swap_buffers_free(&buffers);
        return result;
    }
    swapchain_adopt(presentation->implicit, &complete, &buffers);
    bind_new_buffers(device, is_reset && device->is_ex);
    presentation->status = D3D_OK;
    device->health = DEVICE_WORKING;
    return D3D_OK;
}

static HRESULT reset(struct device *device, D3DPRESENT_PARAMETERS *parameters, const D3DDISPLAYMODEEX *mode)
{
    LOCK_DEVICE(device);

    if (!parameters)
        return INVALID_CALL("the presentation parameters are NULL");
    if (device->presentation->resetting)
        return INVALID_CALL("called from a window message that another Reset caused");
    if (device->is_ex)
        return presentation_configure(device, parameters, mode);
    if (device->health == DEVICE_LOST)
        return REFUSE(D3DERR_DEVICELOST, "the full-screen window does not have the focus");

    const uint32_t blockers = options.lenient_reset ? 0 : device_count_reset_blockers(device);
    const HRESULT result =
        blockers ? INVALID_CALL("%u objects must be released first; D3D9GL_DEBUG=+lint names them, and the option "
                                "lenient_reset allows them",
                                blockers)
                 : presentation_configure(device, parameters, mode);
    if (FAILED(result))
        device->health = DEVICE_NEEDS_RESET;
    return result;
}

static HRESULT WINAPI device_Reset(IDirect3DDevice9Ex *iface, D3DPRESENT_PARAMETERS *parameters)
{
    TRACE("%s", present_parameters_text(parameters));
    return reset(device_from_iface(iface), parameters, NULL);
}

static HRESULT WINAPI device_ResetEx(IDirect3DDevice9Ex *iface, D3DPRESENT_PARAMETERS *parameters,
                                     D3DDISPLAYMODEEX *mode)
{
    TRACE("%s, mode %s", present_parameters_text(parameters), display_mode_text(mode));

    if (parameters && !parameters->Windowed == !mode)
        return INVALID_CALL("full screen needs a mode, and a window must have none");
    return reset(device_from_iface(iface), parameters, mode);
}

static HRESULT WINAPI device_TestCooperativeLevel(IDirect3DDevice9Ex *iface)
{
    const enum device_health health = device_from_iface(iface)->health;

    TRACE("%s", "");

    if (health == DEVICE_LOST)
        return REFUSE(D3DERR_DEVICELOST, "the full-screen window does not have the focus");
    if (health == DEVICE_NEEDS_RESET)
        return REFUSE(D3DERR_DEVICENOTRESET, "the device was lost, or its last Reset failed");
    return D3D_OK;
}

static HRESULT WINAPI device_CheckDeviceState(IDirect3DDevice9Ex *iface, HWND window)
{
    struct device *device = device_from_iface(iface);
    const struct presentation *presentation = device->presentation;

    TRACE("%s", window ? "a window" : "NULL");
    LOCK_DEVICE(device);

    if (!presentation->fullscreen || window == presentation->implicit->parameters.hDeviceWindow)
        return presentation->status;
    /* While the device has the display, it hides every other window. */
    return presentation->status == S_PRESENT_OCCLUDED ? D3D_OK : S_PRESENT_OCCLUDED;
}

void device_add_reset_methods(IDirect3DDevice9ExVtbl *methods)
{
    methods->Reset = device_Reset;
    methods->ResetEx = device_ResetEx;
    methods->TestCooperativeLevel = device_TestCooperativeLevel;
    methods->CheckDeviceState = device_CheckDeviceState;
}
