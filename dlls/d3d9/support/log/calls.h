/* Two turns in the life of a call that a plain REFUSE cannot follow. */
#ifndef SUPPORT_LOG_CALLS_H
#define SUPPORT_LOG_CALLS_H

#include "support/log.h"

bool log_enter_callout(void);
void log_leave_callout(const bool *entered);

/* Until the end of the block, code may run that calls Direct3D itself: the program's, or another of our methods.
 * Afterwards a refusal quotes the outer call again. */
#define CALLOUT() const bool in_callout __attribute__((cleanup(log_leave_callout), unused)) = log_enter_callout()

void log_doubt(const void *subject, enum log_channel channel, const char *result, const char *format, ...)
    PRINTF_LIKE(4);
void log_withdraw_doubt(const void *subject);

/* For a call that may be a trial. It is traced now, and warned of soon, unless the program takes the other way. */
#define REFUSE_IN_DOUBT(subject, result, ...)                                                                          \
    (LOG_IS_ON(LOG_CALLS, LOG_CHANNEL) ? log_doubt(subject, LOG_CHANNEL, #result, __VA_ARGS__) : (void)0, (result))
#define WITHDRAW_DOUBT(subject) (LOG_IS_ON(LOG_CALLS, LOG_CHANNEL) ? log_withdraw_doubt(subject) : (void)0)

#endif
