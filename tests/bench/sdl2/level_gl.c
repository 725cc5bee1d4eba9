/* The scene `game-shaders` as one would write it by hand in OpenGL 3.3: all meshes in one buffer, a call only for what
 * has changed, and one draw for each object. */
#include "../gl_kit.h"
#include "../level.h"
#include "../measure.h"

#include <SDL.h>
#include <stddef.h>

#define TEXT_OF(number) #number
#define GLSL_NUMBER(number) TEXT_OF(number)

enum {
    SKIN_UNIT,
    LIGHT_MAP_UNIT,
    SKY_UNIT
};

enum {
    MOST_MESH_BYTES = 2048
};

static const char vertex_source[] =
    "#version 330 core\n"
    "layout(location = 0) in vec4 position;\n"
    "layout(location = 1) in vec3 normal;\n"
    "layout(location = 2) in vec2 coordinates;\n"
    "uniform mat4 world, projection;\n"
    "uniform vec3 sun;\n"
    "uniform vec2 half_pixel;\n"
    "out vec3 ray;\n"
    "out vec2 at;\n"
    "out float light;\n"
    "void main() {\n"
    "    vec4 place = world * position, clip = projection * place;\n"
    "    vec3 facing = normalize(mat3(world) * normal);\n"
    "    ray = reflect(place.xyz, facing);\n"
    "    at = coordinates;\n"
    "    light = min(max(dot(facing, sun), 0.0) + " GLSL_NUMBER(LEVEL_AMBIENT) ", 1.0);\n" GLSL_SET_POSITION "}\n";

static const char fragment_source[] = "#version 330 core\n"
                                      "uniform sampler2D skin, light_map;\n"
                                      "uniform samplerCube sky;\n"
                                      "in vec3 ray;\n"
                                      "in vec2 at;\n"
                                      "in float light;\n"
                                      "out vec4 colour;\n"
                                      "void main() {\n"
                                      "    vec4 lit = texture(skin, at) * light * texture(light_map, at);\n"
                                      "    colour = mix(lit, texture(sky, ray), " GLSL_NUMBER(LEVEL_GLOSS) ");\n"
                                                                                                           "}\n";

static SDL_Window *window;
static struct level level;
static GLuint textures[LEVEL_TEXTURES], static_array, dynamic_array;
static GLint world_uniform;

static void open_context(void)
{
    window = window_open("OpenGL", (struct extent){FRAME_WIDTH, FRAME_HEIGHT});
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    if (!window || !SDL_GL_CreateContext(window) || !gladLoadGL((GLADloadfunc)SDL_GL_GetProcAddress))
        die("OpenGL 3.3 is not available");
    SDL_GL_SetSwapInterval(0);
}

static void upload_mip(uint32_t index, uint32_t mip)
{
    static uint8_t texels[256 * 256 * sizeof(D3DCOLOR)];
    const struct level_texture kind = level_texture(index);
    const uint32_t width = mip_size(kind.width, mip), height = mip_size(kind.height, mip);

    if (kind.format == D3DFMT_DXT1 || kind.format == D3DFMT_DXT5) {
        const bool has_alpha = kind.format == D3DFMT_DXT5;
        const uint32_t pitch = (width + 3) / 4 * (has_alpha ? 16 : 8);

        level_paint(index, mip, texels, pitch);
        glCompressedTexImage2D(GL_TEXTURE_2D, mip,
                               has_alpha ? GL_COMPRESSED_RGBA_S3TC_DXT5_EXT : GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, width,
                               height, 0, pitch * ((height + 3) / 4), texels);
    } else if (kind.format == D3DFMT_R5G6B5) {
        level_paint(index, mip, texels, width * sizeof(uint16_t));
        glTexImage2D(GL_TEXTURE_2D, mip, GL_RGB, width, height, 0, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, texels);
    } else {
        level_paint(index, mip, texels, width * sizeof(D3DCOLOR));
        glTexImage2D(GL_TEXTURE_2D, mip, GL_RGBA8, width, height, 0, GL_BGRA, GL_UNSIGNED_BYTE, texels);
    }
}

static void create_textures(void)
{
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glActiveTexture(GL_TEXTURE0 + SKY_UNIT);
    use_sky();
    glActiveTexture(GL_TEXTURE0 + SKIN_UNIT);
    glGenTextures(LEVEL_TEXTURES, textures);
    for (uint32_t i = 0; i < LEVEL_TEXTURES; i++) {
        glBindTexture(GL_TEXTURE_2D, textures[i]);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
        for (uint32_t mip = 0; mip < level_texture(i).levels; mip++)
            upload_mip(i, mip);
    }
}

/* Leaves the array, and a new buffer for its vertices, bound. */
static GLuint create_array(GLuint indices, size_t size)
{
    GLuint array;

    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices);
    create_buffer(GL_ARRAY_BUFFER, size, NULL);
    set_attribute(0, 3, sizeof(struct vertex), offsetof(struct vertex, position), 0);
    set_attribute(1, 3, sizeof(struct vertex), offsetof(struct vertex, normal), 0);
    set_attribute(2, 2, sizeof(struct vertex), offsetof(struct vertex, u), 0);
    return array;
}

static void create_scene(uint32_t scale)
{
    const GLuint program = start_program(vertex_source, fragment_source);
    const GLuint indices = create_buffer(GL_ARRAY_BUFFER, LEVEL_MESHES * MOST_MESH_BYTES, NULL);

    level = level_create(scale);
    create_textures();
    static_array = create_array(indices, LEVEL_MESHES * MOST_MESH_BYTES);
    for (size_t i = 0; i < LEVEL_MESHES; i++) {
        const struct geometry *mesh = &level.meshes[i];

        glBufferSubData(GL_ARRAY_BUFFER, i * MOST_MESH_BYTES, mesh->vertex_count * sizeof(struct vertex),
                        mesh->vertices);
        glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, i * MOST_MESH_BYTES, mesh->index_count * sizeof(uint16_t),
                        mesh->indices);
    }
    dynamic_array = create_array(indices, 0);
    world_uniform = glGetUniformLocation(program, "world");
    glUniform3fv(glGetUniformLocation(program, "sun"), 1, &level_sun.x);
    glUniform1i(glGetUniformLocation(program, "light_map"), LIGHT_MAP_UNIT);
    glUniform1i(glGetUniformLocation(program, "sky"), SKY_UNIT);
}

/* All at once, as only the program itself can. */
static void upload_dynamic_vertices(void)
{
    static struct vertex *vertices;
    size_t count = 0;

    vertices = vertices ? vertices : must_allocate(level.field.count, MOST_MESH_BYTES);
    for (const struct level_draw *draw = level.draws; draw < level.draws + level.field.count; draw++) {
        const struct geometry *mesh = &level.meshes[draw->mesh];

        if (draw->is_dynamic) {
            memcpy(vertices + count, mesh->vertices, mesh->vertex_count * sizeof(*vertices));
            count += mesh->vertex_count;
        }
    }
    glBufferData(GL_ARRAY_BUFFER, count * sizeof(*vertices), vertices, GL_STREAM_DRAW);
}

static void draw_frame(uint32_t frame)
{
    uint32_t dynamic_used = 0;

    field_animate(&level.field, frame);
    upload_dynamic_vertices();
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    for (uint32_t i = 0; i < level.field.count; i++) {
        const struct level_draw *draw = &level.draws[i];
        const struct geometry *mesh = &level.meshes[draw->mesh];
        const D3DMATRIX world = field_world(&level.field, &level.field.objects[i]);
        const uintptr_t offset = (uintptr_t)draw->mesh * MOST_MESH_BYTES;

        if (!i || draw->light_map != draw[-1].light_map) {
            glActiveTexture(GL_TEXTURE0 + LIGHT_MAP_UNIT);
            glBindTexture(GL_TEXTURE_2D, textures[draw->light_map]);
            glActiveTexture(GL_TEXTURE0 + SKIN_UNIT);
        }
        if (!i || draw->skin != draw[-1].skin)
            glBindTexture(GL_TEXTURE_2D, textures[draw->skin]);
        if (!i || draw->is_dynamic != draw[-1].is_dynamic)
            glBindVertexArray(draw->is_dynamic ? dynamic_array : static_array);
        glUniformMatrix4fv(world_uniform, 1, GL_FALSE, (const float *)&world);
        glDrawElementsBaseVertex(GL_TRIANGLES, mesh->index_count, GL_UNSIGNED_SHORT, (const void *)offset,
                                 draw->is_dynamic ? dynamic_used : offset / sizeof(struct vertex));
        dynamic_used += draw->is_dynamic ? mesh->vertex_count : 0;
    }
}

static void present(void)
{
    SDL_GL_SwapWindow(window);
}

int main(int count, char **arguments)
{
    const struct measure_options options = measure_parse(count, arguments);

    open_context();
    create_scene(options.scale);
    measure(&options, &(const struct renderer){draw_frame, present, read_frame});
    return EXIT_SUCCESS;
}
