/* llvmpipe takes a millisecond to draw a small frame onto the window, but only copies one that is in the window's own
 * format. So that is how a swap chain's buffers begin. One that turns out to need the usual format moves to it. */
#define LOG_CHANNEL CHANNEL_PRESENT
#include "gl/device.h"

#include "support/options.h"

bool gl_prefers_window_format(const struct gl_features *features, const struct format *format)
{
    return options.blit_present && features->is_llvmpipe &&
           (format->id == D3DFMT_X8R8G8B8 || format->id == D3DFMT_A8R8G8B8);
}

GLenum window_format_enter(struct gl_texture *texture)
{
    /* With neither depth nor stencil, llvmpipe would draw to this format by a shortcut that rounds differently. */
    glGenRenderbuffers(1, &texture->idle_stencil);
    glBindRenderbuffer(GL_RENDERBUFFER, texture->idle_stencil);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_STENCIL_INDEX8, texture->width, texture->height);
    /* Given no size, the driver keeps the channels in the order in which they are offered. */
    return GL_RGBA;
}

void window_format_leave(struct gl_device *gl, struct gl_texture *texture, const char *reason)
{
    if (!texture || !has_window_format(texture))
        return;
    NOTE("a buffer of the swap chain leaves the window's format, since %s", reason);

    const struct gl_surface from = {texture, 0, 0};
    const RECT whole = surface_rect(&from);
    struct gl_texture usual = {0};

    scratch_fit(gl, &usual, texture->format, &whole);
    copy_to_framebuffer(gl, framebuffer_for_surface(gl, &(struct gl_surface){&usual, 0, 0}), &whole, &from, &whole);
    texture_unmake(gl, texture);
    texture_forget(gl, &usual);
    texture->name = usual.name;
}
