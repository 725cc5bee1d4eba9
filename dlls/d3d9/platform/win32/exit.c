#include "support/log/watch.h"

/* The compiler's runtime frees thread-local variables before any destructor runs, and goes on handing them out. This
 * runs before the destructors that log. */
__attribute__((destructor(300))) static void leave_thread_locals(void)
{
    log_note_last_thread();
}
