/* Each signal goes on to whatever was to get it. A handler that the program sets later takes the place of ours. */
#include "platform/crash.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>

static struct watched_signal {
    int number;
    const char *name;
    struct sigaction previous;
} signals[] = {
    {.number = SIGSEGV, .name = "SIGSEGV"}, {.number = SIGBUS, .name = "SIGBUS"},
    {.number = SIGFPE, .name = "SIGFPE"},   {.number = SIGILL, .name = "SIGILL"},
    {.number = SIGABRT, .name = "SIGABRT"},
};

static fault_observer *observe;
static _Thread_local bool is_observing;

static void report(const struct watched_signal *watched, const siginfo_t *info)
{
    const int error = errno;
    struct fault fault = {.place = watched->number};

    fault.outlook = watched->previous.sa_handler == SIG_DFL ? FAULT_FATAL : FAULT_FATAL_UNLESS_HANDLED;
    if (info && info->si_code > 0)
        snprintf(fault.text, sizeof(fault.text), "%s for address 0x%zx", watched->name, (size_t)info->si_addr);
    else
        snprintf(fault.text, sizeof(fault.text), "%s", watched->name);
    is_observing = true;
    observe(&fault);
    is_observing = false;
    errno = error;
}

static void see_signal(int number, siginfo_t *info, void *context)
{
    const struct watched_signal *watched = signals;

    while (watched->number != number)
        watched++;
    if (!is_observing)
        report(watched, info);

    if (watched->previous.sa_handler == SIG_DFL) {
        /* A fault comes again by itself, and the core then shows its place. */
        sigaction(number, &watched->previous, NULL);
        if (!info || info->si_code <= 0)
            raise(number);
    } else if (watched->previous.sa_flags & SA_SIGINFO) {
        watched->previous.sa_sigaction(number, info, context);
    } else {
        watched->previous.sa_handler(number);
    }
}

void crash_watch(fault_observer *observer)
{
    observe = observer;
    for (struct watched_signal *watched = signals; watched < signals + COUNT_OF(signals); watched++) {
        if (sigaction(watched->number, NULL, &watched->previous) || watched->previous.sa_handler == SIG_IGN)
            continue;

        struct sigaction ours = watched->previous;
        ours.sa_sigaction = see_signal;
        ours.sa_flags |= SA_SIGINFO;
        sigaction(watched->number, &ours, NULL);
    }
}

void crash_unwatch(void)
{
    for (const struct watched_signal *watched = signals; watched < signals + COUNT_OF(signals); watched++) {
        struct sigaction current;

        if (observe && !sigaction(watched->number, NULL, &current) && current.sa_sigaction == see_signal)
            sigaction(watched->number, &watched->previous, NULL);
    }
}
