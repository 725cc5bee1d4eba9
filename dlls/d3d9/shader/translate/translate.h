/* From decoded bytecode to GLSL. */
#ifndef SHADER_TRANSLATE_TRANSLATE_H
#define SHADER_TRANSLATE_TRANSLATE_H

#include "shader/glsl/writer.h"

/* Writes the code of the writer's current stage. */
void translate_shader(struct writer *writer, const struct bytecode *shader);

#endif
