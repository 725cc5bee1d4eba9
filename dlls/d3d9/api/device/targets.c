/* Render targets, the depth buffer, and clearing them. */
#define LOG_CHANNEL CHANNEL_DRAW
#include "api/device/device.h"

#include "api/object/sharing.h"

static HRESULT check_target(const struct device *device, const struct surface *surface, DWORD usage)
{
    if (surface && surface->texture->object.device != &device->base)
        return FOREIGN_OBJECT(surface_name(surface));
    if (surface && !(surface->texture->description.usage & usage))
        return INVALID_CALL("%s was not created with %s", surface_name(surface), usage_flags_name(usage));
    return D3D_OK;
}

static HRESULT get_target(struct image_part part, IDirect3DSurface9 **out)
{
    if (!out)
        return NULL_OUTPUT();
    *out = part.image ? surface_acquire(surface_from_part(part)) : NULL;
    return *out ? D3D_OK : ANSWER_NO(D3DERR_NOTFOUND, "none is set");
}

HRESULT WINAPI device_SetRenderTarget(IDirect3DDevice9Ex *iface, DWORD index, IDirect3DSurface9 *target)
{
    struct device *device = device_from_iface(iface);
    struct surface *surface = surface_from_iface(target);

    TRACE("%u, %s", index, surface_name(surface));
    LOCK_DEVICE(&device->base);

    if (index >= MAX_RENDER_TARGETS)
        return INVALID_CALL("there are only %u render targets", MAX_RENDER_TARGETS);
    if (!index && !surface)
        return INVALID_CALL("render target 0 cannot be NULL");

    const HRESULT result = check_target(device, surface, D3DUSAGE_RENDERTARGET);
    if (SUCCEEDED(result))
        device_state_bind_target(&device->state, index, surface);
    return result;
}

HRESULT WINAPI device_GetRenderTarget(IDirect3DDevice9Ex *iface, DWORD index, IDirect3DSurface9 **out)
{
    struct device *device = device_from_iface(iface);

    TRACE("%u", index);
    LOCK_DEVICE(&device->base);

    if (index >= MAX_RENDER_TARGETS)
        return ANSWER_NO(D3DERR_INVALIDCALL, "there are only %u render targets", MAX_RENDER_TARGETS);
    return get_target(device->state.bound->colors[index], out);
}

HRESULT WINAPI device_SetDepthStencilSurface(IDirect3DDevice9Ex *iface, IDirect3DSurface9 *depth)
{
    struct device *device = device_from_iface(iface);
    struct surface *surface = surface_from_iface(depth);

    TRACE("%s", surface_name(surface));
    LOCK_DEVICE(&device->base);

    const HRESULT result = check_target(device, surface, D3DUSAGE_DEPTHSTENCIL);
    if (SUCCEEDED(result))
        device_state_bind_depth(&device->state, surface);
    return result;
}

HRESULT WINAPI device_GetDepthStencilSurface(IDirect3DDevice9Ex *iface, IDirect3DSurface9 **out)
{
    struct device *device = device_from_iface(iface);

    TRACE();
    LOCK_DEVICE(&device->base);

    return get_target(device->state.bound->depth, out);
}

static void clear_rect(const struct device *device, const struct clear_event *clear)
{
    if (!device->base.inspector || !inspector_clear(device->base.inspector, clear))
        encoder_clear(device->base.encoder, clear->rect, clear->flags, clear->color, clear->depth, clear->stencil);
}

HRESULT WINAPI device_Clear(IDirect3DDevice9Ex *iface, DWORD rect_count, const D3DRECT *rects, DWORD flags,
                            D3DCOLOR color, float depth, DWORD stencil)
{
    struct device *device = device_from_iface(iface);

    OWN_FLOAT_MODE();
    TRACE("%u rectangles, %s, color 0x%08x, depth %g, stencil %u", rect_count, clear_flags_name(flags), color, depth,
          stencil);
    LOCK_DEVICE(&device->base);

    if (flags & (D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL) && !device->state.bound->depth.image)
        return INVALID_CALL("no depth buffer is set, so %s is not cleared either",
                            image_part_name(device->state.bound->colors[0]));
    sharing_receive(&device->base);
    if (UNLIKELY(device->base.inspector) && flags & D3DCLEAR_ZBUFFER)
        inspector_depth_filled(device->base.inspector, device->state.bound->depth.image);

    RECT rect = empty_rect;
    const struct clear_event clear = {device->state.bound, rects ? &rect : NULL, flags, color, depth, stencil};
    if (!rects)
        clear_rect(device, &clear);
    for (DWORD i = 0; rects && i < rect_count; i++) {
        rect = (RECT){rects[i].x1, rects[i].y1, rects[i].x2, rects[i].y2};
        clear_rect(device, &clear);
    }
    return D3D_OK;
}
