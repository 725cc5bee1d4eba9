#include "platform/address_space.h"
#include "platform/win32/system.h"

enum {
    KEPT_FREE = 32 << 20,
    /* In pieces, since a full address space has no large gap, and the driver needs none larger than a resource. */
    SMALLEST_PIECE = 1 << 20,
    LARGEST_PIECE = 8 << 20,
    /* Looking takes system calls, so it is done once for this many bytes. */
    BYTES_PER_LOOK = 4 << 20
};

static bool can_reserve_pieces(uint32_t size)
{
    void *pieces[KEPT_FREE / SMALLEST_PIECE];
    const size_t wanted = divide_up(KEPT_FREE, size);
    size_t count = 0;

    while (count < wanted && (pieces[count] = VirtualAlloc(NULL, size, MEM_RESERVE, PAGE_NOACCESS)))
        count++;
    for (size_t i = 0; i < count; i++)
        VirtualFree(pieces[i], 0, MEM_RELEASE);
    return count == wanted;
}

bool address_space_has_room(uint32_t size)
{
    static _Atomic uint32_t since_look;

    since_look += min_u32(size, BYTES_PER_LOOK);
    if (sizeof(void *) > 4 || since_look < BYTES_PER_LOOK)
        return true;

    const bool has_room = can_reserve_pieces(max_u32(min_u32(size, LARGEST_PIECE), SMALLEST_PIECE));
    since_look = has_room ? 0 : BYTES_PER_LOOK;
    return has_room;
}

struct memory_sizes memory_sizes(void)
{
    MEMORYSTATUSEX status = {.dwLength = sizeof(status)};

    if (!GlobalMemoryStatusEx(&status))
        return (struct memory_sizes){.address_space = SIZE_MAX};
    return (struct memory_sizes){.address_space = status.ullTotalVirtual, .system = status.ullTotalPageFile};
}
