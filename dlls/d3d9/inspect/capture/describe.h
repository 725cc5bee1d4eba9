/* A draw and its state in words. */
#ifndef INSPECT_CAPTURE_DESCRIBE_H
#define INSPECT_CAPTURE_DESCRIBE_H

#include "inspect/capture/folder.h"
#include "inspect/events.h"
#include "support/map.h"

/* The call on one line, as plain text. */
const char *draw_text(const struct draw *draw);
/* All that bears on the draw, as rows of a table. Each row that is not yet in `known_rows`, which starts as all zeros,
 * gets a record. `ids` gets the rows' numbers, with commas between. */
void describe_state(struct capture_folder *folder, struct map *known_rows, const struct draw_event *draw,
                    uint32_t sampler_mask, const struct gl_features *features, struct text *ids);

#endif
