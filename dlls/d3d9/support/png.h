#ifndef SUPPORT_PNG_H
#define SUPPORT_PNG_H

#include "support/util.h"

#include <stdio.h>

/* Which bytes of each pixel the file shows: the colour without its alpha, or the alpha as grey. */
enum png_channels {
    PNG_COLOR,
    PNG_ALPHA
};

bool png_write(FILE *file, const uint8_t *rgba, uint32_t width, uint32_t height, enum png_channels channels);

#endif
