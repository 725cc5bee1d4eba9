#include "support/deflate.h"
#include "unit.h"

#include <stdlib.h>

#define STBI_ONLY_PNG
#define STB_IMAGE_STATIC
#ifndef __clang_analyzer__
#define STB_IMAGE_IMPLEMENTATION
#endif
#pragma GCC diagnostic ignored "-Wunused-function"
#include <stb/stb_image.h>

enum {
    SIZE = 100000
};

static uint8_t bytes[SIZE];

/* Gives the packed size. */
static size_t check_round_trip(size_t size)
{
    static char unpacked[SIZE];
    size_t packed_size;
    uint8_t *packed = deflate_bytes(bytes, size, &packed_size);

    ck_assert_uint_le(packed_size, deflate_bound(size));
    ck_assert_int_eq(stbi_zlib_decode_buffer(unpacked, SIZE, (const char *)packed, packed_size), size);
    ck_assert_mem_eq(unpacked, bytes, size);
    free(packed);
    return packed_size;
}

START_TEST(noise_of_any_size_comes_back)
{
    static const size_t sizes[] = {0, 1, 32767, 32768, 32769, SIZE};
    uint32_t noise = 1;

    for (size_t i = 0; i < SIZE; i++)
        bytes[i] = (noise = noise * 1664525 + 1013904223) >> 24;
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        check_round_trip(sizes[i]);
}
END_TEST

START_TEST(runs_of_every_length_are_packed)
{
    size_t size = 0;

    for (size_t length = 1; length < 400; size += length++)
        memset(bytes + size, length, length);
    ck_assert_uint_lt(check_round_trip(size), size / 20);
}
END_TEST

/* Counts that grow as Fibonacci's numbers would give codes of more than 15 bits. */
START_TEST(a_lopsided_tree_is_flattened)
{
    enum {
        SYMBOLS = 20
    };
    uint32_t counts[SYMBOLS] = {1, 2};
    size_t size = 0;

    for (size_t symbol = 2; symbol < SYMBOLS; symbol++)
        counts[symbol] = counts[symbol - 1] + counts[symbol - 2];
    for (size_t symbol = 0; symbol < SYMBOLS; symbol++)
        size += counts[symbol];
    /* A stride that is prime to the size scatters them, so that they form no runs. */
    for (size_t symbol = 0, at = 0; symbol < SYMBOLS; symbol++) {
        for (uint32_t i = 0; i < counts[symbol]; i++, at++)
            bytes[at * 10949 % size] = symbol;
    }
    ck_assert_uint_lt(check_round_trip(size), size / 2);
}
END_TEST

UNIT_SUITE(deflate)
{
    tcase_add_test(tests, noise_of_any_size_comes_back);
    tcase_add_test(tests, runs_of_every_length_are_packed);
    tcase_add_test(tests, a_lopsided_tree_is_flattened);
}
