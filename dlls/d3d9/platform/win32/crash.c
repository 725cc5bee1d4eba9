/* A vectored handler sees an exception before the program's __except blocks and its filter, which often end the
 * process on the spot. It replaces none of them. */
#include "platform/crash.h"

#include "platform/win32/system.h"

#include <stdio.h>

enum {
    OBSERVER_PATIENCE_MS = 5000,
    /* No IsBad function is longer. */
    PROBE_SIZE = 512
};

static const struct {
    const char *name;
    DWORD code;
    bool is_thrown;
} exceptions[] = {
    {"an access violation", EXCEPTION_ACCESS_VIOLATION, false},
    {"a page that cannot be read in", EXCEPTION_IN_PAGE_ERROR, false},
    {"an illegal instruction", EXCEPTION_ILLEGAL_INSTRUCTION, false},
    {"a privileged instruction", EXCEPTION_PRIV_INSTRUCTION, false},
    {"a division by zero", EXCEPTION_INT_DIVIDE_BY_ZERO, false},
    {"a floating-point division by zero", EXCEPTION_FLT_DIVIDE_BY_ZERO, false},
    {"an invalid floating-point operation", EXCEPTION_FLT_INVALID_OPERATION, false},
    {"a stack overflow", EXCEPTION_STACK_OVERFLOW, false},
    {"a damaged heap", 0xc0000374, false},
    {"a C++ exception", 0xe06d7363, true},
    {"a C++ exception", 0x20474343, true},
    {"a .NET exception", 0xe0434352, true},
};

static fault_observer *observe;
static void *handler;
static uintptr_t probes[6];
static _Thread_local bool is_observing;

/* These functions answer by faulting. */
static bool is_probe(uintptr_t address)
{
    for (size_t i = 0; i < COUNT_OF(probes); i++) {
        if (probes[i] && address - probes[i] < PROBE_SIZE)
            return true;
    }
    return false;
}

static void describe_place(const void *address, char *text, size_t size)
{
    MEMORY_BASIC_INFORMATION region;
    WCHAR path[MAX_PATH] = {0};
    char name[MAX_PATH];

    if (VirtualQuery(address, &region, sizeof(region)) && region.Type == MEM_IMAGE &&
        GetModuleFileNameW(region.AllocationBase, path, MAX_PATH - 1) && wcsrchr(path, '\\') &&
        WideCharToMultiByte(CP_UTF8, 0, wcsrchr(path, '\\') + 1, -1, name, sizeof(name), NULL, NULL))
        snprintf(text, size, " at %s+%#x", name, (unsigned)((uintptr_t)address - (uintptr_t)region.AllocationBase));
    else
        snprintf(text, size, " at %#llx", (unsigned long long)(uintptr_t)address);
}

/* Of an exception in the table. Out of line, as its caller may have no stack left. */
__attribute__((noinline)) static DWORD WINAPI report(void *argument)
{
    const EXCEPTION_RECORD *record = argument;
    struct fault fault = {.place = (uintptr_t)record->ExceptionAddress};
    size_t kind = 0;

    while (exceptions[kind].code != record->ExceptionCode)
        kind++;
    is_observing = true;
    fault.outlook = exceptions[kind].is_thrown ? FAULT_THROWN : FAULT_FATAL_UNLESS_HANDLED;

    int length = snprintf(fault.text, sizeof(fault.text), "%s (%#x)", exceptions[kind].name, record->ExceptionCode);
    if (record->ExceptionCode == EXCEPTION_ACCESS_VIOLATION && record->NumberParameters >= 2)
        length += snprintf(fault.text + length, sizeof(fault.text) - length, " %s 0x%llx",
                           record->ExceptionInformation[0] == EXCEPTION_WRITE_FAULT ? "writing" : "reading",
                           (unsigned long long)record->ExceptionInformation[1]);
    if (!exceptions[kind].is_thrown)
        describe_place(record->ExceptionAddress, fault.text + length, sizeof(fault.text) - length);
    observe(&fault);
    is_observing = false;
    return 0;
}

static void report_on_a_fresh_stack(const EXCEPTION_RECORD *record)
{
    /* The thread may outlast the wait. */
    static EXCEPTION_RECORD copy;

    copy = *record;

    HANDLE thread = CreateThread(NULL, 0, report, &copy, 0, NULL);
    if (thread) {
        WaitForSingleObject(thread, OBSERVER_PATIENCE_MS);
        CloseHandle(thread);
    }
}

static LONG WINAPI see_exception(EXCEPTION_POINTERS *pointers)
{
    EXCEPTION_RECORD *record = pointers->ExceptionRecord;
    const DWORD error = GetLastError();

    for (size_t i = 0; i < COUNT_OF(exceptions) && handler; i++) {
        if (exceptions[i].code != record->ExceptionCode || is_probe((uintptr_t)record->ExceptionAddress))
            continue;
        if (record->ExceptionCode == EXCEPTION_STACK_OVERFLOW)
            report_on_a_fresh_stack(record);
        else if (!is_observing)
            report(record);
    }
    SetLastError(error);
    return EXCEPTION_CONTINUE_SEARCH;
}

void crash_watch(fault_observer *observer)
{
    static const char *const probe_names[COUNT_OF(probes)] = {"IsBadReadPtr",    "IsBadWritePtr",    "IsBadStringPtrA",
                                                              "IsBadStringPtrW", "IsBadHugeReadPtr", "IsBadCodePtr"};

    for (size_t i = 0; i < COUNT_OF(probes); i++)
        probes[i] = (uintptr_t)system_function(L"kernel32.dll", probe_names[i]);
    observe = observer;
    /* Last, so that it does not see what the program's own vectored handlers mend. */
    handler = AddVectoredExceptionHandler(FALSE, see_exception);
}

void crash_unwatch(void)
{
    if (handler && !process_is_exiting())
        RemoveVectoredExceptionHandler(handler);
    handler = NULL;
}
