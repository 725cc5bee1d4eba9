/* The changes to a fragment stage that make a probe of it. For a writer that has one. */
#ifndef SHADER_GLSL_PROBING_H
#define SHADER_GLSL_PROBING_H

#include "shader/glsl/writer.h"

/* The arguments of a cube lookup. */
struct phrase probing_cube_lookup(struct writer *writer, uint32_t sampler, const char *at);
/* After the stage's last line. `shading_length` is how much of its body comes before the alpha test. */
void probing_end_fragment(struct writer *writer, size_t shading_length);

#endif
