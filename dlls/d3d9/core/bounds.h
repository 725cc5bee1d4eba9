/* A box around positions, and whether any of it can be in view. */
#ifndef CORE_BOUNDS_H
#define CORE_BOUNDS_H

#include "core/maths.h"

struct bounds {
    /* Its w is 1. */
    struct vec4 center;
    /* From the center to the faces. */
    float reach[3];
};

/* Of `count` positions, at least one, of three floats each. With a value that is not finite, it is never out of view.
 */
struct bounds bounds_around(const uint8_t *positions, uint32_t stride, uint32_t count);
/* True only if all of the box, even after rounding, is beyond one side of the view: |x| or |y| over `edge` times w. */
bool bounds_out_of_view(const struct bounds *bounds, const D3DMATRIX *world, const D3DMATRIX *view,
                        const D3DMATRIX *projection, float edge);

#endif
