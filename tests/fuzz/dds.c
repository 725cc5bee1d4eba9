/* The demo's DDS reader. */
#include "fuzz.h"

#include "../../docs/examples/dds.h"

#include <stdlib.h>

static void run(struct input *input)
{
    const size_t size = input->size;
    uint8_t *file = take_rest(input, 0);
    struct dds_cube cube;

    if (!dds_read_cube(file, size, &cube)) {
        ENSURE(cube.size && cube.size <= DDS_MAX_SIZE && cube.levels && cube.size >> (cube.levels - 1));
        for (uint32_t i = 0; i < DDS_FACES * cube.levels; i++) {
            const struct dds_image *image = &cube.images[i % DDS_FACES][i / DDS_FACES];

            ENSURE(image->data >= file && image->data - file + (uint64_t)image->row_bytes * image->rows <= size);
        }
    }
    free(file);
}

/* The words of DDS_HEADER, after the four letters. */
static size_t seed(struct input *noise, uint8_t out[MAX_INPUT_SIZE])
{
    const uint32_t edge = 1 + take_number(noise, 8);
    const uint32_t header[32] = {
        [0] = MAKEFOURCC('D', 'D', 'S', ' '),
        [1] = 124,
        [3] = edge,
        [4] = edge,
        [7] = take_number(noise, 5),
        [19] = 32,
        [20] = TAKE_ONE_OF(noise, 0x4, 0x40, 0x41),
        [21] = TAKE_ONE_OF(noise, D3DFMT_DXT1, D3DFMT_DXT5, D3DFMT_A16B16G16R16F, D3DFMT_A32B32G32R32F),
        [22] = 32,
        [23] = 0xff0000,
        [24] = 0xff00,
        [25] = 0xff,
        [26] = 0xff000000,
        [28] = 0xfe00,
    };

    memset(out, 0, MAX_INPUT_SIZE);
    memcpy(out, header, sizeof(header));
    return sizeof(header) + take_below(noise, MAX_INPUT_SIZE - sizeof(header));
}

const struct fuzzer dds_fuzzer = {"dds", run, seed};
