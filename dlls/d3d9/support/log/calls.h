/* Two turns in the life of a call that a plain REFUSE cannot follow. */
#ifndef SUPPORT_LOG_CALLS_H
#define SUPPORT_LOG_CALLS_H

#include "support/log.h"

bool log_enter_callout(void);
void log_leave_callout(const bool *entered);

/* Until the end of the block, code may run that calls Direct3D itself: the program's, or another of our methods.
 * Afterwards a refusal quotes the outer call again. */
#define CALLOUT() const bool in_callout __attribute__((cleanup(log_leave_callout), unused)) = log_enter_callout()

void log_note_trial(const void *subject);
void log_note_other_way(const void *subject);

/* The current call may be a trial. So its refusal is traced now, and warned of only if the program does not soon
 * reach `subject` another way. */
#define MAY_BE_A_TRIAL(subject) (LOG_IS_ON(LOG_CALLS, LOG_CHANNEL) ? log_note_trial(subject) : (void)0)
#define REACHED_ANOTHER_WAY(subject) (LOG_IS_ON(LOG_CALLS, LOG_CHANNEL) ? log_note_other_way(subject) : (void)0)

#endif
