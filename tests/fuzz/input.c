/* From bytes to arguments. */
#include "fuzz.h"

#include <math.h>
#include <stdlib.h>

static uint32_t take_byte(struct input *input)
{
    if (!input->size)
        return 0;
    input->size--;
    return *input->bytes++;
}

uint32_t take_word(struct input *input)
{
    uint32_t word = 0;

    for (uint32_t shift = 0; shift < 32; shift += 8)
        word |= take_byte(input) << shift;
    return word;
}

uint32_t take_below(struct input *input, uint32_t limit)
{
    return (limit <= 256 ? take_byte(input) : take_word(input)) % limit;
}

bool take_chance(struct input *input, uint32_t one_in)
{
    return take_below(input, one_in) == one_in - 1;
}

uint32_t take_number(struct input *input, uint32_t usual)
{
    if (!take_chance(input, 24))
        return take_below(input, usual);
    return TAKE_ONE_OF(input, usual, 0xffff, 0x10000, 0x40000000, INT32_MAX, 0x80000000, 0xfffffffc, UINT32_MAX);
}

float take_float(struct input *input)
{
    static const float edges[] = {0, 1, -1, 1e-40f, 3e38f, -3e38f, INFINITY, -INFINITY, NAN};

    return take_chance(input, 8) ? TAKE_FROM(input, edges) : (float)take_byte(input) / 64 - 2;
}

/* Only the first few cost input. */
void take_floats(struct input *input, void *out, size_t size)
{
    const float values[] = {take_float(input), take_float(input), take_float(input)};

    for (size_t i = 0; i < size / sizeof(float); i++)
        memcpy((uint8_t *)out + i * sizeof(float), &values[i % COUNT_OF(values)], sizeof(float));
}

void *take_rest(struct input *input, size_t padding)
{
    uint8_t *copy = calloc(1, max_u32(input->size + padding, 1));

    ENSURE(copy);
    if (input->size)
        memcpy(copy, input->bytes, input->size);
    input->size = 0;
    return copy;
}

/* SplitMix64. */
void fill_with_noise(uint32_t number, uint8_t *out, size_t size)
{
    uint64_t state = (uint64_t)number << 32;

    for (size_t done = 0; done < size; done += sizeof(state)) {
        uint64_t bits = state += 0x9e3779b97f4a7c15;

        bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
        bits ^= bits >> 31;
        memcpy(out + done, &bits, size - done < sizeof(bits) ? size - done : sizeof(bits));
    }
}
