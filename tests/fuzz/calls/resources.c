/* Calls that create, lock, copy and release. Sizes stay small or are impossible, so that memory is no limit. */
#include "session.h"

#include "core/format.h"

static const GUID private_guid = {0x64336439, 0x676c, 1, {2}};

D3DFORMAT take_format(struct input *input)
{
    uint32_t count = 1;

    while (format_at(count))
        count++;
    if (take_chance(input, 2))
        return take_chance(input, 32) ? take_word(input) : format_at(take_below(input, count))->id;
    return TAKE_ONE_OF(input, D3DFMT_A8R8G8B8, D3DFMT_A8R8G8B8, D3DFMT_A8R8G8B8, D3DFMT_X8R8G8B8, D3DFMT_DXT1,
                       D3DFMT_R32F);
}

static D3DFORMAT take_depth_format(struct input *input)
{
    return TAKE_ONE_OF(input, D3DFMT_D24S8, D3DFMT_D16, FORMAT_INTZ, FORMAT_DF16, D3DFMT_D16_LOCKABLE,
                       D3DFMT_D32F_LOCKABLE, take_format(input));
}

static UINT take_edge(struct input *input)
{
    return take_chance(input, 3) ? take_number(input, 41) : TAKE_ONE_OF(input, 4, 8, BACK_BUFFER_SIZE);
}

static D3DPOOL take_pool(struct input *input)
{
    return take_chance(input, 2) ? D3DPOOL_DEFAULT : take_number(input, D3DPOOL_SCRATCH + 1);
}

RECT *take_rect(struct input *input, RECT *storage)
{
    const uint32_t step = TAKE_ONE_OF(input, 0, 0, 1, 4);

    if (!step)
        return NULL;
    storage->left = (LONG)(take_number(input, 3) * step);
    storage->top = (LONG)(take_number(input, 3) * step);
    storage->right = (LONG)(take_number(input, 9) * step);
    storage->bottom = (LONG)(take_number(input, 9) * step);
    return storage;
}

static DWORD take_lock_flags(struct input *input)
{
    return TAKE_ONE_OF(input, 0, 0, 0, D3DLOCK_READONLY, D3DLOCK_DISCARD, D3DLOCK_NOOVERWRITE, D3DLOCK_NO_DIRTY_UPDATE,
                       UINT32_MAX);
}

void make_texture(struct session *session)
{
    struct input *input = session->input;
    const DWORD usage =
        TAKE_ONE_OF(input, 0, 0, 0, D3DUSAGE_DYNAMIC, D3DUSAGE_RENDERTARGET, D3DUSAGE_DEPTHSTENCIL,
                    D3DUSAGE_AUTOGENMIPMAP, D3DUSAGE_RENDERTARGET | D3DUSAGE_AUTOGENMIPMAP, take_number(input, 4));
    const D3DFORMAT format = usage == D3DUSAGE_DEPTHSTENCIL ? take_depth_format(input) : take_format(input);
    const D3DPOOL pool = take_pool(input);
    const UINT width = take_edge(input), height = take_edge(input), levels = take_number(input, 3);
    const uint32_t type = take_below(input, 4);
    void *texture = NULL;

    if (type == 3)
        INVOKE(session->device, CreateVolumeTexture, width, height, take_number(input, 6), levels, usage, format, pool,
               (IDirect3DVolumeTexture9 **)&texture, NULL);
    else if (type == 2)
        INVOKE(session->device, CreateCubeTexture, width, levels, usage, format, pool,
               (IDirect3DCubeTexture9 **)&texture, NULL);
    else
        INVOKE(session->device, CreateTexture, width, height, levels, usage, format, pool,
               (IDirect3DTexture9 **)&texture, NULL);
    keep(session, TEXTURES, texture);
}

static void make_surface(struct session *session)
{
    struct input *input = session->input;
    const UINT width = take_edge(input), height = take_chance(input, 4) ? take_edge(input) : width;
    const D3DMULTISAMPLE_TYPE samples = take_chance(input, 3) ? take_number(input, 5) : D3DMULTISAMPLE_NONE;
    const uint32_t type = take_below(input, 3), quality = take_number(input, 1), flag = take_chance(input, 3);
    const D3DFORMAT format = type == 1 ? take_depth_format(input) : take_format(input);
    IDirect3DSurface9 *surface = NULL;

    if (type == 0)
        INVOKE(session->device, CreateRenderTarget, width, height, format, samples, quality, flag, &surface, NULL);
    else if (type == 1)
        INVOKE(session->device, CreateDepthStencilSurface, width, height, format, samples, quality, flag, &surface,
               NULL);
    else
        INVOKE(session->device, CreateOffscreenPlainSurface, width, height, format, take_pool(input), &surface, NULL);
    keep(session, SURFACES, surface);
}

static void use_volume(struct input *input, IDirect3DVolumeTexture9 *volume, UINT level)
{
    RECT rect = {0};
    const bool has_box = take_rect(input, &rect);
    const D3DBOX box = {rect.left, rect.top, rect.right, rect.bottom, take_number(input, 2), take_number(input, 5)};
    D3DLOCKED_BOX locked;

    if (INVOKE(volume, LockBox, level, &locked, has_box ? &box : NULL, take_lock_flags(input)) == D3D_OK)
        *(uint8_t *)locked.pBits = 1;
    if (!take_chance(input, 8))
        INVOKE(volume, UnlockBox, level);
    INVOKE(volume, AddDirtyBox, &box);
}

static void take_texture_apart(struct session *session)
{
    struct input *input = session->input;
    IDirect3DBaseTexture9 *texture = take_object(session, TEXTURES);
    const UINT level = take_chance(input, 2) ? take_number(input, 4) : 0, face = take_number(input, CUBE_FACE_COUNT);
    const D3DRESOURCETYPE type = texture ? INVOKE(texture, GetType) : 0;
    IDirect3DSurface9 *surface = NULL;
    RECT rect;

    if (type == D3DRTYPE_TEXTURE) {
        INVOKE((IDirect3DTexture9 *)texture, GetSurfaceLevel, level, &surface);
        INVOKE((IDirect3DTexture9 *)texture, AddDirtyRect, take_rect(input, &rect));
    } else if (type == D3DRTYPE_CUBETEXTURE) {
        INVOKE((IDirect3DCubeTexture9 *)texture, GetCubeMapSurface, face, level, &surface);
        INVOKE((IDirect3DCubeTexture9 *)texture, AddDirtyRect, face, take_rect(input, &rect));
    } else if (texture) {
        use_volume(input, (IDirect3DVolumeTexture9 *)texture, level);
    }
    keep(session, SURFACES, surface);
}

static void manage_texture(struct session *session)
{
    IDirect3DBaseTexture9 *texture = take_object(session, TEXTURES);
    const uint32_t choices = take_below(session->input, 32), value = take_number(session->input, 4);

    if (texture && choices & 1)
        INVOKE(texture, SetLOD, value);
    if (texture && choices & 2)
        INVOKE(texture, GenerateMipSubLevels);
    if (texture && choices & 4)
        INVOKE(texture, PreLoad);
    if (texture && choices & 8)
        INVOKE(texture, SetPrivateData, &private_guid, &private_guid, value % sizeof(GUID), 0);
    if (choices & 16)
        INVOKE(session->device, EvictManagedResources);
}

static void lock_surface(struct session *session)
{
    IDirect3DSurface9 *surface = take_object(session, SURFACES);
    RECT storage;
    const RECT *rect = take_rect(session->input, &storage);
    D3DLOCKED_RECT locked;

    if (!surface)
        return;
    /* As on Windows, a rectangle outside the surface may be accepted, and must then not be written. */
    if (INVOKE(surface, LockRect, &locked, rect, take_lock_flags(session->input)) == D3D_OK && !rect)
        memset(locked.pBits, 0xff, locked.Pitch);
    if (!take_chance(session->input, 8))
        INVOKE(surface, UnlockRect);
}

static void copy_surface(struct session *session)
{
    struct input *input = session->input;
    IDirect3DSurface9 *from = take_object(session, SURFACES), *to = take_object(session, SURFACES);
    RECT rects[2] = {0};
    const RECT *from_rect = take_rect(input, &rects[0]), *to_rect = take_rect(input, &rects[1]);

    INVOKE(session->device, UpdateSurface, from, from_rect, to, &(POINT){rects[1].left, rects[1].top});
    INVOKE(session->device, StretchRect, from, from_rect, to, to_rect, take_number(input, 3));
    INVOKE(session->device, GetRenderTargetData, from, to);
    if (take_chance(input, 2))
        INVOKE(session->device, ColorFill, to, to_rect, take_word(input));
}

static void copy_texture(struct session *session)
{
    IDirect3DBaseTexture9 *from = take_object(session, TEXTURES), *to = take_object(session, TEXTURES);

    INVOKE(session->device, UpdateTexture, from, to);
    INVOKE(session->device, UpdateTexture, to, from);
}

static void make_buffer(struct session *session)
{
    struct input *input = session->input;
    const UINT size =
        take_chance(input, 8) ? TAKE_ONE_OF(input, 0, 300000, 0x7fffffff, UINT32_MAX) : 1 + take_below(input, 2000);
    const DWORD usage = TAKE_ONE_OF(input, 0, 0, D3DUSAGE_DYNAMIC, D3DUSAGE_WRITEONLY);
    const D3DPOOL pool = take_pool(input);
    IDirect3DVertexBuffer9 *vertices = NULL;
    IDirect3DIndexBuffer9 *indices = NULL;

    if (take_chance(input, 2)) {
        INVOKE(session->device, CreateIndexBuffer, size, usage, TAKE_ONE_OF(input, D3DFMT_INDEX16, D3DFMT_INDEX32),
               pool, &indices, NULL);
        INVOKE(session->device, SetIndices, indices);
    } else {
        INVOKE(session->device, CreateVertexBuffer, size, usage, take_word(input), pool, &vertices, NULL);
        INVOKE(session->device, SetStreamSource, 0, vertices, 0, 16);
    }
    keep(session, VERTICES, vertices);
    keep(session, INDICES, indices);
}

/* The two kinds of buffer have the same methods, but for the last field of their descriptions. */
static void lock_buffer(struct session *session)
{
    struct input *input = session->input;
    IDirect3DVertexBuffer9 *buffer = take_object(session, TAKE_ONE_OF(input, VERTICES, INDICES));
    const UINT offset = take_number(input, 64), size = take_number(input, 64), value = take_number(input, 256);
    D3DVERTEXBUFFER_DESC description;
    void *memory;

    if (!buffer || INVOKE(buffer, Lock, offset, size, &memory, take_lock_flags(input)) != D3D_OK)
        return;
    ENSURE(INVOKE(buffer, GetDesc, &description) == D3D_OK && offset <= description.Size);
    memcpy(memory, &value, min_u32(description.Size - offset, sizeof(value)));
    if (!take_chance(input, 8))
        INVOKE(buffer, Unlock);
}

static void release_objects(struct session *session)
{
    release_all(session, take_below(session->input, KIND_COUNT));
}

const struct action resource_actions[] = {
    {make_texture, 6},
    {make_surface, 6},
    {take_texture_apart, 5},
    {manage_texture, 1},
    {lock_surface, 3},
    {copy_surface, 8},
    {copy_texture, 2},
    {make_buffer, 4},
    {lock_buffer, 3},
    {release_objects, 1},
    {0},
};
