#include "platform/window.h"
#include "platform/win32/system.h"

#include <stdlib.h>

bool window_client_area(HWND window, RECT *area)
{
    if (window && GetClientRect(window, area))
        return true;
    *area = (RECT){0};
    return false;
}

bool window_expect_frame(HWND window, RECT *area)
{
    window_prepare_for_opengl(window);
    return window_client_area(window, area);
}

POINT window_client_origin(HWND window)
{
    POINT origin = {0};

    ClientToScreen(window, &origin);
    return origin;
}

bool function_key_is_down(uint32_t number)
{
    DWORD process = 0;

    if (!number || GetAsyncKeyState(VK_F1 + (int)number - 1) >= 0)
        return false;
    GetWindowThreadProcessId(GetForegroundWindow(), &process);
    return process == GetCurrentProcessId();
}

struct system_cursor *system_cursor_create(const uint32_t *pixels, uint32_t width, uint32_t height, POINT hot_spot)
{
    const uint32_t mask_pitch = round_up(width, 16) / 8;
    uint8_t *mask = calloc(height, mask_pitch);
    uint32_t *colors = calloc(height, width * sizeof(*colors));
    HCURSOR cursor = NULL;

    if (mask && colors) {
        /* Windows uses the mask when no pixel has any alpha, and would then invert the screen under any colour. */
        for (uint32_t i = 0; i < width * height; i++) {
            if (pixels[i] >> 24)
                colors[i] = pixels[i];
            else
                mask[i / width * mask_pitch + i % width / 8] |= 0x80 >> (i % width % 8);
        }

        ICONINFO parts = {FALSE, hot_spot.x, hot_spot.y, CreateBitmap((int)width, (int)height, 1, 1, mask),
                          CreateBitmap((int)width, (int)height, 1, 32, colors)};
        cursor = parts.hbmMask && parts.hbmColor ? CreateIconIndirect(&parts) : NULL;
        DeleteObject(parts.hbmMask);
        DeleteObject(parts.hbmColor);
    }
    free(mask);
    free(colors);
    return (struct system_cursor *)cursor;
}

void system_cursor_destroy(struct system_cursor *cursor)
{
    if (!cursor)
        return;
    if (GetCursor() == (HCURSOR)cursor)
        SetCursor(NULL);
    DestroyCursor((HCURSOR)cursor);
}

void system_cursor_show(const struct system_cursor *cursor, bool show)
{
    SetCursor(show ? (HCURSOR)cursor : NULL);
}

bool system_cursor_is_showing(const struct system_cursor *cursor)
{
    CURSORINFO current = {.cbSize = sizeof(current)};

    return cursor && GetCursorInfo(&current) && (current.flags & CURSOR_SHOWING) && current.hCursor == (HCURSOR)cursor;
}

void system_cursor_move(POINT position)
{
    POINT current;

    /* Programs call this for each WM_MOUSEMOVE, and a needless move would cause another. */
    if (!GetCursorPos(&current) || current.x != position.x || current.y != position.y)
        SetCursorPos(position.x, position.y);
}
