/* State that is plain values: render states, transforms, the viewport, the material and clip planes. */
#define LOG_CHANNEL CHANNEL_STATE
#include "api/change.h"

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
    const struct image_part from = device->encoder.bound.depth, to = {device->encoder.bound.textures[0], 0, 0};

    if (!from.image || !to.image || to.image == from.image || to.image->description.kind != TEXTURE_2D ||
        !depth_formats_match(from.image->description.format, to.image->description.format)) {
        WARN("RESZ needs a depth buffer, and a texture of the same depth format on sampler 0");
        return;
    }

    const D3DBOX from_box = image_box(from.image, from.level), to_box = image_box(to.image, 0);
    const D3DBOX common = box_intersection(&from_box, &to_box);
    const RECT rect = rect_from_box(&common);
    image_blit(to, &rect, from, &rect, false);
}

static HRESULT WINAPI device_SetRenderState(IDirect3DDevice9Ex *iface, D3DRENDERSTATETYPE type, DWORD value)
{
    TRACE("%s, %s", render_state_name(type), render_value_name(type, value));
    ENTER_DEVICE(iface);

    if ((uint32_t)type >= RENDER_STATE_COUNT || !render_state_info[type].blocks) {
        WARN("ignoring render state %u, which does not exist", type);
        return D3D_OK;
    }

    const HRESULT result =
        device_change_values(device, &device->state.render[type], &value, sizeof(value), render_state_info[type].dirty);
    if (UNLIKELY(type == D3DRS_POINTSIZE) && !device->recording) {
        change_note_vendor_switches(device);
        if (value == RESOLVE_DEPTH)
            resolve_depth(device);
    }
    return result;
}

static HRESULT WINAPI device_GetRenderState(IDirect3DDevice9Ex *iface, D3DRENDERSTATETYPE type, DWORD *value)
{
    TRACE("%s", render_state_name(type));
    ENTER_DEVICE(iface);

    if ((uint32_t)type >= RENDER_STATE_COUNT)
        return INVALID_CALL("there is no such render state");
    return read_values(value, &device->state.render[type], sizeof(*value));
}

static enum transform transform_to_change(struct device *device, D3DTRANSFORMSTATETYPE type)
{
    const enum transform transform = transform_from_d3d(type);

    if (transform > TRANSFORM_WORLD0 && transform != TRANSFORM_UNUSED)
        device->state.world_matrices_set = max_u32(device->state.world_matrices_set, transform - TRANSFORM_WORLD0 + 1);
    return transform;
}

static HRESULT WINAPI device_SetTransform(IDirect3DDevice9Ex *iface, D3DTRANSFORMSTATETYPE type,
                                          const D3DMATRIX *matrix)
{
    TRACE("%s, %s", transform_name(type), matrix_text(matrix));
    ENTER_DEVICE(iface);

    if (!matrix)
        return NULL_INPUT();

    const enum transform transform = transform_to_change(device, type);
    return device_change_values(device, &device->state.transforms[transform], matrix, sizeof(*matrix),
                                transform_dirty(transform));
}

static HRESULT WINAPI device_GetTransform(IDirect3DDevice9Ex *iface, D3DTRANSFORMSTATETYPE type, D3DMATRIX *matrix)
{
    TRACE("%s", transform_name(type));
    ENTER_DEVICE(iface);

    return read_values(matrix, &device->state.transforms[transform_from_d3d(type)], sizeof(*matrix));
}

/* Windows never records this in a state block. */
static HRESULT WINAPI device_MultiplyTransform(IDirect3DDevice9Ex *iface, D3DTRANSFORMSTATETYPE type,
                                               const D3DMATRIX *matrix)
{
    TRACE("%s, %s", transform_name(type), matrix_text(matrix));
    ENTER_DEVICE(iface);
    OWN_FLOAT_MODE();

    if (!matrix)
        return NULL_INPUT();

    const enum transform transform = transform_to_change(device, type);
    matrix_multiply(&device->state.transforms[transform], matrix, &device->state.transforms[transform]);
    device->encoder.dirty |= transform_dirty(transform);
    return D3D_OK;
}

static HRESULT WINAPI device_SetViewport(IDirect3DDevice9Ex *iface, const D3DVIEWPORT9 *viewport)
{
    TRACE("%s", viewport_text(viewport));
    ENTER_DEVICE(iface);

    return viewport
               ? device_change_values(device, &device->state.viewport, viewport, sizeof(*viewport), DIRTY_FOR_VIEWPORT)
               : NULL_INPUT();
}

static HRESULT WINAPI device_GetViewport(IDirect3DDevice9Ex *iface, D3DVIEWPORT9 *viewport)
{
    TRACE("%s", "");
    ENTER_DEVICE(iface);

    return read_values(viewport, &device->state.viewport, sizeof(*viewport));
}

static HRESULT WINAPI device_SetScissorRect(IDirect3DDevice9Ex *iface, const RECT *rect)
{
    TRACE("%s", rect_text(rect));
    ENTER_DEVICE(iface);

    return rect ? device_change_values(device, &device->state.scissor, rect, sizeof(*rect), DIRTY_RASTER)
                : NULL_INPUT();
}

static HRESULT WINAPI device_GetScissorRect(IDirect3DDevice9Ex *iface, RECT *rect)
{
    TRACE("%s", "");
    ENTER_DEVICE(iface);

    return read_values(rect, &device->state.scissor, sizeof(*rect));
}

static HRESULT WINAPI device_SetMaterial(IDirect3DDevice9Ex *iface, const D3DMATERIAL9 *material)
{
    TRACE("%s", material_text(material));
    ENTER_DEVICE(iface);

    return material
               ? device_change_values(device, &device->state.material, material, sizeof(*material), DIRTY_FOR_MATERIAL)
               : NULL_INPUT();
}

static HRESULT WINAPI device_GetMaterial(IDirect3DDevice9Ex *iface, D3DMATERIAL9 *material)
{
    TRACE("%s", "");
    ENTER_DEVICE(iface);

    return read_values(material, &device->state.material, sizeof(*material));
}

/* On Windows an index that is too high means the last plane. */
static struct vec4 *clip_plane(struct device *device, DWORD index)
{
    return &device->state.clip_planes[min_u32(index, MAX_CLIP_PLANES - 1)];
}

static HRESULT WINAPI device_SetClipPlane(IDirect3DDevice9Ex *iface, DWORD index, const float *plane)
{
    TRACE("%u, %s", index, floats_text(plane, 4));
    ENTER_DEVICE(iface);

    return plane ? device_change_values(device, clip_plane(device, index), plane, sizeof(struct vec4),
                                        DIRTY_FOR_CLIP_PLANE)
                 : NULL_INPUT();
}

static HRESULT WINAPI device_GetClipPlane(IDirect3DDevice9Ex *iface, DWORD index, float *plane)
{
    TRACE("%u", index);
    ENTER_DEVICE(iface);

    return read_values(plane, clip_plane(device, index), sizeof(struct vec4));
}

static HRESULT WINAPI device_SetClipStatus(IDirect3DDevice9Ex *iface, const D3DCLIPSTATUS9 *status)
{
    TRACE("%s", status ? log_text("union %#x, intersection %#x", status->ClipUnion, status->ClipIntersection) : "NULL");
    ENTER_DEVICE(iface);

    if (!status)
        return NULL_INPUT();
    if (device->encoder.bound.software_vertices)
        FIXME("vertex processing does not update the clip status");
    device->clip_status = *status;
    return D3D_OK;
}

static HRESULT WINAPI device_GetClipStatus(IDirect3DDevice9Ex *iface, D3DCLIPSTATUS9 *status)
{
    TRACE("%s", "");
    ENTER_DEVICE(iface);

    return read_values(status, &device->clip_status, sizeof(*status));
}

static HRESULT WINAPI device_SetSoftwareVertexProcessing(IDirect3DDevice9Ex *iface, BOOL software)
{
    TRACE("%s", software ? "TRUE" : "FALSE");
    ENTER_DEVICE(iface);

    if (!software != !device->encoder.bound.software_vertices &&
        !(device->creation.BehaviorFlags & D3DCREATE_MIXED_VERTEXPROCESSING))
        return INVALID_CALL("only a device with D3DCREATE_MIXED_VERTEXPROCESSING can switch");
    device->encoder.bound.software_vertices = software;
    device->encoder.dirty |= DIRTY_PROGRAM;
    return D3D_OK;
}

static BOOL WINAPI device_GetSoftwareVertexProcessing(IDirect3DDevice9Ex *iface)
{
    TRACE("%s", "");
    ENTER_DEVICE(iface);

    return device->encoder.bound.software_vertices;
}

void device_add_state_methods(IDirect3DDevice9ExVtbl *methods)
{
    methods->SetRenderState = device_SetRenderState;
    methods->GetRenderState = device_GetRenderState;
    methods->SetTransform = device_SetTransform;
    methods->GetTransform = device_GetTransform;
    methods->MultiplyTransform = device_MultiplyTransform;
    methods->SetViewport = device_SetViewport;
    methods->GetViewport = device_GetViewport;
    methods->SetScissorRect = device_SetScissorRect;
    methods->GetScissorRect = device_GetScissorRect;
    methods->SetMaterial = device_SetMaterial;
    methods->GetMaterial = device_GetMaterial;
    methods->SetClipPlane = device_SetClipPlane;
    methods->GetClipPlane = device_GetClipPlane;
    methods->SetClipStatus = device_SetClipStatus;
    methods->GetClipStatus = device_GetClipStatus;
    methods->SetSoftwareVertexProcessing = device_SetSoftwareVertexProcessing;
    methods->GetSoftwareVertexProcessing = device_GetSoftwareVertexProcessing;
}
