/* Any number of lights, of which eight shine. */
#define LOG_CHANNEL CHANNEL_STATE
#include "api/change.h"

#include "support/memory.h"

/* What Windows answers for a light that is on. */
enum {
    LIGHT_IS_ON = 128
};

const D3DLIGHT9 default_light = {.Type = D3DLIGHT_DIRECTIONAL, .Diffuse = {1, 1, 1, 0}, .Direction = {0, 0, 1}};

/* Where the light is, or belongs. */
static uint32_t light_position(const struct lights *lights, DWORD index)
{
    uint32_t low = 0, high = lights->count;

    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;

        if (lights->all[middle].index < index)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const struct light *light_find(const struct device *device, DWORD index)
{
    const uint32_t position = light_position(&device->lights, index);

    return position < device->lights.count && device->lights.all[position].index == index
               ? &device->lights.all[position]
               : NULL;
}

static struct light *find_or_add(struct lights *lights, DWORD index)
{
    const uint32_t position = light_position(lights, index);

    if (position < lights->count && lights->all[position].index == index)
        return &lights->all[position];
    if (!array_reserve(&lights->all, &lights->capacity, lights->count + 1, sizeof(*lights->all)))
        return NULL;
    memmove(&lights->all[position + 1], &lights->all[position], (lights->count++ - position) * sizeof(*lights->all));
    lights->all[position] = (struct light){index, false, default_light};
    return &lights->all[position];
}

/* The first active light whose index is not lower. */
static uint32_t active_slot(const struct device *device, DWORD index)
{
    uint32_t slot = 0;

    while (slot < device->state.light_count && device->lights.active[slot] < index)
        slot++;
    return slot;
}

static bool is_active(const struct device *device, DWORD index)
{
    const uint32_t slot = active_slot(device, index);

    return slot < device->state.light_count && device->lights.active[slot] == index;
}

static void shift_active(struct device *device, uint32_t to, uint32_t from)
{
    const uint32_t count = device->state.light_count - from;

    memmove(&device->lights.active[to], &device->lights.active[from], count * sizeof(*device->lights.active));
    memmove(&device->state.lights[to], &device->state.lights[from], count * sizeof(*device->state.lights));
    device->state.light_count = to + count;
    device->encoder.dirty |= DIRTY_FOR_LIGHT_SET;
}

static void activate(struct device *device, const struct light *light)
{
    const uint32_t slot = active_slot(device, light->index);

    if (device->state.light_count == MAX_ACTIVE_LIGHTS)
        return;
    shift_active(device, slot + 1, slot);
    device->lights.active[slot] = light->index;
    device->state.lights[slot] = light->values;
}

static void deactivate(struct device *device, DWORD index)
{
    const struct lights *lights = &device->lights;
    const uint32_t slot = active_slot(device, index);

    if (!is_active(device, index))
        return;
    shift_active(device, slot, slot + 1);
    /* A light that has been waiting takes the free place. */
    for (uint32_t i = 0; lights->enabled_count > device->state.light_count && i < lights->count; i++) {
        if (lights->all[i].enabled && !is_active(device, lights->all[i].index))
            activate(device, &lights->all[i]);
    }
}

HRESULT light_set(struct device *device, DWORD index, const D3DLIGHT9 *values)
{
    struct light *light = find_or_add(&device->lights, index);

    if (!light)
        return OUT_OF_MEMORY();
    memcpy(&light->values, values, sizeof(*values));
    if (is_active(device, index))
        values_apply(device, &device->state.lights[active_slot(device, index)], values, sizeof(*values),
                     DIRTY_FOR_LIGHT_SET);
    return D3D_OK;
}

HRESULT light_switch(struct device *device, DWORD index, bool on)
{
    struct light *light = find_or_add(&device->lights, index);

    if (!light)
        return OUT_OF_MEMORY();
    if (light->enabled == on)
        return D3D_OK;
    light->enabled = on;
    device->lights.enabled_count += on ? 1 : -1;
    if (on)
        activate(device, light);
    else
        deactivate(device, index);
    return D3D_OK;
}

/* Windows makes a light as soon as it is mentioned, even while a state block is being recorded. */
static HRESULT change_light(struct device *device, const struct change *change, const D3DLIGHT9 *values)
{
    if (!find_or_add(&device->lights, change->index))
        return OUT_OF_MEMORY();
    return device->recording ? state_block_add(device->recording, change, values)
                             : change_apply_with_bytes(device, change, values);
}

static HRESULT WINAPI device_SetLight(IDirect3DDevice9Ex *iface, DWORD index, const D3DLIGHT9 *light)
{
    TRACE("%u, %s", index, light_text(light));
    ENTER_DEVICE(iface);
    OWN_FLOAT_MODE();

    if (!light)
        return INVALID_CALL("the light is NULL");
    if (light->Type < D3DLIGHT_POINT || light->Type > D3DLIGHT_DIRECTIONAL)
        return INVALID_CALL("%u is no type of light", light->Type);
    if (light->Type != D3DLIGHT_DIRECTIONAL &&
        (light->Attenuation0 < 0 || light->Attenuation1 < 0 || light->Attenuation2 < 0))
        return INVALID_CALL("an attenuation is negative");
    return change_light(device, &(struct change){.kind = CHANGE_LIGHT, .index = index, .bytes.size = sizeof(*light)},
                        light);
}

static HRESULT WINAPI device_GetLight(IDirect3DDevice9Ex *iface, DWORD index, D3DLIGHT9 *out)
{
    TRACE("%u", index);
    ENTER_DEVICE(iface);

    const struct light *light = light_find(device, index);
    if (!out)
        return NULL_OUTPUT();
    if (!light)
        return INVALID_CALL("light %u was never set", index);
    *out = light->values;
    return D3D_OK;
}

static HRESULT WINAPI device_LightEnable(IDirect3DDevice9Ex *iface, DWORD index, BOOL on)
{
    TRACE("%u, %s", index, on ? "TRUE" : "FALSE");
    ENTER_DEVICE(iface);

    return change_light(device, &(struct change){.kind = CHANGE_LIGHT_SWITCH, .index = index, .value = on != FALSE},
                        NULL);
}

static HRESULT WINAPI device_GetLightEnable(IDirect3DDevice9Ex *iface, DWORD index, BOOL *out)
{
    TRACE("%u", index);
    ENTER_DEVICE(iface);

    const struct light *light = light_find(device, index);
    if (!out)
        return NULL_OUTPUT();
    if (!light)
        return INVALID_CALL("light %u was never set", index);
    *out = light->enabled ? LIGHT_IS_ON : FALSE;
    return D3D_OK;
}

void device_add_light_methods(IDirect3DDevice9ExVtbl *methods)
{
    methods->SetLight = device_SetLight;
    methods->GetLight = device_GetLight;
    methods->LightEnable = device_LightEnable;
    methods->GetLightEnable = device_GetLightEnable;
}
