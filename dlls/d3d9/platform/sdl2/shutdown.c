#include "platform/sdl2/shutdown.h"

#include "platform/sdl2/system.h"
#include "platform/thread.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

static _Atomic uint32_t current_era, delays;
static void *_Atomic watched_display;

/* Not for ever: the driver may have hung, or this be the child of a fork. */
static void end_era(void)
{
    enum {
        PAUSE_NS = NS_PER_SECOND / 1000,
        MOST_PAUSES = 5000
    };

    current_era++;
    for (uint32_t i = 0; delays && i < MOST_PAUSES; i++)
        time_sleep_ns(PAUSE_NS);
}

static int before_display_closes(UNUSED void *display, UNUSED void *codes)
{
    watched_display = NULL;
    end_era();
    return 0;
}

/* SDL gives no notice of SDL_Quit, but Xlib tells its extensions, the last first. EGL keeps a context that is current.
 */
static void watch_display(void *xlib)
{
    void *(*current_display)(void) = (__typeof__(current_display))SDL_GL_GetProcAddress("glXGetCurrentDisplay");
    /* Its result begins with the extension's number. */
    const int *(*add_extension)(void *display) = (__typeof__(add_extension))dlsym(xlib, "XAddExtension");
    void *(*call_at_close)(void *display, int extension, int (*function)(void *display, void *codes)) =
        (__typeof__(call_at_close))dlsym(xlib, "XESetCloseDisplay");
    void *display = current_display && add_extension && call_at_close ? current_display() : NULL;
    const int *extension =
        display && atomic_exchange(&watched_display, display) != display ? add_extension(display) : NULL;

    if (extension) {
        library_keep_loaded((const void *)before_display_closes);
        call_at_close(display, *extension, before_display_closes);
    }
}

uint32_t shutdown_watch(void)
{
    void *xlib = strcmp(SDL_GetCurrentVideoDriver(), "x11") ? NULL : dlopen("libX11.so.6", RTLD_LAZY | RTLD_NOLOAD);

    if (xlib) {
        watch_display(xlib);
        dlclose(xlib);
    }
    return current_era;
}

/* After the driver has registered its own functions, so that this one runs first. */
static void watch_exit(void)
{
    atexit(end_era);
}

bool shutdown_delay_begin(uint32_t era)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    pthread_once(&once, watch_exit);
    delays++;
    if (era == current_era)
        return true;
    shutdown_delay_end();
    return false;
}

void shutdown_delay_end(void)
{
    delays--;
}
