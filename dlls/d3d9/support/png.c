#include "support/png.h"

#include "support/deflate.h"

#include <stdlib.h>

/* stb's own compressor takes several times as long. */
UNUSED static uint8_t *compress_rows(const uint8_t *rows, int size, int *packed_size)
{
    size_t result_size = 0;
    uint8_t *result = deflate_bytes(rows, size, &result_size);

    *packed_size = (int)result_size;
    return result;
}

#define STBIW_ZLIB_COMPRESS(rows, size, packed_size, quality) ((void)(quality), compress_rows(rows, size, packed_size))
#define STBI_WRITE_NO_STDIO
/* The static analyser would otherwise report on stb's code. */
#ifndef __clang_analyzer__
#define STB_IMAGE_WRITE_IMPLEMENTATION
#endif
#include <stb/stb_image_write.h>

static void write_bytes(void *file, void *bytes, int size)
{
    fwrite(bytes, 1, size, file);
}

bool png_write(FILE *file, const uint8_t *rgba, uint32_t width, uint32_t height, enum png_channels channels)
{
    const size_t count = (size_t)width * height, first = channels == PNG_ALPHA ? 3 : 0,
                 size = channels == PNG_ALPHA ? 1 : 3;
    uint8_t *packed = count < INT32_MAX / 8 ? malloc(count * size) : NULL;

    if (!packed)
        return false;
    for (size_t i = 0; i < count; i++)
        memcpy(packed + i * size, rgba + 4 * i + first, size);

    const bool written = stbi_write_png_to_func(write_bytes, file, width, height, size, packed, width * size);
    free(packed);
    return written && !ferror(file);
}
