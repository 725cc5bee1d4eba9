/* Every draw asks the mock first. */
#include "mock.h"

#define DRAW(name, parameters, arguments)                                                                              \
    static void APIENTRY wrapped_##name parameters                                                                     \
    {                                                                                                                  \
        if (!chosen_mock()->serves_draw || chosen_mock()->serves_draw())                                               \
            REAL(name) arguments; /* NOLINT(bugprone-macro-parentheses) */                                             \
    }
#define WRAP_DRAW(name) WRAP(name, wrapped_##name)

DRAW(glDrawArrays, (GLenum mode, GLint first, GLsizei count), (mode, first, count))
DRAW(glDrawArraysInstanced, (GLenum mode, GLint first, GLsizei count, GLsizei copies), (mode, first, count, copies))
DRAW(glMultiDrawArrays, (GLenum mode, const GLint *firsts, const GLsizei *counts, GLsizei draws),
     (mode, firsts, counts, draws))
DRAW(glDrawElements, (GLenum mode, GLsizei count, GLenum type, const void *offset), (mode, count, type, offset))
DRAW(glDrawElementsBaseVertex, (GLenum mode, GLsizei count, GLenum type, const void *offset, GLint base),
     (mode, count, type, offset, base))
DRAW(glDrawElementsInstanced, (GLenum mode, GLsizei count, GLenum type, const void *offset, GLsizei copies),
     (mode, count, type, offset, copies))
DRAW(glDrawElementsInstancedBaseVertex,
     (GLenum mode, GLsizei count, GLenum type, const void *offset, GLsizei copies, GLint base),
     (mode, count, type, offset, copies, base))
DRAW(glDrawArraysInstancedBaseInstance, (GLenum mode, GLint first, GLsizei count, GLsizei copies, GLuint number),
     (mode, first, count, copies, number))
DRAW(glDrawElementsInstancedBaseVertexBaseInstance,
     (GLenum mode, GLsizei count, GLenum type, const void *offset, GLsizei copies, GLint base, GLuint number),
     (mode, count, type, offset, copies, base, number))
DRAW(glMultiDrawElementsBaseVertex,
     (GLenum mode, const GLsizei *counts, GLenum type, const void *const *offsets, GLsizei draws, const GLint *bases),
     (mode, counts, type, offsets, draws, bases))
DRAW(glMultiDrawArraysIndirect, (GLenum mode, const void *offset, GLsizei draws, GLsizei stride),
     (mode, offset, draws, stride))
DRAW(glMultiDrawElementsIndirect, (GLenum mode, GLenum type, const void *offset, GLsizei draws, GLsizei stride),
     (mode, type, offset, draws, stride))

const struct wrapper draw_wrappers[] = {WRAP_DRAW(glMultiDrawArraysIndirect),
                                        WRAP_DRAW(glMultiDrawElementsIndirect),
                                        WRAP_DRAW(glDrawArrays),
                                        WRAP_DRAW(glDrawArraysInstancedBaseInstance),
                                        WRAP_DRAW(glDrawElementsInstancedBaseVertexBaseInstance),
                                        WRAP_DRAW(glDrawArraysInstanced),
                                        WRAP_DRAW(glMultiDrawArrays),
                                        WRAP_DRAW(glDrawElements),
                                        WRAP_DRAW(glDrawElementsBaseVertex),
                                        WRAP_DRAW(glDrawElementsInstanced),
                                        WRAP_DRAW(glDrawElementsInstancedBaseVertex),
                                        WRAP_DRAW(glMultiDrawElementsBaseVertex),
                                        {0}};
