/* A section is its handle, and is backed by the paging file. */
#include "platform/section.h"
#include "platform/win32/system.h"

struct section *section_create(uint32_t size)
{
    return CreateFileMappingW(INVALID_HANDLE_VALUE, NULL, PAGE_READWRITE, 0, size, NULL);
}

void section_destroy(struct section *section)
{
    CloseHandle(section);
}

void *section_map(const struct section *section, uint32_t offset, uint32_t size)
{
    return MapViewOfFile((HANDLE)section, FILE_MAP_WRITE, 0, offset, size);
}

void section_unmap(void *view, UNUSED uint32_t size)
{
    UnmapViewOfFile(view);
}
