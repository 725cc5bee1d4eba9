/* Finds, just before a draw is made, which pixels it covers and what becomes of it at each. */
#ifndef INSPECT_CAPTURE_FRAGMENTS_H
#define INSPECT_CAPTURE_FRAGMENTS_H

#include "inspect/capture/canvas.h"

struct fragments {
    /* False if nothing more is known, and any pixel may change. */
    bool were_probed;
    struct probe_facts facts;
    /* The layers' width, and the boxes around the pixels that are covered, and that passed every test. */
    uint32_t width;
    RECT covered, passed;
    /* A layer whose tags are the test that rejected the fragment which came furthest, or TEST_NONE. */
    uint32_t verdicts;
    /* For each cube lookup, a layer of three floats; 0 if no pixel came to it. */
    uint32_t lookups[MAX_PROBED_LOOKUPS];
    /* They would need too large a target. */
    bool lookups_left_out;
};

/* The encoder must be prepared for the draw. */
struct fragments fragments_find(struct recorder *recorder, const struct draw *draw);
/* As page/history.js knows it. */
const char *fragment_test_name(enum fragment_test test);

#endif
