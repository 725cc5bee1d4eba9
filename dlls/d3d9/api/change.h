/* Every change to the device's state passes through here, and goes either into the state block that is being recorded
 * or into the device. A state block is a list of such changes. All of this needs the device's lock. */
#ifndef API_CHANGE_H
#define API_CHANGE_H

#include "api/device.h"

enum change_kind {
    /* Bytes of struct state. */
    CHANGE_VALUES,
    CHANGE_TEXTURE,
    CHANGE_STREAM,
    CHANGE_FREQUENCY,
    CHANGE_INDICES,
    CHANGE_DECLARATION,
    CHANGE_SHADER,
    CHANGE_LIGHT,
    CHANGE_LIGHT_SWITCH,
    CHANGE_PALETTE,
};

struct change {
    enum change_kind kind;
    /* Which sampler, stream, shader type or light; for CHANGE_VALUES, the offset in struct state. */
    uint32_t index;
    /* For the kinds that bind one; may be NULL. */
    struct object *object;
    union {
        struct {
            uint32_t offset, stride;
        } stream;
        /* A frequency, a palette's number, or whether a light is on. */
        uint32_t value;
        /* For CHANGE_VALUES and CHANGE_LIGHT, whose bytes come separately. */
        struct {
            uint32_t size, dirty;
        } bytes;
    };
};

/* These three can fail only for want of memory. The first is for the kinds without bytes, the second for any. */
HRESULT change_apply(struct device *device, const struct change *change);
HRESULT change_apply_with_bytes(struct device *device, const struct change *change, const void *bytes);
HRESULT state_block_add(struct state_block *block, const struct change *change, const void *bytes);
/* Sets a change to what the device has now. The caller moves its hold to the new object. */
void change_capture(const struct device *device, struct change *change, void *bytes);
/* Some vendors' features are switched by magic values of ordinary states. */
void change_note_vendor_switches(struct device *device);
/* Drops a recording that was never ended. */
void state_block_abandon(struct device *device);

/* api/device_lights.c */
const struct light *light_find(const struct device *device, DWORD index);
HRESULT light_set(struct device *device, DWORD index, const D3DLIGHT9 *values);
HRESULT light_switch(struct device *device, DWORD index, bool on);
extern const D3DLIGHT9 default_light;

static inline HRESULT device_change(struct device *device, const struct change *change)
{
    return UNLIKELY(device->recording) ? state_block_add(device->recording, change, NULL)
                                       : change_apply(device, change);
}

static inline void values_apply(struct device *device, void *place, const void *values, uint32_t size, uint32_t dirty)
{
    if (memcmp(place, values, size) != 0 || !options.filter_state) {
        memcpy(place, values, size);
        device->encoder.dirty |= dirty;
    }
}

/* `place` lies in device->state. Inline, since most calls that a program makes end here. */
static inline HRESULT device_change_values(struct device *device, void *place, const void *values, uint32_t size,
                                           uint32_t dirty)
{
    if (UNLIKELY(device->recording)) {
        const struct change change = {
            .kind = CHANGE_VALUES, .index = (uint8_t *)place - (uint8_t *)&device->state, .bytes = {size, dirty}};

        return state_block_add(device->recording, &change, values);
    }
    values_apply(device, place, values, size, dirty);
    return D3D_OK;
}

/* Refuses an object of another device. */
HRESULT device_change_object(struct device *device, const struct change *change);
/* The object that is bound now, with a new reference; or NULL. */
struct object *device_acquire_bound(struct device *device, enum change_kind kind, uint32_t index);

#endif
