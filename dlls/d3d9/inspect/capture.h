/* One frame, written to a folder as a static page that steps through its events. */
#ifndef INSPECT_CAPTURE_H
#define INSPECT_CAPTURE_H

#include "inspect/events.h"

struct capture;

/* The stream and the encoder must outlast it. NULL, and the cause in the log, on failure. */
struct capture *capture_begin(struct stream *stream, struct encoder *encoder, const char *program_name, uint32_t frame);
/* Finishes the page and frees the capture. `back_buffer` may be NULL. */
void capture_end(struct capture *capture, struct image *back_buffer);

/* These two make the call themselves. False when out of memory. */
bool capture_draw(struct capture *capture, const struct draw_event *draw);
void capture_clear(struct capture *capture, const struct clear_event *clear);
/* These two enclose a copy. */
void capture_before_copy(struct capture *capture, const struct copy_event *copy);
void capture_after_copy(struct capture *capture, const struct copy_event *copy);

#endif
