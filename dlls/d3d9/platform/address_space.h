/* A 32-bit program shares its address space with the OpenGL driver, which does not survive running out. */
#ifndef PLATFORM_ADDRESS_SPACE_H
#define PLATFORM_ADDRESS_SPACE_H

#include "support/util.h"

/* Whether the driver still has room to work, now that `size` more bytes have been allocated. */
bool address_space_has_room(uint32_t size);

/* In bytes. */
struct memory_sizes {
    uint64_t address_space;
    /* All that the system can give out; 0 if that is not known. */
    uint64_t system;
};

struct memory_sizes memory_sizes(void);

#endif
