/* Memory that takes up addresses only where it is mapped. It starts as zeros. */
#ifndef PLATFORM_SECTION_H
#define PLATFORM_SECTION_H

#include "support/util.h"

enum {
    /* A view starts at a multiple of this. */
    SECTION_GRANULE = 64 << 10
};

struct section;

/* NULL if the system refuses. */
struct section *section_create(uint32_t size);
void section_destroy(struct section *section);
/* NULL when out of address space. */
void *section_map(const struct section *section, uint32_t offset, uint32_t size);
void section_unmap(void *view, uint32_t size);

#endif
