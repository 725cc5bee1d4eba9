/* One program for each shader key that has been drawn with. */
#include "stream/encoder/encoding.h"

#include <stdlib.h>

static struct program *add_program(struct encoder *encoder, const struct shader_key *key)
{
    struct program *program = calloc(1, sizeof(*program));
    struct gl_program *gl = calloc(1, sizeof(*gl));

    if (program && gl) {
        memcpy(&program->key, key, sizeof(*key));
        program->gl = gl;
        if (shader_generate(key, &encoder->inputs, &program->plan, gl->sources) &&
            map_add(&encoder->programs, program)) {
            gl->sampler_mask = program->plan.sampler_mask;
            gl->clip_mask = program->plan.clip_mask;
            gl->separable = program->plan.separable;
            gl->captures = encoder->inputs.capture;
            program->ticket = compiler_ticket(gl);
            encoder->counters.programs++;
            return program;
        }
        for (size_t i = 0; i < GLSL_STAGE_COUNT; i++)
            text_free(&gl->sources[i]);
    }
    free(program);
    free(gl);
    return NULL;
}

struct program *program_request(struct encoder *encoder, const struct shader_key *key)
{
    struct program *program = map_find(&encoder->programs, key);

    return program ? program : add_program(encoder, key);
}

bool program_find(struct encoder *encoder)
{
    struct shader_inputs *inputs = &encoder->inputs;
    struct shader_key key;

    inputs->layout = encoder->bound.layout;
    inputs->vertex_shader = encoder->bound.vertex_shader;
    inputs->pixel_shader = encoder->bound.pixel_shader;
    inputs->software_vertices = encoder->bound.software_vertices;
    shader_key_build(&key, inputs);

    struct program *program = encoder->plain_program;
    if (!program || program->status != PROGRAM_READY || memcmp(&key, &program->key, sizeof(key)) != 0)
        program = program_request(encoder, &key);
    encoder->plain_program =
        program && program->status != PROGRAM_READY ? background_choose(encoder, program) : program;
    return encoder->plain_program;
}

void program_send(struct encoder *encoder, const struct program *program)
{
    RECORD(encoder->stream, set_program, program->gl);
    if (!encoder->program || encoder->program->plan.target_mask != program->plan.target_mask)
        encoder->dirty |= DIRTY_RASTER;
    encoder->program = program;
    encoder->dirty |= DIRTY_TEXTURES | DIRTY_RECORD | DIRTY_VERTEX_TABLE;
}

void encoder_write_glsl(const struct encoder *encoder, struct text sources[GLSL_STAGE_COUNT])
{
    struct program_plan plan = {0};

    shader_generate(&encoder->plain_program->key, &encoder->inputs, &plan, sources);
}

static void release_program(void *entry, void *stream)
{
    struct program *program = entry;

    RECORD(stream, destroy_program, program->gl);
    free(program->substitute);
    free(program);
}

void programs_free(struct encoder *encoder)
{
    background_stop(encoder);
    map_clear(&encoder->programs, release_program, encoder->stream);
}

static uint64_t *find_retired(struct encoder *encoder, uint64_t hash)
{
    for (uint32_t i = 0; i < encoder->retired_count; i++) {
        if (encoder->retired_shaders[i] == hash)
            return &encoder->retired_shaders[i];
    }
    return NULL;
}

/* A program's variants, its substitute and the general program behind that all have its shaders, and so go with it. */
static bool is_retired(struct encoder *encoder, const struct program *program)
{
    return program &&
           (find_retired(encoder, program->key.vertex_shader) || find_retired(encoder, program->key.pixel_shader));
}

static bool release_if_retired(void *entry, void *context)
{
    struct encoder *encoder = context;

    if (!is_retired(encoder, entry))
        return false;
    release_program(entry, encoder->stream);
    return true;
}

void encoder_shader_created(struct encoder *encoder, const struct bytecode *code)
{
    uint64_t *retired = find_retired(encoder, code->hash);

    if (retired)
        *retired = encoder->retired_shaders[--encoder->retired_count];
    guess_program(encoder, code);
}

void encoder_shader_destroyed(struct encoder *encoder, const struct bytecode *code)
{
    if (encoder->background.last_shaders[code->type] == code)
        encoder->background.last_shaders[code->type] = NULL;
    if (!find_retired(encoder, code->hash))
        encoder->retired_shaders[encoder->retired_count++] = code->hash;
    if (encoder->retired_count < MAX_RETIRED_SHADERS)
        return;
    if (is_retired(encoder, encoder->program) || is_retired(encoder, encoder->plain_program)) {
        encoder->program = encoder->plain_program = NULL;
        encoder->dirty |= DIRTY_PROGRAM;
    }
    map_remove_some(&encoder->programs, release_if_retired, encoder);
    encoder->retired_count = 0;
}
