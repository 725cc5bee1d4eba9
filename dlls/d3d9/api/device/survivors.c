#define LOG_CHANNEL CHANNEL_LINT
#include "api/device/survivors.h"

#include "api/process/ending.h"

enum {
    MOST_NAMED = 6
};

static struct list devices = {&devices, &devices};

static void add_name(struct survivors *survivors, const char *name)
{
    const size_t length = strlen(survivors->names);

    snprintf(survivors->names + length, sizeof(survivors->names) - length, "%s", name);
}

struct survivors survivors_find(const struct device_base *device, bool only_reset_blockers)
{
    struct survivors survivors = {0};

    LIST_FOR_EACH (link, &device->objects) {
        const struct object *object = CONTAINER_OF(link, struct object, link);
        const uint32_t references = object->references;

        if (!references || (only_reset_blockers && !object->blocks_reset))
            continue;
        LOG(LOG_TRACE, CHANNEL_RESOURCE, "%s still has %u references", object_name(object), references);
        if (++survivors.count <= MOST_NAMED)
            add_name(&survivors, log_text("%s%s%s", survivors.count > 1 ? ", " : "", object_name(object),
                                          references > 1 ? log_text(" (%u references)", references) : ""));
    }
    if (survivors.count > MOST_NAMED)
        add_name(&survivors, log_text(" and %u more (+resource lists them)", survivors.count - MOST_NAMED));
    return survivors;
}

/* Without the lock: a thread that the system has ended may hold it. */
__attribute__((destructor(200))) static void report_survivors(void)
{
    LIST_FOR_EACH (link, &devices) {
        const struct device_base *device = &CONTAINER_OF(link, struct device, link)->base;

        ending_note_living_device();
        if (!LOG_IS_ON(LOG_WARN, LOG_CHANNEL))
            return;

        const struct survivors survivors = survivors_find(device, false);
        if (survivors.count)
            WARN("%s %s still alive at exit, with the device. Release all; each Get call adds a reference too.",
                 survivors.names, survivors.count > 1 ? "are" : "is");
        else
            WARN("a device is still alive at exit, with %u references. Release it.", device->references);
    }
}

void survivors_add(struct device *device)
{
    process_lock();
    list_append(&devices, &device->link);
    process_unlock();
}

void survivors_remove(struct device *device)
{
    process_lock();
    list_remove(&device->link);
    process_unlock();
}
