#include "window.h"

TEST_WITHOUT_DEVICE(swapchain, defaults_are_written_back)
{
    HWND window = create_window(200, 120);
    D3DPRESENT_PARAMETERS parameters = {.SwapEffect = D3DSWAPEFFECT_COPY, .hDeviceWindow = window, .Windowed = TRUE};
    IDirect3DDevice9 *device = device_with(&parameters);
    D3DPRESENT_PARAMETERS kept;
    IDirect3DSurface9 *depth;

    CHECK_EQUAL(parameters.BackBufferWidth, 200);
    CHECK_EQUAL(parameters.BackBufferHeight, 120);
    CHECK_EQUAL(parameters.BackBufferCount, 1);
    CHECK_EQUAL(parameters.BackBufferFormat, desktop_mode().Format);
    CALL(implicit_swapchain(device), GetPresentParameters, &kept);
    CHECK(kept.BackBufferWidth == 200 && kept.BackBufferHeight == 120 && kept.hDeviceWindow == window);
    EXPECT(D3DERR_NOTFOUND, device, GetDepthStencilSurface, &depth);
}

TEST(swapchain, impossible_parameters_are_refused)
{
    static const struct {
        const char *fault;
        D3DPRESENT_PARAMETERS parameters;
    } rows[] = {
        {"no swap effect", {.Windowed = TRUE}},
        {"a swap effect of 9Ex", {.Windowed = TRUE, .SwapEffect = D3DSWAPEFFECT_FLIPEX}},
        {"four buffers", {.Windowed = TRUE, .SwapEffect = D3DSWAPEFFECT_FLIP, .BackBufferCount = 4}},
        {"two buffers to copy", {.Windowed = TRUE, .SwapEffect = D3DSWAPEFFECT_COPY, .BackBufferCount = 2}},
        {"no such interval", {.Windowed = TRUE, .SwapEffect = D3DSWAPEFFECT_COPY, .PresentationInterval = 3}},
        {"full screen", {.SwapEffect = D3DSWAPEFFECT_DISCARD}},
    };

    FOR_EACH (row, rows) {
        D3DPRESENT_PARAMETERS parameters = row->parameters;
        IDirect3DSwapChain9 *swapchain;

        describe("%s", row->fault);
        if (!EXPECT_INVALID(device, CreateAdditionalSwapChain, &parameters, &swapchain))
            release_later(swapchain);
    }
}

TEST(swapchain, an_additional_one_has_its_own_buffers_and_no_number)
{
    D3DPRESENT_PARAMETERS parameters = windowed_parameters();
    IDirect3DSwapChain9 *swapchain, *found;

    parameters.EnableAutoDepthStencil = FALSE;
    CALL(device, CreateAdditionalSwapChain, &parameters, &swapchain);
    release_later(swapchain);

    IDirect3DSurface9 *surface = back_buffer(swapchain, 0);
    CALL(device, ColorFill, surface, NULL, GREEN);
    CHECK_PIXEL(read_surface(surface), 5, 5, GREEN, 0);
    CALL(device, EndScene);
    CALL(swapchain, Present, NULL, NULL, NULL, NULL, 0);
    CHECK_CENTER(device, BACKGROUND, 0);
    CALL(surface, GetContainer, &IID_IDirect3DSwapChain9, (void **)&found);
    CHECK(release_later(found) == swapchain);
    CHECK_EQUAL(INVOKE(device, GetNumberOfSwapChains), 1);
    EXPECT_INVALID(device, GetSwapChain, 1, &found);
    EXPECT_INVALID(swapchain, GetBackBuffer, 1, D3DBACKBUFFER_TYPE_MONO, &surface);
}

TEST_WITHOUT_DEVICE(swapchain, flipping_turns_the_contents_and_keeps_the_surfaces)
{
    static const D3DCOLOR colors[] = {RED, GREEN, BLUE};
    D3DPRESENT_PARAMETERS parameters = windowed_parameters();

    parameters.SwapEffect = D3DSWAPEFFECT_FLIP;
    parameters.BackBufferCount = COUNT_OF(colors);

    IDirect3DDevice9 *device = device_with(&parameters);
    IDirect3DSwapChain9 *swapchain = implicit_swapchain(device);
    for (UINT i = 0; i < COUNT_OF(colors); ++i)
        CALL(device, ColorFill, back_buffer(swapchain, i), NULL, colors[i]);
    CALL(device, Present, NULL, NULL, NULL, NULL);
    CHECK(current_target(device) == back_buffer(swapchain, 0));
    CHECK_CENTER(device, GREEN, 0);
    CHECK_PIXEL(read_surface(back_buffer(swapchain, 1)), 5, 5, BLUE, 0);

    CALL(device, SetRenderState, D3DRS_ZENABLE, FALSE);
    CALL(device, BeginScene);
    draw_quad(device, YELLOW);
    CALL(device, EndScene);
    CHECK_PIXEL(read_surface(back_buffer(swapchain, 0)), 5, 5, YELLOW, 0);
}

TEST_WITHOUT_DEVICE(swapchain, copying_keeps_the_back_buffer)
{
    D3DPRESENT_PARAMETERS parameters = windowed_parameters();

    parameters.SwapEffect = D3DSWAPEFFECT_COPY;

    IDirect3DDevice9 *device = device_with(&parameters);
    present_color(device, MAGENTA);
    CALL(device, Present, &RECTANGLE(0, 0, 8, 8), &RECTANGLE(8, 8, 32, 32), NULL, NULL);
    CHECK_CENTER(device, MAGENTA, 0);
}

TEST_WITHOUT_DEVICE(swapchain, each_kind_of_write_after_present_keeps_the_rest)
{
    const RECT corner = RECTANGLE(0, 0, 8, 8);
    D3DPRESENT_PARAMETERS parameters = windowed_parameters();

    parameters.SwapEffect = D3DSWAPEFFECT_COPY;

    IDirect3DDevice9 *device = device_with(&parameters);
    IDirect3DSurface9 *back = current_target(device),
                      *patch = make_plain(device, 8, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM);
    IDirect3DSurface9 *other = make_target(device, TARGET_SIZE, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE);
    fill_surface(patch, WHITE);
    CALL(device, SetRenderState, D3DRS_ZENABLE, FALSE);

    present_color(device, RED);
    CALL(device, Clear, 1, (&(D3DRECT){0, 0, 8, 8}), D3DCLEAR_TARGET, WHITE, 1, 0);
    CHECK_RECTANGLE(read_surface(back), corner, WHITE, RED);
    present_color(device, GREEN);
    CALL(device, ColorFill, back, &corner, WHITE);
    CHECK_RECTANGLE(read_surface(back), corner, WHITE, GREEN);
    present_color(device, BLUE);
    CALL(device, UpdateSurface, patch, NULL, back, NULL);
    CHECK_RECTANGLE(read_surface(back), corner, WHITE, BLUE);
    present_color(device, YELLOW);
    CALL(device, BeginScene);
    draw_rectangle(device, corner, 0.5f, WHITE);
    CALL(device, EndScene);
    CALL(device, Present, NULL, NULL, NULL, NULL);
    CALL(device, StretchRect, back, NULL, other, NULL, D3DTEXF_NONE);
    CHECK_RECTANGLE(read_surface(other), corner, WHITE, YELLOW);
    present_color(device, CYAN);
    CALL(device, StretchRect, other, &corner, back, &corner, D3DTEXF_NONE);
    CHECK_RECTANGLE(read_surface(back), corner, WHITE, CYAN);
}

TEST(swapchain, raster_status_stays_on_the_display)
{
    D3DRASTER_STATUS status;

    CALL(device, GetRasterStatus, 0, &status);
    CHECK(status.InVBlank || status.ScanLine < desktop_mode().Height);
    EXPECT_INVALID(device, GetRasterStatus, 1, &status);
}

/* Nothing takes a cursor's picture away again, so the shared device may have one. */
TEST_WITHOUT_DEVICE(swapchain, cursor_needs_a_suitable_picture)
{
    IDirect3DDevice9 *device = create_device(D3DCREATE_HARDWARE_VERTEXPROCESSING);

    EXPECT_INVALID(device, SetCursorProperties, 0, 0, NULL);
    EXPECT_INVALID(device, SetCursorProperties, 0, 0, make_plain(device, 24, D3DFMT_A8R8G8B8, D3DPOOL_SCRATCH));
    EXPECT_INVALID(device, SetCursorProperties, 0, 0, make_plain(device, 32, D3DFMT_R5G6B5, D3DPOOL_SCRATCH));
    INVOKE(device, ShowCursor, TRUE);
    CHECK(!INVOKE(device, ShowCursor, TRUE));
    CALL(device, SetCursorProperties, 3, 4, make_plain(device, 32, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT));
    CHECK(!INVOKE(device, ShowCursor, TRUE));
    CHECK(INVOKE(device, ShowCursor, FALSE));
}

/* A triangle's slanted edge: with several samples some of its pixels are neither colour. */
static UINT count_blended_pixels(IDirect3DDevice9 *device)
{
    static const struct colored_vertex corners[] = {{-1, -1, 0, WHITE}, {-1, 1, 0, WHITE}, {1, 0.3f, 0, WHITE}};

    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 1, corners, sizeof(corners[0]));

    const struct picture picture = read_target(device);
    CHECK(count_pixels(picture, WHITE) > 0);
    return picture.width * picture.height - count_pixels(picture, WHITE) - count_pixels(picture, BACKGROUND);
}

TEST_WITH_OPTIONS(swapchain, forced_multisampling_smooths_edges_unseen, "multisample=4")
{
    D3DSURFACE_DESC description;

    if (FAILED(INVOKE(direct3d(), CheckDeviceMultiSampleType, 0, D3DDEVTYPE_HAL, D3DFMT_A8R8G8B8, TRUE,
                      D3DMULTISAMPLE_4_SAMPLES, NULL)))
        skip_case("needs multisampling");
    CALL(current_target(device), GetDesc, &description);
    CHECK_EQUAL(description.MultiSampleType, D3DMULTISAMPLE_NONE);
    CHECK(count_blended_pixels(device) > TARGET_SIZE / 2);
}

/* As a dynamic cube map does. */
TEST_WITH_OPTIONS(swapchain, forced_multisampling_lets_other_targets_share_the_depth_buffer, "multisample=4")
{
    IDirect3DCubeTexture9 *cube = make_cube(device, 32, 1, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);

    CALL(device, SetRenderTarget, 0, face_of(cube, D3DCUBEMAP_FACE_NEGATIVE_Y, 0));
    clear_target(device);
    CHECK_EQUAL(count_blended_pixels(device), 0);
    clear_target(device);
    draw_rectangle(device, RECTANGLE(0, 0, 32, 32), 0.25f, GREEN);
    draw_rectangle(device, RECTANGLE(0, 0, 32, 32), 0.75f, RED);
    CHECK_CENTER(device, GREEN, 0);
}

TEST_WITHOUT_DEVICE_WITH_OPTIONS(adapter, identity_can_be_stated, "vendor_id=10de;device_id=0x290;device_name=Any Card")
{
    D3DADAPTER_IDENTIFIER9 identifier;

    CALL(direct3d(), GetAdapterIdentifier, D3DADAPTER_DEFAULT, 0, &identifier);
    CHECK_EQUAL(identifier.VendorId, 0x10de);
    CHECK_EQUAL(identifier.DeviceId, 0x290);
    CHECK(!strcmp(identifier.Description, "Any Card"));
}
