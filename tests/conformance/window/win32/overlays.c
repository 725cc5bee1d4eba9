#include "conformance/window/window.h"

#ifdef __i386__
/* mov [esi], table; mov [esi + a], eax; mov [esi + b], eax */
TEST(overlay, finds_the_method_table_by_its_signature)
{
    const BYTE *image = (const BYTE *)GetModuleHandleA("d3d9.dll");
    const IMAGE_NT_HEADERS *headers = (const void *)(image + ((const IMAGE_DOS_HEADER *)image)->e_lfanew);
    const BYTE *code = image + headers->OptionalHeader.BaseOfCode,
               *end = code + headers->OptionalHeader.SizeOfCode - 14;
    const IDirect3DDevice9Vtbl *table;

    while (code < end &&
           (memcmp(code, "\xc7\x06", 2) || memcmp(code + 6, "\x89\x86", 2) || memcmp(code + 12, "\x89\x86", 2)))
        ++code;
    REQUIRE(code < end);
    memcpy(&table, code + 2, sizeof(table));
    CHECK(table->Present == device->lpVtbl->Present);
}
#endif
