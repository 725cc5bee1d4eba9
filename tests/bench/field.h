/* A field of small spinning objects: the content that several scenes, and the OpenGL limit, draw. */
#ifndef BENCH_FIELD_H
#define BENCH_FIELD_H

#include "shapes.h"

enum {
    FIELD_OBJECTS = 2000,
    FIELD_SHAPES = 8,
    FIELD_SPINS = 16,
    SKY_SIZE = 128,
    BACKGROUND = 0x203040
};

struct field_shape {
    shape *surface;
    uint32_t columns, rows;
};

struct field_object {
    vec3 position;
    uint8_t shape, spin;
};

struct field {
    struct field_object *objects;
    uint32_t count;
    float object_radius;
    D3DMATRIX spins[FIELD_SPINS];
};

/* From 8 to 100 triangles. */
extern const struct field_shape field_shapes[FIELD_SHAPES];

/* The objects fill the view of field_projection, from the origin along z. Their shapes come in random order. */
struct field field_create(uint32_t count);
/* As field_create, but the objects surround the origin. */
struct field field_create_shell(uint32_t count);
void field_animate(struct field *field, uint32_t frame);
D3DMATRIX field_projection(void);

/* Objects share a few rotations, so that the program's own arithmetic stays out of the measurement. */
static inline D3DMATRIX field_world(const struct field *field, const struct field_object *object)
{
    D3DMATRIX world = field->spins[object->spin];

    world._41 = object->position.x;
    world._42 = object->position.y;
    world._43 = object->position.z;
    return world;
}

/* A cube_painter for what the objects reflect. */
D3DCOLOR field_sky(vec3 direction, const void *context);

#endif
