/* Bound textures, their stages and samplers, and palettes. */
#define LOG_CHANNEL CHANNEL_STATE
#include "api/device/device.h"

enum {
    NO_SLOT = SAMPLER_SLOTS
};

static uint32_t sampler_slot(DWORD sampler)
{
    if (sampler < MAX_PIXEL_SAMPLERS)
        return sampler;
    if (sampler - D3DVERTEXTEXTURESAMPLER0 < MAX_VERTEX_SAMPLERS)
        return FIRST_VERTEX_SAMPLER + sampler - D3DVERTEXTEXTURESAMPLER0;
    return sampler == D3DDMAPSAMPLER ? MAX_SAMPLERS : NO_SLOT;
}

/* Windows answers D3D_OK to a stage, sampler or state that does not exist. */
static HRESULT ignore(void)
{
    return REFUSE(D3D_OK, "ignored, as there is no such stage, sampler or state");
}

HRESULT WINAPI device_SetTexture(IDirect3DDevice9Ex *iface, DWORD sampler, IDirect3DBaseTexture9 *base)
{
    struct device *device = device_from_iface(iface);
    struct texture *texture = texture_from_iface(base);
    const uint32_t slot = sampler_slot(sampler);

    TRACE("%s, %s", sampler_name(sampler), texture_name(texture));
    LOCK_DEVICE(&device->base);

    if (slot == NO_SLOT)
        return ignore();
    /* Games set every texture for every draw, and most are there already. */
    if (device->state.bound->textures[slot] == (texture ? &texture->image : NULL) && !device->state.recording &&
        options.filter_state)
        return D3D_OK;
    return device_bind(
        device, &(struct change){.kind = CHANGE_TEXTURE, .index = slot, .object = texture ? &texture->object : NULL});
}

HRESULT WINAPI device_GetTexture(IDirect3DDevice9Ex *iface, DWORD sampler, IDirect3DBaseTexture9 **out)
{
    struct device *device = device_from_iface(iface);
    const uint32_t slot = sampler_slot(sampler);

    TRACE("%s", sampler_name(sampler));
    LOCK_DEVICE(&device->base);

    if (!out)
        return NULL_OUTPUT();

    struct object *object = slot == NO_SLOT ? NULL : device_state_acquire(&device->state, CHANGE_TEXTURE, slot);
    *out = object ? &CONTAINER_OF(object, struct texture, object)->base_iface : NULL;
    return D3D_OK;
}

static bool is_stage_state(DWORD stage, D3DTEXTURESTAGESTATETYPE type)
{
    return stage < MAX_STAGES && (uint32_t)type < STAGE_STATE_COUNT && stage_state_info[type].blocks;
}

/* Windows reads such a value back, from its last stage. Here that stage is spared. */
static uint32_t *stray_value(struct device *device, D3DTEXTURESTAGESTATETYPE type)
{
    return &device->state.stray_stage[min_u32(type, STAGE_STATE_COUNT)];
}

HRESULT WINAPI device_SetTextureStageState(IDirect3DDevice9Ex *iface, DWORD stage, D3DTEXTURESTAGESTATETYPE type,
                                           DWORD value)
{
    struct device *device = device_from_iface(iface);

    TRACE("%u, %s, %s", stage, stage_state_name(type), stage_value_name(type, value));
    LOCK_DEVICE(&device->base);

    if (!is_stage_state(stage, type)) {
        *stray_value(device, type) = value;
        return ignore();
    }
    return change_values(&device->state, &device->state.values.stages[stage][type], &value, sizeof(value),
                         stage_state_info[type].dirty);
}

HRESULT WINAPI device_GetTextureStageState(IDirect3DDevice9Ex *iface, DWORD stage, D3DTEXTURESTAGESTATETYPE type,
                                           DWORD *value)
{
    struct device *device = device_from_iface(iface);

    TRACE("%u, %s", stage, stage_state_name(type));
    LOCK_DEVICE(&device->base);

    if (!value)
        return NULL_OUTPUT();
    *value = is_stage_state(stage, type) ? device->state.values.stages[stage][type] : *stray_value(device, type);
    return D3D_OK;
}

static bool is_sampler_state(uint32_t slot, D3DSAMPLERSTATETYPE type)
{
    return slot != NO_SLOT && (uint32_t)type < SAMPLER_STATE_COUNT && sampler_state_info[type].blocks;
}

HRESULT WINAPI device_SetSamplerState(IDirect3DDevice9Ex *iface, DWORD sampler, D3DSAMPLERSTATETYPE type, DWORD value)
{
    struct device *device = device_from_iface(iface);
    const uint32_t slot = sampler_slot(sampler);

    TRACE("%s, %s, %s", sampler_name(sampler), sampler_state_name(type), sampler_value_name(type, value));
    LOCK_DEVICE(&device->base);

    if (!is_sampler_state(slot, type))
        return ignore();

    const HRESULT result = change_values(&device->state, &device->state.values.samplers[slot][type], &value,
                                         sizeof(value), sampler_state_info[type].dirty);
    if (UNLIKELY(value == FETCH4_ON || value == FETCH4_OFF))
        change_note_vendor_switches(&device->state);
    return result;
}

HRESULT WINAPI device_GetSamplerState(IDirect3DDevice9Ex *iface, DWORD sampler, D3DSAMPLERSTATETYPE type, DWORD *value)
{
    struct device *device = device_from_iface(iface);
    const uint32_t slot = sampler_slot(sampler);

    TRACE("%s, %s", sampler_name(sampler), sampler_state_name(type));
    LOCK_DEVICE(&device->base);

    if (!value)
        return NULL_OUTPUT();
    *value = is_sampler_state(slot, type) ? device->state.values.samplers[slot][type] : 0;
    return D3D_OK;
}

HRESULT WINAPI device_SetPaletteEntries(IDirect3DDevice9Ex *iface, UINT number, const PALETTEENTRY *entries)
{
    struct device *device = device_from_iface(iface);

    TRACE("%u", number);
    LOCK_DEVICE(&device->base);

    if (!entries || number > UINT16_MAX)
        return INVALID_CALL("the entries are NULL, or the number is above 65535");

    struct palette *palette = map_find(&device->state.palettes, &number);
    if (!palette && !(palette = map_add_zeroed(&device->state.palettes, &number, sizeof(*palette))))
        return OUT_OF_MEMORY();
    memcpy(palette->entries, entries, sizeof(palette->entries));
    return change_apply(&device->state,
                        &(struct change){.kind = CHANGE_PALETTE, .value = device->state.current_palette});
}

HRESULT WINAPI device_GetPaletteEntries(IDirect3DDevice9Ex *iface, UINT number, PALETTEENTRY *entries)
{
    struct device *device = device_from_iface(iface);

    TRACE("%u", number);
    LOCK_DEVICE(&device->base);

    const struct palette *palette = map_find(&device->state.palettes, &number);
    if (!entries)
        return NULL_OUTPUT();
    if (!palette)
        return ANSWER_NO(D3DERR_INVALIDCALL, "palette %u was never set", number);
    memcpy(entries, palette->entries, sizeof(palette->entries));
    return D3D_OK;
}

HRESULT WINAPI device_SetCurrentTexturePalette(IDirect3DDevice9Ex *iface, UINT number)
{
    struct device *device = device_from_iface(iface);

    TRACE("%u", number);
    LOCK_DEVICE(&device->base);

    if (!map_find(&device->state.palettes, &number))
        return INVALID_CALL("palette %u was never set", number);
    return change_submit(&device->state, &(struct change){.kind = CHANGE_PALETTE, .value = number});
}

HRESULT WINAPI device_GetCurrentTexturePalette(IDirect3DDevice9Ex *iface, UINT *number)
{
    struct device *device = device_from_iface(iface);

    TRACE();
    LOCK_DEVICE(&device->base);

    if (!number)
        return NULL_OUTPUT();
    *number = device->state.current_palette;
    return D3D_OK;
}

HRESULT WINAPI device_ValidateDevice(IDirect3DDevice9Ex *iface, DWORD *passes)
{
    struct device *device = device_from_iface(iface);

    TRACE();
    LOCK_DEVICE(&device->base);

    const struct bindings *bound = device->state.bound;
    if (!passes)
        return NULL_OUTPUT();
    if (device_health(&device->base) != DEVICE_WORKING)
        return NEEDS_RESET(&device->base);
    for (uint32_t slot = 0; slot < MAX_SAMPLERS; slot++) {
        if (device->state.values.samplers[slot][D3DSAMP_MINFILTER] == D3DTEXF_NONE ||
            device->state.values.samplers[slot][D3DSAMP_MAGFILTER] == D3DTEXF_NONE)
            return ANSWER_NO(D3DERR_UNSUPPORTEDTEXTUREFILTER, "sampler %u minifies or magnifies with D3DTEXF_NONE",
                             slot);
    }
    if (bound->depth.image && bound->colors[0].image &&
        (device->state.values.render[D3DRS_ZENABLE] || device->state.values.render[D3DRS_STENCILENABLE])) {
        const D3DBOX depth = image_box(bound->depth.image, bound->depth.level);
        const D3DBOX color = image_box(bound->colors[0].image, bound->colors[0].level);

        if (!box_contains(&depth, &color))
            return ANSWER_NO(D3DERR_CONFLICTINGRENDERSTATE, "the depth buffer is smaller than the render target");
    }
    *passes = 1;
    return D3D_OK;
}
