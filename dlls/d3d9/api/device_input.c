/* Where vertices come from: streams, indices and their layout. */
#define LOG_CHANNEL CHANNEL_STATE
#include "api/buffer.h"
#include "api/change.h"
#include "api/declaration.h"

#define NO_SUCH_STREAM(stream) INVALID_CALL("stream %u, but there are %u", stream, MAX_STREAMS)

static struct buffer *acquire_buffer(struct device *device, enum change_kind kind, uint32_t index)
{
    struct object *object = device_acquire_bound(device, kind, index);

    return object ? CONTAINER_OF(object, struct buffer, object) : NULL;
}

static HRESULT WINAPI device_SetStreamSource(IDirect3DDevice9Ex *iface, UINT stream, IDirect3DVertexBuffer9 *buffer,
                                             UINT offset, UINT stride)
{
    TRACE("%u, %s, offset %u, stride %u", stream, object_name(buffer_object(buffer)), offset, stride);
    ENTER_DEVICE(iface);

    if (stream >= MAX_STREAMS)
        return NO_SUCH_STREAM(stream);
    /* Windows keeps the offset and the stride of a stream that is unbound. */
    if (!buffer) {
        offset = device->encoder.bound.streams[stream].offset;
        stride = device->encoder.bound.streams[stream].stride;
    }
    return device_change_object(
        device, &(struct change){CHANGE_STREAM, stream, buffer_object(buffer), .stream = {offset, stride}});
}

static HRESULT WINAPI device_GetStreamSource(IDirect3DDevice9Ex *iface, UINT stream, IDirect3DVertexBuffer9 **out,
                                             UINT *offset, UINT *stride)
{
    TRACE("%u", stream);
    ENTER_DEVICE(iface);

    if (!out)
        return NULL_OUTPUT();
    *out = NULL;
    if (stream >= MAX_STREAMS)
        return NO_SUCH_STREAM(stream);
    *out = (IDirect3DVertexBuffer9 *)acquire_buffer(device, CHANGE_STREAM, stream);
    if (offset)
        *offset = device->encoder.bound.streams[stream].offset;
    if (stride)
        *stride = device->encoder.bound.streams[stream].stride;
    return D3D_OK;
}

static HRESULT WINAPI device_SetStreamSourceFreq(IDirect3DDevice9Ex *iface, UINT stream, UINT setting)
{
    TRACE("%u, %s", stream, stream_frequency_name(setting));
    ENTER_DEVICE(iface);

    if (stream >= MAX_STREAMS)
        return NO_SUCH_STREAM(stream);
    if (!setting)
        return INVALID_CALL("the frequency is 0");
    if (setting & D3DSTREAMSOURCE_INSTANCEDATA && (!stream || setting & D3DSTREAMSOURCE_INDEXEDDATA))
        return INVALID_CALL("instance data can be neither in stream 0 nor indexed data as well");
    return device_change(device, &(struct change){.kind = CHANGE_FREQUENCY, .index = stream, .value = setting});
}

static HRESULT WINAPI device_GetStreamSourceFreq(IDirect3DDevice9Ex *iface, UINT stream, UINT *setting)
{
    TRACE("%u", stream);
    ENTER_DEVICE(iface);

    if (!setting)
        return NULL_OUTPUT();
    if (stream >= MAX_STREAMS)
        return NO_SUCH_STREAM(stream);
    *setting = device->encoder.bound.streams[stream].frequency;
    return D3D_OK;
}

static HRESULT WINAPI device_SetIndices(IDirect3DDevice9Ex *iface, IDirect3DIndexBuffer9 *buffer)
{
    TRACE("%s", object_name(buffer_object(buffer)));
    ENTER_DEVICE(iface);

    return device_change_object(device, &(struct change){.kind = CHANGE_INDICES, .object = buffer_object(buffer)});
}

static HRESULT WINAPI device_GetIndices(IDirect3DDevice9Ex *iface, IDirect3DIndexBuffer9 **out)
{
    TRACE("%s", "");
    ENTER_DEVICE(iface);

    if (!out)
        return NULL_OUTPUT();
    *out = (IDirect3DIndexBuffer9 *)acquire_buffer(device, CHANGE_INDICES, 0);
    return D3D_OK;
}

static HRESULT WINAPI device_SetVertexDeclaration(IDirect3DDevice9Ex *iface, IDirect3DVertexDeclaration9 *declaration)
{
    struct object *object = declaration_object(declaration_from_iface(declaration));

    TRACE("%s", object_name(object));
    ENTER_DEVICE(iface);

    return device_change_object(device, &(struct change){.kind = CHANGE_DECLARATION, .object = object});
}

static HRESULT WINAPI device_GetVertexDeclaration(IDirect3DDevice9Ex *iface, IDirect3DVertexDeclaration9 **out)
{
    TRACE("%s", "");
    ENTER_DEVICE(iface);

    if (!out)
        return NULL_OUTPUT();

    struct object *object = device_acquire_bound(device, CHANGE_DECLARATION, 0);
    *out = object ? &CONTAINER_OF(object, struct declaration, object)->iface : NULL;
    return D3D_OK;
}

static HRESULT WINAPI device_SetFVF(IDirect3DDevice9Ex *iface, DWORD fvf)
{
    TRACE("%s", fvf_name(fvf));
    ENTER_DEVICE(iface);

    /* Windows ignores 0. */
    if (!fvf)
        return D3D_OK;

    struct declaration *declaration = declaration_for_fvf(device, fvf);
    if (!declaration)
        return OUT_OF_MEMORY();
    return device_change(device, &(struct change){.kind = CHANGE_DECLARATION, .object = &declaration->object});
}

static HRESULT WINAPI device_GetFVF(IDirect3DDevice9Ex *iface, DWORD *fvf)
{
    TRACE("%s", "");
    ENTER_DEVICE(iface);

    const struct declaration *declaration = declaration_from_layout(device->encoder.bound.layout);
    if (!fvf)
        return NULL_OUTPUT();
    *fvf = declaration ? declaration->fvf : 0;
    return D3D_OK;
}

void device_add_input_methods(IDirect3DDevice9ExVtbl *methods)
{
    methods->SetStreamSource = device_SetStreamSource;
    methods->GetStreamSource = device_GetStreamSource;
    methods->SetStreamSourceFreq = device_SetStreamSourceFreq;
    methods->GetStreamSourceFreq = device_GetStreamSourceFreq;
    methods->SetIndices = device_SetIndices;
    methods->GetIndices = device_GetIndices;
    methods->SetVertexDeclaration = device_SetVertexDeclaration;
    methods->GetVertexDeclaration = device_GetVertexDeclaration;
    methods->SetFVF = device_SetFVF;
    methods->GetFVF = device_GetFVF;
}
