#include "maths.h"

static uint32_t to_byte(float value)
{
    return (uint32_t)(int32_t)((1 + 510 * saturate(value)) / 2);
}

D3DCOLOR colour_pack(vec3 colour, float alpha)
{
    return to_byte(alpha) << 24 | to_byte(colour.x) << 16 | to_byte(colour.y) << 8 | to_byte(colour.z);
}

vec3 colour_unpack(D3DCOLOR colour)
{
    return vec3_scale((vec3){(uint8_t)(colour >> 16), (uint8_t)(colour >> 8), (uint8_t)colour}, 1 / 255.0f);
}

uint32_t scramble(uint32_t seed)
{
    for (int round = 0; round < 3; round++)
        seed = (seed ^ seed >> 15) * 0x9e3779b1u + 1;
    return seed ^ seed >> 16;
}

float scramble_unit(uint32_t seed)
{
    return (float)(scramble(seed) >> 8) / (1 << 24);
}

D3DMATRIX matrix_multiply(D3DMATRIX first, D3DMATRIX second)
{
    D3DMATRIX product = {0};

    for (int row = 0; row < 4; row++)
        for (int i = 0; i < 4; i++)
            for (int column = 0; column < 4; column++)
                product.m[row][column] += first.m[row][i] * second.m[i][column];
    return product;
}

D3DMATRIX matrix_transpose(D3DMATRIX matrix)
{
    D3DMATRIX transposed;

    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            transposed.m[row][column] = matrix.m[column][row];
    return transposed;
}

D3DMATRIX matrix_scaling(float x, float y, float z)
{
    return (D3DMATRIX){.m = {{x, 0, 0, 0}, {0, y, 0, 0}, {0, 0, z, 0}, {0, 0, 0, 1}}};
}

D3DMATRIX matrix_placement(float scale, float pitch, float yaw, vec3 position)
{
    const float sin_pitch = scale * sinf(pitch), cos_pitch = scale * cosf(pitch);
    const float sin_yaw = sinf(yaw), cos_yaw = cosf(yaw);

    return (D3DMATRIX){.m = {
                           {scale * cos_yaw, 0, -scale * sin_yaw, 0},
                           {sin_pitch * sin_yaw, cos_pitch, sin_pitch * cos_yaw, 0},
                           {cos_pitch * sin_yaw, -sin_pitch, cos_pitch * cos_yaw, 0},
                           {position.x, position.y, position.z, 1},
                       }};
}

D3DMATRIX matrix_view(vec3 eye, vec3 forward, vec3 up)
{
    const vec3 z = vec3_normalize(forward);
    const vec3 x = vec3_normalize(vec3_cross(up, z));
    const vec3 y = vec3_cross(z, x);

    return (D3DMATRIX){.m = {
                           {x.x, y.x, z.x, 0},
                           {x.y, y.y, z.y, 0},
                           {x.z, y.z, z.z, 0},
                           {-vec3_dot(x, eye), -vec3_dot(y, eye), -vec3_dot(z, eye), 1},
                       }};
}

D3DMATRIX matrix_perspective(float vertical_angle, float aspect)
{
    const float nearest = 0.25f, farthest = 100;
    const float zoom = 1 / tanf(vertical_angle / 2), depth = farthest / (farthest - nearest);

    return (D3DMATRIX){.m = {{zoom / aspect, 0, 0, 0}, {0, zoom, 0, 0}, {0, 0, depth, 1}, {0, 0, -nearest * depth, 0}}};
}

D3DMATRIX matrix_without_translation(D3DMATRIX matrix)
{
    matrix._41 = matrix._42 = matrix._43 = 0;
    return matrix;
}
