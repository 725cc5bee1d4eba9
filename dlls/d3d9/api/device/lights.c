/* The methods for lights. */
#define LOG_CHANNEL CHANNEL_STATE
#include "api/device/device.h"

#include "api/state/lights.h"

/* What Windows answers for a light that is on. */
enum {
    LIGHT_IS_ON = 128
};

/* Windows makes a light as soon as it is mentioned, even while a state block is being recorded. */
static HRESULT change_light(struct device *device, const struct change *change, const D3DLIGHT9 *values)
{
    if (!light_find_or_add(&device->state.lights, change->index))
        return OUT_OF_MEMORY();
    return device->state.recording ? state_block_add(device->state.recording, change, values)
                                   : change_apply_with_bytes(&device->state, change, values);
}

HRESULT WINAPI device_SetLight(IDirect3DDevice9Ex *iface, DWORD index, const D3DLIGHT9 *light)
{
    struct device *device = device_from_iface(iface);

    TRACE("%u, %s", index, light_text(light));
    LOCK_DEVICE(&device->base);
    OWN_FLOAT_MODE();

    if (!light)
        return INVALID_CALL("the light is NULL");
    if (light->Type < D3DLIGHT_POINT || light->Type > D3DLIGHT_DIRECTIONAL)
        WARN("light %u has the type %u, which does not exist; it is kept, and gives no light", index, light->Type);
    else if (light->Type != D3DLIGHT_DIRECTIONAL &&
             (light->Attenuation0 < 0 || light->Attenuation1 < 0 || light->Attenuation2 < 0))
        return INVALID_CALL("an attenuation is negative");
    return change_light(device, &(struct change){.kind = CHANGE_LIGHT, .index = index, .bytes.size = sizeof(*light)},
                        light);
}

HRESULT WINAPI device_GetLight(IDirect3DDevice9Ex *iface, DWORD index, D3DLIGHT9 *out)
{
    struct device *device = device_from_iface(iface);

    TRACE("%u", index);
    LOCK_DEVICE(&device->base);

    const struct light *light = light_find(&device->state, index);
    if (!out)
        return NULL_OUTPUT();
    if (!light)
        return ANSWER_NO(D3DERR_INVALIDCALL, "light %u was never set", index);
    *out = light->values;
    return D3D_OK;
}

HRESULT WINAPI device_LightEnable(IDirect3DDevice9Ex *iface, DWORD index, BOOL on)
{
    struct device *device = device_from_iface(iface);

    TRACE("%u, %s", index, on ? "TRUE" : "FALSE");
    LOCK_DEVICE(&device->base);

    return change_light(device, &(struct change){.kind = CHANGE_LIGHT_SWITCH, .index = index, .value = on != FALSE},
                        NULL);
}

HRESULT WINAPI device_GetLightEnable(IDirect3DDevice9Ex *iface, DWORD index, BOOL *out)
{
    struct device *device = device_from_iface(iface);

    TRACE("%u", index);
    LOCK_DEVICE(&device->base);

    const struct light *light = light_find(&device->state, index);
    if (!out)
        return NULL_OUTPUT();
    if (!light)
        return ANSWER_NO(D3DERR_INVALIDCALL, "light %u was never set", index);
    *out = light->enabled ? LIGHT_IS_ON : FALSE;
    return D3D_OK;
}
