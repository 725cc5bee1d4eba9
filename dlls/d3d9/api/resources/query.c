#define LOG_CHANNEL CHANNEL_QUERY
#include "api/resources/query.h"

#include "api/object/sharing.h"

#include <stdlib.h>

#define QUERY(iface) ((struct query *)(iface))
#define QUERY_OBJECT(iface) (&QUERY(iface)->object)

enum {
    POLLS_BEFORE_WAITING = 64
};

struct query_type {
    D3DQUERYTYPE type;
    enum query_kind kind;
    uint32_t size;
    /* The answer of a query that only waits. */
    uint64_t constant;
};

static const struct query_type query_types[] = {
    {D3DQUERYTYPE_EVENT, QUERY_FENCE, sizeof(BOOL), TRUE},
    {D3DQUERYTYPE_OCCLUSION, QUERY_SAMPLES, sizeof(DWORD), 0},
    {D3DQUERYTYPE_TIMESTAMP, QUERY_TIME, sizeof(UINT64), 0},
    /* OpenGL's clock counts nanoseconds, and does not jump. */
    {D3DQUERYTYPE_TIMESTAMPDISJOINT, QUERY_FENCE, sizeof(BOOL), FALSE},
    {D3DQUERYTYPE_TIMESTAMPFREQ, QUERY_FENCE, sizeof(UINT64), 1000000000},
};

struct query {
    IDirect3DQuery9 iface;
    struct object object;
    const struct query_type *type;
    struct gl_query *gl;
    /* How often it was ended, and in which chunk last. */
    uint32_t issues, chunk_number;
    /* How often the program has asked since the device's count of draws last changed. */
    uint32_t idle_polls, draws_at_poll;
    bool is_open;
};

static void begin(struct query *query)
{
    if (query->type->kind == QUERY_SAMPLES)
        RECORD(query->object.device->stream, begin_query, query->gl);
    query->is_open = true;
}

static void end(struct query *query)
{
    struct stream *stream = query->object.device->stream;

    if (!query->is_open)
        begin(query);
    RECORD(stream, end_query, query->gl, ++query->issues);
    query->chunk_number = stream->chunk_number;
    query->idle_polls = 0;
    query->is_open = false;
}

DEFINE_UNKNOWN_METHODS(query, IDirect3DQuery9, QUERY_OBJECT, &IID_IDirect3DQuery9)

static D3DQUERYTYPE WINAPI query_GetType(IDirect3DQuery9 *iface)
{
    TRACE("%s", object_name(QUERY_OBJECT(iface)));
    return QUERY(iface)->type->type;
}

static DWORD WINAPI query_GetDataSize(IDirect3DQuery9 *iface)
{
    TRACE("%s", object_name(QUERY_OBJECT(iface)));
    return QUERY(iface)->type->size;
}

static HRESULT WINAPI query_Issue(IDirect3DQuery9 *iface, DWORD flags)
{
    struct query *query = QUERY(iface);
    const bool can_begin = query->type->kind == QUERY_SAMPLES || query->type->type == D3DQUERYTYPE_TIMESTAMPDISJOINT;

    TRACE("%s, %s", object_name(&query->object), issue_flags_name(flags));
    LOCK_DEVICE(query->object.device);

    if (flags & D3DISSUE_BEGIN && can_begin) {
        if (query->is_open)
            end(query);
        begin(query);
    }
    if (flags & D3DISSUE_END)
        end(query);
    if (flags & D3DISSUE_END && query->type->type == D3DQUERYTYPE_EVENT)
        sharing_flush(query->object.device);
    return D3D_OK;
}

/* Even without D3DGETDATA_FLUSH, since programs wait in a loop without it. A program that only asks is put to sleep
 * until the answer is there: its loop would take a core from a driver that may be drawing on the CPU. */
static void flush_for_answer(struct query *query)
{
    struct device_base *device = query->object.device;
    struct stream *stream = device->stream;
    const uint32_t draws = encoder_totals(device->encoder).draws;

    query->idle_polls = query->draws_at_poll == draws ? query->idle_polls + 1 : 0;
    query->draws_at_poll = draws;
    if (query->idle_polls >= POLLS_BEFORE_WAITING) {
        RECORD(stream, flush, .wait = true);
        stream_finish(stream);
    } else if (query->chunk_number == stream->chunk_number || stream_is_idle(stream)) {
        RECORD(stream, flush, .wait = false);
        stream_submit(stream);
    }
}

static HRESULT WINAPI query_GetData(IDirect3DQuery9 *iface, void *data, DWORD size, DWORD flags)
{
    struct query *query = QUERY(iface);

    TRACE("%s, %u bytes, %s", object_name(&query->object), size, flags & D3DGETDATA_FLUSH ? "D3DGETDATA_FLUSH" : "0");
    LOCK_DEVICE(query->object.device);

    if (!data && size)
        return NULL_OUTPUT();
    if (device_is_lost(query->object.device) && flags & D3DGETDATA_FLUSH)
        return NEEDS_RESET(query->object.device);
    if (query->is_open)
        return S_FALSE;
    if (query->gl->answered != query->issues) {
        flush_for_answer(query);
        return S_FALSE;
    }

    uint64_t answer = query->type->kind == QUERY_FENCE ? query->type->constant : query->gl->result;
    /* What Windows gives for a query that was never issued. */
    if (!query->issues && query->type->type != D3DQUERYTYPE_EVENT)
        memset(&answer, 0xdd, sizeof(answer));
    /* Given the room, an occlusion query tells all 64 bits of its count. */
    if (size)
        memcpy(data, &answer, min_u32(size, query->type->kind == QUERY_SAMPLES ? sizeof(answer) : query->type->size));
    return S_OK;
}

static IDirect3DQuery9Vtbl query_methods = {
    UNKNOWN_METHODS(query), .GetType = query_GetType, .GetDataSize = query_GetDataSize,
    .Issue = query_Issue,   .GetData = query_GetData,
};

static void destroy_query(struct object *object)
{
    struct query *query = CONTAINER_OF(object, struct query, object);

    if (query->is_open)
        end(query);
    RECORD(object->device->stream, destroy_query, query->gl);
    free(query);
}

HRESULT query_create(struct device_base *device, D3DQUERYTYPE type, IDirect3DQuery9 **out)
{
    const struct query_type *known = NULL;

    for (size_t i = 0; i < COUNT_OF(query_types); i++)
        known = query_types[i].type == type ? &query_types[i] : known;
    if (type >= D3DQUERYTYPE_TIMESTAMP && type <= D3DQUERYTYPE_TIMESTAMPFREQ &&
        !device->stream->features.has[EXTENSION_TIMER_QUERY])
        return ANSWER_NO(D3DERR_NOTAVAILABLE, "timestamps need GL_ARB_timer_query, which the driver lacks");
    if (!known)
        return ANSWER_NO(D3DERR_NOTAVAILABLE, "there are only event, occlusion and timestamp queries");
    /* The program only asks whether the type exists. */
    if (!out)
        return D3D_OK;

    struct query *query = calloc(1, sizeof(*query));
    if (!query || !(query->gl = calloc(1, sizeof(*query->gl)))) {
        free(query);
        return OUT_OF_MEMORY();
    }
    query->iface.lpVtbl = &query_methods;
    query->type = known;
    query->gl->kind = known->kind;
    object_init(&query->object, device, OBJECT_QUERY, destroy_query);
    object_publish(&query->object);
    *out = &query->iface;
    return D3D_OK;
}
