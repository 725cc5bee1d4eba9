#include "vector.h"

double *component(struct vector *a, int index)
{
    double *const components[] = {&a->x, &a->y, &a->z, &a->w};

    return components[index];
}

struct vector vector_splat(double value)
{
    return VECTOR(value, value, value, value);
}

struct vector vector_add(struct vector a, struct vector b)
{
    return VECTOR(a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w);
}

struct vector vector_subtract(struct vector a, struct vector b)
{
    return vector_add(a, vector_scale(b, -1));
}

struct vector vector_multiply(struct vector a, struct vector b)
{
    return VECTOR(a.x * b.x, a.y * b.y, a.z * b.z, a.w * b.w);
}

struct vector vector_scale(struct vector a, double factor)
{
    return vector_multiply(a, vector_splat(factor));
}

struct vector vector_mix(struct vector a, struct vector b, double amount)
{
    return vector_add(vector_scale(a, 1 - amount), vector_scale(b, amount));
}

struct vector vector_saturate(struct vector a)
{
    return VECTOR(fmin(fmax(a.x, 0), 1), fmin(fmax(a.y, 0), 1), fmin(fmax(a.z, 0), 1), fmin(fmax(a.w, 0), 1));
}

double vector_dot(struct vector a, struct vector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

double vector_length(struct vector a)
{
    return sqrt(vector_dot(a, a));
}

struct vector vector_cross(struct vector a, struct vector b)
{
    return VECTOR(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

struct vector vector_normalize(struct vector a)
{
    const double length = vector_length(a);

    return length > 0 ? VECTOR(a.x / length, a.y / length, a.z / length) : VECTOR(0);
}

struct vector vector_from_color(D3DCOLOR color)
{
    return vector_scale(VECTOR(color >> 16 & 0xff, color >> 8 & 0xff, color & 0xff, color >> 24), 1 / 255.0);
}

D3DCOLOR vector_to_color(struct vector color)
{
    return color_from_floats(color.x, color.y, color.z, color.w);
}

static struct vector matrix_row(const D3DMATRIX *matrix, int row)
{
    return VECTOR(matrix->m[row][0], matrix->m[row][1], matrix->m[row][2], matrix->m[row][3]);
}

struct vector vector_transform(struct vector a, D3DMATRIX matrix)
{
    struct vector sum = VECTOR(0);

    for (int row = 0; row < 4; ++row)
        sum = vector_add(sum, vector_scale(matrix_row(&matrix, row), *component(&a, row)));
    return sum;
}

struct vector vector_transform_normal(struct vector normal, D3DMATRIX matrix)
{
    const struct vector rows[] = {matrix_row(&matrix, 0), matrix_row(&matrix, 1), matrix_row(&matrix, 2)};
    struct vector sum = VECTOR(0);

    for (int row = 0; row < 3; ++row)
        sum = vector_add(
            sum, vector_scale(vector_cross(rows[(row + 1) % 3], rows[(row + 2) % 3]), *component(&normal, row)));
    return vector_scale(sum, 1 / vector_dot(rows[0], vector_cross(rows[1], rows[2])));
}

D3DMATRIX matrix_product(D3DMATRIX a, D3DMATRIX b)
{
    D3DMATRIX product;

    for (int row = 0; row < 4; ++row) {
        struct vector result = vector_transform(matrix_row(&a, row), b);

        for (int column = 0; column < 4; ++column)
            product.m[row][column] = (float)*component(&result, column);
    }
    return product;
}

D3DMATRIX matrix_scaling(float x, float y, float z)
{
    return (D3DMATRIX){.m = {{x, 0, 0, 0}, {0, y, 0, 0}, {0, 0, z, 0}, {0, 0, 0, 1}}};
}

D3DMATRIX matrix_translation(float x, float y, float z)
{
    return (D3DMATRIX){.m = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {x, y, z, 1}}};
}

D3DMATRIX matrix_rotation(double x, double y, double z)
{
    const double angles[] = {x, y, z};
    D3DMATRIX product = IDENTITY;

    for (int axis = 0; axis < 3; ++axis) {
        const int from = (axis + 1) % 3, to = (axis + 2) % 3;
        D3DMATRIX turn = IDENTITY;

        turn.m[from][from] = turn.m[to][to] = (float)cos(angles[axis]);
        turn.m[from][to] = (float)sin(angles[axis]);
        turn.m[to][from] = -turn.m[from][to];
        product = matrix_product(product, turn);
    }
    return product;
}

D3DMATRIX matrix_perspective(float near_plane, float far_plane)
{
    const float q = far_plane / (far_plane - near_plane);

    return (D3DMATRIX){.m = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, q, 1}, {0, 0, -q * near_plane, 0}}};
}
