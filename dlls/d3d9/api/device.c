/* The life of a device, and what it tells of itself. */
#define LOG_CHANNEL CHANNEL_DEVICE
#include "api/change.h"
#include "api/declaration.h"
#include "api/inspect/inspector.h"
#include "api/support.h"
#include "platform/export.h"

#include <stdlib.h>

/* Overlays write to this table, and often find it through a device of their own. */
static IDirect3DDevice9ExVtbl device_methods;

static void unbind_each(struct device *device, enum change_kind kind, uint32_t count, uint32_t value)
{
    for (uint32_t index = 0; index < count; index++)
        change_apply(device, &(struct change){.kind = kind, .index = index, .value = value});
}

void device_reset_state(struct device *device, bool has_depth_buffer)
{
    struct bindings *bound = &device->encoder.bound;

    state_block_abandon(device);
    unbind_each(device, CHANGE_TEXTURE, SAMPLER_SLOTS, 0);
    unbind_each(device, CHANGE_STREAM, MAX_STREAMS, 0);
    unbind_each(device, CHANGE_FREQUENCY, MAX_STREAMS, 1);
    unbind_each(device, CHANGE_INDICES, 1, 0);
    unbind_each(device, CHANGE_DECLARATION, 1, 0);
    unbind_each(device, CHANGE_SHADER, COUNT_OF(device->shaders), 0);
    for (uint32_t index = 0; index < MAX_RENDER_TARGETS; index++)
        device_bind_target(device, index, NULL);
    device_bind_depth(device, NULL);

    free(device->lights.all);
    device->lights = (struct lights){0};
    device->clip_status = (D3DCLIPSTATUS9){0, UINT32_MAX};
    device->in_scene = bound->alpha_to_coverage = false;
    bound->fetch4_mask = 0;
    bound->software_vertices = device->creation.BehaviorFlags & D3DCREATE_SOFTWARE_VERTEXPROCESSING;
    state_set_defaults(&device->state, has_depth_buffer, device->stream->features.max_point_size);
    device->encoder.dirty = DIRTY_ALL;
}

uint32_t device_count_reset_blockers(struct device *device)
{
    uint32_t count = 0;

    LIST_FOR_EACH (link, &device->objects) {
        const struct object *object = CONTAINER_OF(link, struct object, link);

        if (object->blocks_reset && object->references) {
            LOG(LOG_WARN, CHANNEL_LINT,
                "%s blocks Reset, with %u references. Release it first, and create it again afterwards.",
                object_name(object), object->references);
            count++;
        }
    }
    return count;
}

static void drop_declaration(void *entry, UNUSED void *context)
{
    object_drop(&((struct declaration *)entry)->object);
}

static void destroy_device(struct device *device)
{
    IDirect3D9Ex *factory = device->factory;

    if (device->stream) {
        inspector_destroy(device);
        device_reset_state(device, false);
        presentation_destroy(device);
        map_clear(&device->fvf_declarations, drop_declaration, NULL);
        map_clear(&device->palettes, map_free_entry, NULL);
        encoder_free(&device->encoder);
        stream_destroy(device->stream);
    }
    if (device->mutex)
        mutex_destroy(device->mutex);
    free(device);
    IDirect3D9Ex_Release(factory);
}

ULONG device_add_reference(struct device *device)
{
    return ++device->references;
}

ULONG device_release(struct device *device)
{
    const uint32_t references = --device->references;

    if (!references) {
        /* Private data that is freed now may still call the device; that must not destroy it again. */
        device->references = INT32_MAX;
        destroy_device(device);
    }
    return references;
}

static HRESULT WINAPI device_QueryInterface(IDirect3DDevice9Ex *iface, REFIID iid, void **out)
{
    static const GUID *const iids[] = {&IID_IDirect3DDevice9Ex, &IID_IDirect3DDevice9, NULL};

    TRACE("device, %s", guid_text(iid));
    return query_interface(iface, device_from_iface(iface)->is_ex ? iids : iids + 1, iid, out);
}

static ULONG WINAPI device_AddRef(IDirect3DDevice9Ex *iface)
{
    TRACE("device, count %u", device_from_iface(iface)->references);
    return device_add_reference(device_from_iface(iface));
}

static ULONG WINAPI device_Release(IDirect3DDevice9Ex *iface)
{
    TRACE("device, count %u", device_from_iface(iface)->references);
    return device_release(device_from_iface(iface));
}

static UINT WINAPI device_GetAvailableTextureMem(IDirect3DDevice9Ex *iface)
{
    enum {
        MEGABYTE = 1 << 20
    };

    TRACE("%s", "");
    ENTER_DEVICE(iface);

    const uint64_t left = driver_video_memory() - (device->is_ex ? 0 : device->video_memory_used);
    return (UINT)(left < UINT32_MAX ? left : UINT32_MAX) / MEGABYTE * MEGABYTE;
}

static HRESULT WINAPI device_EvictManagedResources(IDirect3DDevice9Ex *iface)
{
    TRACE("%s", "");
    ENTER_DEVICE(iface);

    LIST_FOR_EACH (link, &device->objects) {
        struct object *object = CONTAINER_OF(link, struct object, link);
        struct texture *texture = object_texture(object);

        if (texture && texture->description.pool == D3DPOOL_MANAGED) {
            encoder_forget_image(&device->encoder, &texture->image);
            image_evict(&texture->image);
        }
    }
    return D3D_OK;
}

static HRESULT WINAPI device_GetDirect3D(IDirect3DDevice9Ex *iface, IDirect3D9 **out)
{
    IDirect3D9Ex *factory = device_from_iface(iface)->factory;

    TRACE("%s", "");

    if (!out)
        return NULL_OUTPUT();
    IDirect3D9Ex_AddRef(factory);
    *out = (IDirect3D9 *)factory;
    return D3D_OK;
}

static HRESULT WINAPI device_GetDeviceCaps(IDirect3DDevice9Ex *iface, D3DCAPS9 *caps)
{
    const struct device *device = device_from_iface(iface);

    TRACE("%s", "");

    if (!caps)
        return NULL_OUTPUT();
    support_caps(device->creation.AdapterOrdinal, device->creation.DeviceType, caps);
    if (device->creation.BehaviorFlags & D3DCREATE_SOFTWARE_VERTEXPROCESSING) {
        caps->VertexShaderVersion = D3DVS_VERSION(3, 0);
        caps->MaxVertexShaderConst = SOFTWARE_FLOAT_CONSTANTS;
    }
    return D3D_OK;
}

static HRESULT WINAPI device_GetCreationParameters(IDirect3DDevice9Ex *iface, D3DDEVICE_CREATION_PARAMETERS *parameters)
{
    TRACE("%s", "");

    if (!parameters)
        return NULL_OUTPUT();
    *parameters = device_from_iface(iface)->creation;
    return D3D_OK;
}

/* When the library is loaded, since an overlay may write to the table before there is any device. */
__attribute__((constructor)) static void fill_method_table(void)
{
    IDirect3DDevice9ExVtbl *methods = &device_methods;

    SIGNPOST_FOR_OVERLAYS(device_methods);
    methods->QueryInterface = device_QueryInterface;
    methods->AddRef = device_AddRef;
    methods->Release = device_Release;
    methods->GetAvailableTextureMem = device_GetAvailableTextureMem;
    methods->EvictManagedResources = device_EvictManagedResources;
    methods->GetDirect3D = device_GetDirect3D;
    methods->GetDeviceCaps = device_GetDeviceCaps;
    methods->GetCreationParameters = device_GetCreationParameters;
    device_add_presentation_methods(methods);
    device_add_create_methods(methods);
    device_add_copy_methods(methods);
    device_add_target_methods(methods);
    device_add_state_methods(methods);
    device_add_light_methods(methods);
    device_add_texture_methods(methods);
    device_add_input_methods(methods);
    device_add_shader_methods(methods);
    device_add_process_methods(methods);
    device_add_draw_methods(methods);
    device_add_state_block_methods(methods);
    device_add_query_methods(methods);
}

static HRESULT start_device(struct device *device, D3DPRESENT_PARAMETERS *parameters, D3DDISPLAYMODEEX *mode)
{
    if (device->creation.BehaviorFlags & D3DCREATE_MULTITHREADED && !(device->mutex = mutex_create()))
        return OUT_OF_MEMORY();

    const HRESULT result = driver_open_stream(&device->stream);
    if (FAILED(result))
        return result;
    if (!encoder_init(&device->encoder, device->stream, &device->state) || !inspector_create(device))
        return OUT_OF_MEMORY();
    return presentation_create(device, parameters, mode);
}

HRESULT device_create(IDirect3D9Ex *factory, bool is_ex, const D3DDEVICE_CREATION_PARAMETERS *creation,
                      D3DPRESENT_PARAMETERS *parameters, D3DDISPLAYMODEEX *mode, struct device **out)
{
    struct device *device = calloc(1, sizeof(*device));

    if (!device)
        return OUT_OF_MEMORY();

    device->iface.lpVtbl = &device_methods;
    device->references = 1;
    device->factory = factory;
    IDirect3D9Ex_AddRef(factory);
    device->creation = *creation;
    device->is_ex = is_ex;
    list_init(&device->objects);
    device->fvf_declarations.key_size = sizeof(DWORD);
    device->palettes.key_size = sizeof(UINT);

    const HRESULT result = start_device(device, parameters, mode);
    if (FAILED(result))
        device_release(device);
    else
        *out = device;
    return result;
}
