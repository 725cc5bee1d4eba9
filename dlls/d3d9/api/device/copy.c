/* Copies between surfaces and textures, and filling. */
#define LOG_CHANNEL CHANNEL_TEXTURE
#include "api/device/device.h"

#include "api/object/sharing.h"
#include "inspect/lint.h"
#include "support/log/calls.h"

#define WATCH_SURFACE_COPY(device, method, to, to_box, from, from_box)                                                 \
    WATCH_COPY((device)->base.inspector, method, surface_part(from), surface_part(to), rect_from_box(from_box),        \
               rect_from_box(to_box), 0)

static const struct format *format_of(const struct surface *surface)
{
    return surface->texture->image.description.format;
}

static D3DBOX whole_box(const struct surface *surface)
{
    return image_box(&surface->texture->image, surface->level);
}

static bool same_size(const D3DBOX *a, const D3DBOX *b)
{
    return box_width(a) == box_width(b) && box_height(a) == box_height(b);
}

static bool is_plain_surface(const struct surface *surface)
{
    return surface->texture->description.type == D3DRTYPE_SURFACE && !surface->texture->image.description.is_target;
}

/* Whether pixels_copy() can do it. */
static bool can_convert(const struct format *to, const struct format *from)
{
    const bool is_writable = to->encoding == ENCODING_FIXED || to->encoding == ENCODING_FLOAT;

    return to == from ||
           (is_writable && from->encoding != ENCODING_OPAQUE && !((to->flags | from->flags) & FORMAT_DEPTH));
}

/* A texture that passes is ready to be read or written. */
static HRESULT check_texture(const struct device *device, const struct texture *texture, D3DPOOL pool, const char *role)
{
    if (!texture)
        return INVALID_CALL("the %s is NULL", role);
    if (texture->object.device != &device->base)
        return FOREIGN_OBJECT(texture_name(texture));
    if (texture->description.pool != pool)
        return INVALID_CALL("the %s is in %s, not in %s", role, pool_name(texture->description.pool), pool_name(pool));
    sharing_receive(texture->object.device);
    return D3D_OK;
}

/* Also gives the part of the surface that `rect` chooses. */
static HRESULT check_surface(const struct device *device, const struct surface *surface, D3DPOOL pool, const char *role,
                             const RECT *rect, D3DBOX *box)
{
    const HRESULT result = check_texture(device, surface ? surface->texture : NULL, pool, role);

    if (FAILED(result) || !surface)
        return D3DERR_INVALIDCALL;

    const D3DBOX whole = whole_box(surface);
    *box = rect ? box_from_rect(rect) : whole;
    if (box_is_empty(box) || !box_contains(&whole, box))
        return INVALID_CALL("the rectangle is empty, or reaches outside the %ux%u %s", whole.Right, whole.Bottom, role);
    if (!box_is_block_aligned(surface, box))
        return INVALID_CALL("the rectangle cuts through the blocks of the %s", role);
    if (surface->locked || surface->dc.dc)
        return INVALID_CALL("the %s is locked", role);
    return D3D_OK;
}

static void copy_from_memory(const struct device *device, struct surface *to, const D3DBOX *to_box,
                             const struct surface *from, const D3DBOX *from_box)
{
    struct pixels pixels = image_pixels(surface_part(from));

    REACHED_ANOTHER_WAY(to->texture);
    pixels.palette = device->state.bound->palette;
    image_write(surface_part(to), to_box->Left, to_box->Top, to_box->Front, &pixels, from_box);
    texture_changed(to->texture);
}

HRESULT WINAPI device_UpdateSurface(IDirect3DDevice9Ex *iface, IDirect3DSurface9 *source, const RECT *rect,
                                    IDirect3DSurface9 *destination, const POINT *point)
{
    struct device *device = device_from_iface(iface);
    struct surface *from = surface_from_iface(source), *to = surface_from_iface(destination);
    const POINT corner = point ? *point : (POINT){0};
    D3DBOX from_box, to_box;

    TRACE("%s, %s, %s, %s", surface_name(from), rect_text(rect), surface_name(to), point_text(point));
    LOCK_DEVICE(&device->base);

    if (FAILED(check_surface(device, from, D3DPOOL_SYSTEMMEM, "source", rect, &from_box)))
        return D3DERR_INVALIDCALL;

    const RECT to_rect = {corner.x, corner.y, (LONG)(corner.x + box_width(&from_box)),
                          (LONG)(corner.y + box_height(&from_box))};
    if (FAILED(check_surface(device, to, D3DPOOL_DEFAULT, "destination", &to_rect, &to_box)))
        return D3DERR_INVALIDCALL;
    if (format_of(from) != format_of(to))
        return INVALID_CALL("the formats differ: %s and %s", format_of(from)->name, format_of(to)->name);
    if (to->texture->description.multisample)
        return INVALID_CALL("the destination is multisampled");
    WATCH_SURFACE_COPY(device, "UpdateSurface", to, &to_box, from, &from_box);
    copy_from_memory(device, to, &to_box, from, &from_box);
    return D3D_OK;
}

static void update_level(const struct device *device, struct surface *to, const struct surface *from,
                         const struct dirty_boxes *dirty)
{
    const struct format *format = format_of(from);
    const D3DBOX from_whole = whole_box(from), to_whole = whole_box(to),
                 common = box_intersection(&from_whole, &to_whole);
    const uint16_t written = to->texture->image.written_levels[to->face];

    for (uint32_t i = 0; i < dirty->count; i++) {
        const D3DBOX part = box_minify(&dirty->boxes[i], from->level),
                     blocks = box_to_blocks(&part, format->block_width, format->block_height);
        const D3DBOX box = box_intersection(&blocks, &common);

        if (!box_is_empty(&box) && box_is_block_aligned(to, &box))
            copy_from_memory(device, to, &box, from, &box);
    }
    if (!lint_holds_data(surface_part(from)))
        to->texture->image.written_levels[to->face] = written;
}

HRESULT WINAPI device_UpdateTexture(IDirect3DDevice9Ex *iface, IDirect3DBaseTexture9 *source,
                                    IDirect3DBaseTexture9 *destination)
{
    struct device *device = device_from_iface(iface);
    struct texture *from = texture_from_iface(source), *to = texture_from_iface(destination);
    uint32_t skipped = 0;

    TRACE("%s, %s", texture_name(from), texture_name(to));
    LOCK_DEVICE(&device->base);

    if (FAILED(check_texture(device, from, D3DPOOL_SYSTEMMEM, "source")) ||
        FAILED(check_texture(device, to, D3DPOOL_DEFAULT, "destination")))
        return D3DERR_INVALIDCALL;
    if (from->description.type != to->description.type)
        return INVALID_CALL("the textures are of different types");
    if (!can_convert(to->image.description.format, from->image.description.format))
        return INVALID_CALL("%s does not convert to %s", format_name(from->description.format),
                            format_name(to->description.format));

    WATCH_COPY(device->base.inspector, .method = "UpdateTexture", .from.image = &from->image, .to.image = &to->image);
    /* A source with more levels gives only those that fit. */
    const D3DBOX to_top = image_box(&to->image, 0);
    for (; skipped + 1 < from->description.levels; skipped++) {
        const D3DBOX from_top = image_box(&from->image, skipped);

        if (box_contains(&to_top, &from_top))
            break;
    }
    for (uint32_t face = 0; face < from->image.faces; face++) {
        for (uint32_t level = 0; level < min_u32(to->description.levels, from->description.levels - skipped); level++)
            update_level(device, texture_surface(to, face, level), texture_surface(from, face, level + skipped),
                         &from->dirty[face]);
        from->dirty[face].count = 0;
    }
    return D3D_OK;
}

HRESULT WINAPI device_GetRenderTargetData(IDirect3DDevice9Ex *iface, IDirect3DSurface9 *source,
                                          IDirect3DSurface9 *destination)
{
    struct device *device = device_from_iface(iface);
    struct surface *from = surface_from_iface(source), *to = surface_from_iface(destination);
    D3DBOX from_box, to_box;

    TRACE("%s, %s", surface_name(from), surface_name(to));
    LOCK_DEVICE(&device->base);

    if (FAILED(check_surface(device, from, D3DPOOL_DEFAULT, "source", NULL, &from_box)) ||
        FAILED(check_surface(device, to, D3DPOOL_SYSTEMMEM, "destination", NULL, &to_box)))
        return D3DERR_INVALIDCALL;
    if (!from->texture->image.gl)
        return INVALID_CALL("a surface in the NULL format has no pixels");
    if (from->texture->description.multisample)
        return INVALID_CALL("the source is multisampled; resolve it with StretchRect first");
    if (!same_size(&from_box, &to_box) || !can_convert(format_of(to), from->texture->image.gl->format))
        return INVALID_CALL("the source is %ux%u in %s, but the destination %ux%u in %s", from_box.Right,
                            from_box.Bottom, format_of(from)->name, to_box.Right, to_box.Bottom, format_of(to)->name);
    if (device_is_lost(&device->base))
        return NEEDS_RESET(&device->base);

    WATCH_SURFACE_COPY(device, "GetRenderTargetData", to, &to_box, from, &from_box);
    const struct pixels pixels = image_pixels(surface_part(to));
    if (!image_read(surface_part(from), &pixels))
        return OUT_OF_MEMORY();
    REACHED_ANOTHER_WAY(from->texture);
    REACHED_ANOTHER_WAY(to->texture);
    surface_memory_changed(to, &to_box);
    sharing_flush(&device->base);
    return D3D_OK;
}

static HRESULT check_depth_copy(const struct device *device, const struct surface *to, const D3DBOX *to_box,
                                const struct surface *from, const D3DBOX *from_box)
{
    const D3DBOX from_whole = whole_box(from), to_whole = whole_box(to);
    const uint32_t to_samples = to->texture->image.description.samples;

    if (!depth_formats_match(format_of(from), format_of(to)))
        return INVALID_CALL("%s does not convert to %s", format_of(from)->name, format_of(to)->name);
    if (!same_size(from_box, &from_whole) || !same_size(to_box, &to_whole) || !same_size(from_box, to_box))
        return INVALID_CALL("depth is copied only whole, and between equal sizes");
    if (to_samples && to_samples != from->texture->image.description.samples)
        return INVALID_CALL("the source has %u samples, but the destination %u",
                            from->texture->image.description.samples, to_samples);
    if (device->in_scene)
        return INVALID_CALL("depth cannot be copied inside a scene");
    return D3D_OK;
}

/* For a destination that is no target. `is_whole` means that the program gave no rectangles. */
static HRESULT check_plain_copy(const struct device *device, const struct surface *to, const struct surface *from,
                                bool scales, bool is_whole)
{
    const bool is_ex_copy = device->base.is_ex && is_whole && !scales && format_of(to) == format_of(from);

    if (!is_ex_copy && !options.lenient_stretch) {
        if (!is_plain_surface(to))
            return INVALID_CALL(
                "the destination is a texture, but not a render target; see the option lenient_stretch");
        if (!is_plain_surface(from) || scales)
            return INVALID_CALL(
                "a plain surface takes only an unscaled copy of another; see the option lenient_stretch");
    }
    if (format_is_drawable(format_of(to)))
        return can_convert(format_of(to), format_of(from)) ? D3D_OK : INVALID_CALL("the source has no pixels");
    if (scales || from->texture->description.multisample || !can_convert(format_of(to), format_of(from)))
        return INVALID_CALL("this %s does not convert or scale to %s", format_of(from)->name, format_of(to)->name);
    return D3D_OK;
}

/* For what OpenGL cannot draw into, and for plain surfaces, which are mostly locked next. */
static HRESULT copy_through_memory(const struct device *device, struct surface *to, const D3DBOX *to_box,
                                   const struct surface *from, const D3DBOX *from_box)
{
    const struct image_part source = surface_part(from);

    if (source.image->memory) {
        if (!image_fetch(source))
            return OUT_OF_MEMORY();
        copy_from_memory(device, to, to_box, from, from_box);
        return D3D_OK;
    }
    if (!source.image->gl)
        return INVALID_CALL("a surface in the NULL format has no pixels");
    FIXME("StretchRect from video memory into %s is not supported", format_of(to)->name);
    return INVALID_CALL("nothing can be drawn in %s", format_of(to)->name);
}

HRESULT WINAPI device_StretchRect(IDirect3DDevice9Ex *iface, IDirect3DSurface9 *source, const RECT *source_rect,
                                  IDirect3DSurface9 *destination, const RECT *destination_rect,
                                  D3DTEXTUREFILTERTYPE filter)
{
    struct device *device = device_from_iface(iface);
    struct surface *from = surface_from_iface(source), *to = surface_from_iface(destination);
    D3DBOX from_box, to_box;

    TRACE("%s, %s, %s, %s, %s", surface_name(from), rect_text(source_rect), surface_name(to),
          rect_text(destination_rect), filter_name(filter));
    LOCK_DEVICE(&device->base);

    /* D3DX tries this first for every copy, and then goes through memory. */
    MAY_BE_A_TRIAL(to ? to->texture : NULL);
    if (FAILED(check_surface(device, from, D3DPOOL_DEFAULT, "source", source_rect, &from_box)) ||
        FAILED(check_surface(device, to, D3DPOOL_DEFAULT, "destination", destination_rect, &to_box)))
        return D3DERR_INVALIDCALL;
    if ((uint32_t)filter > D3DTEXF_LINEAR)
        return INVALID_CALL("the filter must be none, point or linear");
    if (from == to)
        return INVALID_CALL("the source is also the destination");

    bool is_through_memory = false;
    if ((format_of(from)->flags | format_of(to)->flags) & FORMAT_DEPTH) {
        if (FAILED(check_depth_copy(device, to, &to_box, from, &from_box)))
            return D3DERR_INVALIDCALL;
        inspector_depth_filled(device->base.inspector, &to->texture->image);
    } else if (!to->texture->image.description.is_target) {
        const bool scales = !same_size(&from_box, &to_box);

        if (FAILED(check_plain_copy(device, to, from, scales, !source_rect && !destination_rect)))
            return D3DERR_INVALIDCALL;
        is_through_memory =
            !format_is_drawable(format_of(to)) || (is_plain_surface(to) && is_plain_surface(from) && !scales);
    }

    WATCH_SURFACE_COPY(device, "StretchRect", to, &to_box, from, &from_box);
    if (is_through_memory)
        return copy_through_memory(device, to, &to_box, from, &from_box);

    const RECT from_rect = rect_from_box(&from_box), to_rect = rect_from_box(&to_box);
    REACHED_ANOTHER_WAY(from->texture);
    REACHED_ANOTHER_WAY(to->texture);
    image_blit(surface_part(to), &to_rect, surface_part(from), &from_rect, filter == D3DTEXF_LINEAR);
    texture_changed(to->texture);
    return D3D_OK;
}

HRESULT WINAPI device_ColorFill(IDirect3DDevice9Ex *iface, IDirect3DSurface9 *destination, const RECT *rect,
                                D3DCOLOR color)
{
    struct device *device = device_from_iface(iface);
    struct surface *surface = surface_from_iface(destination);
    D3DBOX box;

    TRACE("%s, %s, 0x%08x", surface_name(surface), rect_text(rect), color);
    LOCK_DEVICE(&device->base);
    OWN_FLOAT_MODE();

    if (FAILED(check_surface(device, surface, D3DPOOL_DEFAULT, "surface", rect, &box)))
        return D3DERR_INVALIDCALL;

    const struct image_part part = surface_part(surface);
    const bool is_in_memory = is_plain_surface(surface) && pixels_can_fill(format_of(surface));
    if (!is_in_memory && !(surface->texture->description.usage & D3DUSAGE_RENDERTARGET))
        return INVALID_CALL("only render targets and plain surfaces can be filled");

    WATCH_COPY(device->base.inspector, .method = "ColorFill", .to = part, .to_rect = rect_from_box(&box),
               .color = color);
    if (is_in_memory) {
        const struct pixels pixels = image_pixels(part);

        if (!image_fetch(part))
            return OUT_OF_MEMORY();
        pixels_fill(&pixels, &box, color);
        image_memory_changed(part, &box);
    } else if (part.image->gl) {
        const RECT area = rect_from_box(&box);

        image_fill(part, &area, color_to_vec4(color));
        texture_changed(surface->texture);
    }
    return D3D_OK;
}
