/* Keys hold only what matters, programs only what is needed, and records what the formulas say. */
#include "shader_support.h"

#include <math.h>

enum {
    FULL_FVF = D3DFVF_XYZ | D3DFVF_NORMAL | D3DFVF_DIFFUSE | D3DFVF_TEX2
};

#define RENDER(type) offsetof(struct state, render[type])
#define STAGE(stage, type) offsetof(struct state, stages[stage][type])

/* Changes to a device that shows nothing but the texture of stage 0. */
static const struct {
    size_t offset;
    uint32_t value;
    bool matters;
} changes[] = {
    {RENDER(D3DRS_LIGHTING), FALSE, false},
    {RENDER(D3DRS_NORMALIZENORMALS), TRUE, false},
    {RENDER(D3DRS_LOCALVIEWER), FALSE, false},
    {RENDER(D3DRS_SHADEMODE), D3DSHADE_FLAT, false},
    {RENDER(D3DRS_FOGTABLEMODE), D3DFOG_EXP, false},
    {RENDER(D3DRS_ALPHATESTENABLE), TRUE, false},
    {RENDER(D3DRS_POINTSPRITEENABLE), TRUE, false},
    {RENDER(D3DRS_WRAP1), D3DWRAPCOORD_0, false},
    {RENDER(D3DRS_WRAP0), D3DWRAPCOORD_2, false},
    {STAGE(0, D3DTSS_COLORARG2), D3DTA_TFACTOR, false},
    {STAGE(1, D3DTSS_TEXCOORDINDEX), D3DTSS_TCI_SPHEREMAP, false},
    {STAGE(2, D3DTSS_COLOROP), D3DTOP_ADD, false},
    {RENDER(D3DRS_WRAP0), D3DWRAPCOORD_1, true},
    {RENDER(D3DRS_SPECULARENABLE), TRUE, true},
    {RENDER(D3DRS_CLIPPLANEENABLE), 4, true},
    {STAGE(0, D3DTSS_TEXCOORDINDEX), 1, true},
};

START_TEST(only_state_that_shows_is_in_the_key)
{
    struct state *state;
    struct shader_inputs inputs = default_inputs(&state, FULL_FVF);
    struct shader_key before, after;

    inputs.textures[0].kind = inputs.textures[1].kind = TEXTURE_2D;
    state->stages[0][D3DTSS_COLOROP] = D3DTOP_SELECTARG1;
    shader_key_build(&before, &inputs);
    memcpy((char *)state + changes[_i].offset, &changes[_i].value, sizeof(uint32_t));
    shader_key_build(&after, &inputs);
    ck_assert_int_eq(memcmp(&before, &after, sizeof(before)) != 0, changes[_i].matters);
}
END_TEST

static bool program_mentions(const struct shader_inputs *inputs, struct program_plan *plan, const char *word)
{
    struct text sources[GLSL_STAGE_COUNT] = {0};
    struct shader_key key;
    bool found = false;

    shader_key_build(&key, inputs);
    ck_assert(shader_generate(&key, inputs, plan, sources));
    for (size_t i = 0; i < GLSL_STAGE_COUNT; i++) {
        found |= strstr(text_chars(&sources[i]), word) != NULL;
        text_free(&sources[i]);
    }
    return found;
}

START_TEST(costly_features_appear_only_when_needed)
{
    static const char *const words[] = {"discard", "gl_ClipDistance", "EmitVertex"};
    struct program_plan plan;
    struct state *state;
    struct shader_inputs inputs = default_inputs(&state, FULL_FVF);

    inputs.textures[0].kind = TEXTURE_2D;
    for (size_t i = 0; i < COUNT_OF(words); i++)
        ck_assert(!program_mentions(&inputs, &plan, words[i]));
    options.lean_shaders = false;
    ck_assert(program_mentions(&inputs, &plan, "discard"));

    options.lean_shaders = true;
    state->render[D3DRS_ALPHATESTENABLE] = state->render[D3DRS_CLIPPLANEENABLE] = state->render[D3DRS_WRAP0] = 1;
    state->render[D3DRS_ALPHAFUNC] = D3DCMP_LESS;
    for (size_t i = 0; i < COUNT_OF(words); i++)
        ck_assert(program_mentions(&inputs, &plan, words[i]));
}
END_TEST

static void fill_randomly(float *values, size_t count, uint64_t *seed)
{
    for (size_t i = 0; i < count; i++)
        values[i] = (float)(next_random(seed) % 4001) / 1000 - 2;
}

START_TEST(records_keep_normals_upright_with_and_without_simd)
{
    static struct program_plan plan = {
        .recipe = {.step_count = 4,
                   .steps = {{offsetof(struct state, transforms[TRANSFORM_WORLD0]), 4, RECORD_TO_EYE},
                             {offsetof(struct state, transforms[TRANSFORM_WORLD0]), 3, RECORD_NORMAL_TO_EYE},
                             {offsetof(struct state, transforms[TRANSFORM_WORLD0]), 4, RECORD_TO_CLIP},
                             {offsetof(struct state, pixel_floats), 2, RECORD_UNIT_VECTORS}}}};
    struct state *state;
    struct vec4 fast[13], plain[13];
    uint64_t seed = _i;

    default_inputs(&state, FULL_FVF);
    for (size_t row = 0; row < 4; row++) {
        fill_randomly(state->transforms[TRANSFORM_WORLD0].m[row], 3, &seed);
        fill_randomly(state->transforms[TRANSFORM_VIEW].m[row], 3, &seed);
        fill_randomly(state->transforms[TRANSFORM_PROJECTION].m[row], 4, &seed);
    }
    state->pixel_floats[0] = (struct vec4){NAN, -INFINITY, -0.0f, 0.5f};
    shader_write_record(&plan, state, fast);
    options.simd = false;
    shader_write_record(&plan, state, plain);
    ck_assert_mem_eq(fast, plain, sizeof(fast));

    for (size_t i = 0; i < 9; i++) {
        const struct vec4 axis = fast[i / 3], normal = fast[4 + i % 3];

        ck_assert_float_eq_tol(axis.x * normal.x + axis.y * normal.y + axis.z * normal.z, i / 3 == i % 3, 0.01f);
    }
    ck_assert(fast[11].x == 0 && fast[11].y == -1 && fast[11].w == 0.5f);
}
END_TEST

UNIT_SUITE(shader_key)
{
    tcase_add_loop_test(tests, only_state_that_shows_is_in_the_key, 0, COUNT_OF(changes));
    tcase_add_test(tests, costly_features_appear_only_when_needed);
    tcase_add_loop_test(tests, records_keep_normals_upright_with_and_without_simd, 0, 8);
}
