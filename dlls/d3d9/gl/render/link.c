/* From GLSL, or from the cache, to a linked program. */
#define LOG_CHANNEL CHANNEL_SHADER
#include "gl/render/link.h"

#include "gl/cache/program_cache.h"
#include "platform/file.h"
#include "support/hash.h"
#include "support/options.h"

#include <inttypes.h>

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

static void log_lines(enum log_class kind, const char *text)
{
    while (*text) {
        const size_t length = strcspn(text, "\n");

        LOG(kind, LOG_CHANNEL, "    %.*s", (int)length, text);
        text += length + (text[length] != '\0');
    }
}

static void explain_failure(enum log_class kind, GLuint program, const GLuint shaders[GLSL_STAGE_COUNT],
                            const char *const sources[GLSL_STAGE_COUNT])
{
    char message[4096] = "";

    LOG(kind, LOG_CHANNEL, "the driver refuses a generated program:");
    glGetProgramInfoLog(program, sizeof(message), NULL, message);
    log_lines(kind, message);
    for (size_t i = 0; i < GLSL_STAGE_COUNT; i++) {
        if (shaders[i]) {
            glGetShaderInfoLog(shaders[i], sizeof(message), NULL, message);
            log_lines(kind, message);
            log_lines(kind, sources[i]);
        }
    }
}

/* Without a device, a failure is not explained. */
static bool compile_and_link(struct gl_device *gl, GLuint program, const char *const sources[GLSL_STAGE_COUNT],
                             enum link_kind kind)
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
    if (kind == LINK_CAPTURING)
        glTransformFeedbackVaryings(program, CAPTURED_VARYING_COUNT, captured_varyings, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    /* A trial may fail, and a stage that is refused by itself is tried again in a whole program. */
    if (!linked && gl && health_check(gl))
        explain_failure(gl->trial.is_running     ? LOG_TRACE
                        : kind == LINK_SEPARABLE ? LOG_WARN
                                                 : LOG_ERR,
                        program, shaders, sources);

    for (size_t i = 0; i < GLSL_STAGE_COUNT; i++) {
        if (shaders[i]) {
            glDetachShader(program, shaders[i]);
            glDeleteShader(shaders[i]);
        }
    }
    return linked;
}

static void bind_locations(GLuint program)
{
    char name[32];

    for (uint32_t i = 0; i < MAX_ATTRIBUTES; i++) {
        snprintf(name, sizeof(name), GLSL_ATTRIBUTE_PREFIX "%u", i);
        glBindAttribLocation(program, i, name);
    }
    for (uint32_t i = 0; i < MAX_RENDER_TARGETS; i++) {
        snprintf(name, sizeof(name), GLSL_TARGET_PREFIX "%u", i);
        glBindFragDataLocation(program, i, name);
    }
}

static GLuint create_program(enum link_kind kind)
{
    const GLuint program = glCreateProgram();

    if (kind == LINK_SEPARABLE)
        glProgramParameteri(program, GL_PROGRAM_SEPARABLE, GL_TRUE);
    return program;
}

/* What a later run would get from the cache. */
static GLuint reload(GLuint original, enum link_kind kind)
{
    const GLuint copy = create_program(kind);
    const bool is_linked = program_binary_copy(original, copy);

    glDeleteProgram(original);
    if (!is_linked)
        glDeleteProgram(copy);
    return is_linked ? copy : 0;
}

uint64_t link_hash(const char *const sources[GLSL_STAGE_COUNT], enum link_kind kind)
{
    uint64_t hash = kind;

    for (size_t i = 0; i < GLSL_STAGE_COUNT; i++)
        hash = hash_bytes(sources[i], strlen(sources[i]), hash);
    return hash;
}

void link_ahead(const struct glsl_dialect *dialect, struct program_cache *cache,
                const char *const sources[GLSL_STAGE_COUNT], enum link_kind kind)
{
    const GLuint program = create_program(kind);
    const uint64_t hash = link_hash(sources, kind);

    NOTE("compiling program %016" PRIx64 " in the background", hash);
    glProgramParameteri(program, GL_PROGRAM_BINARY_RETRIEVABLE_HINT, GL_TRUE);
    if (!dialect_has_locations(dialect))
        bind_locations(program);
    if (compile_and_link(NULL, program, sources, kind))
        program_cache_hand_over(cache, hash, program);
    glDeleteProgram(program);
    /* Or a driver with a queue would keep the program, and what it has yet to do for it. */
    glFlush();
}

GLuint program_build(struct gl_device *gl, const char *const sources[GLSL_STAGE_COUNT], enum link_kind kind)
{
    const GLuint program = create_program(kind);
    const uint64_t hash = link_hash(sources, kind);

    for (enum glsl_stage stage = 0; stage < GLSL_STAGE_COUNT; stage++) {
        if (*options.dump_shaders && *sources[stage])
            dump_source(sources[stage], stage);
    }
    if (!gl->trial.is_running && program_cache_load(gl->cache, hash, program))
        return program;

    if (gl->trial.reloads_programs)
        glProgramParameteri(program, GL_PROGRAM_BINARY_RETRIEVABLE_HINT, GL_TRUE);
    if (!gl->trial.is_running)
        NOTE("compiling program %016" PRIx64, hash);
    if (!dialect_has_locations(&gl->features.dialect))
        bind_locations(program);
    if (!compile_and_link(gl, program, sources, kind)) {
        glDeleteProgram(program);
        return 0;
    }
    program_cache_store(gl->cache, hash, program);
    return gl->trial.reloads_programs ? reload(program, kind) : program;
}
