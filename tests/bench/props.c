/* Meshes, textures, lights and materials that the scenes share. */
#include "scenes.h"
#include "textures.h"

void create_field_meshes(IDirect3DDevice9 *device, struct mesh meshes[FIELD_SHAPES])
{
    for (int i = 0; i < FIELD_SHAPES; i++)
        meshes[i] = mesh_create(device, field_shapes[i].surface, field_shapes[i].columns, field_shapes[i].rows);
}

static D3DCOLOR paint_pattern(float u, float v, const void *tint)
{
    const float bulge = sinf(PI * u) * sinf(PI * v);

    return colour_pack(vec3_mix(*(const vec3 *)tint, (vec3){1, 1, 1}, 0.5f * bulge), saturate(1.5f * bulge));
}

IDirect3DTexture9 *create_pattern(IDirect3DDevice9 *device, uint32_t seed)
{
    const vec3 tint = colour_unpack(scramble(seed));

    return paint_texture(device, 64, paint_pattern, &tint);
}

void use_environment(IDirect3DDevice9 *device, DWORD stage, IDirect3DCubeTexture9 *cube)
{
    use_texture(device, stage, cube);
    IDirect3DDevice9_SetSamplerState(device, stage, D3DSAMP_MIPFILTER, D3DTEXF_NONE);
}

void use_sun(IDirect3DDevice9 *device)
{
    const D3DLIGHT9 sun = {.Type = D3DLIGHT_DIRECTIONAL, .Diffuse = {1, 1, 1, 1}, .Direction = {0.48f, -0.6f, 0.64f}};

    IDirect3DDevice9_SetLight(device, 0, &sun);
    IDirect3DDevice9_LightEnable(device, 0, TRUE);
    IDirect3DDevice9_SetRenderState(device, D3DRS_LIGHTING, TRUE);
    IDirect3DDevice9_SetRenderState(device, D3DRS_AMBIENT, 0x505050);
    IDirect3DDevice9_SetRenderState(device, D3DRS_NORMALIZENORMALS, TRUE);
}

void use_random_material(IDirect3DDevice9 *device, uint32_t seed)
{
    const vec3 rgb = colour_unpack(scramble(seed) | 0x404040);
    const D3DCOLORVALUE colour = {rgb.x, rgb.y, rgb.z, 1};
    const D3DMATERIAL9 material = {.Diffuse = colour, .Ambient = colour};

    IDirect3DDevice9_SetMaterial(device, &material);
}
