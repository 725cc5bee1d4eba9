#ifndef SHADER_KEY_H
#define SHADER_KEY_H

#include "core/d3d.h"

struct shader_key {
    uint64_t vertex_shader, pixel_shader;
};

#endif
