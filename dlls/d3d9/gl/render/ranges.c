/* Chooses the OpenGL calls that draw the ranges of a batch. */
#define LOG_CHANNEL CHANNEL_DRAW
#include "gl/render/device.h"

#include "core/primitive.h"

enum {
    /* An indirect draw costs a driver about as much as this many plain ones. */
    FEWEST_INDIRECT_RANGES = 3
};

static const GLenum primitive_modes[] = {
    [D3DPT_POINTLIST] = GL_POINTS,
    [D3DPT_LINELIST] = GL_LINES,
    [D3DPT_LINESTRIP] = GL_LINE_STRIP,
    [D3DPT_TRIANGLELIST] = GL_TRIANGLES,
    [D3DPT_TRIANGLESTRIP] = GL_TRIANGLE_STRIP,
    [D3DPT_TRIANGLEFAN] = GL_TRIANGLE_FAN,
};

/* What the ranges of a batch have in common. */
struct call {
    GLenum mode;
    /* All 0 without indices. `first_index` is where the batch's indices begin in the bound buffer. */
    GLenum index_type;
    uint32_t index_size, first_index;
};

static struct call prepare_call(struct gl_device *gl, const struct gl_draw *draw)
{
    const struct ring_area *ring = &gl->ring.areas[AREA_INDICES];

    if (!draw->index_size)
        return (struct call){.mode = primitive_modes[draw->primitive]};

    const GLuint buffer = draw->indices ? buffer_name(gl, draw->indices) : ring->buffer;

    if (gl->current.index_buffer != buffer)
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, gl->current.index_buffer = buffer);
    return (struct call){primitive_modes[draw->primitive], draw->index_size == 2 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT,
                         draw->index_size, draw->indices ? 0 : ring->base >> draw->index_size / 2};
}

static const void *indices_of(const struct call *call, const struct gl_range *range)
{
    return as_pointer((call->first_index + range->first) * call->index_size);
}

static void draw_range(const struct call *call, const struct gl_range *range, uint32_t instances)
{
    if (range->record && call->index_type)
        glDrawElementsInstancedBaseVertexBaseInstance(call->mode, range->count, call->index_type,
                                                      indices_of(call, range), 1, range->base_vertex, range->record);
    else if (range->record)
        glDrawArraysInstancedBaseInstance(call->mode, range->first, range->count, 1, range->record);
    else if (call->index_type)
        glDrawElementsInstancedBaseVertex(call->mode, range->count, call->index_type, indices_of(call, range),
                                          instances, range->base_vertex);
    else
        glDrawArraysInstanced(call->mode, range->first, range->count, instances);
}

static void draw_together(const struct call *call, const struct gl_draw *draw)
{
    const void *offsets[MAX_BATCH_DRAWS];
    GLsizei counts[MAX_BATCH_DRAWS];
    GLint first_vertices[MAX_BATCH_DRAWS];

    for (uint32_t i = 0; i < draw->range_count; i++) {
        const struct gl_range *range = &draw->ranges[i];

        offsets[i] = indices_of(call, range);
        counts[i] = range->count;
        first_vertices[i] = call->index_type ? range->base_vertex : (GLint)range->first;
    }
    if (call->index_type)
        glMultiDrawElementsBaseVertex(call->mode, counts, call->index_type, offsets, draw->range_count, first_vertices);
    else
        glMultiDrawArrays(call->mode, first_vertices, counts, draw->range_count);
}

static void draw_indirectly(struct gl_device *gl, const struct call *call, const struct gl_draw *draw)
{
    struct indirect_range ranges[MAX_BATCH_DRAWS];

    for (uint32_t i = 0; i < draw->range_count; i++) {
        const struct gl_range *range = &draw->ranges[i];

        ranges[i] =
            (struct indirect_range){range->count, 1, call->first_index + range->first,
                                    call->index_type ? range->base_vertex : (int32_t)range->record, range->record};
    }

    const void *offset = as_pointer(ring_add_ranges(gl, ranges, draw->range_count));
    if (call->index_type)
        glMultiDrawElementsIndirect(call->mode, call->index_type, offset, draw->range_count, sizeof(*ranges));
    else
        glMultiDrawArraysIndirect(call->mode, offset, draw->range_count, sizeof(*ranges));
}

static void draw_numbered(struct gl_device *gl, const struct call *call, const struct gl_draw *draw)
{
    if (draw->range_count >= FEWEST_INDIRECT_RANGES && gl->ring.areas[AREA_RANGES].mapping) {
        draw_indirectly(gl, call, draw);
        return;
    }
    for (uint32_t i = 0; i < draw->range_count; i++)
        draw_range(call, &draw->ranges[i], 1);
}

/* Pieces would change the order of instances, and a fan cannot be taken up in the middle. */
static bool needs_cutting(const struct gl_device *gl, const struct gl_draw *draw)
{
    return draw->ranges[0].count > gl->features.tuning.piece_length && draw->range_count == 1 && draw->instances <= 1 &&
           draw->primitive != D3DPT_TRIANGLEFAN;
}

static void draw_in_pieces(struct gl_device *gl, const struct call *call, const struct gl_draw *draw)
{
    const struct gl_range *whole = draw->ranges;
    const uint32_t step = gl->features.tuning.piece_length, shared = primitive_shapes[draw->primitive].shared;

    NOTE("%u vertices are drawn in pieces of %u", whole->count, step);
    for (uint64_t done = 0; done + shared < whole->count; done += step) {
        const uint32_t count = min_u32(whole->count - done, step + shared);

        draw_range(call, &(struct gl_range){whole->first + done, count, whole->base_vertex, whole->record}, 1);
        pacing_note_draw(gl, count);
    }
}

void ranges_draw(struct gl_device *gl, const struct gl_draw *draw)
{
    const struct call call = prepare_call(gl, draw);
    const uint32_t copies = max_u32(draw->instances, draw->range_count);

    if (UNLIKELY(needs_cutting(gl, draw))) {
        draw_in_pieces(gl, &call, draw);
        return;
    }
    if (draw->is_numbered)
        draw_numbered(gl, &call, draw);
    else if (draw->range_count == 1 || !gl->features.dialect.draw_id)
        draw_range(&call, draw->ranges, copies);
    else if (gl->features.tuning.needs_indirect_draws)
        draw_indirectly(gl, &call, draw);
    else
        draw_together(&call, draw);
    pacing_note_draw(gl, draw->ranges[0].count * copies);
}
