/* SDL wants windows and contexts created on the program's thread; the render thread only borrows the context. */
#include "platform/context.h"
#include "platform/fpu.h"
#include "platform/sdl2/system.h"
#include "support/log.h"

#include <stdlib.h>

#define LOG_CHANNEL CHANNEL_WINDOW

enum {
    STRING_RENDERER = 0x1f01,
    STRING_VERSION = 0x1f02
};

struct platform_context {
    SDL_GLContext handle;
    SDL_Window *home, *target;
    /* A new window may have a destroyed one's address. */
    uint32_t target_id;
    /* The last window that OpenGL could not draw to. */
    SDL_Window *refused;
    /* The swap interval belongs to the window; -1 until it has been set for `target`. */
    int interval;
    char found[PLATFORM_FAILURE_SIZE];
};

/* SDL keeps these for the whole process, so the program's values are put back. */
static const SDL_GLattr changed_attributes[] = {SDL_GL_CONTEXT_MAJOR_VERSION, SDL_GL_CONTEXT_MINOR_VERSION,
                                                SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_FLAGS,
                                                SDL_GL_SHARE_WITH_CURRENT_CONTEXT};

gl_function platform_gl_function(const char *name)
{
    return (gl_function)SDL_GL_GetProcAddress(name);
}

static SDL_GLContext create_version(SDL_Window *window, int major, int minor, int profile, int flags)
{
    const int values[COUNT_OF(changed_attributes)] = {major, minor, profile, flags, 0};
    int saved[COUNT_OF(changed_attributes)] = {0};

    for (size_t i = 0; i < COUNT_OF(changed_attributes); i++) {
        SDL_GL_GetAttribute(changed_attributes[i], &saved[i]);
        SDL_GL_SetAttribute(changed_attributes[i], values[i]);
    }

    SDL_GLContext handle = SDL_GL_CreateContext(window);
    for (size_t i = 0; i < COUNT_OF(changed_attributes); i++)
        SDL_GL_SetAttribute(changed_attributes[i], saved[i]);
    return handle;
}

static void describe_old_driver(struct platform_context *context)
{
    SDL_GLContext legacy = create_version(context->home, 1, 1, 0, 0);
    const char *(*get_string)(unsigned name) = (const char *(*)(unsigned))platform_gl_function("glGetString");

    if (!legacy)
        return;

    const char *version = get_string ? get_string(STRING_VERSION) : NULL;
    if (version)
        snprintf(context->found, sizeof(context->found), "OpenGL %.*s (%s)", (int)strcspn(version, " "), version,
                 get_string(STRING_RENDERER));
    SDL_GL_DeleteContext(legacy);
}

static void create_core_context(struct platform_context *context, int flags)
{
    SDL_Window *program_window = SDL_GL_GetCurrentWindow();
    SDL_GLContext program_context = SDL_GL_GetCurrentContext();

    /* With robust access, a draw that reads past a buffer cannot crash the driver. */
    context->handle =
        create_version(context->home, 3, 3, SDL_GL_CONTEXT_PROFILE_CORE, flags | SDL_GL_CONTEXT_ROBUST_ACCESS_FLAG);
    if (!context->handle)
        context->handle = create_version(context->home, 3, 3, SDL_GL_CONTEXT_PROFILE_CORE, flags);
    if (!context->handle)
        describe_old_driver(context);
    SDL_GL_MakeCurrent(program_window, program_context);
}

struct platform_context *platform_context_create(bool debug)
{
    struct platform_context *context = calloc(1, sizeof(*context));

    if (!context)
        return NULL;

    /* Drivers do not expect unmasked exceptions, and their threads inherit this one's state. */
    const struct fpu_state fpu = fpu_enter_default();
    context->home = video_start() ? hidden_window_create() : NULL;
    if (context->home)
        snprintf(context->found, sizeof(context->found), "no OpenGL");
    else
        snprintf(context->found, sizeof(context->found), "no OpenGL (%s)", SDL_GetError());
    if (context->home)
        create_core_context(context, debug ? SDL_GL_CONTEXT_DEBUG_FLAG : 0);
    fpu_restore(fpu);
    return context;
}

void platform_context_destroy(struct platform_context *context)
{
    if (!context)
        return;
    /* SDL_Quit takes the window and the context with it. */
    if (context->handle && window_from_handle(context->home))
        SDL_GL_DeleteContext(context->handle);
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

bool platform_context_target(struct platform_context *context, HWND window)
{
    SDL_Window *next = window_borrow(window);

    if (next && next == context->target && SDL_GetWindowID(next) == context->target_id)
        return true;
    if (context->target)
        SDL_GL_MakeCurrent(context->home, context->handle);
    context->target = NULL;
    if (!next)
        return false;
    if (!(SDL_GetWindowFlags(next) & SDL_WINDOW_OPENGL) || SDL_GL_MakeCurrent(next, context->handle)) {
        if (next != context->refused)
            WARN("OpenGL cannot draw to window %p; with SDL_WINDOW_OPENGL, frames would need no copy", window);
        context->refused = next;
        SDL_GL_MakeCurrent(context->home, context->handle);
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
