/* Lint, frame capture and the HUD. A device has an inspector only while one of them is on. */
#ifndef API_INSPECTOR_H
#define API_INSPECTOR_H

#include "api/device.h"

/* Draws, and looks at the draw. False when out of memory. */
static inline bool inspector_draw(struct device *device, const struct draw *draw)
{
    return encoder_draw(&device->encoder, draw);
}

#endif
