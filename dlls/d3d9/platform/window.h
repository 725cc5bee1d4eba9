/* The program's windows, the mouse cursor and the keyboard. */
#ifndef PLATFORM_WINDOW_H
#define PLATFORM_WINDOW_H

#include "platform/sdk.h"

/* The client area, with its corner at (0, 0). False, and an empty area, if the handle is no window. */
bool window_client_area(HWND window, RECT *area);
/* The same, on the program's thread, before a frame for the window is queued. False if there is no use in one. */
bool window_expect_frame(HWND window, RECT *area);
/* Where the client area's corner is on the desktop. */
POINT window_client_origin(HWND window);

/* F1 is 1, and 0 is never down. Keys count only while the program has the keyboard. */
bool function_key_is_down(uint32_t number);

struct system_cursor;

/* From top-down A8R8G8B8 rows without padding. NULL if the system cannot show it. */
struct system_cursor *system_cursor_create(const uint32_t *pixels, uint32_t width, uint32_t height, POINT hot_spot);
/* These three accept NULL. */
void system_cursor_destroy(struct system_cursor *cursor);
void system_cursor_show(const struct system_cursor *cursor, bool show);
/* False too while the program has hidden the system's cursor. */
bool system_cursor_is_showing(const struct system_cursor *cursor);
/* In desktop coordinates. */
void system_cursor_move(POINT position);

#endif
