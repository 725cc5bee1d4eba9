#include "platform/address_space.h"
#include "platform/win32/system.h"

enum {
    /* In pieces, since a full address space has no large gap and the driver needs none. */
    PIECE_SIZE = 1 << 20,
    PIECE_COUNT = 32,
    /* Looking takes system calls, so it is done once for this many bytes. */
    BYTES_PER_LOOK = 4 << 20
};

static bool can_reserve_pieces(void)
{
    void *pieces[PIECE_COUNT];
    size_t count = 0;

    while (count < PIECE_COUNT && (pieces[count] = VirtualAlloc(NULL, PIECE_SIZE, MEM_RESERVE, PAGE_NOACCESS)))
        count++;
    for (size_t i = 0; i < count; i++)
        VirtualFree(pieces[i], 0, MEM_RELEASE);
    return count == PIECE_COUNT;
}

bool address_space_has_room(uint32_t size)
{
    static _Atomic uint32_t since_look;

    since_look += min_u32(size, BYTES_PER_LOOK);
    if (sizeof(void *) > 4 || since_look < BYTES_PER_LOOK)
        return true;

    const bool has_room = can_reserve_pieces();
    since_look = has_room ? 0 : BYTES_PER_LOOK;
    return has_room;
}

struct memory_sizes memory_sizes(void)
{
    MEMORYSTATUSEX status = {.dwLength = sizeof(status)};

    if (!GlobalMemoryStatusEx(&status))
        return (struct memory_sizes){.address_space = SIZE_MAX};
    return (struct memory_sizes){.address_space = status.ullTotalVirtual, .physical = status.ullTotalPhys};
}
