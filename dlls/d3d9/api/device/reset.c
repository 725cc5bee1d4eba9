/* Reset, and the loss of the device. With the focus nothing is really lost, but programs rely on the protocol. */
#define LOG_CHANNEL CHANNEL_DEVICE
#include "api/device/device.h"

#include "api/device/survivors.h"
#include "api/resources/buffer.h"

static void reset_state(struct device *device, bool has_depth_buffer)
{
    device_state_reset(&device->state, has_depth_buffer, device->base.stream->features.max_point_size);
    device->state.bound->software_vertices = device->creation.BehaviorFlags & D3DCREATE_SOFTWARE_VERTEXPROCESSING;
    device->clip_status = (D3DCLIPSTATUS9){0, UINT32_MAX};
    device->in_scene = false;
}

static void bind_new_buffers(struct device *device, bool keep_state)
{
    const struct swap_buffers *buffers = &device->presentation->implicit->buffers;
    const D3DVIEWPORT9 old_viewport = device->state.values.viewport;

    if (!keep_state)
        reset_state(device, buffers->depth);
    for (uint32_t i = 1; i < MAX_RENDER_TARGETS; i++)
        device_state_bind_target(&device->state, i, NULL);
    device_state_bind_target(&device->state, 0, buffers->back[0]->surfaces);
    device_state_bind_depth(&device->state, buffers->depth ? buffers->depth->surfaces : NULL);
    if (keep_state) {
        device->state.values.viewport.MinZ = old_viewport.MinZ;
        device->state.values.viewport.MaxZ = old_viewport.MaxZ;
    }
}

static bool recover_gpu(struct device_base *device)
{
    LIST_FOR_EACH (link, &device->objects) {
        struct object *object = CONTAINER_OF(link, struct object, link);

        if (object->kind == OBJECT_VERTICES || object->kind == OBJECT_INDICES)
            encoder_evict_store(device->encoder, &CONTAINER_OF(object, struct buffer, object)->store);
    }
    inspector_lose_gpu(device->inspector);
    return encoder_recover(device->encoder);
}

HRESULT device_configure(struct device *device, D3DPRESENT_PARAMETERS *parameters, const D3DDISPLAYMODEEX *mode)
{
    const bool is_reset = device->presentation->implicit->buffers.front;

    /* Queued frames are for the window as it was, and may be where the GPU is lost. */
    if (is_reset)
        stream_finish(device->base.stream);
    if (device->base.stream->is_lost && !recover_gpu(&device->base))
        return REFUSE(D3DERR_DEVICELOST, "the OpenGL driver is not back yet");

    const HRESULT result = presentation_configure(device->presentation, parameters, mode);
    if (SUCCEEDED(result))
        bind_new_buffers(device, is_reset && device->base.is_ex);
    return result;
}

static HRESULT check_reset_blockers(const struct device *device)
{
    const struct survivors blockers = survivors_find(&device->base, true);

    if (!blockers.count)
        return D3D_OK;
    LOG_PROBLEM(LOG_WARN, CHANNEL_LINT, NULL, "%s %s Reset. Release %s first, and create %s again afterwards.",
                blockers.names, blockers.count > 1 ? "block" : "blocks", blockers.count > 1 ? "them" : "it",
                blockers.count > 1 ? "them" : "it");
    return INVALID_CALL("%u objects must be released first: %s; the option lenient_reset allows them", blockers.count,
                        blockers.names);
}

static HRESULT reset(struct device *device, D3DPRESENT_PARAMETERS *parameters, const D3DDISPLAYMODEEX *mode)
{
    LOCK_DEVICE(&device->base);

    if (!parameters)
        return INVALID_CALL("the presentation parameters are NULL");
    if (device->presentation->resetting)
        return INVALID_CALL("called from a window message that another Reset caused");
    if (device->base.is_ex)
        return device_configure(device, parameters, mode);
    if (device->base.health == DEVICE_LOST)
        return ANSWER_NO(D3DERR_DEVICELOST, "the full-screen window does not have the focus");

    HRESULT result = options.lenient_reset ? D3D_OK : check_reset_blockers(device);
    if (SUCCEEDED(result))
        result = device_configure(device, parameters, mode);
    if (FAILED(result))
        device->base.health = DEVICE_NEEDS_RESET;
    return result;
}

HRESULT WINAPI device_Reset(IDirect3DDevice9Ex *iface, D3DPRESENT_PARAMETERS *parameters)
{
    TRACE("%s", present_parameters_text(parameters));
    return reset(device_from_iface(iface), parameters, NULL);
}

HRESULT WINAPI device_ResetEx(IDirect3DDevice9Ex *iface, D3DPRESENT_PARAMETERS *parameters, D3DDISPLAYMODEEX *mode)
{
    TRACE("%s, mode %s", present_parameters_text(parameters), display_mode_text(mode));

    if (parameters && !parameters->Windowed == !mode)
        return INVALID_CALL("full screen needs a mode, and a window must have none");
    return reset(device_from_iface(iface), parameters, mode);
}

HRESULT WINAPI device_TestCooperativeLevel(IDirect3DDevice9Ex *iface)
{
    const struct device_base *device = &device_from_iface(iface)->base;
    const enum device_health health = device->is_ex ? DEVICE_WORKING : device_health(device);

    TRACE();

    if (health == DEVICE_LOST)
        return ANSWER_NO(D3DERR_DEVICELOST, "the full-screen window does not have the focus");
    if (health == DEVICE_NEEDS_RESET)
        return ANSWER_NO(D3DERR_DEVICENOTRESET, "the device was lost, or its last Reset failed");
    return D3D_OK;
}

HRESULT WINAPI device_CheckDeviceState(IDirect3DDevice9Ex *iface, HWND window)
{
    struct device *device = device_from_iface(iface);
    const struct presentation *presentation = device->presentation;

    TRACE("%s", window ? "a window" : "NULL");
    LOCK_DEVICE(&device->base);

    if (device_is_lost(&device->base))
        return NEEDS_RESET(&device->base);
    if (!presentation->fullscreen || window == presentation->implicit->parameters.hDeviceWindow)
        return presentation->status;
    /* While the device has the display, it hides every other window. */
    return presentation->status == S_PRESENT_OCCLUDED ? D3D_OK : S_PRESENT_OCCLUDED;
}
