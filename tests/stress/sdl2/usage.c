#include "stress/stress.h"

#include <dirent.h>
#include <malloc.h>
#include <stdio.h>
#include <unistd.h>

/* Only a sanitizer defines it. */
size_t __sanitizer_get_current_allocated_bytes(void) __attribute__((weak));

static int64_t count_entries(const char *path)
{
    DIR *folder = opendir(path);
    int64_t count = 0;

    REQUIRE(folder != NULL);
    while (readdir(folder))
        count++;
    closedir(folder);
    return count;
}

static int64_t resident_bytes(void)
{
    FILE *file = fopen("/proc/self/statm", "r");
    long pages = 0;

    REQUIRE(file != NULL);
    CHECK(fscanf(file, "%*d %ld", &pages) == 1);
    fclose(file);
    return pages * sysconf(_SC_PAGESIZE);
}

struct process_usage measure_process(void)
{
    const struct mallinfo2 heap = mallinfo2();

    malloc_trim(0);
    return (struct process_usage){__sanitizer_get_current_allocated_bytes ? __sanitizer_get_current_allocated_bytes()
                                                                          : heap.uordblks + heap.hblkhd,
                                  resident_bytes(), count_entries("/proc/self/fd") + count_entries("/proc/self/task")};
}
