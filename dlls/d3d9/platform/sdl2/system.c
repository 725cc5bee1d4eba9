#include "platform/sdl2/system.h"

#include <stdatomic.h>

enum {
    /* SDL numbers its windows upwards but cannot list them, so a search goes this far past the highest number seen. */
    ID_SEARCH_MARGIN = 4096
};

static const char hidden_tag[] = "d3d9gl.hidden";
static _Atomic uint32_t highest_id, last_found_id, hidden_count;

bool video_start(void)
{
    return SDL_WasInit(SDL_INIT_VIDEO) || !SDL_InitSubSystem(SDL_INIT_VIDEO);
}

static void note_id(uint32_t id)
{
    if (id > highest_id)
        highest_id = id;
}

/* Asking SDL about the pointer itself would read freed memory. */
SDL_Window *window_from_handle(HWND handle)
{
    if (!handle || SDL_GetWindowFromID(last_found_id) == handle)
        return handle;
    for (uint32_t id = 1; id < highest_id + ID_SEARCH_MARGIN; id++) {
        if (SDL_GetWindowFromID(id) == handle) {
            note_id(id);
            last_found_id = id;
            return handle;
        }
    }
    return NULL;
}

static uint32_t count_program_windows(void)
{
    uint32_t count = 0;

    for (uint32_t id = 1; id < highest_id + ID_SEARCH_MARGIN; id++) {
        SDL_Window *window = SDL_GetWindowFromID(id);

        count += window && !SDL_GetWindowData(window, hidden_tag);
    }
    return count;
}

/* SDL sends SDL_QUIT only when the closed window is the very last, and it counts ours. */
static int quit_after_last_window(UNUSED void *context, SDL_Event *event)
{
    if (event->type == SDL_WINDOWEVENT && event->window.event == SDL_WINDOWEVENT_CLOSE &&
        count_program_windows() == 1 && SDL_GetHintBoolean("SDL_QUIT_ON_LAST_WINDOW_CLOSE", SDL_TRUE))
        SDL_PushEvent(&(SDL_Event){.type = SDL_QUIT});
    return 0;
}

SDL_Window *hidden_window_create(void)
{
    SDL_Window *window = SDL_CreateWindow("d3d9gl", 0, 0, 1, 1, SDL_WINDOW_OPENGL | SDL_WINDOW_HIDDEN);

    if (!window)
        return NULL;
    note_id(SDL_GetWindowID(window));
    SDL_SetWindowData(window, hidden_tag, window);
    hidden_count++;
    SDL_DelEventWatch(quit_after_last_window, NULL);
    SDL_AddEventWatch(quit_after_last_window, NULL);
    return window;
}

void hidden_window_destroy(SDL_Window *window)
{
    if (!--hidden_count)
        SDL_DelEventWatch(quit_after_last_window, NULL);
    if (window_from_handle(window))
        SDL_DestroyWindow(window);
}
