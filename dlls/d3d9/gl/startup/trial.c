/* One tiny picture, drawn as a program's would be: a batch of three draws, each of which its record moves to a pixel of
 * its own. The third lies in front of the near plane, and so must not show. */
#include "gl/startup/startup.h"

#include "core/box.h"

#include <stdlib.h>

enum {
    CANVAS_WIDTH = 4,
    DRAW_COUNT = 3,
    CORNERS = 4,
    VECTORS_PER_RECORD = 2,
    /* Out of 255. Drivers decode DXT and sRGB with some freedom. */
    TOLERANCE = 6
};

static const float depths[DRAW_COUNT] = {0.25f, 0.75f, -0.25f};
static const D3DCOLOR background = 0x10203040;

struct record {
    struct vec4 offset, value;
};

/* What travels with the commands. Each draw has its own copy of the corners. */
struct data {
    struct record records[DRAW_COUNT];
    struct {
        struct vec4 corners[DRAW_COUNT][CORNERS];
        float numbers[VECTORS_PER_RECORD * DRAW_COUNT];
    } vertices;
    uint16_t indices[CORNERS];
};

static bool is_numbered(enum trial_lookup lookup)
{
    return lookup >= LOOKUP_NUMBERED;
}

static bool has_own_corners(const struct gl_device *gl, const struct trial_scene *scene)
{
    return gl->features.dialect.draw_id || is_numbered(scene->lookup);
}

static void write_heading(const struct glsl_dialect *dialect, uint32_t version, struct text *source)
{
    if (dialect_has_locations(dialect))
        text_printf(source, "#version %u core\n", version);
    else
        text_printf(source, "#version 140\n");
    if (dialect->separate_stages)
        text_printf(source, "#extension GL_ARB_separate_shader_objects : require\n");
}

static const char *start_of_record(const struct glsl_dialect *dialect, enum trial_lookup lookup)
{
    if (is_numbered(lookup))
        return dialect->draw_id ? "gl_BaseInstanceARB" : "int(record_start)";
    return dialect->draw_id ? "gl_DrawIDARB * 2" : "gl_InstanceID * 2";
}

/* These use the same constructs as generated programs, so that a compiler that refuses those refuses these. */
static void write_sources(const struct glsl_dialect *dialect, enum trial_lookup lookup, struct text *sources)
{
    static const char *const colors[] = {[LOOKUP_NONE] = "vec4(value.rgb, gl_FragCoord.z)",
                                         [LOOKUP_SAMPLE] = "texture(sampler0, value.xy)",
                                         [LOOKUP_GATHER] = "textureGather(sampler0, value.xy)",
                                         [LOOKUP_NUMBERED] = "texture(sampler0, value.xy)",
                                         [LOOKUP_SHELF] = "texture(shelf[int(value.z)], value.xy)"};
    const bool is_recent = dialect_has_locations(dialect);
    const char *location = is_recent ? "layout(location = 0) " : "";
    struct text *vertex = &sources[GLSL_VERTEX], *fragment = &sources[GLSL_FRAGMENT];

    write_heading(dialect, dialect->draw_id ? 440 : 330, vertex);
    if (dialect->draw_id)
        text_printf(vertex, "#extension GL_ARB_shader_draw_parameters : require\n");
    else if (is_numbered(lookup))
        text_printf(vertex, "layout(location = %u) in float record_start;\n", NUMBER_LOCATION);
    if (dialect->separate_stages)
        text_printf(vertex, "out gl_PerVertex { vec4 gl_Position; };\n");
    text_printf(vertex,
                "invariant gl_Position;\n%sin vec4 " GLSL_ATTRIBUTE_PREFIX "0;\n%s\n"
                "layout(std140) uniform Records { vec4 records[%u]; };\n"
                "void main() {\n"
                "    int record = %s;\n"
                "    value = records[record + 1];\n"
                "    gl_Position = " GLSL_ATTRIBUTE_PREFIX "0 + records[record];\n"
                "}\n",
                location, is_recent ? "out Varyings { flat vec4 value; };" : "flat out vec4 value;",
                VECTORS_PER_RECORD * DRAW_COUNT, start_of_record(dialect, lookup));

    write_heading(dialect, lookup == LOOKUP_SHELF ? 420 : 330, fragment);
    if (lookup == LOOKUP_SHELF)
        text_printf(fragment, "layout(binding = %u) uniform sampler2D shelf[2];\n", FIRST_SHELF_UNIT);
    if (lookup == LOOKUP_GATHER)
        text_printf(fragment, "#extension GL_ARB_texture_gather : require\n");
    text_printf(fragment,
                "%sout vec4 " GLSL_TARGET_PREFIX "0;\n%s\nuniform sampler2D sampler0;\n"
                "void main() { " GLSL_TARGET_PREFIX "0 = %s; }\n",
                location, is_recent ? "in Varyings { flat vec4 value; };" : "flat in vec4 value;", colors[lookup]);
}

/* False when out of memory. */
static bool choose_program(struct gl_device *gl, enum trial_lookup lookup, struct kept_program *kept)
{
    const struct glsl_dialect *dialect = &gl->features.dialect;
    const struct program_variant variant = {lookup, dialect->draw_id, dialect->separate_stages,
                                            gl->trial.reloads_programs};

    if (kept->program && !memcmp(&kept->variant, &variant, sizeof(variant)))
        return true;
    trial_drop_program(gl, kept);

    struct gl_program *program = kept->program = calloc(1, sizeof(*program));
    if (!program)
        return false;
    kept->variant = variant;
    program->sampler_mask = lookup != LOOKUP_NONE;
    program->separable = dialect->separate_stages;
    write_sources(dialect, lookup, program->sources);
    if (program->sources[GLSL_VERTEX].failed || program->sources[GLSL_FRAGMENT].failed)
        trial_drop_program(gl, kept);
    return kept->program;
}

void trial_drop_program(struct gl_device *gl, struct kept_program *kept)
{
    if (kept->program)
        gl_destroy_program(gl, &(struct gl_destroy_program){kept->program});
    kept->program = NULL;
}

static D3DCOLOR expected_color(const struct trial_scene *scene, uint32_t round, uint32_t pixel)
{
    if (pixel >= DRAW_COUNT || depths[pixel] < 0)
        return background;
    if (scene->lookup != LOOKUP_NONE)
        return scene->expected;
    return D3DCOLOR_ARGB((uint32_t)(255 * depths[pixel]), pixel ? 0xe0 : 0x70, round ? 0xd0 : 0x60, 0xa0);
}

static void fill_data(const struct gl_device *gl, const struct trial_scene *scene, uint32_t round, struct data *data)
{
    const struct glsl_dialect *dialect = &gl->features.dialect;
    const float pixel_width = 2.0f / CANVAS_WIDTH;

    for (uint32_t i = 0; i < COUNT_OF(data->vertices.numbers); i++)
        data->vertices.numbers[i] = (float)i;
    for (uint32_t draw = 0; draw < DRAW_COUNT; draw++) {
        const float depth = dialect->clip_control ? depths[draw] : 2 * depths[draw] - 1;
        /* Where the draws have their own corners, only the right record brings those into view. */
        const float aside = has_own_corners(gl, scene) ? 4.0f * (float)draw : 0;

        data->records[draw].offset = (struct vec4){pixel_width * (float)draw, -aside, depth, 0};
        data->records[draw].value = scene->lookup == LOOKUP_NONE ? color_to_vec4(expected_color(scene, round, draw))
                                                                 : (struct vec4){scene->u, 0.5f, (float)(draw % 2), 0};
        for (uint32_t corner = 0; corner < CORNERS; corner++) {
            data->vertices.corners[draw][corner] =
                (struct vec4){corner & 1 ? pixel_width - 1 : -1, aside + (corner & 2 ? 1.0f : -1.0f), 0, 1};
            data->indices[corner] = corner;
        }
    }
}

/* The first round has no indices, and the second has. */
static void draw_batch(struct gl_device *gl, const struct trial_scene *scene, uint32_t round)
{
    struct data data;
    union {
        struct gl_draw draw;
        uint8_t room[sizeof(struct gl_draw) + DRAW_COUNT * sizeof(struct gl_range)];
    } command = {.draw = {.primitive = D3DPT_TRIANGLESTRIP,
                          .index_size = round ? sizeof(uint16_t) : 0,
                          .records_size = sizeof(data.records),
                          .is_numbered = is_numbered(scene->lookup),
                          .range_count = DRAW_COUNT}};

    for (uint32_t draw = 0; draw < DRAW_COUNT; draw++) {
        const uint32_t first_vertex = has_own_corners(gl, scene) ? draw * CORNERS : 0;
        const uint32_t record = is_numbered(scene->lookup) ? draw * VECTORS_PER_RECORD : 0;

        command.draw.ranges[draw] = round ? (struct gl_range){0, CORNERS, (int32_t)first_vertex, record}
                                          : (struct gl_range){first_vertex, CORNERS, 0, record};
    }
    fill_data(gl, scene, round, &data);
    gl_begin_commands(
        gl, (uint8_t *const[]){(uint8_t *)data.records, (uint8_t *)&data.vertices, (uint8_t *)data.indices},
        (const uint32_t[]){sizeof(data.records), sizeof(data.vertices), sizeof(data.indices)}, DRAW_COUNT);
    gl_draw(gl, &command.draw);
}

static bool is_close(D3DCOLOR a, D3DCOLOR b)
{
    for (uint32_t shift = 0; shift < 32; shift += 8) {
        if (abs((int)(a >> shift & 0xff) - (int)(b >> shift & 0xff)) > TOLERANCE)
            return false;
    }
    return true;
}

static void set_input(struct gl_device *gl, bool has_numbers)
{
    const struct gl_set_attributes attributes = {
        BIT(0) | (has_numbers ? BIT(NUMBER_LOCATION) : 0),
        {{.type = D3DDECLTYPE_FLOAT4}, [NUMBER_LOCATION] = {0, NUMBER_STREAM, D3DDECLTYPE_FLOAT1}}};
    const struct gl_set_stream numbers = {NULL, NUMBER_STREAM, sizeof(struct vec4[DRAW_COUNT][CORNERS]), sizeof(float),
                                          1};

    gl_set_attributes(gl, &attributes);
    gl_set_stream(gl, &(struct gl_set_stream){.stride = sizeof(struct vec4)});
    gl_set_stream(gl, &numbers);
}

static bool draws_rightly(struct gl_device *gl, const struct trial_scene *scene, struct gl_texture *canvas,
                          uint32_t round)
{
    const struct gl_surface surface = {canvas, 0, 0};
    const struct gl_clear clear = {.targets = {.colors = {surface}},
                                   .rect = surface_rect(&surface),
                                   .color = color_to_vec4(background),
                                   .flags = D3DCLEAR_TARGET};
    const struct gl_set_raster raster = raster_plain(&clear.rect);
    D3DCOLOR pixels[CANVAS_WIDTH] = {0};
    bool is_right = true;

    gl_clear(gl, &clear);
    gl_set_targets(gl, &clear.targets);
    gl_set_raster(gl, &raster);
    set_input(gl, is_numbered(scene->lookup));
    draw_batch(gl, scene, round);
    gl_download(gl, &(struct gl_download){surface, pixels});
    for (uint32_t pixel = 0; pixel < CANVAS_WIDTH; pixel++)
        is_right &= is_close(pixels[pixel], expected_color(scene, round, pixel));
    return is_right;
}

static void bind_texture(struct gl_device *gl, const struct trial_scene *scene, struct gl_texture *texture,
                         struct gl_sampler *sampler)
{
    const struct format *format = format_find(scene->format);
    const RECT rect = {0, 0, scene->width, scene->height};
    const D3DBOX box = box_from_rect(&rect);
    const uint8_t address = scene->address ? scene->address : D3DTADDRESS_CLAMP;

    scratch_fit(gl, texture, format, &rect);
    texture_write(gl, &(struct gl_surface){texture, 0, 0}, &box, format, scene->texels,
                  format_row_bytes(format, scene->width) * format_rows(format, scene->height));
    sampler->description =
        (struct sampler_description){.address = {address, D3DTADDRESS_CLAMP, D3DTADDRESS_CLAMP}, .srgb = scene->srgb};
    if (scene->lookup == LOOKUP_SHELF)
        gl_set_shelf(gl, &(struct gl_set_shelf){2, {{texture, sampler}, {texture, sampler}}});
    else
        gl_set_texture(gl, &(struct gl_set_texture){texture, sampler, 0, 0});
}

static enum verdict judge(struct gl_device *gl, const struct gl_program *program, bool is_right)
{
    if (!health_check(gl))
        return VERDICT_UNKNOWN;
    /* Stages that are refused are quietly linked as a whole program. */
    if (program->failed || (program->separable && !program->stages[GLSL_VERTEX]))
        return VERDICT_SHADER_REFUSED;
    if (gl->trial.had_error)
        return VERDICT_GL_ERROR;
    return is_right ? VERDICT_PASSED : VERDICT_WRONG_PICTURE;
}

enum verdict trial_run(struct gl_device *gl, const struct trial_scene *scene, struct kept_program *kept)
{
    struct gl_texture canvas = {0}, texture = {0};
    struct gl_sampler *sampler = choose_program(gl, scene->lookup, kept) ? calloc(1, sizeof(*sampler)) : NULL;

    if (!sampler)
        return VERDICT_UNKNOWN;
    gl->trial.had_error = false;
    device_follow_features(gl);
    scratch_fit(gl, &canvas, format_find(D3DFMT_A8R8G8B8), &(RECT){0, 0, CANVAS_WIDTH, 1});
    if (scene->lookup != LOOKUP_NONE)
        bind_texture(gl, scene, &texture, sampler);
    gl_set_program(gl, &(struct gl_set_program){kept->program});

    /* Twice, since a driver may look at a mapped buffer only when that is first used. */
    const bool is_right = draws_rightly(gl, scene, &canvas, 0) && draws_rightly(gl, scene, &canvas, 1);
    const enum verdict verdict = judge(gl, kept->program, is_right);

    gl_destroy_sampler(gl, &(struct gl_destroy_sampler){sampler});
    texture_unmake(gl, &texture);
    texture_unmake(gl, &canvas);
    gl->wanted = (struct wanted_state){0};
    gl->dirty = GL_DIRTY_ALL;
    return verdict;
}
