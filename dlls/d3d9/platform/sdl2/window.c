#include "platform/window.h"
#include "platform/sdl2/system.h"

bool window_client_area(HWND window, RECT *area)
{
    SDL_Window *found = window_from_handle(window);
    int width = 0, height = 0;

    if (found)
        SDL_GL_GetDrawableSize(found, &width, &height);
    *area = (RECT){0, 0, width, height};
    return found;
}

bool window_expect_frame(HWND window, RECT *area)
{
    return window_client_area(window, area) && window_lend(window);
}

POINT window_client_origin(HWND window)
{
    int x = 0, y = 0;

    if (window_from_handle(window))
        SDL_GetWindowPosition(window, &x, &y);
    return (POINT){x, y};
}

bool function_key_is_down(uint32_t number)
{
    return number &&
           SDL_GetKeyboardState(NULL)[number <= 12 ? SDL_SCANCODE_F1 + number - 1 : SDL_SCANCODE_F13 + number - 13];
}

struct system_cursor *system_cursor_create(const uint32_t *pixels, uint32_t width, uint32_t height, POINT hot_spot)
{
    SDL_Surface *picture = SDL_CreateRGBSurfaceWithFormatFrom((void *)pixels, (int)width, (int)height, 32,
                                                              (int)width * 4, SDL_PIXELFORMAT_ARGB8888);
    SDL_Cursor *cursor = picture ? SDL_CreateColorCursor(picture, hot_spot.x, hot_spot.y) : NULL;

    SDL_FreeSurface(picture);
    return (struct system_cursor *)cursor;
}

void system_cursor_destroy(struct system_cursor *cursor)
{
    /* SDL_Quit frees all cursors. */
    if (cursor && SDL_WasInit(SDL_INIT_VIDEO))
        SDL_FreeCursor((SDL_Cursor *)cursor);
}

void system_cursor_show(const struct system_cursor *cursor, bool show)
{
    if (cursor && show)
        SDL_SetCursor((SDL_Cursor *)cursor);
    SDL_ShowCursor(cursor && show ? SDL_ENABLE : SDL_DISABLE);
}

bool system_cursor_is_showing(const struct system_cursor *cursor)
{
    return cursor && SDL_GetCursor() == (const SDL_Cursor *)cursor && SDL_ShowCursor(SDL_QUERY) == SDL_ENABLE;
}

void system_cursor_move(POINT position)
{
    int x, y;

    /* Programs call this for each motion event, and a needless move would cause another. */
    SDL_GetGlobalMouseState(&x, &y);
    if (x != position.x || y != position.y)
        SDL_WarpMouseGlobal(position.x, position.y);
}
