#include "window.h"

TEST_WITHOUT_DEVICE(reset, resizes_the_buffers_and_restores_the_defaults)
{
    D3DPRESENT_PARAMETERS parameters = windowed_parameters();
    IDirect3DDevice9 *device = device_with(&parameters);
    IDirect3DTexture9 *managed = create_solid_texture(device, CYAN);
    IDirect3DBaseTexture9 *bound;
    D3DVIEWPORT9 viewport;

    bind_texture(device, 0, managed);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    parameters.BackBufferWidth = 100;
    parameters.BackBufferHeight = 40;
    CALL(device, Reset, &parameters);

    CALL(device, GetViewport, &viewport);
    CHECK(viewport.Width == 100 && viewport.Height == 40);
    CHECK_EQUAL(render_state(device, D3DRS_LIGHTING), TRUE);
    CALL(device, GetTexture, 0, &bound);
    CHECK(!bound);
    clear_target(device);
    CALL(device, BeginScene);
    bind_texture(device, 0, managed);
    draw_quad(device, WHITE);
    CHECK_EQUAL(count_pixels(read_target(device), CYAN), 100 * 40);
}

static void check_blocks_reset(IDirect3DDevice9 *device, D3DPRESENT_PARAMETERS *parameters, const char *name,
                               void *object)
{
    describe("%s", name);
    EXPECT_INVALID(device, Reset, parameters);
    EXPECT(D3DERR_DEVICENOTRESET, device, TestCooperativeLevel);
    INVOKE((IUnknown *)object, Release);
    CALL(device, Reset, parameters);
    CALL(device, TestCooperativeLevel);
}

TEST_WITHOUT_DEVICE(reset, fails_while_video_memory_is_referenced)
{
    D3DPRESENT_PARAMETERS parameters = windowed_parameters();
    IDirect3DDevice9 *device = device_with(&parameters);
    IDirect3DCubeTexture9 *cube;
    IDirect3DVertexBuffer9 *vertices;
    IDirect3DSurface9 *surface;

    CALL(device, CreateCubeTexture, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT, &cube, NULL);
    check_blocks_reset(device, &parameters, "a cube", cube);
    CALL(device, CreateVertexBuffer, 64, 0, 0, D3DPOOL_DEFAULT, &vertices, NULL);
    check_blocks_reset(device, &parameters, "a vertex buffer", vertices);
    CALL(device, GetRenderTarget, 0, &surface);
    check_blocks_reset(device, &parameters, "the back buffer", surface);
}

TEST_WITHOUT_DEVICE(reset, recovers_from_bad_parameters)
{
    D3DPRESENT_PARAMETERS parameters = windowed_parameters(), bad = parameters;
    IDirect3DDevice9 *device = device_with(&parameters);

    bad.Windowed = FALSE;
    bad.BackBufferWidth = 123;
    EXPECT_INVALID(device, Reset, &bad);
    EXPECT(D3DERR_DEVICENOTRESET, device, TestCooperativeLevel);
    CALL(device, Reset, &parameters);
    present_color(device, GREEN);
    clear_target(device);
    CHECK_CENTER(device, BACKGROUND, 0);
}

TEST_WITHOUT_DEVICE_WITH_OPTIONS(reset, can_be_lenient, "lenient_reset=on")
{
    D3DPRESENT_PARAMETERS parameters = windowed_parameters();
    IDirect3DDevice9 *device = device_with(&parameters);
    IDirect3DSurface9 *target = make_target(device, 8, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE);
    IDirect3DSurface9 *old_back_buffer = current_target(device);

    CALL(device, ColorFill, target, NULL, YELLOW);
    CALL(device, Reset, &parameters);
    CHECK_PIXEL(read_surface(target), 1, 1, YELLOW, 0);
    CHECK(current_target(device) != old_back_buffer);
}

TEST_WITHOUT_DEVICE(ex, reset_keeps_state_and_resources)
{
    D3DPRESENT_PARAMETERS parameters = windowed_parameters();
    IDirect3DDevice9Ex *ex = ex_device_with(&parameters);
    IDirect3DDevice9 *device = (IDirect3DDevice9 *)ex;
    IDirect3DSurface9 *old_back_buffer = current_target(device);
    D3DVIEWPORT9 viewport = {1, 2, 3, 4, 0.25f, 0.75f};
    D3DDISPLAYMODEEX mode = {.Size = sizeof(mode)};

    CALL(ex, ColorFill, old_back_buffer, NULL, YELLOW);
    CALL(ex, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(ex, SetViewport, &viewport);
    CALL(ex, GetDisplayModeEx, 0, &mode, NULL);
    parameters.BackBufferWidth = 90;
    EXPECT_INVALID(ex, ResetEx, &parameters, &mode);
    CALL(ex, TestCooperativeLevel);
    CALL(ex, ResetEx, &parameters, NULL);

    CALL(ex, GetViewport, &viewport);
    CHECK(viewport.X == 0 && viewport.Width == 90 && viewport.MinZ == 0.25f && viewport.MaxZ == 0.75f);
    CHECK_EQUAL(render_state(device, D3DRS_LIGHTING), FALSE);
    CHECK(current_target(device) != old_back_buffer);
    CHECK_PIXEL(read_surface(old_back_buffer), 1, 1, YELLOW, 0);
}

TEST(ex, interfaces_are_missing_from_plain_objects)
{
    void *found;

    EXPECT(E_NOINTERFACE, direct3d(), QueryInterface, &IID_IDirect3D9Ex, &found);
    EXPECT(E_NOINTERFACE, device, QueryInterface, &IID_IDirect3DDevice9Ex, &found);
    EXPECT(E_NOINTERFACE, implicit_swapchain(device), QueryInterface, &IID_IDirect3DSwapChain9Ex, &found);
}

TEST_WITHOUT_DEVICE(ex, frame_latency_has_a_default_and_a_limit)
{
    D3DPRESENT_PARAMETERS parameters = windowed_parameters();
    IDirect3DDevice9Ex *device = ex_device_with(&parameters);
    UINT latency;

    CALL(device, GetMaximumFrameLatency, &latency);
    CHECK_EQUAL(latency, 3);
    CALL(device, SetMaximumFrameLatency, 1);
    EXPECT_INVALID(device, SetMaximumFrameLatency, 31);
    CALL(device, GetMaximumFrameLatency, &latency);
    CHECK_EQUAL(latency, 1);
}

TEST_WITHOUT_DEVICE(ex, a_plain_surface_with_a_bad_usage_is_null)
{
    D3DPRESENT_PARAMETERS parameters = windowed_parameters();
    IDirect3DSurface9 *surface = (IDirect3DSurface9 *)&parameters;
    IDirect3DDevice9Ex *device = ex_device_with(&parameters);

    EXPECT_INVALID(device, CreateOffscreenPlainSurfaceEx, 4, 4, D3DFMT_UNKNOWN, D3DPOOL_DEFAULT, &surface, NULL,
                   D3DUSAGE_WRITEONLY);
    CHECK(!surface);
}

TEST_WITHOUT_DEVICE(ex, presents_are_counted)
{
    D3DPRESENT_PARAMETERS parameters = windowed_parameters();
    IDirect3DSwapChain9Ex *swapchain;
    UINT before, after;

    parameters.SwapEffect = D3DSWAPEFFECT_FLIPEX;
    parameters.BackBufferCount = 2;

    IDirect3DDevice9Ex *device = ex_device_with(&parameters);
    CALL(implicit_swapchain((IDirect3DDevice9 *)device), QueryInterface, &IID_IDirect3DSwapChain9Ex,
         (void **)&swapchain);
    release_later(swapchain);
    CALL(swapchain, GetLastPresentCount, &before);
    for (int frame = 0; frame < 5; ++frame)
        CALL(device, PresentEx, NULL, NULL, NULL, NULL, 0);
    CALL(swapchain, GetLastPresentCount, &after);
    CHECK_EQUAL(after - before, 5);
}
