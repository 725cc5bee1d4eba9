/* SDL itself gives the display back while the window lacks the focus, so there are no events and no lost devices. */
#include "platform/fullscreen.h"
#include "platform/sdl2/system.h"

#include <stdlib.h>

struct fullscreen {
    HWND window;
};

static void release_window(HWND window)
{
    if (window_from_handle(window))
        SDL_SetWindowFullscreen(window, 0);
}

static bool arrange_window(SDL_Window *window, const struct fullscreen_request *request)
{
    const SDL_DisplayMode mode = {
        .w = (int)request->mode.width, .h = (int)request->mode.height, .refresh_rate = (int)request->mode.refresh_rate};
    const int centre = (int)SDL_WINDOWPOS_CENTERED_DISPLAY(request->display.number);

    if (SDL_GetWindowDisplayIndex(window) != (int)request->display.number)
        SDL_SetWindowPosition(window, centre, centre);
    SDL_ShowWindow(window);
    if (request->style == WINDOW_MODE_BORDERLESS)
        return !SDL_SetWindowFullscreen(window, SDL_WINDOW_FULLSCREEN_DESKTOP);
    if (request->style == WINDOW_MODE_WINDOWED)
        SDL_SetWindowFullscreen(window, 0);
    SDL_SetWindowSize(window, mode.w, mode.h);
    return request->style == WINDOW_MODE_WINDOWED ||
           (!SDL_SetWindowDisplayMode(window, &mode) && !SDL_SetWindowFullscreen(window, SDL_WINDOW_FULLSCREEN));
}

bool fullscreen_enter(struct fullscreen **fullscreen, const struct fullscreen_request *request)
{
    struct fullscreen *entered = *fullscreen ? *fullscreen : calloc(1, sizeof(*entered));
    SDL_Window *window = window_from_handle(request->window);
    const bool leave_window = request->leave_window && request->style == WINDOW_MODE_PROGRAM;

    if (!entered || !window || (!leave_window && !arrange_window(window, request))) {
        if (!*fullscreen)
            free(entered);
        return false;
    }
    if (entered->window != window)
        release_window(entered->window);
    entered->window = leave_window ? NULL : window;
    *fullscreen = entered;
    return true;
}

void fullscreen_leave(struct fullscreen *fullscreen)
{
    if (fullscreen)
        release_window(fullscreen->window);
    free(fullscreen);
}

/* fullscreen_enter() has already shown the window. */
void fullscreen_reveal(UNUSED struct fullscreen *fullscreen)
{
}
