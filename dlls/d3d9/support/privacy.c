#include "support/privacy.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    SECRET_COUNT = 16,
    SECRET_SIZE = 260
};

static const char home_mark[] = "[home]", user_mark[] = "[user]";

static struct secret {
    char text[SECRET_SIZE];
    const char *mark;
} secrets[SECRET_COUNT];
static size_t secret_count;

/* Not the C library's, which follow the program's locale. */
static char folded(char letter)
{
    return (char)(letter == '\\' ? '/' : letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
}

static bool is_in_word(char letter)
{
    return (folded(letter) >= 'a' && folded(letter) <= 'z') || (letter >= '0' && letter <= '9');
}

static void add_secret(const char *text, size_t length, const char *mark)
{
    if (!length || length >= SECRET_SIZE || secret_count == SECRET_COUNT)
        return;
    memcpy(secrets[secret_count].text, text, length);
    secrets[secret_count++].mark = mark;
}

void privacy_hide_name(const char *name)
{
    add_secret(name, strlen(name), user_mark);
}

void privacy_hide_home(const char *path)
{
    /* Wine shows one folder both with a drive and without. */
    const char *colon = strchr(path, ':'), *start = colon ? colon + 1 : path, *end = start + strlen(start);

    while (end > start && folded(end[-1]) == '/')
        end--;

    const char *name = end;
    while (name > start && folded(name[-1]) != '/')
        name--;
    add_secret(start, end - start, home_mark);
    add_secret(name, end - name, user_mark);
}

/* How much of `text` is `pattern`, or 0. A run of slashes is one, as programs double them. */
static size_t match(const char *text, const char *pattern)
{
    const char *cursor = text;

    for (; *pattern; pattern++) {
        if (folded(*cursor) != folded(*pattern))
            return 0;
        cursor += folded(*pattern) == '/' && cursor > text ? strspn(cursor, "/\\") : 1;
    }
    return cursor - text;
}

/* Also finds a name that Windows has shortened, and those of other users. */
static size_t match_any_home(const char *text)
{
    const size_t parent = match(text, "/users/") + match(text, "/home/") + match(text, "/documents and settings/");
    const size_t name = parent ? strcspn(text + parent, "/\\\"") : 0;

    return name ? parent + name : 0;
}

/* The length of the longest secret that begins at `cursor`, or 0. */
static size_t find_secret(const char *cursor, bool begins_word, const char **mark)
{
    size_t longest = 0;

    for (const struct secret *secret = secrets; secret < secrets + secret_count; secret++) {
        const size_t length = begins_word || secret->mark == home_mark ? match(cursor, secret->text) : 0;

        if (length > longest && !is_in_word(cursor[length])) {
            longest = length;
            *mark = secret->mark;
        }
    }
    if (longest || !secret_count)
        return longest;
    *mark = home_mark;
    return match_any_home(cursor);
}

void privacy_copy(char *out, size_t size, const char *text)
{
    size_t length = 0;

    for (const char *cursor = text; *cursor && length + 1 < size;) {
        const char *mark = NULL;
        const size_t secret = find_secret(cursor, cursor == text || !is_in_word(cursor[-1]), &mark);

        if (secret)
            length += snprintf(out + length, size - length, "%s", mark);
        else
            out[length++] = *cursor;
        cursor += secret ? secret : 1;
    }
    out[length < size ? length : size - 1] = '\0';
}

void privacy_clean(struct text *text)
{
    if (!secret_count || !text->length)
        return;

    const size_t size = text->length * strlen(user_mark) + 1;
    char *clean = malloc(size);

    if (clean)
        privacy_copy(clean, size, text->chars);
    text_free(text);
    if (clean)
        text_append(text, clean, strlen(clean));
    free(clean);
}
