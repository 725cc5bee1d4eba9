#define LOG_CHANNEL CHANNEL_SHADER
#include "gl/device.h"

#include "gl/program_cache.h"
#include "platform/file.h"
#include "support/hash.h"
#include "support/options.h"

#include <inttypes.h>
#include <stdlib.h>

static const struct {
    GLenum type;
    const char *suffix;
} stages[GLSL_STAGE_COUNT] = {
    [GLSL_VERTEX] = {GL_VERTEX_SHADER, "vert"},
    [GLSL_GEOMETRY] = {GL_GEOMETRY_SHADER, "geom"},
    [GLSL_FRAGMENT] = {GL_FRAGMENT_SHADER, "frag"},
};

static void dump_source(const char *source, enum glsl_stage stage)
{
    char path[PATH_SIZE];

    snprintf(path, sizeof(path), "%s/%016" PRIx64 ".%s", options.dump_shaders, hash_bytes(source, strlen(source), 0),
             stages[stage].suffix);

    FILE *file = folder_create(options.dump_shaders) ? file_open(path, "wb") : NULL;
    if (!file) {
        WARN("cannot write %s", log_quote(path));
        return;
    }
    fputs(source, file);
    fclose(file);
}

static void log_lines(const char *text)
{
    while (*text) {
        const size_t length = strcspn(text, "\n");

        ERR("    %.*s", (int)length, text);
        text += length + (text[length] != '\0');
    }
}

static void explain_failure(GLuint program, const GLuint shaders[GLSL_STAGE_COUNT],
                            const char *const sources[GLSL_STAGE_COUNT])
{
    char message[4096] = "";

    ERR("the driver refuses a generated program, so its draws are left out:");
    glGetProgramInfoLog(program, sizeof(message), NULL, message);
    log_lines(message);
    for (size_t i = 0; i < GLSL_STAGE_COUNT; i++) {
        if (shaders[i]) {
            glGetShaderInfoLog(shaders[i], sizeof(message), NULL, message);
            log_lines(message);
            log_lines(sources[i]);
        }
    }
}

static bool compile_and_link(GLuint program, const char *const sources[GLSL_STAGE_COUNT], bool captures)
{
    GLuint shaders[GLSL_STAGE_COUNT] = {0};
    GLint linked = GL_FALSE;

    for (size_t i = 0; i < GLSL_STAGE_COUNT; i++) {
        if (*sources[i]) {
            shaders[i] = glCreateShader(stages[i].type);
            glShaderSource(shaders[i], 1, &sources[i], NULL);
            glCompileShader(shaders[i]);
            glAttachShader(program, shaders[i]);
        }
    }
    if (captures)
        glTransformFeedbackVaryings(program, CAPTURED_VARYING_COUNT, captured_varyings, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked)
        explain_failure(program, shaders, sources);

    for (size_t i = 0; i < GLSL_STAGE_COUNT; i++) {
        if (shaders[i]) {
            glDetachShader(program, shaders[i]);
            glDeleteShader(shaders[i]);
        }
    }
    return linked;
}

GLuint program_build(struct gl_device *gl, const char *const sources[GLSL_STAGE_COUNT], bool captures)
{
    const GLuint program = glCreateProgram();
    uint64_t hash = captures;

    for (enum glsl_stage stage = 0; stage < GLSL_STAGE_COUNT; stage++) {
        hash = hash_bytes(sources[stage], strlen(sources[stage]), hash);
        if (*options.dump_shaders && *sources[stage])
            dump_source(sources[stage], stage);
    }
    if (program_cache_load(gl->cache, hash, program))
        return program;

    NOTE("compiling program %016" PRIx64, hash);
    if (!compile_and_link(program, sources, captures)) {
        glDeleteProgram(program);
        return 0;
    }
    program_cache_store(gl->cache, hash, program);
    return program;
}

void program_use(struct gl_device *gl, GLuint name, uint32_t clip_mask)
{
    if (gl->current.program != name)
        glUseProgram(name);
    FOR_EACH_BIT (plane, gl->current.clip_mask ^ clip_mask)
        (clip_mask & BIT(plane) ? glEnable : glDisable)(GL_CLIP_DISTANCE0 + plane);
    gl->current.program = name;
    gl->current.clip_mask = clip_mask;
}

/* GLSL 3.30 cannot say where its blocks and samplers are bound. The program must be in use. */
static void assign_bindings(const struct gl_program *program)
{
    static const char *const block_names[BLOCK_COUNT] = {[BLOCK_RECORDS] = "Records",
                                                         [BLOCK_FIRST_RECORD] = "FirstRecord",
                                                         [BLOCK_VERTEX_SHARED] = "VertexShared",
                                                         [BLOCK_PIXEL_SHARED] = "PixelShared"};
    char name[16];

    for (uint32_t block = 0; block < BLOCK_COUNT; block++) {
        const GLuint index = glGetUniformBlockIndex(program->name, block_names[block]);

        if (index != GL_INVALID_INDEX)
            glUniformBlockBinding(program->name, index, block);
    }
    FOR_EACH_BIT (unit, program->sampler_mask) {
        snprintf(name, sizeof(name), "sampler%u", unit);
        glUniform1i(glGetUniformLocation(program->name, name), unit);
    }
    glUniform1i(glGetUniformLocation(program->name, "vertex_table"), VERTEX_TABLE_UNIT);
}

static void free_sources(struct gl_program *program)
{
    for (size_t i = 0; i < GLSL_STAGE_COUNT; i++)
        text_free(&program->sources[i]);
}

static void make_program(struct gl_device *gl, struct gl_program *program)
{
    const char *sources[GLSL_STAGE_COUNT];

    for (size_t i = 0; i < GLSL_STAGE_COUNT; i++)
        sources[i] = text_chars(&program->sources[i]);
    program->name = program_build(gl, sources, program->captures);
    program->failed = !program->name;
    free_sources(program);
    if (program->name) {
        program_use(gl, program->name, program->clip_mask);
        assign_bindings(program);
    }
}

bool program_apply(struct gl_device *gl, struct gl_program *program)
{
    if (UNLIKELY(!program->name && !program->failed))
        make_program(gl, program);
    program_use(gl, program->name, program->clip_mask);
    return !program->failed;
}

void gl_set_program(struct gl_device *gl, const struct gl_set_program *command)
{
    gl->wanted.program = command->program;
    gl->dirty |= GL_DIRTY_PROGRAM;
}

void gl_destroy_program(struct gl_device *gl, const struct gl_destroy_program *command)
{
    if (gl->current.program == command->program->name)
        program_use(gl, 0, 0);
    glDeleteProgram(command->program->name);
    free_sources(command->program);
    free(command->program);
}
