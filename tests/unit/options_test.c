#include "support/options_reader.h"
#include "platform/file.h"
#include "support/log.h"
#include "unit.h"

#include <stdlib.h>
#include <uchar.h>

static struct options chosen;
static FILE *warnings;
static char *warning_text;
static size_t warning_size;

static void begin(void)
{
    warnings = open_memstream(&warning_text, &warning_size);
    fflush(warnings);
    log_configure(NULL, warnings);
    options_set_defaults(&chosen);
}

static void end(void)
{
    fclose(warnings);
    free(warning_text);
}

static void read_bytes(const void *bytes, size_t size)
{
    options_read_file(&chosen, &(struct options_file){"test.conf", bytes, size, legacy_text_append}, "Spaß [2].exe");
}

static void read_text(const char *text)
{
    read_bytes(text, strlen(text));
}

static void assert_changes(const char *expected)
{
    struct text changes = {0};

    options_describe(&chosen, &changes);
    ck_assert_str_eq(text_chars(&changes), expected);
    text_free(&changes);
}

#define ASSERT_WARNING(part) ck_assert_msg(strstr(warning_text, part), "no \"%s\" in: %s", part, warning_text)

START_TEST(defaults_are_what_windows_does)
{
    ck_assert(!chosen.seamless_cubes && !chosen.lenient_reset && !chosen.hud);
    ck_assert(chosen.merge_draws && chosen.shader_cache);
    ck_assert_uint_eq(chosen.max_shader_model, 3);
    ck_assert_uint_eq(chosen.hud_key, 11);
    ck_assert_uint_eq(chosen.trace_frames.first, 1);
    ck_assert_uint_eq(chosen.trace_frames.last, UINT32_MAX);
    assert_changes("");
}
END_TEST

static const char *const spellings[][2] = {
    {"seamless_cubes = on", "seamless_cubes=on"},
    {"\tSeamless-Cubes=TRUE  ", "seamless_cubes=on"},
    {"merge draws = No # slower", "merge_draws=off"},
    {"vsync = 0", "vsync=off"},
    {"reflection_sign = \"Printed\"", "reflection_sign=printed"},
    {"window_mode\u00a0=\u00a0borderless\u00a0", "window_mode=borderless"},
    {"max_frame_rate = 060", "max_frame_rate=60"},
    {"lod_bias = -.5", "lod_bias=-0.5"},
    {"lod_bias = \u22121,25", "lod_bias=-1.25"},
    {"vendor_id = 10DE", "vendor_id=0x10de"},
    {"vendor_id = 1002", "vendor_id=0x1002"},
    {"device_id = 0X00f1", "device_id=0x00f1"},
    {"mode_aspect = 16 : 9", "mode_aspect=16:9"},
    {"mode_aspect = Any", ""},
    {"hud_key = f3", "hud_key=F3"},
    {"hud_key = None", "hud_key=none"},
    {"trace_frames = 10 - 20", "trace_frames=10-20"},
    {"trace_frames = 7", "trace_frames=7-7"},
    {"trace_frames = 7-", "trace_frames=7-"},
    {"capture_dir = C:\\C#\\My Frames ; here", "capture_dir=\"C:\\C#\\My Frames\""},
    {"device_name = \u201cBob's # 1\u201d # why not", "device_name=\"Bob's # 1\""},
};

START_TEST(every_spelling_gives_its_value)
{
    read_text(spellings[_i][0]);
    assert_changes(spellings[_i][1]);
    ck_assert_str_eq(warning_text, "");
}
END_TEST

static const char *const mistakes[][2] = {
    {"seemless_cubes = on", "unknown option \"seemless_cubes\"; the nearest is seamless_cubes"},
    {"frame_rate = 60", "the nearest is max_frame_rate"},
    {"window_mode = borderles", "program, borderless or windowed; the nearest is borderless"},
    {"anisotropy = 17", "a whole number from 0 to 16"},
    {"anisotropy = -1", "anisotropy cannot be \"-1\""},
    {"anisotropy =", "anisotropy cannot be \"\""},
    {"max_frame_rate = 4294967356", "from 0 to 10000"},
    {"max_frame_rate = 1.000", "a whole number"},
    {"lod_bias = 1.2.3", "a number from -16 to 16"},
    {"vendor_id = nvidia", "hexadecimal"},
    {"mode_aspect = 16:0", "a ratio such as 4:3"},
    {"mode_aspect = 1.78", "a ratio such as 4:3"},
    {"hud_key = F25", "F1 to F24"},
    {"trace_frames = 20-10", "10-20"},
    {"hud", "expected key = value, but found \"hud\""},
};

START_TEST(a_mistake_costs_only_its_line)
{
    read_text(log_text("vsync = on\r\n\r\n%s\r\nsimd = off", mistakes[_i][0]));
    assert_changes("vsync=on; simd=off");
    ASSERT_WARNING("test.conf:3: ");
    ASSERT_WARNING(mistakes[_i][1]);
}
END_TEST

START_TEST(only_the_programs_sections_apply)
{
    read_text(
        "anisotropy = 2\nvsync = on\n[other.exe]\nhud = on\nhdu = on\n[ SPAß [2].EXE ] # ours [x]\nanisotropy = 4\n"
        "[Spa]\nsimd = off\n[spaß [2]]\nmultisample = 8\n[broken\nlod_bias = 1");
    assert_changes("vsync=on; anisotropy=4; multisample=8");
    ASSERT_WARNING("test.conf:5: unknown option \"hdu\"");
    ASSERT_WARNING("test.conf:12: the section's name has no closing ]");
}
END_TEST

static const struct {
    const char *section, *path;
    bool applies;
} sections[] = {
    {"a.exe | Game.exe", "C:/Mafia/game.exe", true},
    {"a | b |", "C:/Mafia/game.exe", false},
    {"g*e", "C:/Mafia/game.exe", true},
    {"*am*.exe", "C:/Mafia/game.exe", true},
    {"game*.exe", "C:/Mafia/game.exe", true},
    {"Mafia*.exe", "C:/Mafia/game.exe", false},
    {"ame.exe", "C:/Mafia/game.exe", false},
    {"game", "C:/Mafia/game.dat", false},
    {"mafia\\game", "C:/Mafia/bin/game.exe", true},
    {"Mafia/game.exe", "C:/Mafia II/game.exe", false},
    {"Mafia/game.exe", "game.exe", false},
    {"Mafia/bin/game.exe", "/bin/Mafia/game.exe", false},
};

START_TEST(a_section_names_files_and_their_folders)
{
    const char *text = log_text("\n[%s]\nhud = on", sections[_i].section);
    const struct options_file file = {"test.conf", text, strlen(text), legacy_text_append};

    ck_assert_uint_eq(options_read_file(&chosen, &file, sections[_i].path), sections[_i].applies ? 2 : 0);
    ck_assert_int_eq(chosen.hud, sections[_i].applies);
}
END_TEST

START_TEST(notepads_encodings_read_the_same)
{
    static const char utf8[] = "\ufeff[spaß [2].exe]\r\ndevice_name = 5 €\r\n";
    static const char legacy[] = "[spa\xdf [2].exe]\rdevice_name = 5 \x80";
    static const char mixed[] = "# caf\xe9\n[spaß [2].exe]\ndevice_name = 5 \x80";
    static const char16_t little[] = u"\ufeff[spaß [2].exe]\r\ndevice_name = 5 €";
    char16_t big[COUNT_OF(little)];
    const struct {
        const void *bytes;
        size_t size;
    } files[] = {{mixed, sizeof(mixed) - 1},   {utf8, sizeof(utf8) - 1},         {legacy, sizeof(legacy) - 1},
                 {little, sizeof(little) - 2}, {little + 1, sizeof(little) - 4}, {big, sizeof(big) - 2},
                 {big + 1, sizeof(big) - 4}};

    for (size_t i = 0; i < COUNT_OF(little); i++)
        big[i] = __builtin_bswap16(little[i]);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        options_set_defaults(&chosen);
        read_bytes(files[i].bytes, files[i].size);
        assert_changes("device_name=\"5 €\"");
    }
    ck_assert_str_eq(warning_text, "");
}
END_TEST

START_TEST(surrogate_pairs_become_one_character)
{
    static const char16_t file[] = u"device_name = \U0001f3b2";

    read_bytes(file, sizeof(file) - 2);
    ck_assert_str_eq(chosen.device_name, "\xf0\x9f\x8e\xb2");
}
END_TEST

START_TEST(limits_are_kept)
{
    static char file[OPTIONS_FILE_LIMIT + 1] = "hud = on\ndevice_name = ";
    const size_t start = strlen(file);

    memset(file + start, 'x', sizeof(file) - start);
    read_bytes(file, sizeof(file));
    assert_changes("");
    ASSERT_WARNING("larger than 256 KiB");
    read_bytes(file, start + OPTION_TEXT_SIZE);
    assert_changes("hud=on");
    read_bytes(file, start + OPTION_TEXT_SIZE - 1);
    ck_assert_uint_eq(strlen(chosen.device_name), OPTION_TEXT_SIZE - 1);
}
END_TEST

START_TEST(noise_changes_nothing_and_does_not_flood_the_log)
{
    static uint8_t noise[100000];
    uint32_t seed = _i + 1;

    for (size_t i = 0; i < sizeof(noise); i++) {
        seed = seed * 1664525 + 1013904223;
        noise[i] = seed >> 24;
    }
    read_bytes(noise, sizeof(noise));
    assert_changes("");
    ck_assert_uint_lt(warning_size, 50000);
}
END_TEST

START_TEST(a_list_overrides_the_file)
{
    read_text("vsync = on\nhud = on");
    options_read_list(&chosen, "LIST", ";vsync=off; device_name=\"a;b\";; nonsense=1;anisotropy=8");
    assert_changes("vsync=off; anisotropy=8; device_name=\"a;b\"; hud=on");
    ASSERT_WARNING("LIST: unknown option \"nonsense\"");
}
END_TEST

START_TEST(every_key_finds_its_own_option)
{
    static char too_long[OPTION_TEXT_SIZE + 1];

    memset(too_long, 'x', OPTION_TEXT_SIZE);
    for (size_t i = 0; options_key(i); i++) {
        ck_assert(!options_set(&chosen, options_key(i), too_long, "here"));
        ASSERT_WARNING(log_text("here: %s cannot be", options_key(i)));
    }
}
END_TEST

START_TEST(the_manual_has_a_row_for_every_option)
{
    static char manual[32768];
    FILE *file = fopen("docs/options.md", "r");

    ck_assert_ptr_nonnull(file);
    ck_assert_uint_lt(fread(manual, 1, sizeof(manual), file), sizeof(manual));
    fclose(file);
    for (size_t i = 0; options_key(i); i++)
        ck_assert_msg(strstr(manual, log_text("\n| `%s` |", options_key(i))), "%s is missing", options_key(i));
}
END_TEST

UNIT_SUITE(options)
{
    tcase_add_checked_fixture(tests, begin, end);
    tcase_add_test(tests, defaults_are_what_windows_does);
    tcase_add_loop_test(tests, every_spelling_gives_its_value, 0, COUNT_OF(spellings));
    tcase_add_loop_test(tests, a_mistake_costs_only_its_line, 0, COUNT_OF(mistakes));
    tcase_add_test(tests, only_the_programs_sections_apply);
    tcase_add_loop_test(tests, a_section_names_files_and_their_folders, 0, COUNT_OF(sections));
    tcase_add_test(tests, notepads_encodings_read_the_same);
    tcase_add_test(tests, surrogate_pairs_become_one_character);
    tcase_add_test(tests, limits_are_kept);
    tcase_add_loop_test(tests, noise_changes_nothing_and_does_not_flood_the_log, 0, 4);
    tcase_add_test(tests, a_list_overrides_the_file);
    tcase_add_test(tests, every_key_finds_its_own_option);
    tcase_add_test(tests, the_manual_has_a_row_for_every_option);
}
