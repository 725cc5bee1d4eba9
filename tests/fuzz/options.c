/* The same bytes as d3d9gl.conf, as D3D9GL_CONFIG and as D3D9GL_DEBUG. */
#include "fuzz.h"

#include "platform/file.h"
#include "support/options_reader.h"

#include <stdlib.h>

static void check_description(const struct options *chosen)
{
    struct text text = {0};

    ENSURE(chosen->anisotropy <= 16 && chosen->multisample <= 16 && chosen->max_shader_model <= 3);
    ENSURE(chosen->lod_bias == chosen->lod_bias); /* NOLINT(misc-redundant-expression): it is not NaN. */
    ENSURE(memchr(chosen->device_name, 0, sizeof(chosen->device_name)));
    options_describe(chosen, &text);
    ENSURE(!text.failed);
    text_free(&text);
}

static void run(struct input *input)
{
    struct input again = *input;
    const size_t size = input->size;
    char *bytes = take_rest(input, 0), *string = take_rest(&again, 1);
    struct options chosen;

    watch_log(string);
    options_set_defaults(&chosen);
    options_read_file(&chosen, &(struct options_file){"d3d9gl.conf", bytes, size, legacy_text_append}, "Spiel.exe");
    check_description(&chosen);
    options_read_list(&chosen, "D3D9GL_CONFIG", string);
    check_description(&chosen);
    free(bytes);
    free(string);
}

static void write_line(struct input *noise, struct text *text)
{
    static const char *const values[] = {
        "on",  "off", "4",    "0x10de",       "-1.5", "\u22122", "3-900", "F11",
        "all", "nan", "1e99", "\"a; b\" # c", "1,5",  "\xe4",    "",      "99999999999999999999"};
    static const char *const others[] = {"[spiel]", "[other.exe]", "[", "# comment", "warn+all,-gl", "+draw, err-x"};
    static const char *const endings[] = {"\n", "\r\n", ";"};
    uint32_t key_count = 1;

    while (options_key(key_count))
        key_count++;
    if (take_chance(noise, 4))
        text_printf(text, "%s", TAKE_FROM(noise, others));
    else
        text_printf(text, "%s = %s", options_key(take_below(noise, key_count)), TAKE_FROM(noise, values));
    text_printf(text, "%s", TAKE_FROM(noise, endings));
}

static size_t seed(struct input *noise, uint8_t out[MAX_INPUT_SIZE])
{
    const size_t width = take_chance(noise, 4) ? 2 : 1, place = take_below(noise, width);
    struct text text = {0};

    for (uint32_t lines = 1 + take_below(noise, 8); lines; lines--)
        write_line(noise, &text);

    const size_t size = text.length * width;
    memset(out, 0, size);
    for (size_t i = 0; i < text.length; i++)
        out[i * width + place] = text.chars[i];
    text_free(&text);
    return size;
}

const struct fuzzer options_fuzzer = {"options", run, seed};
