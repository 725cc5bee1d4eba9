#include "gl/render/device.h"

#include <stdlib.h>

static const GLint address_modes[] = {
    [D3DTADDRESS_WRAP] = GL_REPEAT,
    [D3DTADDRESS_MIRROR] = GL_MIRRORED_REPEAT,
    [D3DTADDRESS_CLAMP] = GL_CLAMP_TO_EDGE,
    [D3DTADDRESS_BORDER] = GL_CLAMP_TO_BORDER,
    [D3DTADDRESS_MIRRORONCE] = GL_MIRROR_CLAMP_TO_EDGE_EXT,
};

/* By mip filter, then by whether the filter within a level is linear. */
static const GLint filters[][2] = {
    [D3DTEXF_NONE] = {GL_NEAREST, GL_LINEAR},
    [D3DTEXF_POINT] = {GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_NEAREST},
    [D3DTEXF_LINEAR] = {GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR_MIPMAP_LINEAR},
};

static void make_sampler(const struct gl_device *gl, struct gl_sampler *sampler)
{
    static const GLenum axes[] = {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R};
    const struct sampler_description *description = &sampler->description;
    const struct vec4 border = color_to_vec4(description->border);
    GLuint name;

    glGenSamplers(1, &name);
    for (size_t i = 0; i < COUNT_OF(axes); i++)
        glSamplerParameteri(name, axes[i], address_modes[description->address[i]]);
    glSamplerParameteri(name, GL_TEXTURE_MAG_FILTER, filters[D3DTEXF_NONE][description->mag_filter == D3DTEXF_LINEAR]);
    glSamplerParameteri(name, GL_TEXTURE_MIN_FILTER,
                        filters[description->mip_filter][description->min_filter == D3DTEXF_LINEAR]);
    glSamplerParameterfv(name, GL_TEXTURE_BORDER_COLOR, &border.x);
    glSamplerParameterf(name, GL_TEXTURE_LOD_BIAS, description->lod_bias);
    if (description->min_lod)
        glSamplerParameterf(name, GL_TEXTURE_MIN_LOD, description->min_lod);
    if (description->anisotropy)
        glSamplerParameterf(name, GL_TEXTURE_MAX_ANISOTROPY_EXT, description->anisotropy);
    if (description->compare)
        glSamplerParameteri(name, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    if (gl->features.has[EXTENSION_SRGB_DECODE] && !description->srgb)
        glSamplerParameteri(name, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
    sampler->name = name;
}

GLuint sampler_object(const struct gl_device *gl, struct gl_sampler *sampler)
{
    if (UNLIKELY(!sampler->name))
        make_sampler(gl, sampler);
    return sampler->name;
}

void sampler_bind(struct gl_device *gl, uint32_t unit, struct gl_sampler *sampler)
{
    if (gl->current.samplers[unit] != sampler_object(gl, sampler))
        glBindSampler(unit, sampler->name);
    gl->current.samplers[unit] = sampler->name;
}

void gl_destroy_sampler(struct gl_device *gl, const struct gl_destroy_sampler *command)
{
    for (size_t unit = 0; unit < UNIT_COUNT; unit++) {
        if (gl->current.samplers[unit] == command->sampler->name)
            gl->current.samplers[unit] = 0;
    }
    memset(gl->current.shelf_samplers, 0, sizeof(gl->current.shelf_samplers));
    glDeleteSamplers(1, &command->sampler->name);
    free(command->sampler);
}
