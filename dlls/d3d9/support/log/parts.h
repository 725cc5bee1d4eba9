/* What the files of the log share. They take no lock: a crash or an exit may end a thread at any point. */
#ifndef SUPPORT_LOG_PARTS_H
#define SUPPORT_LOG_PARTS_H

#include "support/log.h"

enum {
    LINE_SIZE = 2048
};

/* One occurrence of a line that is no trace. */
struct problem {
    enum log_class kind;
    enum log_channel channel;
    /* Hashes. A type is a row of the summary, and a cause is a line of the log. */
    uint64_t type, cause;
    const char *text;
};

/* lines.c */

/* See log_note_last_thread(). */
extern bool log_is_on_last_thread;

/* Threads count from 1. */
uint32_t log_thread(void);
const char *log_class_name(enum log_class kind);
const char *log_channel_name(enum log_channel channel);
/* Counts nothing. */
void log_write(enum log_class kind, enum log_channel channel, const char *format, ...) PRINTF_LIKE(3);

/* tally.c */

uint64_t problem_type(const char *format, const char *method);
/* Where `text` names an object, its other numbers do not count. */
uint64_t problem_cause(const char *text);
void tally_clear(void);
void tally_count(const struct problem *problem);
/* Counts the problem, and writes it if it is news. False if not. */
bool tally_tell(const struct problem *problem);

/* calls.c */

/* Warns of the doubtful refusals that still stand: those of one thread, or of all if that is 0. */
void doubts_settle(uint32_t thread);

#endif
