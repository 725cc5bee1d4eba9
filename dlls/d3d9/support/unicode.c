#include "support/unicode.h"

enum {
    HIGH_SURROGATE = 0xd800,
    LOW_SURROGATE = 0xdc00,
    SURROGATE_COUNT = 0x400,
    LAST_CHARACTER = 0x10ffff
};

/* The lowest character that takes each number of continuation bytes. */
static const uint32_t lowest[] = {0, 0x80, 0x800, 0x10000};

static bool is_character(uint32_t value)
{
    return value <= LAST_CHARACTER && value - HIGH_SURROGATE >= 2 * SURROGATE_COUNT;
}

void utf8_append(struct text *text, uint32_t character)
{
    static const uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    char bytes[4];
    uint32_t extra = 3;

    if (!is_character(character))
        character = REPLACEMENT_CHARACTER;
    while (extra && character < lowest[extra])
        extra--;
    bytes[0] = (char)(leads[extra] | character >> (6 * extra));
    for (uint32_t i = 1; i <= extra; i++)
        bytes[i] = (char)(0x80 | (character >> (6 * (extra - i)) & 0x3f));
    text_append(text, bytes, extra + 1);
}

static uint32_t unit_at(const uint8_t *bytes, size_t index, bool big_endian)
{
    return bytes[2 * index + big_endian] | bytes[2 * index + !big_endian] << 8;
}

void utf16_append(struct text *text, const void *units, size_t count, bool big_endian)
{
    for (size_t i = 0; i < count; i++) {
        const uint32_t unit = unit_at(units, i, big_endian);
        const uint32_t high = unit - HIGH_SURROGATE;
        const uint32_t low = (i + 1 < count ? unit_at(units, i + 1, big_endian) : 0) - LOW_SURROGATE;
        const bool is_pair = high < SURROGATE_COUNT && low < SURROGATE_COUNT;

        utf8_append(text, is_pair ? lowest[3] + high * SURROGATE_COUNT + low : unit);
        i += is_pair;
    }
}

void wide_append(struct text *text, const wchar_t *wide, size_t limit)
{
    size_t count = 0;

    while (count < limit && wide[count])
        count++;
    if (sizeof(*wide) == sizeof(uint16_t)) {
        utf16_append(text, wide, count, false);
        return;
    }
    for (size_t i = 0; i < count; i++)
        utf8_append(text, wide[i]);
}

uint32_t utf8_next(const char **cursor, const char *end)
{
    const uint8_t lead = *(*cursor)++;
    const uint32_t extra = (lead >= 0xc0) + (lead >= 0xe0) + (lead >= 0xf0);
    uint32_t character = lead & (0x3f >> extra);

    if (lead < 0x80)
        return lead;
    if (!extra || lead >= 0xf8 || (size_t)(end - *cursor) < extra)
        return REPLACEMENT_CHARACTER;
    for (uint32_t i = 0; i < extra; i++) {
        if (((*cursor)[i] & 0xc0) != 0x80)
            return REPLACEMENT_CHARACTER;
        character = character << 6 | ((*cursor)[i] & 0x3f);
    }
    if (character < lowest[extra] || !is_character(character))
        return REPLACEMENT_CHARACTER;
    *cursor += extra;
    return character;
}

bool utf8_is_valid(const char *bytes, size_t size)
{
    for (const char *cursor = bytes; cursor < bytes + size;) {
        const char *start = cursor;

        if (utf8_next(&cursor, bytes + size) == REPLACEMENT_CHARACTER && cursor == start + 1)
            return false;
    }
    return true;
}

uint32_t unicode_lower(uint32_t character)
{
    /* Capitals from `first` to `last`. At a distance of 1 they alternate with their small letters. */
    static const struct {
        uint16_t first, last, distance;
    } capitals[] = {
        {'A', 'Z', 32},    {0xc0, 0xd6, 32},  {0xd8, 0xde, 32},   {0x100, 0x136, 1},  {0x139, 0x147, 1},
        {0x14a, 0x176, 1}, {0x179, 0x17d, 1}, {0x391, 0x3ab, 32}, {0x400, 0x40f, 80}, {0x410, 0x42f, 32},
    };

    for (size_t i = 0; i < COUNT_OF(capitals); i++) {
        if (character >= capitals[i].first && character <= capitals[i].last &&
            (capitals[i].distance > 1 || (character - capitals[i].first) % 2 == 0))
            return character + capitals[i].distance;
    }
    return character;
}
