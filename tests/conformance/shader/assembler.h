/* A small assembler for Microsoft's shader syntax. It checks nothing, so it can also make invalid shaders. */
#ifndef CONFORMANCE_SHADER_ASSEMBLER_H
#define CONFORMANCE_SHADER_ASSEMBLER_H

#include <stddef.h>
#include <stdint.h>

/* Statements end at a semicolon or a new line; one that is a number gives that token. Adds the end token, and gives
 * the number of tokens. Aborts on text that it cannot read, and if the tokens do not fit. */
size_t assemble(const char *source, uint32_t *tokens, size_t capacity);

#endif
