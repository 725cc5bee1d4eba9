/* What the hand-written OpenGL programs have in common. */
#ifndef BENCH_GL_KIT_H
#define BENCH_GL_KIT_H

#include "field.h"

#include <glad/gl.h>

/* Ends a vertex shader whose `clip` is Direct3D's position: moves to its pixel centres and depth range. */
#define GLSL_SET_POSITION "    gl_Position = vec4(clip.xy + half_pixel * clip.w, 2.0 * clip.z - clip.w, clip.w);\n"

/* Also sets its uniforms `projection` and `half_pixel`, and the state that Direct3D starts with. */
GLuint start_program(const char *vertex_source, const char *fragment_source);
/* Binds the cube of field_sky to the active unit. */
void use_sky(void);
GLuint create_buffer(GLenum target, size_t size, const void *data);
void set_attribute(GLuint location, GLint components, GLsizei stride, uintptr_t offset, GLuint divisor);
D3DCOLOR *read_frame(void);

#endif
