/* Linked programs, kept on disk between runs. All functions accept a NULL cache, and no failure is an error. */
#ifndef GL_CACHE_PROGRAM_CACHE_H
#define GL_CACHE_PROGRAM_CACHE_H

#include "gl/features.h"

struct program_cache;

/* NULL if the cache is off or the driver cannot save programs. */
struct program_cache *program_cache_open(const struct gl_features *features);
void program_cache_close(struct program_cache *cache);

/* `hash` identifies the sources. If this gives false, `program` is ready to be linked from them and stored. */
bool program_cache_load(struct program_cache *cache, uint64_t hash, uint32_t program);
void program_cache_store(struct program_cache *cache, uint64_t hash, uint32_t program);
/* Whether there is a file to load. Needs no context, and may run beside the other functions. */
bool program_cache_has(const struct program_cache *cache, uint64_t hash);

/* Stores it for another context of this process. What the disk does not take becomes a held binary. */
void program_cache_hand_over(struct program_cache *cache, uint64_t hash, uint32_t program);

/* Gives `to` the binary of `from`, as storing and loading would. False if it is not linked afterwards. */
bool program_binary_copy(uint32_t from, uint32_t to);

#endif
