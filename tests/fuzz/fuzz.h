/* A fuzzer is a function of some bytes. libfuzzer.c and seeded.c each drive any of them. */
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include "core/d3d.h"

enum {
    MAX_INPUT_SIZE = 2048
};

/* Past its end it gives zeros. */
struct input {
    const uint8_t *bytes;
    size_t size;
};

uint32_t take_below(struct input *input, uint32_t limit);
uint32_t take_word(struct input *input);
/* Mostly below `usual`; now and then at an edge of the integers. */
uint32_t take_number(struct input *input, uint32_t usual);
float take_float(struct input *input);
void take_floats(struct input *input, void *out, size_t size);
/* True once in so many times. */
bool take_chance(struct input *input, uint32_t one_in);
#define TAKE_FROM(input, table) ((table)[take_below(input, COUNT_OF(table))])
#define TAKE_ONE_OF(input, ...) TAKE_FROM(input, ((const uint32_t[]){__VA_ARGS__}))
/* The rest, followed by `padding` zeros, in a block from malloc() whose end the sanitizer watches. */
void *take_rest(struct input *input, size_t padding);

struct fuzzer {
    const char *name;
    void (*run)(struct input *input);
    /* Turns noise into a well-formed input, and gives its size. NULL if noise will do. */
    size_t (*seed)(struct input *noise, uint8_t out[MAX_INPUT_SIZE]);
};

extern const struct fuzzer bytecode_fuzzer, shaders_fuzzer, layout_fuzzer, options_fuzzer, cache_fuzzer, dds_fuzzer,
    calls_fuzzer;

/* Ends the program if there is no such fuzzer. */
const struct fuzzer *fuzzer_start(const char *name);
size_t fuzzer_make_seed(const struct fuzzer *fuzzer, uint32_t number, uint8_t out[MAX_INPUT_SIZE]);
void fill_with_noise(uint32_t number, uint8_t *out, size_t size);
/* From now on a line of the class `err` is a finding. The rest is shown only if D3D9GL_DEBUG is set. */
void watch_log(const char *spec);

_Noreturn void report_finding(const char *file, int line, const char *what);
#define ENSURE(condition) ((condition) ? (void)0 : report_finding(__FILE__, __LINE__, #condition))

enum {
    MAX_ASSEMBLED_TOKENS = MAX_INPUT_SIZE / sizeof(uint32_t) - 1
};

/* A shader of any version that is likely to be valid. Gives the number of tokens. */
size_t assemble_shader(struct input *input, bool is_vertex_shader, uint32_t tokens[MAX_ASSEMBLED_TOKENS]);

enum {
    MAX_TAKEN_ELEMENTS = 12
};

/* A declaration that is likely to be valid. Gives the number of elements, without the end. */
size_t take_elements(struct input *input, D3DVERTEXELEMENT9 elements[MAX_TAKEN_ELEMENTS + 1]);

#endif
