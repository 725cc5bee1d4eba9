/* Stands between the program and the C library's allocator, by the linker's --wrap. The driver and SDL are not
 * affected. */
#ifndef STRESS_ALLOCATOR_H
#define STRESS_ALLOCATOR_H

#include <stdbool.h>
#include <stddef.h>

/* If set, it is asked before each allocation, on the allocating thread. */
extern bool (*_Atomic allocation_fails)(size_t size);

#endif
