#include "api/process/ending.h"

#include "api/process/report.h"
#include "platform/crash.h"
#include "platform/fpu.h"
#include "support/log/watch.h"

enum {
    PLACE_COUNT = 64
};

/* The last exception that was thrown, and how many calls came before it. */
static struct fault thrown;
static _Atomic uint32_t calls_before_throw;
static bool was_abrupt;

/* A program that handles its faults may have the same one at every frame. */
static bool is_new_place(uintptr_t place)
{
    static _Atomic uintptr_t places[PLACE_COUNT];
    static _Atomic uint32_t count;

    for (uint32_t i = 0; i < min_u32(count, PLACE_COUNT); i++) {
        if (places[i] == place)
            return false;
    }
    places[count++ % PLACE_COUNT] = place;
    return true;
}

static void note_fault(const struct fault *fault)
{
    if (fault->outlook == FAULT_THROWN) {
        memcpy(thrown.text, fault->text, sizeof(thrown.text) - 1);
        calls_before_throw = log_call_count();
        return;
    }

    char event[sizeof(fault->text) + 64];
    const struct fpu_state fpu = fpu_enter_default();

    snprintf(event, sizeof(event), "%s%s", fault->text,
             fault->outlook == FAULT_FATAL ? " ends the program" : "; unless the program handles it, this is a crash");
    if (fault->outlook == FAULT_FATAL || is_new_place(fault->place))
        log_write_crash(event);
    fpu_restore(fpu);
}

void ending_watch_for_crashes(void)
{
    if (LOG_IS_ON(LOG_CALLS, CHANNEL_CRASH) && LOG_IS_ON(LOG_ERR, CHANNEL_CRASH))
        crash_watch(note_fault);
}

void ending_note_living_device(void)
{
    was_abrupt = true;
}

/* The lowest priority runs last, after all that may have something to say. */
__attribute__((destructor(101))) static void end_log(void)
{
    crash_unwatch();
    if (thrown.text[0] && calls_before_throw == log_call_count() && was_abrupt)
        log_write_crash(log_text("the program ends after %s, with no call since", thrown.text));
    else
        log_write_summary();
    report_end();
}
