/* Tables from numbers to their names, for the files that implement core/names.h. */
#ifndef CORE_NAME_TABLE_H
#define CORE_NAME_TABLE_H

#include "core/d3d.h"

/* A table ends with a row of zeros. */
struct name {
    uint32_t value;
    const char *text;
};

/* clang-format off */
#define NAME(constant) {(uint32_t)(constant), #constant}
/* clang-format on */

/* A value that is not in the table appears as a number. */
const char *name_of_value(const struct name *table, uint32_t value);
/* Joins `first`, which may be NULL, the names of the bits, and any other bits as a number, with '|'. */
const char *name_of_flags(const char *first, const struct name *table, uint32_t flags);

#endif
