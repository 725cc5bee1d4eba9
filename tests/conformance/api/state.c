/* The device's default state, and reading state back. */
#include "conformance/model/model.h"

#define ONE 0x3f800000u

TEST(state, render_state_defaults)
{
    static const struct {
        const char *name;
        D3DRENDERSTATETYPE state;
        DWORD value;
    } rows[] = {
        {NAMED(D3DRS_ZENABLE), D3DZB_TRUE},
        {NAMED(D3DRS_FILLMODE), D3DFILL_SOLID},
        {NAMED(D3DRS_SHADEMODE), D3DSHADE_GOURAUD},
        {NAMED(D3DRS_ZWRITEENABLE), TRUE},
        {NAMED(D3DRS_ALPHATESTENABLE), FALSE},
        {NAMED(D3DRS_LASTPIXEL), TRUE},
        {NAMED(D3DRS_SRCBLEND), D3DBLEND_ONE},
        {NAMED(D3DRS_DESTBLEND), D3DBLEND_ZERO},
        {NAMED(D3DRS_CULLMODE), D3DCULL_CCW},
        {NAMED(D3DRS_ZFUNC), D3DCMP_LESSEQUAL},
        {NAMED(D3DRS_ALPHAFUNC), D3DCMP_ALWAYS},
        {NAMED(D3DRS_SPECULARENABLE), FALSE},
        {NAMED(D3DRS_FOGSTART), 0},
        {NAMED(D3DRS_FOGEND), ONE},
        {NAMED(D3DRS_FOGDENSITY), ONE},
        {NAMED(D3DRS_STENCILPASS), D3DSTENCILOP_KEEP},
        {NAMED(D3DRS_STENCILFUNC), D3DCMP_ALWAYS},
        {NAMED(D3DRS_STENCILMASK), 0xffffffff},
        {NAMED(D3DRS_STENCILWRITEMASK), 0xffffffff},
        {NAMED(D3DRS_TEXTUREFACTOR), WHITE},
        {NAMED(D3DRS_WRAP1), 0},
        {NAMED(D3DRS_CLIPPING), TRUE},
        {NAMED(D3DRS_LIGHTING), TRUE},
        {NAMED(D3DRS_COLORVERTEX), TRUE},
        {NAMED(D3DRS_LOCALVIEWER), TRUE},
        {NAMED(D3DRS_NORMALIZENORMALS), FALSE},
        {NAMED(D3DRS_DIFFUSEMATERIALSOURCE), D3DMCS_COLOR1},
        {NAMED(D3DRS_SPECULARMATERIALSOURCE), D3DMCS_COLOR2},
        {NAMED(D3DRS_AMBIENTMATERIALSOURCE), D3DMCS_MATERIAL},
        {NAMED(D3DRS_POINTSIZE), ONE},
        {NAMED(D3DRS_POINTSIZE_MIN), ONE},
        {NAMED(D3DRS_POINTSCALE_A), ONE},
        {NAMED(D3DRS_MULTISAMPLEANTIALIAS), TRUE},
        {NAMED(D3DRS_MULTISAMPLEMASK), 0xffffffff},
        {NAMED(D3DRS_COLORWRITEENABLE), 0xf},
        {NAMED(D3DRS_COLORWRITEENABLE3), 0xf},
        {NAMED(D3DRS_BLENDOP), D3DBLENDOP_ADD},
        {NAMED(D3DRS_CCW_STENCILFUNC), D3DCMP_ALWAYS},
        {NAMED(D3DRS_BLENDFACTOR), WHITE},
        {NAMED(D3DRS_SRCBLENDALPHA), D3DBLEND_ONE},
        {NAMED(D3DRS_BLENDOPALPHA), D3DBLENDOP_ADD},
    };

    FOR_EACH (row, rows) {
        describe("%s", row->name);
        CHECK_EQUAL(render_state(device, row->state), row->value);
        CALL(device, SetRenderState, row->state, 0x12345678);
        CHECK_EQUAL(render_state(device, row->state), 0x12345678);
    }
}

TEST(state, stage_and_sampler_defaults)
{
    for (DWORD i = 0; i < 8; ++i) {
        describe("stage %u", (unsigned)i);
        CHECK_EQUAL(stage_state(device, i, D3DTSS_COLOROP), i ? D3DTOP_DISABLE : D3DTOP_MODULATE);
        CHECK_EQUAL(stage_state(device, i, D3DTSS_ALPHAOP), i ? D3DTOP_DISABLE : D3DTOP_SELECTARG1);
        CHECK_EQUAL(stage_state(device, i, D3DTSS_COLORARG1), D3DTA_TEXTURE);
        CHECK_EQUAL(stage_state(device, i, D3DTSS_ALPHAARG2), D3DTA_CURRENT);
        CHECK_EQUAL(stage_state(device, i, D3DTSS_RESULTARG), D3DTA_CURRENT);
        CHECK_EQUAL(stage_state(device, i, D3DTSS_TEXCOORDINDEX), i);
    }
    for (DWORD i = 0; i < 20; ++i) {
        const DWORD sampler = i < 16 ? i : D3DVERTEXTEXTURESAMPLER0 + i - 16;

        describe("sampler %u", (unsigned)sampler);
        CHECK_EQUAL(sampler_state(device, sampler, D3DSAMP_ADDRESSW), D3DTADDRESS_WRAP);
        CHECK_EQUAL(sampler_state(device, sampler, D3DSAMP_MINFILTER), D3DTEXF_POINT);
        CHECK_EQUAL(sampler_state(device, sampler, D3DSAMP_MIPFILTER), D3DTEXF_NONE);
        CHECK_EQUAL(sampler_state(device, sampler, D3DSAMP_MAXANISOTROPY), 1);
        CHECK_EQUAL(sampler_state(device, sampler, D3DSAMP_BORDERCOLOR), 0);
        CALL(device, SetSamplerState, sampler, D3DSAMP_BORDERCOLOR, i + 1);
        CHECK_EQUAL(sampler_state(device, sampler, D3DSAMP_BORDERCOLOR), i + 1);
    }
}

TEST(state, multiplying_a_transform_puts_the_new_matrix_first)
{
    static const D3DTRANSFORMSTATETYPE states[] = {D3DTS_VIEW, D3DTS_TEXTURE7, D3DTS_WORLD, D3DTS_WORLDMATRIX(255)};
    const D3DMATRIX identity = IDENTITY, scaling = matrix_scaling(2, 3, 4), translation = matrix_translation(5, 6, 7);
    const D3DMATRIX product = matrix_product(translation, scaling);

    FOR_EACH (state, states) {
        D3DMATRIX matrix = transform_state(device, *state);

        describe("transform %u", *state);
        CHECK(!memcmp(&matrix, &identity, sizeof(matrix)));
        set_matrix(device, *state, scaling);
        CALL(device, MultiplyTransform, *state, &translation);
        matrix = transform_state(device, *state);
        CHECK(!memcmp(&matrix, &product, sizeof(matrix)));
    }
}

TEST(state, enabling_an_unset_light_makes_the_default_one)
{
    D3DLIGHT9 light;
    BOOL enabled;

    EXPECT_INVALID(device, GetLight, 70001, &light);
    EXPECT_INVALID(device, GetLightEnable, 70001, &enabled);
    CALL(device, LightEnable, 70001, TRUE);
    CALL(device, GetLightEnable, 70001, &enabled);
    CHECK_EQUAL(enabled, 128);
    CALL(device, GetLight, 70001, &light);
    CHECK(light.Type == D3DLIGHT_DIRECTIONAL && light.Diffuse.g == 1 && light.Specular.g == 0 &&
          light.Direction.z == 1);
    CALL(device, LightEnable, 70001, FALSE);
}

TEST(state, new_target_resets_viewport_and_scissor)
{
    const D3DVIEWPORT9 small = {1, 2, 3, 4, 0.25f, 0.5f}, whole = {0, 0, 16, 16, 0, 1};
    D3DVIEWPORT9 viewport;
    RECT scissor;

    CALL(device, SetViewport, &small);
    CALL(device, SetScissorRect, &RECTANGLE(1, 2, 3, 4));
    CALL(device, SetRenderTarget, 1, make_target(device, TARGET_SIZE, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE));
    CALL(device, GetViewport, &viewport);
    CHECK(!memcmp(&viewport, &small, sizeof(viewport)));
    CALL(device, SetRenderTarget, 1, NULL);
    CALL(device, SetRenderTarget, 0, make_target(device, 16, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE));
    CALL(device, GetViewport, &viewport);
    CALL(device, GetScissorRect, &scissor);
    CHECK(!memcmp(&viewport, &whole, sizeof(viewport)));
    CHECK(!memcmp(&scissor, &RECTANGLE(0, 0, 16, 16), sizeof(scissor)));
}

TEST(state, missing_surfaces_are_not_found)
{
    IDirect3DSurface9 *surface = current_target(device);

    EXPECT(D3DERR_NOTFOUND, device, GetRenderTarget, 1, &surface);
    CHECK(surface == NULL);
    CALL(device, SetDepthStencilSurface, NULL);
    EXPECT(D3DERR_NOTFOUND, device, GetDepthStencilSurface, &surface);
}

TEST(state, fvf_and_declaration_convert)
{
    static const struct {
        DWORD fvf;
        UINT count;
        D3DVERTEXELEMENT9 elements[6];
    } rows[] = {
        {D3DFVF_XYZ | D3DFVF_NORMAL | D3DFVF_TEX1 | D3DFVF_TEXCOORDSIZE3(0),
         3,
         {ELEMENT(0, 0, FLOAT3, POSITION, 0), ELEMENT(0, 12, FLOAT3, NORMAL, 0), ELEMENT(0, 24, FLOAT3, TEXCOORD, 0)}},
        {D3DFVF_XYZRHW | D3DFVF_PSIZE | D3DFVF_SPECULAR | D3DFVF_TEX2 | D3DFVF_TEXCOORDSIZE1(0),
         5,
         {ELEMENT(0, 0, FLOAT4, POSITIONT, 0), ELEMENT(0, 16, FLOAT1, PSIZE, 0), ELEMENT(0, 20, D3DCOLOR, COLOR, 1),
          ELEMENT(0, 24, FLOAT1, TEXCOORD, 0), ELEMENT(0, 28, FLOAT2, TEXCOORD, 1)}},
        {D3DFVF_XYZB3 | D3DFVF_LASTBETA_UBYTE4,
         3,
         {ELEMENT(0, 0, FLOAT3, POSITION, 0), ELEMENT(0, 12, FLOAT2, BLENDWEIGHT, 0),
          ELEMENT(0, 20, UBYTE4, BLENDINDICES, 0)}},
    };

    FOR_EACH (row, rows) {
        D3DVERTEXELEMENT9 elements[MAXD3DDECLLENGTH + 1];
        IDirect3DVertexDeclaration9 *declaration;
        UINT count;
        DWORD fvf;

        describe("FVF %#x", (unsigned)row->fvf);
        CALL(device, SetFVF, row->fvf);
        CALL(device, GetFVF, &fvf);
        CHECK_EQUAL(fvf, row->fvf);
        CALL(device, GetVertexDeclaration, &declaration);
        REQUIRE(release_later(declaration) != NULL);
        CALL(declaration, GetDeclaration, elements, &count);
        REQUIRE(count == row->count + 1);
        CHECK(!memcmp(elements, row->elements, row->count * sizeof(elements[0])) &&
              elements[row->count].Stream == 0xff);
    }
}

TEST(state, palettes)
{
    PALETTEENTRY written[256], read[256];
    UINT current;

    for (int i = 0; i < 256; ++i)
        written[i] = (PALETTEENTRY){i, 255 - i, i / 2, 0xff};
    CALL(device, SetPaletteEntries, 3, written);
    CALL(device, GetPaletteEntries, 3, read);
    CHECK(!memcmp(read, written, sizeof(read)));
    CALL(device, SetCurrentTexturePalette, 3);
    CALL(device, GetCurrentTexturePalette, &current);
    CHECK_EQUAL(current, 3);
}
