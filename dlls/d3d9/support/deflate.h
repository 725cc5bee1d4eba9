/* A zlib stream, made fast: Huffman codes and runs of one byte, but no other matches. That suits filtered pictures. */
#ifndef SUPPORT_DEFLATE_H
#define SUPPORT_DEFLATE_H

#include "support/util.h"

/* The most that `size` bytes can become. */
size_t deflate_bound(size_t size);
/* The caller frees the result. NULL when out of memory. */
uint8_t *deflate_bytes(const uint8_t *bytes, size_t size, size_t *packed_size);

#endif
