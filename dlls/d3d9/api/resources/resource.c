#define LOG_CHANNEL CHANNEL_RESOURCE
#include "api/resources/resource.h"

#include <stdlib.h>

struct private_data {
    struct private_data *next;
    GUID guid;
    /* Counted, and also in `bytes`; NULL for plain data. */
    IUnknown *object;
    DWORD size;
    uint8_t bytes[];
};

static struct private_data **find_data(struct resource *resource, const GUID *guid)
{
    struct private_data **link = &resource->private_data;

    while (*link && !(guid && IsEqualGUID(&(*link)->guid, guid)))
        link = &(*link)->next;
    return link;
}

static void remove_data(struct private_data **link)
{
    struct private_data *data = *link;

    *link = data->next;
    if (data->object)
        IUnknown_Release(data->object);
    free(data);
}

HRESULT resource_set_data(struct resource *resource, const GUID *guid, const void *data, DWORD size, DWORD flags)
{
    const bool is_object = flags & D3DSPD_IUNKNOWN;
    LOCK_DEVICE(resource->object->device);

    if (!guid || (!data && size))
        return INVALID_CALL("the identifier or the data is NULL");
    if (is_object && size != sizeof(IUnknown *))
        return INVALID_CALL("D3DSPD_IUNKNOWN needs the size of a pointer");

    struct private_data *added = size < INT32_MAX ? malloc(sizeof(*added) + size) : NULL;
    if (!added)
        return OUT_OF_MEMORY();
    *added = (struct private_data){.guid = *guid, .object = is_object ? (IUnknown *)data : NULL, .size = size};
    if (size)
        memcpy(added->bytes, is_object ? (const void *)&data : data, size);
    if (is_object)
        IUnknown_AddRef(added->object);

    struct private_data **old = find_data(resource, guid);
    if (*old)
        remove_data(old);
    added->next = resource->private_data;
    resource->private_data = added;
    return D3D_OK;
}

HRESULT resource_get_data(struct resource *resource, const GUID *guid, void *data, DWORD *size)
{
    LOCK_DEVICE(resource->object->device);
    const struct private_data *found = *find_data(resource, guid);

    if (!found)
        return ANSWER_NO(D3DERR_NOTFOUND, "no data has that identifier");
    if (!size)
        return INVALID_CALL("the size pointer is NULL");

    const DWORD room = *size;
    *size = found->size;
    if (!data)
        return D3D_OK;
    if (room < found->size)
        return ANSWER_NO(D3DERR_MOREDATA, "the data has %u bytes, and there is room for %u", found->size, room);
    memcpy(data, found->bytes, found->size);
    if (found->object)
        IUnknown_AddRef(found->object);
    return D3D_OK;
}

HRESULT resource_free_data(struct resource *resource, const GUID *guid)
{
    LOCK_DEVICE(resource->object->device);
    struct private_data **link = find_data(resource, guid);

    if (!*link)
        return ANSWER_NO(D3DERR_NOTFOUND, "no data has that identifier");
    remove_data(link);
    return D3D_OK;
}

DWORD resource_set_priority(struct resource *resource, DWORD priority)
{
    LOCK_DEVICE(resource->object->device);
    const DWORD old = resource->priority;

    if (resource->has_priority)
        resource->priority = priority;
    return old;
}

void resource_free(struct resource *resource)
{
    while (resource->private_data)
        remove_data(&resource->private_data);
}

HRESULT resource_check_pool(const struct device_base *device, D3DPOOL pool, DWORD usage)
{
    if ((uint32_t)pool > D3DPOOL_SCRATCH)
        return INVALID_CALL("%s is no pool", pool_name(pool));
    if (pool == D3DPOOL_MANAGED && device->is_ex)
        return INVALID_CALL("Direct3D 9Ex has no managed pool");
    if (usage & D3DUSAGE_DYNAMIC && (pool == D3DPOOL_MANAGED || pool == D3DPOOL_SCRATCH))
        return INVALID_CALL("a dynamic resource cannot be in %s", pool_name(pool));
    return D3D_OK;
}

HRESULT resource_check_sharing(const struct device_base *device, D3DPOOL pool)
{
    if (!device->is_ex)
        return REFUSE(E_NOTIMPL, "only Direct3D 9Ex takes a shared handle");
    if (pool != D3DPOOL_DEFAULT)
        return INVALID_CALL("only a plain surface or a 2D texture of one level can use the program's memory");
    return D3D_OK;
}
