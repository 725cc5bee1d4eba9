/* A DLL that releases a device in DllMain, which runs after the system has ended the process's other threads. */
#define COBJMACROS
#include <d3d9.h>

static IDirect3DDevice9 *kept;

__declspec(dllexport) void release_at_exit(IDirect3DDevice9 *device)
{
    kept = device;
}

BOOL WINAPI DllMain(HINSTANCE module, DWORD reason, void *reserved)
{
    (void)module;
    (void)reserved;
    if (reason == DLL_PROCESS_DETACH && kept)
        IDirect3DDevice9_Release(kept);
    return TRUE;
}
