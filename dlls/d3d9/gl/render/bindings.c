/* What is bound. Each call to OpenGL is made only if its value has changed. */
#include "gl/render/device.h"

void framebuffer_bind(struct gl_device *gl, GLuint name)
{
    if (gl->current.framebuffer == name)
        return;
    glBindFramebuffer(GL_FRAMEBUFFER, name);
    gl->current.framebuffer = name;
    gl->dirty |= GL_DIRTY_TARGETS;
}

void program_use(struct gl_device *gl, GLuint name, uint32_t clip_mask)
{
    if (gl->current.program != name)
        glUseProgram(name);
    FOR_EACH_BIT (plane, gl->current.clip_mask ^ clip_mask)
        (clip_mask & BIT(plane) ? glEnable : glDisable)(GL_CLIP_DISTANCE0 + plane);
    gl->current.program = name;
    gl->current.clip_mask = clip_mask;
}

void vertex_array_bind(struct gl_device *gl, GLuint name)
{
    if (gl->current.vertex_array != name)
        glBindVertexArray(name);
    gl->current.vertex_array = name;
}

/* Deleting detaches a buffer from the bound vertex array only, and its name will be used again. */
void buffer_delete(struct gl_device *gl, GLuint name)
{
    struct current_state *current = &gl->current;

    vertex_array_bind(gl, gl->vertex_array);
    for (uint32_t i = 0; i < MAX_ATTRIBUTES; i++) {
        if (current->attributes[i].binding.buffer == name)
            current->attributes[i].binding.buffer = 0;
    }
    if (current->array_buffer == name)
        current->array_buffer = 0;
    if (current->index_buffer == name)
        current->index_buffer = 0;
    gl->dirty |= GL_DIRTY_INPUT;
    glDeleteBuffers(1, &name);
}

void unit_activate(struct gl_device *gl, uint32_t unit)
{
    if (gl->current.active_unit != unit)
        glActiveTexture(GL_TEXTURE0 + unit);
    gl->current.active_unit = unit;
}

void unit_bind(struct gl_device *gl, uint32_t unit, const struct gl_texture *texture)
{
    if (gl->current.textures[unit] == texture)
        return;
    unit_activate(gl, unit);
    glBindTexture(texture_target(texture), texture->name);
    gl->current.textures[unit] = texture;
}
