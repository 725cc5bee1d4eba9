#define LOG_CHANNEL CHANNEL_RESOURCE
#include "api/object/object.h"

#include "support/log/calls.h"

static const char *const kind_names[OBJECT_KIND_COUNT] = {
    [OBJECT_TEXTURE] = "texture",         [OBJECT_CUBE] = "cube",         [OBJECT_VOLUME] = "volume",
    [OBJECT_SURFACE] = "surface",         [OBJECT_VERTICES] = "vertices", [OBJECT_INDICES] = "indices",
    [OBJECT_DECLARATION] = "declaration", [OBJECT_VERTEX_SHADER] = "vs",  [OBJECT_PIXEL_SHADER] = "ps",
    [OBJECT_STATE_BLOCK] = "stateblock",  [OBJECT_QUERY] = "query",       [OBJECT_SWAPCHAIN] = "swapchain",
};

void object_init(struct object *object, struct device_base *device, enum object_kind kind,
                 void (*destroy)(struct object *object))
{
    static _Atomic uint32_t counts[OBJECT_KIND_COUNT];

    object->device = device;
    object->holds = 1;
    object->kind = kind;
    object->label = (struct label){kind_names[kind], ++counts[kind]};
    object->destroy = destroy;
    list_append(&device->objects, &object->link);
    NOTE("created %s", object_name(object));
}

void object_publish(struct object *object)
{
    object->references = 1;
    object->lingers = options.keep_released && object->kind < OBJECT_STATE_BLOCK;
    device_add_reference(object->device);
}

/* Takes the place of the oldest. Accepts NULL. */
static void keep(struct device_base *device, struct object *object)
{
    struct object **place = &device->kept[device->next_kept++ % KEPT_OBJECT_COUNT], *oldest = *place;

    *place = object;
    object_hold(object);
    object_drop(oldest);
}

void objects_drop_kept(struct device_base *device)
{
    for (uint32_t i = 0; i < KEPT_OBJECT_COUNT; i++)
        keep(device, NULL);
}

void object_destroy(struct object *object)
{
    if (UNLIKELY(object->lingers)) {
        object->lingers = false;
        keep(object->device, object);
        return;
    }
    NOTE("destroyed %s", object_name(object));
    list_remove(&object->link);
    object->destroy(object);
}

/* All of the program's references together count as one hold, and as one reference to the device. */
ULONG object_add_reference(struct object *object)
{
    LOCK_DEVICE(object->device);
    const uint32_t references = ++object->references;

    if (references == 1) {
        object_hold(object);
        device_add_reference(object->device);
    }
    return references;
}

/* Gives false if there was no reference to take. */
static bool take_reference(struct object *object, uint32_t *left)
{
    LOCK_DEVICE(object->device);

    if (!object->references) {
        WARN("%s is released more often than it was referenced", object_name(object));
        return false;
    }
    *left = --object->references;
    if (!*left)
        object_drop(object);
    return true;
}

ULONG object_release(struct object *object)
{
    struct device_base *device = object->device;
    uint32_t left = 0;

    /* Outside the lock, which may go with the device. */
    if (take_reference(object, &left) && !left)
        device_release(device);
    return left;
}

struct label object_label(const struct object *object)
{
    return object ? object->label : (struct label){0};
}

const char *object_name(const struct object *object)
{
    return label_text(object_label(object));
}

HRESULT query_interface(void *iface, const GUID *const *iids, const GUID *iid, void **out)
{
    if (!out)
        return REFUSE(E_POINTER, "the output pointer is NULL");
    *out = NULL;

    bool known = iid && IsEqualGUID(iid, &IID_IUnknown);
    for (; iid && *iids; iids++)
        known |= IsEqualGUID(iid, *iids);
    if (!known)
        return ANSWER_NO(E_NOINTERFACE, "the object does not have that interface");

    CALLOUT();
    IUnknown_AddRef((IUnknown *)iface);
    *out = iface;
    return S_OK;
}

HRESULT object_get_device(struct object *object, IDirect3DDevice9 **out)
{
    if (!out)
        return NULL_OUTPUT();
    device_add_reference(object->device);
    *out = (IDirect3DDevice9 *)&object->device->iface;
    return D3D_OK;
}
