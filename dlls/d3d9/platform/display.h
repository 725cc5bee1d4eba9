/* The displays and their modes. */
#ifndef PLATFORM_DISPLAY_H
#define PLATFORM_DISPLAY_H

#include "platform/sdk.h"

enum {
    MAX_DISPLAYS = 16,
    DISPLAY_NAME_SIZE = 32,
    /* For a display that does not state its own. */
    USUAL_REFRESH_RATE = 60
};

struct display {
    /* The system's own number for it. */
    uint32_t number;
    char name[DISPLAY_NAME_SIZE];
    /* The graphics card's PCI identifiers; 0 where the system does not say. */
    uint32_t vendor_id, device_id;
};

/* The colour depth is never changed: a 16-bit back buffer is converted when it is presented. */
struct display_mode {
    uint32_t width, height, refresh_rate;
    bool interlaced;
    /* Clockwise. */
    uint32_t quarter_turns;
};

/* The primary display comes first. */
uint32_t display_list(struct display displays[MAX_DISPLAYS]);
/* NULL for a display that has been detached. */
HMONITOR display_monitor(const struct display *display);
/* Its place on the desktop. */
RECT display_bounds(const struct display *display);
LUID display_luid(const struct display *display);

bool display_current_mode(const struct display *display, struct display_mode *mode);
/* In no order, and maybe more than once. False past the last. */
bool display_mode_at(const struct display *display, uint32_t index, struct display_mode *mode);

#endif
