/* One frame, written to a folder as a static HTML page with its pictures. */
#ifndef API_INSPECT_CAPTURE_H
#define API_INSPECT_CAPTURE_H

#include "api/device.h"

struct capture;

/* NULL, and the cause in the log, on failure. */
struct capture *capture_begin(struct device *device, uint32_t frame);
/* Just before a draw, with the encoder prepared for it. */
void capture_draw(struct capture *capture, const struct draw *draw);
/* Writes the page and frees the capture. `back_buffer` may be NULL. */
void capture_end(struct capture *capture, struct surface *back_buffer);

bool capture_is_running(void);
/* The program's label, in UTF-8, for the draws that follow. From any thread. */
void capture_note_marker(const char *label);

#endif
