/* Takes the user's home folder and name out of what goes into a bug report. */
#ifndef SUPPORT_PRIVACY_H
#define SUPPORT_PRIVACY_H

#include "support/text.h"

/* Only at start-up. Until one of these is called nothing is taken out. */
void privacy_hide_home(const char *path);
void privacy_hide_name(const char *name);

/* Copies `text`, with "[home]" and "[user]" in their places; cut to fit. Letter case and the kind of slash do not
 * matter. Allocates nothing. */
void privacy_copy(char *out, size_t size, const char *text);
/* The same in place. */
void privacy_clean(struct text *text);

#endif
