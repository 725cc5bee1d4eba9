#define LOG_CHANNEL CHANNEL_GL
#include "gl/device.h"

#include "gl/program_cache.h"
#include "support/options.h"

#include <stdlib.h>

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
    if (gl->features.dialect.clip_control)
        glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    if (options.seamless_cubes)
        glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    if (gl->features.has[EXTENSION_DEBUG] && LOG_IS_ON(LOG_WARN, CHANNEL_GL)) {
        glDebugMessageCallback(log_driver_message, NULL);
        glEnable(GL_DEBUG_OUTPUT);
        glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    }
}

static bool attach(struct gl_device *gl)
{
    char found[PLATFORM_FAILURE_SIZE] = "a driver that lacks some of its functions";

    if (platform_context_attach(gl->context, found)) {
        if (features_load(&gl->features))
            return true;
        platform_context_detach(gl->context);
    }
    LOG(LOG_ERR, CHANNEL_INIT, "found %s, but d3d9gl needs OpenGL 3.3 or later with a core profile", found);
    return false;
}

HRESULT gl_device_create(struct platform_context *context, struct gl_features *features, struct gl_device **out)
{
    struct gl_device *gl = calloc(1, sizeof(*gl));

    if (!gl)
        return E_OUTOFMEMORY;
    gl->context = context;
    if (!attach(gl)) {
        free(gl);
        return D3DERR_NOTAVAILABLE;
    }
    set_lasting_state(gl);
    raster_init(gl);
    ring_create(gl);
    glGenVertexArrays(1, &gl->vertex_array);
    gl->cache = program_cache_open(&gl->features);
    gl->stages.key_size = sizeof(uint64_t);
    gl->dirty = GL_DIRTY_ALL;
    *features = gl->features;
    *out = gl;
    return D3D_OK;
}

void gl_device_destroy(struct gl_device *gl)
{
    queries_stop_counting(gl);
    queries_gather(gl, true);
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
    queries_gather(gl, false);
    if (LOG_IS_ON(LOG_WARN, CHANNEL_GL)) {
        const GLenum error = glGetError();

        if (error)
            ERR("OpenGL error %#x", error);
    }
}

void gl_flush(struct gl_device *gl, const struct gl_flush *command)
{
    if (command->wait) {
        glFinish();
        queries_gather(gl, true);
    } else {
        glFlush();
    }
}
