/* The command line of the conformance program. */
#include "internal.h"

#include <stdio.h>
#include <time.h>

enum {
    MOST_CASES = 4096,
    SLOW_SECONDS = 3,
    EXIT_USAGE = 2
};

static const char usage[] = "Usage: conformance [--list] [--require-d3d9gl] [--from FILE] [CASE...]\n"
                            "Runs Direct3D 9 conformance cases: all of them, or those named.\n"
                            "  CASE              a whole name, or else the start of some names, such as cube.\n"
                            "  --from FILE       read more such names from a file\n"
                            "  --list            print each case, and the D3D9GL_CONFIG options that it needs\n"
                            "  --require-d3d9gl  fail if another d3d9 is loaded\n";

static struct entry {
    struct test_case test;
    bool selected;
} entries[MOST_CASES];
static size_t entry_count;

void register_case(const struct test_case *test)
{
    if (entry_count == MOST_CASES)
        abort();
    entries[entry_count++].test = *test;
}

/* Cases on the shared device come first, so that it is created once. */
static int compare_entries(const void *left, const void *right)
{
    const struct test_case *a = &((const struct entry *)left)->test, *b = &((const struct entry *)right)->test;

    if (!a->with_device != !b->with_device)
        return a->with_device ? -1 : 1;
    return strcmp(a->name, b->name);
}

static bool select_by_name(const char *name)
{
    bool found = false;

    for (size_t i = 0; i < entry_count; ++i) {
        if (!strcmp(entries[i].test.name, name))
            return entries[i].selected = true;
    }
    for (size_t i = 0; i < entry_count; ++i) {
        if (!strncmp(entries[i].test.name, name, strlen(name)))
            found = entries[i].selected = true;
    }
    if (!found)
        fprintf(stderr, "No case has a name that starts with '%s'.\n", name);
    return found;
}

static bool select_from_file(const char *path)
{
    FILE *file = fopen(path, "r");
    char name[256];
    bool found = true;

    if (!file) {
        perror(path);
        return false;
    }
    while (found && fscanf(file, "%255s", name) == 1)
        found = select_by_name(name);
    fclose(file);
    return found;
}

static void list_selected(void)
{
    for (size_t i = 0; i < entry_count; ++i) {
        const struct test_case *test = &entries[i].test;

        if (entries[i].selected)
            printf("%s%s%s\n", test->name, test->options[0] ? " " : "", test->options);
    }
}

static int run_selected(void)
{
    static const char *const words[] = {[OUTCOME_PASS] = "PASS", [OUTCOME_FAIL] = "FAIL", [OUTCOME_SKIP] = "SKIP"};
    unsigned totals[COUNT_OF(words)] = {0};

    for (size_t i = 0; i < entry_count; ++i) {
        if (!entries[i].selected)
            continue;
        printf("RUN  %s\n", entries[i].test.name);
        fflush(stdout);
        const time_t start = time(NULL);
        const enum outcome outcome = run_case(&entries[i].test);
        const double seconds = difftime(time(NULL), start);
        if (seconds >= SLOW_SECONDS)
            printf("  took %.0f s\n", seconds);
        printf("%s %s\n", words[outcome], entries[i].test.name);
        fflush(stdout);
        ++totals[outcome];
    }
    release_shared_objects();
    printf("%u skipped, %u passed, %u failed\n", totals[OUTCOME_SKIP], totals[OUTCOME_PASS], totals[OUTCOME_FAIL]);
    fflush(stdout);
    return totals[OUTCOME_FAIL] ? EXIT_FAILURE : EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    bool list = false, require_d3d9gl = false, has_selection = false;

    qsort(entries, entry_count, sizeof(entries[0]), compare_entries);
    for (int i = 1; i < argc; ++i) {
        if (!strcmp(argv[i], "--list")) {
            list = true;
        } else if (!strcmp(argv[i], "--require-d3d9gl")) {
            require_d3d9gl = true;
        } else if (!strcmp(argv[i], "--from") && i + 1 < argc) {
            if (!select_from_file(argv[++i]))
                return EXIT_USAGE;
            has_selection = true;
        } else if (argv[i][0] == '-') {
            fputs(usage, stdout);
            return strcmp(argv[i], "--help") ? EXIT_USAGE : EXIT_SUCCESS;
        } else {
            if (!select_by_name(argv[i]))
                return EXIT_USAGE;
            has_selection = true;
        }
    }
    if (!has_selection)
        select_by_name("");
    if (require_d3d9gl && !running_on_d3d9gl()) {
        fputs("The d3d9 that was loaded is not d3d9gl.\n", stderr);
        return EXIT_USAGE;
    }
    if (!list)
        return run_selected();
    list_selected();
    return EXIT_SUCCESS;
}
