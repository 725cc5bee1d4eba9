#include "support/text.h"

#include <stdio.h>
#include <stdlib.h>

static bool make_room(struct text *text, size_t extra)
{
    if (text->failed || extra < text->capacity - text->length)
        return !text->failed;

    const size_t capacity = 2 * text->capacity + extra + 256;
    char *chars = realloc(text->chars, capacity);

    if (!chars) {
        text->failed = true;
        return false;
    }
    chars[text->length] = '\0';
    text->chars = chars;
    text->capacity = capacity;
    return true;
}

void text_append(struct text *text, const char *chars, size_t length)
{
    if (!make_room(text, length))
        return;
    memcpy(text->chars + text->length, chars, length);
    text->length += length;
    text->chars[text->length] = '\0';
}

void text_vprintf(struct text *text, const char *format, va_list arguments)
{
    char line[256];
    va_list again;

    va_copy(again, arguments);
    const int length = vsnprintf(line, sizeof(line), format, arguments);

    if (length < 0)
        text->failed = true;
    else if ((size_t)length < sizeof(line))
        text_append(text, line, length);
    else if (make_room(text, length))
        text->length += vsnprintf(text->chars + text->length, (size_t)length + 1, format, again);
    va_end(again);
}

void text_printf(struct text *text, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

void text_free(struct text *text)
{
    free(text->chars);
    *text = (struct text){0};
}
