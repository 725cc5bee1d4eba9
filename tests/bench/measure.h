/* Times frames, whichever API draws them. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include "app.h"

enum {
    FRAME_WIDTH = 640,
    FRAME_HEIGHT = 480
};

struct measure_options {
    const char *scene;
    /* A PPM file for one frame, or NULL. */
    const char *picture;
    /* With 0, only the first frame is timed. */
    double seconds;
    /* Multiplies the number of draws; objects shrink, so that as many pixels are filled. */
    uint32_t scale;
};

struct renderer {
    void (*draw)(uint32_t frame);
    void (*present)(void);
    /* Waits for all drawing so far, and returns the back buffer for the caller to free. */
    D3DCOLOR *(*read)(void);
};

struct measure_options measure_parse(int count, char **arguments);
/* Prints `first_frame_ms=...` as soon as that frame is complete, and later `frame_ms=...`, `cpu_ms=...` and
 * `longest_later_frame_ms=...`. */
void measure(const struct measure_options *options, const struct renderer *renderer);

#endif
