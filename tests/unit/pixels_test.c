#include "unit.h"

#include "core/box.h"
#include "core/pixels.h"
#include "support/options.h"

#include <math.h>

static struct pixels one_row(uint32_t format, void *memory)
{
    return (struct pixels){format_find(format), memory, 256, 256, 1, NULL};
}

static void check_value(struct vec4 actual, struct vec4 expected)
{
    ck_assert_float_eq_tol(actual.x, expected.x, 0.004f);
    ck_assert_float_eq_tol(actual.y, expected.y, 0.004f);
    ck_assert_float_eq_tol(actual.z, expected.z, 0.004f);
    ck_assert_float_eq_tol(actual.w, expected.w, 0.004f);
}

START_TEST(channels_are_read_as_the_format_names_them)
{
    static const struct {
        uint32_t format;
        uint64_t bits;
        struct vec4 value;
    } rows[] = {
        {D3DFMT_R5G6B5, 0xf800 | 21 << 5, {1, 1.0f / 3, 0, 1}},
        {D3DFMT_A2R10G10B10, 1u << 30 | 1023, {0, 0, 1, 1.0f / 3}},
        {D3DFMT_A8, 51, {0, 0, 0, 0.2f}},
        {D3DFMT_A4L4, 0x5f, {1, 1, 1, 1.0f / 3}},
        {D3DFMT_V8U8, 0x807f, {1, -1, 1, 1}},
        {D3DFMT_L6V5U5, 21 << 10 | 15 << 5 | 17, {-1, 1, 1.0f / 3, 1}},
        {D3DFMT_G16R16F, 0xc0003800, {0.5f, -2, 1, 1}},
        {D3DFMT_YUY2, 0x80108000 | 235, {1, 1, 1, 1}},
        /* Red and blue, and the pixel is a third of the way to blue. */
        {D3DFMT_DXT1, UINT64_C(2) << 32 | 0x001ff800, {2.0f / 3, 0, 1.0f / 3, 1}},
        {D3DFMT_DXT1, UINT64_C(3) << 32 | 0xf800001f, {0, 0, 0, 0}},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        uint64_t bits = rows[i].bits;
        const struct pixels pixels = one_row(rows[i].format, &bits);

        check_value(pixels_read(&pixels, 0, 0, 0), rows[i].value);
    }
}
END_TEST

START_TEST(a_fill_with_white_reads_as_white_in_every_format)
{
    const struct format *format;

    for (size_t i = 0; (format = format_at(i)); i++) {
        uint8_t memory[256 * 6] = {0};
        const struct pixels pixels = {format, memory, 256, sizeof(memory), 4, NULL};
        const float color = format->id == D3DFMT_A8 ? 0 : 1;

        if (!(format->flags & FORMAT_PLAIN_SURFACE))
            continue;
        pixels_fill(&pixels, &(D3DBOX){0, 0, 4, 4, 0, 1}, 0xffffffff);
        check_value(pixels_read(&pixels, 3, 3, 0), (struct vec4){color, color, color, 1});
    }
}
END_TEST

START_TEST(rows_of_24_bits_widen_at_any_length)
{
    uint8_t narrow[3 * 20];

    for (size_t i = 0; i < sizeof(narrow); i++)
        narrow[i] = i;
    options.simd = _i;
    for (uint32_t width = 1; width <= 20; width++) {
        uint32_t wide[21] = {0};
        const struct pixels from = one_row(D3DFMT_R8G8B8, narrow + 3 * (20 - width)),
                            to = one_row(D3DFMT_X8R8G8B8, wide);

        pixels_copy(&to, 0, 0, 0, &from, &(D3DBOX){0, 0, width, 1, 0, 1});
        for (uint32_t x = 0; x < width; x++)
            ck_assert_uint_eq(wide[x], 0xff020100 + 0x030303 * (20 - width + x));
        ck_assert_uint_eq(wide[width], 0);
    }
}
END_TEST

START_TEST(red_and_blue_change_places_at_any_length)
{
    uint32_t argb[11];

    for (uint32_t x = 0; x < COUNT_OF(argb); x++)
        argb[x] = 0x80c02010 + 0x01010101 * x;
    options.simd = _i;
    for (uint32_t width = 1; width <= COUNT_OF(argb); width++) {
        uint32_t abgr[COUNT_OF(argb) + 1] = {0};
        const struct pixels from = one_row(D3DFMT_A8R8G8B8, argb), to = one_row(D3DFMT_A8B8G8R8, abgr);

        pixels_copy(&to, 0, 0, 0, &from, &(D3DBOX){0, 0, width, 1, 0, 1});
        for (uint32_t x = 0; x < width; x++)
            ck_assert_uint_eq(abgr[x], 0x801020c0 + 0x01010101 * x);
        ck_assert_uint_eq(abgr[width], 0);
    }
}
END_TEST

START_TEST(every_half_survives_a_round_trip)
{
    ck_assert_float_eq(half_to_float(0x7bff), 65504);
    ck_assert_float_eq(half_to_float(0x0001), 0x1p-24f);
    ck_assert_uint_eq(float_to_half(1e9f), 0x7c00);
    for (uint32_t half = 0; half <= UINT16_MAX; half++) {
        if (!isnan(half_to_float(half)) && float_to_half(half_to_float(half)) != half)
            ck_abort_msg("%#x changes", half);
    }
}
END_TEST

UNIT_SUITE(pixels)
{
    tcase_add_test(tests, channels_are_read_as_the_format_names_them);
    tcase_add_test(tests, a_fill_with_white_reads_as_white_in_every_format);
    tcase_add_loop_test(tests, rows_of_24_bits_widen_at_any_length, 0, 2);
    tcase_add_loop_test(tests, red_and_blue_change_places_at_any_length, 0, 2);
    tcase_add_test(tests, every_half_survives_a_round_trip);
}
