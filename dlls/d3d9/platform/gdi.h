/* A GDI device context that draws straight into a surface's memory. */
#ifndef PLATFORM_GDI_H
#define PLATFORM_GDI_H

#include "platform/sdk.h"

struct memory_dc {
    HDC dc;
    HANDLE bitmap;
};

/* False where there is no GDI, or it refuses. */
bool memory_dc_create(struct memory_dc *out, void *memory, D3DFORMAT format, uint32_t width, uint32_t height,
                      uint32_t pitch);
void memory_dc_destroy(const struct memory_dc *dc);

#endif
