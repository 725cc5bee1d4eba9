/* The arithmetic, registers and flow control of shader models 2 and 3, and of vs_1_1. To keep the number of programs
 * down, one shader runs all the rows of a table, and constants choose the row whose r0 it shows. */
#include "shaders.h"

#include <stdio.h>

enum version {
    VS1 = 1,
    VS2 = 2,
    VS3 = 4,
    PS2 = 8,
    PS3 = 16,
    VS = VS1 | VS2 | VS3,
    MODEL_3 = VS3 | PS3,
    LATER = VS2 | MODEL_3,
    ANY = VS | PS3
};

enum {
    FIRST_CHOOSER = 16,
    SOURCE_SIZE = 16384
};

/* The code finds a in r1 and c0, b in r2 and c1, and c in r0, r3 and c2. */
struct row {
    const char *code;
    enum version versions;
    struct vector expected;
};

static const struct vector a = {0.3, -1.7, 2.5, 0.8}, b = {1.2, 0.4, -0.6, 3}, c = {-0.5, 0.9, 0.25, 2};
/* In c4 to c7. */
static const struct vector matrix[] = {{1, 2, 3, 4}, {-1, 0.5, 2, 0}, {0, -3, 1, 2}, {0.25, 1, -1, -2}};

static double dot4(struct vector first, struct vector second)
{
    return vector_dot(first, second) + first.w * second.w;
}

static void use_version(IDirect3DDevice9 *device, enum version version, const char *body, const char *routines)
{
    static const char *const frames[][2] = {
        [VS1] = {"vs_1_1; dcl_position v0;", "mov oPos, v0; mov oT0, r4;"},
        [VS2] = {"vs_2_0; dcl_position v0;", "mov oPos, v0; mov oT0, r4;"},
        [VS3] = {VS_3_0_DECLARATIONS, "mov o0, v0; mov o1, r4;"},
        [PS2] = {"ps_2_0;", "mov oC0, r4;"},
        [PS3] = {"ps_3_0;", "mov oC0, r4;"},
    };
    char *source = scratch_memory(2 * SOURCE_SIZE);

    snprintf(source, 2 * SOURCE_SIZE, "%s%s%s%s", frames[version][0], body, frames[version][1], routines);
    if (version & VS)
        use_shaders(device, source, version == VS3 ? SHOWING_PS_3_0 : SHOWING_PS_2_0);
    else
        use_shaders(device, version == PS3 ? PASSING_VS_3_0 : NULL, source);
}

static void check_version(IDirect3DDevice9 *device, enum version version, const struct row *rows, size_t count,
                          const char *definitions, const char *routines)
{
    char *body = scratch_memory(SOURCE_SIZE);
    int length = snprintf(body, SOURCE_SIZE, "%s; mov r1, c0; mov r2, c1; mov r3, c2; mov r4, c3;", definitions);
    UINT chooser = FIRST_CHOOSER;

    for (size_t i = 0; i < count; i++)
        if (rows[i].versions & version)
            length += snprintf(body + length, SOURCE_SIZE - length, "mov r0, r3; %s; mad r4, r0, c%u, r4;",
                               rows[i].code, chooser++);
    if (chooser == FIRST_CHOOSER)
        return;
    use_version(device, version, body, routines);

    chooser = FIRST_CHOOSER;
    for (size_t i = 0; i < count; i++) {
        if (!(rows[i].versions & version))
            continue;
        describe("%s in a %s shader of kind %d", rows[i].code, version & VS ? "vertex" : "pixel", version);
        set_constant(device, chooser, vector_splat(1));
        draw_with_coordinates(device, VECTOR(0));
        CHECK_FLOAT_CENTER(device, rows[i].expected);
        set_constant(device, chooser++, VECTOR(0));
    }
}

static void check_rows(IDirect3DDevice9 *device, const struct row *rows, size_t count, const char *definitions,
                       const char *routines)
{
    use_float_target(device);
    set_constant(device, 0, a);
    set_constant(device, 1, b);
    set_constant(device, 2, c);
    for (UINT i = 0; i < COUNT_OF(matrix); i++)
        set_constant(device, 4 + i, matrix[i]);
    for (enum version version = VS1; version <= PS3; version *= 2)
        check_version(device, version, rows, count, definitions, routines);
}

TEST(shader, arithmetic)
{
    const struct vector cross = vector_cross(a, b);
    const double x3 = vector_dot(a, matrix[0]), y3 = vector_dot(a, matrix[1]), z3 = vector_dot(a, matrix[2]);
    const double x4 = dot4(a, matrix[0]), y4 = dot4(a, matrix[1]), z4 = dot4(a, matrix[2]);
    const struct row rows[] = {
        {"nop; mov r0, r1", ANY | PS2, a},
        {"mov r0.yw, -r1.wzyx", ANY, {c.x, -a.z, c.z, -a.x}},
        {"mov r0, -r1_abs", MODEL_3, {-a.x, a.y, -a.z, -a.w}},
        {"add r0, r1_abs, r2", MODEL_3, {a.x + b.x, b.y - a.y, a.z + b.z, a.w + b.w}},
        {"mov_sat r0, r1", MODEL_3 | PS2, vector_saturate(a)},
        {"add r0, r1, r2", ANY | PS2, vector_add(a, b)},
        {"sub r0, r1, r2", ANY, vector_subtract(a, b)},
        {"mul r0, r1, r2", ANY, vector_multiply(a, b)},
        {"mad r0, r1, r2, r3", ANY | PS2, vector_add(vector_multiply(a, b), c)},
        {"mov r0, r1; mul r0.xy, r0.yx, r2", ANY, {a.y * b.x, a.x * b.y, a.z, a.w}},
        {"lrp r0, r1, r2, r3", LATER, vector_add(c, vector_multiply(a, vector_subtract(b, c)))},
        {"min r0, r1, r2", ANY, {a.x, a.y, b.z, a.w}},
        {"max r0, r1, r2", ANY, {b.x, b.y, a.z, b.w}},
        {"abs r0, r1", LATER, {a.x, -a.y, a.z, a.w}},
        {"frc r0.xy, r1", ANY, {a.x, a.y + 2, c.z, c.w}},
        {"dp3 r0.xz, r1, r2", ANY, {vector_dot(a, b), c.y, vector_dot(a, b), c.w}},
        {"dp4 r0, r1, r2", ANY, vector_splat(dot4(a, b))},
        {"dp2add r0, r1, r2, r3.z", PS2 | PS3, vector_splat(a.x * b.x + a.y * b.y + c.z)},
        {"rcp r0, r1.y", ANY | PS2, vector_splat(1 / a.y)},
        {"rsq r0, r1.y", ANY, vector_splat(1 / sqrt(-a.y))},
        {"exp r0, r1.y", ANY, vector_splat(pow(2, a.y))},
        {"log r0, r1.y", ANY, vector_splat(log2(-a.y))},
        {"expp r0, r1.y", VS1, {0.25, a.y + 2, pow(2, a.y), 1}},
        {"expp r0, r1.y", VS2 | VS3, vector_splat(pow(2, a.y))},
        {"logp r0, r1.z", VS, vector_splat(log2(a.z))},
        {"pow r0, r1.y, r2.w", LATER, vector_splat(pow(-a.y, b.w))},
        {"crs r0.xyz, r1, r2", LATER, {cross.x, cross.y, cross.z, c.w}},
        {"nrm r0, r1", LATER, vector_scale(a, 1 / vector_length(a))},
        {"sincos r0.xy, r1.y, c8, c9", VS2 | PS2, {cos(a.y), sin(a.y), c.z, c.w}},
        {"sincos r0.y, r1.z", MODEL_3, {c.x, sin(a.z), c.z, c.w}},
        {"sgn r0, r1, r5, r6", VS2 | VS3, {1, -1, 1, 1}},
        {"slt r0, r1.xyzz, r1.xzyw", VS, {0, 1, 0, 0}},
        {"sge r0, r1.xyzz, r1.xzyw", VS, {1, 0, 1, 1}},
        {"lit r0, r2", VS, {1, b.x, pow(b.y, b.w), 1}},
        {"lit r0, r3", VS, {1, 0, 0, 1}},
        {"lit r0, r1", VS, {1, a.x, 0, 1}},
        {"dst r0, r1, r2", VS, {1, a.y * b.y, a.z, b.w}},
        {"cmp r0, r1, r2, r3", PS2 | PS3, {b.x, c.y, b.z, b.w}},
        {"cmp r0, c3, r2, r3", PS3, b},
        {"m4x4 r0, r1, c4", LATER, {x4, y4, z4, dot4(a, matrix[3])}},
        {"m4x3 r0.xyz, r1, c4", LATER, {x4, y4, z4, c.w}},
        {"m3x4 r0, r1, c4", LATER, {x3, y3, z3, vector_dot(a, matrix[3])}},
        {"m3x3 r0.xyz, r1, c4", LATER, {x3, y3, z3, c.w}},
        {"m3x2 r0.xy, r1, c4", LATER | PS2, {x3, y3, c.z, c.w}},
    };

    /* The series that sincos needs before shader model 3. */
    set_constant(device, 8, VECTOR(D3DSINCOSCONST1));
    set_constant(device, 9, VECTOR(D3DSINCOSCONST2));
    check_rows(device, rows, COUNT_OF(rows), "", "");
}

TEST(shader, zero_times_infinity_is_zero)
{
    const struct row rows[] = {
        {"rcp r5, c3.x; mul r0, r5, c3", VS2 | PS3, {0}},
        {"rsq r5, c3.x; add r5, r5, r5; mad r0, c3, r5, r1", VS2 | PS3, a},
        {"log r5, c3.x; dp4 r0, r5, c3", VS2 | PS3, {0}},
        {"rcp r5, c3.x; lrp r0, c3, r5, r2", VS2 | PS3, b},
        {"rcp r5, c3.x; min r0, r5, r1", VS2 | PS3, a},
        {"log r5, c3.x; max r0, r5, r1", VS2 | PS3, a},
        {"mov r5, c3; mul r0, r5, c8", VS2 | PS3, {0}},
        {"mov r5, c3; mul r0, r5, c9", VS2 | PS3, {0}},
        {"nrm r0, c3", VS2 | PS3, {0}},
        {"mov r5, c3; pow r0, r5.x, r5.y", VS2 | PS3, {1, 1, 1, 1}},
        /* Half precision would lose the small term. */
        {"add_pp r5, r1, c10; add_pp r0, r5, -c10", PS3, a},
    };

    set_constant(device, 9, vector_splat(INFINITY));
    set_constant(device, 10, vector_splat(4096));
    check_rows(device, rows, COUNT_OF(rows), "def c8, inf, -inf, inf, inf", "");
}

TEST(shader, infinity_comes_round_a_loop)
{
    const struct row rows[] = {{"mov r5, c3; rep i0; mad r0, r5, c3, r1; rcp r5, c3.x; endrep", PS3, a}};

    check_rows(device, rows, COUNT_OF(rows), "defi i0, 2, 0, 0, 0", "");
}

TEST(shader, relative_constants)
{
    const struct row rows[] = {
        {"mov a0.x, r1.z; mov r0, c[a0.x + 4]", VS1, matrix[2]},
        {"mov a0.x, r1.y; mov r0, c[a0.x + 6]", VS1, matrix[0]},
        {"mova a0, r1; mov r0, c[a0.w + 4]", VS2, matrix[1]},
        {"mova a0, r1; mov r0, -c[a0.y + 7]", VS2, vector_scale(matrix[1], -1)},
        {"mova a0, r2; mov r0, c[a0.w + 5]", VS2, {9, 8, 7, 6}},
        {"mova a0, r2; mov r0, c[a0.w + 252]", VS2, b},
        {"mova a0, r2; m3x2 r0.xy, r1, c[a0.x + 4]",
         VS2,
         {vector_dot(a, matrix[1]), vector_dot(a, matrix[2]), c.z, c.w}},
        /* Outside the file there are zeros. */
        {"mova a0, r2; mov r0, c[a0.w + 253]", VS2, {0}},
        {"mova a0, r1; mov r0, c[a0.y + 1]", VS2, {0}},
    };

    set_constant(device, 8, a);
    set_constant(device, 255, b);
    check_rows(device, rows, COUNT_OF(rows), "def c8, 9, 8, 7, 6", "");
}

TEST(shader, flow_control)
{
    static const int counts[][4] = {{3, 5, -1, 0}, {0, 0, 1, 0}};
    static const BOOL switches[] = {TRUE, FALSE};
    const struct vector once = vector_add(c, a), twice = vector_add(once, a), thrice = vector_add(twice, a);
    const struct row rows[] = {
        {"if b0; mov r0, r1; else; mov r0, r2; endif", LATER, a},
        {"if b1; mov r0, r1; else; mov r0, r2; endif", LATER, b},
        {"if b2; mov r0, r1; endif", LATER, a},
        {"rep i0; add r0, r0, r1; endrep", LATER, thrice},
        {"rep i1; add r0, r0, r1; endrep", LATER, c},
        {"loop aL, i2; add r0, r0, r1; endloop", LATER, twice},
        {"loop aL, i0; add r0, r0, c[aL + 2]; endloop", VS2 | VS3,
         vector_add(vector_add(c, matrix[3]), vector_add(matrix[2], matrix[1]))},
        {"loop aL, i2; loop aL, i0; nop; endloop; add r0, r0, c[aL]; endloop", VS3,
         vector_add(c, vector_add(matrix[0], matrix[2]))},
        {"rep i0; add r0, r0, r1; break; endrep", MODEL_3, once},
        {"rep i0; add r0, r0, r1; break_gt r0.z, r2.w; endrep", MODEL_3, twice},
        {"if_gt r2.x, r1.x; mov r0.x, r1; endif; if_gt r1.x, r1.x; mov r0.y, r1; endif", MODEL_3, {a.x, c.y, c.z, c.w}},
        {"if_ge r1.x, r1.x; mov r0.x, r1; endif; if_ge r1.x, r2.x; mov r0.y, r1; endif", MODEL_3, {a.x, c.y, c.z, c.w}},
        {"if_lt r1.x, r2.x; mov r0.x, r1; endif; if_lt r1.x, r1.x; mov r0.y, r1; endif", MODEL_3, {a.x, c.y, c.z, c.w}},
        {"if_le r1.x, r1.x; mov r0.x, r1; endif; if_le r2.x, r1.x; mov r0.y, r1; endif", MODEL_3, {a.x, c.y, c.z, c.w}},
        {"if_eq r1.x, r1.x; mov r0.x, r1; endif; if_ne r1.x, r1.x; mov r0.y, r1; endif", MODEL_3, {a.x, c.y, c.z, c.w}},
    };

    CALL(device, SetVertexShaderConstantI, 0, counts[0], 2);
    CALL(device, SetPixelShaderConstantI, 0, counts[0], 2);
    CALL(device, SetVertexShaderConstantB, 0, switches, 2);
    CALL(device, SetPixelShaderConstantB, 0, switches, 2);
    check_rows(device, rows, COUNT_OF(rows), "defi i2, 2, 4, 2, 0; defb b2, true", "");
}

TEST(shader, subroutines)
{
    const struct row rows[] = {
        {"call l1", LATER, vector_add(c, a)},
        {"call l0", MODEL_3, vector_add(c, vector_scale(a, 2))},
        {"callnz l1, b0; callnz l1, b1", LATER, vector_add(c, a)},
    };

    check_rows(device, rows, COUNT_OF(rows), "defb b0, true",
               "ret; label l0; add r0, r0, r1; call l1; ret; label l1; add r0, r0, r1; ret");
}

TEST(shader, predication)
{
    const struct row rows[] = {
        {"setp_lt p0, r1, r2; (p0) mov r0, r1", MODEL_3, {a.x, a.y, c.z, a.w}},
        {"setp_gt p0, r1, r2; (!p0) mov r0.yzw, r1", MODEL_3, {c.x, a.y, c.z, a.w}},
        {"setp_ge p0, r1.xyzz, r1.xzyw; (p0) mov r0, r2", MODEL_3, {b.x, c.y, b.z, b.w}},
        {"setp_le p0, r1.xyzz, r1.xzyw; (p0) mov r0, r2", MODEL_3, {b.x, b.y, c.z, c.w}},
        {"setp_eq p0, r1, r1.xzyw; (p0.x) dp3 r0.y, r1, r2", MODEL_3, {c.x, vector_dot(a, b), c.z, c.w}},
        {"setp_ne p0, r1, r1.xzyw; if p0.y; mov r0.x, r1; endif; if !p0.y; mov r0.y, r1; endif",
         MODEL_3,
         {a.x, c.y, c.z, c.w}},
        {"setp_lt p0, r1, r2; callnz l0, p0.x; callnz l0, p0.z", MODEL_3, vector_add(c, a)},
        {"rep i0; add r0, r0, r1; setp_gt p0, r0, r2.w; breakp p0.z; endrep", MODEL_3,
         vector_add(c, vector_scale(a, 2))},
    };

    check_rows(device, rows, COUNT_OF(rows), "defi i0, 3, 0, 0, 0", "ret; label l0; add r0, r0, r1; ret");
}
