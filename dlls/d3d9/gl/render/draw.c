/* Brings OpenGL's state up to date for a draw. */
#include "gl/render/device.h"

/* In this order, since each step may disturb what the later ones set. */
static void apply_state(struct gl_device *gl)
{
    const struct wanted_state *wanted = &gl->wanted;
    const struct gl_texture *depth = wanted->targets.depth.texture;
    const float bias_scale = depth && wanted->raster.depth_bias != 0 ? depth_bias_scale(gl, depth->format) : 0;

    for (size_t slot = 0; wanted->raster.srgb_write && slot < MAX_RENDER_TARGETS; slot++)
        window_format_leave(gl, wanted->targets.colors[slot].texture, "it is drawn to in sRGB");
    if (gl->dirty & GL_DIRTY_TARGETS)
        framebuffer_bind(gl, targets_framebuffer(gl, &wanted->targets));
    if (gl->dirty & GL_DIRTY_RASTER)
        raster_apply(gl, &wanted->raster, bias_scale);
    if (gl->dirty & GL_DIRTY_PROGRAM)
        program_apply(gl, wanted->program);
    if (gl->dirty & GL_DIRTY_INPUT)
        input_apply(gl);
    gl->dirty = 0;
}

static uint32_t units_with(const struct gl_device *gl, const struct gl_texture *texture)
{
    uint32_t units = 0;

    FOR_EACH_BIT (unit, gl->wanted.program->sampler_mask)
        units |= gl->current.textures[unit] == texture ? BIT(unit) : 0;
    return units;
}

/* Programs sample the target that they draw to, and expect what was there before the draw. OpenGL promises nothing,
 * so they get a copy. One with more faces or levels is left alone: it is usually another of those that is read. */
static uint32_t bind_snapshot(struct gl_device *gl, struct gl_texture **target)
{
    for (size_t slot = 0; slot < MAX_RENDER_TARGETS; slot++) {
        const struct gl_surface *surface = &gl->wanted.targets.colors[slot];
        const bool is_simple =
            surface->texture && surface->texture->kind == TEXTURE_2D && surface->texture->levels == 1;
        const uint32_t units = is_simple ? units_with(gl, surface->texture) : 0;

        if (!units)
            continue;

        struct gl_texture *snapshot = copy_source(gl, surface, true).texture;
        FOR_EACH_BIT (unit, units)
            texture_bind(gl, unit, snapshot, 0);
        *target = surface->texture;
        return units;
    }
    return 0;
}

static bool prepare(struct gl_device *gl)
{
    if (gl->dirty)
        apply_state(gl);
    return !gl->wanted.program->failed && !gl->is_lost;
}

void gl_draw(struct gl_device *gl, const struct gl_draw *command)
{
    const bool captures = gl->wanted.program->captures;
    struct gl_texture *target = NULL;

    if (!prepare(gl))
        return;

    const uint32_t snapshot_units = UNLIKELY(command->reads_target) ? bind_snapshot(gl, &target) : 0;
    if (snapshot_units)
        prepare(gl);
    gl_set_constants(gl, &(struct gl_set_constants){BLOCK_RECORDS, command->records_offset, command->records_size});
    gl_set_constants(gl, &(struct gl_set_constants){BLOCK_FIRST_RECORD, command->common_offset, command->common_size});

    if (UNLIKELY(gl->queries.open_count))
        queries_start_counting(gl);

    if (UNLIKELY(captures))
        glBeginTransformFeedback(GL_POINTS);
    ranges_draw(gl, command);
    if (UNLIKELY(captures))
        glEndTransformFeedback();
    FOR_EACH_BIT (unit, snapshot_units)
        texture_bind(gl, unit, target, 0);
}

void gl_begin_capture(struct gl_device *gl, const struct gl_begin_capture *command)
{
    /* Nothing is drawn, but OpenGL still wants a complete framebuffer. */
    scratch_fit(gl, &gl->copier.frame_copy, format_find(D3DFMT_X8R8G8B8), &(RECT){0, 0, 1, 1});
    gl_set_targets(gl, &(struct gl_set_targets){.colors = {{&gl->copier.frame_copy, 0, 0}}});
    targets_framebuffer(gl, &gl->wanted.targets);

    if (!gl->capture_buffer)
        glGenBuffers(1, &gl->capture_buffer);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, gl->capture_buffer);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, command->count * sizeof(struct processed_vertex), NULL, GL_STREAM_READ);
    glEnable(GL_RASTERIZER_DISCARD);
}

void gl_end_capture(struct gl_device *gl, const struct gl_end_capture *command)
{
    glDisable(GL_RASTERIZER_DISCARD);
    if (health_wait_for_gpu(gl))
        glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, command->count * sizeof(*command->out), command->out);
}
