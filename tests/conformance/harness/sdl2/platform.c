/* The harness on the native library, where a window is an SDL_Window. */
#include "conformance/harness/internal.h"

#include <SDL.h>

HWND open_window(int width, int height)
{
    if (!SDL_WasInit(SDL_INIT_VIDEO)) {
        /* SDL would turn an interrupt into an event that nothing here reads. */
        SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
        CHECK_THAT(SDL_Init(SDL_INIT_VIDEO) == 0, "SDL_Init: %s", SDL_GetError());
    }
    SDL_Window *window = SDL_CreateWindow("conformance", 0, 0, width, height, SDL_WINDOW_OPENGL);
    CHECK_THAT(window != NULL, "SDL_CreateWindow: %s", SDL_GetError());
    REQUIRE(window != NULL);
    return window;
}

void close_window(void *window)
{
    SDL_DestroyWindow(window);
}

/* SDL's connection to D-Bus is never closed. */
const char *__lsan_default_suppressions(void)
{
    return "leak:libdbus-1.so";
}

/* The program is linked against it. */
bool running_on_d3d9gl(void)
{
    return true;
}
