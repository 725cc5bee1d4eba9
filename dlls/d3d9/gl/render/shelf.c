/* The texture units among which a draw's record chooses. */
#include "gl/render/device.h"

void gl_set_shelf(struct gl_device *gl, const struct gl_set_shelf *command)
{
    const size_t size = command->count * sizeof(GLuint);
    GLuint textures[MAX_SHELF_SIZE], samplers[MAX_SHELF_SIZE];

    for (uint32_t i = 0; i < command->count; i++) {
        struct gl_texture *texture = command->entries[i].texture;

        if (UNLIKELY(!texture->name || texture->base_level))
            texture_bind(gl, WORK_UNIT, texture, 0);
        textures[i] = texture->name;
        samplers[i] = sampler_object(gl, command->entries[i].sampler);
    }
    if (gl->is_lost)
        return;
    glBindTextures(FIRST_SHELF_UNIT, command->count, textures);
    if (memcmp(gl->current.shelf_samplers, samplers, size) != 0)
        glBindSamplers(FIRST_SHELF_UNIT, command->count, memcpy(gl->current.shelf_samplers, samplers, size));
}
