/* Reads parts of surfaces back, and keeps the targets that this and the probes need. All sizes here are real ones. */
#ifndef INSPECT_CAPTURE_READER_H
#define INSPECT_CAPTURE_READER_H

#include "stream/image.h"

enum {
    /* One draw needs fewer. */
    MAX_SCRATCH_TARGETS = 12
};

/* Starts as all zeros but for the stream. */
struct reader {
    struct stream *stream;
    /* The last used comes first. */
    struct image *targets[MAX_SCRATCH_TARGETS];
    uint8_t *pixels;
    uint32_t capacity;
};

void reader_free(struct reader *reader);
/* A target with the size and samples of `model`. A new one holds zeros. It has no texture when out of memory. */
struct gl_surface reader_scratch(struct reader *reader, const struct format *format, struct gl_surface model);
void reader_copy(struct reader *reader, struct gl_surface to, struct gl_surface from, const RECT *rect);
/* Rows without padding in the texture's format, with samples resolved. They last until the next read. NULL when out of
 * memory. */
uint8_t *reader_read(struct reader *reader, struct gl_surface surface, const RECT *rect);

#endif
