/* GLSL for the colors and texture coordinates of a general program's vertex stage. */
#include "shader/fixed/fixed.h"

static const char padding_function[] =
    "\n"
    "// The first `size` components of a vector, then `next`, then zeros.\n"
    "vec4 padded(vec4 v, float size, float next) {\n"
    "    const vec4 places = vec4(0.0, 1.0, 2.0, 3.0);\n"
    "    return mix(next * vec4(equal(places, vec4(size))), v, lessThan(places, vec4(size)));\n"
    "}\n"
    "\n"
    "vec4 with_divisor(vec4 at, float divisor) {\n"
    "    return vec4(at.xyz, divisor == 1.0 ? at.x : divisor == 2.0 ? at.y : divisor == 3.0 ? at.z : at.w);\n"
    "}\n";

static const char lighting_loop[] =
    "    vec3 ambient = vertex_shared.ambient.rgb, diffuse = vec3(0.0), specular = vec3(0.0);\n"
    "    for (int i = 0; i < int(light_ends.z); i++) {\n"
    "        vec3 to_light = vertex_shared.lights[i].direction.xyz;\n"
    "        float strength = 1.0;\n"
    "        if (i < int(light_ends.y)) {\n"
    "            vec4 place = vertex_shared.lights[i].position;\n"
    "            vec3 axis = to_light, way = place.xyz - eye_position.xyz;\n"
    "            strength = attenuate(length(way), place.w, vertex_shared.lights[i].attenuation);\n"
    "            to_light = unit(way);\n"
    "            if (i >= int(light_ends.x))\n"
    "                strength *= spotlight(dot(to_light, axis), vertex_shared.lights[i].cone);\n"
    "        }\n"
    "        ambient += vertex_shared.lights[i].ambient.rgb * strength;\n"
    "        diffuse += vertex_shared.lights[i].diffuse.rgb * (max(dot(normal, to_light), 0.0) * strength);\n"
    "        specular += vertex_shared.lights[i].specular.rgb *\n"
    "                    (highlight(normal, to_light, to_eye, material_power.x) * strength);\n"
    "    }\n";

static struct phrase material_color(struct writer *writer, enum material_color which)
{
    const struct phrase source =
        phrase("%s.%c", writer_setting(writer, "material_sources", SETTING(material_sources)).chars, "xyzw"[which]);

    return phrase("(%s == %u.0 ? color0 : %s == %u.0 ? color1 : %s)", source.chars, D3DMCS_COLOR1, source.chars,
                  D3DMCS_COLOR2, fixed_material_value(writer, which).chars);
}

static void write_directions(struct writer *writer)
{
    writer_setting(writer, "view_setting", SETTING(view));
    writer_line(writer, "normal = view_setting.x != 0.0 ? unit(normal) : normal;");
    writer_line(writer, "vec3 to_eye = view_setting.y != 0.0 ? unit(-eye_position.xyz) : vec3(0.0, 0.0, -1.0);");
    writer_line(writer, "vec3 mirrored = view_setting.z != 0.0 ? -to_eye : to_eye;");
    writer_line(writer, "vec3 reflection = 2.0 * dot(mirrored, normal) * normal - mirrored;");
}

/* Needs the vertex's own colors in the outputs. */
static void write_lighting(struct writer *writer)
{
    static const char *const names[MATERIAL_COLOR_COUNT] = {[MATERIAL_DIFFUSE] = "diffuse",
                                                            [MATERIAL_AMBIENT] = "ambient",
                                                            [MATERIAL_SPECULAR] = "specular",
                                                            [MATERIAL_EMISSIVE] = "emissive"};

    writer_heading(writer, "Lighting");
    writer_setting(writer, "light_ends", SETTING(light_ends));
    writer_value(writer, "material_power", RECORD_FLOAT, STATE_OFFSET(material.Power), 1);
    text_append(writer->lines, lighting_loop, strlen(lighting_loop));
    for (enum material_color which = 0; which < MATERIAL_COLOR_COUNT; which++)
        writer_line(writer, "vec4 own_%s = %s;", names[which], material_color(writer, which).chars);
    writer_line(writer, "vec3 lit = own_diffuse.rgb * diffuse + own_ambient.rgb * ambient + own_emissive.rgb;");
}

static void write_colors(struct writer *writer)
{
    writer_setting(writer, "color_setting", SETTING(colors));
    for (uint32_t i = 0; i < 2; i++)
        writer_output(writer, D3DDECLUSAGE_COLOR, i, "%s", writer_attribute(writer, D3DDECLUSAGE_COLOR, i).chars);
    if (!writer->key->vertex.pretransformed)
        write_lighting(writer);
    writer_line(writer, "color0 = color_setting.z != 0.0 ? color0 : vec4(1.0);");
    writer_line(writer, "color1 = color_setting.w != 0.0 ? color1 : vec4(0.0);");
    if (!writer->key->vertex.pretransformed) {
        writer_line(writer, "color0 = color_setting.x != 0.0 ? vec4(lit, own_diffuse.a) : color0;");
        writer_line(writer, "color1.rgb = color_setting.y != 0.0 ? own_specular.rgb * specular : color1.rgb;");
    }
    writer_line(writer, "color0 = saturate(color0);");
    writer_line(writer, "color1 = saturate(color1);");
}

static void write_coordinates(struct writer *writer, uint32_t stage)
{
    const struct phrase setting = writer_setting(writer, phrase("coordinates%u", stage).chars,
                                                 SETTING(coordinates) + stage * sizeof(struct vec4));
    const char *how = setting.chars;

    writer_line(writer, "at = %s.x == %u.0 ? %s : vec4(0.0);", how, COORDINATES_FROM_VERTEX,
                writer_attribute(writer, D3DDECLUSAGE_TEXCOORD, stage).chars);
    if (writer->key->vertex.pretransformed) {
        writer_line(writer, "at = padded(at, %s.y, 0.0);", how);
    } else {
        for (enum coordinate_source source = COORDINATES_NORMAL; source <= COORDINATES_SPHERE_MAP; source++)
            writer_line(writer, "at.xyz = mix(at.xyz, %s.xyz, bvec3(%s.x == %u.0));", generated_coordinates[source],
                        how, source);
        writer_line(writer, "at = padded(at, %s.y, min(%s.z, 1.0));", how, how);
        writer_line(writer, "at = mix(at, padded(vertex_shared.texture_matrices[%u] * at, %s.z, 0.0), bvec4(%s.z));",
                    stage, how, how);
    }
    writer_output(writer, D3DDECLUSAGE_TEXCOORD, stage, "with_divisor(at, %s.w)", how);
}

void general_write_vertex_outputs(struct writer *writer)
{
    if (!writer->key->vertex.pretransformed)
        write_directions(writer);
    write_colors(writer);
    if (!writer->key->coordinates_read)
        return;

    writer_define(writer, padding_function);
    writer_heading(writer, "Texture coordinates");
    writer_line(writer, "vec4 at;");
    FOR_EACH_BIT (stage, writer->key->coordinates_read & (BIT(MAX_STAGES) - 1))
        write_coordinates(writer, stage);
}
