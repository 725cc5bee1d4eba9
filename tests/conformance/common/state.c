/* Reads and sets states that go together. */
#include "common.h"

DWORD render_state(IDirect3DDevice9 *device, D3DRENDERSTATETYPE state)
{
    DWORD value;

    CALL(device, GetRenderState, state, &value);
    return value;
}

DWORD stage_state(IDirect3DDevice9 *device, DWORD stage, D3DTEXTURESTAGESTATETYPE state)
{
    DWORD value;

    CALL(device, GetTextureStageState, stage, state, &value);
    return value;
}

DWORD sampler_state(IDirect3DDevice9 *device, DWORD sampler, D3DSAMPLERSTATETYPE state)
{
    DWORD value;

    CALL(device, GetSamplerState, sampler, state, &value);
    return value;
}

float float_from_bits(DWORD bits)
{
    float value;

    memcpy(&value, &bits, sizeof(value));
    return value;
}

void set_float_state(IDirect3DDevice9 *device, D3DRENDERSTATETYPE state, float value)
{
    CALL(device, SetRenderState, state, float_bits(value));
}

void set_color_stage(IDirect3DDevice9 *device, DWORD stage, D3DTEXTUREOP op, DWORD first, DWORD second)
{
    CALL(device, SetTextureStageState, stage, D3DTSS_COLOROP, op);
    CALL(device, SetTextureStageState, stage, D3DTSS_COLORARG1, first);
    CALL(device, SetTextureStageState, stage, D3DTSS_COLORARG2, second);
}

void set_alpha_stage(IDirect3DDevice9 *device, DWORD stage, D3DTEXTUREOP op, DWORD first, DWORD second)
{
    CALL(device, SetTextureStageState, stage, D3DTSS_ALPHAOP, op);
    CALL(device, SetTextureStageState, stage, D3DTSS_ALPHAARG1, first);
    CALL(device, SetTextureStageState, stage, D3DTSS_ALPHAARG2, second);
}

void set_filters(IDirect3DDevice9 *device, DWORD sampler, D3DTEXTUREFILTERTYPE filter, D3DTEXTUREFILTERTYPE mip_filter)
{
    CALL(device, SetSamplerState, sampler, D3DSAMP_MAGFILTER, filter);
    CALL(device, SetSamplerState, sampler, D3DSAMP_MINFILTER, filter);
    CALL(device, SetSamplerState, sampler, D3DSAMP_MIPFILTER, mip_filter);
}

void set_addressing(IDirect3DDevice9 *device, DWORD sampler, D3DTEXTUREADDRESS mode)
{
    for (D3DSAMPLERSTATETYPE axis = D3DSAMP_ADDRESSU; axis <= D3DSAMP_ADDRESSW; ++axis)
        CALL(device, SetSamplerState, sampler, axis, mode);
}

void set_blending(IDirect3DDevice9 *device, D3DBLEND source, D3DBLEND destination)
{
    CALL(device, SetRenderState, D3DRS_ALPHABLENDENABLE, TRUE);
    CALL(device, SetRenderState, D3DRS_SRCBLEND, source);
    CALL(device, SetRenderState, D3DRS_DESTBLEND, destination);
}

void set_matrix(IDirect3DDevice9 *device, D3DTRANSFORMSTATETYPE state, D3DMATRIX matrix)
{
    CALL(device, SetTransform, state, &matrix);
}

void set_view_size(IDirect3DDevice9 *device, UINT size)
{
    const D3DVIEWPORT9 viewport = {0, 0, size, size, 0, 1};

    CALL(device, SetViewport, &viewport);
}
