/* A section is a temporary file without a name. */
#include "platform/section.h"

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

struct section *section_create(uint32_t size)
{
    FILE *file = tmpfile();

    if (file && ftruncate(fileno(file), size) != 0) {
        fclose(file);
        return NULL;
    }
    return (struct section *)file;
}

void section_destroy(struct section *section)
{
    fclose((FILE *)section);
}

void *section_map(const struct section *section, uint32_t offset, uint32_t size)
{
    void *view = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fileno((FILE *)section), offset);

    return view == MAP_FAILED ? NULL : view;
}

void section_unmap(void *view, uint32_t size)
{
    munmap(view, size);
}
