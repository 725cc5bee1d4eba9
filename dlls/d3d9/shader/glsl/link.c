#include "shader/glsl/link.h"

#include "shader/glsl/library.h"

enum {
    MAX_HANDED_VECTORS = 8,
    /* However much the driver allows: each component weighs on every vertex. */
    MAX_COMPONENTS_WHEN_HANDING = 59
};

/* llvmpipe reads a flat varying much faster than a uniform, so a few values are handed over that way. More would weigh
 * on every vertex: the draws of a batch must have those in common, so that no fragment has to index the records. */
uint32_t link_handed_vectors(const struct writer *writer)
{
    const struct shader_key *key = writer->key;
    /* Clip distances and the point size count against the limit too; only the position is free. */
    const uint32_t others = (key->fog_source != FOG_OFF) + key->clip_plane_count + key->points + 4 * key->realigns +
                            (key->shelved_samplers ? 4 : 0);
    uint32_t components = 4 * writer->fragment_vectors;

    for (uint32_t i = 0; i < writer->varyings.count; i++)
        components += __builtin_popcount(writer->varyings.semantics[i].mask);

    const bool fits =
        components <= MAX_COMPONENTS_WHEN_HANDING && components + others <= writer->dialect->max_varying_components;

    return fits && writer->fragment_vectors <= MAX_HANDED_VECTORS ? writer->fragment_vectors : 0;
}

bool link_is_flat(const struct writer *writer, const struct semantic *varying)
{
    return writer->key->flat && varying->usage == D3DDECLUSAGE_COLOR;
}

struct phrase link_output_value(const struct writer *writer, D3DDECLUSAGE usage, uint32_t index)
{
    if (writer->outputs[usage] & BIT(index))
        return phrase("%s%u", usage_names[usage], index);
    return phrase("vec4(%s)", usage == D3DDECLUSAGE_COLOR && index == 0 ? "1.0" : "0.0");
}

void link_write_outputs(struct writer *writer)
{
    for (uint32_t i = 0; i < writer->varyings.count; i++) {
        const struct semantic *varying = &writer->varyings.semantics[i];

        writer_line(writer, "%s = %s%s;", writer_varying(writer, GLSL_VERTEX, semantic_name(varying).chars).chars,
                    link_output_value(writer, varying->usage, varying->usage_index).chars,
                    mask_suffix(varying->mask).chars);
    }
    if (writer->key->fog_source != FOG_OFF)
        writer_line(writer, "%s = fog;", writer_varying(writer, GLSL_VERTEX, "fog").chars);
    for (uint32_t i = 0; i < link_handed_vectors(writer); i++)
        writer_line(writer, "%s = records[record + %u];",
                    writer_varying(writer, GLSL_VERTEX, phrase("value%u", i).chars).chars, i);
}

static void append_varying(const struct writer *writer, struct text *out, const char *direction, const char *qualifier,
                           const char *type, const char *name)
{
    if (has_interface_blocks(writer->dialect))
        text_printf(out, "    %s%s %s;\n", qualifier, type, name);
    else
        text_printf(out, "%s%s %s %s;\n", qualifier, direction, type, writer_varying(writer, GLSL_VERTEX, name).chars);
}

static void append_varyings(const struct writer *writer, struct text *out, const char *direction, const char *name)
{
    const struct shader_key *key = writer->key;
    const bool in_block = has_interface_blocks(writer->dialect);

    if (key->capture || !(writer->varyings.count || key->fog_source != FOG_OFF || key->realigns ||
                          key->shelved_samplers || link_handed_vectors(writer)))
        return;
    text_printf(out, "\n");
    if (in_block)
        text_printf(out, "%s Varyings {\n", direction);
    for (uint32_t i = 0; i < writer->varyings.count; i++) {
        const struct semantic *varying = &writer->varyings.semantics[i];
        struct phrase qualifier = phrase("%s", link_is_flat(writer, varying) ? "flat "
                                               : varying->centroid           ? "centroid "
                                                                             : "");

        /* In GLSL 1.50 the keyword is "centroid in", even in a block. */
        if (in_block && qualifier.chars[0])
            qualifier = phrase("%s%s ", qualifier.chars, direction);
        append_varying(writer, out, direction, qualifier.chars, mask_type(varying->mask), semantic_name(varying).chars);
    }
    /* The depth of pre-transformed vertices is linear on the screen. */
    if (key->fog_source != FOG_OFF)
        append_varying(writer, out, direction,
                       key->fog_source == FOG_TABLE_Z && key->vertex.pretransformed ? "noperspective " : "", "float",
                       "fog");
    if (key->realigns)
        append_varying(writer, out, direction, "", "vec4", "snap");
    if (key->shelved_samplers)
        append_varying(writer, out, direction, "flat ", "ivec4", "places");
    for (uint32_t i = 0; i < link_handed_vectors(writer); i++)
        append_varying(writer, out, direction, "flat ", "vec4", phrase("value%u", i).chars);
    if (in_block)
        text_printf(out, "} %s;\n", name);
}

static void append_value(const struct writer *writer, struct text *out, const struct record_value *value)
{
    const bool is_matrix = value->count == 3 || value->count == 4;

    text_printf(out, "#define %s", value->name);
    if (value->stage == GLSL_FRAGMENT && value->count > MAX_HANDED_VECTORS) {
        text_printf(out, "(index) first_record[%u + (index)]\n", value->first);
    } else if (value->stage == GLSL_FRAGMENT && writer->plan->common_vectors) {
        text_printf(out, " first_record[%u]\n", value->first);
    } else if (value->stage == GLSL_FRAGMENT) {
        text_printf(out, " %s\n", writer_varying(writer, GLSL_FRAGMENT, phrase("value%u", value->first).chars).chars);
    } else if (is_matrix) {
        text_printf(out, " mat%u(", value->count);
        for (uint32_t i = 0; i < value->count; i++)
            text_printf(out, "%srecords[record + %u]%s", i ? ", " : "", value->first + i,
                        value->count == 3 ? ".xyz" : "");
        text_printf(out, ")\n");
    } else if (value->count > 1) {
        text_printf(out, "(index) records[record + %u + (index)]\n", value->first);
    } else {
        text_printf(out, " records[record + %u]\n", value->first);
    }
}

static bool numbers_by_draw_id(const struct writer *writer)
{
    return writer->dialect->draw_id && writer->plan->record_vectors && !writer->key->single_draw;
}

static void append_records(const struct writer *writer, struct text *out, enum glsl_stage stage)
{
    const struct program_plan *plan = writer->plan;

    if (!(stage == GLSL_VERTEX ? plan->record_vectors : writer->fragment_vectors))
        return;
    if (stage == GLSL_VERTEX) {
        text_printf(out, "\n// Each draw of a batch has its own record.\n");
        text_printf(out, "layout(std140) uniform Records {\n    vec4 records[%u];\n};\n",
                    plan->is_numbered ? writer->dialect->max_record_vectors : plan->record_vectors * plan->batch_limit);
        if (plan->has_number_attribute)
            text_printf(out, "layout(location = %u) in float record_start;\n", NUMBER_LOCATION);
        text_printf(out, "%s;\n", writer->key->single_draw ? "const int record = 0" : "int record = 0");
    } else if (plan->common_vectors) {
        text_printf(out, "\nlayout(std140) uniform FirstRecord {\n    vec4 first_record[%u];\n};\n",
                    plan->common_vectors);
    }
    for (uint32_t i = 0; i < writer->value_count; i++)
        if (writer->values[i].stage == stage)
            append_value(writer, out, &writer->values[i]);
}

static void append_main(const struct writer *writer, struct text *out, enum glsl_stage stage)
{
    text_printf(out, "\nvoid main() {\n");
    if (stage == GLSL_VERTEX && writer->plan->record_vectors && writer->key->numbered)
        text_printf(out, "    record = %s;\n", writer->dialect->draw_id ? "gl_BaseInstanceARB" : "int(record_start)");
    else if (stage == GLSL_VERTEX && writer->plan->record_vectors && !writer->key->single_draw)
        text_printf(out, "    record = %s * %u;\n", writer->dialect->draw_id ? "gl_DrawIDARB" : "gl_InstanceID",
                    writer->plan->record_vectors);
    if (stage == GLSL_VERTEX && writer->key->shelved_samplers)
        text_printf(out, "    outputs.places = ivec4(records[record + %u]);\n", writer->plan->record_vectors - 1);
    text_printf(out, "%s}\n", text_chars(&writer->texts[stage].body));
}

static bool gathers(const struct writer *writer)
{
    return writer->dialect->texture_gather && memchr(writer->key->samplers, SAMPLER_FETCH4, MAX_SAMPLERS);
}

/* A stage that is linked by itself must declare these. */
static void append_built_in_outputs(const struct shader_key *key, struct text *out)
{
    text_printf(out, "\nout gl_PerVertex {\n    vec4 gl_Position;\n%s", key->points ? "    float gl_PointSize;\n" : "");
    if (key->clip_plane_count)
        text_printf(out, "    float gl_ClipDistance[%u];\n", key->clip_plane_count);
    text_printf(out, "};");
}

static void append_stage(const struct writer *writer, struct text *out, enum glsl_stage stage)
{
    const struct stage_text *text = &writer->texts[stage];
    const bool reads_draw_id = stage == GLSL_VERTEX && numbers_by_draw_id(writer);
    const bool reads_shelf = stage == GLSL_FRAGMENT && writer->key->shelved_samplers;
    const uint32_t version = reads_draw_id ? 440 : reads_shelf ? 420 : min_u32(writer->dialect->version, 330);

    text_printf(out, "#version %u%s\n", version, version >= 150 ? " core" : "");
    if (reads_draw_id)
        text_printf(out, "#extension GL_ARB_shader_draw_parameters : require\n");
    if (gathers(writer))
        text_printf(out, "#extension GL_ARB_texture_gather : require\n");
    if (stage == GLSL_FRAGMENT && writer->key->coverage_samples)
        text_printf(out, "#extension GL_ARB_sample_shading : require\n");
    if (writer->plan->separable)
        text_printf(out, "#extension GL_ARB_separate_shader_objects : require\n");
    if (writer->plan->separable && stage == GLSL_VERTEX)
        append_built_in_outputs(writer->key, out);
    if (stage != GLSL_FRAGMENT)
        text_printf(out, "\ninvariant gl_Position;");
    if (reads_shelf)
        text_printf(out, "\nlayout(binding = %u) uniform sampler2D shelf[%u];", FIRST_SHELF_UNIT,
                    writer->dialect->shelf_size);
    text_printf(out, "\n%s", text_chars(&text->declarations));

    if (stage != GLSL_VERTEX)
        append_varyings(writer, out, "in", stage == GLSL_GEOMETRY ? "inputs[]" : "inputs");
    if (stage != GLSL_FRAGMENT)
        append_varyings(writer, out, "out", "outputs");
    if (stage != GLSL_GEOMETRY)
        append_records(writer, out, stage);
    library_append(out, text, writer->dialect);
    text_printf(out, "%s", text_chars(&text->functions));
    append_main(writer, out, stage);
}

void link_assemble(struct writer *writer, struct text sources[GLSL_STAGE_COUNT])
{
    struct program_plan *plan = writer->plan;

    plan->is_numbered = writer->key->numbered;
    plan->has_number_attribute = plan->is_numbered && !writer->dialect->draw_id;
    plan->shelved_samplers = writer->key->shelved_samplers;
    plan->record_vectors += plan->shelved_samplers != 0;

    const uint32_t fitting = writer->dialect->max_record_vectors / max_u32(plan->record_vectors, 1);

    plan->separable = writer->dialect->separate_stages && !writer->key->wraps && !writer->key->capture;
    plan->batch_limit = writer->key->single_draw ? 1 : min_u32(fitting, MAX_BATCH_DRAWS);
    plan->common_vectors = writer->fragment_vectors - link_handed_vectors(writer);
    for (enum glsl_stage stage = 0; stage < GLSL_STAGE_COUNT; stage++)
        if (writer->texts[stage].body.length)
            append_stage(writer, &sources[stage], stage);
}
