/* Explains legal calls that draw the wrong thing: once each, with the remedy. */
#ifndef INSPECT_LINT_H
#define INSPECT_LINT_H

#include "inspect/events.h"

struct lint;

/* NULL when out of memory. */
struct lint *lint_create(void);
/* Accepts NULL. */
void lint_destroy(struct lint *lint);
/* After a draw. */
void lint_draw(struct lint *lint, const struct draw_event *draw, const struct prepared_draw *prepared);
/* After a clear of depth, or a copy to a depth buffer. */
void lint_depth_filled(struct lint *lint, const struct image *depth);
void lint_end_frame(struct lint *lint);

/* Whether a level was ever given contents. With lint on, one counts that was filled through another level's lock. */
bool lint_holds_data(struct image_part part);

#endif
