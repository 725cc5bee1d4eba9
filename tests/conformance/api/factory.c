/* IDirect3D9: adapters, modes, caps and format checks. */
#include "conformance/common/common.h"

#define ON_HAL D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL

TEST(factory, accepts_the_sdk_version_of_2003)
{
    IDirect3D9 *old = release_later(Direct3DCreate9(31));

    (void)device;
    REQUIRE(old != NULL);
    CHECK_EQUAL(INVOKE(old, GetAdapterCount), INVOKE(direct3d(), GetAdapterCount));
    CHECK_EQUAL(reference_count(old), 1);
}

TEST(factory, adapters)
{
    const UINT count = INVOKE(direct3d(), GetAdapterCount);
    D3DADAPTER_IDENTIFIER9 identifier;
    D3DDISPLAYMODE mode;
    D3DCAPS9 caps;

    (void)device;
    CHECK(count >= 1);
    CALL(direct3d(), GetAdapterIdentifier, 0, 0, &identifier);
    CHECK(identifier.Description[0] && identifier.Driver[0] && identifier.DeviceName[0]);
    CHECK(INVOKE(direct3d(), GetAdapterMonitor, 0) != NULL);
    EXPECT_INVALID(direct3d(), GetAdapterIdentifier, count, 0, &identifier);
    EXPECT_INVALID(direct3d(), GetAdapterDisplayMode, count, &mode);
    EXPECT_INVALID(direct3d(), GetDeviceCaps, count, D3DDEVTYPE_HAL, &caps);
    EXPECT_INVALID(direct3d(), CheckDeviceFormat, count, D3DDEVTYPE_HAL, D3DFMT_X8R8G8B8, 0, D3DRTYPE_TEXTURE,
                   D3DFMT_A8R8G8B8);
    CHECK_EQUAL(INVOKE(direct3d(), GetAdapterModeCount, count, D3DFMT_X8R8G8B8), 0);
}

TEST(factory, modes_include_the_current_one)
{
    const UINT count = INVOKE(direct3d(), GetAdapterModeCount, 0, D3DFMT_X8R8G8B8);
    D3DDISPLAYMODE current, of_device, mode;
    bool found = false;

    CALL(direct3d(), GetAdapterDisplayMode, 0, &current);
    CALL(device, GetDisplayMode, 0, &of_device);
    CHECK(!memcmp(&current, &of_device, sizeof(current)));
    for (UINT i = 0; i < count; ++i) {
        CALL(direct3d(), EnumAdapterModes, 0, D3DFMT_X8R8G8B8, i, &mode);
        CHECK_EQUAL(mode.Format, D3DFMT_X8R8G8B8);
        found |= mode.Width == current.Width && mode.Height == current.Height;
    }
    CHECK(found);
    EXPECT_INVALID(direct3d(), EnumAdapterModes, 0, D3DFMT_X8R8G8B8, count, &mode);
    CHECK_EQUAL(INVOKE(direct3d(), GetAdapterModeCount, 0, D3DFMT_A8R8G8B8), 0);
}

TEST(factory, caps_cover_the_fixed_function_pipeline)
{
    const D3DCAPS9 caps = device_caps(device);
    const struct {
        const char *name;
        DWORD actual, needed;
    } bits[] = {
        {NAMED(caps.TextureCaps),
         D3DPTEXTURECAPS_CUBEMAP | D3DPTEXTURECAPS_MIPCUBEMAP | D3DPTEXTURECAPS_VOLUMEMAP | D3DPTEXTURECAPS_PROJECTED},
        {NAMED(caps.CubeTextureFilterCaps),
         D3DPTFILTERCAPS_MINFLINEAR | D3DPTFILTERCAPS_MAGFLINEAR | D3DPTFILTERCAPS_MIPFLINEAR},
        {NAMED(caps.VertexProcessingCaps),
         D3DVTXPCAPS_TEXGEN | D3DVTXPCAPS_TEXGEN_SPHEREMAP | D3DVTXPCAPS_LOCALVIEWER | D3DVTXPCAPS_POSITIONALLIGHTS},
        {NAMED(caps.DevCaps), D3DDEVCAPS_HWTRANSFORMANDLIGHT | D3DDEVCAPS_PUREDEVICE},
        {NAMED(caps.Caps2), D3DCAPS2_CANAUTOGENMIPMAP | D3DCAPS2_DYNAMICTEXTURES},
        {NAMED(caps.StencilCaps), D3DSTENCILCAPS_TWOSIDED},
        {NAMED(caps.RasterCaps),
         D3DPRASTERCAPS_FOGTABLE | D3DPRASTERCAPS_WFOG | D3DPRASTERCAPS_DEPTHBIAS | D3DPRASTERCAPS_SCISSORTEST},
    };
    D3DCAPS9 of_adapter;

    FOR_EACH (row, bits)
        CHECK_THAT((row->actual & row->needed) == row->needed, "%s lacks %#x", row->name,
                   (unsigned)(row->needed & ~row->actual));
    CHECK(caps.MaxTextureBlendStages == 8 && caps.MaxSimultaneousTextures == 8 && caps.MaxActiveLights >= 8);
    CHECK(caps.MaxStreams == 16 && caps.MaxUserClipPlanes >= 6 && caps.MaxVertexBlendMatrices == 4);
    CALL(direct3d(), GetDeviceCaps, ON_HAL, &of_adapter);
    CHECK(of_adapter.TextureCaps == caps.TextureCaps && of_adapter.MaxTextureWidth == caps.MaxTextureWidth);
}

TEST(factory, device_types_and_depth_matches)
{
    (void)device;
    CALL(direct3d(), CheckDeviceType, ON_HAL, D3DFMT_X8R8G8B8, D3DFMT_A8R8G8B8, FALSE);
    CALL(direct3d(), CheckDeviceType, ON_HAL, D3DFMT_X8R8G8B8, D3DFMT_UNKNOWN, TRUE);
    EXPECT(D3DERR_NOTAVAILABLE, direct3d(), CheckDeviceType, ON_HAL, D3DFMT_A8R8G8B8, D3DFMT_A8R8G8B8, FALSE);
    EXPECT(D3DERR_NOTAVAILABLE, direct3d(), CheckDeviceType, ON_HAL, D3DFMT_X8R8G8B8, D3DFMT_R5G6B5, FALSE);
    EXPECT(D3DERR_NOTAVAILABLE, direct3d(), CheckDeviceType, ON_HAL, D3DFMT_X8R8G8B8, D3DFMT_DXT1, TRUE);
    CALL(direct3d(), CheckDepthStencilMatch, ON_HAL, D3DFMT_X8R8G8B8, D3DFMT_A8R8G8B8, D3DFMT_D24S8);
    CALL(direct3d(), CheckDepthStencilMatch, ON_HAL, D3DFMT_X8R8G8B8, D3DFMT_R5G6B5, D3DFMT_D16);
    EXPECT(D3DERR_NOTAVAILABLE, direct3d(), CheckDepthStencilMatch, ON_HAL, D3DFMT_X8R8G8B8, D3DFMT_A8R8G8B8,
           D3DFMT_A8R8G8B8);
}

TEST(factory, format_checks)
{
    static const struct {
        DWORD usage;
        D3DRESOURCETYPE type;
        D3DFORMAT format;
        HRESULT result;
    } rows[] = {
        {0, D3DRTYPE_CUBETEXTURE, D3DFMT_DXT1, D3D_OK},
        {D3DUSAGE_RENDERTARGET, D3DRTYPE_CUBETEXTURE, D3DFMT_A16B16G16R16F, D3D_OK},
        {D3DUSAGE_AUTOGENMIPMAP, D3DRTYPE_CUBETEXTURE, D3DFMT_X8R8G8B8, D3D_OK},
        {D3DUSAGE_AUTOGENMIPMAP, D3DRTYPE_TEXTURE, D3DFMT_DXT5, D3DOK_NOAUTOGEN},
        {D3DUSAGE_QUERY_FILTER, D3DRTYPE_TEXTURE, D3DFMT_A8R8G8B8, D3D_OK},
        {D3DUSAGE_QUERY_LEGACYBUMPMAP, D3DRTYPE_TEXTURE, D3DFMT_V8U8, D3D_OK},
        {D3DUSAGE_DEPTHSTENCIL, D3DRTYPE_SURFACE, D3DFMT_D24S8, D3D_OK},
        {D3DUSAGE_DEPTHSTENCIL, D3DRTYPE_SURFACE, D3DFMT_A8R8G8B8, D3DERR_NOTAVAILABLE},
        {D3DUSAGE_RENDERTARGET, D3DRTYPE_TEXTURE, D3DFMT_DXT1, D3DERR_NOTAVAILABLE},
        {D3DUSAGE_RENDERTARGET, D3DRTYPE_SURFACE, D3DFMT_D16, D3DERR_NOTAVAILABLE},
        {0, D3DRTYPE_TEXTURE, MAKEFOURCC('N', 'O', 'P', 'E'), D3DERR_NOTAVAILABLE},
    };

    (void)device;
    FOR_EACH (row, rows) {
        describe("usage %#x, type %u, format %#x", (unsigned)row->usage, row->type, row->format);
        EXPECT(row->result, direct3d(), CheckDeviceFormat, ON_HAL, D3DFMT_X8R8G8B8, row->usage, row->type, row->format);
    }
}

TEST(factory, every_format_offered_can_be_created)
{
    static const DWORD usages[] = {0, D3DUSAGE_DYNAMIC, D3DUSAGE_RENDERTARGET, D3DUSAGE_DEPTHSTENCIL};

    for (D3DFORMAT format = D3DFMT_R8G8B8; format <= D3DFMT_CxV8U8; ++format) {
        FOR_EACH (usage, usages) {
            describe("format %u, usage %#x", format, (unsigned)*usage);
            if (format_supported(*usage, D3DRTYPE_TEXTURE, format))
                make_texture(device, 4, 1, *usage, format, D3DPOOL_DEFAULT);
            if (format_supported(*usage, D3DRTYPE_CUBETEXTURE, format))
                make_cube(device, 4, 1, *usage, format, D3DPOOL_DEFAULT);
        }
        if (format_supported(0, D3DRTYPE_VOLUMETEXTURE, format))
            make_volume(device, 4, 1, format, D3DPOOL_DEFAULT);
        if (format_supported(D3DUSAGE_RENDERTARGET, D3DRTYPE_SURFACE, format))
            make_target(device, 4, format, D3DMULTISAMPLE_NONE);
        if (format_supported(D3DUSAGE_DEPTHSTENCIL, D3DRTYPE_SURFACE, format))
            make_depth(device, 4, format, D3DMULTISAMPLE_NONE);
    }
}
