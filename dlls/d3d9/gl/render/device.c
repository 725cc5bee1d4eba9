/* The life of a device. */
#define LOG_CHANNEL CHANNEL_GL
#include "gl/render/device.h"

#include "gl/cache/program_cache.h"
#include "support/options.h"

#include <stdlib.h>

enum {
    COMPATIBILITY_POINT_SPRITE = 0x8861
};

static void GLAD_API_PTR log_driver_message(UNUSED GLenum source, GLenum type, UNUSED GLuint id, GLenum severity,
                                            UNUSED GLsizei length, const GLchar *message, UNUSED const void *context)
{
    if (type == GL_DEBUG_TYPE_ERROR || severity == GL_DEBUG_SEVERITY_HIGH)
        ERR("the driver says %s", log_quote(message));
    else
        NOTE("the driver says %s", log_quote(message));
}

static void set_lasting_state(struct gl_device *gl)
{
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
    glEnable(GL_PROGRAM_POINT_SIZE);
    glDisable(GL_DITHER);
    /* Row 0 is the top of our pictures, and the bottom of OpenGL's. */
    glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, GL_LOWER_LEFT);
    if (gl->features.is_compatibility)
        glEnable(COMPATIBILITY_POINT_SPRITE);
    if (options.seamless_cubes && gl->features.has[EXTENSION_SEAMLESS_CUBES])
        glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
}

void device_follow_features(struct gl_device *gl)
{
    const bool clip_control = gl->features.dialect.clip_control;

    if (gl->current.clip_control != clip_control)
        glClipControl(GL_LOWER_LEFT, clip_control ? GL_ZERO_TO_ONE : GL_NEGATIVE_ONE_TO_ONE);
    gl->current.clip_control = clip_control;
    ring_fit(gl);
}

void device_start_work(struct gl_device *gl)
{
    device_follow_features(gl);
    gl->cache = program_cache_open(&gl->features);
    if (gl->features.has[EXTENSION_DEBUG] && LOG_IS_ON(LOG_WARN, CHANNEL_GL)) {
        glDebugMessageCallback(log_driver_message, NULL);
        glEnable(GL_DEBUG_OUTPUT);
        glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    }
}

struct gl_device *device_new(struct platform_context *context, const struct gl_features *features)
{
    struct gl_device *gl = calloc(1, sizeof(*gl));

    if (!gl)
        return NULL;
    gl->context = context;
    gl->features = *features;
    gl->stages.key_size = sizeof(uint64_t);
    gl->dirty = GL_DIRTY_ALL;
    set_lasting_state(gl);
    raster_init(gl);
    input_init(gl);
    return gl;
}

void gl_device_destroy(struct gl_device *gl)
{
    queries_stop_counting(gl);
    queries_gather(gl, true);
    gl_frames_unfinished(gl, 0);
    program_cache_close(gl->cache);
    copier_destroy(gl);
    map_clear(&gl->stages, map_free_entry, NULL);
    framebuffers_forget(gl, NULL);
    ring_destroy(gl);
    glDeleteVertexArrays(1, &gl->vertex_array);
    glDeleteTextures(1, &gl->vertex_table);
    glDeleteBuffers(1, &gl->vertex_table_buffer);
    glDeleteBuffers(1, &gl->capture_buffer);
    platform_context_detach(gl->context);
    free(gl);
}

void gl_end_commands(struct gl_device *gl)
{
    health_check(gl);
    queries_gather(gl, false);
}

void gl_flush(struct gl_device *gl, const struct gl_flush *command)
{
    if (command->wait)
        queries_gather(gl, true);
    else
        glFlush();
}
