#include "platform/address_space.h"

#include <unistd.h>

/* The native library is for 64-bit programs. */
bool address_space_has_room(UNUSED uint32_t size)
{
    return true;
}

struct memory_sizes memory_sizes(void)
{
    return (struct memory_sizes){.address_space = SIZE_MAX,
                                 .system = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE)};
}
