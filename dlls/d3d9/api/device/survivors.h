/* With lint on, names the devices and objects that are still alive when the process ends. */
#ifndef API_DEVICE_SURVIVORS_H
#define API_DEVICE_SURVIVORS_H

#include "api/device/device.h"

void survivors_add(struct device *device);
void survivors_remove(struct device *device);

/* The objects that the program has a reference to. */
struct survivors {
    uint32_t count;
    /* "cube#1, surface#4 (3 references) and 12 more" */
    char names[320];
};

/* All are traced on the resource channel. */
struct survivors survivors_find(const struct device_base *device, bool only_reset_blockers);

#endif
