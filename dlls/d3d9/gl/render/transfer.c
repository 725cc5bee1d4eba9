/* Pixels between memory and any surface, a multisampled one too. */
#include "gl/render/device.h"

#include "core/box.h"

void gl_upload(struct gl_device *gl, const struct gl_upload *command)
{
    const D3DBOX *box = &command->box;

    if (!command->surface.texture->samples) {
        texture_write(gl, &command->surface, box, command->format, command->bytes, command->size);
        return;
    }

    /* A back buffer that only an option has made multisampled. Samples can be drawn, but not written. */
    const struct gl_surface staging = {&gl->copier.frame_copy, 0, 0};
    const RECT rect = {0, 0, box_width(box), box_height(box)};
    const D3DBOX staged = box_from_rect(&rect);

    scratch_fit(gl, staging.texture, command->surface.texture->format, &rect);
    texture_write(gl, &staging, &staged, command->format, command->bytes, command->size);
    gl_blit(gl, &(struct gl_blit){staging, command->surface, rect, rect_from_box(box), FILTER_POINT, empty_rect});
}

void gl_download(struct gl_device *gl, const struct gl_download *command)
{
    const struct gl_surface surface =
        command->surface.texture->samples ? copy_source(gl, &command->surface, false) : command->surface;

    if (health_wait_for_gpu(gl))
        texture_read(gl, &surface, command->out);
}

void gl_read_rect(struct gl_device *gl, const struct gl_read_rect *command)
{
    const struct gl_format format = gl_format_of(&gl->features, command->surface.texture->format);
    /* Without sRGB, so that the bits come as they are. */
    const struct gl_set_raster raster = raster_plain(&command->rect);
    const POINT size = rect_size(&command->rect);

    texture_make(gl, command->surface.texture);
    framebuffer_bind(gl, framebuffer_for_surface(gl, &command->surface));
    raster_borrow(gl, &raster);
    if (health_wait_for_gpu(gl))
        glReadPixels(command->rect.left, command->rect.top, size.x, size.y, format.layout, format.type, command->out);
}
