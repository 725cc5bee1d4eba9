/* Locks, device contexts, and the dirty regions that they leave. */
#define LOG_CHANNEL CHANNEL_TEXTURE
#include "api/resources/texture.h"

#include "api/object/sharing.h"
#include "support/log/calls.h"

static void remember_dirty_box(struct dirty_boxes *dirty, const D3DBOX *box)
{
    uint32_t kept = 0;

    for (uint32_t i = 0; i < dirty->count; i++) {
        if (box_contains(&dirty->boxes[i], box))
            return;
    }
    for (uint32_t i = 0; i < dirty->count; i++) {
        if (!box_contains(box, &dirty->boxes[i]))
            dirty->boxes[kept++] = dirty->boxes[i];
    }
    dirty->count = min_u32(kept + 1, MAX_DIRTY_BOXES);
    dirty->boxes[dirty->count - 1] = kept < MAX_DIRTY_BOXES ? *box : box_union(&dirty->boxes[kept - 1], box);
}

/* A change to level 0 counts for the same part of every level: programs fill a whole chain through one lock. */
static void mark_for_upload(struct surface *surface, const D3DBOX *box)
{
    struct texture *texture = surface->texture;
    const uint32_t levels =
        surface->level || texture->description.pool == D3DPOOL_DEFAULT ? 1 : texture->description.levels;
    const uint16_t written = texture->image.written_levels[surface->face];

    for (uint32_t step = 0; step < levels; step++) {
        const D3DBOX part = box_minify(box, step);

        image_memory_changed((struct image_part){&texture->image, surface->face, surface->level + step}, &part);
    }
    texture->image.written_levels[surface->face] = written | BIT(surface->level);
    if (texture->description.pool == D3DPOOL_DEFAULT && texture->image.description.format->encoding != ENCODING_PALETTE)
        image_send(&texture->image, NULL);
    texture_changed(texture);
    if (texture->description.pool == D3DPOOL_DEFAULT)
        sharing_flush(texture->object.device);
}

void surface_memory_changed(struct surface *surface, const D3DBOX *box)
{
    struct texture *texture = surface->texture;

    mark_for_upload(surface, box);
    if (texture->dirty && !surface->level)
        remember_dirty_box(&texture->dirty[surface->face], box);
}

HRESULT texture_add_dirty_box(struct texture *texture, uint32_t face, const D3DBOX *box)
{
    const D3DBOX whole = image_box(&texture->image, 0);
    LOCK_DEVICE(texture->object.device);

    if (face >= texture->image.faces)
        return INVALID_CALL("face %u is not one of the six", face);
    if (box && (box_is_empty(box) || !box_contains(&whole, box)))
        return INVALID_CALL("the region is empty, or reaches outside the %ux%u texture", whole.Right, whole.Bottom);
    if (texture->description.pool != D3DPOOL_DEFAULT)
        surface_memory_changed(texture_surface(texture, face, 0), box ? box : &whole);
    return D3D_OK;
}

/* An edge may also lie on the edge of a level that is smaller than a block. */
bool box_is_block_aligned(const struct surface *surface, const D3DBOX *box)
{
    const struct format *format = surface->texture->image.description.format;
    const D3DBOX whole = image_box(&surface->texture->image, surface->level);

    return box->Left % format->block_width == 0 && box->Top % format->block_height == 0 &&
           (box->Right % format->block_width == 0 || box->Right == whole.Right) &&
           (box->Bottom % format->block_height == 0 || box->Bottom == whole.Bottom);
}

/* Outside the default pool Windows XP takes any rectangle, and programs depend on that. */
static HRESULT check_lock(const struct surface *surface, const D3DBOX *box, const D3DBOX *whole)
{
    const struct texture *texture = surface->texture;
    const bool is_strict =
        texture->description.pool == D3DPOOL_DEFAULT || texture->description.type == D3DRTYPE_VOLUMETEXTURE;

    if (!texture->lockable) {
        /* D3DX tries, and then copies through another surface. */
        MAY_BE_A_TRIAL(texture);
        return INVALID_CALL("it is in D3DPOOL_DEFAULT, and neither dynamic nor lockable");
    }
    if (surface->locked || texture->has_dc)
        return INVALID_CALL("it is already locked, or its texture has a device context");
    if (box && is_strict && (box_is_empty(box) || !box_contains(whole, box)))
        return INVALID_CALL("the region is empty, or reaches outside the %ux%u level", whole->Right, whole->Bottom);
    if (box && is_strict && !box_is_block_aligned(surface, box))
        return INVALID_CALL("the region cuts through the format's blocks");
    return D3D_OK;
}

static HRESULT fetch_for_lock(struct surface *surface, bool discard)
{
    struct texture *texture = surface->texture;

    if (texture->description.pool == D3DPOOL_DEFAULT)
        sharing_flush(texture->object.device);
    if (discard && texture->description.usage & D3DUSAGE_DYNAMIC && !options.keep_discarded)
        texture->image.stale_levels[surface->face] &= ~BIT(surface->level);
    if (!image_fetch(surface_part(surface)))
        return OUT_OF_MEMORY();
    /* The next draw must note again that it has changed a target. */
    if (texture->image.description.is_target)
        texture_changed(texture);
    return D3D_OK;
}

static D3DLOCKED_BOX locate(const struct surface *surface, const D3DBOX *box)
{
    const struct pixels pixels = image_pixels(surface_part(surface));
    const struct format *format = pixels.format;
    const D3DBOX whole = image_box(&surface->texture->image, surface->level);
    const bool by_bytes = format->flags & FORMAT_BYTE_PITCH;
    const int32_t row_pitch = by_bytes ? round_up(whole.Right, 4) : pixels.row_pitch;
    const int32_t slice_pitch = by_bytes ? row_pitch * whole.Bottom : pixels.slice_pitch;
    /* Signed, and not a pointer, because the box may lie outside the surface. */
    const int64_t column =
        by_bytes ? (int32_t)box->Left : (int64_t)((int32_t)box->Left / format->block_width) * format->block_bytes;
    const int64_t row = (int32_t)box->Top / (by_bytes ? 1 : format->block_height);

    return (D3DLOCKED_BOX){
        row_pitch, slice_pitch,
        (void *)((uintptr_t)pixels.memory + (uintptr_t)((int64_t)box->Front * slice_pitch + row * row_pitch + column))};
}

HRESULT surface_lock_box(struct surface *surface, D3DLOCKED_BOX *locked, const D3DBOX *box, DWORD flags)
{
    struct texture *texture = surface->texture;
    const D3DBOX whole = image_box(&texture->image, surface->level);
    LOCK_DEVICE(texture->object.device);
    HRESULT result = locked ? check_lock(surface, box, &whole) : NULL_OUTPUT();

    if (FAILED(result) || FAILED(result = fetch_for_lock(surface, flags & D3DLOCK_DISCARD && !box))) {
        if (locked)
            *locked = (D3DLOCKED_BOX){0};
        return result;
    }

    const bool box_counts = box && !box_is_empty(box) && box_contains(&whole, box) && !options.upload_outside_locks &&
                            !(texture->image.description.format->flags & FORMAT_BYTE_PITCH);
    REACHED_ANOTHER_WAY(texture);
    surface->locked = true;
    surface->lock_flags = flags;
    surface->lock_box = box_counts ? *box : whole;
    texture->locked_surfaces++;
    texture->image.paging.pins++;
    *locked = locate(surface, box ? box : &whole);
    return D3D_OK;
}

HRESULT surface_lock_rect(struct surface *surface, D3DLOCKED_RECT *locked, const RECT *rect, DWORD flags)
{
    const D3DBOX box = rect ? box_from_rect(rect) : (D3DBOX){0};
    D3DLOCKED_BOX locked_box = {0};
    const HRESULT result = surface_lock_box(surface, locked ? &locked_box : NULL, rect ? &box : NULL, flags);

    /* Outside the default pool a failure leaves the rectangle as it was. */
    if (locked && (SUCCEEDED(result) || surface->texture->description.pool == D3DPOOL_DEFAULT))
        *locked = (D3DLOCKED_RECT){locked_box.RowPitch, locked_box.pBits};
    return result;
}

/* Mapping it again makes its view the last to go. */
static void unpin(struct texture *texture)
{
    pager_map(&texture->image);
    texture->image.paging.pins--;
}

HRESULT surface_unlock(struct surface *surface, bool forgiving)
{
    struct texture *texture = surface->texture;
    const D3DPOOL pool = texture->description.pool;
    LOCK_DEVICE(texture->object.device);

    if (!surface->locked)
        return (forgiving && texture->lockable) || texture->has_dc ? D3D_OK : INVALID_CALL("it is not locked");
    surface->locked = false;
    texture->locked_surfaces--;
    unpin(texture);

    if (surface->lock_flags & D3DLOCK_READONLY)
        return D3D_OK;
    if (!(surface->lock_flags & D3DLOCK_NO_DIRTY_UPDATE))
        surface_memory_changed(surface, &surface->lock_box);
    else if (pool != D3DPOOL_MANAGED)
        mark_for_upload(surface, &surface->lock_box);
    else
        texture->image.written_levels[surface->face] |= BIT(surface->level);
    return D3D_OK;
}

HRESULT surface_get_dc(struct surface *surface, HDC *out)
{
    struct texture *texture = surface->texture;
    const D3DBOX whole = image_box(&texture->image, surface->level);
    LOCK_DEVICE(texture->object.device);
    HRESULT result = out ? check_lock(surface, NULL, &whole) : NULL_OUTPUT();

    if (FAILED(result))
        return result;
    if (texture->locked_surfaces)
        return INVALID_CALL("another surface of its texture is locked");
    if (!(texture->image.description.format->flags & FORMAT_GDI))
        return INVALID_CALL("GDI cannot draw in %s", format_name(texture->description.format));
    if (FAILED(result = fetch_for_lock(surface, false)))
        return result;

    const struct pixels pixels = image_pixels(surface_part(surface));
    if (!memory_dc_create(&surface->dc, pixels.memory, pixels.format->id, whole.Right, whole.Bottom, pixels.row_pitch))
        return INVALID_CALL("this system has no GDI, or it refuses");
    texture->has_dc = true;
    texture->image.paging.pins++;
    *out = surface->dc.dc;
    return D3D_OK;
}

HRESULT surface_release_dc(struct surface *surface, HDC dc)
{
    const D3DBOX whole = image_box(&surface->texture->image, surface->level);
    LOCK_DEVICE(surface->texture->object.device);

    if (!dc || dc != surface->dc.dc)
        return INVALID_CALL("that is not this surface's device context");
    memory_dc_destroy(&surface->dc);
    surface->dc = (struct memory_dc){0};
    surface->texture->has_dc = false;
    unpin(surface->texture);
    surface_memory_changed(surface, &whole);
    return D3D_OK;
}
