/* Which lines are wanted, and writing them. */
#include "support/log/parts.h"

#include "support/log/watch.h"

#include <stdarg.h>

enum {
    TEXT_SIZE = 400,
    TEXT_COUNT = 16
};
enum {
    ALL_CLASSES = LOG_ERR | LOG_FIXME | LOG_WARN | LOG_TRACE
};

static const char *const channel_names[CHANNEL_COUNT] = {
    [CHANNEL_INIT] = "init",       [CHANNEL_CONFIG] = "config", [CHANNEL_ADAPTER] = "adapter",
    [CHANNEL_DEVICE] = "device",   [CHANNEL_STATE] = "state",   [CHANNEL_DRAW] = "draw",
    [CHANNEL_TEXTURE] = "texture", [CHANNEL_BUFFER] = "buffer", [CHANNEL_RESOURCE] = "resource",
    [CHANNEL_SHADER] = "shader",   [CHANNEL_QUERY] = "query",   [CHANNEL_PRESENT] = "present",
    [CHANNEL_WINDOW] = "window",   [CHANNEL_MARKER] = "marker", [CHANNEL_GL] = "gl",
    [CHANNEL_CACHE] = "cache",     [CHANNEL_LINT] = "lint",     [CHANNEL_SUMMARY] = "summary",
    [CHANNEL_CRASH] = "crash",
};
static const char *const class_names[] = {"err", "fixme", "warn", "trace"};

_Atomic uint8_t log_classes[CHANNEL_COUNT];

static uint8_t chosen_classes[CHANNEL_COUNT];
static FILE *log_file;
static log_listener *_Atomic listener;
static uint32_t first_traced_frame = 1, last_traced_frame = UINT32_MAX;
static _Atomic uint32_t current_frame = 1, thread_count;

struct thread_lines {
    /* Threads are numbered as they first log, so that two runs give the same log. */
    uint32_t number;
    uint32_t next_text;
    char texts[TEXT_COUNT][TEXT_SIZE];
};

bool log_is_on_last_thread;

static struct thread_lines *this_thread(void)
{
    static _Thread_local struct thread_lines own;
    static struct thread_lines last;

    return log_is_on_last_thread ? &last : &own;
}

void log_note_last_thread(void)
{
    log_is_on_last_thread = true;
}

/* These write only when another channel gives them cause, so their warnings need no asking. */
static bool warns_unasked(size_t channel)
{
    return channel == CHANNEL_CONFIG || channel == CHANNEL_SUMMARY;
}

bool log_wants_traces(void)
{
    uint8_t asked = 0;

    for (size_t i = 0; i < CHANNEL_COUNT; i++)
        asked |= chosen_classes[i];
    return asked & LOG_TRACE;
}

static void publish_classes(void)
{
    const uint32_t frame = current_frame;
    const bool tracing = frame >= first_traced_frame && frame <= last_traced_frame;
    uint8_t asked = 0;

    for (size_t i = 0; i < CHANNEL_COUNT; i++)
        asked |= chosen_classes[i] & ~(warns_unasked(i) ? LOG_WARN : 0);
    for (size_t i = 0; i < CHANNEL_COUNT; i++) {
        const uint8_t classes = chosen_classes[i] & (tracing || i == CHANNEL_INIT ? ALL_CLASSES : ~LOG_TRACE);
        /* A log that someone asked for opens with what is needed to understand it. */
        const bool opens = i == CHANNEL_INIT && (log_file || log_wants_traces());

        log_classes[i] = classes | (opens ? LOG_TRACE : 0) | (asked & (LOG_WARN | LOG_TRACE) ? LOG_CALLS : 0);
    }
}

static bool is_word(const char *text, size_t length, const char *word)
{
    return strlen(word) == length && !strncmp(text, word, length);
}

/* An item is [class]+channel, [class]-channel or a bare channel. */
static bool apply_item(const char *item, size_t length)
{
    const size_t sign = strcspn(item, "+-,");
    const bool has_sign = sign < length, turn_on = !has_sign || item[sign] == '+';
    const size_t name = has_sign ? sign + 1 : 0;
    uint8_t classes = name > 1 ? 0 : ALL_CLASSES;
    bool known = false;

    for (size_t i = 0; i < COUNT_OF(class_names) && has_sign; i++)
        classes |= is_word(item, sign, class_names[i]) ? BIT(i) : 0;
    for (size_t i = 0; i < CHANNEL_COUNT; i++) {
        if (is_word(item + name, length - name, "all") || is_word(item + name, length - name, channel_names[i])) {
            chosen_classes[i] = turn_on ? chosen_classes[i] | classes : chosen_classes[i] & ~classes;
            known = true;
        }
    }
    return known && classes;
}

void log_configure(const char *spec, FILE *file)
{
    log_file = file;
    tally_clear();
    for (size_t i = 0; i < CHANNEL_COUNT; i++)
        chosen_classes[i] = LOG_ERR | LOG_FIXME | (warns_unasked(i) ? LOG_WARN : 0);
    log_choose(spec);
}

void log_choose(const char *spec)
{
    while (spec && *(spec += strspn(spec, ", "))) {
        const size_t length = strcspn(spec, ", ");

        if (!apply_item(spec, length))
            log_line(LOG_WARN, CHANNEL_CONFIG, "D3D9GL_DEBUG: %s names no class or channel",
                     log_quote(log_text("%.*s", (int)length, spec)));
        spec += length;
    }
    publish_classes();
}

void log_listen(log_listener *new_listener)
{
    listener = new_listener;
}

void log_limit_frames(uint32_t first, uint32_t last)
{
    first_traced_frame = first;
    last_traced_frame = last;
    publish_classes();
}

void log_next_frame(void)
{
    if (LOG_IS_ON(LOG_CALLS, CHANNEL_PRESENT))
        doubts_settle(log_thread());

    const uint32_t frame = ++current_frame;
    if (frame == first_traced_frame || frame - 1 == last_traced_frame)
        publish_classes();
}

uint32_t log_frame(void)
{
    return current_frame;
}

uint32_t log_thread(void)
{
    if (!this_thread()->number && !log_is_on_last_thread)
        this_thread()->number = ++thread_count;
    return this_thread()->number;
}

const char *log_class_name(enum log_class kind)
{
    return class_names[__builtin_ctz(kind)];
}

const char *log_channel_name(enum log_channel channel)
{
    return channel_names[channel];
}

void log_write(enum log_class kind, enum log_channel channel, const char *format, ...)
{
    FILE *file = log_file ? log_file : stderr;
    log_listener *const hear = listener;
    char line[LINE_SIZE];
    va_list arguments;
    const int prefix = snprintf(line, sizeof(line), "t%u:f%u:%s:%s: ", log_thread(), log_frame(), log_class_name(kind),
                                channel_names[channel]);

    va_start(arguments, format);
    vsnprintf(line + prefix, sizeof(line) - prefix, format, arguments);
    va_end(arguments);
    if (hear)
        hear(kind, channel, line);

    /* One unbuffered write: threads do not mix their lines, and a crash loses none. */
    const size_t length = strlen(line);
    line[length] = '\n';
    fwrite(line, 1, length + 1, file);
    fflush(file);
}

void log_line(enum log_class kind, enum log_channel channel, const char *format, ...)
{
    char text[LINE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof(text), format, arguments);
    va_end(arguments);
    if (kind != LOG_TRACE && text[0] != ' ')
        tally_count(&(struct problem){kind, channel, problem_type(format, ""), problem_cause(text), text});
    log_write(kind, channel, "%s", text);
}

void log_problem(enum log_class kind, enum log_channel channel, const char *subject, const char *format, ...)
{
    char text[LINE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof(text), format, arguments);
    va_end(arguments);

    /* Each mistake in the options is a type of its own, so that none is left out. */
    const uint64_t type = problem_type(format, channel == CHANNEL_CONFIG ? text : "");
    const struct problem problem = {kind, channel, type, problem_cause(subject ? subject : text), text};

    /* Lint is asked for with its trace, which would repeat each finding at each draw. */
    if (!tally_tell(&problem) && channel != CHANNEL_LINT)
        LOG(LOG_TRACE, channel, "%s", text);
}

static char *next_text(void)
{
    return this_thread()->texts[this_thread()->next_text++ % TEXT_COUNT];
}

const char *log_text(const char *format, ...)
{
    char *text = next_text();
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, TEXT_SIZE, format, arguments);
    va_end(arguments);
    return text;
}

const char *log_quote(const char *text)
{
    enum {
        ROOM_FOR_THE_END = 10
    };
    size_t length = 0;

    if (!text)
        return "NULL";

    char *quoted = next_text();
    quoted[length++] = '"';
    for (; *text && length < TEXT_SIZE - ROOM_FOR_THE_END; text++) {
        const unsigned char byte = *text;

        if (byte < ' ' || byte == 0x7f || byte == '"')
            length += snprintf(quoted + length, TEXT_SIZE - length, "\\x%02x", byte);
        else
            quoted[length++] = *text;
    }
    snprintf(quoted + length, TEXT_SIZE - length, *text ? "\"..." : "\"");
    return quoted;
}
