#ifndef SHADER_SHARED_H
#define SHADER_SHARED_H

#include "core/maths.h"

struct vertex_shared {
    struct vec4 position_fixup;
};

struct pixel_shared {
    struct vec4 fog_color;
};

struct record_recipe {
    uint32_t parts;
};

#endif
