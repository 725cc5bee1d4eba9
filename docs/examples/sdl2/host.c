#include "host.h"

#include <SDL.h>

HWND window_open(const char *title, struct extent size)
{
    if (SDL_Init(SDL_INIT_VIDEO) < 0)
        return NULL;
    return SDL_CreateWindow(title, SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED, size.width, size.height,
                            SDL_WINDOW_OPENGL | SDL_WINDOW_RESIZABLE);
}

void window_close(HWND window)
{
    SDL_DestroyWindow(window);
    SDL_Quit();
}

void window_set_title(HWND window, const char *title)
{
    SDL_SetWindowTitle(window, title);
}

struct extent window_size(HWND window)
{
    int width, height;

    SDL_GetWindowSize(window, &width, &height);
    return (struct extent){width, height};
}

int window_next_key(void)
{
    SDL_Event event;

    while (SDL_PollEvent(&event)) {
        if (event.type == SDL_QUIT)
            return KEY_ESCAPE;
        if (event.type == SDL_KEYDOWN && event.key.keysym.sym != SDLK_UNKNOWN)
            return event.key.keysym.sym;
    }
    return KEY_NONE;
}

double clock_seconds(void)
{
    return (double)SDL_GetPerformanceCounter() / (double)SDL_GetPerformanceFrequency();
}

void clock_pause(void)
{
    SDL_Delay(50);
}
