/* Standing in front of a window's own procedure, as Direct3D does with the focus window of a full-screen device. */
#ifndef PLATFORM_WIN32_SUBCLASS_H
#define PLATFORM_WIN32_SUBCLASS_H

#include "platform/win32/system.h"

struct window_message {
    HWND window;
    UINT code;
    WPARAM wparam;
    LPARAM lparam;
};

typedef LRESULT (*message_handler)(const struct window_message *message);

/* All windows share one handler. Installing it twice is the same as once. */
void subclass_install(HWND window, message_handler handler);
/* If the program has put a procedure in front of ours, ours has to stay, and the handler still gets the messages. */
void subclass_remove(HWND window);

LRESULT message_to_program(const struct window_message *message);
LRESULT message_to_system(const struct window_message *message);

#endif
