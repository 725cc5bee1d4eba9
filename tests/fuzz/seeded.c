/* Drives a fuzzer without libFuzzer: with numbered inputs that are the same on every run, or with files. */
#include "fuzz.h"

#include <ctype.h>
#include <sanitizer/common_interface_defs.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static const char usage[] = "Usage: fuzz FUZZER COUNT [FIRST]    run the inputs with these numbers\n"
                            "       fuzz FUZZER FILE...          run these files\n";

static char current[256];

const char *__ubsan_default_options(void)
{
    return "print_stacktrace=1:abort_on_error=1";
}

static void name_the_input(void)
{
    fprintf(stderr, "The input was %s.\n", current); /* NOLINT(bugprone-signal-handler): only abort() raises it. */
}

static void on_abort(UNUSED int number)
{
    name_the_input();
}

static size_t mutate(uint8_t *bytes, size_t size, struct input *noise)
{
    for (uint32_t left = take_below(noise, 4); left && size; left--) {
        const size_t at = take_word(noise) % size, from = take_word(noise) % size;
        const uint32_t kind = take_below(noise, 8);

        if (kind == 0)
            size = at;
        else if (kind == 1)
            memmove(bytes + at, bytes + from, min_u32(size - max_u32(at, from), 16));
        else if (kind < 5)
            bytes[at] = TAKE_ONE_OF(noise, 0, 1, 0x7f, 0x80, 0xff, bytes[from]);
        else
            bytes[at] ^= BIT(take_below(noise, 8));
    }
    return size;
}

static void run_number(const struct fuzzer *fuzzer, uint32_t number)
{
    uint8_t bytes[MAX_INPUT_SIZE], noise[64];
    const size_t size = fuzzer_make_seed(fuzzer, number, bytes);

    snprintf(current, sizeof(current), "number %u", number);
    fill_with_noise(~number, noise, sizeof(noise));
    fuzzer->run(&(struct input){bytes, mutate(bytes, size, &(struct input){noise, sizeof(noise)})});
}

static void run_file(const struct fuzzer *fuzzer, const char *path)
{
    uint8_t bytes[MAX_INPUT_SIZE];
    FILE *file = fopen(path, "rb");

    snprintf(current, sizeof(current), "%s", path);
    ENSURE(file);

    const size_t size = fread(bytes, 1, sizeof(bytes), file);
    fclose(file);
    fuzzer->run(&(struct input){bytes, size});
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        fputs(usage, stderr);
        return 2;
    }

    const struct fuzzer *fuzzer = fuzzer_start(argv[1]);
    const bool has_files = !isdigit((unsigned char)*argv[2]);
    const uint32_t count = has_files ? (uint32_t)argc - 2 : strtoul(argv[2], NULL, 10);
    const uint32_t first = !has_files && argc > 3 ? strtoul(argv[3], NULL, 10) : 0;

    __sanitizer_set_death_callback(name_the_input);
    signal(SIGABRT, on_abort);
    for (uint32_t i = 0; i < count; i++) {
        if (has_files)
            run_file(fuzzer, argv[2 + i]);
        else
            run_number(fuzzer, first + i);
    }
    printf("%u inputs, no finding\n", count);
    return 0;
}
