#include "platform/display.h"
#include "platform/sdl2/system.h"

#include <stdio.h>

uint32_t display_list(struct display displays[MAX_DISPLAYS])
{
    const int found = video_start() ? SDL_GetNumVideoDisplays() : 0;
    const uint32_t count = found > 0 ? min_u32(found, MAX_DISPLAYS) : 0;

    for (uint32_t i = 0; i < count; i++) {
        displays[i] = (struct display){.number = i};
        snprintf(displays[i].name, DISPLAY_NAME_SIZE, "\\\\.\\DISPLAY%u", i + 1);
    }
    return count;
}

/* SDL's display index, plus one so that it is never NULL. */
HMONITOR display_monitor(const struct display *display)
{
    return (int)display->number < SDL_GetNumVideoDisplays() ? (HMONITOR)(uintptr_t)(display->number + 1) : NULL;
}

RECT display_bounds(const struct display *display)
{
    SDL_Rect bounds = {0};

    SDL_GetDisplayBounds((int)display->number, &bounds);
    return (RECT){bounds.x, bounds.y, bounds.x + bounds.w, bounds.y + bounds.h};
}

LUID display_luid(const struct display *display)
{
    return (LUID){.LowPart = display->number + 1};
}

static bool convert_mode(int error, const SDL_DisplayMode *found, struct display_mode *mode)
{
    if (!error)
        *mode =
            (struct display_mode){.width = found->w,
                                  .height = found->h,
                                  .refresh_rate = found->refresh_rate > 0 ? found->refresh_rate : USUAL_REFRESH_RATE};
    return !error;
}

bool display_current_mode(const struct display *display, struct display_mode *mode)
{
    SDL_DisplayMode found;

    return convert_mode(SDL_GetCurrentDisplayMode((int)display->number, &found), &found, mode);
}

bool display_mode_at(const struct display *display, uint32_t index, struct display_mode *mode)
{
    SDL_DisplayMode found;

    return convert_mode(SDL_GetDisplayMode((int)display->number, (int)index, &found), &found, mode);
}
