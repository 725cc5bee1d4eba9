/* ps_1_1 to ps_1_4. */
#include "shaders.h"

struct row {
    const char *source;
    struct vector expected;
};

static void check_rows(IDirect3DDevice9 *device, const struct row *rows, size_t count, const struct vector *sets)
{
    for (size_t i = 0; i < count; i++) {
        describe("%s", rows[i].source);
        use_shaders(device, NULL, rows[i].source);
        clear_target(device);
        draw_with_sets(device, sets);
        CHECK_CENTER(device, vector_to_color(rows[i].expected), 2);
    }
}

static struct vector with_alpha(struct vector color, double alpha)
{
    color.w = alpha;
    return color;
}

TEST(shader, first_model_arithmetic)
{
    const struct vector d = vector_from_color(DRAWN_DIFFUSE), s = vector_from_color(DRAWN_SPECULAR);
    const struct vector k = {0.6, -0.3, 0.1, 0.4}, sets[COORDINATE_SETS] = {{0.25, 1.5, -0.5, 0.3}};
    const struct row rows[] = {
        {"ps_1_1; mul_x2 r0.rgb, v0, v1; +sub r0.a, v0, v1",
         with_alpha(vector_scale(vector_multiply(d, s), 2), d.w - s.w)},
        {"ps_1_1; lrp r0.rgb, v0, 1 - v1, v1; +mad_d2 r0.a, v0, c0, v1",
         with_alpha(vector_add(s, vector_multiply(d, vector_subtract(vector_splat(1), vector_scale(s, 2)))),
                    (d.w * k.w + s.w) / 2)},
        {"ps_1_1; dp3 r0.rgb, -v0_bx2, c0; +mul_x4 r0.a, v0_bias, c0",
         with_alpha(vector_splat(vector_dot(vector_subtract(vector_splat(1), vector_scale(d, 2)), k)),
                    4 * (d.w - 0.5) * k.w)},
        /* The second of a pair does not see the first one's result. */
        {"ps_1_1; mov r0, v0; mov r0.rgb, v1; +mov r0.a, r0.b", with_alpha(s, d.z)},
        {"ps_1_1; mov r0, v0; cnd r1, r0.a, v1, c0; mov r0.a, v1; cnd r0.rgb, r0.a, c0, r1", s},
        /* Constants are limited to -1..1, and coordinates to 0..1 with an alpha of 1. */
        {"ps_1_1; def c2, 3, -3, 3, 3; texcoord t0; mul r1, c1, v0; mad_d2 r0, t0, c2, r1",
         {(0.25 + d.x) / 2, 0, d.z / 2, (1 + d.w) / 2}},
        {"ps_1_2; dp4 r1, v0, c0; mov_sat r0, -v1_bias; cmp r0.rgb, c0, r1, r0",
         {vector_dot(d, k) + d.w * k.w, 0.5 - s.y, vector_dot(d, k) + d.w * k.w, 0.5 - s.w}},
        {"ps_1_4; mov r1, v0; mov_d4 r0.r, r1_x2.b; mul_x8 r0.g, v1, v1.b; mov_d8 r0.b, r1.a; add r0.a, -r1_x2.r, c1",
         {d.z / 2, 8 * s.y * s.z, d.w / 8, 1 - 2 * d.x}},
        {"ps_1_4; mov r1, v1_bx2; cnd r0, v0, r1, c0", {k.x, 0, 0, 0}},
    };

    set_constant(device, 0, k);
    set_constant(device, 1, vector_splat(5));
    check_rows(device, rows, COUNT_OF(rows), sets);
}

static void set_bump_states(IDirect3DDevice9 *device, DWORD stage)
{
    static const float values[] = {0.5f, -0.25f, 0.125f, 0.375f};

    for (DWORD i = 0; i < COUNT_OF(values); i++)
        CALL(device, SetTextureStageState, stage, D3DTSS_BUMPENVMAT00 + i, float_bits(values[i]));
    CALL(device, SetTextureStageState, stage, D3DTSS_BUMPENVLSCALE, float_bits(0.5f));
    CALL(device, SetTextureStageState, stage, D3DTSS_BUMPENVLOFFSET, float_bits(0.25f));
}

static struct vector bumped(struct vector at, struct vector slope)
{
    return ramp_at(at.x + 0.5 * slope.x + 0.125 * slope.y, at.y - 0.25 * slope.x + 0.375 * slope.y);
}

TEST(shader, first_model_addressing)
{
    const D3DCOLOR texel = 0x46a05cd6;
    const struct vector t = vector_from_color(texel);
    const struct vector sets[COORDINATE_SETS] = {{0}, {0.17, 0.3, 0.45, 2}, {0.5, 0.2, 0.3, 0.7}, {-0.2, 0.9, 0.1, 1}};
    const double u = vector_dot(t, sets[1]), v = vector_dot(t, sets[2]);
    const struct row rows[] = {
        {"ps_1_1; tex t1; mov r0, t1", ramp_at(sets[1].x, sets[1].y)},
        {"ps_1_1; tex t0; texbem t1, t0; mov r0, t1", bumped(sets[1], t)},
        {"ps_1_1; tex t0; texbeml t1, t0; mov r0, t1", vector_scale(bumped(sets[1], t), 0.5 * t.z + 0.25)},
        {"ps_1_1; tex t0; texreg2ar t1, t0; texreg2gb t2, t0; mov r0.rgb, t1; +mov r0.a, t2", ramp_at(t.w, t.x)},
        {"ps_1_2; tex t0; texreg2gb t1, t0; texreg2rgb t2, t0; add_d2 r0, t1, t2",
         vector_mix(ramp_at(t.y, t.z), ramp_at(t.x, t.y), 0.5)},
        {"ps_1_2; tex t0; texdp3tex t1, t0; texdp3 t2, t0; mov r0.rgb, t1; +mov r0.a, t2",
         with_alpha(ramp_at(u, 0), v)},
        {"ps_1_1; tex t0; texm3x2pad t1, t0; texm3x2tex t2, t0; mov r0, t2", ramp_at(u, v)},
        {"ps_1_2; tex t0; texm3x3pad t1, t0; texm3x3pad t2, t0; texm3x3 t3, t0; mov r0, t3",
         {u, v, vector_dot(t, sets[3]), 1}},
        {"ps_1_4; texld r2, t1_dw.xyw; mov r0, r2", ramp_at(sets[1].x / 2, sets[1].y / 2)},
        {"ps_1_4; texcrd r1.rgb, t2.xyw; phase; texld r2, r1_dz; mov r0, r2", ramp_at(0.5 / 0.7, 0.2 / 0.7)},
        {"ps_1_4; texld r0, t0; texcrd r1.rgb, t1; bem r1.rg, r1, r0; phase; texld r2, r1; mov r0, r2",
         bumped(sets[1], t)},
    };
    IDirect3DTexture9 *ramp = make_ramp(device);

    bind_texture(device, 0, create_solid_texture(device, texel));
    bind_texture(device, 1, ramp);
    bind_texture(device, 2, ramp);
    set_bump_states(device, 1);
    check_rows(device, rows, COUNT_OF(rows), sets);

    CALL(device, SetTextureStageState, 1, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT4 | D3DTTFF_PROJECTED);
    check_rows(device, &(struct row){rows[0].source, ramp_at(sets[1].x / 2, sets[1].y / 2)}, 1, sets);
}

static struct vector face_seen(struct vector direction)
{
    int axis = 0;

    for (int i = 1; i < 3; i++)
        if (fabs(*component(&direction, i)) > fabs(*component(&direction, axis)))
            axis = i;
    return vector_from_color(face_colors[2 * axis + (*component(&direction, axis) < 0)]);
}

/* The normal is far from unit length, so that a reflection that does not divide by it reaches another face. */
TEST(shader, first_model_reflection_into_a_cube)
{
    static const struct vector eyes[] = {{0.9, 0.1, -0.2}, {-0.3, 0.2, -0.9}, {0.1, 0.8, 0.5}, {-0.6, 0.7, 0.1}};
    const D3DCOLOR texel = 0xffe050a0;
    const struct vector t = vector_subtract(vector_scale(vector_from_color(texel), 2), vector_splat(1));

    bind_texture(device, 0, create_solid_texture(device, texel));
    bind_texture(device, 3, create_solid_cube(device, 4, face_colors));
    FOR_EACH (eye, eyes) {
        const struct vector sets[COORDINATE_SETS] = {
            {0}, {0.1, 0.2, 0.1, eye->x}, {-0.3, 0.1, 0, eye->y}, {0.1, -0.1, 0.2, eye->z}};
        const struct vector normal = {vector_dot(t, sets[1]), vector_dot(t, sets[2]), vector_dot(t, sets[3])};
        const struct vector reflected =
            vector_subtract(vector_scale(normal, 2 * vector_dot(normal, *eye) / vector_dot(normal, normal)), *eye);
#define TWO_ROWS "ps_1_1; tex t0; texm3x3pad t1, t0_bx2; texm3x3pad t2, t0_bx2;"
        const struct row rows[] = {
            {TWO_ROWS "texm3x3tex t3, t0_bx2; mov r0, t3", face_seen(normal)},
            {TWO_ROWS "texm3x3spec t3, t0_bx2, c0; mov r0, t3", face_seen(reflected)},
            {TWO_ROWS "texm3x3vspec t3, t0_bx2; mov r0, t3", face_seen(reflected)},
        };

        set_constant(device, 0, *eye);
        check_rows(device, rows, COUNT_OF(rows), sets);
    }
}

TEST(shader, depth_outputs)
{
    static const char *const sources[] = {
        "ps_1_3; tex t0; texm3x2pad t1, t0; texm3x2depth t2, t0; mov r0, v0",
        "ps_1_4; texcrd r5.rgb, t3; phase; texdepth r5; mov r0, v0",
        "ps_2_0; dcl v0; dcl t3; rcp r0, t3.y; mul r0, r0, t3.x; mov oDepth, r0.x; mov oC0, v0",
    };
    const struct vector sets[COORDINATE_SETS] = {{0}, {0.1, 0.1, 0.1}, {0.2, 0.1, 0.1}, {0.6, 0.8}};

    bind_texture(device, 0, create_solid_texture(device, WHITE));
    FOR_EACH (source, sources) {
        describe("%s", *source);
        use_shaders(device, NULL, *source);
        for (int passes = 0; passes < 2; passes++) {
            CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, BACKGROUND, passes ? 0.76f : 0.74f, 0);
            draw_with_sets(device, sets);
            CHECK_CENTER(device, passes ? DRAWN_DIFFUSE : BACKGROUND, 1);
        }
    }
}

TEST(shader, texkill_tests_w_only_from_model_two)
{
    static const struct {
        const char *source;
        int components;
    } rows[] = {
        {"ps_1_1; texkill t0; mov r0, v0", 3},
        {"ps_1_4; texcrd r1.rgb, t0; phase; texkill r1; mov r0, v0", 3},
        {"ps_2_0; dcl v0; dcl t0; texkill t0; mov oC0, v0", 4},
    };

    FOR_EACH (row, rows) {
        use_shaders(device, NULL, row->source);
        for (int negative = 0; negative < 5; negative++) {
            struct vector coordinates = {0};

            describe("%s with component %d negative", row->source, negative);
            if (negative < 4)
                *component(&coordinates, negative) = -0.1;
            clear_target(device);
            draw_with_coordinates(device, coordinates);
            CHECK_CENTER(device, negative < row->components ? BACKGROUND : DRAWN_DIFFUSE, 1);
        }
    }
}
