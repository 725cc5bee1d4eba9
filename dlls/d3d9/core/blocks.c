/* Decoding of DXT and ATI blocks, for volumes, for drivers without S3TC, and for pictures of textures. */
#include "core/pixels.h"

static uint64_t read_bytes(const uint8_t *bytes, size_t count)
{
    uint64_t value = 0;

    memcpy(&value, bytes, count);
    return value;
}

static struct vec4 color_from_565(uint32_t color)
{
    return (struct vec4){(float)(color >> 11) / 31, (float)(color >> 5 & 63) / 63, (float)(color & 31) / 31, 1};
}

static float mix(float a, float b, float share_of_b)
{
    return a + (b - a) * share_of_b;
}

static struct vec4 read_color(const uint8_t *block, uint32_t pixel, bool may_be_transparent)
{
    static const float four_colors[] = {0, 1, 1.0f / 3, 2.0f / 3}, three_colors[] = {0, 1, 0.5f, 0};
    const uint32_t first = read_bytes(block, 2), second = read_bytes(block + 2, 2);
    const uint32_t code = read_bytes(block + 4, 4) >> 2 * pixel & 3;
    const bool has_transparency = may_be_transparent && first <= second;

    if (has_transparency && code == 3)
        return (struct vec4){0};

    const struct vec4 a = color_from_565(first), b = color_from_565(second);
    const float share = has_transparency ? three_colors[code] : four_colors[code];

    return (struct vec4){mix(a.x, b.x, share), mix(a.y, b.y, share), mix(a.z, b.z, share), 1};
}

static float read_interpolated(const uint8_t *block, uint32_t pixel)
{
    const uint32_t code = read_bytes(block + 2, 6) >> 3 * pixel & 7, steps = block[0] > block[1] ? 7 : 5;

    if (code < 2)
        return (float)block[code] / 255;
    if (code > steps)
        return code == 6 ? 0 : 1;
    return mix(block[0], block[1], (float)(code - 1) / (float)steps) / 255;
}

struct vec4 block_read(const struct format *format, const uint8_t *block, uint32_t x, uint32_t y)
{
    const uint32_t pixel = y % 4 * 4 + x % 4;
    struct vec4 value;

    switch (format->id) {
    case D3DFMT_DXT1:
        return read_color(block, pixel, true);
    case FORMAT_ATI1:
        value.x = read_interpolated(block, pixel);
        return (struct vec4){value.x, value.x, value.x, value.x};
    case FORMAT_ATI2:
        return (struct vec4){read_interpolated(block + 8, pixel), read_interpolated(block, pixel), 1, 1};
    default:
        value = read_color(block + 8, pixel, false);
        if (format->id == D3DFMT_DXT2 || format->id == D3DFMT_DXT3)
            value.w = (float)(read_bytes(block, 8) >> 4 * pixel & 15) / 15;
        else
            value.w = read_interpolated(block, pixel);
        return value;
    }
}
