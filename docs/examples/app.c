#include "app.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void die(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    exit(EXIT_FAILURE);
}

void must_succeed(HRESULT result, const char *call)
{
    if (FAILED(result))
        die("%s failed with %#x", call, (unsigned)result);
}

void *must_allocate(size_t count, size_t size)
{
    void *memory = calloc(count, size);

    if (!memory)
        die("out of memory");
    return memory;
}

double must_parse(const char *text, char terminator, double lowest, double highest)
{
    char *end;
    const double number = strtod(text, &end);

    if (end == text || *end != terminator || !(number >= lowest && number <= highest))
        die("'%s' is not a number from %.0f to %.0f", text, lowest, highest);
    return number;
}

static bool can_multisample(IDirect3D9 *d3d, D3DFORMAT format)
{
    return SUCCEEDED(IDirect3D9_CheckDeviceMultiSampleType(d3d, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, format, TRUE,
                                                           D3DMULTISAMPLE_4_SAMPLES, NULL));
}

struct app app_open(const char *title, struct extent size, bool smooth)
{
    struct app app = {.window = window_open(title, size)};

    if (!app.window)
        die("cannot open a window");
    app.d3d = Direct3DCreate9(D3D_SDK_VERSION);
    if (!app.d3d)
        die("Direct3D 9 is not available");

    app.present = (D3DPRESENT_PARAMETERS){
        .BackBufferWidth = size.width,
        .BackBufferHeight = size.height,
        .BackBufferFormat = D3DFMT_X8R8G8B8,
        .SwapEffect = D3DSWAPEFFECT_DISCARD,
        .hDeviceWindow = app.window,
        .Windowed = TRUE,
        .EnableAutoDepthStencil = TRUE,
        .AutoDepthStencilFormat = D3DFMT_D24S8,
        .PresentationInterval = smooth ? D3DPRESENT_INTERVAL_ONE : D3DPRESENT_INTERVAL_IMMEDIATE,
    };
    if (smooth && can_multisample(app.d3d, D3DFMT_X8R8G8B8) && can_multisample(app.d3d, D3DFMT_D24S8))
        app.present.MultiSampleType = D3DMULTISAMPLE_4_SAMPLES;
    /* Without FPU_PRESERVE a 32-bit program's clock arithmetic would drop to single precision. */
    MUST(IDirect3D9_CreateDevice(app.d3d, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, app.window,
                                 D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_FPU_PRESERVE, &app.present,
                                 &app.device));
    return app;
}

void app_close(struct app *app)
{
    IDirect3DDevice9_Release(app->device);
    IDirect3D9_Release(app->d3d);
    window_close(app->window);
}

D3DCOLOR *read_surface(IDirect3DDevice9 *device, IDirect3DSurface9 *surface)
{
    IDirect3DSurface9 *resolved = NULL, *copy;
    D3DSURFACE_DESC desc;
    D3DLOCKED_RECT locked;

    MUST(IDirect3DSurface9_GetDesc(surface, &desc));
    if (desc.MultiSampleType != D3DMULTISAMPLE_NONE) {
        MUST(IDirect3DDevice9_CreateRenderTarget(device, desc.Width, desc.Height, desc.Format, D3DMULTISAMPLE_NONE, 0,
                                                 FALSE, &resolved, NULL));
        MUST(IDirect3DDevice9_StretchRect(device, surface, NULL, resolved, NULL, D3DTEXF_NONE));
    }
    MUST(IDirect3DDevice9_CreateOffscreenPlainSurface(device, desc.Width, desc.Height, desc.Format, D3DPOOL_SYSTEMMEM,
                                                      &copy, NULL));
    MUST(IDirect3DDevice9_GetRenderTargetData(device, resolved ? resolved : surface, copy));

    D3DCOLOR *pixels = must_allocate(desc.Width * desc.Height, sizeof(*pixels));
    MUST(IDirect3DSurface9_LockRect(copy, &locked, NULL, D3DLOCK_READONLY));
    for (uint32_t y = 0; y < desc.Height; y++)
        memcpy(pixels + y * desc.Width, (const uint8_t *)locked.pBits + y * locked.Pitch, desc.Width * sizeof(*pixels));
    IDirect3DSurface9_UnlockRect(copy);

    IDirect3DSurface9_Release(copy);
    if (resolved)
        IDirect3DSurface9_Release(resolved);
    return pixels;
}

D3DCOLOR *read_back_buffer(IDirect3DDevice9 *device)
{
    IDirect3DSurface9 *back_buffer;

    MUST(IDirect3DDevice9_GetBackBuffer(device, 0, 0, D3DBACKBUFFER_TYPE_MONO, &back_buffer));
    D3DCOLOR *pixels = read_surface(device, back_buffer);
    IDirect3DSurface9_Release(back_buffer);
    return pixels;
}

uint8_t *pixels_to_rgb(const D3DCOLOR *pixels, struct extent size)
{
    const size_t count = (size_t)size.width * size.height;
    uint8_t *rgb = must_allocate(count, 3);

    for (size_t i = 0; i < 3 * count; i++)
        rgb[i] = (uint8_t)(pixels[i / 3] >> (16 - 8 * (i % 3)));
    return rgb;
}
