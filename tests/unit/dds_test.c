/* The demo's DDS reader. Offsets and flags are those of the documented DDS_HEADER. */
#include "unit.h"

#include "../../docs/examples/dds.h"

#include <string.h>

enum {
    HEADER = 128,
    /* Six faces of DXT1 at 8, 4, 2 and 1 texels: 4 + 1 + 1 + 1 blocks of 8 bytes. */
    FACE_BYTES = 56,
    FILE_BYTES = HEADER + 6 * FACE_BYTES
};

static uint8_t file[FILE_BYTES];
static struct dds_cube cube;

static void put(size_t offset, uint32_t value)
{
    memcpy(file + offset, &value, sizeof(value));
}

static void make_dxt1_cube(void)
{
    memset(file, 0, sizeof(file));
    put(0, MAKEFOURCC('D', 'D', 'S', ' '));
    put(4, 124);
    put(12, 8);
    put(16, 8);
    put(28, 4);
    put(80, 0x4);
    put(84, D3DFMT_DXT1);
    put(112, 0xfe00);
}

START_TEST(faces_follow_each_other_with_their_levels)
{
    make_dxt1_cube();
    ck_assert_ptr_null(dds_read_cube(file, sizeof(file), &cube));
    ck_assert_int_eq(cube.format, D3DFMT_DXT1);
    ck_assert_uint_eq(cube.levels, 4);
    ck_assert_uint_eq(cube.images[0][0].row_bytes, 16);
    ck_assert_uint_eq(cube.images[0][0].rows, 2);
    ck_assert_ptr_eq(cube.images[2][1].data, file + HEADER + 2 * FACE_BYTES + 32);
    ck_assert_ptr_eq(cube.images[5][3].data, file + FILE_BYTES - 8);
}
END_TEST

START_TEST(masks_name_the_format)
{
    make_dxt1_cube();
    put(12, 2);
    put(16, 2);
    put(28, 0);
    put(88, 32);
    put(92, 0xff0000);
    put(96, 0xff00);
    put(100, 0xff);
    put(104, 0xff000000);
    put(80, 0x40);
    ck_assert_ptr_null(dds_read_cube(file, sizeof(file), &cube));
    ck_assert_int_eq(cube.format, D3DFMT_X8R8G8B8);
    put(80, 0x41);
    ck_assert_ptr_null(dds_read_cube(file, sizeof(file), &cube));
    ck_assert_int_eq(cube.format, D3DFMT_A8R8G8B8);
    ck_assert_uint_eq(cube.levels, 1);
}
END_TEST

START_TEST(every_truncation_is_refused)
{
    make_dxt1_cube();
    for (size_t length = 0; length < sizeof(file); length++)
        ck_assert_ptr_nonnull(dds_read_cube(file, length, &cube));
}
END_TEST

START_TEST(damage_is_named)
{
    static const struct {
        size_t offset;
        uint32_t value;
        const char *cause;
    } faults[] = {
        {0, 0, "not a DDS file"},     {4, 0, "header is damaged"},
        {112, 0, "not a cube map"},   {112, 0x600, "all six faces"},
        {12, 4, "not square"},        {28, 5, "more mip levels"},
        {28, ~0u, "more mip levels"}, {84, MAKEFOURCC('D', 'X', '1', '0'), "Direct3D 10"},
        {84, 1, "pixel format"},
    };

    for (size_t i = 0; i < sizeof(faults) / sizeof(faults[0]); i++) {
        make_dxt1_cube();
        put(faults[i].offset, faults[i].value);

        const char *cause = dds_read_cube(file, sizeof(file), &cube);
        ck_assert_msg(cause && strstr(cause, faults[i].cause), "expected '%s'", faults[i].cause);
    }
}
END_TEST

UNIT_SUITE(dds)
{
    tcase_add_test(tests, faces_follow_each_other_with_their_levels);
    tcase_add_test(tests, masks_name_the_format);
    tcase_add_test(tests, every_truncation_is_refused);
    tcase_add_test(tests, damage_is_named);
}
