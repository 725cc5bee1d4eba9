/* The harness on Windows and Wine. */
#include "conformance/harness/internal.h"

HWND open_window(int width, int height)
{
    const WNDCLASSA window_class = {.lpfnWndProc = DefWindowProcA, .lpszClassName = "d3d9gl conformance"};
    const DWORD style = WS_POPUP | WS_VISIBLE;

    RegisterClassA(&window_class);
    HWND window =
        CreateWindowA(window_class.lpszClassName, "conformance", style, 0, 0, width, height, NULL, NULL, NULL, NULL);
    REQUIRE(window != NULL);
    return window;
}

void close_window(void *window)
{
    DestroyWindow(window);
}

/* Looks in the loaded image, because Wine gives its own DLL the path of the file that it stands in for. */
bool running_on_d3d9gl(void)
{
    static const WCHAR product[] = L"d3d9gl";
    HMODULE module = GetModuleHandleA("d3d9.dll");
    HRSRC resource = FindResourceA(module, MAKEINTRESOURCEA(VS_VERSION_INFO), (const char *)RT_VERSION);

    if (!resource)
        return false;
    const BYTE *bytes = LockResource(LoadResource(module, resource));
    const size_t size = SizeofResource(module, resource);
    for (size_t offset = 0; offset + sizeof(product) <= size; ++offset) {
        if (!memcmp(bytes + offset, product, sizeof(product)))
            return true;
    }
    return false;
}
