#include "stress/stress.h"

#include <psapi.h>

enum {
    HIGHEST_HANDLE = 16384
};

static int64_t heap_bytes(void)
{
    HANDLE heaps[32];
    const DWORD count = GetProcessHeaps(COUNT_OF(heaps), heaps);
    int64_t total = 0;

    for (DWORD i = 0; i < count && i < COUNT_OF(heaps); i++) {
        HeapLock(heaps[i]);
        for (PROCESS_HEAP_ENTRY entry = {0}; HeapWalk(heaps[i], &entry);)
            total += entry.wFlags & PROCESS_HEAP_ENTRY_BUSY ? entry.cbData : 0;
        HeapUnlock(heaps[i]);
    }
    return total;
}

/* Wine's GetProcessHandleCount and GetGuiResources give 0, so each number is tried. */
static int64_t count_handles(void)
{
    int64_t count = 0;
    DWORD flags;

    for (ULONG number = 1; number < HIGHEST_HANDLE; number++) {
        count += number % 4 == 0 && GetHandleInformation(ULongToHandle(number), &flags);
        count += GetObjectType(ULongToHandle(number)) != 0;
    }
    for (HWND window = NULL; (window = FindWindowExW(HWND_MESSAGE, window, L"d3d9gl", NULL));)
        count++;
    return count;
}

struct process_usage measure_process(void)
{
    PROCESS_MEMORY_COUNTERS memory = {sizeof(memory)};

    CHECK(GetProcessMemoryInfo(GetCurrentProcess(), &memory, sizeof(memory)));
    return (struct process_usage){heap_bytes(), memory.WorkingSetSize, count_handles()};
}
