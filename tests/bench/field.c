#include "field.h"

#include "measure.h"

const struct field_shape field_shapes[FIELD_SHAPES] = {
    {shape_disc, 4, 1},   {shape_sphere, 3, 2}, {shape_sphere, 4, 2}, {shape_torus, 4, 3},
    {shape_sphere, 5, 3}, {shape_torus, 6, 4},  {shape_sphere, 7, 5}, {shape_torus, 10, 5},
};

static struct field create_unplaced(uint32_t count, float object_radius)
{
    struct field field = {must_allocate(count, sizeof(*field.objects)), count, .object_radius = object_radius};

    for (uint32_t i = 0; i < count; i++) {
        field.objects[i].shape = scramble(2 * i) % FIELD_SHAPES;
        field.objects[i].spin = scramble(2 * i + 1) % FIELD_SPINS;
    }
    return field;
}

struct field field_create(uint32_t count)
{
    const float width = 16, height = 12, distance = 16;
    const uint32_t columns = (uint32_t)ceilf(sqrtf(count * width / height));
    const float cell = width / columns;
    struct field field = create_unplaced(count, cell / 2);

    for (uint32_t i = 0; i < count; i++) {
        const uint32_t column = i % columns, row = i / columns;

        field.objects[i].position =
            (vec3){(column + 0.5f) * cell - width / 2, height / 2 - (row + 0.5f) * cell, distance};
    }
    return field;
}

struct field field_create_shell(uint32_t count)
{
    const float distance = 10, golden_angle = 2.39996f;
    struct field field = create_unplaced(count, distance * 1.2f / sqrtf(count));

    for (uint32_t i = 0; i < count; i++) {
        const float y = (2.0f * i + 1) / count - 1, across = sqrtf(1 - y * y);

        field.objects[i].position =
            vec3_scale((vec3){across * cosf(golden_angle * i), y, across * sinf(golden_angle * i)}, distance);
    }
    return field;
}

void field_animate(struct field *field, uint32_t frame)
{
    const float angle = 0.02f * (frame % 1000);

    for (int i = 0; i < FIELD_SPINS; i++)
        field->spins[i] = matrix_placement(field->object_radius, angle + i, 0.7f * angle + 2 * i, (vec3){0, 0, 0});
}

D3DMATRIX field_projection(void)
{
    return matrix_perspective(0.72f, (float)FRAME_WIDTH / FRAME_HEIGHT);
}

D3DCOLOR field_sky(vec3 direction, const void *context)
{
    (void)context;
    return colour_pack(vec3_add(vec3_scale(direction, 0.5f), (vec3){0.5f, 0.5f, 0.5f}), 1);
}
