/* Questions, repeated mistakes and crashes, for what the log makes of them. */
#include "conformance/common/common.h"

#include <signal.h>

static void ask_the_factory(void)
{
    D3DDISPLAYMODE mode;
    D3DCAPS9 caps;

    for (D3DFORMAT format = D3DFMT_UNKNOWN; format <= D3DFMT_CxV8U8; format++) {
        INVOKE(direct3d(), CheckDeviceType, 0, D3DDEVTYPE_HAL, format, format, FALSE);
        INVOKE(direct3d(), CheckDeviceFormat, 0, D3DDEVTYPE_HAL, format, 0, D3DRTYPE_CUBETEXTURE, format);
        INVOKE(direct3d(), CheckDeviceMultiSampleType, 0, D3DDEVTYPE_HAL, format, TRUE, D3DMULTISAMPLE_16_SAMPLES,
               NULL);
        INVOKE(direct3d(), CheckDepthStencilMatch, 0, D3DDEVTYPE_HAL, D3DFMT_X8R8G8B8, D3DFMT_X8R8G8B8, format);
        INVOKE(direct3d(), CheckDeviceFormatConversion, 0, D3DDEVTYPE_HAL, format, D3DFMT_X8R8G8B8);
        for (UINT i = 0; SUCCEEDED(INVOKE(direct3d(), EnumAdapterModes, 0, format, i, &mode));)
            i++;
    }
    EXPECT(D3DERR_NOTAVAILABLE, direct3d(), GetDeviceCaps, 0, D3DDEVTYPE_SW, &caps);
}

static IDirect3DSurface9 *try_to_lock(IDirect3DDevice9 *device)
{
    IDirect3DSurface9 *surface = level_of(make_texture(device, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT), 0);
    D3DLOCKED_RECT locked;

    EXPECT_INVALID(surface, LockRect, &locked, NULL, 0);
    return surface;
}

static void ask_for_level_9(IDirect3DDevice9 *device)
{
    IDirect3DTexture9 *texture = make_texture(device, 4, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
    IDirect3DSurface9 *surface;

    EXPECT_INVALID(texture, GetSurfaceLevel, 9, &surface);
}

TEST(log, questions)
{
    IDirect3DTexture9 *texture = make_texture(device, 4, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
    IDirect3DSurface9 *surface, *unlockable = try_to_lock(device);
    IDirect3DSurface9 *copy = make_plain(device, TARGET_SIZE, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM);
    DWORD size = 0;
    D3DLIGHT9 light;
    void *other;

    CALL(device, UpdateSurface, make_plain(device, 4, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM), NULL, unlockable, NULL);
    EXPECT_INVALID(device, StretchRect, current_target(device), NULL, copy, NULL, D3DTEXF_NONE);
    CALL(device, GetRenderTargetData, current_target(device), copy);
    ask_the_factory();
    EXPECT(D3DERR_NOTFOUND, device, GetRenderTarget, 1, &surface);
    EXPECT(D3DERR_NOTAVAILABLE, device, CreateQuery, D3DQUERYTYPE_VERTEXSTATS, NULL);
    EXPECT(E_NOINTERFACE, device, QueryInterface, &IID_IDirect3DDevice9Ex, &other);
    EXPECT(E_NOINTERFACE, unlockable, GetContainer, &IID_IDirect3DCubeTexture9, &other);
    EXPECT(D3DERR_NOTFOUND, texture, GetPrivateData, &IID_IUnknown, NULL, &size);
    EXPECT_INVALID(texture, GetSurfaceLevel, 3, &surface);
    EXPECT_INVALID(device, GetLight, 0, &light);
}

TEST(log, lock_without_a_way_out)
{
    try_to_lock(device);
}

/* 20 failures of 20 causes, then 100 overruns of two. */
TEST(log, repeats)
{
    enum {
        STRIDE = 3 * sizeof(float)
    };

    for (int i = 0; i < 20; i++)
        ask_for_level_9(device);
    CALL(device, SetFVF, D3DFVF_XYZ);
    for (int buffer = 0; buffer < 2; buffer++) {
        CALL(device, SetStreamSource, 0, make_vertices(device, NULL, 3 * STRIDE, 0, D3DPOOL_MANAGED), 0, STRIDE);
        for (UINT first = 1; first <= 50; first++)
            CALL(device, DrawPrimitive, D3DPT_TRIANGLELIST, first, 1);
    }
    EXPECT_INVALID(device, DeletePatch, 1);
}

TEST_WITHOUT_DEVICE(log, failed_creation)
{
    D3DPRESENT_PARAMETERS parameters = default_present_parameters(create_window(TARGET_SIZE, TARGET_SIZE));
    IDirect3DDevice9 *device;

    parameters.BackBufferCount = 9;
    EXPECT_INVALID(direct3d(), CreateDevice, 0, D3DDEVTYPE_HAL, NULL, D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters,
                   &device);
}

TEST(log, crash)
{
    ask_for_level_9(device);
    CALL(device, SetRenderState, D3DRS_FOGENABLE, TRUE);
    raise(SIGSEGV);
}

/* The label is the environment's LABEL. */
TEST(log, labelled_frame)
{
    const char *text = getenv("LABEL");
    WCHAR label[256] = {0};

    for (size_t i = 0; text && text[i] && i + 1 < COUNT_OF(label); i++)
        label[i] = (WCHAR)text[i];
    D3DPERF_SetMarker(0, label);
    ask_for_level_9(device);
    draw_quad(device, GREEN);
    CALL(device, EndScene);
    CALL(device, Present, NULL, NULL, NULL, NULL);
    CALL(device, BeginScene);
}
