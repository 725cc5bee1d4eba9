#include "platform/gdi.h"

bool memory_dc_create(UNUSED struct memory_dc *out, UNUSED void *memory, UNUSED D3DFORMAT format, UNUSED uint32_t width,
                      UNUSED uint32_t height, UNUSED uint32_t pitch)
{
    return false;
}

void memory_dc_destroy(UNUSED const struct memory_dc *dc)
{
}
