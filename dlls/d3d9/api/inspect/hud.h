/* Figures and a graph of frame times, in a corner of the window. The back buffer stays as it is. */
#ifndef API_INSPECT_HUD_H
#define API_INSPECT_HUD_H

#include "api/device.h"

struct hud;

/* NULL when out of memory. */
struct hud *hud_create(struct device *device);
/* Accepts NULL. */
void hud_destroy(struct hud *hud);
void hud_note_frame(struct hud *hud);
void hud_show(struct hud *hud, struct gl_present *present);

#endif
