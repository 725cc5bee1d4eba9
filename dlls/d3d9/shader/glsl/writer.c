#include "shader/glsl/writer.h"

#include "shader/glsl/probing.h"
#include "support/memory.h"

#include <stdio.h>

static const struct sampler_syntax {
    const char *type;
    /* The components of the coordinates, and of the gradients. */
    uint8_t mask, gradient_mask;
    bool compares;
} sampler_syntax[SAMPLER_FORM_COUNT] = {
    [SAMPLER_2D] = {"sampler2D", MASK_XY, MASK_XY, false},
    [SAMPLER_CUBE] = {"samplerCube", MASK_XYZ, MASK_XYZ, false},
    [SAMPLER_VOLUME] = {"sampler3D", MASK_XYZ, MASK_XYZ, false},
    [SAMPLER_SHADOW] = {"sampler2DShadow", MASK_XYZ, MASK_XY, true},
    [SAMPLER_FETCH4] = {"sampler2D", MASK_XY, MASK_XY, false},
};

void writer_begin_stage(struct writer *writer, enum glsl_stage stage)
{
    writer->stage = stage;
    writer->lines = &writer->texts[stage].body;
    writer->depth = 1;
}

static void write_indented(struct text *text, uint32_t depth, const char *prefix, const char *format, va_list arguments)
{
    text_printf(text, "%*s%s", (int)depth * 4, "", prefix);
    text_vprintf(text, format, arguments);
    text_append(text, "\n", 1);
}

void writer_line(struct writer *writer, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    write_indented(writer->lines, writer->depth, "", format, arguments);
    va_end(arguments);
}

void writer_heading(struct writer *writer, const char *format, ...)
{
    va_list arguments;

    text_append(writer->lines, "\n", 1);
    va_start(arguments, format);
    write_indented(writer->lines, writer->depth, "// ", format, arguments);
    va_end(arguments);
}

void writer_declare(struct writer *writer, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    write_indented(&writer->texts[writer->stage].declarations, 0, "", format, arguments);
    va_end(arguments);
}

void writer_output(struct writer *writer, D3DDECLUSAGE usage, uint32_t index, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    const struct phrase value = phrase_from_list(format, arguments);
    va_end(arguments);
    /* Both the pixel shader and fixed function may want the same output, such as the point size. */
    writer_line(writer, "%s%s%u = %s;", writer->outputs[usage] & BIT(index) ? "" : "vec4 ", usage_names[usage], index,
                value.chars);
    writer->outputs[usage] |= BIT(index);
}

void writer_declare_target(struct writer *writer, uint32_t index)
{
    if (dialect_has_locations(writer->dialect))
        writer_declare(writer, "layout(location = %u) out vec4 " GLSL_TARGET_PREFIX "%u;", index, index);
    else
        writer_declare(writer, "out vec4 " GLSL_TARGET_PREFIX "%u;", index);
}

static void declare_attribute(struct writer *writer, const char *type, const char *name, uint32_t location)
{
    if (dialect_has_locations(writer->dialect)) {
        writer_declare(writer, "layout(location = %u) in %s %s;", location, type, name);
    } else {
        writer_declare(writer, "in %s " GLSL_ATTRIBUTE_PREFIX "%u;", type, location);
        writer_declare(writer, "#define %s " GLSL_ATTRIBUTE_PREFIX "%u", name, location);
    }
}

void writer_declare_table_rows(struct writer *writer)
{
    declare_attribute(writer, "vec2", "table_rows", 0);
}

struct phrase writer_attribute(struct writer *writer, D3DDECLUSAGE usage, uint32_t index)
{
    struct program_plan *plan = writer->plan;
    const struct phrase name = phrase("in_%s%u", usage_names[usage], index);
    const bool is_packed = writer->key->packed_attributes[usage] & BIT(index);
    const struct phrase value = is_packed ? phrase("vec4(%s.xyz, 1.0)", name.chars) : name;

    for (uint32_t i = 0; i < plan->attribute_count; i++)
        if (plan->attributes[i].usage == usage && plan->attributes[i].index == index)
            return value;
    if (plan->attribute_count == MAX_ATTRIBUTES)
        return phrase("vec4(0.0, 0.0, 0.0, 1.0)");
    if (plan->vertices_in_table)
        writer_declare(writer, "#define %s table_row(vertex_row + %u)", name.chars, plan->attribute_count);
    else
        declare_attribute(writer, "vec4", name.chars, plan->attribute_count);
    plan->attributes[plan->attribute_count++] = (struct attribute_use){usage, index};
    return value;
}

struct phrase writer_varying(const struct writer *writer, enum glsl_stage stage, const char *name)
{
    if (!has_interface_blocks(writer->dialect))
        return phrase("passed_%s", name);
    return phrase("%s.%s", stage == GLSL_FRAGMENT ? "inputs" : "outputs", name);
}

struct phrase writer_input(struct writer *writer, const struct semantic *input)
{
    struct phrase name = writer_varying(writer, GLSL_FRAGMENT, semantic_name(input).chars);
    const uint32_t mask = input->mask;
    struct phrase components = {""};

    if (!mask)
        return phrase("vec4(0.0)");
    if (input->usage == D3DDECLUSAGE_TEXCOORD && writer->key->sprites)
        return phrase("sprite_coordinates()");

    writer->varyings.semantics[writer->varyings.count++] = *input;
    if (input->usage == D3DDECLUSAGE_TEXCOORD && writer->key->realigns)
        name = phrase("unsnapped(%s)", name.chars);
    if (mask == MASK_ALL)
        return name;
    if (mask == MASK_XY || mask == MASK_XYZ)
        return phrase("vec4(%s, 0.0%s)", name.chars, mask == MASK_XY ? ", 0.0" : "");
    /* The varying holds only the components of the mask, without gaps. */
    for (uint32_t i = 0, packed = 0; i < 4; i++) {
        const struct phrase component = !(mask & BIT(i)) ? phrase("0.0")
                                        : mask == BIT(i) ? name
                                                         : phrase("%s.%c", name.chars, "xyzw"[packed++]);

        components = phrase("%s%s%s", components.chars, i ? ", " : "", component.chars);
    }
    return phrase("vec4(%s)", components.chars);
}

static void add_step(struct record_recipe *recipe, enum record_part part, uint32_t source, uint32_t count)
{
    if (recipe->step_count && part <= RECORD_UNIT_VECTORS) {
        struct record_step *last = &recipe->steps[recipe->step_count - 1];

        if (last->part == part && last->source + last->count * sizeof(struct vec4) == source) {
            last->count += count;
            return;
        }
    }
    recipe->steps[recipe->step_count++] = (struct record_step){source, count, part};
}

struct phrase writer_value(struct writer *writer, const char *name, enum record_part part, uint32_t source,
                           uint32_t count)
{
    struct program_plan *plan = writer->plan;

    for (uint32_t i = 0; i < writer->value_count; i++)
        if (writer->values[i].stage == writer->stage && !strcmp(writer->values[i].name, name))
            return phrase("%s", name);

    if (plan->recipe.step_count < MAX_RECORD_STEPS && strlen(name) < sizeof(writer->values->name) &&
        array_reserve(&writer->values, &writer->value_capacity, writer->value_count + 1, sizeof(*writer->values))) {
        struct record_value *value = &writer->values[writer->value_count++];

        *value = (struct record_value){.stage = writer->stage, .first = plan->record_vectors, .count = count};
        snprintf(value->name, sizeof(value->name), "%s", name);
        add_step(&plan->recipe, part, source, count);
        plan->record_vectors += count;
    } else {
        writer->failed = true;
    }
    return phrase("%s", name);
}

static struct phrase texture_call(const struct sampler_syntax *syntax, const char *arguments, const char *at,
                                  const struct lookup *lookup)
{
    const struct phrase suffix = mask_suffix(syntax->gradient_mask);

    switch (lookup->kind) {
    case LOOKUP_BIAS:
        return phrase("texture(%s, %s.w)", arguments, at);
    case LOOKUP_LEVEL:
        return phrase("textureLod(%s, %s.w)", arguments, at);
    case LOOKUP_GRADIENTS:
        return phrase("textureGrad(%s, %s%s, %s%s)", arguments, lookup->gradients[0], suffix.chars,
                      lookup->gradients[1], suffix.chars);
    default:
        return phrase("texture(%s)", arguments);
    }
}

static void declare_sampler(struct writer *writer, uint32_t sampler, const char *type)
{
    const uint32_t shelved = writer->key->shelved_samplers;

    if (shelved & BIT(sampler))
        writer_declare(writer, "#define sampler%u shelf[inputs.places.%c]", sampler,
                       "xyzw"[__builtin_popcount(shelved & (BIT(sampler) - 1))]);
    else
        writer_declare(writer, "uniform %s sampler%u;", type, sampler);
}

struct phrase writer_sample(struct writer *writer, uint32_t sampler, const char *at, const struct lookup *lookup)
{
    const enum sampler_form form = writer->key->samplers[sampler];
    const struct sampler_syntax *syntax = &sampler_syntax[form];

    if (!syntax->type)
        return phrase("%s", form == SAMPLER_UNBOUND ? UNBOUND_TEXEL : "vec4(0.0)");
    if (!(writer->plan->sampler_mask & BIT(sampler)))
        declare_sampler(writer, sampler, syntax->type);
    writer->plan->sampler_mask |= BIT(sampler);

    const bool is_scaled = writer->key->scaled_samplers & BIT(sampler);
    struct phrase arguments = phrase("sampler%u, %s%s", sampler, at, mask_suffix(syntax->mask).chars);

    if (writer->probe && form == SAMPLER_CUBE && writer->stage == GLSL_FRAGMENT)
        arguments = probing_cube_lookup(writer, sampler, at);
    if (writer->key->stays_within_pixel && form == SAMPLER_2D && lookup->is_direct && !is_scaled)
        arguments = phrase("sampler%u, within_pixel(%s, %s.zw)", sampler, arguments.chars,
                           writer_varying(writer, GLSL_FRAGMENT, "snap").chars);
    if (form == SAMPLER_FETCH4 && is_scaled)
        return phrase("four_texels(%s, scaling.own_sizes[%u].xy)", arguments.chars, sampler);
    if (form == SAMPLER_FETCH4)
        return phrase("%s(%s)", writer->dialect->texture_gather ? "gather4" : "fetch4", arguments.chars);

    const struct phrase call = texture_call(syntax, arguments.chars, at, lookup);

    return syntax->compares ? phrase("vec4(%s)", call.chars) : call;
}

uint32_t stage_coordinate_mask(const struct shader_key *key, uint32_t stage)
{
    return sampler_syntax[key->samplers[stage]].mask | (key->projected_stages & BIT(stage) ? MASK_W : 0);
}
