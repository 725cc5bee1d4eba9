/* WGL. The context belongs to a message-only window of the render thread, and visits the program's windows. */
#include "platform/context.h"
#include "platform/context_choice.h"
#include "platform/fpu.h"
#include "platform/win32/system.h"
#include "support/log.h"

#include <stdlib.h>

#define LOG_CHANNEL CHANNEL_WINDOW

/* From WGL_ARB_create_context and WGL_ARB_create_context_robustness. */
enum {
    ATTRIBUTE_MAJOR_VERSION = 0x2091,
    ATTRIBUTE_MINOR_VERSION = 0x2092,
    ATTRIBUTE_FLAGS = 0x2094,
    ATTRIBUTE_PROFILE = 0x9126,
    ATTRIBUTE_RESET_STRATEGY = 0x8256,
    LOSE_CONTEXT_ON_RESET = 0x8252,
    FLAG_DEBUG = 1,
    FLAG_FORWARD_COMPATIBLE = 2,
    FLAG_ROBUST_ACCESS = 4,
    PROFILE_CORE = 1
};

typedef HGLRC(WINAPI *create_context_function)(HDC dc, HGLRC share, const int *attributes);
typedef BOOL(WINAPI *set_format_function)(HDC dc, int format);

/* Loaded at run time and never unloaded: few drivers survive that, and one may itself import d3d9.dll. */
static struct {
    HMODULE module;
    HGLRC(WINAPI *CreateContext)(HDC dc);
    BOOL(WINAPI *DeleteContext)(HGLRC context);
    BOOL(WINAPI *MakeCurrent)(HDC dc, HGLRC context);
    HGLRC(WINAPI *GetCurrentContext)(void);
    HDC(WINAPI *GetCurrentDC)(void);
    PROC(WINAPI *GetProcAddress)(const char *name);
    /* All our contexts have this format, and so the same driver. */
    _Atomic int pixel_format;
    _Atomic set_format_function SetPixelFormatWINE;
    /* Finding these takes a throwaway context. */
    _Atomic bool has_robustness;
    _Atomic create_context_function CreateContextAttribs;
} wgl;

enum {
    /* An editor presents to a few views in turn, and Wine rebuilds a window's surface whenever its DC is released. */
    KEPT_WINDOWS = 16
};

struct drawable {
    HWND window;
    HDC dc;
    /* The swap interval belongs to the window; -1 until it has been set. */
    int interval;
};

struct platform_context {
    bool debug;
    HGLRC handle;
    struct drawable home;
    HWND home_parent;
    /* The most recently used first. */
    struct drawable targets[KEPT_WINDOWS];
    bool is_at_home;
    /* The last window that OpenGL could not draw to. */
    HWND refused;
    BOOL(WINAPI *SwapInterval)(int interval);
    /* What was current on the thread that has entered. */
    HDC displaced_dc;
    HGLRC displaced_context;
};

static const PIXELFORMATDESCRIPTOR wanted_format = {
    .nSize = sizeof(wanted_format),
    .nVersion = 1,
    .dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_DOUBLEBUFFER,
    .iPixelType = PFD_TYPE_RGBA,
    .cColorBits = 24,
    /* Not for us: a program that later uses OpenGL in the window cannot change the format. */
    .cDepthBits = 24,
    .cStencilBits = 8,
};

static BOOL CALLBACK load_opengl(UNUSED INIT_ONCE *once, UNUSED void *parameter, UNUSED void **context)
{
    /* A DLL's start-up code may change the floating-point state, or trip over the program's. */
    const struct fpu_state fpu = fpu_enter_default();
    HMODULE module = LoadLibraryW(L"opengl32.dll");

    fpu_restore(fpu);
    wgl.CreateContext = (__typeof__(wgl.CreateContext))module_function(module, "wglCreateContext");
    wgl.DeleteContext = (__typeof__(wgl.DeleteContext))module_function(module, "wglDeleteContext");
    wgl.MakeCurrent = (__typeof__(wgl.MakeCurrent))module_function(module, "wglMakeCurrent");
    wgl.GetCurrentContext = (__typeof__(wgl.GetCurrentContext))module_function(module, "wglGetCurrentContext");
    wgl.GetCurrentDC = (__typeof__(wgl.GetCurrentDC))module_function(module, "wglGetCurrentDC");
    wgl.GetProcAddress = (__typeof__(wgl.GetProcAddress))module_function(module, "wglGetProcAddress");
    if (wgl.CreateContext && wgl.DeleteContext && wgl.MakeCurrent && wgl.GetCurrentContext && wgl.GetCurrentDC &&
        wgl.GetProcAddress)
        wgl.module = module;
    return TRUE;
}

struct platform_context *platform_context_create(bool debug)
{
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    struct platform_context *context = calloc(1, sizeof(*context));

    InitOnceExecuteOnce(&once, load_opengl, NULL, NULL);
    if (context)
        context->debug = debug;
    return context;
}

bool platform_context_can_create(void)
{
    return !process_is_exiting();
}

void platform_context_destroy(struct platform_context *context)
{
    free(context);
}

gl_function platform_gl_function(const char *name)
{
    const gl_function function = (gl_function)wgl.GetProcAddress(name);
    const intptr_t address = (intptr_t)function;

    /* OpenGL 1.1 is only in the export table, and some drivers say so with a small number in place of NULL. */
    return address >= -1 && address <= 3 ? module_function(wgl.module, name) : function;
}

static bool create_home(struct platform_context *context)
{
    /* The procedure is the system's, so the class may outlive this DLL. Registering it again fails harmlessly. */
    const WNDCLASSW window_class = {.style = CS_OWNDC,
                                    .lpfnWndProc = DefWindowProcW,
                                    .hInstance = GetModuleHandleW(NULL),
                                    .lpszClassName = L"d3d9gl"};
    struct drawable *home = &context->home;

    RegisterClassW(&window_class);
    home->window = CreateWindowExW(0, window_class.lpszClassName, NULL, WS_POPUP | WS_CLIPCHILDREN | WS_CLIPSIBLINGS, 0,
                                   0, 1, 1, context->home_parent, NULL, window_class.hInstance, NULL);
    home->dc = home->window ? GetDC(home->window) : NULL;
    if (home->dc && !wgl.pixel_format)
        wgl.pixel_format = ChoosePixelFormat(home->dc, &wanted_format);
    return home->dc && wgl.pixel_format && SetPixelFormat(home->dc, wgl.pixel_format, &wanted_format);
}

static void close_context(struct platform_context *context)
{
    if (!context->handle)
        return;
    wgl.MakeCurrent(NULL, NULL);
    wgl.DeleteContext(context->handle);
    context->handle = NULL;
}

static HGLRC create_with_attributes(const struct platform_context *context, struct context_request request)
{
    const create_context_function create = wgl.CreateContextAttribs;
    const int flags = (context->debug ? FLAG_DEBUG : 0) | (request.robust_access ? FLAG_ROBUST_ACCESS : 0) |
                      (request.forward_compatible ? FLAG_FORWARD_COMPATIBLE : 0);
    /* The zeros that are left end the list. */
    struct attribute {
        int name, value;
    } attributes[6] = {{ATTRIBUTE_MAJOR_VERSION, request.version / 10},
                       {ATTRIBUTE_MINOR_VERSION, request.version % 10},
                       {ATTRIBUTE_FLAGS, flags}};
    size_t count = 3;

    /* Wine passes the flag of robust access on, but has no such extension and complains of the attribute. */
    if (!create || (request.reset_notification && !wgl.has_robustness))
        return NULL;
    if (request.version >= VERSION_FIRST_CORE)
        attributes[count++] = (struct attribute){ATTRIBUTE_PROFILE, PROFILE_CORE};
    if (request.reset_notification)
        attributes[count] = (struct attribute){ATTRIBUTE_RESET_STRATEGY, LOSE_CONTEXT_ON_RESET};
    return create(context->home.dc, NULL, (const int *)attributes);
}

static bool open_context(struct platform_context *context, struct context_request request)
{
    HDC dc = context->home.dc;

    context->handle =
        request.version == VERSION_LEGACY ? wgl.CreateContext(dc) : create_with_attributes(context, request);
    if (context->handle && !wgl.MakeCurrent(dc, context->handle))
        close_context(context);
    return context->handle;
}

/* An old-style context is the only way to the function that creates the others. */
static void find_creation_extensions(struct platform_context *context)
{
    const char *(WINAPI * get_extensions)(HDC dc);

    if (!open_context(context, (struct context_request){.version = VERSION_LEGACY}))
        return;
    get_extensions = (__typeof__(get_extensions))platform_gl_function("wglGetExtensionsStringARB");

    const char *extensions = get_extensions ? get_extensions(context->home.dc) : NULL;
    wgl.has_robustness = extensions && strstr(extensions, "WGL_ARB_create_context_robustness");
    wgl.CreateContextAttribs = (create_context_function)platform_gl_function("wglCreateContextAttribsARB");
    close_context(context);
}

static bool attach_under(struct platform_context *context, HWND parent, char found[PLATFORM_FAILURE_SIZE])
{
    static struct context_source source = {
        .open = open_context, .close = close_context, .find_function = platform_gl_function};

    context->home_parent = parent;
    if (create_home(context)) {
        if (!wgl.CreateContextAttribs)
            find_creation_extensions(context);
        if (context_open_best(&source, context, found)) {
            context->SwapInterval = (__typeof__(context->SwapInterval))platform_gl_function("wglSwapIntervalEXT");
            wgl.SetPixelFormatWINE = (set_format_function)platform_gl_function("wglSetPixelFormatWINE");
            return true;
        }
    }
    platform_context_detach(context);
    return false;
}

/* A message-only window is out of the program's sight, but WGL does not promise to draw to one. */
bool platform_context_attach(struct platform_context *context, char found[PLATFORM_FAILURE_SIZE])
{
    snprintf(found, PLATFORM_FAILURE_SIZE, "no OpenGL");
    return wgl.module && (attach_under(context, HWND_MESSAGE, found) || attach_under(context, NULL, found));
}

/* The DC of a destroyed window has gone back to the system, and may be someone else's by now. */
static bool is_open(const struct drawable *drawable)
{
    return drawable->dc && WindowFromDC(drawable->dc) == drawable->window;
}

static void release_drawable(struct drawable *drawable)
{
    if (is_open(drawable))
        ReleaseDC(drawable->window, drawable->dc);
    *drawable = (struct drawable){0};
}

static void release_windows(struct platform_context *context)
{
    HWND home = context->home.window;

    for (size_t i = 0; i < KEPT_WINDOWS; i++)
        release_drawable(&context->targets[i]);
    release_drawable(&context->home);
    if (home)
        DestroyWindow(home);
}

void platform_context_detach(struct platform_context *context)
{
    close_context(context);
    release_windows(context);
}

bool platform_context_enter(struct platform_context *context)
{
    if (!wgl.module || process_is_exiting())
        return false;
    context->displaced_dc = wgl.GetCurrentDC();
    context->displaced_context = wgl.GetCurrentContext();
    return !context->handle || (create_home(context) && wgl.MakeCurrent(context->home.dc, context->handle));
}

/* Windows and DCs belong to the thread, which may be about to end. */
void platform_context_leave(struct platform_context *context)
{
    if (!wgl.module || process_is_exiting())
        return;
    wgl.MakeCurrent(context->displaced_dc, context->displaced_context);
    release_windows(context);
}

/* The system ends the other threads before any library's exit code runs. */
bool platform_context_hold(UNUSED struct platform_context *context)
{
    return true;
}

void platform_context_release(UNUSED struct platform_context *context)
{
}

/* A window's format can be set only once, so one that the program chose for its own OpenGL stays. */
static bool give_pixel_format(HDC dc)
{
    const set_format_function set_format_wine = wgl.SetPixelFormatWINE;
    const int format = GetPixelFormat(dc);

    if (format)
        return format == wgl.pixel_format;
    /* Wine's extension leaves the program free to set a format later, as Direct3D does. */
    return set_format_wine ? set_format_wine(dc, wgl.pixel_format)
                           : SetPixelFormat(dc, wgl.pixel_format, &wanted_format);
}

/* A cached DC, since the window's own is the program's to use on its thread. It spares what the window's styles say. */
static HDC get_cached_dc(HWND window)
{
    const LONG style = GetWindowLongW(window, GWL_STYLE);

    if (!IsWindow(window))
        return NULL;
    return GetDCEx(window, NULL,
                   DCX_CACHE | (style & WS_CLIPCHILDREN ? DCX_CLIPCHILDREN : 0) |
                       (style & WS_CLIPSIBLINGS ? DCX_CLIPSIBLINGS : 0));
}

static struct drawable open_drawable(HWND window)
{
    return (struct drawable){window, window == GetDesktopWindow() ? NULL : get_cached_dc(window), .interval = -1};
}

void window_prepare_for_opengl(HWND window)
{
    static _Atomic HWND prepared[KEPT_WINDOWS];
    static _Atomic uint32_t prepared_count;

    for (size_t i = 0; i < KEPT_WINDOWS; i++) {
        if (prepared[i] == window)
            return;
    }
    prepared[prepared_count++ % KEPT_WINDOWS] = window;

    const struct fpu_state fpu = fpu_enter_default();
    struct drawable drawable = open_drawable(window);
    if (drawable.dc)
        give_pixel_format(drawable.dc);
    release_drawable(&drawable);
    fpu_restore(fpu);
}

/* Moves the window's entry, or else the oldest, to the front. */
static struct drawable *bring_to_front(struct drawable targets[KEPT_WINDOWS], HWND window)
{
    size_t place = 0;

    while (place < KEPT_WINDOWS - 1 && targets[place].window != window)
        place++;

    const struct drawable found = targets[place];
    memmove(targets + 1, targets, place * sizeof(*targets));
    targets[0] = found;
    return targets;
}

bool platform_context_target(struct platform_context *context, HWND window)
{
    const bool was_current = !context->is_at_home && context->targets[0].window == window;
    struct drawable *target = bring_to_front(context->targets, window);
    const bool was_kept = target->window == window && is_open(target);

    if (was_kept && was_current)
        return true;
    if (!was_kept) {
        release_drawable(target);
        *target = open_drawable(window);
    }
    context->is_at_home =
        !target->dc || !(was_kept || give_pixel_format(target->dc)) || !wgl.MakeCurrent(target->dc, context->handle);
    if (!context->is_at_home)
        return true;

    if (target->dc && window != context->refused)
        WARN("OpenGL cannot draw to window %p, whose pixel format is %d and not %d, so frames are copied there, which "
             "is slower",
             window, GetPixelFormat(target->dc), wgl.pixel_format);
    context->refused = window;
    /* A failed wglMakeCurrent leaves no context current. */
    wgl.MakeCurrent(context->home.dc, context->handle);
    release_drawable(target);
    memmove(target, target + 1, (KEPT_WINDOWS - 1) * sizeof(*target));
    context->targets[KEPT_WINDOWS - 1] = (struct drawable){0};
    return false;
}

void platform_context_swap(struct platform_context *context, uint32_t interval)
{
    struct drawable *target = context->targets;

    if (context->SwapInterval && target->interval != (int)interval)
        context->SwapInterval((int)interval);
    target->interval = (int)interval;
    SwapBuffers(target->dc);
    thread_serve_messages();
}

void platform_show_pixels(HWND window, const RECT *area, const void *pixels, uint32_t width, uint32_t height)
{
    const BITMAPINFO layout = {.bmiHeader = {.biSize = sizeof(BITMAPINFOHEADER),
                                             .biWidth = (LONG)width,
                                             .biHeight = -(LONG)height,
                                             .biPlanes = 1,
                                             .biBitCount = 32}};
    HDC dc = get_cached_dc(window);

    if (!dc)
        return;
    SetStretchBltMode(dc, COLORONCOLOR);
    StretchDIBits(dc, area->left, area->top, area->right - area->left, area->bottom - area->top, 0, 0, (int)width,
                  (int)height, pixels, &layout, DIB_RGB_COLORS, SRCCOPY);
    GdiFlush();
    ReleaseDC(window, dc);
}
