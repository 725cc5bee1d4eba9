/* Changing modes, which only full screen does. */
#ifndef PLATFORM_WIN32_DISPLAY_H
#define PLATFORM_WIN32_DISPLAY_H

#include "platform/display.h"

bool display_has_mode(const struct display *display, const struct display_mode *mode);
bool display_set_mode(const struct display *display, const struct display_mode *mode);
/* Gives every display the mode that the user chose for the desktop. */
void display_restore_modes(void);

#endif
