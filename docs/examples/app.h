/* What every small Direct3D 9 program needs: a device in a window, and a way to stop on an error. */
#ifndef EXAMPLES_APP_H
#define EXAMPLES_APP_H

#include "host.h"

#include <d3d9.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
/* Ends the program, naming the call, if it fails. */
#define MUST(call) must_succeed(call, #call)

struct app {
    HWND window;
    IDirect3D9 *d3d;
    IDirect3DDevice9 *device;
    D3DPRESENT_PARAMETERS present;
};

_Noreturn void die(const char *format, ...) __attribute__((format(printf, 1, 2)));
void must_succeed(HRESULT result, const char *call);
/* Zeroed memory, or the end of the program. */
void *must_allocate(size_t count, size_t size);
/* The number that `text` holds up to `terminator`, or the end of the program. */
double must_parse(const char *text, char terminator, double lowest, double highest);

/* A smooth device has vertical sync and, where it can, multisampling. */
struct app app_open(const char *title, struct extent size, bool smooth);
void app_close(struct app *app);

/* Waits for a 32-bit render target to be drawn and returns its rows, top first. The caller frees them. */
D3DCOLOR *read_surface(IDirect3DDevice9 *device, IDirect3DSurface9 *surface);
D3DCOLOR *read_back_buffer(IDirect3DDevice9 *device);
/* Three bytes a pixel, as picture files want them. The caller frees them. */
uint8_t *pixels_to_rgb(const D3DCOLOR *pixels, struct extent size);

#endif
