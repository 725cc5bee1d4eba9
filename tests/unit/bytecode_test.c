/* The decoder's refusals and limits, and the disassembler. */
#include "shader/glsl/phrase.h"
#include "shader_support.h"

static const struct {
    const char *source;
    uint32_t offset;
    const char *cause;
} faults[] = {
    {"0xffff0400", 0, "0xffff0400 is no shader version"},
    {"ps_2_0; 0x7777", 4, "0x00007777 is no instruction"},
    {"ps_1_1; rcp r0, c0", 4, "ps_1_1 has no rcp instruction"},
    {"ps_2_0; mov r0, c32", 12, "ps_2_0 has no register c32"},
    {"ps_2_0; m4x4 r0, r1, c29", 16, "ps_2_0 has no register c32"},
    {"ps_2_0; mov c0, c1", 8, "mov needs a register that can be written, not c0"},
    {"ps_2_0; add r0, c0", 16, "0x0000ffff stands where an operand should be"},
    {"ps_2_0; mov r0, c0, c1", 4, "mov claims 3 operand tokens, but has 2"},
    {"ps_2_0; mov r0, c0_bias", 12, "c0 cannot have source modifier 2 in ps_2_0"},
    {"ps_2_0; mov_x2 r0, c0", 8, "ps_2_0 cannot shift a result by 1"},
    {"ps_3_0; mov r0, c[aL]", 12, "ps_3_0 cannot address c0 relatively"},
    {"vs_2_0; mov r0, c[r1.x]", 16, "an index must be a0 or aL, not r1"},
    {"ps_3_0; setp p0, r0, r1", 4, "0 is no comparison"},
    {"ps_2_0; mov r0, t1", 4, "t1 has no dcl"},
    {"vs_1_1; dcl_position v0; dcl_normal v0", 16, "v0 is declared twice"},
    {"ps_3_0; dcl_color v0; dcl_color v1", 16, "color0 is declared twice"},
    {"ps_3_0; rep i0; endif", 12, "endif cannot end the block that rep began"},
    {"ps_3_0; if b0; else; else; endif", 16, "else cannot end the block that else began"},
    {"ps_3_0; nop; if b0", 8, "the block that if begins never ends"},
    {"ps_3_0; endloop", 4, "endloop has no block to end"},
    {"ps_3_0; break", 4, "break is outside any loop"},
    {"ps_3_0; if b0; ret; endif", 12, "ret is inside a block"},
    {"ps_3_0; ret; nop", 8, "only a label can follow ret"},
    {"ps_3_0; ret; label l0; call l0; ret", 16, "there is no label l0 after this routine"},
    {"ps_3_0; ret; label l0; ret; label l0; ret", 8, "there are two labels l0"},
    {"ps_1_1; tex t0; texm3x2tex t2, t0", 12, "texm3x2tex must follow texm3x2pad"},
    {"ps_2_0; 0x7ffffffe", 12, "there is no end token"},
};

START_TEST(a_fault_has_an_offset_and_a_cause)
{
    struct bytecode *code;
    struct bytecode_error error;

    ck_assert_int_eq(decode_source(faults[_i].source, &code, &error), D3DERR_INVALIDCALL);
    ck_assert_ptr_null(code);
    ck_assert_msg(strstr(error.cause, faults[_i].cause), "%s: %s", faults[_i].source, error.cause);
    ck_assert_uint_eq(error.offset, faults[_i].offset);
}
END_TEST

/* The shader is `opening` and then `closing`, each repeated; # stands for the number of the repeat. */
static const struct {
    const char *opening, *closing;
    uint32_t limit;
} limits[] = {
    {"nop;", "", MAX_SHADER_INSTRUCTIONS},        {"if b0;", "endif;", MAX_BRANCH_DEPTH},
    {"rep i0;", "endrep;", MAX_LOOP_DEPTH},       {"call l#; ret; label l#;", "", MAX_CALL_DEPTH},
    {"if b#; endif;", "", MAX_CONTROL_CONSTANTS},
};

static HRESULT decode_repeated(const char *opening, const char *closing, uint32_t count)
{
    struct text source = {0};
    struct bytecode *code;
    struct bytecode_error error;

    text_printf(&source, "vs_3_0;");
    for (uint32_t i = 0; i < count; i++)
        for (const char *at = opening; *at; at++)
            if (*at == '#')
                text_printf(&source, "%u", i);
            else
                text_append(&source, at, 1);
    for (uint32_t i = 0; i < count; i++)
        text_printf(&source, "%s", closing);

    const HRESULT result = decode_source(text_chars(&source), &code, &error);

    text_free(&source);
    bytecode_free(code);
    return result;
}

START_TEST(limits_are_exact)
{
    ck_assert_int_eq(decode_repeated(limits[_i].opening, limits[_i].closing, limits[_i].limit), D3D_OK);
    ck_assert_int_eq(decode_repeated(limits[_i].opening, limits[_i].closing, limits[_i].limit + 1), D3DERR_INVALIDCALL);
}
END_TEST

START_TEST(calls_count_towards_length_and_loop_depth)
{
#define FOUR_TIMES(text) text text text text
    static const char multiplying[] = FOUR_TIMES(FOUR_TIMES("call l#;")) "ret; label l#;";
    static const char looping[] = "rep i0; rep i0; call l#; endrep; endrep; ret; label l#;";

    ck_assert_int_eq(decode_repeated(multiplying, "", 3), D3D_OK);
    ck_assert_int_eq(decode_repeated(multiplying, "", 4), D3DERR_INVALIDCALL);
    ck_assert_int_eq(decode_repeated(looping, "", 2), D3D_OK);
    ck_assert_int_eq(decode_repeated(looping, "", 3), D3DERR_INVALIDCALL);
}
END_TEST

static const char *const listings[] = {
    "ps_1_4\n"
    "def c0, 0.1, -2.0, 1.5e20, 0.0\n"
    "texld r0, t0_dw.xyww\n"
    "phase\n"
    "mul_x2_sat r0.xyz, -r0_bx2, 1 - v0.w\n"
    "+mov_d4 r0.w, c0\n",

    "vs_3_0\n"
    "dcl_texcoord2 v1\n"
    "dcl_position0 o0\n"
    "dcl_cube s1\n"
    "defi i0, 3, 0, -1, 0\n"
    "defb b1, true\n"
    "loop aL, i0\n"
    "    setp_ge p0.xy, v1, c[aL + 4]\n"
    "    if_lt r0.x, -c[a0.z + 1]_abs.y\n"
    "        (!p0.x) texldl o0, v1, s1\n"
    "    else\n"
    "        break\n"
    "    endif\n"
    "endloop\n",

    "ps_2_0\n"
    "dcl_centroid t0.xy\n"
    "dcl_2d s0\n"
    "texldp_pp r0, t0, s0\n"
    "mov oDepth, r0.x\n",
};

START_TEST(disassembly_gives_the_source_back)
{
    struct bytecode *code;
    struct bytecode_error error;
    struct text listing = {0};

    ck_assert_int_eq(decode_source(listings[_i], &code, &error), D3D_OK);
    bytecode_disassemble(code, &listing);
    ck_assert_str_eq(text_chars(&listing), listings[_i]);
    text_free(&listing);
    bytecode_free(code);
}
END_TEST

START_TEST(the_predicate_may_come_last)
{
    struct bytecode *code;
    struct bytecode_error error;
    struct text listing = {0};

    ck_assert_int_eq(decode_source("ps_3_0; 0x13000001; 0x800f0000; 0x80e40001; 0xb0e41000", &code, &error), D3D_OK);
    bytecode_disassemble(code, &listing);
    ck_assert_str_eq(text_chars(&listing), "ps_3_0\n(p0) mov r0, r1\n");
    text_free(&listing);
    bytecode_free(code);
}
END_TEST

START_TEST(printed_floats_read_back_exactly)
{
    static const uint32_t edges[] = {0, 0x80000000, 1, 0x007fffff, 0x00800000, 0x7f7fffff, 0x3f7fffff, 0x4e6e6b28};
    uint64_t seed = 1;

    for (size_t i = 0; i < 20000; i++) {
        const uint32_t bits = i < COUNT_OF(edges) ? edges[i] : next_random(&seed);

        if ((bits >> 23 & 0xff) == 0xff)
            continue;

        const struct phrase printed = float_phrase(float_from_bits(bits));

        if (bits_from_float(strtof(printed.chars, NULL)) != bits || !strchr(printed.chars, '.'))
            ck_abort_msg("0x%08x is printed as %s", bits, printed.chars);
    }
}
END_TEST

UNIT_SUITE(bytecode)
{
    tcase_add_loop_test(tests, a_fault_has_an_offset_and_a_cause, 0, COUNT_OF(faults));
    tcase_add_loop_test(tests, limits_are_exact, 0, COUNT_OF(limits));
    tcase_add_test(tests, calls_count_towards_length_and_loop_depth);
    tcase_add_loop_test(tests, disassembly_gives_the_source_back, 0, COUNT_OF(listings));
    tcase_add_test(tests, the_predicate_may_come_last);
    tcase_add_test(tests, printed_floats_read_back_exactly);
}
