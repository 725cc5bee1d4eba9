/* A layer is some pixels of a surface, each with a value. Layers are packed into scripts, since a page that is opened
 * from a file may read nothing else. page/layers.js is the reader.
 *
 * A layer is a list of runs, then the values of the runs' pixels. A run is three 32-bit words: the pixels since the
 * last run's end, counted row after row; its length; and a tag. Both parts are stored as planes: every first byte, then
 * every second. In the planes of values, each byte is the difference from the one before. */
#ifndef INSPECT_CAPTURE_LAYERS_H
#define INSPECT_CAPTURE_LAYERS_H

#include "inspect/capture/folder.h"

struct run {
    uint32_t gap, length, tag;
};

/* All zeros but for `value_size`, which may be 0, is an empty one. */
struct layer {
    uint32_t value_size;
    struct run *runs;
    uint8_t *values;
    uint32_t run_count, run_capacity, pixel_count, pixel_capacity, end;
    bool failed;
};

/* Starts as all zeros but for the folder. */
struct layer_store {
    struct capture_folder *folder;
    /* What waits for the next file. */
    uint8_t *waiting;
    uint32_t waiting_size, waiting_capacity;
    uint32_t file_count, layer_count;
    uint64_t unpacked_bytes;
    /* A layer did not fit, and so no later one is taken. */
    bool is_full;
};

/* `first` counts pixels row after row, and must lie beyond those added before. */
void layer_add(struct layer *layer, uint32_t first, uint32_t count, uint32_t tag, const void *values);
/* Frees it, and gives its number from 1; or 0, if it is empty or the store is full. Writes a record. */
uint32_t layer_store(struct layer_store *store, struct layer *layer);
void layer_store_close(struct layer_store *store);

#endif
