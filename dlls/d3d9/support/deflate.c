/* RFC 1950 and RFC 1951. */
#include "support/deflate.h"

#include <stdlib.h>

enum {
    /* Each block has its own code. */
    BLOCK_SIZE = 32 * 1024,
    END_OF_BLOCK = 256,
    SYMBOL_COUNT = 286,
    LONGEST_CODE = 15,
    SHORTEST_RUN = 6,
    LONGEST_RUN = 257,
    /* The block's type and counts, the code of the code lengths, and the lengths with that of the one distance. */
    CODED_HEADER_BITS = 17 + 19 * 3 + (SYMBOL_COUNT + 1) * 4,
    STORED_HEADER_BYTES = 6
};

struct bit_writer {
    uint8_t *next;
    uint64_t waiting;
    uint32_t count;
};

struct code {
    uint32_t counts[SYMBOL_COUNT];
    uint8_t lengths[SYMBOL_COUNT];
    uint16_t bits[SYMBOL_COUNT];
};

/* A byte, or a repetition of the one before. */
struct token {
    uint16_t symbol;
    uint8_t extra, extra_bits;
};

static void put_bits(struct bit_writer *out, uint32_t bits, uint32_t count)
{
    out->waiting |= (uint64_t)bits << out->count;
    for (out->count += count; out->count >= 8; out->count -= 8, out->waiting >>= 8)
        *out->next++ = (uint8_t)out->waiting;
}

static void end_byte(struct bit_writer *out)
{
    put_bits(out, 0, (8 - out->count) % 8);
}

static uint32_t reversed(uint32_t bits, uint32_t count)
{
    uint32_t result = 0;

    for (; count--; bits >>= 1)
        result = result << 1 | (bits & 1);
    return result;
}

static struct token run_token(uint32_t length)
{
    const uint32_t above = length - 3, extra_bits = above < 8 ? 0 : 29 - __builtin_clz(above);

    return (struct token){END_OF_BLOCK + 1 + 4 * extra_bits + (above >> extra_bits), above & (BIT(extra_bits) - 1),
                          extra_bits};
}

static uint32_t tokenize(const uint8_t *bytes, uint32_t size, struct token *tokens)
{
    uint32_t count = 0;

    for (uint32_t at = 0; at < size;) {
        const uint8_t byte = bytes[at++];
        uint32_t run = 0;

        while (at + run < size && run < LONGEST_RUN && bytes[at + run] == byte)
            run++;
        tokens[count++] = (struct token){.symbol = byte};
        if (run >= SHORTEST_RUN) {
            tokens[count++] = run_token(run);
            at += run;
        }
    }
    tokens[count++] = (struct token){.symbol = END_OF_BLOCK};
    return count;
}

/* Takes it out of `weights`. */
static uint32_t take_lightest(uint32_t *weights, uint32_t count, uint32_t *sum)
{
    uint32_t lightest = 0;

    for (uint32_t node = 1; node < count; node++)
        lightest = weights[node] - 1 < weights[lightest] - 1 ? node : lightest;
    *sum += weights[lightest];
    weights[lightest] = 0;
    return lightest;
}

/* Huffman's tree, with no symbol lighter than `least`. Gives the longest length. */
static uint32_t choose_lengths(struct code *code, uint32_t least)
{
    uint32_t weights[2 * SYMBOL_COUNT] = {0}, nodes = SYMBOL_COUNT, roots = 0, longest = 0;
    uint16_t parents[2 * SYMBOL_COUNT] = {0};

    for (uint32_t symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
        weights[symbol] = code->counts[symbol] ? max_u32(code->counts[symbol], least) : 0;
        roots += weights[symbol] != 0;
    }
    for (; roots > 1; roots--, nodes++) {
        parents[take_lightest(weights, nodes, &weights[nodes])] = nodes;
        parents[take_lightest(weights, nodes, &weights[nodes])] = nodes;
    }
    for (uint32_t symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
        uint32_t length = 0;

        for (uint32_t node = parents[symbol]; node; node = parents[node])
            length++;
        code->lengths[symbol] = length;
        longest = max_u32(longest, length);
    }
    return longest;
}

static void choose_code(struct code *code)
{
    for (uint32_t least = 2; choose_lengths(code, least) > LONGEST_CODE;)
        least *= 4;
    for (uint32_t length = 1, next = 0; length <= LONGEST_CODE; length++, next *= 2) {
        for (uint32_t symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
            if (code->lengths[symbol] == length)
                code->bits[symbol] = reversed(next++, length);
        }
    }
}

/* Each code length is written in four bits, and the one distance, which is 1, in one. */
static void put_coded_header(struct bit_writer *out, const struct code *code)
{
    put_bits(out, 2, 2);
    put_bits(out, SYMBOL_COUNT - 257, 5);
    put_bits(out, 0, 5);
    put_bits(out, 19 - 4, 4);
    for (uint32_t i = 0; i < 19; i++)
        put_bits(out, i < 3 ? 0 : 4, 3);
    for (uint32_t symbol = 0; symbol < SYMBOL_COUNT; symbol++)
        put_bits(out, reversed(code->lengths[symbol], 4), 4);
    put_bits(out, reversed(1, 4), 4);
}

static void put_stored(struct bit_writer *out, const uint8_t *bytes, uint32_t size)
{
    put_bits(out, 0, 2);
    end_byte(out);
    put_bits(out, size | ~size << 16, 32);
    memcpy(out->next, bytes, size);
    out->next += size;
}

static uint32_t bits_after_symbol(struct token token)
{
    return token.extra_bits + (token.symbol > END_OF_BLOCK);
}

static void put_block(struct bit_writer *out, const uint8_t *bytes, uint32_t size, struct token *tokens)
{
    const uint32_t count = tokenize(bytes, size, tokens);
    struct code code = {0};
    uint32_t coded_bits = CODED_HEADER_BITS;

    for (uint32_t i = 0; i < count; i++) {
        code.counts[tokens[i].symbol]++;
        coded_bits += bits_after_symbol(tokens[i]);
    }
    choose_code(&code);
    for (uint32_t symbol = 0; symbol < SYMBOL_COUNT; symbol++)
        coded_bits += code.counts[symbol] * code.lengths[symbol];
    if (coded_bits >= 8 * size) {
        put_stored(out, bytes, size);
        return;
    }
    put_coded_header(out, &code);
    for (const struct token *token = tokens; token < tokens + count; token++) {
        const uint32_t length = code.lengths[token->symbol];

        put_bits(out, code.bits[token->symbol] | token->extra << length, length + bits_after_symbol(*token));
    }
}

static uint32_t adler32(const uint8_t *bytes, size_t size)
{
    const uint32_t modulus = 65521;
    uint64_t sum = 1, sum_of_sums = 0;

    for (size_t at = 0; at < size; sum %= modulus, sum_of_sums %= modulus) {
        for (const size_t end = size - at > BLOCK_SIZE ? at + BLOCK_SIZE : size; at < end; at++)
            sum_of_sums += sum += bytes[at];
    }
    return sum_of_sums << 16 | sum;
}

size_t deflate_bound(size_t size)
{
    return size + (size / BLOCK_SIZE + 1) * STORED_HEADER_BYTES + 2 + sizeof(uint32_t);
}

uint8_t *deflate_bytes(const uint8_t *bytes, size_t size, size_t *packed_size)
{
    struct token *tokens = malloc((BLOCK_SIZE + 1) * sizeof(*tokens));
    uint8_t *packed = tokens ? malloc(deflate_bound(size)) : NULL;
    struct bit_writer out = {.next = packed};

    if (packed) {
        put_bits(&out, 0x0178, 16);
        for (size_t at = 0; at < size || !at; at += BLOCK_SIZE) {
            const bool is_last = size - at <= BLOCK_SIZE;

            put_bits(&out, is_last, 1);
            put_block(&out, bytes + at, is_last ? size - at : BLOCK_SIZE, tokens);
        }
        end_byte(&out);
        put_bits(&out, __builtin_bswap32(adler32(bytes, size)), 32);
        *packed_size = out.next - packed;
    }
    free(tokens);
    return packed;
}
