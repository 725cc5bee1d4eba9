/* GLSL for lighting. */
#include "shader/fixed/fixed.h"

struct phrase fixed_material_value(struct writer *writer, enum material_color which)
{
    static const struct {
        const char *name;
        uint32_t source;
    } colors[MATERIAL_COLOR_COUNT] = {
        [MATERIAL_DIFFUSE] = {"material_diffuse", STATE_OFFSET(material.Diffuse)},
        [MATERIAL_AMBIENT] = {"material_ambient", STATE_OFFSET(material.Ambient)},
        [MATERIAL_SPECULAR] = {"material_specular", STATE_OFFSET(material.Specular)},
        [MATERIAL_EMISSIVE] = {"material_emissive", STATE_OFFSET(material.Emissive)},
    };

    return writer_value(writer, colors[which].name, RECORD_VECTORS, colors[which].source, 1);
}

static struct phrase material_color(struct writer *writer, enum material_color which)
{
    const uint32_t source = writer->key->vertex.material_sources[which];

    if (source != D3DMCS_MATERIAL)
        return writer_attribute(writer, D3DDECLUSAGE_COLOR, source - D3DMCS_COLOR1);
    return fixed_material_value(writer, which);
}

static void write_light(struct writer *writer, uint32_t index, D3DLIGHTTYPE type)
{
    static const char *const type_names[] = {
        [D3DLIGHT_POINT] = "Point", [D3DLIGHT_SPOT] = "Spot", [D3DLIGHT_DIRECTIONAL] = "Directional"};
    const struct fixed_vertex_key *vertex = &writer->key->vertex;
    const struct phrase light = phrase("vertex_shared.lights[%u]", index);
    const char *scaled = type == D3DLIGHT_DIRECTIONAL ? "" : " * strength";

    writer_heading(writer, "%s light", type_names[type]);
    if (type == D3DLIGHT_DIRECTIONAL) {
        writer_line(writer, "to_light = %s.direction.xyz;", light.chars);
    } else {
        writer_line(writer, "to_light = %s.position.xyz - eye_position.xyz;", light.chars);
        writer_line(writer, "strength = attenuate(length(to_light), %s.position.w, %s.attenuation);", light.chars,
                    light.chars);
        writer_line(writer, "to_light = unit(to_light);");
    }
    if (type == D3DLIGHT_SPOT)
        writer_line(writer, "strength *= spotlight(dot(to_light, %s.direction.xyz), %s.cone);", light.chars,
                    light.chars);

    if (writer->key->colors_read[0] & MASK_XYZ) {
        writer_line(writer, "ambient += %s.ambient.rgb%s;", light.chars, scaled);
        if (vertex->has_normal)
            writer_line(writer, "diffuse += %s.diffuse.rgb * (max(dot(normal, to_light), 0.0)%s);", light.chars,
                        scaled);
    }
    if (vertex->lit_specular && vertex->has_normal)
        writer_line(writer, "specular += %s.specular.rgb * (highlight(normal, to_light, to_eye, %s.x)%s);", light.chars,
                    writer_value(writer, "material_power", RECORD_FLOAT, STATE_OFFSET(material.Power), 1).chars,
                    scaled);
}

static void write_diffuse(struct writer *writer)
{
    const struct phrase diffuse = material_color(writer, MATERIAL_DIFFUSE);

    if (!(writer->key->colors_read[0] & MASK_XYZ)) {
        writer_output(writer, D3DDECLUSAGE_COLOR, 0, "saturate(%s)", diffuse.chars);
        return;
    }

    const struct phrase ambient = material_color(writer, MATERIAL_AMBIENT);

    writer_line(writer, "vec3 lit = %s.rgb * diffuse + %s.rgb * ambient + %s.rgb;", diffuse.chars, ambient.chars,
                material_color(writer, MATERIAL_EMISSIVE).chars);
    writer_output(writer, D3DDECLUSAGE_COLOR, 0, "saturate(vec4(lit, %s.a))", diffuse.chars);
}

void fixed_write_lighting(struct writer *writer)
{
    const struct fixed_vertex_key *vertex = &writer->key->vertex;
    uint32_t index = 0;

    writer_heading(writer, "Lighting");
    writer_line(writer, "vec3 ambient = vertex_shared.ambient.rgb, diffuse = vec3(0.0), specular = vec3(0.0);");
    writer_line(writer, "vec3 to_light;");
    writer_line(writer, "float strength;");
    for (uint32_t type = 0; type < LIGHT_TYPE_COUNT; type++)
        for (uint32_t i = 0; i < vertex->light_counts[type]; i++)
            write_light(writer, index++, D3DLIGHT_POINT + type);

    writer_heading(writer, "Material");
    if (vertex->lit_diffuse)
        write_diffuse(writer);
    if (vertex->lit_specular) {
        /* The vertex's own specular alpha is its fog factor, and passes through. */
        const struct phrase alpha = vertex->has_specular
                                        ? phrase("%s.a", writer_attribute(writer, D3DDECLUSAGE_COLOR, 1).chars)
                                        : phrase("0.0");

        writer_output(writer, D3DDECLUSAGE_COLOR, 1, "saturate(vec4(%s.rgb * specular, %s))",
                      material_color(writer, MATERIAL_SPECULAR).chars, alpha.chars);
    }
}
