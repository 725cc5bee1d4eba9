/* Lint, frame capture and the HUD. A device has an inspector only if one of them can come into play. */
#ifndef INSPECT_INSPECTOR_H
#define INSPECT_INSPECTOR_H

#include "inspect/events.h"

/* The device owns it, and calls it under its lock. */
struct inspector;

bool inspector_is_wanted(void);
/* The three arguments must outlast it. NULL when out of memory. */
struct inspector *inspector_create(struct stream *stream, struct encoder *encoder, const char *program_name);
/* Accepts NULL. */
void inspector_destroy(struct inspector *inspector);

/* Makes the draw in the device's place, so that it can look before and after. False when out of memory. */
bool inspector_draw(struct inspector *inspector, const struct draw_event *draw);
/* After a clear of depth, or a copy to a depth buffer. Accepts NULL for the inspector. */
void inspector_depth_filled(struct inspector *inspector, const struct image *depth);
/* Before the buffers are swapped. It may add an overlay to `present`. */
void inspector_end_frame(struct inspector *inspector, struct image *back_buffer, const struct memory_use *memory,
                         struct gl_present *present);

#endif
