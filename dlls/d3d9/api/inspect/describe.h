/* A draw and its state in words, for the capture page. */
#ifndef API_INSPECT_DESCRIBE_H
#define API_INSPECT_DESCRIBE_H

#include "api/device.h"

/* The call on one line, as plain text. */
const char *draw_text(const struct draw *draw);
/* Tables of all that bears on the next draw. */
void describe_state(struct text *page, const struct device *device, const struct draw *draw);

#endif
