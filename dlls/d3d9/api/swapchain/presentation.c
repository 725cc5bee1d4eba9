/* The life of a device's presentation, and its way into and out of full screen. */
#include "api/swapchain/presentation.h"

#include "support/log/calls.h"

#include <stdlib.h>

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
    struct presentation *presentation = context;

    if (presentation->device->is_ex)
        presentation->status = outcomes[event].ex;
    else
        presentation->device->health = outcomes[event].plain;
}

static void leave_fullscreen(struct presentation *presentation)
{
    struct fullscreen *fullscreen = presentation->fullscreen;
    CALLOUT();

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
        return INVALID_CALL("the mode is %ux%u, but the back buffer %ux%u", mode->Width, mode->Height, wanted.width,
                            wanted.height);
    if (!adapter_find_mode(adapter, &wanted, chosen))
        return INVALID_CALL("the display has no mode of %ux%u; the option window_mode = borderless shows any size",
                            wanted.width, wanted.height);
    return D3D_OK;
}

/* The program gets window messages, and may answer them with calls. */
static bool take_display(struct presentation *presentation, const struct fullscreen_request *request)
{
    CALLOUT();

    return fullscreen_enter(&presentation->fullscreen, request);
}

static HRESULT enter_fullscreen(struct presentation *presentation, const D3DPRESENT_PARAMETERS *parameters,
                                const struct display_mode *mode)
{
    const struct fullscreen_request request = {
        .display = presentation->adapter->display,
        .mode = *mode,
        .window = parameters->hDeviceWindow,
        .focus_window = presentation->focus_window ? presentation->focus_window : parameters->hDeviceWindow,
        .style = options.window_mode,
        .leave_window = presentation->leaves_window,
        .is_ex = presentation->device->is_ex,
        .notify = note_fullscreen_event,
        .context = presentation,
    };

    if (!take_display(presentation, &request))
        return REFUSE(D3DERR_NOTAVAILABLE, "the display refused %ux%u at %u Hz", mode->width, mode->height,
                      mode->refresh_rate);
    presentation->adapter->fullscreen_mode = mode_to_d3d(mode, display_format_for(parameters->BackBufferFormat));
    return D3D_OK;
}

/* Such a device exists to make resources, and Windows does not ask how it would present. */
static D3DPRESENT_PARAMETERS without_presenting(const D3DPRESENT_PARAMETERS *parameters)
{
    D3DPRESENT_PARAMETERS tame = *parameters;

    tame.Windowed = TRUE;
    tame.SwapEffect = D3DSWAPEFFECT_DISCARD;
    tame.PresentationInterval = D3DPRESENT_INTERVAL_IMMEDIATE;
    tame.BackBufferWidth = max_u32(tame.BackBufferWidth, 1);
    tame.BackBufferHeight = max_u32(tame.BackBufferHeight, 1);
    return tame;
}

/* All that can fail comes first, so that a failure leaves the old buffers in place. */
HRESULT presentation_configure(struct presentation *presentation, D3DPRESENT_PARAMETERS *parameters,
                               const D3DDISPLAYMODEEX *mode)
{
    struct device_base *device = presentation->device;
    struct swap_buffers buffers = {0};
    struct display_mode chosen = {0};
    D3DPRESENT_PARAMETERS complete, tame = without_presenting(parameters);
    const bool is_tamed = presentation->shows_nothing && (!parameters->Windowed || !parameters->SwapEffect);
    HRESULT result = swap_parameters_complete(presentation, is_tamed ? &tame : parameters, &complete);

    if (SUCCEEDED(result) && !complete.Windowed)
        result = choose_mode(presentation->adapter, &complete, mode, &chosen);
    if (SUCCEEDED(result))
        result = swap_buffers_create(&buffers, device, &complete, complete.EnableAutoDepthStencil);
    if (FAILED(result))
        return result;

    presentation->resetting = true;
    if (complete.Windowed)
        leave_fullscreen(presentation);
    else
        result = enter_fullscreen(presentation, &complete, &chosen);
    presentation->resetting = false;
    if (FAILED(result)) {
        swap_buffers_free(&buffers);
        return result;
    }
    swapchain_adopt(presentation->implicit, &complete, &buffers);
    presentation->covering = NULL;
    presentation->status = D3D_OK;
    device->health = DEVICE_WORKING;
    return D3D_OK;
}

void presentation_set_latency(struct presentation *presentation, uint32_t frames)
{
    const uint32_t chosen = options.frame_latency ? options.frame_latency : frames;

    presentation->frame_latency = chosen ? chosen : DEFAULT_FRAME_LATENCY;
}

struct presentation *presentation_create(struct device_base *device, struct adapter *adapter,
                                         const D3DDEVICE_CREATION_PARAMETERS *creation)
{
    struct presentation *presentation = calloc(1, sizeof(*presentation));

    if (!presentation)
        return NULL;
    presentation->device = device;
    presentation->adapter = adapter;
    presentation->focus_window = creation->hFocusWindow;
    presentation->leaves_window = creation->BehaviorFlags & D3DCREATE_NOWINDOWCHANGES;
    presentation->gamma_ramp = gamma_identity();
    presentation->shows_nothing = creation->DeviceType == D3DDEVTYPE_NULLREF;
    presentation_set_latency(presentation, 0);
    if ((presentation->implicit = swapchain_create(presentation)))
        return presentation;
    free(presentation);
    return NULL;
}

void presentation_destroy(struct presentation *presentation)
{
    if (!presentation)
        return;
    /* The program may destroy its window next, so the last frame has to be out. */
    stream_finish(presentation->device->stream);
    leave_fullscreen(presentation);
    cursor_free(&presentation->cursor);
    image_destroy(presentation->gamma);
    object_drop(&presentation->implicit->object);
    free(presentation);
}
