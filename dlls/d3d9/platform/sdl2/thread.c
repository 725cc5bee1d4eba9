#include "platform/thread.h"

#include <SDL.h>
#include <errno.h>
#include <fenv.h>
#include <pthread.h>
#include <stdlib.h>
#include <time.h>

struct thread {
    pthread_t handle;
    void (*run)(void *argument);
    void *argument;
};

struct mutex {
    pthread_mutex_t handle;
};

struct event {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    bool signalled;
};

static pthread_mutex_t process_mutex = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;

static void *thread_main(void *argument)
{
    const struct thread *thread = argument;

    /* A new thread inherits its creator's precision, rounding and unmasked exceptions. */
    fesetenv(FE_DFL_ENV);
    thread->run(thread->argument);
    /* SDL frees its thread-local storage by itself only on threads that it started. */
    SDL_TLSCleanup();
    return NULL;
}

bool thread_can_start(void)
{
    return true;
}

struct thread *thread_start(void (*run)(void *argument), void *argument)
{
    struct thread *thread = malloc(sizeof(*thread));

    if (!thread)
        return NULL;
    *thread = (struct thread){.run = run, .argument = argument};
    if (!pthread_create(&thread->handle, NULL, thread_main, thread))
        return thread;
    free(thread);
    return NULL;
}

void thread_join(struct thread *thread)
{
    pthread_join(thread->handle, NULL);
    free(thread);
}

/* exit() leaves the other threads running until the process is gone. */
bool thread_is_alive(UNUSED const struct thread *thread)
{
    return true;
}

struct mutex *mutex_create(void)
{
    struct mutex *mutex = malloc(sizeof(*mutex));

    if (mutex)
        *mutex = (struct mutex){PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP};
    return mutex;
}

void mutex_lock(struct mutex *mutex)
{
    pthread_mutex_lock(&mutex->handle);
}

void mutex_unlock(struct mutex *mutex)
{
    pthread_mutex_unlock(&mutex->handle);
}

void mutex_destroy(struct mutex *mutex)
{
    if (mutex)
        pthread_mutex_destroy(&mutex->handle);
    free(mutex);
}

struct event *event_create(void)
{
    struct event *event = malloc(sizeof(*event));

    if (event)
        *event = (struct event){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, false};
    return event;
}

void event_signal(struct event *event)
{
    pthread_mutex_lock(&event->lock);
    event->signalled = true;
    pthread_cond_signal(&event->changed);
    pthread_mutex_unlock(&event->lock);
}

void event_wait(struct event *event)
{
    pthread_mutex_lock(&event->lock);
    while (!event->signalled)
        pthread_cond_wait(&event->changed, &event->lock);
    event->signalled = false;
    pthread_mutex_unlock(&event->lock);
}

static struct timespec to_timespec(uint64_t ns)
{
    return (struct timespec){.tv_sec = ns / NS_PER_SECOND, .tv_nsec = ns % NS_PER_SECOND};
}

enum wait_result event_wait_for(struct event *event, UNUSED const struct thread *signaller, uint64_t timeout_ns)
{
    const uint64_t now = time_now_ns();

    if (timeout_ns > WAIT_FOR_EVER - now) {
        event_wait(event);
        return EVENT_SIGNALLED;
    }

    const struct timespec deadline = to_timespec(now + timeout_ns);
    pthread_mutex_lock(&event->lock);
    while (!event->signalled && !pthread_cond_clockwait(&event->changed, &event->lock, CLOCK_MONOTONIC, &deadline)) {
    }

    const enum wait_result result = event->signalled ? EVENT_SIGNALLED : EVENT_TIMED_OUT;
    event->signalled = false;
    pthread_mutex_unlock(&event->lock);
    return result;
}

void event_destroy(struct event *event)
{
    if (!event)
        return;
    pthread_cond_destroy(&event->changed);
    pthread_mutex_destroy(&event->lock);
    free(event);
}

void process_lock(void)
{
    pthread_mutex_lock(&process_mutex);
}

void process_unlock(void)
{
    pthread_mutex_unlock(&process_mutex);
}

uint64_t time_now_ns(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * NS_PER_SECOND + now.tv_nsec;
}

uint64_t time_now_ticks(void)
{
    return time_now_ns();
}

void time_sleep_ns(uint64_t duration)
{
    struct timespec left = to_timespec(duration);

    while (nanosleep(&left, &left) && errno == EINTR) {
    }
}
