/* The `objects` scene written by hand in OpenGL, with instanced draws of each mesh. */
#include "../gl_kit.h"
#include "../measure.h"

#include <glad/wgl.h>
#include <stddef.h>
#include <stdlib.h>

enum {
    POSITION,
    NORMAL,
    WORLD
};

/* llvmpipe is much slower if it has to keep more than this between two flushes. */
enum {
    MOST_INDICES_IN_A_DRAW = 12288
};

static const char vertex_source[] =
    "#version 330 core\n"
    "layout(location = 0) in vec4 position;\n"
    "layout(location = 1) in vec3 normal;\n"
    "layout(location = 2) in mat4 world;\n"
    "uniform mat4 projection;\n"
    "uniform vec2 half_pixel;\n"
    "out vec3 ray;\n"
    "void main() {\n"
    "    vec4 place = world * position, clip = projection * place;\n"
    "    ray = reflect(normalize(place.xyz), normalize(mat3(world) * normal));\n" GLSL_SET_POSITION "}\n";

static const char fragment_source[] = "#version 330 core\n"
                                      "uniform samplerCube sky;\n"
                                      "in vec3 ray;\n"
                                      "out vec4 colour;\n"
                                      "void main() { colour = texture(sky, ray); }\n";

static HDC window_dc;
static struct field field;
static D3DMATRIX *worlds;
static GLuint world_buffer;
static struct batch {
    GLuint vertex_array;
    uint32_t index_count, first_instance, instance_count;
} batches[FIELD_SHAPES];

static GLADapiproc find_function(const char *name)
{
    const PROC extension = wglGetProcAddress(name);

    return (GLADapiproc)(extension ? extension : GetProcAddress(GetModuleHandleA("opengl32.dll"), name));
}

static void open_context(void)
{
    const PIXELFORMATDESCRIPTOR format = {
        .nSize = sizeof(format),
        .nVersion = 1,
        .dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_DOUBLEBUFFER,
        .cColorBits = 24,
        .cDepthBits = 24,
        .cStencilBits = 8,
    };

    window_dc = GetDC(window_open("instanced OpenGL", (struct extent){FRAME_WIDTH, FRAME_HEIGHT}));
    if (!SetPixelFormat(window_dc, ChoosePixelFormat(window_dc, &format), &format) ||
        !wglMakeCurrent(window_dc, wglCreateContext(window_dc)) || gladLoadGL(find_function) < GLAD_MAKE_VERSION(3, 3))
        die("OpenGL 3.3 is not available");

    const PFNWGLSWAPINTERVALEXTPROC set_interval = (PFNWGLSWAPINTERVALEXTPROC)find_function("wglSwapIntervalEXT");
    if (set_interval)
        set_interval(0);
}

static void point_at_instance(uintptr_t instance)
{
    for (GLuint row = 0; row < 4; row++)
        set_attribute(WORLD + row, 4, sizeof(D3DMATRIX), (4 * instance + row) * sizeof(float[4]), 1);
}

static void create_batch(struct batch *batch, const struct field_shape *from)
{
    struct geometry geometry = geometry_create(from->surface, from->columns, from->rows);

    batch->index_count = geometry.index_count;
    glGenVertexArrays(1, &batch->vertex_array);
    glBindVertexArray(batch->vertex_array);
    create_buffer(GL_ELEMENT_ARRAY_BUFFER, geometry.index_count * sizeof(uint16_t), geometry.indices);
    create_buffer(GL_ARRAY_BUFFER, geometry.vertex_count * sizeof(struct vertex), geometry.vertices);
    set_attribute(POSITION, 3, sizeof(struct vertex), offsetof(struct vertex, position), 0);
    set_attribute(NORMAL, 3, sizeof(struct vertex), offsetof(struct vertex, normal), 0);
    glBindBuffer(GL_ARRAY_BUFFER, world_buffer);
    geometry_destroy(&geometry);
}

static int compare_shapes(const void *a, const void *b)
{
    return ((const struct field_object *)a)->shape - ((const struct field_object *)b)->shape;
}

static void create_scene(uint32_t scale)
{
    field = field_create(FIELD_OBJECTS * scale);
    qsort(field.objects, field.count, sizeof(*field.objects), compare_shapes);
    for (uint32_t i = field.count; i-- > 0;) {
        batches[field.objects[i].shape].first_instance = i;
        batches[field.objects[i].shape].instance_count++;
    }
    worlds = must_allocate(field.count, sizeof(*worlds));
    glGenBuffers(1, &world_buffer);
    for (int i = 0; i < FIELD_SHAPES; i++)
        create_batch(&batches[i], &field_shapes[i]);

    start_program(vertex_source, fragment_source);
    use_sky();
}

static void draw(uint32_t frame)
{
    field_animate(&field, frame);
    for (uint32_t i = 0; i < field.count; i++)
        worlds[i] = field_world(&field, &field.objects[i]);
    glBufferData(GL_ARRAY_BUFFER, field.count * sizeof(*worlds), worlds, GL_STREAM_DRAW);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    for (const struct batch *batch = batches; batch < batches + FIELD_SHAPES; batch++) {
        const uint32_t most = MOST_INDICES_IN_A_DRAW / batch->index_count;

        glBindVertexArray(batch->vertex_array);
        for (uint32_t done = 0; done < batch->instance_count; done += most) {
            const uint32_t left = batch->instance_count - done;

            point_at_instance(batch->first_instance + done);
            glDrawElementsInstanced(GL_TRIANGLES, batch->index_count, GL_UNSIGNED_SHORT, NULL,
                                    left < most ? left : most);
            /* So that the rasteriser works beside this thread, as it does for d3d9gl. */
            glFlush();
        }
    }
}

static void present(void)
{
    SwapBuffers(window_dc);
}

int main(int count, char **arguments)
{
    const struct measure_options options = measure_parse(count, arguments);

    open_context();
    create_scene(options.scale);
    measure(&options, &(const struct renderer){draw, present, read_frame});
    return EXIT_SUCCESS;
}
