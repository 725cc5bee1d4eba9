#include "platform/host.h"

#include <SDL.h>
#include <sys/utsname.h>

void host_describe(struct text *text)
{
    struct utsname kernel;
    SDL_version sdl;

    SDL_GetVersion(&sdl);
    text_printf(text, "SDL %u.%u.%u", sdl.major, sdl.minor, sdl.patch);
    if (!uname(&kernel))
        text_printf(text, " on %s %s", kernel.sysname, kernel.release);
}
