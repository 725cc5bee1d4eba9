/* The least that a native program needs. Build it with: cc minimal.c $(pkg-config --cflags --libs d3d9gl) */
#include <SDL.h>
#include <d3d9.h>
#include <stdio.h>

int main(void)
{
    D3DPRESENT_PARAMETERS present = {.SwapEffect = D3DSWAPEFFECT_DISCARD, .Windowed = TRUE};
    IDirect3DDevice9 *device;

    SDL_Init(SDL_INIT_VIDEO);
    SDL_Window *window = SDL_CreateWindow("d3d9gl", 0, 0, 320, 240, SDL_WINDOW_OPENGL);
    IDirect3D9 *d3d = Direct3DCreate9(D3D_SDK_VERSION);

    /* An HWND is an SDL_Window *. */
    if (!d3d || FAILED(IDirect3D9_CreateDevice(d3d, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, window,
                                               D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device))) {
        fputs("cannot create a device\n", stderr);
        return 1;
    }
    for (int blue = 0; blue < 256; blue += 8) {
        SDL_PumpEvents();
        IDirect3DDevice9_Clear(device, 0, NULL, D3DCLEAR_TARGET, D3DCOLOR_XRGB(0, 0, blue), 1, 0);
        IDirect3DDevice9_Present(device, NULL, NULL, NULL, NULL);
    }
    IDirect3DDevice9_Release(device);
    IDirect3D9_Release(d3d);
    SDL_Quit();
    return 0;
}
