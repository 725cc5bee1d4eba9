/* Whatever the state, and whatever bytecode is accepted, the GLSL satisfies the reference compiler. */
#include "shader/probe.h"
#include "shader_support.h"

#include "fuzz/dialect.h"

#include <stdio.h>

enum {
    PROGRAMS = 240,
    MOST_TOKENS = 256
};

static const char *const seeds[] = {
    "vs_1_1; dcl_position v0; def c1, 1, inf, -inf, nan; mov a0.x, v0; m4x4 oPos, v0, c[a0.x + 2]; lit r0, c1; expp "
    "r1, "
    "r0.x;"
    "dst oD0, r0, r1; slt oT0.xy, r0, c1; mov oFog, r0.x; mov oPts, c9.y",
    "vs_3_0; dcl_position v0; dcl_normal v1; dcl_position o0; dcl_color o1; dcl_texcoord1 o2.xz; dcl_fog o2.y; dcl_2d "
    "s1;"
    "defi i1, 2, 0, 1, 0; loop aL, i1; setp_lt p0, v[aL], c2; (p0) crs o[aL + 1].xyz, v1, c[aL]; breakp p0.x; endloop;"
    "rcp r0, v0.x; callnz l2, b3; mad o0, r0, v0, c0; ret; label l2; texldl r0, v1, s1; sincos r0.xy, r0.x; ret",
    "ps_1_3; tex t0; texm3x3pad t1, t0_bx2; texm3x3pad t2, t0; texm3x3vspec t3, t0; mul_x2 r0.rgb, t3, v0; +cnd r0.a, "
    "r0, c0, v1",
    "ps_1_2; tex t0; texbeml t1, t0; texkill t2; texdp3tex t3, t1; lrp_sat r0, 1 - t1, t3, c7",
    "ps_1_4; texcrd r1.rgb, t1; texld r0, t0_dw.xyw; bem r1.rg, r1, r0; phase; texdepth r5; texld r2, r1_dz; cmp r0, "
    "r2, c0, v0",
    "ps_2_0; dcl t0; dcl v1; dcl_cube s0; dcl_2d s3; texldb r0, t0, s0; texldp r1, r0, s3; pow r1.x, r0.x, c1.y; nrm "
    "r2, r1;"
    "m3x3 r0.xyz, r2, c4; dp2add r0.w, r1, c9, v1.x; texkill r0; mov oC0, r0; mov oC2, c0; mov oDepth, r1.x",
    "ps_3_0; dcl_texcoord1_centroid v0.xz; dcl_color v0.y; dcl_normal v1; dcl vPos.xy; dcl vFace; dcl_volume s2; rep "
    "i0;"
    "if_gt vFace, v1.x; dsx r1, v0; else; texldd r0, v0, s2.wzyx, r1, vPos; break_ne r0.x, c0.x; endif; endrep; mov "
    "oC0, r0",
};

/* Flips bits of a seed until the decoder accepts it. */
static struct bytecode *mutant_of(const char *source, uint64_t *seed)
{
    struct bytecode *code = NULL;
    struct bytecode_error error;
    uint32_t tokens[MOST_TOKENS];
    const size_t count = assemble(source, tokens, MOST_TOKENS);

    ck_assert_msg(decode_tokens(tokens, count, &code, &error) == D3D_OK, "%s", error.cause);
    for (int attempt = 0; attempt < 60; attempt++) {
        const uint32_t at = 1 + next_random(seed) % (count - 1), bit = BIT(next_random(seed) % 32);
        struct bytecode *changed;

        tokens[at] ^= bit;
        if (decode_tokens(tokens, count, &changed, &error) == D3D_OK) {
            bytecode_free(code);
            code = changed;
        } else {
            tokens[at] ^= bit;
        }
    }
    return code;
}

static void randomize_state(struct state *state, struct shader_inputs *inputs, uint64_t *seed)
{
    for (size_t i = 0; i < RENDER_STATE_COUNT; i++)
        if (next_random(seed) % 2)
            state->render[i] = next_random(seed) % 5;
    state->render[D3DRS_VERTEXBLEND] = (uint8_t[]){0, 0, 1, 2, 3, D3DVBF_TWEENING}[next_random(seed) % 6];
    for (size_t i = 0; i < MAX_STAGES; i++) {
        for (size_t j = 0; j < STAGE_STATE_COUNT; j++)
            state->stages[i][j] = next_random(seed) & 0x37;
        state->stages[i][D3DTSS_COLOROP] = 1 + next_random(seed) % D3DTOP_LERP;
        state->stages[i][D3DTSS_ALPHAOP] = 1 + next_random(seed) % D3DTOP_LERP;
        state->stages[i][D3DTSS_TEXCOORDINDEX] = next_random(seed) & 0x70003;
        state->stages[i][D3DTSS_TEXTURETRANSFORMFLAGS] = next_random(seed) & (D3DTTFF_PROJECTED | 7);
        state->lights[i].Type = D3DLIGHT_POINT + next_random(seed) % 3;
    }
    state->light_count = next_random(seed) % 4;
    for (size_t i = 0; i < MAX_SAMPLERS; i++)
        inputs->textures[i] = (struct bound_texture){(next_random(seed) % 8 + 2) / 3, next_random(seed) % 4};
    inputs->primitive = next_random(seed) % 3;
    inputs->target_scale = next_random(seed) % 3;
    inputs->scaled_textures = next_random(seed) & (BIT(MAX_SAMPLERS) - 1);
    inputs->instanced = next_random(seed) % 4 == 0;
    inputs->capture = next_random(seed) % 8 == 0;
    inputs->software_vertices = next_random(seed) % 2;
}

/* In the program's place, and with its plan. */
static void turn_into_probe(const struct shader_key *key, const struct shader_inputs *inputs, enum probe_kind kind,
                            const struct program_plan *plan, struct text sources[GLSL_STAGE_COUNT])
{
    struct shader_probe probe = {.kind = kind};
    struct program_plan probe_plan;

    for (size_t i = 0; i < GLSL_STAGE_COUNT; i++)
        text_free(&sources[i]);
    ck_assert(shader_generate_probe(key, inputs, &probe, &probe_plan, sources));
    ck_assert_mem_eq(&probe_plan, plan, sizeof(*plan));
}

static void write_program(const struct shader_inputs *inputs, const char *folder, int number)
{
    static const char *const extensions[] = {"vert", "geom", "frag"};
    struct text sources[GLSL_STAGE_COUNT] = {0};
    struct program_plan plan;
    struct shader_key key;

    shader_key_build(&key, inputs);
    ck_assert(shader_generate(&key, inputs, &plan, sources));
    if (number % 4 == 1)
        turn_into_probe(&key, inputs, number / 4 % (PROBE_LOOKUP + 1), &plan, sources);
    ck_assert(plan.batch_limit && plan.record_vectors * plan.batch_limit <= inputs->dialect->max_record_vectors);
    ck_assert(inputs->dialect->geometry_stage || !sources[GLSL_GEOMETRY].length);
    for (size_t i = 0; i < GLSL_STAGE_COUNT; i++) {
        char path[128];

        if (sources[i].length) {
            ck_assert_uint_le(strtoul(sources[i].chars + strlen("#version"), NULL, 10), inputs->dialect->version);
            ck_assert(inputs->dialect->version >= 330 || !strstr(sources[i].chars, "#extension"));
        }

        snprintf(path, sizeof(path), "%s/%d.%s", folder, number, extensions[i]);

        FILE *file = sources[i].length ? fopen(path, "w") : NULL;

        ck_assert(!sources[i].length || (file && fputs(sources[i].chars, file) >= 0 && !fclose(file)));
        text_free(&sources[i]);
    }
}

START_TEST(random_programs_compile)
{
    static const DWORD positions[] = {D3DFVF_XYZ, D3DFVF_XYZRHW, D3DFVF_XYZB3, D3DFVF_XYZB4 | D3DFVF_LASTBETA_UBYTE4};
    static const DWORD optional =
        D3DFVF_NORMAL | D3DFVF_PSIZE | D3DFVF_DIFFUSE | D3DFVF_SPECULAR | D3DFVF_TEX3 | 0x3f0000;
    char folder[] = "/tmp/d3d9gl-glsl-XXXXXX", command[256];
    uint64_t seed = 1;

    ck_assert_ptr_nonnull(mkdtemp(folder));
    for (int i = 0; i < PROGRAMS; i++) {
        const struct glsl_dialect dialect = dialect_from_bits(next_random(&seed));
        struct bytecode *vertex = i % 3 ? NULL : mutant_of(seeds[next_random(&seed) % 2], &seed);
        struct bytecode *pixel = i % 5 < 2 ? NULL : mutant_of(seeds[2 + next_random(&seed) % 5], &seed);
        struct state *state;
        struct shader_inputs inputs = default_inputs(&state, positions[i % 7 % 4] | (next_random(&seed) & optional));

        inputs.dialect = &dialect;
        inputs.vertex_shader = vertex;
        inputs.pixel_shader = pixel;
        randomize_state(state, &inputs, &seed);
        write_program(&inputs, folder, i);
        bytecode_free(vertex);
        bytecode_free(pixel);
    }
    /* The files stay if any is faulty. */
    snprintf(command, sizeof(command), "cd %s && glslangValidator * >log && rm -r %s || { grep -B1 ERROR log; false; }",
             folder, folder);
    ck_assert_int_eq(system(command), 0);
}
END_TEST

UNIT_SUITE(glsl)
{
    tcase_add_test(tests, random_programs_compile);
}
