/* Vectors, colours and Direct3D's left-handed, row-vector matrices. */
#ifndef EXAMPLES_MATHS_H
#define EXAMPLES_MATHS_H

#include <d3d9.h>
#include <math.h>
#include <stdint.h>

#define PI 3.14159265f

/* A position, a direction, or red, green and blue. */
typedef D3DVECTOR vec3;

static inline vec3 vec3_add(vec3 a, vec3 b)
{
    return (vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline vec3 vec3_scale(vec3 v, float factor)
{
    return (vec3){v.x * factor, v.y * factor, v.z * factor};
}

static inline vec3 vec3_subtract(vec3 a, vec3 b)
{
    return (vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline vec3 vec3_mix(vec3 a, vec3 b, float amount)
{
    return vec3_add(a, vec3_scale(vec3_subtract(b, a), amount));
}

static inline float vec3_dot(vec3 a, vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vec3 vec3_cross(vec3 a, vec3 b)
{
    return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline vec3 vec3_normalize(vec3 v)
{
    return vec3_scale(v, 1 / sqrtf(vec3_dot(v, v)));
}

static inline float saturate(float value)
{
    return value < 0 ? 0 : value > 1 ? 1 : value;
}

D3DCOLOR colour_pack(vec3 colour, float alpha);
vec3 colour_unpack(D3DCOLOR colour);
/* Looks random, and is the same in every run and build. */
uint32_t scramble(uint32_t seed);
/* As scramble, from 0 to 1. */
float scramble_unit(uint32_t seed);

/* The transform `first`, then `second`. */
D3DMATRIX matrix_multiply(D3DMATRIX first, D3DMATRIX second);
D3DMATRIX matrix_transpose(D3DMATRIX matrix);
D3DMATRIX matrix_scaling(float x, float y, float z);
/* Scales, turns about x and then y, and moves. */
D3DMATRIX matrix_placement(float scale, float pitch, float yaw, vec3 position);
D3DMATRIX matrix_view(vec3 eye, vec3 forward, vec3 up);
D3DMATRIX matrix_perspective(float vertical_angle, float aspect);
D3DMATRIX matrix_without_translation(D3DMATRIX matrix);

#endif
