#include "support/options.h"
#include "support/log.h"

#include <ctype.h>
#include <stdlib.h>

#define LOG_CHANNEL CHANNEL_CONFIG

enum {
    /* Holds any key, and any value that is not free text. */
    WORD_SIZE = 64
};

struct option;

struct option_type {
    /* Writes the field only on success. */
    bool (*parse)(const struct option *option, const char *word, void *field);
    const char *(*show)(const struct option *option, const void *field);
    /* What a valid value looks like; a format that may use the option's range. NULL to list its words. */
    const char *expected;
};

struct option {
    const char *key;
    size_t offset, size;
    const struct option_type *type;
    const char *initial;
    int32_t low, high;
    /* In the order of the field's values, ending with NULL. */
    const char *const *words;
};

struct options options;

static const char *const switch_words[] = {"off", "on", NULL};
static const char *const vsync_words[] = {"program", "on", "off", NULL};
static const char *const window_words[] = {"program", "borderless", "windowed", NULL};
static const char *const variant_words[] = {"off", "on", "always", NULL};
static const char *const check_words[] = {"once", "always", "off", NULL};
static const char *const upscale_words[] = {"smooth", "sharp", "integer", NULL};
static const char *const sign_words[] = {"viewer", "printed", NULL};
static const char *const sampler_words[] = {"declared", "bound", NULL};
static const char *const general_words[] = {"off", "on", "first_frame", NULL};
static const char *const modes_words[] = {"all", "short", NULL};

static const char *plain_spelling(const char *word)
{
    static const char *const synonyms[][2] = {
        {"true", "on"}, {"yes", "on"}, {"1", "on"},     {"enabled", "on"},   {"false", "off"},
        {"no", "off"},  {"0", "off"},  {"none", "off"}, {"disabled", "off"},
    };

    for (size_t i = 0; i < COUNT_OF(synonyms); i++) {
        if (!strcmp(word, synonyms[i][0]))
            return synonyms[i][1];
    }
    return word;
}

static bool is_off(const char *word)
{
    return !strcmp(plain_spelling(word), "off");
}

/* Moves past a decimal or 0x number. */
static bool read_number(const char **cursor, uint32_t *number)
{
    char *end;

    if (!isdigit((unsigned char)**cursor))
        return false;

    const unsigned long long value = strtoull(*cursor, &end, strncmp(*cursor, "0x", 2) ? 10 : 16);
    *cursor = end;
    *number = (uint32_t)value;
    return value <= UINT32_MAX;
}

static bool parse_choice(const struct option *option, const char *word, void *field)
{
    for (uint32_t i = 0; option->words[i]; i++) {
        if (strcmp(plain_spelling(word), option->words[i]) != 0)
            continue;
        if (option->size == sizeof(bool))
            *(bool *)field = i;
        else
            memcpy(field, &i, sizeof(i));
        return true;
    }
    return false;
}

static const char *show_choice(const struct option *option, const void *field)
{
    return option->words[option->size == sizeof(bool) ? *(const bool *)field : *(const uint32_t *)field];
}

static bool parse_number(const struct option *option, const char *word, void *field)
{
    uint32_t number = 0;

    if (!is_off(word) && (!read_number(&word, &number) || (*word && strcmp(word, ".0") != 0)))
        return false;
    if (number < (uint32_t)option->low || number > (uint32_t)option->high)
        return false;
    *(uint32_t *)field = number;
    return true;
}

static const char *show_number(UNUSED const struct option *option, const void *field)
{
    return log_text("%u", *(const uint32_t *)field);
}

/* PCI identifiers are always written in hexadecimal, often without the prefix. */
static bool parse_identifier(const struct option *option, const char *word, void *field)
{
    return parse_number(option, !strncmp(word, "0x", 2) || is_off(word) ? word : log_text("0x%s", word), field);
}

static const char *show_identifier(UNUSED const struct option *option, const void *field)
{
    return log_text("0x%04x", *(const uint32_t *)field);
}

/* Not strtod, whose decimal mark depends on the program's locale. */
static bool parse_real(const struct option *option, const char *word, void *field)
{
    double value = 0, scale = *word == '-' ? -1 : 1;
    bool has_mark = false, has_digit = false;

    for (word += *word == '-' || *word == '+'; *word; word++) {
        if ((*word == '.' || *word == ',') && !has_mark) {
            has_mark = true;
        } else if (isdigit((unsigned char)*word)) {
            has_digit = true;
            value = value * 10 + (*word - '0');
            scale *= has_mark ? 10 : 1;
        } else {
            return false;
        }
    }
    value /= scale;
    if (!has_digit || value < option->low || value > option->high)
        return false;
    *(float *)field = (float)value;
    return true;
}

static bool parse_scale(const struct option *option, const char *word, void *field)
{
    float scale;

    if (!parse_real(option, word, &scale) || scale < 0.5f)
        return false;
    *(float *)field = scale;
    return true;
}

static const char *show_real(UNUSED const struct option *option, const void *field)
{
    return log_text("%g", *(const float *)field);
}

static bool parse_key(const struct option *option, const char *word, void *field)
{
    if (is_off(word))
        return parse_number(option, word, field);
    return word[0] == 'f' && word[1] >= '1' && word[1] <= '9' && parse_number(option, word + 1, field);
}

static const char *show_key(UNUSED const struct option *option, const void *field)
{
    return *(const uint32_t *)field ? log_text("F%u", *(const uint32_t *)field) : "none";
}

static bool parse_frames(UNUSED const struct option *option, const char *word, void *field)
{
    struct frame_range range = {1, UINT32_MAX};

    if (strcmp(word, "all") != 0) {
        if (!read_number(&word, &range.first))
            return false;
        word += strspn(word, " ");
        if (*word == '-') {
            word += 1 + strspn(word + 1, " ");
            if (*word && !read_number(&word, &range.last))
                return false;
        } else {
            range.last = range.first;
        }
        if (*word || !range.first || range.first > range.last)
            return false;
    }
    *(struct frame_range *)field = range;
    return true;
}

static const char *show_frames(UNUSED const struct option *option, const void *field)
{
    const struct frame_range *range = field;

    return range->last == UINT32_MAX ? log_text("%u-", range->first) : log_text("%u-%u", range->first, range->last);
}

static bool parse_aspect(const struct option *option, const char *word, void *field)
{
    struct aspect aspect = {0, 0};

    if (strcmp(word, "any") != 0 && !is_off(word)) {
        if (!read_number(&word, &aspect.width))
            return false;
        word += strspn(word, " ");
        if (*word != ':')
            return false;
        word += 1 + strspn(word + 1, " ");
        if (!read_number(&word, &aspect.height) || *word || !min_u32(aspect.width, aspect.height) ||
            max_u32(aspect.width, aspect.height) > (uint32_t)option->high)
            return false;
    }
    *(struct aspect *)field = aspect;
    return true;
}

static const char *show_aspect(UNUSED const struct option *option, const void *field)
{
    const struct aspect *aspect = field;

    return log_text("%u:%u", aspect->width, aspect->height);
}

static bool parse_text(const struct option *option, const char *word, void *field)
{
    const size_t size = strlen(word) + 1;

    if (size > option->size)
        return false;
    memset(field, 0, option->size);
    memcpy(field, word, size);
    return true;
}

static const char *show_text(UNUSED const struct option *option, const void *field)
{
    return log_quote(field);
}

static const struct option_type choice = {parse_choice, show_choice, NULL};
static const struct option_type number = {parse_number, show_number, "a whole number from %d to %d"};
static const struct option_type identifier = {parse_identifier, show_identifier, "a hexadecimal number from %x to %x"};
static const struct option_type real = {parse_real, show_real, "a number from %d to %d"};
static const struct option_type factor = {parse_scale, show_real, "a number from 0.5 to 4"};
static const struct option_type function_key = {parse_key, show_key, "F1 to F24, or none"};
static const struct option_type frames = {parse_frames, show_frames, "frames from 1 up, as in 10, 10-20, 10- or all"};
static const struct option_type ratio = {parse_aspect, show_aspect, "a ratio such as 4:3 or 16:9, or any"};
static const struct option_type free_text = {parse_text, show_text, "at most 1023 bytes"};

#define FIELD(name) #name, offsetof(struct options, name), sizeof(options.name)

static const struct option table[] = {
    {FIELD(max_frame_rate), &number, "0", .high = 10000},
    {FIELD(vsync), &choice, "program", .words = vsync_words},
    {FIELD(anisotropy), &number, "0", .high = 16},
    {FIELD(lod_bias), &real, "0", .low = -16, .high = 16},
    {FIELD(multisample), &number, "0", .high = 16},
    {FIELD(render_scale), &factor, "1", .high = 4},
    {FIELD(cube_scale), &factor, "1", .high = 4},
    {FIELD(upscale), &choice, "smooth", .words = upscale_words},
    {FIELD(window_mode), &choice, "program", .words = window_words},
    {FIELD(map_mouse), &choice, "on", .words = switch_words},
    {FIELD(confine_cursor), &choice, "off", .words = switch_words},
    {FIELD(dithering), &choice, "on", .words = switch_words},
    {FIELD(seamless_cubes), &choice, "off", .words = switch_words},
    {FIELD(reflection_sign), &choice, "viewer", .words = sign_words},

    {FIELD(profiles), &choice, "on", .words = switch_words},
    {FIELD(max_shader_model), &number, "3", .high = 3},
    {FIELD(depth_cubes), &choice, "off", .words = switch_words},
    {FIELD(n_patches), &choice, "off", .words = switch_words},
    {FIELD(upload_outside_locks), &choice, "off", .words = switch_words},
    {FIELD(keep_discarded), &choice, "off", .words = switch_words},
    {FIELD(keep_released), &choice, "off", .words = switch_words},
    {FIELD(lenient_reset), &choice, "off", .words = switch_words},
    {FIELD(lenient_stretch), &choice, "off", .words = switch_words},
    {FIELD(add_formats), &free_text, .initial = ""},
    {FIELD(hide_formats), &free_text, .initial = ""},
    {FIELD(display_modes), &choice, "all", .words = modes_words},
    {FIELD(mode_aspect), &ratio, "any", .high = UINT16_MAX},
    {FIELD(frame_latency), &number, "0", .high = 16},
    {FIELD(sampler_type), &choice, "declared", .words = sampler_words},
    {FIELD(vendor_id), &identifier, "0", .high = UINT16_MAX},
    {FIELD(device_id), &identifier, "0", .high = UINT16_MAX},
    {FIELD(device_name), &free_text, .initial = ""},
    {FIELD(video_memory_mb), &number, "0", .high = 4095},
    {FIELD(page_textures), &choice, "on", .words = variant_words},
    {FIELD(disable_extensions), &free_text, .initial = ""},
    {FIELD(self_check), &choice, "once", .words = check_words},
    {FIELD(gpu_timeout), &number, "10", .high = 3600},

    {FIELD(filter_state), &choice, "on", .words = switch_words},
    {FIELD(merge_draws), &choice, "on", .words = switch_words},
    {FIELD(number_draws), &choice, "on", .words = variant_words},
    {FIELD(merge_textures), &choice, "on", .words = variant_words},
    {FIELD(cull_meshes), &choice, "on", .words = switch_words},
    {FIELD(pool_buffers), &choice, "on", .words = switch_words},
    {FIELD(stream_small_draws), &choice, "on", .words = switch_words},
    {FIELD(persistent_rings), &choice, "on", .words = switch_words},
    {FIELD(direct_vertices), &choice, "on", .words = switch_words},
    {FIELD(batch_commands), &choice, "on", .words = switch_words},
    {FIELD(early_flush), &choice, "on", .words = switch_words},
    {FIELD(lend_back_buffer), &choice, "on", .words = switch_words},
    {FIELD(blit_present), &choice, "on", .words = switch_words},
    {FIELD(simd), &choice, "on", .words = switch_words},
    {FIELD(background_compile), &choice, "on", .words = switch_words},
    {FIELD(shader_cache), &choice, "on", .words = switch_words},
    {FIELD(shader_cache_mb), &number, "256", .low = 1, .high = 4095},
    {FIELD(shader_cache_dir), &free_text, .initial = ""},

    {FIELD(trace_frames), &frames, .initial = "all"},
    {FIELD(dump_shaders), &free_text, .initial = ""},
    {FIELD(force_general), &choice, "off", .words = general_words},
    {FIELD(hud), &choice, "off", .words = switch_words},
    {FIELD(hud_key), &function_key, "f11", .high = 24},
    {FIELD(capture_key), &function_key, "none", .high = 24},
    {FIELD(capture_frame), &number, "0", .high = INT32_MAX},
    {FIELD(capture_mb), &number, "95", .low = 1, .high = 2000},
    {FIELD(capture_dir), &free_text, .initial = ""},
    {FIELD(report), &choice, "off", .words = switch_words},
};
_Static_assert(COUNT_OF(table) <= OPTION_COUNT_LIMIT, "`stated` has a place for each option");

const char *options_key(size_t index)
{
    return index < COUNT_OF(table) ? table[index].key : NULL;
}

void options_set_defaults(struct options *target)
{
    memset(target, 0, sizeof(*target));
    for (const struct option *option = table; option < table + COUNT_OF(table); option++)
        option->type->parse(option, option->initial, (char *)target + option->offset);
}

void options_fill_in(struct options *target, const struct options *fallback)
{
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        if (fallback->stated[i] && !target->stated[i])
            memcpy((char *)target + table[i].offset, (const char *)fallback + table[i].offset, table[i].size);
    }
}

void options_describe(const struct options *chosen, struct text *text)
{
    const char *separator = "";
    struct options defaults;

    options_set_defaults(&defaults);
    for (const struct option *option = table; option < table + COUNT_OF(table); option++) {
        const char *field = (const char *)chosen + option->offset;

        if (memcmp(field, (const char *)&defaults + option->offset, option->size) != 0) {
            text_printf(text, "%s%s=%s", separator, option->key, option->type->show(option, field));
            separator = "; ";
        }
    }
}

/* Levenshtein's distance between two words. */
static uint32_t edit_distance(const char *a, const char *b)
{
    const size_t length = strlen(b);
    uint32_t row[WORD_SIZE] = {0};

    for (uint32_t j = 0; j <= length; j++)
        row[j] = j;
    for (; *a; a++) {
        uint32_t diagonal = row[0]++;

        for (uint32_t j = 1; j <= length; j++) {
            const uint32_t replaced = diagonal + (*a != b[j - 1]);

            diagonal = row[j];
            row[j] = min_u32(replaced, min_u32(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

/* Half of a name, such as "frame_rate", is nearer to the whole than its edit distance says. */
static uint32_t remoteness(const char *typed, const char *name)
{
    const uint32_t distance = edit_distance(typed, name);

    return distance && strlen(typed) > 3 && strstr(name, typed) ? 1 + distance / 4 : 2 * distance;
}

static const struct option *find_option(const char *key)
{
    for (const struct option *option = table; option < table + COUNT_OF(table); option++) {
        if (!strcmp(key, option->key))
            return option;
    }
    return NULL;
}

static const struct option *nearest_option(const char *key)
{
    const struct option *nearest = table;

    for (const struct option *option = table; option < table + COUNT_OF(table); option++) {
        if (remoteness(key, option->key) < remoteness(key, nearest->key))
            nearest = option;
    }
    return nearest;
}

static const char *expectation(const struct option *option, const char *word)
{
    const char *list = "", *nearest = NULL;

    if (option->type->expected) {
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
        return log_text(option->type->expected, option->low, option->high);
#pragma GCC diagnostic pop
    }
    for (const char *const *valid = option->words; *valid; valid++) {
        list = log_text("%s%s%s", list, !nearest ? "" : valid[1] ? ", " : " or ", *valid);
        if (!nearest || remoteness(word, *valid) < remoteness(word, nearest))
            nearest = *valid;
    }
    return log_text("%s; the nearest is %s", list, nearest);
}

/* Lower case, with `separator` for the characters of `separators`. False if the text had to be cut. */
static bool fold_word(const char *text, char word[WORD_SIZE], const char *separators, char separator)
{
    size_t length = 0;

    for (; *text && length < WORD_SIZE - 1; text++) {
        if (strchr(separators, *text))
            word[length++] = separator;
        else
            word[length++] = (char)(*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text);
    }
    word[length] = '\0';
    return !*text;
}

bool options_set(struct options *target, const char *key, const char *value, const char *place)
{
    char word[WORD_SIZE];

    fold_word(key, word, "- \t", '_');
    /* Release 1.0.0 had it, so it is no mistake. */
    if (!strcmp(word, "lean_shaders"))
        return true;

    const struct option *option = find_option(word);
    if (!option) {
        WARN("%s: unknown option %s; the nearest is %s", place, log_quote(key), nearest_option(word)->key);
        return false;
    }

    void *field = (char *)target + option->offset;
    const bool is_word = fold_word(value, word, "\t", ' ');
    if (option->type == &free_text ? parse_text(option, value, field)
                                   : is_word && option->type->parse(option, word, field)) {
        target->stated[option - table] = true;
        return true;
    }
    WARN("%s: %s cannot be %s; it takes %s", place, option->key, log_quote(value), expectation(option, word));
    return false;
}
