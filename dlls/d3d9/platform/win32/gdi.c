#include "platform/gdi.h"

#include "platform/win32/system.h"

/* D3DKMT_CREATEDCFROMMEMORY, which mingw-w64 does not declare. Its formats have Direct3D's numbers. */
struct dc_from_memory {
    void *memory;
    D3DFORMAT format;
    UINT width, height, pitch;
    HDC compatible_dc;
    PALETTEENTRY *palette;
    struct memory_dc result;
};

typedef LONG(WINAPI *kernel_thunk)(void *arguments);

static bool call_gdi(const char *name, void *arguments)
{
    const kernel_thunk function = (kernel_thunk)module_function(GetModuleHandleW(L"gdi32.dll"), name);

    return function && function(arguments) >= 0;
}

bool memory_dc_create(struct memory_dc *out, void *memory, D3DFORMAT format, uint32_t width, uint32_t height,
                      uint32_t pitch)
{
    struct dc_from_memory request = {memory, format, width, height, pitch, CreateCompatibleDC(NULL), NULL, {0}};
    const bool created = call_gdi("D3DKMTCreateDCFromMemory", &request);

    DeleteDC(request.compatible_dc);
    if (created)
        *out = request.result;
    return created;
}

void memory_dc_destroy(const struct memory_dc *dc)
{
    call_gdi("D3DKMTDestroyDCFromMemory", &(struct memory_dc){dc->dc, dc->bitmap});
}
