/* Vectors, colors and matrices, for working out what a case should draw. Vectors are rows, as in Direct3D. */
#ifndef CONFORMANCE_VECTOR_H
#define CONFORMANCE_VECTOR_H

#include "conformance/harness/harness.h"

/* As a color: red, green, blue and alpha. */
struct vector {
    double x, y, z, w;
};

#define VECTOR(...) ((struct vector){__VA_ARGS__})

/* Component 0, 1, 2 or 3. */
double *component(struct vector *a, int index);

struct vector vector_splat(double value);
struct vector vector_add(struct vector a, struct vector b);
struct vector vector_subtract(struct vector a, struct vector b);
struct vector vector_multiply(struct vector a, struct vector b);
struct vector vector_scale(struct vector a, double factor);
/* From a at 0 to b at 1. */
struct vector vector_mix(struct vector a, struct vector b, double amount);
struct vector vector_saturate(struct vector a);
/* These four ignore w. */
double vector_dot(struct vector a, struct vector b);
double vector_length(struct vector a);
struct vector vector_cross(struct vector a, struct vector b);
struct vector vector_normalize(struct vector a);

struct vector vector_from_color(D3DCOLOR color);
D3DCOLOR vector_to_color(struct vector color);

struct vector vector_transform(struct vector a, D3DMATRIX matrix);
/* By the inverse transpose of the matrix's upper 3 by 3. */
struct vector vector_transform_normal(struct vector normal, D3DMATRIX matrix);

/* First a, then b. */
D3DMATRIX matrix_product(D3DMATRIX a, D3DMATRIX b);
D3DMATRIX matrix_scaling(float x, float y, float z);
D3DMATRIX matrix_translation(float x, float y, float z);
/* About x, then y, then z, in radians. */
D3DMATRIX matrix_rotation(double x, double y, double z);
/* Left-handed, with a field of view of 90 degrees. */
D3DMATRIX matrix_perspective(float near_plane, float far_plane);
#define IDENTITY matrix_scaling(1, 1, 1)

#endif
