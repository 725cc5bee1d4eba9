/* For cases that create devices with presentation parameters of their own. */
#ifndef CONFORMANCE_WINDOW_H
#define CONFORMANCE_WINDOW_H

#include "conformance/common/common.h"

/* Everything is released when the case ends. */
IDirect3DDevice9 *device_with(D3DPRESENT_PARAMETERS *parameters);
IDirect3DDevice9Ex *ex_device_with(D3DPRESENT_PARAMETERS *parameters);
IDirect3DSwapChain9 *implicit_swapchain(IDirect3DDevice9 *device);
IDirect3DSurface9 *back_buffer(IDirect3DSwapChain9 *swapchain, UINT index);

/* For a new window of TARGET_SIZE squared. */
D3DPRESENT_PARAMETERS windowed_parameters(void);
/* For a new window, in the desktop's mode. */
D3DPRESENT_PARAMETERS fullscreen_parameters(void);
D3DDISPLAYMODE desktop_mode(void);

void present_color(IDirect3DDevice9 *device, D3DCOLOR color);
/* A picture of the whole display. */
struct picture read_front_buffer(IDirect3DDevice9 *device);

#endif
