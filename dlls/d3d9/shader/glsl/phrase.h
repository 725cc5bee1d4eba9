/* Short pieces of text, passed by value so that expressions can be built without allocating. */
#ifndef SHADER_GLSL_PHRASE_H
#define SHADER_GLSL_PHRASE_H

#include "core/layout.h"

/* Holds the longest expression that one instruction gives. */
struct phrase {
    char chars[640];
};

struct phrase phrase(const char *format, ...) PRINTF_LIKE(1);
/* Replaces each $n with operand n. */
struct phrase phrase_from_formula(const char *formula, const struct phrase *operands);
/* The shortest decimal that gives a finite value back, whatever the locale and the x87 precision. */
struct phrase float_phrase(float value);

/* Such as ".xz"; nothing for all four components. */
struct phrase mask_suffix(uint32_t mask);
/* "float" to "vec4". */
const char *mask_type(uint32_t mask);

/* Such as "texcoord". */
extern const char *const usage_names[USAGE_COUNT];

#endif
