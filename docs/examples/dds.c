#include "dds.h"

#include <stdbool.h>

/* The 32-bit words of the header, the signature included. */
enum field {
    SIGNATURE,
    HEADER_SIZE,
    HEIGHT = 3,
    WIDTH,
    LEVEL_COUNT = 7,
    PIXEL_FLAGS = 20,
    FORMAT_CODE,
    BIT_COUNT,
    RED_MASK,
    GREEN_MASK,
    BLUE_MASK,
    ALPHA_MASK,
    CAPS2 = 28,
    FIELD_COUNT = 32
};

enum {
    HEADER_BYTES = 4 * FIELD_COUNT,
    PIXELS_HAVE_ALPHA = 0x1,
    PIXELS_HAVE_FOURCC = 0x4,
    CAPS2_CUBE = 0x200,
    CAPS2_ALL_FACES = 0xfc00
};

/* A format without masks is named by its code. */
static const struct format {
    D3DFORMAT format;
    uint32_t block_side, block_bytes;
    uint32_t red, green, blue, alpha;
} formats[] = {
    {D3DFMT_DXT1, 4, 8, 0, 0, 0, 0},
    {D3DFMT_DXT2, 4, 16, 0, 0, 0, 0},
    {D3DFMT_DXT3, 4, 16, 0, 0, 0, 0},
    {D3DFMT_DXT4, 4, 16, 0, 0, 0, 0},
    {D3DFMT_DXT5, 4, 16, 0, 0, 0, 0},
    {D3DFMT_A16B16G16R16, 1, 8, 0, 0, 0, 0},
    {D3DFMT_A16B16G16R16F, 1, 8, 0, 0, 0, 0},
    {D3DFMT_A32B32G32R32F, 1, 16, 0, 0, 0, 0},
    {D3DFMT_A8R8G8B8, 1, 4, 0xff0000, 0xff00, 0xff, 0xff000000},
    {D3DFMT_X8R8G8B8, 1, 4, 0xff0000, 0xff00, 0xff, 0},
    {D3DFMT_A8B8G8R8, 1, 4, 0xff, 0xff00, 0xff0000, 0xff000000},
    {D3DFMT_X8B8G8R8, 1, 4, 0xff, 0xff00, 0xff0000, 0},
    {D3DFMT_R8G8B8, 1, 3, 0xff0000, 0xff00, 0xff, 0},
    {D3DFMT_R5G6B5, 1, 2, 0xf800, 0x7e0, 0x1f, 0},
    {D3DFMT_A1R5G5B5, 1, 2, 0x7c00, 0x3e0, 0x1f, 0x8000},
    {D3DFMT_X1R5G5B5, 1, 2, 0x7c00, 0x3e0, 0x1f, 0},
    {D3DFMT_A4R4G4B4, 1, 2, 0xf00, 0xf0, 0xf, 0xf000},
};

static uint32_t field(const uint8_t *file, enum field index)
{
    const uint8_t *bytes = file + 4 * (size_t)index;

    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static bool has_format(const uint8_t *file, const struct format *format)
{
    const uint32_t flags = field(file, PIXEL_FLAGS);

    if (flags & PIXELS_HAVE_FOURCC)
        return !format->red && field(file, FORMAT_CODE) == (uint32_t)format->format;
    return format->red && field(file, BIT_COUNT) == 8 * format->block_bytes && field(file, RED_MASK) == format->red &&
           field(file, GREEN_MASK) == format->green && field(file, BLUE_MASK) == format->blue &&
           (flags & PIXELS_HAVE_ALPHA ? field(file, ALPHA_MASK) : 0) == format->alpha;
}

static const char *find_images(const uint8_t *data, size_t length, const struct format *format, struct dds_cube *cube)
{
    for (int face = 0; face < DDS_FACES; face++) {
        for (uint32_t level = 0; level < cube->levels; level++) {
            const uint32_t blocks = ((cube->size >> level) + format->block_side - 1) / format->block_side;
            const uint64_t bytes = (uint64_t)blocks * blocks * format->block_bytes;

            if (bytes > length)
                return "it ends before its last face does";
            cube->images[face][level] = (struct dds_image){data, blocks * format->block_bytes, blocks};
            data += bytes;
            length -= (size_t)bytes;
        }
    }
    cube->format = format->format;
    return NULL;
}

const char *dds_read_cube(const uint8_t *file, size_t length, struct dds_cube *cube)
{
    if (length < 4 || field(file, SIGNATURE) != MAKEFOURCC('D', 'D', 'S', ' '))
        return "it is not a DDS file";
    if (length < HEADER_BYTES || field(file, HEADER_SIZE) != HEADER_BYTES - 4)
        return "its header is damaged";
    if ((field(file, PIXEL_FLAGS) & PIXELS_HAVE_FOURCC) && field(file, FORMAT_CODE) == MAKEFOURCC('D', 'X', '1', '0'))
        return "it has a Direct3D 10 header; save it in a Direct3D 9 format";
    if (!(field(file, CAPS2) & CAPS2_CUBE))
        return "it is not a cube map";
    if ((field(file, CAPS2) & CAPS2_ALL_FACES) != CAPS2_ALL_FACES)
        return "it does not have all six faces";

    cube->size = field(file, WIDTH);
    cube->levels = field(file, LEVEL_COUNT) ? field(file, LEVEL_COUNT) : 1;
    if (cube->size != field(file, HEIGHT))
        return "its faces are not square";
    if (!cube->size || cube->size > DDS_MAX_SIZE)
        return "its faces are not between 1 and 16384 texels wide";
    if (cube->levels > DDS_MAX_LEVELS || !(cube->size >> (cube->levels - 1)))
        return "it has more mip levels than its size allows";

    for (size_t i = 0; i < sizeof(formats) / sizeof(formats[0]); i++)
        if (has_format(file, &formats[i]))
            return find_images(file + HEADER_BYTES, length - HEADER_BYTES, &formats[i], cube);
    return "its pixel format is not DXT1 to DXT5, a common RGB one, or four 16-bit or float channels";
}
