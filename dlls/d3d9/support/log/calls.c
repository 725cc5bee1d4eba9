/* The call that each thread is in, why it fails, and the last calls of the process. */
#include "support/log/calls.h"

#include "support/log/parts.h"
#include "support/log/watch.h"

#include <ctype.h>
#include <stdarg.h>

enum {
    CALL_SIZE = LINE_SIZE / 2,
    REASON_SIZE = LINE_SIZE / 4,
    FAILURE_SIZE = CALL_SIZE + REASON_SIZE + 64,
    MAX_NESTING = 4,
    HISTORY_LENGTH = 16,
    DOUBT_COUNT = 8,
    /* D3DX needs a few dozen calls from a refusal to its copy. */
    CALLS_IN_DOUBT = 64
};

struct call {
    /* Counts the calls of the process, from 1. */
    uint32_t serial;
    enum log_channel channel;
    /* NULL unless the call may be a trial. */
    const void *tried;
    char text[CALL_SIZE];
};

/* After a crash another thread may be writing it, so its last byte is never written. */
struct past_call {
    _Atomic uint32_t serial;
    uint32_t thread, frame;
    char text[FAILURE_SIZE + 1];
};

struct doubt {
    /* 0 while the place is free. */
    _Atomic uint32_t thread;
    const void *subject;
    uint32_t last_call;
    struct problem problem;
    char text[FAILURE_SIZE];
};

struct thread_calls {
    uint32_t depth, call_count, doubt_count;
    struct call calls[MAX_NESTING];
};

static _Atomic uint32_t call_count;
static struct past_call history[HISTORY_LENGTH], last_failure;
static struct doubt doubts[DOUBT_COUNT];

static struct thread_calls *this_thread(void)
{
    static _Thread_local struct thread_calls own;
    static struct thread_calls last;

    return log_is_on_last_thread ? &last : &own;
}

static struct call *current_call(void)
{
    return &this_thread()->calls[this_thread()->depth];
}

bool log_enter_callout(void)
{
    const bool enters = LOG_IS_ON(LOG_CALLS, CHANNEL_DEVICE) && this_thread()->depth < MAX_NESTING - 1;

    if (enters) {
        this_thread()->calls[this_thread()->depth + 1] = *current_call();
        this_thread()->depth++;
    }
    return enters;
}

void log_leave_callout(const bool *entered)
{
    if (*entered)
        this_thread()->depth--;
}

/* Leaves the place alone while another thread is writing it. */
static void remember(struct past_call *past, uint32_t serial, const char *text)
{
    if (atomic_exchange(&past->serial, UINT32_MAX) == UINT32_MAX)
        return;
    past->thread = log_thread();
    past->frame = log_frame();
    memcpy(past->text, text, strlen(text) + 1);
    past->serial = serial == UINT32_MAX ? 0 : serial;
}

/* False if no line is written. An answer is never the last failure, as it would hide a mistake before it. */
static bool warn_of_failure(const struct problem *problem)
{
    remember(&last_failure, 0, problem->text);
    return LOG_IS_ON(LOG_WARN, problem->channel) && tally_tell(problem);
}

static void settle(struct doubt *doubt, uint32_t thread)
{
    warn_of_failure(&doubt->problem);
    this_thread()->doubt_count -= thread == log_thread();
    doubt->thread = 0;
}

void doubts_settle(uint32_t thread)
{
    for (struct doubt *doubt = doubts; doubt < doubts + DOUBT_COUNT; doubt++) {
        const uint32_t owner = doubt->thread;

        if (owner && (!thread || owner == thread) && doubt->problem.text)
            settle(doubt, owner);
    }
}

static void settle_old_doubts(void)
{
    for (struct doubt *doubt = doubts; doubt < doubts + DOUBT_COUNT; doubt++) {
        if (doubt->thread == log_thread() && doubt->last_call == this_thread()->call_count)
            settle(doubt, log_thread());
    }
}

void log_note_other_way(const void *subject)
{
    for (struct doubt *doubt = doubts; doubt < doubts + DOUBT_COUNT && this_thread()->doubt_count; doubt++) {
        if (doubt->thread == log_thread() && doubt->subject == subject) {
            doubt->thread = 0;
            this_thread()->doubt_count--;
        }
    }
}

/* Drops the lower-case prefix that says which interface a function belongs to. */
static const char *method_name(const char *function)
{
    const char *name = function;

    while (*name && !isupper((unsigned char)*name))
        name++;
    return *name ? name : function;
}

void log_call(enum log_channel channel, const char *function, const char *format, ...)
{
    struct call *call = current_call();
    char text[CALL_SIZE - 64];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof(text), format, arguments);
    va_end(arguments);
    snprintf(call->text, sizeof(call->text), "%.60s%s)", method_name(function), text);
    call->channel = channel;
    call->tried = NULL;
    call->serial = ++call_count;
    remember(&history[call->serial % HISTORY_LENGTH], call->serial, call->text);
    this_thread()->call_count++;
    if (this_thread()->doubt_count)
        settle_old_doubts();
    if (LOG_IS_ON(LOG_TRACE, channel))
        log_write(LOG_TRACE, channel, "%s", call->text);
}

/* The arguments of a call change from one to the next, so of them only the objects count. */
static uint64_t refusal_cause(const char *call, const char *reason)
{
    uint64_t cause = problem_cause(reason);

    for (const char *mark = strchr(call, '#'); mark; mark = strchr(mark + 1, '#')) {
        const char *name = mark;

        while (name > call && isalpha((unsigned char)name[-1]))
            name--;
        cause = 31 * cause + problem_cause(log_text("%.*s", (int)(mark - name + strspn(mark, "#0123456789")), name));
    }
    return cause | 1;
}

/* The problem points to `text`. */
static struct problem describe_failure(char text[FAILURE_SIZE], enum log_channel channel, const char *result,
                                       const char *format, va_list arguments)
{
    const struct call *call = current_call();
    struct past_call *past = &history[call->serial % HISTORY_LENGTH];
    char reason[REASON_SIZE];

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
    vsnprintf(reason, sizeof(reason), format, arguments);
#pragma GCC diagnostic pop
    snprintf(text, FAILURE_SIZE, "%s = %.50s: %s", call->text, result, reason);
    if (past->serial == call->serial)
        remember(past, call->serial, text);
    return (struct problem){LOG_WARN, channel, problem_type(format, call->text), refusal_cause(call->text, reason),
                            text};
}

/* A failure belongs in the trace of its call too. */
static void trace_failure(const struct problem *problem)
{
    const enum log_channel channel =
        LOG_IS_ON(LOG_TRACE, problem->channel) ? problem->channel : current_call()->channel;

    if (LOG_IS_ON(LOG_TRACE, channel))
        log_write(LOG_TRACE, channel, "%s", problem->text);
}

/* False if there is no room for it. */
static bool put_in_doubt(const struct problem *problem)
{
    for (struct doubt *doubt = doubts; doubt < doubts + DOUBT_COUNT && log_thread(); doubt++) {
        uint32_t free = 0;

        if (atomic_compare_exchange_strong(&doubt->thread, &free, log_thread())) {
            doubt->subject = current_call()->tried;
            doubt->last_call = this_thread()->call_count + CALLS_IN_DOUBT;
            doubt->problem = *problem;
            doubt->problem.text = memcpy(doubt->text, problem->text, strlen(problem->text) + 1);
            this_thread()->doubt_count++;
            return true;
        }
    }
    return false;
}

void log_refusal(enum log_class kind, enum log_channel channel, const char *result, const char *format, ...)
{
    char text[FAILURE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    const struct problem problem = describe_failure(text, channel, result, format, arguments);
    va_end(arguments);

    if (kind == LOG_TRACE || (current_call()->tried && put_in_doubt(&problem)) || !warn_of_failure(&problem))
        trace_failure(&problem);
}

void log_note_trial(const void *subject)
{
    current_call()->tried = subject;
}

uint32_t log_call_count(void)
{
    return call_count;
}

static void write_past_call(const char *title, const struct past_call *past)
{
    log_write(LOG_ERR, CHANNEL_CRASH, "%s (thread %u, frame %u): %s", title, past->thread, past->frame, past->text);
}

void log_write_crash(const char *event)
{
    /* A program may handle one exception after another. */
    static _Atomic uint32_t last_written;
    const uint32_t last = call_count,
                   first = last - min_u32(last - atomic_exchange(&last_written, last), HISTORY_LENGTH);

    log_write_summary();
    log_write(LOG_ERR, CHANNEL_CRASH, "%s", event);
    for (uint32_t serial = first; serial++ != last;) {
        if (history[serial % HISTORY_LENGTH].serial == serial)
            write_past_call(serial == last ? "last call" : "call", &history[serial % HISTORY_LENGTH]);
    }
    if (last_failure.text[0])
        write_past_call("last failure", &last_failure);
    else
        log_write(LOG_ERR, CHANNEL_CRASH, "last failure: none");
}
