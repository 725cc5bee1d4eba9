/* Vectors and matrices as Direct3D has them: a row vector, multiplied from the left. */
#ifndef CORE_MATHS_H
#define CORE_MATHS_H

#include "core/d3d.h"

#include <xmmintrin.h>

struct vec4 {
    float x, y, z, w;
};

extern const D3DMATRIX identity_matrix;

/* `out` may be either operand. */
void matrix_multiply(D3DMATRIX *out, const D3DMATRIX *first, const D3DMATRIX *then);
/* A singular matrix gives its adjugate. `out` may not be the operand. */
void matrix_invert(D3DMATRIX *out, const D3DMATRIX *matrix);
struct vec4 vector_transform(struct vec4 vector, const D3DMATRIX *matrix);
struct vec4 color_to_vec4(D3DCOLOR color);
float half_to_float(uint16_t half);
uint16_t float_to_half(float value);

static inline bool matrix_is_affine(const D3DMATRIX *matrix)
{
    return matrix->m[0][3] == 0 && matrix->m[1][3] == 0 && matrix->m[2][3] == 0 && matrix->m[3][3] == 1;
}

enum {
    DEFAULT_MXCSR = 0x1f80,
    MXCSR_STATUS_FLAGS = 0x3f
};

static inline uint32_t float_mode_enter(void)
{
    const uint32_t callers = _mm_getcsr();

    if (UNLIKELY((callers & ~MXCSR_STATUS_FLAGS) != DEFAULT_MXCSR))
        _mm_setcsr(DEFAULT_MXCSR);
    return callers;
}

static inline void float_mode_leave(const uint32_t *callers)
{
    if (_mm_getcsr() != *callers)
        _mm_setcsr(*callers);
}

/* Until the end of the block, arithmetic neither obeys nor changes the caller's rounding, traps and status flags. */
#define OWN_FLOAT_MODE()                                                                                               \
    const uint32_t callers_float_mode __attribute__((cleanup(float_mode_leave), unused)) = float_mode_enter()

#endif
