/* A canvas is a target whose every change is recorded: it keeps a copy of what it held, and stores what differs. */
#ifndef INSPECT_CAPTURE_CANVAS_H
#define INSPECT_CAPTURE_CANVAS_H

#include "inspect/capture/layers.h"
#include "inspect/capture/reader.h"
#include "stream/probe.h"

/* Where pixels come from and go to. */
struct recorder {
    struct prober prober;
    struct reader reader;
    struct layer_store store;
    struct map canvases;
};

struct target {
    /* What the program knows; and what is drawn to, which may be a stand-in. */
    struct image_part part;
    struct gl_surface surface;
};

/* The layer of what an event changed on a canvas; 0 for nothing. */
struct change_record {
    uint32_t canvas, layer;
};

void recorder_init(struct recorder *recorder, struct stream *stream, struct encoder *encoder,
                   struct capture_folder *folder);
void recorder_free(struct recorder *recorder);

/* These two write records, and give canvas 0 when out of memory. */

/* Before an event: what was there at first, or has been written by other means, such as a lock. `version` is what the
 * image's was before the event was prepared. */
struct change_record canvas_catch_up(struct recorder *recorder, const struct target *target, uint32_t version);
/* After an event that changed nothing outside `area`, which is in real pixels and may be NULL for all. */
struct change_record canvas_update(struct recorder *recorder, const struct target *target, const RECT *area);

/* After a failure no more pixels are recorded, since each layer builds on those before. */
static inline void recorder_give_up(struct recorder *recorder)
{
    recorder->store.is_full = recorder->store.folder->is_damaged = true;
}

#endif
