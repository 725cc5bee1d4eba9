/* The driver's best OpenGL context, 3.1 or later, that can present to any of the program's windows. It has robust
 * access and reset notification where the driver does, and may be forward-compatible. */
#ifndef PLATFORM_CONTEXT_H
#define PLATFORM_CONTEXT_H

#include "platform/sdk.h"

struct platform_context;
typedef void (*gl_function)(void);

enum {
    PLATFORM_FAILURE_SIZE = 256
};

/* On the program's thread, whose own current context stays as it is. NULL when out of memory. */
struct platform_context *platform_context_create(bool debug);
void platform_context_destroy(struct platform_context *context);
/* Whether this thread may create one that the program has not asked for. */
bool platform_context_can_create(void);

/* The rest is for the render thread, and sends no message to the program's windows. */

/* Makes the context current. `found` says what there is, also on failure: "OpenGL 2.1 (renderer)", "no OpenGL". */
bool platform_context_attach(struct platform_context *context, char found[PLATFORM_FAILURE_SIZE]);
void platform_context_detach(struct platform_context *context);
gl_function platform_gl_function(const char *name);

/* For a thread of the program's that stands in for the render thread, around all that it does with the context,
 * attaching and detaching included. Leaving gives the thread its own context back. The render thread enters too if it
 * takes over, and need not leave. False if the context cannot be used any more. */
bool platform_context_enter(struct platform_context *context);
void platform_context_leave(struct platform_context *context);

/* Around work that nobody waits for: whatever would take the driver apart under it waits for the release. False, and no
 * release follows, if that has happened already. */
bool platform_context_hold(struct platform_context *context);
void platform_context_release(struct platform_context *context);

/* Makes the window the default framebuffer; cheap if it already is. False if OpenGL cannot draw to it, and then the
 * context is still current. If true, one swap must follow. */
bool platform_context_target(struct platform_context *context, HWND window);
void platform_context_swap(struct platform_context *context, uint32_t interval);
/* The way without OpenGL: stretches top-down BGRX rows over `area` of the window. */
void platform_show_pixels(HWND window, const RECT *area, const void *pixels, uint32_t width, uint32_t height);

#endif
