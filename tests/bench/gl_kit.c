#include "gl_kit.h"

#include "measure.h"
#include "textures.h"

#include <string.h>

static void attach_shader(GLuint program, GLenum stage, const char *source)
{
    const GLuint shader = glCreateShader(stage);

    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

GLuint start_program(const char *vertex_source, const char *fragment_source)
{
    const D3DMATRIX projection = field_projection();
    const GLuint program = glCreateProgram();
    const vec3 background = colour_unpack(BACKGROUND);
    GLint linked;

    attach_shader(program, GL_VERTEX_SHADER, vertex_source);
    attach_shader(program, GL_FRAGMENT_SHADER, fragment_source);
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked)
        die("the shaders do not link");
    glUseProgram(program);
    glUniformMatrix4fv(glGetUniformLocation(program, "projection"), 1, GL_FALSE, (const float *)&projection);
    glUniform2f(glGetUniformLocation(program, "half_pixel"), 1.0f / FRAME_WIDTH, -1.0f / FRAME_HEIGHT);
    glClearColor(background.x, background.y, background.z, 0);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
    glFrontFace(GL_CW);
    return program;
}

void use_sky(void)
{
    static D3DCOLOR texels[SKY_SIZE * SKY_SIZE];
    GLuint cube;

    glGenTextures(1, &cube);
    glBindTexture(GL_TEXTURE_CUBE_MAP, cube);
    for (int face = 0; face < FACE_COUNT; face++) {
        for (uint32_t i = 0; i < COUNT_OF(texels); i++)
            texels[i] = field_sky(cube_texel_direction(face, i % SKY_SIZE, i / SKY_SIZE, SKY_SIZE), NULL);
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA8, SKY_SIZE, SKY_SIZE, 0, GL_BGRA,
                     GL_UNSIGNED_BYTE, texels);
    }
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

GLuint create_buffer(GLenum target, size_t size, const void *data)
{
    GLuint buffer;

    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, size, data, GL_STATIC_DRAW);
    return buffer;
}

void set_attribute(GLuint location, GLint components, GLsizei stride, uintptr_t offset, GLuint divisor)
{
    glEnableVertexAttribArray(location);
    glVertexAttribPointer(location, components, GL_FLOAT, GL_FALSE, stride, (const void *)offset);
    glVertexAttribDivisor(location, divisor);
}

D3DCOLOR *read_frame(void)
{
    static D3DCOLOR bottom_first[FRAME_HEIGHT][FRAME_WIDTH];
    D3DCOLOR *pixels = must_allocate(FRAME_HEIGHT, sizeof(bottom_first[0]));

    glReadPixels(0, 0, FRAME_WIDTH, FRAME_HEIGHT, GL_BGRA, GL_UNSIGNED_BYTE, bottom_first);
    for (int y = 0; y < FRAME_HEIGHT; y++)
        memcpy(pixels + y * FRAME_WIDTH, bottom_first[FRAME_HEIGHT - 1 - y], sizeof(bottom_first[0]));
    return pixels;
}
