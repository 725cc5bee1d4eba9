/* The cases named screen.* need the display and the focus to themselves. */
#include "window.h"

TEST_WITHOUT_DEVICE(screen, front_buffer_holds_the_last_frame)
{
    D3DPRESENT_PARAMETERS parameters = windowed_parameters();
    IDirect3DDevice9 *device = device_with(&parameters);

    present_color(device, 0x00204080);
    CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, RED, 1, 0);
    CHECK_EQUAL(count_pixels(read_front_buffer(device), 0xff204080), TARGET_SIZE * TARGET_SIZE);
    EXPECT_INVALID(device, GetFrontBufferData, 0,
                   make_target(device, TARGET_SIZE, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE));
}

TEST_WITHOUT_DEVICE(screen, full_screen_and_back)
{
    D3DPRESENT_PARAMETERS parameters = fullscreen_parameters(),
                          windowed = default_present_parameters(parameters.hDeviceWindow);
    IDirect3DDevice9 *device = device_with(&parameters);
    IDirect3DSwapChain9 *additional;

    present_color(device, BLUE);
    CHECK_EQUAL(count_pixels(read_front_buffer(device), BLUE),
                parameters.BackBufferWidth * parameters.BackBufferHeight);
    EXPECT_INVALID(device, CreateAdditionalSwapChain, &windowed, &additional);
    CALL(device, Reset, &windowed);
    present_color(device, GREEN);
    CALL(device, CreateAdditionalSwapChain, &windowed, &additional);
    release_later(additional);
}

TEST_WITHOUT_DEVICE(screen, sixteen_bit_modes_are_reported_as_such)
{
    D3DPRESENT_PARAMETERS parameters = fullscreen_parameters();
    D3DDISPLAYMODE mode;

    parameters.BackBufferFormat = D3DFMT_R5G6B5;

    IDirect3DDevice9 *device = device_with(&parameters);
    CALL(device, GetDisplayMode, 0, &mode);
    CHECK_EQUAL(mode.Format, D3DFMT_R5G6B5);
    present_color(device, MAGENTA);
    CHECK_PIXEL(read_front_buffer(device), 9, 9, MAGENTA, 7);
}

TEST_WITHOUT_DEVICE_WITH_OPTIONS(screen, any_size_is_full_screen_in_a_window, "window_mode=windowed")
{
    D3DPRESENT_PARAMETERS parameters = fullscreen_parameters();

    parameters.BackBufferWidth = 321;
    parameters.BackBufferHeight = 123;

    IDirect3DDevice9 *device = device_with(&parameters);
    CHECK(desktop_mode().Width == 321 && desktop_mode().Height == 123);
    CALL(implicit_swapchain(device), GetPresentParameters, &parameters);
    CHECK(!parameters.Windowed);
    present_color(device, CYAN);
    CHECK_EQUAL(count_pixels(read_front_buffer(device), CYAN), 321 * 123);
}
