/* The log. A file that logs first defines LOG_CHANNEL as one of enum log_channel. */
#ifndef SUPPORT_LOG_H
#define SUPPORT_LOG_H

#include "support/util.h"

#include <stdatomic.h>
#include <stdio.h>

enum log_channel {
    CHANNEL_INIT,
    CHANNEL_CONFIG,
    CHANNEL_ADAPTER,
    CHANNEL_DEVICE,
    CHANNEL_STATE,
    CHANNEL_DRAW,
    CHANNEL_TEXTURE,
    CHANNEL_BUFFER,
    CHANNEL_RESOURCE,
    CHANNEL_SHADER,
    CHANNEL_QUERY,
    CHANNEL_PRESENT,
    CHANNEL_WINDOW,
    CHANNEL_MARKER,
    CHANNEL_GL,
    CHANNEL_CACHE,
    CHANNEL_LINT,
    CHANNEL_SUMMARY,
    CHANNEL_CRASH,
    CHANNEL_COUNT
};

enum log_class {
    LOG_ERR = 1,
    LOG_FIXME = 2,
    LOG_WARN = 4,
    LOG_TRACE = 8,
    /* Not a class of lines: calls are put into words, to be traced, or quoted by a refusal or after a crash. */
    LOG_CALLS = 16
};

/* For each channel, the classes that are on now. */
extern _Atomic uint8_t log_classes[CHANNEL_COUNT];

/* `spec` has WINEDEBUG's syntax, and may be NULL. Lines go to `file`, or to standard error if that is NULL. */
void log_configure(const char *spec, FILE *file);
/* Trace lines are written only in frames `first` to `last`. Frames count from 1. */
void log_limit_frames(uint32_t first, uint32_t last);
/* Whether any trace was asked for. A file opens with those of `init` even if not. */
bool log_wants_traces(void);
void log_next_frame(void);
uint32_t log_frame(void);

/* Written each time. A line that begins with a space continues the one before, and is not counted. */
void log_line(enum log_class kind, enum log_channel channel, const char *format, ...) PRINTF_LIKE(3);
/* Written once for each cause, and counted. The cause is the format and `subject`. Where that is NULL, the objects
 * that the line names take its place, or if it names none, its numbers. */
void log_problem(enum log_class kind, enum log_channel channel, const char *subject, const char *format, ...)
    PRINTF_LIKE(4);
/* `format` begins with the opening parenthesis, and so is never empty. */
void log_call(enum log_channel channel, const char *function, const char *format, ...) PRINTF_LIKE(3);
/* Quotes the thread's current call, then its result and the reason. `kind` is LOG_WARN or LOG_TRACE. */
void log_refusal(enum log_class kind, enum log_channel channel, const char *result, const char *format, ...)
    PRINTF_LIKE(4);

/* Formats a value for a log line. The text lasts until the thread has asked for 16 more. */
const char *log_text(const char *format, ...) PRINTF_LIKE(1);
/* Puts UTF-8 text from the program in quotes, with control characters escaped. */
const char *log_quote(const char *text);

#define LOG_IS_ON(kind, channel) UNLIKELY(atomic_load_explicit(&log_classes[channel], memory_order_relaxed) & (kind))
#define LOG(kind, channel, ...) (LOG_IS_ON(kind, channel) ? log_line(kind, channel, __VA_ARGS__) : (void)0)
#define LOG_PROBLEM(kind, channel, subject, ...)                                                                       \
    (LOG_IS_ON(kind, channel) ? log_problem(kind, channel, subject, __VA_ARGS__) : (void)0)
#define LOG_RESULT(kind, name, result, ...)                                                                            \
    (LOG_IS_ON(LOG_CALLS, LOG_CHANNEL) ? log_refusal(kind, LOG_CHANNEL, name, __VA_ARGS__) : (void)0, (result))

/* Opens every method: its arguments, if any, by name. A function called `cube_LockRect` appears as `LockRect(...)`. */
#define TRACE(...) (LOG_IS_ON(LOG_CALLS, LOG_CHANNEL) ? log_call(LOG_CHANNEL, __func__, "(" __VA_ARGS__) : (void)0)
/* A trace line that is not a call. */
#define NOTE(...) LOG(LOG_TRACE, LOG_CHANNEL, __VA_ARGS__)
#define WARN(...) LOG_PROBLEM(LOG_WARN, LOG_CHANNEL, NULL, __VA_ARGS__)
#define WARN_ABOUT(subject, ...) LOG_PROBLEM(LOG_WARN, LOG_CHANNEL, subject, __VA_ARGS__)
#define ERR(...) LOG_PROBLEM(LOG_ERR, LOG_CHANNEL, NULL, __VA_ARGS__)

/* Something that is not implemented; said once for each place in the code, and counted if logging is on. */
#define FIXME(...)                                                                                                     \
    do {                                                                                                               \
        static atomic_flag said = ATOMIC_FLAG_INIT;                                                                    \
        if (!atomic_flag_test_and_set(&said) || LOG_IS_ON(LOG_CALLS, LOG_CHANNEL))                                     \
            LOG_PROBLEM(LOG_FIXME, LOG_CHANNEL, "", __VA_ARGS__);                                                      \
    } while (0)

/* Gives `result`, and logs why. */
#define REFUSE(result, ...) LOG_RESULT(LOG_WARN, #result, result, __VA_ARGS__)
/* The same for a program that asked a question and did nothing wrong: the line is a trace. */
#define ANSWER_NO(result, ...) LOG_RESULT(LOG_TRACE, #result, result, __VA_ARGS__)
#define REFUSE_OR_ANSWER(is_question, result, ...)                                                                     \
    LOG_RESULT((is_question) ? LOG_TRACE : LOG_WARN, #result, result, __VA_ARGS__)
#define INVALID_CALL(...) REFUSE(D3DERR_INVALIDCALL, __VA_ARGS__)
#define NULL_OUTPUT() INVALID_CALL("the output pointer is NULL")
#define OUT_OF_MEMORY() REFUSE(E_OUTOFMEMORY, "the process is out of memory")

#endif
