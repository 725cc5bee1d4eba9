/* The program's D3DPERF labels. They belong to no device, so they wait here for the next event of a capture. */
#ifndef INSPECT_CAPTURE_MARKERS_H
#define INSPECT_CAPTURE_MARKERS_H

#include "inspect/capture/folder.h"

enum marker_kind {
    MARKER_BEGIN,
    MARKER_END,
    MARKER_POINT
};

/* These two from any thread. The label is in UTF-8. */
bool markers_are_wanted(void);
void markers_note(enum marker_kind kind, const char *label);

/* Each capture starts once, and stops once. */
void markers_start(void);
void markers_stop(void);
/* Writes a record for each that is waiting. */
void markers_record(struct capture_folder *folder);

#endif
