/* Writes the values that each draw has for itself. This runs for every draw. */
#include "shader/shader.h"
#include "support/options.h"

#include <emmintrin.h>
#include <float.h>
#include <math.h>

/* NaN becomes 0. With finite constants, a shader needs no care to keep zero times a constant at zero. */
static void copy_limited(struct vec4 *out, const struct vec4 *in, uint32_t count, float limit)
{
    if (UNLIKELY(!options.simd)) {
        const float *values = &in->x;

        for (uint32_t i = 0; i < 4 * count; i++)
            (&out->x)[i] = isnan(values[i]) ? 0 : clamp_float(values[i], -limit, limit);
        return;
    }

    const __m128 low = _mm_set1_ps(-limit), high = _mm_set1_ps(limit);

    for (uint32_t i = 0; i < count; i++) {
        const __m128 value = _mm_loadu_ps(&in[i].x);

        _mm_storeu_ps(&out[i].x, _mm_and_ps(_mm_min_ps(_mm_max_ps(value, low), high), _mm_cmpord_ps(value, value)));
    }
}

static inline __m128 rotate(__m128 v)
{
    return _mm_shuffle_ps(v, v, _MM_SHUFFLE(3, 0, 2, 1));
}

static inline __m128 cross(__m128 a, __m128 b)
{
    return rotate(a * rotate(b) - rotate(a) * b);
}

/* A singular matrix has no inverse, but its cofactors still point the right way. */
static inline float inverse_determinant(float determinant)
{
    return fabsf(determinant) >= FLT_MIN ? 1 / determinant : 1;
}

/* Both forms do the same operations in the same order. */
static void write_affine_normal_matrix(struct vec4 out[3], const D3DMATRIX *matrix)
{
    const float(*m)[4] = matrix->m;

    if (UNLIKELY(!options.simd)) {
        float scale = 1;

        for (size_t i = 0; i < 3; i++) {
            const float *a = m[(i + 1) % 3], *b = m[(i + 2) % 3];
            const struct vec4 row = {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0],
                                     a[3] * b[3] - b[3] * a[3]};

            if (i == 0)
                scale = inverse_determinant(m[0][0] * row.x + m[0][1] * row.y + m[0][2] * row.z);
            out[i] = (struct vec4){row.x * scale, row.y * scale, row.z * scale, row.w * scale};
        }
        return;
    }

    const __m128 x = _mm_loadu_ps(m[0]), y = _mm_loadu_ps(m[1]), z = _mm_loadu_ps(m[2]);
    const __m128 first = cross(y, z), terms = x * first;
    const float scale = inverse_determinant(terms[0] + terms[1] + terms[2]);

    _mm_storeu_ps(&out[0].x, first * scale);
    _mm_storeu_ps(&out[1].x, cross(z, x) * scale);
    _mm_storeu_ps(&out[2].x, cross(x, y) * scale);
}

/* The transposed inverse of the whole matrix, of which normals use the upper three rows and columns. */
static void write_normal_matrix(struct vec4 out[3], const D3DMATRIX *matrix)
{
    D3DMATRIX inverse;

    if (matrix_is_affine(matrix)) {
        write_affine_normal_matrix(out, matrix);
        return;
    }
    matrix_invert(&inverse, matrix);
    for (size_t i = 0; i < 3; i++)
        out[i] = (struct vec4){inverse.m[0][i], inverse.m[1][i], inverse.m[2][i], 0};
}

static inline void write_plain_part(const struct record_step *step, const void *source, struct vec4 *out)
{
    const int32_t *ints = source;

    switch (step->part) {
    case RECORD_VECTORS:
        for (uint32_t i = 0; i < step->count; i++)
            out[i] = ((const struct vec4 *)source)[i];
        break;
    case RECORD_FINITE_VECTORS:
        copy_limited(out, source, step->count, FLT_MAX);
        break;
    case RECORD_UNIT_VECTORS:
        copy_limited(out, source, step->count, 1);
        break;
    case RECORD_FLOAT:
        *out = (struct vec4){.x = *(const float *)source};
        break;
    case RECORD_INT:
        *out = (struct vec4){.x = (float)ints[0]};
        break;
    case RECORD_BOOL:
        *out = (struct vec4){.x = ints[0] ? 1 : 0};
        break;
    case RECORD_INT_VECTOR:
        *out = (struct vec4){(float)ints[0], (float)ints[1], (float)ints[2], (float)ints[3]};
        break;
    default:
        *out = color_to_vec4(*(const D3DCOLOR *)source);
        break;
    }
}

void shader_write_record(const struct program_plan *plan, const struct state *state, struct vec4 *record)
{
    const struct record_step *step = plan->recipe.steps, *end = step + plan->recipe.step_count;
    /* The world matrix that `to_eye` was made from. */
    const void *world = NULL;
    D3DMATRIX to_eye;

    for (; step < end; record += step->count, step++) {
        const void *source = (const uint8_t *)state + step->source;

        if (step->part < RECORD_SETTING) {
            write_plain_part(step, source, record);
            continue;
        }
        if (UNLIKELY(step->part == RECORD_SETTING)) {
            memcpy(record, (const uint8_t *)plan->recipe.settings + step->source, step->count * sizeof(*record));
            continue;
        }
        if (!world || source != world) {
            world = source;
            matrix_multiply(&to_eye, world, &state->transforms[TRANSFORM_VIEW]);
        }
        if (step->part == RECORD_TO_CLIP)
            matrix_multiply((D3DMATRIX *)record, &to_eye, &state->transforms[TRANSFORM_PROJECTION]);
        else if (step->part == RECORD_TO_EYE)
            memcpy(record, &to_eye, sizeof(to_eye));
        else
            write_normal_matrix(record, &to_eye);
    }
}

uint32_t shader_write_vertex_table(const struct program_plan *plan, const struct state *state,
                                   struct vec4 table[MAX_VERTEX_TABLE_VECTORS])
{
    if (plan->recipe.table == TABLE_CONSTANTS) {
        const uint32_t count = max_u32(state->vertex_floats_set, 1);

        copy_limited(table, state->vertex_floats, count, FLT_MAX);
        return count;
    }

    const uint32_t count = state->world_matrices_set + 1;

    for (uint32_t i = 0; i < count; i++) {
        struct vec4 *rows = &table[i * TABLE_VECTORS_PER_MATRIX];
        D3DMATRIX to_eye;

        matrix_multiply(&to_eye, i < MAX_WORLD_MATRICES ? &state->transforms[TRANSFORM_WORLD0 + i] : &identity_matrix,
                        &state->transforms[TRANSFORM_VIEW]);
        memcpy(rows, &to_eye, sizeof(to_eye));
        write_normal_matrix(rows + 4, &to_eye);
    }
    return count * TABLE_VECTORS_PER_MATRIX;
}
