/* IDirect3DTexture9, IDirect3DCubeTexture9 and IDirect3DVolumeTexture9. */
#define LOG_CHANNEL CHANNEL_TEXTURE
#include "api/resources/texture.h"

#define TEXTURE(iface) ((struct texture *)(iface))
#define TEXTURE_OBJECT(iface) (&TEXTURE(iface)->object)
#define TEXTURE_RESOURCE(iface) (&TEXTURE(iface)->resource)
#define NAME(iface) texture_name(TEXTURE(iface))

static DWORD set_lod(struct texture *texture, DWORD lod)
{
    LOCK_DEVICE(texture->object.device);
    const DWORD old = texture->image.lod;

    if (texture->description.pool == D3DPOOL_MANAGED) {
        texture->image.lod = min_u32(lod, texture->description.levels - 1);
        texture_changed(texture);
    }
    return old;
}

static HRESULT set_auto_mip_filter(struct texture *texture, D3DTEXTUREFILTERTYPE filter)
{
    if (filter == D3DTEXF_NONE || (uint32_t)filter > D3DTEXF_GAUSSIANQUAD)
        return INVALID_CALL("%s cannot make mipmaps", filter_name(filter));
    texture->auto_mip_filter = filter;
    return D3D_OK;
}

static void generate_mips(struct texture *texture)
{
    LOCK_DEVICE(texture->object.device);

    if (!texture->image.description.auto_mips)
        return;
    image_send(&texture->image, NULL);
    image_update_mips(&texture->image);
    texture_changed(texture);
}

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define DEFINE_TEXTURE_METHODS(prefix, Interface)                                                                      \
    DEFINE_UNKNOWN_METHODS(prefix, Interface, TEXTURE_OBJECT, &IID_##Interface, &IID_IDirect3DBaseTexture9,            \
                           &IID_IDirect3DResource9)                                                                    \
    DEFINE_RESOURCE_METHODS(prefix, Interface, TEXTURE_RESOURCE, texture_preload)                                      \
    static DWORD WINAPI prefix##_SetLOD(Interface *iface, DWORD lod)                                                   \
    {                                                                                                                  \
        TRACE("%s, %u", NAME(iface), lod);                                                                             \
        return set_lod(TEXTURE(iface), lod);                                                                           \
    }                                                                                                                  \
    static DWORD WINAPI prefix##_GetLOD(Interface *iface)                                                              \
    {                                                                                                                  \
        TRACE("%s", NAME(iface));                                                                                      \
        LOCK_DEVICE(TEXTURE(iface)->object.device);                                                                    \
        return TEXTURE(iface)->image.lod;                                                                              \
    }                                                                                                                  \
    static DWORD WINAPI prefix##_GetLevelCount(Interface *iface)                                                       \
    {                                                                                                                  \
        TRACE("%s", NAME(iface));                                                                                      \
        return TEXTURE(iface)->description.levels;                                                                     \
    }                                                                                                                  \
    static HRESULT WINAPI prefix##_SetAutoGenFilterType(Interface *iface, D3DTEXTUREFILTERTYPE filter)                 \
    {                                                                                                                  \
        TRACE("%s, %s", NAME(iface), filter_name(filter));                                                             \
        return set_auto_mip_filter(TEXTURE(iface), filter);                                                            \
    }                                                                                                                  \
    static D3DTEXTUREFILTERTYPE WINAPI prefix##_GetAutoGenFilterType(Interface *iface)                                 \
    {                                                                                                                  \
        TRACE("%s", NAME(iface));                                                                                      \
        return TEXTURE(iface)->auto_mip_filter;                                                                        \
    }                                                                                                                  \
    static void WINAPI prefix##_GenerateMipSubLevels(Interface *iface)                                                 \
    {                                                                                                                  \
        TRACE("%s", NAME(iface));                                                                                      \
        generate_mips(TEXTURE(iface));                                                                                 \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

#define TEXTURE_METHODS(prefix)                                                                                        \
    UNKNOWN_METHODS(prefix), RESOURCE_METHODS(prefix),                                                                 \
        .SetLOD = prefix##_SetLOD, .GetLOD = prefix##_GetLOD, .GetLevelCount = prefix##_GetLevelCount,                 \
        .SetAutoGenFilterType = prefix##_SetAutoGenFilterType, .GetAutoGenFilterType = prefix##_GetAutoGenFilterType,  \
        .GenerateMipSubLevels = prefix##_GenerateMipSubLevels, .GetLevelDesc = prefix##_GetLevelDesc

/* NULL, and the reason in the log, if there is no such surface. */
static struct surface *ask_for_surface(struct texture *texture, uint32_t face, uint32_t level, bool is_question)
{
    if (face >= texture->image.faces)
        (void)INVALID_CALL("face %u is not one of the six", face);
    else if (level >= texture->description.levels)
        (void)REFUSE_OR_ANSWER(is_question, D3DERR_INVALIDCALL, "level %u, but the texture has %u", level,
                               texture->description.levels);
    else
        return texture_surface(texture, face, level);
    return NULL;
}

static struct surface *find_surface(struct texture *texture, uint32_t face, uint32_t level)
{
    return ask_for_surface(texture, face, level, false);
}

/* D3DX walks down a chain until a level is missing. */
static struct surface *find_next_surface(struct texture *texture, uint32_t face, uint32_t level)
{
    return ask_for_surface(texture, face, level, level == texture->description.levels);
}

static HRESULT describe_level(struct texture *texture, UINT level, D3DSURFACE_DESC *desc)
{
    const struct surface *surface = find_next_surface(texture, 0, level);

    if (!surface)
        return D3DERR_INVALIDCALL;
    if (!desc)
        return NULL_OUTPUT();
    surface_describe(surface, desc);
    return D3D_OK;
}

static HRESULT get_surface(struct texture *texture, uint32_t face, UINT level, IDirect3DSurface9 **out)
{
    if (!out)
        return NULL_OUTPUT();

    struct surface *surface = find_next_surface(texture, face, level);
    *out = surface ? surface_acquire(surface) : NULL;
    return surface ? D3D_OK : D3DERR_INVALIDCALL;
}

static HRESULT lock_rect(struct texture *texture, uint32_t face, UINT level, D3DLOCKED_RECT *locked, const RECT *rect,
                         DWORD flags)
{
    struct surface *surface = find_surface(texture, face, level);

    return surface ? surface_lock_rect(surface, locked, rect, flags) : D3DERR_INVALIDCALL;
}

static HRESULT unlock(struct texture *texture, uint32_t face, UINT level)
{
    struct surface *surface = find_surface(texture, face, level);

    return surface ? surface_unlock(surface, texture->description.type != D3DRTYPE_VOLUMETEXTURE) : D3DERR_INVALIDCALL;
}

static HRESULT add_dirty_rect(struct texture *texture, uint32_t face, const RECT *rect)
{
    const D3DBOX box = rect ? box_from_rect(rect) : image_box(&texture->image, 0);

    return texture_add_dirty_box(texture, face, &box);
}

DEFINE_TEXTURE_METHODS(plane, IDirect3DTexture9)

static HRESULT WINAPI plane_GetLevelDesc(IDirect3DTexture9 *iface, UINT level, D3DSURFACE_DESC *desc)
{
    TRACE("%s, level %u", NAME(iface), level);
    return describe_level(TEXTURE(iface), level, desc);
}

static HRESULT WINAPI plane_GetSurfaceLevel(IDirect3DTexture9 *iface, UINT level, IDirect3DSurface9 **out)
{
    TRACE("%s, level %u", NAME(iface), level);
    return get_surface(TEXTURE(iface), 0, level, out);
}

static HRESULT WINAPI plane_LockRect(IDirect3DTexture9 *iface, UINT level, D3DLOCKED_RECT *locked, const RECT *rect,
                                     DWORD flags)
{
    TRACE("%s, level %u, %s, %s", NAME(iface), level, rect_text(rect), lock_flags_name(flags));
    return lock_rect(TEXTURE(iface), 0, level, locked, rect, flags);
}

static HRESULT WINAPI plane_UnlockRect(IDirect3DTexture9 *iface, UINT level)
{
    TRACE("%s, level %u", NAME(iface), level);
    return unlock(TEXTURE(iface), 0, level);
}

static HRESULT WINAPI plane_AddDirtyRect(IDirect3DTexture9 *iface, const RECT *rect)
{
    TRACE("%s, %s", NAME(iface), rect_text(rect));
    return add_dirty_rect(TEXTURE(iface), 0, rect);
}

static IDirect3DTexture9Vtbl plane_methods = {
    TEXTURE_METHODS(plane),         .GetSurfaceLevel = plane_GetSurfaceLevel, .LockRect = plane_LockRect,
    .UnlockRect = plane_UnlockRect, .AddDirtyRect = plane_AddDirtyRect,
};

DEFINE_TEXTURE_METHODS(cube, IDirect3DCubeTexture9)

static HRESULT WINAPI cube_GetLevelDesc(IDirect3DCubeTexture9 *iface, UINT level, D3DSURFACE_DESC *desc)
{
    TRACE("%s, level %u", NAME(iface), level);
    return describe_level(TEXTURE(iface), level, desc);
}

static HRESULT WINAPI cube_GetCubeMapSurface(IDirect3DCubeTexture9 *iface, D3DCUBEMAP_FACES face, UINT level,
                                             IDirect3DSurface9 **out)
{
    TRACE("%s, %s, level %u", NAME(iface), cube_face_name(face), level);
    return get_surface(TEXTURE(iface), face, level, out);
}

static HRESULT WINAPI cube_LockRect(IDirect3DCubeTexture9 *iface, D3DCUBEMAP_FACES face, UINT level,
                                    D3DLOCKED_RECT *locked, const RECT *rect, DWORD flags)
{
    TRACE("%s, %s, level %u, %s, %s", NAME(iface), cube_face_name(face), level, rect_text(rect),
          lock_flags_name(flags));
    return lock_rect(TEXTURE(iface), face, level, locked, rect, flags);
}

static HRESULT WINAPI cube_UnlockRect(IDirect3DCubeTexture9 *iface, D3DCUBEMAP_FACES face, UINT level)
{
    TRACE("%s, %s, level %u", NAME(iface), cube_face_name(face), level);
    return unlock(TEXTURE(iface), face, level);
}

static HRESULT WINAPI cube_AddDirtyRect(IDirect3DCubeTexture9 *iface, D3DCUBEMAP_FACES face, const RECT *rect)
{
    TRACE("%s, %s, %s", NAME(iface), cube_face_name(face), rect_text(rect));
    return add_dirty_rect(TEXTURE(iface), face, rect);
}

static IDirect3DCubeTexture9Vtbl cube_methods = {
    TEXTURE_METHODS(cube),         .GetCubeMapSurface = cube_GetCubeMapSurface, .LockRect = cube_LockRect,
    .UnlockRect = cube_UnlockRect, .AddDirtyRect = cube_AddDirtyRect,
};

DEFINE_TEXTURE_METHODS(volume, IDirect3DVolumeTexture9)

static HRESULT WINAPI volume_GetLevelDesc(IDirect3DVolumeTexture9 *iface, UINT level, D3DVOLUME_DESC *desc)
{
    TRACE("%s, level %u", NAME(iface), level);

    const struct surface *surface = find_next_surface(TEXTURE(iface), 0, level);
    if (!surface)
        return D3DERR_INVALIDCALL;
    if (!desc)
        return NULL_OUTPUT();
    surface_describe_volume(surface, desc);
    return D3D_OK;
}

static HRESULT WINAPI volume_GetVolumeLevel(IDirect3DVolumeTexture9 *iface, UINT level, IDirect3DVolume9 **out)
{
    TRACE("%s, level %u", NAME(iface), level);
    return get_surface(TEXTURE(iface), 0, level, (IDirect3DSurface9 **)out);
}

static HRESULT WINAPI volume_LockBox(IDirect3DVolumeTexture9 *iface, UINT level, D3DLOCKED_BOX *locked,
                                     const D3DBOX *box, DWORD flags)
{
    TRACE("%s, level %u, %s, %s", NAME(iface), level, box_text(box), lock_flags_name(flags));

    struct surface *surface = find_surface(TEXTURE(iface), 0, level);
    return surface ? surface_lock_box(surface, locked, box, flags) : D3DERR_INVALIDCALL;
}

static HRESULT WINAPI volume_UnlockBox(IDirect3DVolumeTexture9 *iface, UINT level)
{
    TRACE("%s, level %u", NAME(iface), level);
    return unlock(TEXTURE(iface), 0, level);
}

static HRESULT WINAPI volume_AddDirtyBox(IDirect3DVolumeTexture9 *iface, const D3DBOX *box)
{
    TRACE("%s, %s", NAME(iface), box_text(box));
    return texture_add_dirty_box(TEXTURE(iface), 0, box);
}

static IDirect3DVolumeTexture9Vtbl volume_methods = {
    TEXTURE_METHODS(volume),       .GetVolumeLevel = volume_GetVolumeLevel, .LockBox = volume_LockBox,
    .UnlockBox = volume_UnlockBox, .AddDirtyBox = volume_AddDirtyBox,
};

/* A lone surface has no texture interface. */
void texture_init_iface(struct texture *texture)
{
    if (texture->description.type == D3DRTYPE_TEXTURE)
        texture->plane_iface.lpVtbl = &plane_methods;
    else if (texture->description.type == D3DRTYPE_CUBETEXTURE)
        texture->cube_iface.lpVtbl = &cube_methods;
    else if (texture->description.type == D3DRTYPE_VOLUMETEXTURE)
        texture->volume_iface.lpVtbl = &volume_methods;
}
