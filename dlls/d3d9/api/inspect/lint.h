/* Explains legal calls that draw the wrong thing: once each, with the remedy. */
#ifndef API_INSPECT_LINT_H
#define API_INSPECT_LINT_H

#include "api/device.h"

struct lint;

/* NULL when out of memory. */
struct lint *lint_create(struct device *device);
/* Accepts NULL. */
void lint_destroy(struct lint *lint);
/* After a draw. */
void lint_draw(struct lint *lint);

#endif
