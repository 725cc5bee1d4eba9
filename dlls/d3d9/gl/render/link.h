/* What link.c offers a thread that has a context and no device. */
#ifndef GL_RENDER_LINK_H
#define GL_RENDER_LINK_H

#include "gl/render/device.h"

/* What the cache knows the program by. */
uint64_t link_hash(const char *const sources[GLSL_STAGE_COUNT], enum link_kind kind);
/* Builds it only for its binary, which program_build() will find. */
void link_ahead(const struct glsl_dialect *dialect, struct program_cache *cache,
                const char *const sources[GLSL_STAGE_COUNT], enum link_kind kind);

#endif
