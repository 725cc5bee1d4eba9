/* For those who watch over the whole log: the end of the process, and the bug report. */
#ifndef SUPPORT_LOG_WATCH_H
#define SUPPORT_LOG_WATCH_H

#include "support/log.h"

/* Called on any thread, with a whole line but for its end. It must not log. */
typedef void log_listener(enum log_class kind, enum log_channel channel, const char *line);

/* Applies `spec` on top of what log_configure() was given. */
void log_choose(const char *spec);
/* There is one listener at a time. Accepts NULL. */
void log_listen(log_listener *new_listener);

/* Gives at most `most_rows` rows of counts, the worst first. */
void log_summarize(uint32_t most_rows, void (*take)(void *context, const char *line), void *context);
/* Writes the summary, if logging is on or a line was held back, and if anything has happened since the last one. */
void log_write_summary(void);

/* Only one thread will log from now on, and it has no thread-local variables. Its number is 0. */
void log_note_last_thread(void);

/* How many calls have been put into words. */
uint32_t log_call_count(void);
/* Writes the summary, `event`, the last calls and the last failure. */
void log_write_crash(const char *event);

#endif
