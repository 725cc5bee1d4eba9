/* A window and a clock, from Win32 or, in a native build, from SDL2. */
#ifndef EXAMPLES_HOST_H
#define EXAMPLES_HOST_H

#include <stdbool.h>
#include <stdint.h>
#include <windows.h>

enum {
    KEY_NONE = 0,
    KEY_ESCAPE = 27
};

struct extent {
    uint32_t width, height;
};

/* NULL on failure. */
HWND window_open(const char *title, struct extent size);
void window_close(HWND window);
void window_set_title(HWND window, const char *title);
struct extent window_size(HWND window);
/* Handles waiting events up to the next key, given as a lower-case character. Closing counts as KEY_ESCAPE. */
int window_next_key(void);

double clock_seconds(void);
/* Sleeps for a moment, when there is nothing to draw. */
void clock_pause(void);

#endif
