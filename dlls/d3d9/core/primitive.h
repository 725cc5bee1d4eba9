/* How many vertices each type of primitive takes. */
#ifndef CORE_PRIMITIVE_H
#define CORE_PRIMITIVE_H

#include "core/d3d.h"

/* A draw of n primitives has `per_primitive` * n + `shared` vertices; as a list, `corners` * n. */
struct primitive_shape {
    uint8_t per_primitive, shared, corners;
    D3DPRIMITIVETYPE list;
};

extern const struct primitive_shape primitive_shapes[D3DPT_TRIANGLEFAN + 1];

#endif
