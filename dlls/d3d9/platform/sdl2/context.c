/* SDL wants windows and contexts created on the program's thread; the render thread only borrows the context. */
#include "platform/context.h"
#include "platform/context_choice.h"
#include "platform/fpu.h"
#include "platform/sdl2/shutdown.h"
#include "platform/sdl2/system.h"
#include "support/log.h"

#include <stdlib.h>

#define LOG_CHANNEL CHANNEL_WINDOW

struct platform_context {
    bool debug;
    SDL_GLContext handle;
    /* See shutdown.h. */
    uint32_t era;
    SDL_Window *home, *target;
    /* A new window may have a destroyed one's address. */
    uint32_t target_id;
    /* The last window that OpenGL could not draw to. */
    SDL_Window *refused;
    /* The swap interval belongs to the window; -1 until it has been set for `target`. */
    int interval;
    char found[PLATFORM_FAILURE_SIZE];
    /* What was current on the thread that has entered. */
    SDL_Window *displaced_window;
    SDL_GLContext displaced_context;
};

/* The program lets this thread use SDL's video. */
static _Thread_local bool has_created_context;

gl_function platform_gl_function(const char *name)
{
    return (gl_function)SDL_GL_GetProcAddress(name);
}

static int request_flags(struct context_request request, bool debug)
{
    if (request.version == VERSION_LEGACY)
        return 0;
    return (debug ? SDL_GL_CONTEXT_DEBUG_FLAG : 0) | (request.robust_access ? SDL_GL_CONTEXT_ROBUST_ACCESS_FLAG : 0) |
           (request.forward_compatible ? SDL_GL_CONTEXT_FORWARD_COMPATIBLE_FLAG : 0);
}

static bool open_context(struct platform_context *context, struct context_request request)
{
    /* SDL takes the old way for any version below 3.0. */
    const int version = request.version == VERSION_LEGACY ? 11 : request.version;
    const struct {
        SDL_GLattr name;
        int value;
    } attributes[] = {
        {SDL_GL_CONTEXT_MAJOR_VERSION, version / 10},
        {SDL_GL_CONTEXT_MINOR_VERSION, version % 10},
        {SDL_GL_CONTEXT_PROFILE_MASK, version >= VERSION_FIRST_CORE ? SDL_GL_CONTEXT_PROFILE_CORE : 0},
        {SDL_GL_CONTEXT_FLAGS, request_flags(request, context->debug)},
        {SDL_GL_CONTEXT_RESET_NOTIFICATION,
         request.reset_notification ? SDL_GL_CONTEXT_RESET_LOSE_CONTEXT : SDL_GL_CONTEXT_RESET_NO_NOTIFICATION},
        {SDL_GL_CONTEXT_NO_ERROR, 0},
        {SDL_GL_SHARE_WITH_CURRENT_CONTEXT, 0},
    };
    /* SDL keeps attributes for the whole process, so the program's values are put back, as far as SDL tells them. */
    int saved[COUNT_OF(attributes)] = {0};

    for (size_t i = 0; i < COUNT_OF(attributes); i++) {
        SDL_GL_GetAttribute(attributes[i].name, &saved[i]);
        SDL_GL_SetAttribute(attributes[i].name, attributes[i].value);
    }
    context->handle = SDL_GL_CreateContext(context->home);
    for (size_t i = 0; i < COUNT_OF(attributes); i++)
        SDL_GL_SetAttribute(attributes[i].name, saved[i]);
    return context->handle;
}

static void close_context(struct platform_context *context)
{
    SDL_GL_DeleteContext(context->handle);
    context->handle = NULL;
}

static void note_displaced(struct platform_context *context)
{
    context->displaced_window = SDL_GL_GetCurrentWindow();
    context->displaced_context = SDL_GL_GetCurrentContext();
}

static void create_best_context(struct platform_context *context)
{
    static struct context_source source = {
        .open = open_context, .close = close_context, .find_function = platform_gl_function};

    /* SDL unloads OpenGL and EGL with the last window that uses them, but our pointers are for the whole process. */
    library_keep_loaded(SDL_GL_GetProcAddress("glGetString"));
    library_keep_loaded(SDL_GL_GetProcAddress("eglGetProcAddress"));
    note_displaced(context);
    if (context_open_best(&source, context, context->found))
        context->era = shutdown_watch();
    platform_context_leave(context);
}

struct platform_context *platform_context_create(bool debug)
{
    struct platform_context *context = calloc(1, sizeof(*context));

    if (!context)
        return NULL;
    context->debug = debug;
    has_created_context = true;

    /* Drivers do not expect unmasked exceptions, and their threads inherit this one's state. */
    const struct fpu_state fpu = fpu_enter_default();
    context->home = video_start() ? hidden_window_create() : NULL;
    if (context->home)
        snprintf(context->found, sizeof(context->found), "no OpenGL");
    else
        snprintf(context->found, sizeof(context->found), "no OpenGL (%s)", SDL_GetError());
    if (context->home)
        create_best_context(context);
    fpu_restore(fpu);
    return context;
}

bool platform_context_can_create(void)
{
    return has_created_context && SDL_WasInit(SDL_INIT_VIDEO);
}

void platform_context_destroy(struct platform_context *context)
{
    if (!context)
        return;
    /* SDL_Quit takes the window and the context with it. */
    if (context->handle && window_from_handle(context->home))
        close_context(context);
    if (context->home)
        hidden_window_destroy(context->home);
    free(context);
}

bool platform_context_attach(struct platform_context *context, char found[PLATFORM_FAILURE_SIZE])
{
    memcpy(found, context->found, PLATFORM_FAILURE_SIZE);
    return context->handle && !SDL_GL_MakeCurrent(context->home, context->handle);
}

void platform_context_detach(struct platform_context *context)
{
    if (context->handle && window_from_handle(context->home))
        SDL_GL_MakeCurrent(context->home, NULL);
    context->target = NULL;
}

bool platform_context_enter(struct platform_context *context)
{
    note_displaced(context);
    return context->handle && window_from_handle(context->home) && !SDL_GL_MakeCurrent(context->home, context->handle);
}

void platform_context_leave(struct platform_context *context)
{
    SDL_GL_MakeCurrent(context->displaced_window, context->displaced_context);
    context->target = NULL;
}

bool platform_context_hold(struct platform_context *context)
{
    return shutdown_delay_begin(context->era);
}

void platform_context_release(UNUSED struct platform_context *context)
{
    shutdown_delay_end();
}

/* Leaving a window that is gone may cause an X error. SDL then believes that the window is still current, and would
 * do nothing for a new one at the same address. */
static void go_home(struct platform_context *context)
{
    if (SDL_GL_MakeCurrent(context->home, context->handle))
        SDL_GL_MakeCurrent(context->home, context->handle);
    context->target = NULL;
}

bool platform_context_target(struct platform_context *context, HWND window)
{
    SDL_Window *next = window_borrow(window);

    if (next && next == context->target && SDL_GetWindowID(next) == context->target_id)
        return true;
    if (context->target)
        go_home(context);
    if (!next)
        return false;
    if (!(SDL_GetWindowFlags(next) & SDL_WINDOW_OPENGL) || SDL_GL_MakeCurrent(next, context->handle)) {
        if (next != context->refused)
            WARN("OpenGL cannot draw to window %p; with SDL_WINDOW_OPENGL, frames would need no copy", window);
        context->refused = next;
        go_home(context);
        window_return();
        return false;
    }
    context->target = next;
    context->target_id = SDL_GetWindowID(next);
    context->interval = -1;
    return true;
}

void platform_context_swap(struct platform_context *context, uint32_t interval)
{
    if (context->interval != (int)interval)
        SDL_GL_SetSwapInterval((int)interval);
    context->interval = (int)interval;
    SDL_GL_SwapWindow(context->target);
    window_return();
}

void platform_show_pixels(HWND window, const RECT *area, const void *pixels, uint32_t width, uint32_t height)
{
    SDL_Rect place = {area->left, area->top, area->right - area->left, area->bottom - area->top};

    if (!window_borrow(window))
        return;
    /* Or SDL would create the window anew and take this thread's context away, for a renderer of its own. */
    SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");

    SDL_Surface *screen = SDL_GetWindowSurface(window);
    SDL_Surface *picture = SDL_CreateRGBSurfaceWithFormatFrom((void *)pixels, (int)width, (int)height, 32,
                                                              (int)width * 4, SDL_PIXELFORMAT_RGB888);
    /* The blit leaves in `place` the part that is inside the window. */
    if (screen && picture && !SDL_BlitScaled(picture, NULL, screen, &place))
        SDL_UpdateWindowSurfaceRects(window, &place, 1);
    SDL_FreeSurface(picture);
    window_return();
}
