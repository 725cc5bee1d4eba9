/* Between UTF-8, which all our text is in, and what arrives from programs and files. */
#ifndef SUPPORT_UNICODE_H
#define SUPPORT_UNICODE_H

#include "support/text.h"

enum {
    REPLACEMENT_CHARACTER = 0xfffd
};

void utf8_append(struct text *text, uint32_t character);
/* `units` need not be aligned. Half a surrogate pair becomes the replacement character. */
void utf16_append(struct text *text, const void *units, size_t count, bool big_endian);
/* A terminated string of UTF-16 on Windows, UTF-32 elsewhere; at most `limit` units of it. */
void wide_append(struct text *text, const wchar_t *wide, size_t limit);

/* Reads the character at `*cursor`, which is before `end`, and moves past it. A malformed byte gives the replacement
 * character. */
uint32_t utf8_next(const char **cursor, const char *end);
bool utf8_is_valid(const char *bytes, size_t size);
/* Knows the letters of the European alphabets. */
uint32_t unicode_lower(uint32_t character);

#endif
