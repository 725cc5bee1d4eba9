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
/* True if it has made the clear in the device's place. */
bool inspector_clear(struct inspector *inspector, const struct clear_event *clear);

struct watched_copy {
    /* May be NULL. */
    struct inspector *inspector;
    struct copy_event event;
};

void inspector_before_copy(const struct watched_copy *copy);
void inspector_after_copy(const struct watched_copy *copy);
/* Shows a copy that the rest of the block makes. The other arguments initialise its event. */
#define WATCH_COPY(its_inspector, ...)                                                                                 \
    const struct watched_copy watched __attribute__((cleanup(inspector_after_copy))) = {its_inspector, {__VA_ARGS__}}; \
    inspector_before_copy(&watched)

/* Before encoder_recover(). Accepts NULL. */
void inspector_lose_gpu(struct inspector *inspector);
/* After a clear of depth, or a copy to a depth buffer. Accepts NULL for the inspector. */
void inspector_depth_filled(struct inspector *inspector, const struct image *depth);
/* Before the buffers are swapped. It may add an overlay to `present`. */
void inspector_end_frame(struct inspector *inspector, struct image *back_buffer, const struct memory_use *memory,
                         struct gl_present *present);

#endif
