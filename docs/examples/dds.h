/* Finds the faces of a cube map in the bytes of a .dds file. */
#ifndef EXAMPLES_DDS_H
#define EXAMPLES_DDS_H

#include <d3d9.h>
#include <stddef.h>
#include <stdint.h>

enum {
    DDS_FACES = 6,
    DDS_MAX_LEVELS = 15,
    DDS_MAX_SIZE = 1 << (DDS_MAX_LEVELS - 1)
};

/* For a compressed format, a row is a row of blocks. */
struct dds_image {
    const uint8_t *data;
    uint32_t row_bytes, rows;
};

struct dds_cube {
    D3DFORMAT format;
    uint32_t size, levels;
    struct dds_image images[DDS_FACES][DDS_MAX_LEVELS];
};

/* Returns NULL, with every image lying inside `file`; or else what is wrong with the file. */
const char *dds_read_cube(const uint8_t *file, size_t length, struct dds_cube *cube);

#endif
