#include "core/bounds.h"

#include <math.h>
#include <xmmintrin.h>

/* Of the terms of a sum: far more than this code and a vertex stage together can lose to rounding. */
static const float rounding_share = 1e-5f;

struct bounds bounds_around(const uint8_t *positions, uint32_t stride, uint32_t count)
{
    float low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};

    for (uint32_t i = 0; i < count; i++) {
        float position[3];

        memcpy(position, positions + (size_t)i * stride, sizeof(position));
        for (size_t axis = 0; axis < 3; axis++) {
            if (!isfinite(position[axis]))
                return (struct bounds){{0, 0, 0, 1}, {INFINITY, INFINITY, INFINITY}};
            low[axis] = position[axis] < low[axis] ? position[axis] : low[axis];
            high[axis] = position[axis] > high[axis] ? position[axis] : high[axis];
        }
    }
    return (struct bounds){{(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2, 1},
                           {(high[0] - low[0]) / 2, (high[1] - low[1]) / 2, (high[2] - low[2]) / 2}};
}

/* Whether `sign` times coordinate `axis` exceeds `edge` times w everywhere. NaN and infinity give false. */
static bool is_beyond(const struct bounds *bounds, const D3DMATRIX *to_clip, size_t axis, float sign, float edge)
{
    const float center[] = {bounds->center.x, bounds->center.y, bounds->center.z, 1};
    float least = 0, terms = 0;

    for (size_t i = 0; i < 4; i++) {
        const float along = sign * to_clip->m[i][axis], w = edge * to_clip->m[i][3];
        const float reach = i < 3 ? bounds->reach[i] : 0;

        least += center[i] * (along - w) - reach * fabsf(along - w);
        terms += (fabsf(center[i]) + reach) * (fabsf(along) + fabsf(w));
    }
    return least > rounding_share * terms;
}

/* vector_transform(), without the way through memory that three of those in a row would take. */
static inline __m128 transform(__m128 v, const D3DMATRIX *matrix)
{
    return (v[0] * _mm_loadu_ps(matrix->m[0]) + v[1] * _mm_loadu_ps(matrix->m[1])) +
           (v[2] * _mm_loadu_ps(matrix->m[2]) + v[3] * _mm_loadu_ps(matrix->m[3]));
}

bool bounds_out_of_view(const struct bounds *bounds, const D3DMATRIX *world, const D3DMATRIX *view,
                        const D3DMATRIX *projection, float edge)
{
    /* The center alone settles most draws, and tells which sides to try. */
    const __m128 center = transform(transform(transform(_mm_loadu_ps(&bounds->center.x), world), view), projection);
    D3DMATRIX to_clip;

    if (fabsf(center[0]) <= center[3] && fabsf(center[1]) <= center[3])
        return false;
    /* In the order of shader_write_record(), which then has the same bits. */
    matrix_multiply(&to_clip, world, view);
    matrix_multiply(&to_clip, &to_clip, projection);
    return is_beyond(bounds, &to_clip, 0, copysignf(1, center[0]), edge) ||
           is_beyond(bounds, &to_clip, 1, copysignf(1, center[1]), edge);
}
