/* Writes a program: fixed function or bytecode for each stage, and the steps that follow either. */
#define LOG_CHANNEL CHANNEL_SHADER
#include "shader/fixed/fixed.h"
#include "shader/glsl/link.h"
#include "shader/glsl/probing.h"
#include "shader/glsl/scaling.h"
#include "shader/glsl/wrap.h"
#include "shader/translate/translate.h"
#include "support/log.h"

#include <stdlib.h>

const char *const captured_varyings[CAPTURED_VARYING_COUNT] = {
    "captured_position",  "captured_color0",    "captured_color1",    "captured_fog_and_size",
    "captured_texcoord0", "captured_texcoord1", "captured_texcoord2", "captured_texcoord3",
    "captured_texcoord4", "captured_texcoord5", "captured_texcoord6", "captured_texcoord7",
};

static const char *const fog_functions[] = {
    [D3DFOG_EXP] = "exp_fog", [D3DFOG_EXP2] = "exp2_fog", [D3DFOG_LINEAR] = "linear_fog"};

static void write_alpha_test(struct writer *writer)
{
    static const char *const failures[] = {
        [D3DCMP_LESS] = ">=",    [D3DCMP_EQUAL] = "!=",    [D3DCMP_LESSEQUAL] = ">",
        [D3DCMP_GREATER] = "<=", [D3DCMP_NOTEQUAL] = "==", [D3DCMP_GREATEREQUAL] = "<"};
    const D3DCMPFUNC function = writer->key->alpha_test;

    if (has_general_pixel_stage(writer->key))
        general_write_alpha_test(writer);
    else if (function == D3DCMP_NEVER)
        writer_line(writer, "if (pixel_shared.alpha_reference.x >= 0.0) discard;");
    else
        writer_line(writer, "if (round(saturate(color.a) * 255.0) %s pixel_shared.alpha_reference.x) discard;",
                    failures[function]);
}

static void write_fog(struct writer *writer)
{
    struct phrase amount = writer_varying(writer, GLSL_FRAGMENT, "fog");

    if (has_general_pixel_stage(writer->key))
        amount = phrase("fog_setting.x >= %u.0 ? %s : %s", FOG_TABLE_Z,
                        general_fog(writer, amount.chars, "pixel_shared.fog").chars, amount.chars);
    else if (writer->key->fog_source >= FOG_TABLE_Z)
        amount = phrase("%s(%s, pixel_shared.fog)", fog_functions[writer->key->fog_formula], amount.chars);
    writer_line(writer, "color.rgb = mix(color.rgb, pixel_shared.fog_color.rgb, %s);", amount.chars);
}

static void write_dither(struct writer *writer)
{
    const struct dither_key *dither = &writer->key->dither;
    const uint32_t green = BIT(dither->green_bits) - 1, others = min_u32(green, BIT(5) - 1);

    writer_line(writer, "color.%s = %s(color, vec4(%u.0, %u.0, %u.0, %u.0), %s).%s;", dither->alpha ? "rgba" : "rgb",
                dither->srgb ? "dither_srgb" : "dither", others, green, others, others,
                dither->enlarged ? "own_pixel()" : "gl_FragCoord.xy", dither->alpha ? "rgba" : "rgb");
}

/* The samples that the driver has added follow the mask's bits again, in turn. */
static void write_coverage(struct writer *writer)
{
    const uint32_t samples = writer->key->coverage_samples;
    uint32_t repeats = 0;

    for (uint32_t first = 0; first < D3DMULTISAMPLE_16_SAMPLES; first += samples)
        repeats |= BIT(first);
    writer_line(writer, "gl_SampleMask[0] = ((1 << int(saturate(color.a) * %u.0 + 0.5)) - 1) * %u;", samples, repeats);
}

static void write_fragment_stage(struct writer *writer)
{
    const struct shader_key *key = writer->key;

    writer_begin_stage(writer, GLSL_FRAGMENT);
    writer_declare_target(writer, 0);
    scaling_begin_fragment(writer);
    if (writer->pixel_shader)
        translate_shader(writer, writer->pixel_shader);
    else
        fixed_write_pixel(writer);

    const size_t shading_length = writer->lines->length;
    if (key->alpha_test)
        write_alpha_test(writer);
    if (key->coverage_samples)
        write_coverage(writer);
    if (key->fog_source != FOG_OFF)
        write_fog(writer);
    if (key->dither.green_bits)
        write_dither(writer);
    writer_line(writer, "target0 = color;");
    if (writer->probe)
        probing_end_fragment(writer, shading_length);
    writer->fragment_vectors = writer->plan->record_vectors;
}

/* A distance for table fog; otherwise how much of the fog's color shows. */
static struct phrase fog_value(const struct writer *writer, enum fog_source source)
{
    const struct shader_key *key = writer->key;

    switch (source) {
    case FOG_TABLE_Z:
        return phrase("%s.z", key->vertex.pretransformed ? "screen_position" : "position");
    case FOG_TABLE_W:
        return phrase("position.w");
    case FOG_FROM_EYE:
        return phrase("%s(%s, vertex_shared.fog)", fog_functions[key->fog_formula],
                      key->vertex.range_fog ? "length(eye_position.xyz)" : "abs(eye_position.z)");
    default:
        if (writer->outputs[D3DDECLUSAGE_FOG] & BIT(0))
            return phrase("1.0 - saturate(fog0.x)");
        return phrase("1.0 - saturate(%s.a)", link_output_value(writer, D3DDECLUSAGE_COLOR, 1).chars);
    }
}

static void write_general_fog_value(struct writer *writer)
{
    writer_setting(writer, "fog_setting", SETTING(fog));
    writer_line(writer, "float fog = 0.0;");
    for (enum fog_source source = FOG_FROM_FACTOR; source <= FOG_TABLE_W; source++) {
        if (source == FOG_FROM_EYE && (writer->vertex_shader || writer->key->vertex.pretransformed))
            continue;

        const struct phrase value =
            source == FOG_FROM_EYE
                ? general_fog(writer, "fog_setting.z != 0.0 ? length(eye_position.xyz) : abs(eye_position.z)",
                              "vertex_shared.fog")
                : fog_value(writer, source);

        writer_line(writer, "fog = fog_setting.x == %u.0 ? %s : fog;", source, value.chars);
    }
}

static void write_point_size(struct writer *writer)
{
    writer_line(writer, "float point_size = %s.x%s;",
                writer->outputs[D3DDECLUSAGE_PSIZE] & BIT(0) ? "psize0" : "vertex_shared.point_size",
                writer->key->vertex.scale_points ? " * scale_point(length(eye_position.xyz))" : "");
    writer_line(writer, "point_size = min(max(point_size, vertex_shared.point_size.y), vertex_shared.point_size.z);");
}

static void write_capture(struct writer *writer)
{
    for (size_t i = 0; i < CAPTURED_VARYING_COUNT; i++)
        writer_declare(writer, "out vec4 %s;", captured_varyings[i]);
    writer_line(writer, "gl_Position = captured_position = position;");
    writer_line(writer, "captured_fog_and_size = vec4(1.0 - fog, point_size, 0.0, 0.0);");
    for (uint32_t i = 0; i < 2; i++)
        writer_line(writer, "captured_color%u = %s;", i, link_output_value(writer, D3DDECLUSAGE_COLOR, i).chars);
    for (uint32_t i = 0; i < MAX_STAGES; i++)
        writer_line(writer, "captured_texcoord%u = %s;", i, link_output_value(writer, D3DDECLUSAGE_TEXCOORD, i).chars);
}

static void write_position(struct writer *writer)
{
    const struct shader_key *key = writer->key;

    /* Planes are in world space for fixed function, and in clip space for a shader. */
    for (uint32_t i = 0; i < key->clip_plane_count; i++)
        writer_line(writer, "gl_ClipDistance[%u] = dot(%s[%u]);", i,
                    writer->vertex_shader ? "position, vertex_shared.clip_planes"
                                          : "eye_position, vertex_shared.eye_planes",
                    i);
    writer->plan->clip_mask = BIT(key->clip_plane_count) - 1;

    if (key->scaled)
        scaling_write_position(writer);
    else
        writer_line(writer, "position.xy = vec2(position.x, -position.y) + vertex_shared.half_pixel.xy * position.w;");
    if (!writer->dialect->clip_control)
        writer_line(writer, "position.z = 2.0 * position.z - position.w;");
    if (key->points) {
        /* OpenGL draws a pixel for a point of no size, unless it is out of sight. */
        writer_line(writer, "gl_PointSize = %s;",
                    key->scaled ? "max(max(point_size, 1.0) * scaling.ratio.y, 1.0)" : "point_size");
        writer_line(writer, "if (point_size <= 0.0) position = vec4(4.0, 4.0, 4.0, 1.0);");
    }
    writer_line(writer, "gl_Position = position;");
}

static void write_vertex_stage(struct writer *writer)
{
    const struct shader_key *key = writer->key;

    writer_begin_stage(writer, GLSL_VERTEX);
    if (writer->vertex_shader)
        translate_shader(writer, writer->vertex_shader);
    else
        fixed_write_vertex(writer);

    writer_heading(writer, "Outputs");
    if (has_general_pixel_stage(key))
        write_general_fog_value(writer);
    else if (key->fog_source != FOG_OFF || key->capture)
        writer_line(writer, "float fog = %s;", fog_value(writer, key->fog_source).chars);
    if (key->points)
        write_point_size(writer);
    if (key->capture) {
        write_capture(writer);
    } else {
        link_write_outputs(writer);
        write_position(writer);
    }
}

bool shader_generate_probe(const struct shader_key *key, const struct shader_inputs *inputs, struct shader_probe *probe,
                           struct program_plan *plan, struct text sources[GLSL_STAGE_COUNT])
{
    struct writer writer = {
        .key = key,
        .dialect = inputs->dialect,
        .vertex_shader = key->vertex_shader ? inputs->vertex_shader : NULL,
        .pixel_shader = key->pixel_shader ? inputs->pixel_shader : NULL,
        .plan = plan,
        .probe = probe,
    };

    memset(plan, 0, sizeof(*plan));
    plan->vertices_in_table = key->wraps && !inputs->dialect->geometry_stage;
    if (!key->capture)
        write_fragment_stage(&writer);
    write_vertex_stage(&writer);
    if (plan->vertices_in_table)
        wrap_in_vertex_stage(&writer);
    else if (key->wraps)
        wrap_in_geometry_stage(&writer);
    plan->uses_vertex_table = plan->recipe.table != TABLE_UNUSED;
    plan->uses_scaling = key->scaled || key->scaled_samplers;
    link_assemble(&writer, sources);

    for (size_t i = 0; i < GLSL_STAGE_COUNT; i++) {
        struct stage_text *text = &writer.texts[i];

        writer.failed |= text->declarations.failed || text->functions.failed || text->body.failed || sources[i].failed;
        if (strstr(text_chars(&sources[i]), PHRASE_TOO_LONG)) {
            ERR("an expression of a generated program is longer than %u characters",
                (uint32_t)sizeof(struct phrase) - 1);
            writer.failed = true;
        }
        text_free(&text->declarations);
        text_free(&text->functions);
        text_free(&text->body);
    }
    free(writer.values);
    return !writer.failed;
}

bool shader_generate(const struct shader_key *key, const struct shader_inputs *inputs, struct program_plan *plan,
                     struct text sources[GLSL_STAGE_COUNT])
{
    return shader_generate_probe(key, inputs, NULL, plan, sources);
}
