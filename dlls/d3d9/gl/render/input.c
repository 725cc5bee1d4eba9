/* Where the vertex attributes come from. */
#define LOG_CHANNEL CHANNEL_DRAW
#include "gl/render/device.h"

enum {
    /* What OpenGL promises to take as an attribute's offset from its binding. */
    MAX_RELATIVE_OFFSET = 2047
};

static const struct {
    GLint size;
    GLenum type;
    GLboolean normalized;
} attribute_formats[D3DDECLTYPE_UNUSED] = {
    [D3DDECLTYPE_FLOAT1] = {1, GL_FLOAT, GL_FALSE},
    [D3DDECLTYPE_FLOAT2] = {2, GL_FLOAT, GL_FALSE},
    [D3DDECLTYPE_FLOAT3] = {3, GL_FLOAT, GL_FALSE},
    [D3DDECLTYPE_FLOAT4] = {4, GL_FLOAT, GL_FALSE},
    [D3DDECLTYPE_D3DCOLOR] = {GL_BGRA, GL_UNSIGNED_BYTE, GL_TRUE},
    [D3DDECLTYPE_UBYTE4] = {4, GL_UNSIGNED_BYTE, GL_FALSE},
    [D3DDECLTYPE_SHORT2] = {2, GL_SHORT, GL_FALSE},
    [D3DDECLTYPE_SHORT4] = {4, GL_SHORT, GL_FALSE},
    [D3DDECLTYPE_UBYTE4N] = {4, GL_UNSIGNED_BYTE, GL_TRUE},
    [D3DDECLTYPE_SHORT2N] = {2, GL_SHORT, GL_TRUE},
    [D3DDECLTYPE_SHORT4N] = {4, GL_SHORT, GL_TRUE},
    [D3DDECLTYPE_USHORT2N] = {2, GL_UNSIGNED_SHORT, GL_TRUE},
    [D3DDECLTYPE_USHORT4N] = {4, GL_UNSIGNED_SHORT, GL_TRUE},
    [D3DDECLTYPE_UDEC3] = {4, GL_UNSIGNED_INT_2_10_10_10_REV, GL_FALSE},
    [D3DDECLTYPE_DEC3N] = {4, GL_INT_2_10_10_10_REV, GL_TRUE},
    [D3DDECLTYPE_FLOAT16_2] = {2, GL_HALF_FLOAT, GL_FALSE},
    [D3DDECLTYPE_FLOAT16_4] = {4, GL_HALF_FLOAT, GL_FALSE},
};

void gl_set_attributes(struct gl_device *gl, const struct gl_set_attributes *command)
{
    gl->wanted.attributes = *command;
    FOR_EACH_BIT (location, gl->features.has[EXTENSION_PACKED_VERTICES] ? 0 : command->enabled) {
        const D3DDECLTYPE type = command->attributes[location].type;

        if (type == D3DDECLTYPE_UDEC3 || type == D3DDECLTYPE_DEC3N) {
            FIXME("UDEC3 and DEC3N are not in the caps on this driver, and read as zeros");
            gl->wanted.attributes.enabled &= ~BIT(location);
        }
    }
    gl->dirty |= GL_DIRTY_INPUT;
}

void gl_set_stream(struct gl_device *gl, const struct gl_set_stream *command)
{
    gl->wanted.streams[command->stream] = *command;
    gl->dirty |= GL_DIRTY_INPUT;
}

static struct vertex_binding binding_of(struct gl_device *gl, uint32_t index, uint32_t offset)
{
    const struct gl_set_stream *stream = &gl->wanted.streams[index];
    const struct ring_area *ring = &gl->ring.areas[AREA_VERTICES];

    return (struct vertex_binding){stream->buffer ? buffer_name(gl, stream->buffer) : ring->buffer,
                                   (stream->buffer ? 0 : ring->base) + stream->offset + offset, stream->stride,
                                   stream->divisor};
}

static void point_attributes(struct gl_device *gl)
{
    FOR_EACH_BIT (location, gl->wanted.attributes.enabled) {
        const struct gl_attribute *attribute = &gl->wanted.attributes.attributes[location];
        const struct vertex_binding binding = binding_of(gl, attribute->stream, attribute->offset);
        struct attribute_state *current = &gl->current.attributes[location];

        if (current->type == attribute->type && !memcmp(&current->binding, &binding, sizeof(binding)))
            continue;
        if (gl->current.array_buffer != binding.buffer)
            glBindBuffer(GL_ARRAY_BUFFER, gl->current.array_buffer = binding.buffer);
        glVertexAttribPointer(location, attribute_formats[attribute->type].size,
                              attribute_formats[attribute->type].type, attribute_formats[attribute->type].normalized,
                              binding.stride, as_pointer(binding.offset));
        if (current->binding.divisor != binding.divisor)
            glVertexAttribDivisor(location, binding.divisor);
        *current = (struct attribute_state){attribute->type, 0, location, binding};
    }
}

static void bind_point(struct gl_device *gl, uint32_t point, struct vertex_binding binding)
{
    struct vertex_binding *current = &gl->current.attributes[point].binding;

    if (current->buffer != binding.buffer || current->offset != binding.offset || current->stride != binding.stride)
        glBindVertexBuffer(point, binding.buffer, binding.offset, binding.stride);
    if (current->divisor != binding.divisor)
        glVertexBindingDivisor(point, binding.divisor);
    *current = binding;
}

static void describe_attribute(struct gl_device *gl, uint32_t location, D3DDECLTYPE type, uint32_t offset,
                               uint32_t point)
{
    struct attribute_state *current = &gl->current.attributes[location];

    if (current->type != type || current->offset != offset)
        glVertexAttribFormat(location, attribute_formats[type].size, attribute_formats[type].type,
                             attribute_formats[type].normalized, offset);
    if (current->point != point)
        glVertexAttribBinding(location, point);
    current->type = type;
    current->offset = offset;
    current->point = point;
}

/* A stream has the binding point of its first attribute, so moving it takes one call. */
static void bind_attributes(struct gl_device *gl)
{
    uint32_t bound_streams = 0;
    uint8_t points[GL_STREAM_COUNT] = {0};

    FOR_EACH_BIT (location, gl->wanted.attributes.enabled) {
        const struct gl_attribute *attribute = &gl->wanted.attributes.attributes[location];

        if (UNLIKELY(attribute->offset > MAX_RELATIVE_OFFSET)) {
            bind_point(gl, location, binding_of(gl, attribute->stream, attribute->offset));
            describe_attribute(gl, location, attribute->type, 0, location);
            continue;
        }
        if (!(bound_streams & BIT(attribute->stream))) {
            bind_point(gl, location, binding_of(gl, attribute->stream, 0));
            points[attribute->stream] = location;
            bound_streams |= BIT(attribute->stream);
        }
        describe_attribute(gl, location, attribute->type, attribute->offset, points[attribute->stream]);
    }
}

void input_init(struct gl_device *gl)
{
    glGenVertexArrays(1, &gl->vertex_array);
    for (uint32_t location = 0; location < MAX_ATTRIBUTES; location++)
        gl->current.attributes[location] = (struct attribute_state){.type = D3DDECLTYPE_FLOAT4, .point = location};
}

void input_apply(struct gl_device *gl)
{
    const uint32_t enabled = gl->wanted.attributes.enabled;

    vertex_array_bind(gl, gl->vertex_array);
    if (gl->features.has[EXTENSION_ATTRIBUTE_BINDING])
        bind_attributes(gl);
    else
        point_attributes(gl);
    FOR_EACH_BIT (location, enabled & ~gl->current.enabled_attributes)
        glEnableVertexAttribArray(location);
    FOR_EACH_BIT (location, gl->current.enabled_attributes & ~enabled) {
        glDisableVertexAttribArray(location);
        /* Drawing from an array leaves the current value undefined. */
        glVertexAttrib4f(location, 0, 0, 0, 1);
    }
    gl->current.enabled_attributes = enabled;
}
