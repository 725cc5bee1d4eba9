/* The pointers to OpenGL's functions. All contexts of a process have one driver, so they are loaded once. */
#include "gl/driver/driver.h"

#include "platform/thread.h"

/* Given glGetStringi, the loader would copy the name of each extension, and crash if memory ran out. */
static gl_function core_function(const char *name)
{
    return strcmp(name, "glGetStringi") ? platform_gl_function(name) : NULL;
}

#define LOAD_AS(function, name) ((function) = (__typeof__(function))platform_gl_function(name))
#define LOAD(function) LOAD_AS(function, #function)

/* The loader takes these only from a driver that has their version. */
static void load_later_functions(void)
{
    if (!GLAD_GL_VERSION_3_2) {
        LOAD(glFenceSync);
        LOAD(glClientWaitSync);
        LOAD(glDeleteSync);
        LOAD(glDrawElementsInstancedBaseVertex);
        LOAD(glMultiDrawElementsBaseVertex);
        LOAD(glProvokingVertex);
        LOAD(glSampleMaski);
    }
    if (!GLAD_GL_VERSION_3_3) {
        LOAD(glGenSamplers);
        LOAD(glDeleteSamplers);
        LOAD(glBindSampler);
        LOAD(glSamplerParameteri);
        LOAD(glSamplerParameterf);
        LOAD(glSamplerParameterfv);
        LOAD_AS(glVertexAttribDivisor, "glVertexAttribDivisorARB");
        LOAD(glQueryCounter);
        LOAD(glGetQueryObjectui64v);
    }
}

static void load_extension_functions(void)
{
    LOAD(glBufferStorage);
    LOAD(glClipControl);
    LOAD(glDepthBoundsEXT);
    LOAD(glMultiDrawArraysIndirect);
    LOAD(glMultiDrawElementsIndirect);
    LOAD(glDrawArraysInstancedBaseInstance);
    LOAD(glDrawElementsInstancedBaseVertexBaseInstance);
    LOAD(glBindTextures);
    LOAD(glBindSamplers);
    LOAD(glBindVertexBuffer);
    LOAD(glVertexAttribFormat);
    LOAD(glVertexAttribBinding);
    LOAD(glVertexBindingDivisor);
    LOAD(glGetInternalformativ);
    LOAD(glGetProgramBinary);
    LOAD(glProgramBinary);
    LOAD(glProgramParameteri);
    LOAD(glDebugMessageCallback);
    LOAD(glGenProgramPipelines);
    LOAD(glUseProgramStages);
    LOAD(glBindProgramPipeline);
    LOAD(glDeleteProgramPipelines);
    if (!LOAD(glGetGraphicsResetStatusARB))
        LOAD_AS(glGetGraphicsResetStatusARB, "glGetGraphicsResetStatus");
}

static bool load_all(void)
{
    gladLoadGL(core_function);
    load_later_functions();
    load_extension_functions();
    return GLAD_GL_VERSION_3_1 && LOAD(glGetStringi);
}

bool functions_load(void)
{
    /* Other render threads may be using the pointers. */
    static bool loaded;

    process_lock();
    const bool usable = loaded = loaded || load_all();
    process_unlock();
    return usable;
}

GLenum driver_take_errors(void)
{
    /* A driver keeps one of each kind at most, but a lost context may repeat its own for ever. */
    enum {
        ERROR_KINDS = 8
    };
    const GLenum first = glGetError();

    for (uint32_t i = 0; first && i < ERROR_KINDS && glGetError(); i++)
        continue;
    return first;
}
