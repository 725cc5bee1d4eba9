/* Counts OpenGL objects, by standing between the library and the function pointers that it has loaded. */
#include "stress.h"

#include <glad/gl.h>

static _Atomic int64_t alive;

#define KINDS_MADE_IN_BULK(X)                                                                                          \
    X(Textures) X(Buffers) X(Framebuffers) X(Renderbuffers) X(Samplers) X(Queries) X(VertexArrays) X(ProgramPipelines)

#define DEFINE_BULK_COUNTERS(kind)                                                                                     \
    static __typeof__(glad_glGen##kind) real_gen_##kind;                                                               \
    static __typeof__(glad_glDelete##kind) real_delete_##kind;                                                         \
    static void GLAD_API_PTR gen_##kind(GLsizei count, GLuint *names)                                                  \
    {                                                                                                                  \
        alive += count;                                                                                                \
        real_gen_##kind(count, names);                                                                                 \
    }                                                                                                                  \
    static void GLAD_API_PTR delete_##kind(GLsizei count, const GLuint *names)                                         \
    {                                                                                                                  \
        for (GLsizei i = 0; i < count; i++)                                                                            \
            alive -= names[i] != 0;                                                                                    \
        real_delete_##kind(count, names);                                                                              \
    }

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define DEFINE_COUNTERS(kind, Name, maker, parameters, arguments)                                                      \
    static __typeof__(glad_gl##maker) real_gen_##kind;                                                                 \
    static __typeof__(glad_glDelete##kind) real_delete_##kind;                                                         \
    static Name GLAD_API_PTR gen_##kind parameters                                                                     \
    {                                                                                                                  \
        alive++;                                                                                                       \
        return real_gen_##kind arguments;                                                                              \
    }                                                                                                                  \
    static void GLAD_API_PTR delete_##kind(Name name)                                                                  \
    {                                                                                                                  \
        alive -= name != 0;                                                                                            \
        real_delete_##kind(name);                                                                                      \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

KINDS_MADE_IN_BULK(DEFINE_BULK_COUNTERS)
DEFINE_COUNTERS(Program, GLuint, CreateProgram, (void), ())
DEFINE_COUNTERS(Shader, GLuint, CreateShader, (GLenum type), (type))
DEFINE_COUNTERS(Sync, GLsync, FenceSync, (GLenum condition, GLbitfield flags), (condition, flags))

#define INTERPOSE(kind, maker)                                                                                         \
    real_gen_##kind = glad_gl##maker;                                                                                  \
    glad_gl##maker = gen_##kind;                                                                                       \
    real_delete_##kind = glad_glDelete##kind;                                                                          \
    glad_glDelete##kind = delete_##kind;
#define INTERPOSE_IN_BULK(kind) INTERPOSE(kind, Gen##kind)

void start_counting_gl_objects(void)
{
    /* Asking for the caps makes the library load the functions. */
    CALL(direct3d(), GetDeviceCaps, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, &(D3DCAPS9){0});
    if (real_gen_Sync)
        return;
    KINDS_MADE_IN_BULK(INTERPOSE_IN_BULK)
    INTERPOSE(Program, CreateProgram)
    INTERPOSE(Shader, CreateShader)
    INTERPOSE(Sync, FenceSync)
}

int64_t count_gl_objects(void)
{
    return alive;
}
