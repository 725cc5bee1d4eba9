/* The life of a device, and what it tells of itself. */
#define LOG_CHANNEL CHANNEL_DEVICE
#include "api/device/device.h"

#include "api/adapter/support.h"
#include "api/device/survivors.h"
#include "api/object/video_memory.h"
#include "api/process/startup.h"
#include "api/resources/declaration.h"
#include "platform/export.h"
#include "support/log/calls.h"

#include <stdlib.h>

static void drop_declaration(void *entry, UNUSED void *context)
{
    object_drop(&((struct declaration *)entry)->object);
}

/* Also after a creation that failed half way. */
static void destroy_device(struct device_base *base)
{
    struct device *device = CONTAINER_OF(base, struct device, base);
    IDirect3D9Ex *factory = device->factory;
    CALLOUT();

    survivors_remove(device);
    inspector_destroy(base->inspector);
    base->inspector = NULL;
    if (base->encoder)
        device_state_free(&device->state);
    presentation_destroy(device->presentation);
    map_clear(&device->fvf_declarations, drop_declaration, NULL);
    objects_drop_kept(base);
    encoder_destroy(base->encoder);
    if (base->stream)
        stream_destroy(base->stream);
    if (base->mutex)
        mutex_destroy(base->mutex);
    free(device);
    IDirect3D9Ex_Release(factory);
}

HRESULT WINAPI device_QueryInterface(IDirect3DDevice9Ex *iface, REFIID iid, void **out)
{
    static const GUID *const iids[] = {&IID_IDirect3DDevice9Ex, &IID_IDirect3DDevice9, NULL};

    TRACE("device, %s", guid_text(iid));
    return query_interface(iface, device_from_iface(iface)->base.is_ex ? iids : iids + 1, iid, out);
}

ULONG WINAPI device_AddRef(IDirect3DDevice9Ex *iface)
{
    TRACE("device, count %u", device_from_iface(iface)->base.references);
    return device_add_reference(&device_from_iface(iface)->base);
}

ULONG WINAPI device_Release(IDirect3DDevice9Ex *iface)
{
    TRACE("device, count %u", device_from_iface(iface)->base.references);
    return device_release(&device_from_iface(iface)->base);
}

UINT WINAPI device_GetAvailableTextureMem(IDirect3DDevice9Ex *iface)
{
    struct device *device = device_from_iface(iface);

    TRACE();
    LOCK_DEVICE(&device->base);

    return video_memory_available(&device->base);
}

HRESULT WINAPI device_EvictManagedResources(IDirect3DDevice9Ex *iface)
{
    struct device *device = device_from_iface(iface);

    TRACE();
    LOCK_DEVICE(&device->base);

    LIST_FOR_EACH (link, &device->base.objects) {
        struct object *object = CONTAINER_OF(link, struct object, link);
        struct texture *texture = object_texture(object);

        if (texture && texture->description.pool == D3DPOOL_MANAGED) {
            encoder_forget_image(device->base.encoder, &texture->image);
            image_evict(&texture->image);
        }
    }
    return D3D_OK;
}

HRESULT WINAPI device_GetDirect3D(IDirect3DDevice9Ex *iface, IDirect3D9 **out)
{
    IDirect3D9Ex *factory = device_from_iface(iface)->factory;

    TRACE();

    if (!out)
        return NULL_OUTPUT();
    IDirect3D9Ex_AddRef(factory);
    *out = (IDirect3D9 *)factory;
    return D3D_OK;
}

HRESULT WINAPI device_GetDeviceCaps(IDirect3DDevice9Ex *iface, D3DCAPS9 *caps)
{
    const struct device *device = device_from_iface(iface);

    TRACE();

    if (!caps)
        return NULL_OUTPUT();
    support_caps(device->creation.AdapterOrdinal, device->creation.DeviceType, device->base.is_ex, caps);
    if (device->creation.BehaviorFlags & D3DCREATE_SOFTWARE_VERTEXPROCESSING) {
        caps->VertexShaderVersion = D3DVS_VERSION(3, 0);
        caps->MaxVertexShaderConst = SOFTWARE_FLOAT_CONSTANTS;
    }
    return D3D_OK;
}

HRESULT WINAPI device_GetCreationParameters(IDirect3DDevice9Ex *iface, D3DDEVICE_CREATION_PARAMETERS *parameters)
{
    TRACE();

    if (!parameters)
        return NULL_OUTPUT();
    *parameters = device_from_iface(iface)->creation;
    return D3D_OK;
}

static IDirect3D9Ex *keep_factory(IDirect3D9Ex *factory)
{
    CALLOUT();

    IDirect3D9Ex_AddRef(factory);
    return factory;
}

static HRESULT start_device(struct device *device, const struct device_request *request)
{
    struct device_base *base = &device->base;
    struct device_state *state = &device->state;

    if (device->creation.BehaviorFlags & D3DCREATE_MULTITHREADED && !(base->mutex = mutex_create()))
        return OUT_OF_MEMORY();

    const HRESULT result = driver_open_stream(&base->stream);
    if (FAILED(result))
        return result;
    if (!(base->encoder = encoder_create(base->stream, &state->values, &state->dirty)))
        return OUT_OF_MEMORY();
    device_state_init(state, encoder_bindings(base->encoder));
    if (inspector_is_wanted() && !(base->inspector = inspector_create(base->stream, base->encoder, program_name())))
        return OUT_OF_MEMORY();
    if (!(device->presentation = presentation_create(base, request->adapter, &device->creation)))
        return OUT_OF_MEMORY();
    return device_configure(device, request->parameters, request->mode);
}

HRESULT device_create(const struct device_request *request, IDirect3DDevice9Ex **out)
{
    struct device *device = calloc(1, sizeof(*device));

    if (!device)
        return OUT_OF_MEMORY();

    SIGNPOST_FOR_OVERLAYS(device_methods);
    device->base.iface.lpVtbl = &device_methods;
    device->base.references = 1;
    device->base.is_ex = request->is_ex;
    device->base.may_process_in_software =
        request->creation.BehaviorFlags & (D3DCREATE_SOFTWARE_VERTEXPROCESSING | D3DCREATE_MIXED_VERTEXPROCESSING);
    device->base.destroy = destroy_device;
    list_init(&device->base.objects);
    pager_init(&device->base.pager);
    device->factory = keep_factory(request->factory);
    device->creation = request->creation;
    device->fvf_declarations.key_size = sizeof(DWORD);
    survivors_add(device);

    const HRESULT result = start_device(device, request);
    if (FAILED(result))
        device_release(&device->base);
    else
        *out = &device->base.iface;
    return result;
}
