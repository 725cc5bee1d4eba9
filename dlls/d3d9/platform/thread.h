/* Threads, their synchronisation, and time. */
#ifndef PLATFORM_THREAD_H
#define PLATFORM_THREAD_H

#include "support/util.h"

enum {
    NS_PER_SECOND = 1000000000
};

#define WAIT_FOR_EVER UINT64_MAX

enum wait_result {
    EVENT_SIGNALLED,
    EVENT_TIMED_OUT,
    EVENT_SIGNALLER_GONE
};

struct thread;
/* Recursive. */
struct mutex;
/* Wakes one waiter; a signal with no waiter is kept for the next. */
struct event;

/* False inside a DllMain, where a new thread would not begin until that has returned. */
bool thread_can_start(void);

/* Each of these three gives NULL on failure. */
struct thread *thread_start(void (*run)(void *argument), void *argument);
struct mutex *mutex_create(void);
struct event *event_create(void);

/* Waits for `run` to return, and frees the thread. Safe under the loader lock. */
void thread_join(struct thread *thread);
/* False once the process is exiting and the system has ended its other threads. */
bool thread_is_alive(const struct thread *thread);

void mutex_lock(struct mutex *mutex);
void mutex_unlock(struct mutex *mutex);
void mutex_destroy(struct mutex *mutex);

void event_signal(struct event *event);
void event_wait(struct event *event);
/* Gives up after `timeout_ns`, which may be WAIT_FOR_EVER, or as soon as `signaller` is no longer alive. */
enum wait_result event_wait_for(struct event *event, const struct thread *signaller, uint64_t timeout_ns);
void event_destroy(struct event *event);

/* One lock for the little that the whole process shares. Recursive, and needs no creation. */
void process_lock(void);
void process_unlock(void);

/* Monotonic. */
uint64_t time_now_ns(void);
/* The same in the units of QueryPerformanceCounter, or in nanoseconds outside Windows. */
uint64_t time_now_ticks(void);
void time_sleep_ns(uint64_t duration);

#endif
