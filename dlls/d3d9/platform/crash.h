/* Watches for crashes, and never handles one: what the program and the system do next is as it would have been. */
#ifndef PLATFORM_CRASH_H
#define PLATFORM_CRASH_H

#include "support/util.h"

struct fault {
    /* What happened and where. */
    char text[400];
    /* The same for each fault of one instruction. */
    uintptr_t place;
    enum {
        FAULT_FATAL,
        /* Nobody can tell yet whether the program will handle it. */
        FAULT_FATAL_UNLESS_HANDLED,
        /* A C++ exception, which most programs catch. */
        FAULT_THROWN
    } outlook;
};

/* Called on any thread. A fault inside it is not reported. */
typedef void fault_observer(const struct fault *fault);

void crash_watch(fault_observer *observer);
/* Before the library is unloaded. Harmless without crash_watch(). */
void crash_unwatch(void);

#endif
