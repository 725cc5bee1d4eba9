/* IDirect3DSurface9 and IDirect3DVolume9. */
#define LOG_CHANNEL CHANNEL_TEXTURE
#include "api/resources/texture.h"

#include "support/log/calls.h"

#define SURFACE(iface) ((struct surface *)(iface))
#define SURFACE_OBJECT(iface) (&SURFACE(iface)->texture->object)
#define SURFACE_RESOURCE(iface) (&SURFACE(iface)->resource)

const char *surface_name(const struct surface *surface)
{
    return image_part_name(surface_part(surface));
}

IDirect3DSurface9 *surface_acquire(struct surface *surface)
{
    object_add_reference(&surface->texture->object);
    return &surface->iface;
}

void surface_describe(const struct surface *surface, D3DSURFACE_DESC *desc)
{
    const struct texture_description *description = &surface->texture->description;
    const D3DBOX box = image_box(&surface->texture->image, surface->level);

    *desc = (D3DSURFACE_DESC){description->format,      D3DRTYPE_SURFACE,     description->usage, description->pool,
                              description->multisample, description->quality, box.Right,          box.Bottom};
}

void surface_describe_volume(const struct surface *surface, D3DVOLUME_DESC *desc)
{
    const struct texture_description *description = &surface->texture->description;
    const D3DBOX box = image_box(&surface->texture->image, surface->level);

    *desc = (D3DVOLUME_DESC){description->format, D3DRTYPE_VOLUME, description->usage, description->pool, box.Right,
                             box.Bottom,          box.Back};
}

static HRESULT ask_container(IUnknown *container, const GUID *iid, void **out)
{
    CALLOUT();

    return IUnknown_QueryInterface(container, iid, out);
}

static HRESULT get_container(const struct surface *surface, const GUID *iid, void **out)
{
    struct texture *texture = surface->texture;
    IUnknown *container = (IUnknown *)&texture->base_iface;

    if (texture->description.type == D3DRTYPE_SURFACE)
        container = texture->container ? texture->container : (IUnknown *)&texture->object.device->iface;
    if (!out)
        return NULL_OUTPUT();
    if (FAILED(ask_container(container, iid, out)))
        return ANSWER_NO(E_NOINTERFACE, "the container does not have that interface");
    return S_OK;
}

DEFINE_UNKNOWN_METHODS(surface, IDirect3DSurface9, SURFACE_OBJECT, &IID_IDirect3DSurface9, &IID_IDirect3DResource9)
DEFINE_RESOURCE_METHODS(surface, IDirect3DSurface9, SURFACE_RESOURCE, texture_preload)

static HRESULT WINAPI surface_GetContainer(IDirect3DSurface9 *iface, REFIID iid, void **out)
{
    TRACE("%s, %s", surface_name(SURFACE(iface)), guid_text(iid));
    return get_container(SURFACE(iface), iid, out);
}

static HRESULT WINAPI surface_GetDesc(IDirect3DSurface9 *iface, D3DSURFACE_DESC *desc)
{
    TRACE("%s", surface_name(SURFACE(iface)));

    if (!desc)
        return NULL_OUTPUT();
    surface_describe(SURFACE(iface), desc);
    return D3D_OK;
}

static HRESULT WINAPI surface_LockRect(IDirect3DSurface9 *iface, D3DLOCKED_RECT *locked, const RECT *rect, DWORD flags)
{
    TRACE("%s, %s, %s", surface_name(SURFACE(iface)), rect_text(rect), lock_flags_name(flags));
    return surface_lock_rect(SURFACE(iface), locked, rect, flags);
}

static HRESULT WINAPI surface_UnlockRect(IDirect3DSurface9 *iface)
{
    TRACE("%s", surface_name(SURFACE(iface)));
    return surface_unlock(SURFACE(iface), SURFACE(iface)->texture->description.type == D3DRTYPE_TEXTURE);
}

static HRESULT WINAPI surface_GetDC(IDirect3DSurface9 *iface, HDC *out)
{
    TRACE("%s", surface_name(SURFACE(iface)));
    return surface_get_dc(SURFACE(iface), out);
}

static HRESULT WINAPI surface_ReleaseDC(IDirect3DSurface9 *iface, HDC dc)
{
    TRACE("%s", surface_name(SURFACE(iface)));
    return surface_release_dc(SURFACE(iface), dc);
}

static IDirect3DSurface9Vtbl surface_methods = {
    UNKNOWN_METHODS(surface),   RESOURCE_METHODS(surface),      .GetContainer = surface_GetContainer,
    .GetDesc = surface_GetDesc, .LockRect = surface_LockRect,   .UnlockRect = surface_UnlockRect,
    .GetDC = surface_GetDC,     .ReleaseDC = surface_ReleaseDC,
};

DEFINE_UNKNOWN_METHODS(volume, IDirect3DVolume9, SURFACE_OBJECT, &IID_IDirect3DVolume9)
DEFINE_PRIVATE_DATA_METHODS(volume, IDirect3DVolume9, SURFACE_RESOURCE)

static HRESULT WINAPI volume_GetContainer(IDirect3DVolume9 *iface, REFIID iid, void **out)
{
    TRACE("%s, %s", surface_name(SURFACE(iface)), guid_text(iid));
    return get_container(SURFACE(iface), iid, out);
}

static HRESULT WINAPI volume_GetDesc(IDirect3DVolume9 *iface, D3DVOLUME_DESC *desc)
{
    TRACE("%s", surface_name(SURFACE(iface)));

    if (!desc)
        return NULL_OUTPUT();
    surface_describe_volume(SURFACE(iface), desc);
    return D3D_OK;
}

static HRESULT WINAPI volume_LockBox(IDirect3DVolume9 *iface, D3DLOCKED_BOX *locked, const D3DBOX *box, DWORD flags)
{
    TRACE("%s, %s, %s", surface_name(SURFACE(iface)), box_text(box), lock_flags_name(flags));
    return surface_lock_box(SURFACE(iface), locked, box, flags);
}

static HRESULT WINAPI volume_UnlockBox(IDirect3DVolume9 *iface)
{
    TRACE("%s", surface_name(SURFACE(iface)));
    return surface_unlock(SURFACE(iface), false);
}

static IDirect3DVolume9Vtbl volume_methods = {
    UNKNOWN_METHODS(volume),   PRIVATE_DATA_METHODS(volume), .GetContainer = volume_GetContainer,
    .GetDesc = volume_GetDesc, .LockBox = volume_LockBox,    .UnlockBox = volume_UnlockBox,
};

void surface_init(struct surface *surface, struct texture *texture, uint32_t face, uint32_t level)
{
    const D3DRESOURCETYPE type = texture->description.type;

    if (type == D3DRTYPE_VOLUMETEXTURE)
        surface->volume_iface.lpVtbl = &volume_methods;
    else
        surface->iface.lpVtbl = &surface_methods;
    surface->resource = (struct resource){.object = &texture->object,
                                          .type = D3DRTYPE_SURFACE,
                                          .has_priority = type == D3DRTYPE_SURFACE && texture->resource.has_priority};
    surface->texture = texture;
    surface->face = face;
    surface->level = level;
}
