/* A growing string. After a failed allocation it stays failed, so a writer checks once, at the end. */
#ifndef SUPPORT_TEXT_H
#define SUPPORT_TEXT_H

#include "support/util.h"

#include <stdarg.h>

/* All zeros is the empty text. */
struct text {
    char *chars;
    size_t length, capacity;
    bool failed;
};

void text_append(struct text *text, const char *chars, size_t length);
void text_printf(struct text *text, const char *format, ...) PRINTF_LIKE(2);
void text_vprintf(struct text *text, const char *format, va_list arguments);
void text_free(struct text *text);

static inline const char *text_chars(const struct text *text)
{
    return text->chars ? text->chars : "";
}

#endif
