#include "platform/thread.h"
#include "platform/win32/system.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    STACK_SIZE = 2 << 20,
    /* How often a waiting thread looks up, to serve messages or to notice that its partner is gone. */
    LOOK_UP_MS = 100,
    NS_PER_MS = 1000000,
    /* CREATE_WAITABLE_TIMER_HIGH_RESOLUTION, which Windows has had since 10.1803. */
    PRECISE_TIMER = 2,
    /* Of PEB.LoaderLock, which the headers leave unnamed. */
    LOADER_LOCK_OFFSET = sizeof(void *) == 8 ? 0x110 : 0xa0
};

struct thread {
    HANDLE handle, finished;
    HMODULE module;
    void (*run)(void *argument);
    void *argument;
};

struct mutex {
    CRITICAL_SECTION section;
};

struct event {
    _Atomic uint32_t signalled, sleepers;
    /* Only where the system cannot wait on an address. Under Wine each use would be a trip to the server. */
    HANDLE handle;
};

static struct {
    LONG(WINAPI *wait_on_address)(const void *address, const void *unwanted, SIZE_T size, const LARGE_INTEGER *limit);
    void(WINAPI *wake_address)(const void *address);
    BOOLEAN(WINAPI *process_is_exiting)(void);
    const BYTE *(WINAPI *process_block)(void);
} ntdll;

static _Thread_local struct {
    bool is_ours;
    DWORD served_at;
} this_thread;

static BOOL CALLBACK find_ntdll_functions(UNUSED INIT_ONCE *once, UNUSED void *parameter, UNUSED void **context)
{
    HMODULE module = GetModuleHandleW(L"ntdll.dll");

    ntdll.wait_on_address = (__typeof__(ntdll.wait_on_address))module_function(module, "RtlWaitOnAddress");
    ntdll.wake_address = (__typeof__(ntdll.wake_address))module_function(module, "RtlWakeAddressSingle");
    ntdll.process_block = (__typeof__(ntdll.process_block))module_function(module, "RtlGetCurrentPeb");
    ntdll.process_is_exiting =
        (__typeof__(ntdll.process_is_exiting))module_function(module, "RtlDllShutdownInProgress");
    return TRUE;
}

static void load_ntdll(void)
{
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;

    InitOnceExecuteOnce(&once, find_ntdll_functions, NULL, NULL);
}

static DWORD WINAPI thread_main(void *argument)
{
    const struct thread *thread = argument;
    HMODULE module = thread->module;

    this_thread.is_ours = true;
    thread->run(thread->argument);
    SetEvent(thread->finished);
    FreeLibraryAndExitThread(module, 0);
}

struct thread *thread_start(void (*run)(void *argument), void *argument)
{
    struct thread *thread = calloc(1, sizeof(*thread));

    if (!thread)
        return NULL;
    load_ntdll();
    *thread = (struct thread){.run = run, .argument = argument, .finished = CreateEventW(NULL, TRUE, FALSE, NULL)};

    /* The thread holds a reference to this DLL, so FreeLibrary cannot unmap the code that it is running. */
    if (thread->finished &&
        GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, (const WCHAR *)&ntdll, &thread->module)) {
        thread->handle = CreateThread(NULL, STACK_SIZE, thread_main, thread, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
        if (thread->handle)
            return thread;
        FreeLibrary(thread->module);
    }
    if (thread->finished)
        CloseHandle(thread->finished);
    free(thread);
    return NULL;
}

void thread_join(struct thread *thread)
{
    const HANDLE ends[] = {thread->finished, thread->handle};

    WaitForMultipleObjects(COUNT_OF(ends), ends, FALSE, INFINITE);
    /* Limited, since a thread cannot exit while its joiner holds the loader lock. */
    WaitForSingleObject(thread->handle, LOOK_UP_MS);
    CloseHandle(thread->handle);
    CloseHandle(thread->finished);
    free(thread);
}

bool thread_is_alive(const struct thread *thread)
{
    if (ntdll.process_is_exiting && !process_is_exiting())
        return true;
    return WaitForSingleObject(thread->handle, 0) == WAIT_TIMEOUT;
}

bool thread_is_ours(void)
{
    return this_thread.is_ours;
}

bool process_is_exiting(void)
{
    load_ntdll();
    return ntdll.process_is_exiting && ntdll.process_is_exiting();
}

bool thread_can_start(void)
{
    const CRITICAL_SECTION *loader_lock = NULL;

    load_ntdll();
    if (ntdll.process_block)
        loader_lock = *(const CRITICAL_SECTION *const *)(const void *)(ntdll.process_block() + LOADER_LOCK_OFFSET);
    return !loader_lock || (uintptr_t)loader_lock->OwningThread != GetCurrentThreadId();
}

void thread_serve_messages(void)
{
    MSG message;

    if (!this_thread.is_ours || GetTickCount() - this_thread.served_at < LOOK_UP_MS)
        return;
    this_thread.served_at = GetTickCount();
    while (PeekMessageW(&message, NULL, 0, 0, PM_REMOVE))
        DispatchMessageW(&message);
}

struct mutex *mutex_create(void)
{
    struct mutex *mutex = malloc(sizeof(*mutex));

    if (mutex)
        InitializeCriticalSection(&mutex->section);
    return mutex;
}

void mutex_lock(struct mutex *mutex)
{
    EnterCriticalSection(&mutex->section);
}

void mutex_unlock(struct mutex *mutex)
{
    LeaveCriticalSection(&mutex->section);
}

void mutex_destroy(struct mutex *mutex)
{
    if (mutex)
        DeleteCriticalSection(&mutex->section);
    free(mutex);
}

struct event *event_create(void)
{
    struct event *event = calloc(1, sizeof(*event));

    load_ntdll();
    if (!event || (ntdll.wait_on_address && ntdll.wake_address))
        return event;
    event->handle = CreateEventW(NULL, FALSE, FALSE, NULL);
    if (event->handle)
        return event;
    free(event);
    return NULL;
}

void event_signal(struct event *event)
{
    if (atomic_exchange(&event->signalled, 1) || !event->sleepers)
        return;
    if (event->handle)
        SetEvent(event->handle);
    else
        ntdll.wake_address((const void *)&event->signalled);
}

static void sleep_unless_signalled(struct event *event, uint64_t longest_ns)
{
    const DWORD milliseconds = longest_ns / NS_PER_MS < LOOK_UP_MS ? (DWORD)(longest_ns / NS_PER_MS) + 1 : LOOK_UP_MS;
    /* Negative is relative, in units of 100 ns. */
    const LARGE_INTEGER limit = {.QuadPart = -(LONGLONG)milliseconds * (NS_PER_MS / 100)};
    static const uint32_t clear = 0;

    event->sleepers++;
    if (!event->handle)
        ntdll.wait_on_address((const void *)&event->signalled, &clear, sizeof(clear), &limit);
    else if (!event->signalled)
        WaitForSingleObject(event->handle, milliseconds);
    event->sleepers--;
}

void event_wait(struct event *event)
{
    while (!atomic_exchange(&event->signalled, 0)) {
        thread_serve_messages();
        sleep_unless_signalled(event, WAIT_FOR_EVER);
    }
}

enum wait_result event_wait_for(struct event *event, const struct thread *signaller, uint64_t timeout_ns)
{
    const uint64_t start = time_now_ns();

    for (uint64_t waited = 0; !atomic_exchange(&event->signalled, 0); waited = time_now_ns() - start) {
        if (!thread_is_alive(signaller))
            return EVENT_SIGNALLER_GONE;
        if (waited >= timeout_ns)
            return EVENT_TIMED_OUT;
        sleep_unless_signalled(event, timeout_ns - waited);
    }
    return EVENT_SIGNALLED;
}

void event_destroy(struct event *event)
{
    if (event && event->handle)
        CloseHandle(event->handle);
    free(event);
}

static struct {
    SRWLOCK lock;
    _Atomic DWORD owner;
    uint32_t depth;
} process = {.lock = SRWLOCK_INIT};

void process_lock(void)
{
    if (process.owner != GetCurrentThreadId()) {
        AcquireSRWLockExclusive(&process.lock);
        process.owner = GetCurrentThreadId();
    }
    process.depth++;
}

void process_unlock(void)
{
    if (--process.depth)
        return;
    process.owner = 0;
    ReleaseSRWLockExclusive(&process.lock);
}

uint64_t time_now_ticks(void)
{
    LARGE_INTEGER ticks;

    QueryPerformanceCounter(&ticks);
    return ticks.QuadPart;
}

uint64_t time_now_ns(void)
{
    const uint64_t ticks = time_now_ticks();
    LARGE_INTEGER frequency;

    QueryPerformanceFrequency(&frequency);
    return ticks / frequency.QuadPart * NS_PER_SECOND + ticks % frequency.QuadPart * NS_PER_SECOND / frequency.QuadPart;
}

void time_sleep_ns(uint64_t duration)
{
    /* Sleep() may round up to 15.6 ms, which is too coarse for a frame-rate limit. */
    HANDLE timer = CreateWaitableTimerExW(NULL, NULL, PRECISE_TIMER, TIMER_ALL_ACCESS);
    const LARGE_INTEGER due = {.QuadPart = -(LONGLONG)((duration + 99) / 100)};

    if (timer && SetWaitableTimer(timer, &due, 0, NULL, NULL, FALSE))
        WaitForSingleObject(timer, INFINITE);
    else
        Sleep((DWORD)((duration + NS_PER_MS - 1) / NS_PER_MS));
    if (timer)
        CloseHandle(timer);
}
