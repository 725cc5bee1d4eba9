/* Lint, frame capture and the HUD. A device has an inspector only if one of them can come into play. */
#ifndef API_INSPECT_INSPECTOR_H
#define API_INSPECT_INSPECTOR_H

#include "api/device.h"

/* Sets device->inspector if need be. False when out of memory. */
bool inspector_create(struct device *device);
void inspector_destroy(struct device *device);

/* Draws, and looks at the draw. False when out of memory. */
bool inspector_draw(struct device *device, const struct draw *draw);
void inspector_end_frame(struct device *device, struct surface *back_buffer, struct gl_present *present);

#endif
