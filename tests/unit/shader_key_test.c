/* Keys hold only what matters, programs only what is needed, and records what the formulas say. */
#include "shader_support.h"

#include "shader/glsl/phrase.h"
#include "support/log.h"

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

    state->render[D3DRS_ALPHATESTENABLE] = state->render[D3DRS_CLIPPLANEENABLE] = state->render[D3DRS_WRAP0] = 1;
    state->render[D3DRS_ALPHAFUNC] = D3DCMP_LESS;
    for (size_t i = 0; i < COUNT_OF(words); i++)
        ck_assert(program_mentions(&inputs, &plan, words[i]));
}
END_TEST

START_TEST(without_a_geometry_stage_only_wrapping_draws_use_the_table)
{
    const struct glsl_dialect dialect = {.version = 140, .max_varying_components = 64, .max_record_vectors = 1024};
    struct program_plan plan;
    struct state *state;
    struct shader_inputs inputs = default_inputs(&state, FULL_FVF);

    inputs.dialect = &dialect;
    inputs.textures[0].kind = TEXTURE_2D;
    ck_assert(!program_mentions(&inputs, &plan, "vertex_table") && !plan.vertices_in_table && plan.batch_limit > 1);
    state->render[D3DRS_WRAP0] = D3DWRAP_U;
    ck_assert(!program_mentions(&inputs, &plan, "EmitVertex") && plan.vertices_in_table);
}
END_TEST

/* Six inputs and eight constants are 56 components. Each clip distance and the point size are one more. */
START_TEST(varyings_stay_within_the_limit)
{
    static const struct {
        uint32_t limit, planes;
        bool points, fits;
    } rows[] = {{60, 0x0f, false, true}, {60, 0x1f, false, false}, {60, 0x0f, true, false}, {64, 0x3f, true, true}};
    const struct glsl_dialect dialect = {
        .version = 330, .max_varying_components = rows[_i].limit, .max_record_vectors = 1024};
    struct bytecode_error error;
    struct bytecode *shader;
    struct program_plan plan;
    struct state *state;
    struct shader_inputs inputs = default_inputs(&state, FULL_FVF);

    ck_assert_int_eq(decode_source("ps_2_0; dcl t0; dcl t1; dcl t2; dcl t3; dcl t4; dcl t5; mad r0, t0, c0, t1;"
                                   "mad r0, t2, c1, r0; mad r0, t3, c2, r0; mad r0, t4, c3, r0; mad r0, t5, c4, r0;"
                                   "add r0, r0, c5; add r0, r0, c6; add r0, r0, c7; mov oC0, r0",
                                   &shader, &error),
                     D3D_OK);
    inputs.dialect = &dialect;
    inputs.pixel_shader = shader;
    inputs.primitive = rows[_i].points ? PRIMITIVE_POINTS : PRIMITIVE_TRIANGLES;
    state->render[D3DRS_CLIPPLANEENABLE] = rows[_i].planes;
    ck_assert_int_eq(program_mentions(&inputs, &plan, "value7"), rows[_i].fits);
    ck_assert_int_eq(plan.common_vectors, rows[_i].fits ? 0 : 8);
    bytecode_free(shader);
}
END_TEST

START_TEST(a_phrase_is_whole_or_says_that_it_is_not)
{
    const int room = sizeof(struct phrase) - 1;
    const struct phrase longest = phrase("%*s", room, "x"), too_long = phrase("(%s", longest.chars);

    ck_assert_int_eq(longest.chars[room - 1], 'x');
    ck_assert_str_eq(phrase_from_formula("$0", &longest).chars, longest.chars);
    ck_assert_str_eq(too_long.chars, PHRASE_TOO_LONG);
    ck_assert_str_eq(phrase_from_formula("$0)", &longest).chars, PHRASE_TOO_LONG);
}
END_TEST

START_TEST(elements_decode_as_documented)
{
    static const struct {
        D3DDECLTYPE type;
        uint64_t bytes;
        struct vec4 value;
    } rows[] = {
        {D3DDECLTYPE_FLOAT2, 0xc00000003f800000, {1, -2, 0, 1}},
        {D3DDECLTYPE_D3DCOLOR, 0x33ff0066, {1, 0, 0.4f, 0.2f}},
        {D3DDECLTYPE_UBYTE4, 0xff030201, {1, 2, 3, 255}},
        {D3DDECLTYPE_SHORT2, 0x8000ffff, {-1, -32768, 0, 1}},
        {D3DDECLTYPE_SHORT4N, 0x000080017fff8000, {-1, 1, -1, 0}},
        {D3DDECLTYPE_USHORT2N, 0x3333ffff, {1, 0.2f, 0, 1}},
        {D3DDECLTYPE_UDEC3, 1023 | 2 << 10 | 3 << 20, {1023, 2, 3, 1}},
        {D3DDECLTYPE_DEC3N, 511 | 513 << 10, {1, -1, 0, 1}},
        {D3DDECLTYPE_FLOAT16_2, 0xc0003800, {0.5f, -2, 0, 1}},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct vec4 value = element_decode(rows[i].type, &rows[i].bytes);

        ck_assert_mem_eq(&value, &rows[i].value, sizeof(value));
    }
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

static const struct {
    const char *instruction;
    bool reads_w;
} normal_uses[] = {
    {"mov r0, v1", true},           {"mov r0.x, v1.w", true},  {"dp4 r0.x, v1, c0", true},
    {"m4x3 r0.xyz, v1, c0", true},  {"nrm r0, v1", true},      {"dp3 r0, v1.xyww, c0", true},
    {"mov r0, v1.xyzz", false},     {"dp3 r0, v1, c0", false}, {"mad r0.xyz, v1, c0, c0", false},
    {"m3x3 r0.xyz, v1, c0", false}, {"nrm r0.xyz, v1", false}, {"mov r0, v0", false},
};

/* Otherwise the program is that of any other type, and so is its entry in the cache. */
START_TEST(a_packed_element_is_in_the_key_only_if_its_w_is_read)
{
    const D3DVERTEXELEMENT9 elements[] = {{0, 0, D3DDECLTYPE_FLOAT3, 0, D3DDECLUSAGE_POSITION, 0},
                                          {0, 12, D3DDECLTYPE_DEC3N, 0, D3DDECLUSAGE_NORMAL, 0},
                                          D3DDECL_END()};
    const char *source =
        log_text("vs_2_0; dcl_position v0; dcl_normal v1; mov oPos, v0; %s", normal_uses[_i].instruction);
    struct state *state;
    struct shader_inputs inputs = default_inputs(&state, D3DFVF_XYZ | D3DFVF_NORMAL);
    struct shader_key plain, packed;
    struct bytecode_error error;
    struct bytecode *shader;
    struct layout layout;
    uint32_t culprit;

    ck_assert_int_eq(decode_source(source, &shader, &error), D3D_OK);
    ck_assert_ptr_null(layout_from_elements(&layout, elements, &culprit));
    inputs.vertex_shader = shader;
    shader_key_build(&plain, &inputs);
    inputs.layout = &layout;
    shader_key_build(&packed, &inputs);
    ck_assert_int_eq(memcmp(&plain, &packed, sizeof(plain)) != 0, normal_uses[_i].reads_w);
    bytecode_free(shader);
}
END_TEST

UNIT_SUITE(shader_key)
{
    tcase_add_loop_test(tests, only_state_that_shows_is_in_the_key, 0, COUNT_OF(changes));
    tcase_add_test(tests, costly_features_appear_only_when_needed);
    tcase_add_test(tests, without_a_geometry_stage_only_wrapping_draws_use_the_table);
    tcase_add_loop_test(tests, varyings_stay_within_the_limit, 0, 4);
    tcase_add_test(tests, a_phrase_is_whole_or_says_that_it_is_not);
    tcase_add_loop_test(tests, a_packed_element_is_in_the_key_only_if_its_w_is_read, 0, COUNT_OF(normal_uses));
    tcase_add_test(tests, elements_decode_as_documented);
    tcase_add_loop_test(tests, records_keep_normals_upright_with_and_without_simd, 0, 8);
}
