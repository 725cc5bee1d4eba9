/* The little that every object needs of its device: its life, its lock, and the way to the render thread. */
#ifndef API_OBJECT_DEVICE_BASE_H
#define API_OBJECT_DEVICE_BASE_H

#include "core/names.h"
#include "inspect/inspector.h"
#include "platform/thread.h"
#include "stream/pager.h"
#include "support/list.h"
#include "support/options.h"

enum device_health {
    DEVICE_WORKING,
    /* Full screen, without the focus. */
    DEVICE_LOST,
    DEVICE_NEEDS_RESET,
};

enum {
    KEPT_OBJECT_COUNT = 64
};

/* The first part of struct device. It outlasts all of the device's objects. */
struct device_base {
    IDirect3DDevice9Ex iface;
    /* The program's, and one for each object that the program has a reference to. */
    _Atomic uint32_t references;
    /* Written by window messages too, which do not take the lock. Read it through device_health(). */
    _Atomic enum device_health health;

    /* These do not change once the device is made. */
    bool is_ex, may_process_in_software;
    void (*destroy)(struct device_base *device);
    /* NULL without D3DCREATE_MULTITHREADED, and then the program promises to call from one thread at a time. */
    struct mutex *mutex;

    /* The rest need the lock. */
    struct stream *stream;
    struct encoder *encoder;
    /* NULL while lint, capture and the HUD are all off. */
    struct inspector *inspector;
    /* All of its objects, by `link`. */
    struct list objects;
    /* For keep_released: a ring of the objects that were let go last, each held. */
    struct object *kept[KEPT_OBJECT_COUNT];
    uint32_t next_kept;
    struct memory_use memory;
    struct pager pager;
    /* Its shared resources; see sharing.h. */
    struct sharer *sharers;
};

ULONG device_add_reference(struct device_base *device);
ULONG device_release(struct device_base *device);

/* After the loss of its GPU a device can be reset at once. */
static inline enum device_health device_health(const struct device_base *device)
{
    const enum device_health health = device->health;

    return health == DEVICE_WORKING && device->stream->is_lost ? DEVICE_NEEDS_RESET : health;
}

/* Whether nothing can be read back from the GPU. */
static inline bool device_is_lost(const struct device_base *device)
{
    return device->health == DEVICE_LOST || device->stream->is_lost;
}

/* For a call that a device cannot serve until it is reset. That is how a program learns of a loss. */
#define NEEDS_RESET(device)                                                                                            \
    ((device)->is_ex ? ANSWER_NO(D3DERR_DEVICEHUNG, "the GPU was lost, so the device needs a ResetEx")                 \
                     : ANSWER_NO(D3DERR_DEVICELOST, "the device needs a Reset"))

static inline struct mutex *device_lock(const struct device_base *device)
{
    if (device->mutex)
        mutex_lock(device->mutex);
    return device->mutex;
}

static inline void device_unlock(struct mutex *const *mutex)
{
    if (*mutex)
        mutex_unlock(*mutex);
}

/* Holds the device's lock, if it has one, until the end of the block. */
#define LOCK_DEVICE(device)                                                                                            \
    struct mutex *const held_mutex __attribute__((cleanup(device_unlock), unused)) = device_lock(device)

#endif
