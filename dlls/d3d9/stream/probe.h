/* Draws the prepared draw once more, into a target of the caller's, to see what becomes of its fragments. The program's
 * targets and queries are left as they are. Each step needs encoder_prepare() first, and no N-patches. */
#ifndef STREAM_PROBE_H
#define STREAM_PROBE_H

#include "shader/probe.h"
#include "stream/encoder.h"
#include "support/map.h"

/* What can reject a fragment, in the order in which it is met. */
enum fragment_test {
    /* Not a test: all that the primitives cover inside the viewport passes. */
    TEST_NONE,
    TEST_DEPTH_CLIP,
    TEST_CLIP_PLANES,
    TEST_CULL,
    TEST_SCISSOR,
    TEST_TEXKILL,
    TEST_ALPHA,
    TEST_SAMPLE_MASK,
    TEST_DEPTH_BOUNDS,
    TEST_STENCIL,
    TEST_DEPTH,
    TEST_COUNT
};

/* Keeps the probes' programs, so it must be freed before encoder_recover(). */
struct prober {
    struct encoder *encoder;
    struct map programs;
    /* Those of the draw that was last surveyed. */
    struct probe_programs *current;
};

struct probe_facts {
    /* A bit for each test that is in force. */
    uint32_t tests;
    struct fragment_facts fragment;
};

void prober_init(struct prober *prober, struct encoder *encoder);
void prober_free(struct prober *prober);

/* What the draw really goes to, which may be stand-ins; and how. These two serve N-patches too. */
const struct gl_set_targets *probe_targets(const struct encoder *encoder);
const struct gl_set_raster *probe_raster(const struct encoder *encoder);
/* The same for a clear. `rect` may be NULL. */
RECT probe_cleared_area(const struct encoder *encoder, const RECT *rect);
struct image_part probe_cleared_depth(const struct encoder *encoder);

/* Comes before the other two, and is false for N-patches. These three are false when out of memory too. */
bool probe_survey(struct prober *prober, const struct draw *draw, struct probe_facts *facts);
/* Adds `mark` to each sample of `target` where a fragment passes every test up to `last`. The target needs the draw's
 * size and samples. */
bool probe_mark(struct prober *prober, const struct draw *draw, enum fragment_test last, struct gl_surface target,
                D3DCOLOR mark);
/* Writes what PROBE_LOOKUP gives. `depth` must be a copy of the draw's own, if it has one, and is changed. */
bool probe_lookup(struct prober *prober, const struct draw *draw, uint32_t lookup, struct gl_surface target,
                  struct gl_surface depth);

#endif
