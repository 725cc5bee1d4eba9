#include "platform/address_space.h"

/* The native library is for 64-bit programs. */
bool address_space_has_room(UNUSED uint32_t size)
{
    return true;
}
