/* For `d3d9gl doctor`: clears a frame and reads it back. The DLL's own log describes the driver. */
#include <d3d9.h>
#include <stdbool.h>
#include <stdio.h>

enum {
    SIZE_IN_PIXELS = 16,
    COLOUR = 0x336699
};

static bool can_draw(IDirect3DDevice9 *device)
{
    IDirect3DSurface9 *frame;
    D3DLOCKED_RECT locked;
    bool right = false;

    if (FAILED(IDirect3DDevice9_Clear(device, 0, NULL, D3DCLEAR_TARGET, COLOUR, 1, 0)) ||
        FAILED(IDirect3DDevice9_GetRenderTarget(device, 0, &frame)))
        return false;
    if (SUCCEEDED(IDirect3DSurface9_LockRect(frame, &locked, NULL, D3DLOCK_READONLY))) {
        right = (*(const D3DCOLOR *)locked.pBits & 0xffffff) == COLOUR;
        IDirect3DSurface9_UnlockRect(frame);
    }
    IDirect3DSurface9_Release(frame);
    return right && SUCCEEDED(IDirect3DDevice9_Present(device, NULL, NULL, NULL, NULL));
}

int main(void)
{
    D3DPRESENT_PARAMETERS present = {
        .BackBufferFormat = D3DFMT_X8R8G8B8,
        .SwapEffect = D3DSWAPEFFECT_DISCARD,
        .Windowed = TRUE,
        .Flags = D3DPRESENTFLAG_LOCKABLE_BACKBUFFER,
    };
    IDirect3DDevice9 *device;
    bool drew = false;

    puts("probe: started");
    fflush(stdout);

    const HWND window =
        CreateWindowA("static", "d3d9gl", WS_POPUP, 0, 0, SIZE_IN_PIXELS, SIZE_IN_PIXELS, NULL, NULL, NULL, NULL);
    IDirect3D9 *d3d = Direct3DCreate9(D3D_SDK_VERSION);

    if (d3d && SUCCEEDED(IDirect3D9_CreateDevice(d3d, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, window,
                                                 D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device))) {
        drew = can_draw(device);
        IDirect3DDevice9_Release(device);
    }
    if (d3d)
        IDirect3D9_Release(d3d);
    puts(drew ? "probe: drew a frame" : "probe: could not draw");
    return !drew;
}
