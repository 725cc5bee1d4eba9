/* Counts the lines that are no traces, holds back those that were said before, and sums them up. */
#include "support/log/parts.h"

#include "support/hash.h"
#include "support/log/watch.h"

#include <ctype.h>

enum {
    TYPE_COUNT = 256,
    CAUSES_SHOWN = 5,
    EXAMPLE_SIZE = 320,
    SUMMARY_ROWS = 10
};

struct row {
    /* 0 is a free place. */
    _Atomic uint64_t type, causes[CAUSES_SHOWN];
    _Atomic uint32_t count;
    atomic_bool has_more_causes;

    /* Written once, by the thread that took the row, before `is_ready`. */
    enum log_class kind;
    enum log_channel channel;
    uint32_t first_frame;
    char example[EXAMPLE_SIZE];
    atomic_bool is_ready;
};

/* In order of appearance. */
static struct row rows[TYPE_COUNT];
static atomic_bool has_news, has_held_back;

uint64_t problem_type(const char *format, const char *method)
{
    return hash_bytes(format, strlen(format), hash_bytes(method, strcspn(method, "("), 0)) | 1;
}

static bool begins_number(const char *text, char before)
{
    return !isalnum((unsigned char)before) && before != '#' && before != '_' &&
           isdigit((unsigned char)text[*text == '-']);
}

uint64_t problem_cause(const char *text)
{
    const bool names_object = strchr(text, '#');
    char words[LINE_SIZE];
    size_t length = 0;

    while (*text && length < sizeof(words)) {
        if (names_object && begins_number(text, length ? words[length - 1] : ' '))
            text += 1 + strspn(text + 1, "0123456789abcdefx.");
        else
            words[length++] = *text++;
    }
    return hash_bytes(words, length, 0) | 1;
}

void tally_clear(void)
{
    for (struct row *row = rows; row < rows + TYPE_COUNT && row->type; row++)
        memset(row, 0, sizeof(*row));
    has_news = has_held_back = false;
}

/* Takes a free place. Gives what it held before, so 0 if it was free. */
static uint64_t take_place(_Atomic uint64_t *place, uint64_t key)
{
    uint64_t found = *place;

    if (!found)
        atomic_compare_exchange_strong(place, &found, key);
    return found;
}

/* A long text loses its middle, as the reason for a refusal is at the end. */
static void keep_example(char example[EXAMPLE_SIZE], const char *text)
{
    const size_t length = strlen(text), half = EXAMPLE_SIZE / 2 - 4;

    if (length < EXAMPLE_SIZE)
        memcpy(example, text, length + 1);
    else
        snprintf(example, EXAMPLE_SIZE, "%.*s ... %s", (int)half, text, text + length - half);
}

/* NULL if the table is full. */
static struct row *count_in_row(const struct problem *problem)
{
    for (struct row *row = rows; row < rows + TYPE_COUNT; row++) {
        const uint64_t found = take_place(&row->type, problem->type);

        if (found && found != problem->type)
            continue;
        if (row->count < UINT32_MAX)
            row->count++;
        if (!found) {
            row->kind = problem->kind;
            row->channel = problem->channel;
            row->first_frame = log_frame();
            keep_example(row->example, problem->text);
            row->is_ready = true;
        }
        has_news = true;
        return row;
    }
    return NULL;
}

enum novelty {
    NEW_CAUSE,
    ONE_CAUSE_TOO_MANY,
    NOTHING_NEW
};

static enum novelty count(const struct problem *problem)
{
    struct row *row = count_in_row(problem);

    if (!row)
        return NEW_CAUSE;
    for (size_t i = 0; i < CAUSES_SHOWN; i++) {
        const uint64_t found = take_place(&row->causes[i], problem->cause);

        if (!found || found == problem->cause)
            return found ? NOTHING_NEW : NEW_CAUSE;
    }
    return atomic_exchange(&row->has_more_causes, true) ? NOTHING_NEW : ONE_CAUSE_TOO_MANY;
}

void tally_count(const struct problem *problem)
{
    count(problem);
}

bool tally_tell(const struct problem *problem)
{
    const enum novelty novelty = count(problem);

    if (novelty == NOTHING_NEW)
        has_held_back = true;
    else
        log_write(problem->kind, problem->channel, "%s%s", problem->text,
                  novelty == ONE_CAUSE_TOO_MANY ? " (More of this kind are only counted.)" : "");
    return novelty != NOTHING_NEW;
}

/* The classes are in order of gravity. */
static bool is_worse(const struct row *row, const struct row *other)
{
    return row->kind != other->kind ? row->kind < other->kind : row->count > other->count;
}

static uint32_t sort_rows(const struct row *sorted[TYPE_COUNT])
{
    uint32_t count = 0;

    for (const struct row *row = rows; row < rows + TYPE_COUNT; row++) {
        if (!row->is_ready)
            continue;

        uint32_t place = count++;
        for (; place && is_worse(row, sorted[place - 1]); place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = row;
    }
    return count;
}

static void describe_causes(const struct row *row, char *text, size_t size)
{
    uint32_t count = 0;

    while (count < CAUSES_SHOWN && row->causes[count])
        count++;
    if (count > 1)
        snprintf(text, size, ", %s%u causes", row->has_more_causes ? "over " : "", count);
}

void log_summarize(uint32_t most_rows, void (*take)(void *context, const char *line), void *context)
{
    const struct row *sorted[TYPE_COUNT];
    const uint32_t count = sort_rows(sorted), shown = min_u32(count, most_rows);
    char line[2 * EXAMPLE_SIZE];

    for (uint32_t i = 0; i < shown; i++) {
        const struct row *row = sorted[i];
        char causes[32] = "";

        describe_causes(row, causes, sizeof(causes));
        snprintf(line, sizeof(line), "%u x (%s, %s, from frame %u%s) %s", row->count, log_class_name(row->kind),
                 log_channel_name(row->channel), row->first_frame, causes, row->example);
        take(context, line);
    }
    if (shown < count)
        take(context, log_text("and %u lesser kinds", count - shown));
}

static void write_summary_line(UNUSED void *context, const char *line)
{
    log_write(LOG_WARN, CHANNEL_SUMMARY, "%s", line);
}

void log_write_summary(void)
{
    doubts_settle(0);
    if (LOG_IS_ON(LOG_WARN, CHANNEL_SUMMARY) && (has_held_back || LOG_IS_ON(LOG_CALLS, CHANNEL_SUMMARY)) &&
        atomic_exchange(&has_news, false))
        log_summarize(SUMMARY_ROWS, write_summary_line, NULL);
}
