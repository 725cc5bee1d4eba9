#include "api/factory/factory.h"

#include "api/adapter/offer.h"
#include "api/adapter/support.h"
#include "api/device/device.h"
#include "platform/fpu.h"

#include <stdlib.h>

#define LOG_CHANNEL CHANNEL_ADAPTER

struct factory {
    IDirect3D9Ex iface;
    _Atomic uint32_t references;
    bool is_ex;
    /* The displays as they were at creation, as on Windows. */
    uint32_t adapter_count;
    struct adapter adapters[MAX_DISPLAYS];
};

static _Atomic uint32_t factory_count;

static struct factory *factory_from_iface(IDirect3D9Ex *iface)
{
    return CONTAINER_OF(iface, struct factory, iface);
}

/* NULL, and a line in the log, if there is no such adapter. */
static struct adapter *factory_adapter(IDirect3D9Ex *iface, UINT ordinal)
{
    struct factory *factory = factory_from_iface(iface);

    if (ordinal < factory->adapter_count)
        return &factory->adapters[ordinal];
    /* Programs count the adapters by asking until one is missing. */
    (void)REFUSE_OR_ANSWER(ordinal == factory->adapter_count, D3DERR_INVALIDCALL, "adapter %u, but there are %u",
                           ordinal, factory->adapter_count);
    return NULL;
}

/* The reference devices are served by OpenGL too: tools ask for them only to load meshes and textures. */
static HRESULT check_device(IDirect3D9Ex *iface, UINT ordinal, D3DDEVTYPE type)
{
    if (!factory_adapter(iface, ordinal))
        return D3DERR_INVALIDCALL;
    if (type < D3DDEVTYPE_HAL || type > D3DDEVTYPE_NULLREF)
        return INVALID_CALL("%u is no device type", type);
    if (type == D3DDEVTYPE_SW)
        return ANSWER_NO(D3DERR_NOTAVAILABLE, "no software device is registered");
    return driver_check();
}

static HRESULT WINAPI factory_QueryInterface(IDirect3D9Ex *iface, REFIID iid, void **out)
{
    const GUID *const iids[] = {&IID_IDirect3D9, factory_from_iface(iface)->is_ex ? &IID_IDirect3D9Ex : NULL, NULL};

    TRACE("factory, %s", guid_text(iid));
    return query_interface(iface, iids, iid, out);
}

static ULONG WINAPI factory_AddRef(IDirect3D9Ex *iface)
{
    TRACE("factory, count %u", factory_from_iface(iface)->references);
    return ++factory_from_iface(iface)->references;
}

static ULONG WINAPI factory_Release(IDirect3D9Ex *iface)
{
    struct factory *factory = factory_from_iface(iface);

    TRACE("factory, count %u", factory->references);

    const ULONG left = --factory->references;
    if (left)
        return left;
    for (uint32_t i = 0; i < factory->adapter_count; i++)
        adapter_free(&factory->adapters[i]);
    free(factory);
    if (!--factory_count)
        driver_close_spare();
    return 0;
}

static HRESULT WINAPI factory_RegisterSoftwareDevice(UNUSED IDirect3D9Ex *iface, void *initialize)
{
    TRACE("%p", initialize);

    FIXME("pluggable software devices are not supported");
    return INVALID_CALL("pluggable software devices are not supported");
}

static UINT WINAPI factory_GetAdapterCount(IDirect3D9Ex *iface)
{
    TRACE();
    return factory_from_iface(iface)->adapter_count;
}

static HRESULT WINAPI factory_GetAdapterIdentifier(IDirect3D9Ex *iface, UINT ordinal, DWORD flags,
                                                   D3DADAPTER_IDENTIFIER9 *identifier)
{
    static const struct gl_features no_driver = {.renderer = "No usable OpenGL"};

    TRACE("adapter %u, flags %#x", ordinal, flags);

    const struct adapter *adapter = factory_adapter(iface, ordinal);
    if (!adapter)
        return D3DERR_INVALIDCALL;
    if (!identifier)
        return NULL_OUTPUT();

    const struct gl_features *features = driver_features();
    adapter_identify(adapter, features ? features : &no_driver, flags, identifier);
    return D3D_OK;
}

static UINT count_modes(IDirect3D9Ex *iface, UINT ordinal, const D3DDISPLAYMODEFILTER *filter)
{
    struct adapter *adapter = factory_adapter(iface, ordinal);

    return adapter && filter ? adapter_count_modes(adapter, filter) : 0;
}

static HRESULT get_listed_mode(IDirect3D9Ex *iface, UINT ordinal, const D3DDISPLAYMODEFILTER *filter, UINT index,
                               D3DDISPLAYMODEEX *mode)
{
    struct adapter *adapter = factory_adapter(iface, ordinal);

    if (!adapter)
        return D3DERR_INVALIDCALL;
    if (!format_has_modes(filter->Format))
        return ANSWER_NO(D3DERR_INVALIDCALL, "modes are in D3DFMT_X8R8G8B8 or D3DFMT_R5G6B5");
    if (!adapter_mode_at(adapter, filter, index, mode))
        return ANSWER_NO(D3DERR_INVALIDCALL, "mode %u, but there are %u", index, adapter_count_modes(adapter, filter));
    return D3D_OK;
}

static D3DDISPLAYMODEFILTER format_filter(D3DFORMAT format)
{
    return (D3DDISPLAYMODEFILTER){sizeof(D3DDISPLAYMODEFILTER), format, D3DSCANLINEORDERING_PROGRESSIVE};
}

static UINT WINAPI factory_GetAdapterModeCount(IDirect3D9Ex *iface, UINT ordinal, D3DFORMAT format)
{
    const D3DDISPLAYMODEFILTER filter = format_filter(format);

    TRACE("adapter %u, %s", ordinal, format_name(format));
    return count_modes(iface, ordinal, &filter);
}

static UINT WINAPI factory_GetAdapterModeCountEx(IDirect3D9Ex *iface, UINT ordinal, const D3DDISPLAYMODEFILTER *filter)
{
    TRACE("adapter %u, %s", ordinal, filter ? format_name(filter->Format) : "NULL");
    return count_modes(iface, ordinal, filter);
}

static HRESULT WINAPI factory_EnumAdapterModes(IDirect3D9Ex *iface, UINT ordinal, D3DFORMAT format, UINT index,
                                               D3DDISPLAYMODE *mode)
{
    const D3DDISPLAYMODEFILTER filter = format_filter(format);
    D3DDISPLAYMODEEX full;

    TRACE("adapter %u, %s, mode %u", ordinal, format_name(format), index);

    if (!mode)
        return NULL_OUTPUT();

    const HRESULT result = get_listed_mode(iface, ordinal, &filter, index, &full);
    if (SUCCEEDED(result))
        *mode = mode_without_ex(&full);
    return result;
}

static HRESULT WINAPI factory_EnumAdapterModesEx(IDirect3D9Ex *iface, UINT ordinal, const D3DDISPLAYMODEFILTER *filter,
                                                 UINT index, D3DDISPLAYMODEEX *mode)
{
    TRACE("adapter %u, %s, mode %u", ordinal, filter ? format_name(filter->Format) : "NULL", index);

    if (!filter)
        return INVALID_CALL("the filter is NULL");
    return mode ? get_listed_mode(iface, ordinal, filter, index, mode) : NULL_OUTPUT();
}

static HRESULT WINAPI factory_GetAdapterDisplayMode(IDirect3D9Ex *iface, UINT ordinal, D3DDISPLAYMODE *mode)
{
    TRACE("adapter %u", ordinal);

    const struct adapter *adapter = factory_adapter(iface, ordinal);
    return adapter ? adapter_get_mode(adapter, mode) : D3DERR_INVALIDCALL;
}

static HRESULT WINAPI factory_GetAdapterDisplayModeEx(IDirect3D9Ex *iface, UINT ordinal, D3DDISPLAYMODEEX *mode,
                                                      D3DDISPLAYROTATION *rotation)
{
    TRACE("adapter %u", ordinal);

    const struct adapter *adapter = factory_adapter(iface, ordinal);
    return adapter ? adapter_get_mode_ex(adapter, mode, rotation) : D3DERR_INVALIDCALL;
}

static HMONITOR WINAPI factory_GetAdapterMonitor(IDirect3D9Ex *iface, UINT ordinal)
{
    TRACE("adapter %u", ordinal);

    const struct adapter *adapter = factory_adapter(iface, ordinal);
    return adapter ? display_monitor(&adapter->display) : NULL;
}

static HRESULT WINAPI factory_GetAdapterLUID(IDirect3D9Ex *iface, UINT ordinal, LUID *luid)
{
    TRACE("adapter %u", ordinal);

    const struct adapter *adapter = factory_adapter(iface, ordinal);
    if (!adapter)
        return D3DERR_INVALIDCALL;
    if (!luid)
        return NULL_OUTPUT();
    *luid = display_luid(&adapter->display);
    return D3D_OK;
}

static HRESULT WINAPI factory_CheckDeviceType(IDirect3D9Ex *iface, UINT ordinal, D3DDEVTYPE type, D3DFORMAT display,
                                              D3DFORMAT back_buffer, BOOL windowed)
{
    TRACE("adapter %u, %s, display %s, back buffer %s, %s", ordinal, device_type_name(type), format_name(display),
          format_name(back_buffer), windowed ? "windowed" : "full screen");

    const HRESULT result = check_device(iface, ordinal, type);
    return FAILED(result) ? result : support_check_type(display, back_buffer, windowed);
}

static HRESULT WINAPI factory_CheckDeviceFormat(IDirect3D9Ex *iface, UINT ordinal, D3DDEVTYPE type, D3DFORMAT display,
                                                DWORD usage, D3DRESOURCETYPE resource, D3DFORMAT format)
{
    TRACE("adapter %u, %s, display %s, usage %s, %s, %s", ordinal, device_type_name(type), format_name(display),
          usage_flags_name(usage), resource_type_name(resource), format_name(format));

    if (display == D3DFMT_UNKNOWN)
        return ANSWER_NO(D3DERR_INVALIDCALL, "the display format is D3DFMT_UNKNOWN");

    const HRESULT result = check_device(iface, ordinal, type);
    return FAILED(result) ? result : support_check_format(display, usage, resource, format);
}

static HRESULT WINAPI factory_CheckDeviceMultiSampleType(IDirect3D9Ex *iface, UINT ordinal, D3DDEVTYPE type,
                                                         D3DFORMAT format, BOOL windowed,
                                                         D3DMULTISAMPLE_TYPE multisample, DWORD *quality_levels)
{
    TRACE("adapter %u, %s, %s, %s, %s", ordinal, device_type_name(type), format_name(format),
          windowed ? "windowed" : "full screen", multisample_name(multisample));

    const HRESULT result = check_device(iface, ordinal, type);
    return FAILED(result) ? result : support_check_multisample(format, multisample, quality_levels);
}

static HRESULT WINAPI factory_CheckDepthStencilMatch(IDirect3D9Ex *iface, UINT ordinal, D3DDEVTYPE type,
                                                     D3DFORMAT display, D3DFORMAT target, D3DFORMAT depth)
{
    TRACE("adapter %u, %s, display %s, target %s, depth %s", ordinal, device_type_name(type), format_name(display),
          format_name(target), format_name(depth));

    const HRESULT result = check_device(iface, ordinal, type);
    return FAILED(result) ? result : support_check_depth_match(target, depth);
}

static HRESULT WINAPI factory_CheckDeviceFormatConversion(IDirect3D9Ex *iface, UINT ordinal, D3DDEVTYPE type,
                                                          D3DFORMAT from, D3DFORMAT to)
{
    TRACE("adapter %u, %s, %s to %s", ordinal, device_type_name(type), format_name(from), format_name(to));

    const HRESULT result = check_device(iface, ordinal, type);
    return FAILED(result) ? result : support_check_conversion(from, to);
}

static HRESULT WINAPI factory_GetDeviceCaps(IDirect3D9Ex *iface, UINT ordinal, D3DDEVTYPE type, D3DCAPS9 *caps)
{
    TRACE("adapter %u, %s", ordinal, device_type_name(type));

    if (!caps)
        return NULL_OUTPUT();

    const HRESULT result = check_device(iface, ordinal, type);
    if (SUCCEEDED(result))
        support_caps(ordinal, type, factory_from_iface(iface)->is_ex, caps);
    return result;
}

static HRESULT check_behaviour(DWORD flags)
{
    const DWORD processing = flags & (D3DCREATE_SOFTWARE_VERTEXPROCESSING | D3DCREATE_HARDWARE_VERTEXPROCESSING |
                                      D3DCREATE_MIXED_VERTEXPROCESSING);

    if (__builtin_popcount(processing) != 1)
        return INVALID_CALL("the flags must name exactly one kind of vertex processing");
    if ((flags & D3DCREATE_PUREDEVICE) && processing != D3DCREATE_HARDWARE_VERTEXPROCESSING)
        return INVALID_CALL("a pure device needs D3DCREATE_HARDWARE_VERTEXPROCESSING");
    return D3D_OK;
}

static HRESULT create_device(IDirect3D9Ex *iface, const D3DDEVICE_CREATION_PARAMETERS *creation,
                             D3DPRESENT_PARAMETERS *parameters, D3DDISPLAYMODEEX *mode, IDirect3DDevice9Ex **out)
{
    if (!out)
        return NULL_OUTPUT();
    *out = NULL;
    if (!parameters)
        return INVALID_CALL("the presentation parameters are NULL");
    if (creation->DeviceType == D3DDEVTYPE_SW)
        return INVALID_CALL("no software device is registered");
    if (creation->AdapterOrdinal >= factory_from_iface(iface)->adapter_count)
        return INVALID_CALL("there is no adapter %u", creation->AdapterOrdinal);

    HRESULT result = check_behaviour(creation->BehaviorFlags);
    if (SUCCEEDED(result))
        result = check_device(iface, creation->AdapterOrdinal, creation->DeviceType);
    if (FAILED(result))
        return result;

    const struct device_request request = {.factory = iface,
                                           .is_ex = factory_from_iface(iface)->is_ex,
                                           .adapter = factory_adapter(iface, creation->AdapterOrdinal),
                                           .creation = *creation,
                                           .parameters = parameters,
                                           .mode = mode};
    result = device_create(&request, out);
    if (SUCCEEDED(result) && !(creation->BehaviorFlags & D3DCREATE_FPU_PRESERVE))
        fpu_use_single_precision();
    return result;
}

static HRESULT WINAPI factory_CreateDevice(IDirect3D9Ex *iface, UINT ordinal, D3DDEVTYPE type, HWND focus_window,
                                           DWORD flags, D3DPRESENT_PARAMETERS *parameters, IDirect3DDevice9 **out)
{
    TRACE("adapter %u, %s, %s, %s", ordinal, device_type_name(type), create_flags_name(flags),
          present_parameters_text(parameters));
    return create_device(iface, &(D3DDEVICE_CREATION_PARAMETERS){ordinal, type, focus_window, flags}, parameters, NULL,
                         (IDirect3DDevice9Ex **)out);
}

static HRESULT WINAPI factory_CreateDeviceEx(IDirect3D9Ex *iface, UINT ordinal, D3DDEVTYPE type, HWND focus_window,
                                             DWORD flags, D3DPRESENT_PARAMETERS *parameters, D3DDISPLAYMODEEX *mode,
                                             IDirect3DDevice9Ex **out)
{
    TRACE("adapter %u, %s, %s, %s, mode %s", ordinal, device_type_name(type), create_flags_name(flags),
          present_parameters_text(parameters), display_mode_text(mode));
    return create_device(iface, &(D3DDEVICE_CREATION_PARAMETERS){ordinal, type, focus_window, flags}, parameters, mode,
                         out);
}

/* Not const: overlays write to it. */
static IDirect3D9ExVtbl factory_methods = {
    .QueryInterface = factory_QueryInterface,
    .AddRef = factory_AddRef,
    .Release = factory_Release,
    .RegisterSoftwareDevice = factory_RegisterSoftwareDevice,
    .GetAdapterCount = factory_GetAdapterCount,
    .GetAdapterIdentifier = factory_GetAdapterIdentifier,
    .GetAdapterModeCount = factory_GetAdapterModeCount,
    .EnumAdapterModes = factory_EnumAdapterModes,
    .GetAdapterDisplayMode = factory_GetAdapterDisplayMode,
    .CheckDeviceType = factory_CheckDeviceType,
    .CheckDeviceFormat = factory_CheckDeviceFormat,
    .CheckDeviceMultiSampleType = factory_CheckDeviceMultiSampleType,
    .CheckDepthStencilMatch = factory_CheckDepthStencilMatch,
    .CheckDeviceFormatConversion = factory_CheckDeviceFormatConversion,
    .GetDeviceCaps = factory_GetDeviceCaps,
    .GetAdapterMonitor = factory_GetAdapterMonitor,
    .CreateDevice = factory_CreateDevice,
    .GetAdapterModeCountEx = factory_GetAdapterModeCountEx,
    .EnumAdapterModesEx = factory_EnumAdapterModesEx,
    .GetAdapterDisplayModeEx = factory_GetAdapterDisplayModeEx,
    .CreateDeviceEx = factory_CreateDeviceEx,
    .GetAdapterLUID = factory_GetAdapterLUID,
};

HRESULT factory_create(bool is_ex, IDirect3D9Ex **out)
{
    struct factory *factory = calloc(1, sizeof(*factory));
    struct display displays[MAX_DISPLAYS];

    if (!factory)
        return OUT_OF_MEMORY();
    factory->iface.lpVtbl = &factory_methods;
    factory->references = 1;
    factory->is_ex = is_ex;
    factory->adapter_count = display_list(displays);
    for (uint32_t i = 0; i < factory->adapter_count; i++)
        factory->adapters[i].display = displays[i];
    if (!factory->adapter_count)
        ERR("there is no display, and so no adapter");
    offer_check_options();
    factory_count++;
    *out = &factory->iface;
    return D3D_OK;
}
