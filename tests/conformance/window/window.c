#include "window.h"

static const DWORD behavior = D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_FPU_PRESERVE;

IDirect3DDevice9 *device_with(D3DPRESENT_PARAMETERS *parameters)
{
    IDirect3DDevice9 *device;

    CALL(direct3d(), CreateDevice, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, parameters->hDeviceWindow, behavior, parameters,
         &device);
    return release_later(device);
}

IDirect3DDevice9Ex *ex_device_with(D3DPRESENT_PARAMETERS *parameters)
{
    D3DDISPLAYMODEEX mode = {sizeof(mode), parameters->BackBufferWidth, parameters->BackBufferHeight, 0,
                             D3DFMT_X8R8G8B8};
    IDirect3DDevice9Ex *device;
    IDirect3D9Ex *factory;

    REQUIRE(Direct3DCreate9Ex(D3D_SDK_VERSION, &factory) == D3D_OK);
    release_later(factory);
    CALL(factory, CreateDeviceEx, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, parameters->hDeviceWindow, behavior, parameters,
         parameters->Windowed ? NULL : &mode, &device);
    return release_later(device);
}

IDirect3DSwapChain9 *implicit_swapchain(IDirect3DDevice9 *device)
{
    IDirect3DSwapChain9 *swapchain;

    CALL(device, GetSwapChain, 0, &swapchain);
    return release_later(swapchain);
}

IDirect3DSurface9 *back_buffer(IDirect3DSwapChain9 *swapchain, UINT index)
{
    IDirect3DSurface9 *surface;

    CALL(swapchain, GetBackBuffer, index, D3DBACKBUFFER_TYPE_MONO, &surface);
    return release_later(surface);
}

D3DPRESENT_PARAMETERS windowed_parameters(void)
{
    return default_present_parameters(create_window(TARGET_SIZE, TARGET_SIZE));
}

D3DPRESENT_PARAMETERS fullscreen_parameters(void)
{
    D3DPRESENT_PARAMETERS parameters = windowed_parameters();

    parameters.Windowed = FALSE;
    parameters.BackBufferWidth = desktop_mode().Width;
    parameters.BackBufferHeight = desktop_mode().Height;
    return parameters;
}

D3DDISPLAYMODE desktop_mode(void)
{
    D3DDISPLAYMODE mode;

    CALL(direct3d(), GetAdapterDisplayMode, D3DADAPTER_DEFAULT, &mode);
    return mode;
}

void present_color(IDirect3DDevice9 *device, D3DCOLOR color)
{
    CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, color, 1, 0);
    CALL(device, Present, NULL, NULL, NULL, NULL);
}

struct picture read_front_buffer(IDirect3DDevice9 *device)
{
    const D3DDISPLAYMODE mode = desktop_mode();
    IDirect3DSurface9 *surface;

    CALL(device, CreateOffscreenPlainSurface, mode.Width, mode.Height, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM, &surface,
         NULL);
    release_later(surface);
    CALL(device, GetFrontBufferData, 0, surface);
    return read_surface(surface);
}
