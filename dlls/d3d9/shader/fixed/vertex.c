/* GLSL for fixed-function transformation and texture coordinates. */
#include "shader/fixed/fixed.h"

static bool needs_eye_position(const struct shader_key *key)
{
    const struct fixed_vertex_key *vertex = &key->vertex;

    return vertex->local_viewer || vertex->scale_points || key->fog_source == FOG_FROM_EYE || key->clip_plane_count ||
           vertex->light_counts[D3DLIGHT_POINT - 1] || vertex->light_counts[D3DLIGHT_SPOT - 1];
}

/* A bit for each enum coordinate_source in use. */
static uint32_t coordinate_sources(const struct shader_key *key)
{
    uint32_t sources = 0;

    for (uint32_t i = 0; i < MAX_STAGES; i++)
        sources |= BIT(key->vertex.coordinates[i].source);
    return sources;
}

static struct phrase world_value(struct writer *writer, const char *name, enum record_part part, uint32_t matrix)
{
    return writer_value(writer, writer->key->vertex.blend_matrices ? phrase("%s%u", name, matrix).chars : name, part,
                        STATE_OFFSET(transforms[TRANSFORM_WORLD0]) + matrix * sizeof(D3DMATRIX),
                        part == RECORD_NORMAL_TO_EYE ? 3 : 4);
}

static struct phrase tweened(struct writer *writer, D3DDECLUSAGE usage)
{
    const struct phrase first = writer_attribute(writer, usage, 0);

    if (!writer->key->vertex.tween)
        return phrase("%s.xyz", first.chars);

    const struct phrase second = writer_attribute(writer, usage, 1);

    return phrase("mix(%s.xyz, %s.xyz, %s.x)", first.chars, second.chars,
                  writer_value(writer, "tween_factor", RECORD_FLOAT, STATE_OFFSET(render[D3DRS_TWEENFACTOR]), 1).chars);
}

static void write_weights(struct writer *writer)
{
    static const char *const weights[MAX_BLEND_MATRICES] = {"1.0, 0.0, 0.0, 0.0", "$0.x, 1.0 - $0.x, 0.0, 0.0",
                                                            "$0.xy, 1.0 - $0.x - $0.y, 0.0",
                                                            "$0.xyz, 1.0 - $0.x - $0.y - $0.z"};
    const struct fixed_vertex_key *vertex = &writer->key->vertex;
    const struct phrase given =
        vertex->blend_matrices > 1 ? writer_attribute(writer, D3DDECLUSAGE_BLENDWEIGHT, 0) : phrase("none");

    writer_line(writer, "vec4 weights = vec4(%s);",
                phrase_from_formula(weights[vertex->blend_matrices - 1], &given).chars);
    if (vertex->blend_indices == INDICES_NONE)
        return;

    const struct phrase indices = writer_attribute(writer, D3DDECLUSAGE_BLENDINDICES, 0);

    /* The table ends with one matrix that stands for all those that were never set. */
    writer->plan->recipe.table = TABLE_MATRICES;
    writer_line(writer, "ivec4 rows = clamp(ivec4(%s%s), 0, int(%s.x)) * %d;", indices.chars,
                vertex->blend_indices == INDICES_IN_COLOR ? ".zyxw * 255.0 + 0.5" : "",
                writer_value(writer, "matrix_count", RECORD_INT, STATE_OFFSET(world_matrices_set), 1).chars,
                TABLE_VECTORS_PER_MATRIX);
}

static void write_blending(struct writer *writer)
{
    const struct fixed_vertex_key *vertex = &writer->key->vertex;

    write_weights(writer);
    writer_line(writer, "vec4 eye_position = vec4(0.0);");
    if (vertex->has_normal)
        writer_line(writer, "vec3 normal = vec3(0.0);");
    for (uint32_t i = 0; i < vertex->blend_matrices; i++) {
        const char component = "xyzw"[i];
        const bool indexed = vertex->blend_indices != INDICES_NONE;

        writer_line(writer, "eye_position += weights.%c * (%s * model_position);", component,
                    indexed ? phrase("table_mat4(rows.%c)", component).chars
                            : world_value(writer, "to_eye_space", RECORD_TO_EYE, i).chars);
        if (vertex->has_normal)
            writer_line(writer, "normal += weights.%c * (%s * model_normal);", component,
                        indexed ? phrase("table_mat3(rows.%c + 4)", component).chars
                                : world_value(writer, "normal_to_eye_space", RECORD_NORMAL_TO_EYE, i).chars);
    }
    writer_line(
        writer, "vec4 position = %s * eye_position;",
        writer_value(writer, "projection", RECORD_VECTORS, STATE_OFFSET(transforms[TRANSFORM_PROJECTION]), 4).chars);
}

static void write_transformation(struct writer *writer)
{
    const struct fixed_vertex_key *vertex = &writer->key->vertex;
    const uint32_t sources = coordinate_sources(writer->key);
    const bool reflects = sources & (BIT(COORDINATES_REFLECTION) | BIT(COORDINATES_SPHERE_MAP));

    /* The w of a four-component position is ignored. */
    writer_line(writer, "vec4 model_position = vec4(%s, 1.0);", tweened(writer, D3DDECLUSAGE_POSITION).chars);
    if (vertex->has_normal)
        writer_line(writer, "vec3 model_normal = %s;", tweened(writer, D3DDECLUSAGE_NORMAL).chars);

    if (vertex->blend_matrices) {
        write_blending(writer);
    } else {
        /* Never by way of the eye position, so that every pass over a mesh gives the same depth. */
        writer_line(writer, "vec4 position = %s * model_position;",
                    world_value(writer, "to_clip_space", RECORD_TO_CLIP, 0).chars);
        if (needs_eye_position(writer->key) || sources & BIT(COORDINATES_POSITION))
            writer_line(writer, "vec4 eye_position = %s * model_position;",
                        world_value(writer, "to_eye_space", RECORD_TO_EYE, 0).chars);
        if (vertex->has_normal)
            writer_line(writer, "vec3 normal = %s * model_normal;",
                        world_value(writer, "normal_to_eye_space", RECORD_NORMAL_TO_EYE, 0).chars);
    }

    if (vertex->normalize)
        writer_line(writer, "normal = unit(normal);");
    if (!vertex->has_normal && (reflects || sources & BIT(COORDINATES_NORMAL)))
        writer_line(writer, "vec3 normal = vec3(0.0);");
    if (reflects || vertex->lit_specular)
        writer_line(writer, "vec3 to_eye = %s;",
                    vertex->local_viewer ? "unit(-eye_position.xyz)" : "vec3(0.0, 0.0, -1.0)");
    if (reflects)
        writer_line(writer, "vec3 reflection = %s;",
                    vertex->printed_reflection ? "2.0 * normal.z * normal - vec3(0.0, 0.0, 1.0)"
                                               : "2.0 * dot(to_eye, normal) * normal - to_eye");
}

static void write_pretransformed(struct writer *writer)
{
    const struct shader_key *key = writer->key;

    writer_line(writer, "vec4 screen_position = %s;", writer_attribute(writer, D3DDECLUSAGE_POSITIONT, 0).chars);
    writer_line(writer, "vec4 position = from_screen(screen_position);");
    for (uint32_t i = 0; i < MAX_SEMANTICS; i++) {
        if (!(key->vertex.passed_inputs >> i & 1))
            continue;

        const struct semantic *input = &writer->pixel_shader->inputs.semantics[i];

        writer_output(writer, input->usage, input->usage_index, "%s",
                      writer_attribute(writer, input->usage, input->usage_index).chars);
    }
}

/* The first `size` components of a vector, then `next`, then zeros. */
static struct phrase padded(const char *vector, uint32_t size, const char *next)
{
    static const char *const zeros[] = {"", ", 0.0, 0.0", ", 0.0", ""};

    if (size == 4)
        return phrase("%s", vector);
    return phrase("vec4(%s%s, %s%s)", vector, mask_suffix(BIT(size) - 1).chars, next, zeros[size]);
}

const char *const generated_coordinates[COORDINATES_MISSING + 1] = {
    [COORDINATES_NORMAL] = "normal",         [COORDINATES_POSITION] = "eye_position",
    [COORDINATES_REFLECTION] = "reflection", [COORDINATES_SPHERE_MAP] = "sphere_map(reflection)",
    [COORDINATES_MISSING] = "vec3(0.0)",
};

static void write_coordinates(struct writer *writer, uint32_t stage)
{
    const struct coordinate_key key = writer->key->vertex.coordinates[stage];
    struct phrase value = key.source == COORDINATES_FROM_VERTEX
                              ? writer_attribute(writer, D3DDECLUSAGE_TEXCOORD, key.set)
                              : phrase("%s", generated_coordinates[key.source]);

    /* The matrix sees a 1 after the last component, so a pair of coordinates is moved by its third row. */
    value = padded(value.chars, key.size, key.count ? "1.0" : "0.0");
    if (key.count)
        value = padded(phrase("(vertex_shared.texture_matrices[%u] * %s)", stage, value.chars).chars, key.count, "0.0");
    writer_output(writer, D3DDECLUSAGE_TEXCOORD, stage, "%s", value.chars);
    if (key.divisor && key.divisor < 4)
        writer_line(writer, "texcoord%u.w = texcoord%u.%c;", stage, stage, "xyz"[key.divisor - 1]);
}

static void write_point_size(struct writer *writer)
{
    if (writer->key->vertex.has_point_size)
        writer_output(writer, D3DDECLUSAGE_PSIZE, 0, "%s", writer_attribute(writer, D3DDECLUSAGE_PSIZE, 0).chars);
}

void fixed_write_vertex(struct writer *writer)
{
    const struct shader_key *key = writer->key;
    const struct fixed_vertex_key *vertex = &key->vertex;
    const bool unlit_colors[] = {vertex->has_diffuse, vertex->has_specular && !vertex->lit_specular};

    if (vertex->pretransformed)
        write_pretransformed(writer);
    else
        write_transformation(writer);
    if (key->general) {
        write_point_size(writer);
        general_write_vertex_outputs(writer);
        return;
    }

    for (uint32_t i = 0; i < COUNT_OF(unlit_colors); i++)
        if (unlit_colors[i])
            writer_output(writer, D3DDECLUSAGE_COLOR, i, "saturate(%s)",
                          writer_attribute(writer, D3DDECLUSAGE_COLOR, i).chars);
    write_point_size(writer);
    if (vertex->lit_diffuse || vertex->lit_specular)
        fixed_write_lighting(writer);

    if (key->coordinates_read)
        writer_heading(writer, "Texture coordinates");
    FOR_EACH_BIT (stage, key->coordinates_read & (BIT(MAX_STAGES) - 1))
        write_coordinates(writer, stage);
}
