#include "stream/indices.h"

#include "support/options.h"

#include <emmintrin.h>

enum {
    LANES = 8
};

/* SSE2 compares only signed 16-bit numbers, so the top bit is flipped on the way in and out. */
static struct index_range range_of_vectors(const uint8_t *memory, uint32_t vectors)
{
    const __m128i flip = _mm_set1_epi16(INT16_MIN);
    __m128i low = _mm_set1_epi16(INT16_MAX), high = flip;
    struct index_range range = {UINT32_MAX, 0};
    uint16_t lows[LANES], highs[LANES];

    for (size_t i = 0; i < vectors; i++) {
        const __m128i indices = _mm_xor_si128(_mm_loadu_si128((const void *)(memory + i * sizeof(__m128i))), flip);

        low = _mm_min_epi16(low, indices);
        high = _mm_max_epi16(high, indices);
    }
    _mm_storeu_si128((void *)lows, _mm_xor_si128(low, flip));
    _mm_storeu_si128((void *)highs, _mm_xor_si128(high, flip));
    for (size_t i = 0; i < LANES; i++)
        range = (struct index_range){min_u32(range.lowest, lows[i]), max_u32(range.highest, highs[i])};
    return range;
}

struct index_range indices_range(const struct index_run *run)
{
    if (!run->memory)
        return (struct index_range){0, run->count - 1};

    const uint32_t vectors = run->size == 2 && options.simd ? run->count / LANES : 0;
    struct index_range range = vectors ? range_of_vectors(run->memory, vectors) : (struct index_range){UINT32_MAX, 0};

    for (uint32_t i = vectors * LANES; i < run->count; i++) {
        const uint32_t index = index_at(run, i);

        range = (struct index_range){min_u32(range.lowest, index), max_u32(range.highest, index)};
    }
    return range;
}

static inline void write_triangles(uint16_t *out, const struct index_run *run, D3DPRIMITIVETYPE type, uint32_t count,
                                   uint32_t shift)
{
    for (uint32_t i = 0; i < count; i++) {
        *out++ = index_at(run, corner_position(type, i, 0)) + shift;
        *out++ = index_at(run, corner_position(type, i, 1)) + shift;
        *out++ = index_at(run, corner_position(type, i, 2)) + shift;
    }
}

static void write_shifted(uint16_t *out, const struct index_run *run, uint32_t count, uint32_t shift)
{
    const uint32_t in_vectors = run->size == 2 && run->memory && options.simd ? count / LANES * LANES : 0;
    const __m128i shifts = _mm_set1_epi16((int16_t)shift);

    for (size_t i = 0; i < in_vectors; i += LANES)
        _mm_storeu_si128((void *)(out + i),
                         _mm_add_epi16(_mm_loadu_si128((const void *)((const uint8_t *)run->memory + 2 * i)), shifts));
    for (uint32_t i = in_vectors; i < count; i++)
        out[i] = index_at(run, i) + shift;
}

void indices_write_list(uint16_t *out, const struct index_run *run, D3DPRIMITIVETYPE primitive,
                        uint32_t primitive_count, uint32_t shift)
{
    const struct index_run in = *run;

    switch (primitive) {
    case D3DPT_LINESTRIP:
        for (uint32_t i = 0; i < primitive_count; i++) {
            *out++ = index_at(&in, i) + shift;
            *out++ = index_at(&in, i + 1) + shift;
        }
        break;
    case D3DPT_TRIANGLESTRIP:
        write_triangles(out, &in, D3DPT_TRIANGLESTRIP, primitive_count, shift);
        break;
    case D3DPT_TRIANGLEFAN:
        write_triangles(out, &in, D3DPT_TRIANGLEFAN, primitive_count, shift);
        break;
    default:
        write_shifted(out, &in, primitive_count * primitive_shapes[primitive].corners, shift);
    }
}
