/* An OpenGL driver that agrees to everything and does nothing, so that the fuzzers' time goes to the library. With
 * FUZZ_DRIVER=null it takes the place of the platform's contexts, whose functions the linker sends here. */
#include "platform/context.h"
#include "support/util.h"

#include <glad/gl.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    LARGEST_MAPPING = 8 * 1024 * 1024
};

static const char *const extensions[] = {"GL_ARB_buffer_storage",
                                         "GL_ARB_clip_control",
                                         "GL_ARB_base_instance",
                                         "GL_ARB_multi_bind",
                                         "GL_ARB_multi_draw_indirect",
                                         "GL_ARB_vertex_attrib_binding",
                                         "GL_ARB_shader_draw_parameters",
                                         "GL_ARB_separate_shader_objects",
                                         "GL_ARB_texture_gather",
                                         "GL_EXT_texture_compression_s3tc",
                                         "GL_EXT_texture_sRGB",
                                         "GL_EXT_texture_sRGB_decode",
                                         "GL_EXT_texture_filter_anisotropic",
                                         "GL_EXT_texture_mirror_clamp"};

/* Stands in for any function whose result may be 0. */
static uintptr_t do_nothing(void)
{
    return 0;
}

static uintptr_t new_name(void)
{
    static _Atomic uint32_t count;

    return count++ % INT32_MAX + 1;
}

static void new_names(GLsizei count, GLuint *names)
{
    for (GLsizei i = 0; i < count; i++)
        names[i] = new_name();
}

static const char *get_string(GLenum name)
{
    return name == GL_VERSION || name == GL_SHADING_LANGUAGE_VERSION ? "4.50" : "null";
}

static const char *get_extension(UNUSED GLenum name, GLuint index)
{
    return extensions[index];
}

static void get_integer(GLenum name, GLint *value)
{
    static const GLint answers[][2] = {
        {GL_MAJOR_VERSION, 4},
        {GL_MINOR_VERSION, 5},
        {GL_NUM_EXTENSIONS, COUNT_OF(extensions)},
        {GL_MAX_TEXTURE_SIZE, 16384},
        {GL_MAX_RENDERBUFFER_SIZE, 16384},
        {GL_MAX_CUBE_MAP_TEXTURE_SIZE, 16384},
        {GL_MAX_3D_TEXTURE_SIZE, 2048},
        {GL_MAX_SAMPLES, 4},
        {GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT, 16},
        {GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT, 256},
        {GL_MAX_UNIFORM_BLOCK_SIZE, 16384},
    };

    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        if ((GLenum)answers[i][0] == name)
            *value = answers[i][1];
    }
}

/* Programs link, and queries are ready. */
static void say_true(UNUSED GLuint object, UNUSED GLenum question, GLint *answer)
{
    *answer = GL_TRUE;
}

static GLenum say_complete(void)
{
    return GL_FRAMEBUFFER_COMPLETE;
}

/* Nothing reads it, so all buffers can share it. */
static void *map_buffer(void)
{
    static uint8_t memory[LARGEST_MAPPING];

    return memory;
}

static gl_function null_function(const char *name)
{
    static const struct {
        const char *name;
        gl_function function;
    } functions[] = {
        {"glGetString", (gl_function)get_string},       {"glGetStringi", (gl_function)get_extension},
        {"glGetIntegerv", (gl_function)get_integer},    {"glGetProgramiv", (gl_function)say_true},
        {"glGetQueryObjectuiv", (gl_function)say_true}, {"glCheckFramebufferStatus", (gl_function)say_complete},
        {"glMapBufferRange", (gl_function)map_buffer},  {"glCreateProgram", (gl_function)new_name},
        {"glCreateShader", (gl_function)new_name},      {"glFenceSync", (gl_function)new_name},
    };

    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        if (!strcmp(name, functions[i].name))
            return functions[i].function;
    }
    return !strncmp(name, "glGen", strlen("glGen")) && strcmp(name, "glGenerateMipmap") != 0 ? (gl_function)new_names
                                                                                             : (gl_function)do_nothing;
}

static bool is_chosen(void)
{
    const char *driver = getenv("FUZZ_DRIVER");

    return driver && !strcmp(driver, "null");
}

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define REPLACE(Result, name, parameters, arguments, instead)                                                          \
    Result __real_##name parameters;                                                                                   \
    Result __wrap_##name parameters                                                                                    \
    {                                                                                                                  \
        return is_chosen() ? (Result)(instead) : __real_##name arguments;                                              \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

static char the_context;

/* clang-format off */
REPLACE(struct platform_context *, platform_context_create, (bool debug), (debug), &the_context)
REPLACE(void, platform_context_destroy, (struct platform_context *context), (context), 0)
REPLACE(bool, platform_context_attach, (struct platform_context *context, char *found), (context, found), true)
REPLACE(void, platform_context_detach, (struct platform_context *context), (context), 0)
REPLACE(bool, platform_context_enter, (struct platform_context *context), (context), true)
REPLACE(void, platform_context_leave, (struct platform_context *context), (context), 0)
REPLACE(gl_function, platform_gl_function, (const char *name), (name), null_function(name))
REPLACE(bool, platform_context_target, (struct platform_context *context, HWND window), (context, window), true)
REPLACE(void, platform_context_swap, (struct platform_context *context, uint32_t interval), (context, interval), 0)
REPLACE(void, platform_show_pixels, (HWND window, const RECT *area, const void *pixels, uint32_t width, uint32_t height),
        (window, area, pixels, width, height), 0)
/* clang-format on */
