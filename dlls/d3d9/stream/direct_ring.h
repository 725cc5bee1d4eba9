/* The driver's own memory, in which the program's thread puts a chunk's vertices so that they are copied only once. A
 * part is used again when the GPU has finished its frame. Nothing waits for that: a chunk has memory of its own too. */
#ifndef STREAM_DIRECT_RING_H
#define STREAM_DIRECT_RING_H

#include "gl/commands.h"

enum {
    /* More than can be unfinished; a power of two, so that their count may wrap. */
    REMEMBERED_FRAMES = 64
};

/* Positions count the bytes since the start, through all rounds. */
struct direct_ring {
    /* NULL, or DIRECT_RING_SIZE bytes. */
    uint8_t *memory;
    uint64_t position;
    /* Where the ring stood after so many frames. */
    uint64_t frame_ends[REMEMBERED_FRAMES];
};

/* AREA_CAPACITY bytes that no unfinished frame reads, or NULL. */
uint8_t *direct_ring_borrow(struct direct_ring *ring, uint32_t frames_finished);
/* Keeps the start of what was last borrowed. */
void direct_ring_keep(struct direct_ring *ring, uint32_t size);
void direct_ring_end_frame(struct direct_ring *ring, uint32_t frames_submitted);

#endif
