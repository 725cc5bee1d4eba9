#include "core/maths.h"

#include "support/options.h"

#include <math.h>

const D3DMATRIX identity_matrix = {.m = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

struct vec4 vector_transform(struct vec4 vector, const D3DMATRIX *matrix)
{
    float out[4];

    for (size_t i = 0; i < 4; i++)
        out[i] = (vector.x * matrix->m[0][i] + vector.y * matrix->m[1][i]) +
                 (vector.z * matrix->m[2][i] + vector.w * matrix->m[3][i]);
    return (struct vec4){out[0], out[1], out[2], out[3]};
}

/* Both forms add in the same order, so they give the same bits. */
void matrix_multiply(D3DMATRIX *out, const D3DMATRIX *first, const D3DMATRIX *then)
{
    if (UNLIKELY(!options.simd)) {
        struct vec4 rows[4];

        memcpy(rows, first, sizeof(rows));
        for (size_t i = 0; i < 4; i++)
            rows[i] = vector_transform(rows[i], then);
        memcpy(out, rows, sizeof(rows));
        return;
    }

    const __m128 x = _mm_loadu_ps(then->m[0]), y = _mm_loadu_ps(then->m[1]);
    const __m128 z = _mm_loadu_ps(then->m[2]), w = _mm_loadu_ps(then->m[3]);

    for (size_t i = 0; i < 4; i++) {
        const float *row = first->m[i];

        _mm_storeu_ps(out->m[i], (row[0] * x + row[1] * y) + (row[2] * z + row[3] * w));
    }
}

static double cofactor(const D3DMATRIX *matrix, size_t row, size_t column)
{
    const float *a = matrix->m[(row + 1) % 4], *b = matrix->m[(row + 2) % 4], *c = matrix->m[(row + 3) % 4];
    const size_t i = (column + 1) % 4, j = (column + 2) % 4, k = (column + 3) % 4;
    const double minor = a[i] * ((double)b[j] * c[k] - (double)b[k] * c[j]) +
                         a[j] * ((double)b[k] * c[i] - (double)b[i] * c[k]) +
                         a[k] * ((double)b[i] * c[j] - (double)b[j] * c[i]);

    return (row + column) % 2 ? -minor : minor;
}

void matrix_invert(D3DMATRIX *out, const D3DMATRIX *matrix)
{
    double determinant = 0;

    for (size_t i = 0; i < 4; i++)
        determinant += matrix->m[0][i] * cofactor(matrix, 0, i);
    for (size_t i = 0; i < 16; i++)
        out->m[i / 4][i % 4] = (float)(cofactor(matrix, i % 4, i / 4) / (determinant != 0 ? determinant : 1));
}

struct vec4 color_to_vec4(D3DCOLOR color)
{
    return (struct vec4){(float)(color >> 16 & 0xff) / 255, (float)(color >> 8 & 0xff) / 255,
                         (float)(color & 0xff) / 255, (float)(color >> 24) / 255};
}

float half_to_float(uint16_t half)
{
    const uint32_t exponent = half >> 10 & 0x1f, fraction = half & 0x3ff;
    const float magnitude = exponent == 0    ? (float)fraction * 0x1p-24f
                            : exponent == 31 ? float_from_bits(0x7f800000 | fraction << 13)
                                             : float_from_bits((exponent + 112) << 23 | fraction << 13);

    return half & 0x8000 ? -magnitude : magnitude;
}

uint16_t float_to_half(float value)
{
    const uint32_t bits = bits_from_float(value), sign = bits >> 16 & 0x8000, magnitude = bits & 0x7fffffff;

    if (isnan(value))
        return 0x7e00;
    if (fabsf(value) < 0x1p-14f)
        return sign | (uint32_t)(fabsf(value) * 0x1p24f + 0.5f);
    return sign | min_u32((magnitude - (112u << 23) + 0x1000) >> 13, 0x7c00);
}
