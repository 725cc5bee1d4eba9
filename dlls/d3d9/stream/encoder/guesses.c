/* Has a shader compiled as soon as it is created. Its GLSL depends on what it will be drawn with, so that is guessed:
 * the present state, the textures that it declares, and the last shader of the other kind. */
#include "stream/encoder/encoding.h"

enum {
    /* When this many guesses in a row were in the cache, only some of the next are looked at. */
    WARM_STREAK = 16,
    WARM_STEP = 8
};

static bool provides(const struct bytecode *vertex_shader, const struct semantic *input)
{
    for (uint32_t i = 0; i < vertex_shader->outputs.count; i++) {
        const struct semantic *output = &vertex_shader->outputs.semantics[i];

        if (output->usage == input->usage && output->usage_index == input->usage_index)
            return true;
    }
    return false;
}

static bool fit_together(const struct bytecode *vertex_shader, const struct bytecode *pixel_shader)
{
    if (!vertex_shader || (vertex_shader->major < 3) != (pixel_shader->major < 3))
        return false;
    for (uint32_t i = 0; i < pixel_shader->inputs.count; i++) {
        if (!provides(vertex_shader, &pixel_shader->inputs.semantics[i]))
            return false;
    }
    return true;
}

static void assume_textures(struct bound_texture *textures, const struct bytecode *shader)
{
    FOR_EACH_BIT (i, shader ? shader->sampler_mask : 0)
        textures[i].kind = shader->sampler_kinds[i] ? shader->sampler_kinds[i] : TEXTURE_2D;
}

/* Gives whether it was at hand. */
static bool order(struct encoder *encoder, const struct bytecode *vertex_shader, const struct bytecode *pixel_shader)
{
    static const struct layout no_layout;
    struct shader_inputs inputs = {.dialect = encoder->inputs.dialect,
                                   .state = encoder->state,
                                   .layout = &no_layout,
                                   .vertex_shader = vertex_shader,
                                   .pixel_shader = pixel_shader,
                                   .primitive = PRIMITIVE_TRIANGLES,
                                   .target_scale = encoder->inputs.target_scale};
    struct gl_program guess = {0};
    struct program_plan plan;
    struct shader_key key;
    bool is_at_hand = false;

    assume_textures(inputs.textures, pixel_shader);
    assume_textures(inputs.textures + FIRST_VERTEX_SAMPLER, vertex_shader);
    shader_key_build(&key, &inputs);
    if (shader_generate(&key, &inputs, &plan, guess.sources)) {
        guess.separable = plan.separable;

        const struct compile_ticket ticket = compiler_ticket(&guess);
        is_at_hand = compiler_has(encoder->background.compiler, &ticket);
        if (!is_at_hand)
            compiler_order(encoder->background.compiler, &guess, URGENCY_GUESSED);
    }
    for (size_t i = 0; i < GLSL_STAGE_COUNT; i++)
        text_free(&guess.sources[i]);
    return is_at_hand;
}

void guess_program(struct encoder *encoder, const struct bytecode *code)
{
    OWN_FLOAT_MODE();
    struct background *background = &encoder->background;

    background->last_shaders[code->type] = code;

    const struct bytecode *vertex_shader = background->last_shaders[SHADER_VERTEX];
    const struct bytecode *pixel_shader = background->last_shaders[SHADER_PIXEL];
    if (!pixel_shader || !background_compiler(encoder))
        return;

    /* A separate fragment stage is the same with any vertex stage. */
    const bool is_pair = fit_together(vertex_shader, pixel_shader);
    if (!is_pair && !(code == pixel_shader && encoder->inputs.dialect->separate_stages))
        return;
    if (++background->guesses_at_hand > WARM_STREAK && background->guesses_at_hand % WARM_STEP)
        return;
    if (!order(encoder, is_pair ? vertex_shader : NULL, pixel_shader))
        background->guesses_at_hand = 0;
}
