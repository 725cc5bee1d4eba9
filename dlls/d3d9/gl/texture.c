#define LOG_CHANNEL CHANNEL_GL
#include "gl/device.h"

#include "core/box.h"

#include <stdlib.h>

static const GLenum texture_targets[] = {
    [TEXTURE_2D] = GL_TEXTURE_2D, [TEXTURE_CUBE] = GL_TEXTURE_CUBE_MAP, [TEXTURE_VOLUME] = GL_TEXTURE_3D};

/* Direct3D and OpenGL number and orient the faces of a cube alike. */
GLenum surface_target(const struct gl_surface *surface)
{
    const enum texture_kind kind = surface->texture->kind;

    return kind == TEXTURE_CUBE ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + surface->face : texture_targets[kind];
}

RECT surface_rect(const struct gl_surface *surface)
{
    const struct gl_texture *texture = surface->texture;

    return (RECT){0, 0, max_u32(texture->width >> surface->level, 1), max_u32(texture->height >> surface->level, 1)};
}

static void activate(struct gl_device *gl, uint32_t unit)
{
    if (gl->current.active_unit != unit)
        glActiveTexture(GL_TEXTURE0 + unit);
    gl->current.active_unit = unit;
}

static void bind_name(struct gl_device *gl, uint32_t unit, const struct gl_texture *texture)
{
    if (gl->current.textures[unit] == texture)
        return;
    activate(gl, unit);
    glBindTexture(texture_targets[texture->kind], texture->name);
    gl->current.textures[unit] = texture;
}

static void bind_for_work(struct gl_device *gl, struct gl_texture *texture)
{
    texture_make(gl, texture);
    bind_name(gl, WORK_UNIT, texture);
    activate(gl, WORK_UNIT);
}

static void set_swizzle(GLenum target, const char *letters)
{
    static const char alphabet[] = "rgba01";
    static const GLint sources[] = {GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA, GL_ZERO, GL_ONE};
    GLint swizzle[4];

    if (!strcmp(letters, "rgba"))
        return;
    for (size_t i = 0; i < 4; i++)
        swizzle[i] = sources[strchr(alphabet, letters[i]) - alphabet];
    glTexParameteriv(target, GL_TEXTURE_SWIZZLE_RGBA, swizzle);
}

static uint32_t face_count(const struct gl_texture *texture)
{
    return texture->kind == TEXTURE_CUBE ? CUBE_FACE_COUNT : 1;
}

static void allocate_levels(struct gl_device *gl, struct gl_texture *texture, const struct gl_format *format,
                            GLenum internal)
{
    const GLenum target = texture_targets[texture->kind];

    glGenTextures(1, &texture->name);
    bind_name(gl, WORK_UNIT, texture);
    glTexParameteri(target, GL_TEXTURE_MAX_LEVEL, (GLint)texture->levels - 1);
    /* Drivers guess from this whether to leave room for more levels. */
    if (texture->levels == 1)
        glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    if (internal == format->srgb_internal)
        glTexParameteri(target, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
    set_swizzle(target, format->swizzle);

    for (struct gl_surface surface = {texture, 0, 0}; surface.level < texture->levels; surface.level++) {
        const RECT rect = surface_rect(&surface);

        for (surface.face = 0; surface.face < face_count(texture); surface.face++) {
            if (texture->kind == TEXTURE_VOLUME)
                glTexImage3D(target, surface.level, internal, rect.right, rect.bottom,
                             max_u32(texture->depth >> surface.level, 1), 0, format->layout, format->type, NULL);
            else
                glTexImage2D(surface_target(&surface), surface.level, internal, rect.right, rect.bottom, 0,
                             format->layout, format->type, NULL);
        }
    }
}

/* Programs rely on a new target being black. */
static void clear_levels(struct gl_device *gl, struct gl_texture *texture)
{
    const bool is_depth = texture->format->flags & FORMAT_DEPTH;
    struct gl_clear clear = {.flags = is_depth ? D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL : D3DCLEAR_TARGET};
    struct gl_surface *surface = is_depth ? &clear.targets.depth : &clear.targets.colors[0];

    for (*surface = (struct gl_surface){texture, 0, 0}; surface->level < texture->levels; surface->level++) {
        clear.rect = surface_rect(surface);
        for (surface->face = 0; surface->face < face_count(texture); surface->face++)
            gl_clear(gl, &clear);
    }
}

void texture_make(struct gl_device *gl, struct gl_texture *texture)
{
    if (texture->name)
        return;

    const struct gl_format *format = gl_format_of(texture->format);
    const GLenum internal = format_has_srgb(&gl->features, texture->format) ? format->srgb_internal : format->internal;

    if (texture->samples) {
        /* OpenGL gives the next higher sample count that it has. */
        glGenRenderbuffers(1, &texture->name);
        glBindRenderbuffer(GL_RENDERBUFFER, texture->name);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, texture->samples, internal, texture->width, texture->height);
    } else {
        allocate_levels(gl, texture, format, texture->wants_window_format ? window_format_enter(texture) : internal);
    }

    const GLenum error = glGetError();
    if (error)
        ERR("OpenGL error %#x while making a %ux%u texture of %s", error, texture->width, texture->height,
            texture->format->name);
    /* Any other error may be an old one, which nothing has asked for until now. */
    if (error != GL_OUT_OF_MEMORY && texture->is_target)
        clear_levels(gl, texture);
}

void texture_forget(struct gl_device *gl, const struct gl_texture *texture)
{
    framebuffers_forget(gl, texture);
    for (size_t unit = 0; unit < UNIT_COUNT; unit++) {
        if (gl->current.textures[unit] == texture)
            gl->current.textures[unit] = NULL;
    }
}

void texture_unmake(struct gl_device *gl, struct gl_texture *texture)
{
    if (!texture->name)
        return;
    texture_forget(gl, texture);
    if (texture->idle_stencil)
        glDeleteRenderbuffers(1, &texture->idle_stencil);
    if (texture->samples)
        glDeleteRenderbuffers(1, &texture->name);
    else
        glDeleteTextures(1, &texture->name);
    texture->name = texture->base_level = texture->idle_stencil = 0;
}

void texture_bind(struct gl_device *gl, uint32_t unit, struct gl_texture *texture, uint32_t base_level)
{
    texture_make(gl, texture);
    bind_name(gl, unit, texture);
    if (UNLIKELY(texture->base_level != base_level)) {
        activate(gl, unit);
        glTexParameteri(texture_targets[texture->kind], GL_TEXTURE_BASE_LEVEL, base_level);
        texture->base_level = base_level;
    }
}

void gl_set_texture(struct gl_device *gl, const struct gl_set_texture *command)
{
    texture_bind(gl, command->unit, command->texture, command->base_level);
    sampler_bind(gl, command->unit, command->sampler);
}

void texture_write(struct gl_device *gl, const struct gl_surface *surface, const D3DBOX *box,
                   const struct format *format, const void *bytes, uint32_t size)
{
    const struct gl_format *gl_format = gl_format_of(format);
    const GLenum target = surface_target(surface);

    bind_for_work(gl, surface->texture);
    if (target == GL_TEXTURE_3D)
        glTexSubImage3D(target, surface->level, box->Left, box->Top, box->Front, box_width(box), box_height(box),
                        box_depth(box), gl_format->layout, gl_format->type, bytes);
    else if (format->encoding == ENCODING_BLOCKS)
        glCompressedTexSubImage2D(
            target, surface->level, box->Left, box->Top, box_width(box), box_height(box),
            format_has_srgb(&gl->features, format) ? gl_format->srgb_internal : gl_format->internal, size, bytes);
    else
        glTexSubImage2D(target, surface->level, box->Left, box->Top, box_width(box), box_height(box), gl_format->layout,
                        gl_format->type, bytes);
}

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
    gl_blit(gl, &(struct gl_blit){staging, command->surface, rect, rect_from_box(box), false});
}

void gl_download(struct gl_device *gl, const struct gl_download *command)
{
    const struct gl_surface surface =
        command->surface.texture->samples ? copy_source(gl, &command->surface, false) : command->surface;
    const struct gl_format *format = gl_format_of(surface.texture->format);

    bind_for_work(gl, surface.texture);
    if (surface.texture->format->encoding == ENCODING_BLOCKS)
        glGetCompressedTexImage(surface_target(&surface), surface.level, command->out);
    else
        glGetTexImage(surface_target(&surface), surface.level, format->layout, format->type, command->out);
}

void gl_generate_mips(struct gl_device *gl, const struct gl_generate_mips *command)
{
    bind_for_work(gl, command->texture);
    glGenerateMipmap(texture_targets[command->texture->kind]);
}

void gl_destroy_texture(struct gl_device *gl, const struct gl_destroy_texture *command)
{
    texture_unmake(gl, command->texture);
    free(command->texture);
}
