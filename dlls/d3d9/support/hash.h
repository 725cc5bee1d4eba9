#ifndef SUPPORT_HASH_H
#define SUPPORT_HASH_H

#include <stddef.h>
#include <stdint.h>

/* XXH3, the same on every build, so the result may be stored. Pass one hash as the seed of the next to chain them. */
uint64_t hash_bytes(const void *bytes, size_t size, uint64_t seed);

#endif
