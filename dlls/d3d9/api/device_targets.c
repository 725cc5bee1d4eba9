/* Render targets, the depth buffer, and clearing them. */
#define LOG_CHANNEL CHANNEL_DRAW
#include "api/change.h"

static void bind_part(struct device *device, struct image_part *place, struct surface *surface)
{
    struct surface *old = surface_from_part(*place);

    if (surface == old && options.filter_state)
        return;
    *place = surface_part(surface);
    device->encoder.dirty |= DIRTY_TARGETS;
    if (surface)
        object_hold(&surface->texture->object);
    if (old)
        object_drop(&old->texture->object);
}

void device_bind_target(struct device *device, uint32_t index, struct surface *surface)
{
    bind_part(device, &device->encoder.bound.colors[index], surface);
    if (index || !surface)
        return;

    const D3DBOX box = image_box(&surface->texture->image, surface->level);
    const RECT whole = rect_from_box(&box);
    const D3DVIEWPORT9 viewport = {0, 0, box.Right, box.Bottom, 0, 1};
    values_apply(device, &device->state.viewport, &viewport, sizeof(viewport), DIRTY_FOR_VIEWPORT);
    values_apply(device, &device->state.scissor, &whole, sizeof(whole), DIRTY_RASTER);
}

void device_bind_depth(struct device *device, struct surface *surface)
{
    bind_part(device, &device->encoder.bound.depth, surface);
}

static HRESULT check_target(const struct device *device, const struct surface *surface, DWORD usage)
{
    if (surface && surface->texture->object.device != device)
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
    return *out ? D3D_OK : REFUSE(D3DERR_NOTFOUND, "none is set");
}

static HRESULT WINAPI device_SetRenderTarget(IDirect3DDevice9Ex *iface, DWORD index, IDirect3DSurface9 *target)
{
    struct surface *surface = surface_from_iface(target);

    TRACE("%u, %s", index, surface_name(surface));
    ENTER_DEVICE(iface);

    if (index >= MAX_RENDER_TARGETS)
        return INVALID_CALL("there are only %u render targets", MAX_RENDER_TARGETS);
    if (!index && !surface)
        return INVALID_CALL("render target 0 cannot be NULL");

    const HRESULT result = check_target(device, surface, D3DUSAGE_RENDERTARGET);
    if (SUCCEEDED(result))
        device_bind_target(device, index, surface);
    return result;
}

static HRESULT WINAPI device_GetRenderTarget(IDirect3DDevice9Ex *iface, DWORD index, IDirect3DSurface9 **out)
{
    TRACE("%u", index);
    ENTER_DEVICE(iface);

    if (index >= MAX_RENDER_TARGETS)
        return INVALID_CALL("there are only %u render targets", MAX_RENDER_TARGETS);
    return get_target(device->encoder.bound.colors[index], out);
}

static HRESULT WINAPI device_SetDepthStencilSurface(IDirect3DDevice9Ex *iface, IDirect3DSurface9 *depth)
{
    struct surface *surface = surface_from_iface(depth);

    TRACE("%s", surface_name(surface));
    ENTER_DEVICE(iface);

    const HRESULT result = check_target(device, surface, D3DUSAGE_DEPTHSTENCIL);
    if (SUCCEEDED(result))
        device_bind_depth(device, surface);
    return result;
}

static HRESULT WINAPI device_GetDepthStencilSurface(IDirect3DDevice9Ex *iface, IDirect3DSurface9 **out)
{
    TRACE("%s", "");
    ENTER_DEVICE(iface);

    return get_target(device->encoder.bound.depth, out);
}

static HRESULT WINAPI device_Clear(IDirect3DDevice9Ex *iface, DWORD rect_count, const D3DRECT *rects, DWORD flags,
                                   D3DCOLOR color, float depth, DWORD stencil)
{
    OWN_FLOAT_MODE();
    TRACE("%u rectangles, %s, color 0x%08x, depth %g, stencil %u", rect_count, clear_flags_name(flags), color, depth,
          stencil);
    ENTER_DEVICE(iface);

    if (flags & (D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL) && !device->encoder.bound.depth.image)
        return INVALID_CALL("no depth buffer is set");
    if (!rects)
        encoder_clear(&device->encoder, NULL, flags, color, depth, stencil);
    for (DWORD i = 0; rects && i < rect_count; i++)
        encoder_clear(&device->encoder, &(RECT){rects[i].x1, rects[i].y1, rects[i].x2, rects[i].y2}, flags, color,
                      depth, stencil);
    return D3D_OK;
}

void device_add_target_methods(IDirect3DDevice9ExVtbl *methods)
{
    methods->SetRenderTarget = device_SetRenderTarget;
    methods->GetRenderTarget = device_GetRenderTarget;
    methods->SetDepthStencilSurface = device_SetDepthStencilSurface;
    methods->GetDepthStencilSurface = device_GetDepthStencilSurface;
    methods->Clear = device_Clear;
}
