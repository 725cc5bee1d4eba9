/* State that is plain values: render states, transforms, the viewport, the material and clip planes. */
#define LOG_CHANNEL CHANNEL_STATE
#include "api/device/device.h"

#include "api/object/sharing.h"

#define NULL_INPUT() INVALID_CALL("the pointer to the new value is NULL")

static HRESULT read_values(void *out, const void *values, size_t size)
{
    if (!out)
        return NULL_OUTPUT();
    memcpy(out, values, size);
    return D3D_OK;
}

/* AMD's way to resolve a multisampled depth buffer: into the texture on sampler 0. */
static void resolve_depth(struct device *device)
{
    const struct image_part from = device->state.bound->depth, to = {device->state.bound->textures[0], 0, 0};

    if (!from.image || !to.image || to.image == from.image || to.image->description.kind != TEXTURE_2D ||
        !depth_formats_match(from.image->description.format, to.image->description.format)) {
        WARN("RESZ needs a depth buffer, and a texture of the same depth format on sampler 0, but has %s and %s",
             image_name(from.image), image_name(to.image));
        return;
    }

    inspector_depth_filled(device->base.inspector, to.image);

    const D3DBOX from_box = image_box(from.image, from.level), to_box = image_box(to.image, 0);
    const D3DBOX common = box_intersection(&from_box, &to_box);
    const RECT rect = rect_from_box(&common);
    sharing_receive(&device->base);
    WATCH_COPY(device->base.inspector, "RESZ", from, to, rect, rect, 0);
    image_blit(to, &rect, from, &rect, false);
}

HRESULT WINAPI device_SetRenderState(IDirect3DDevice9Ex *iface, D3DRENDERSTATETYPE type, DWORD value)
{
    struct device *device = device_from_iface(iface);

    TRACE("%s, %s", render_state_name(type), render_value_name(type, value));
    LOCK_DEVICE(&device->base);

    if ((uint32_t)type >= RENDER_STATE_COUNT || !render_state_info[type].blocks) {
        WARN("ignoring render state %u, which does not exist", type);
        return D3D_OK;
    }

    const HRESULT result = change_values(&device->state, &device->state.values.render[type], &value, sizeof(value),
                                         render_state_info[type].dirty);
    if (UNLIKELY(type == D3DRS_POINTSIZE) && !device->state.recording) {
        change_note_vendor_switches(&device->state);
        if (value == RESOLVE_DEPTH)
            resolve_depth(device);
    }
    return result;
}

HRESULT WINAPI device_GetRenderState(IDirect3DDevice9Ex *iface, D3DRENDERSTATETYPE type, DWORD *value)
{
    struct device *device = device_from_iface(iface);

    TRACE("%s", render_state_name(type));
    LOCK_DEVICE(&device->base);

    /* It could be set, so a program that saves every number reads it too. */
    if ((uint32_t)type >= RENDER_STATE_COUNT)
        return read_values(value, &(DWORD){0}, sizeof(*value));
    return read_values(value, &device->state.values.render[type], sizeof(*value));
}

static enum transform transform_to_change(struct device *device, D3DTRANSFORMSTATETYPE type)
{
    const enum transform transform = transform_from_d3d(type);

    if (transform > TRANSFORM_WORLD0 && transform != TRANSFORM_UNUSED)
        device->state.values.world_matrices_set =
            max_u32(device->state.values.world_matrices_set, transform - TRANSFORM_WORLD0 + 1);
    return transform;
}

HRESULT WINAPI device_SetTransform(IDirect3DDevice9Ex *iface, D3DTRANSFORMSTATETYPE type, const D3DMATRIX *matrix)
{
    struct device *device = device_from_iface(iface);

    TRACE("%s, %s", transform_name(type), matrix_text(matrix));
    LOCK_DEVICE(&device->base);

    if (!matrix)
        return NULL_INPUT();

    const enum transform transform = transform_to_change(device, type);
    return change_values(&device->state, &device->state.values.transforms[transform], matrix, sizeof(*matrix),
                         transform_dirty(transform));
}

HRESULT WINAPI device_GetTransform(IDirect3DDevice9Ex *iface, D3DTRANSFORMSTATETYPE type, D3DMATRIX *matrix)
{
    struct device *device = device_from_iface(iface);

    TRACE("%s", transform_name(type));
    LOCK_DEVICE(&device->base);

    return read_values(matrix, &device->state.values.transforms[transform_from_d3d(type)], sizeof(*matrix));
}

/* Windows never records this in a state block. */
HRESULT WINAPI device_MultiplyTransform(IDirect3DDevice9Ex *iface, D3DTRANSFORMSTATETYPE type, const D3DMATRIX *matrix)
{
    struct device *device = device_from_iface(iface);

    TRACE("%s, %s", transform_name(type), matrix_text(matrix));
    LOCK_DEVICE(&device->base);
    OWN_FLOAT_MODE();

    if (!matrix)
        return NULL_INPUT();

    const enum transform transform = transform_to_change(device, type);
    matrix_multiply(&device->state.values.transforms[transform], matrix, &device->state.values.transforms[transform]);
    device->state.dirty |= transform_dirty(transform);
    return D3D_OK;
}

HRESULT WINAPI device_SetViewport(IDirect3DDevice9Ex *iface, const D3DVIEWPORT9 *viewport)
{
    struct device *device = device_from_iface(iface);

    TRACE("%s", viewport_text(viewport));
    LOCK_DEVICE(&device->base);
    OWN_FLOAT_MODE();

    if (!viewport)
        return NULL_INPUT();

    /* Windows widens a range that is empty or reversed, and reads it back so. */
    D3DVIEWPORT9 kept = *viewport;
    if (kept.MaxZ <= kept.MinZ)
        kept.MaxZ = kept.MinZ + 0.001f;
    return change_values(&device->state, &device->state.values.viewport, &kept, sizeof(kept), DIRTY_FOR_VIEWPORT);
}

HRESULT WINAPI device_GetViewport(IDirect3DDevice9Ex *iface, D3DVIEWPORT9 *viewport)
{
    struct device *device = device_from_iface(iface);

    TRACE();
    LOCK_DEVICE(&device->base);

    return read_values(viewport, &device->state.values.viewport, sizeof(*viewport));
}

HRESULT WINAPI device_SetScissorRect(IDirect3DDevice9Ex *iface, const RECT *rect)
{
    struct device *device = device_from_iface(iface);

    TRACE("%s", rect_text(rect));
    LOCK_DEVICE(&device->base);

    return rect ? change_values(&device->state, &device->state.values.scissor, rect, sizeof(*rect), DIRTY_RASTER)
                : NULL_INPUT();
}

HRESULT WINAPI device_GetScissorRect(IDirect3DDevice9Ex *iface, RECT *rect)
{
    struct device *device = device_from_iface(iface);

    TRACE();
    LOCK_DEVICE(&device->base);

    return read_values(rect, &device->state.values.scissor, sizeof(*rect));
}

HRESULT WINAPI device_SetMaterial(IDirect3DDevice9Ex *iface, const D3DMATERIAL9 *material)
{
    struct device *device = device_from_iface(iface);

    TRACE("%s", material_text(material));
    LOCK_DEVICE(&device->base);

    return material ? change_values(&device->state, &device->state.values.material, material, sizeof(*material),
                                    DIRTY_FOR_MATERIAL)
                    : NULL_INPUT();
}

HRESULT WINAPI device_GetMaterial(IDirect3DDevice9Ex *iface, D3DMATERIAL9 *material)
{
    struct device *device = device_from_iface(iface);

    TRACE();
    LOCK_DEVICE(&device->base);

    return read_values(material, &device->state.values.material, sizeof(*material));
}

/* On Windows an index that is too high means the last plane. */
static struct vec4 *clip_plane(struct device *device, DWORD index)
{
    return &device->state.values.clip_planes[min_u32(index, MAX_CLIP_PLANES - 1)];
}

HRESULT WINAPI device_SetClipPlane(IDirect3DDevice9Ex *iface, DWORD index, const float *plane)
{
    struct device *device = device_from_iface(iface);

    TRACE("%u, %s", index, floats_text(plane, 4));
    LOCK_DEVICE(&device->base);

    return plane ? change_values(&device->state, clip_plane(device, index), plane, sizeof(struct vec4),
                                 DIRTY_FOR_CLIP_PLANE)
                 : NULL_INPUT();
}

HRESULT WINAPI device_GetClipPlane(IDirect3DDevice9Ex *iface, DWORD index, float *plane)
{
    struct device *device = device_from_iface(iface);

    TRACE("%u", index);
    LOCK_DEVICE(&device->base);

    return read_values(plane, clip_plane(device, index), sizeof(struct vec4));
}

HRESULT WINAPI device_SetClipStatus(IDirect3DDevice9Ex *iface, const D3DCLIPSTATUS9 *status)
{
    struct device *device = device_from_iface(iface);

    TRACE("%s", status ? log_text("union %#x, intersection %#x", status->ClipUnion, status->ClipIntersection) : "NULL");
    LOCK_DEVICE(&device->base);

    if (!status)
        return NULL_INPUT();
    if (device->state.bound->software_vertices)
        FIXME("vertex processing does not update the clip status");
    device->clip_status = *status;
    return D3D_OK;
}

HRESULT WINAPI device_GetClipStatus(IDirect3DDevice9Ex *iface, D3DCLIPSTATUS9 *status)
{
    struct device *device = device_from_iface(iface);

    TRACE();
    LOCK_DEVICE(&device->base);

    return read_values(status, &device->clip_status, sizeof(*status));
}

HRESULT WINAPI device_SetSoftwareVertexProcessing(IDirect3DDevice9Ex *iface, BOOL software)
{
    struct device *device = device_from_iface(iface);

    TRACE("%s", software ? "TRUE" : "FALSE");
    LOCK_DEVICE(&device->base);

    if (!software != !device->state.bound->software_vertices &&
        !(device->creation.BehaviorFlags & D3DCREATE_MIXED_VERTEXPROCESSING))
        return INVALID_CALL("only a device with D3DCREATE_MIXED_VERTEXPROCESSING can switch");
    device->state.bound->software_vertices = software;
    device->state.dirty |= DIRTY_PROGRAM;
    return D3D_OK;
}

BOOL WINAPI device_GetSoftwareVertexProcessing(IDirect3DDevice9Ex *iface)
{
    struct device *device = device_from_iface(iface);

    TRACE();
    LOCK_DEVICE(&device->base);

    return device->state.bound->software_vertices;
}
