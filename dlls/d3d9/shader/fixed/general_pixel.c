/* GLSL for the parts of a general program's fragment stage that differ from a lean one's. */
#include "shader/fixed/fixed.h"

_Static_assert(D3DTA_DIFFUSE == 0 && D3DTA_CONSTANT == 6 && D3DTA_COMPLEMENT == 16 && D3DTA_ALPHAREPLICATE == 32 &&
                   ARGUMENT_PREMODULATED == 64,
               "the numbers in argument()");

enum {
    OPERATION_VECTORS = sizeof(struct general_operation) / sizeof(struct vec4),
    FLAGS_VECTOR = 2 * OPERATION_VECTORS,
    STAGE_VECTORS = sizeof(struct general_stage) / sizeof(struct vec4)
};

static const char cascade_functions[] =
    "\n"
    "struct Sources {\n"
    "    vec4 diffuse, current, texel, factor, specular, temp, constant;\n"
    "};\n"
    "\n"
    "vec4 argument(Sources from, int code) {\n"
    "    bvec4 odd = bvec4((code & 1) != 0), second_pair = bvec4((code & 2) != 0);\n"
    "    vec4 low = mix(mix(from.diffuse, from.current, odd), mix(from.texel, from.factor, odd), second_pair);\n"
    "    vec4 high = mix(mix(from.specular, from.temp, odd), from.constant, second_pair);\n"
    "    vec4 value = mix(low, high, bvec4((code & 4) != 0));\n"
    "    value = mix(value, value * from.texel, bvec4((code & 64) != 0));\n"
    "    value = mix(value, value.aaaa, bvec4((code & 32) != 0));\n"
    "    return mix(value, 1.0 - value, bvec4((code & 16) != 0));\n"
    "}\n"
    "\n"
    "vec4 operate(Sources from, int at) {\n"
    "    vec4 arguments = stage_setting(at), terms = stage_setting(at + 1), weighted = stage_setting(at + 2);\n"
    "    vec4 w = argument(from, int(arguments.x));\n"
    "    vec4 a = argument(from, int(arguments.y)), b = argument(from, int(arguments.z));\n"
    "    vec4 sum = terms.x + terms.y * a + (terms.z + terms.w * a) * b;\n"
    "    sum += w * (weighted.x + weighted.y * a + weighted.z * b) + arguments.w * dot(a.rgb - 0.5, b.rgb - 0.5);\n"
    "    return mix(sum, saturate(sum), bvec4(weighted.w));\n"
    "}\n";

static const char fog_function[] = "\n"
                                   "float any_fog(float away, vec4 fog, float formula) {\n"
                                   "    float curved = formula == 1.0 ? exp_fog(away, fog) : exp2_fog(away, fog);\n"
                                   "    return formula == 3.0 ? linear_fog(away, fog) : curved;\n"
                                   "}\n";

_Static_assert(D3DFOG_EXP == 1 && D3DFOG_LINEAR == 3, "the numbers in any_fog()");

static void declare_stages(struct writer *writer)
{
    writer_value(writer, "stage_setting", RECORD_SETTING, SETTING(stages), MAX_STAGES * STAGE_VECTORS);
}

struct phrase general_project(struct writer *writer, uint32_t stage, const char *at)
{
    declare_stages(writer);
    return phrase("mix(%s, project(%s), bvec4(stage_setting(%u).x))", at, at, stage * STAGE_VECTORS + FLAGS_VECTOR);
}

/* Needs the texels. One turn for each half of a stage: the compiler cannot unroll that, and so has little to do. */
void general_write_cascade(struct writer *writer)
{
    writer_define(writer, cascade_functions);
    declare_stages(writer);
    writer_setting(writer, "cascade_setting", SETTING(cascade));

    writer_heading(writer, "Operations");
    writer_line(writer, "vec3 color_half = vec3(0.0);");
    writer_line(writer, "for (int turn = 0; turn < 2 * int(cascade_setting.x); turn++) {");
    writer->depth++;
    writer_line(writer, "int stage = turn >> 1, is_alpha = turn & 1, at = stage * %u;", STAGE_VECTORS);
    writer_line(writer, "vec4 texel = " UNBOUND_TEXEL ", constant = pixel_shared.stages[stage].constant;");
    FOR_EACH_BIT (stage, writer->key->sampled_stages)
        writer_line(writer, "texel = mix(texel, texel%u, bvec4(stage == %u));", stage, stage);
    writer_line(writer, "Sources from = Sources(diffuse, current, texel, %s, specular, temp, constant);",
                fixed_texture_factor(writer).chars);
    writer_line(writer, "vec4 result = operate(from, at + is_alpha * %u);", OPERATION_VECTORS);
    writer_line(writer, "if (is_alpha == 0) color_half = result.rgb;");
    writer_line(writer, "else if (stage_setting(at + %u).y != 0.0) temp = vec4(color_half, result.a);", FLAGS_VECTOR);
    writer_line(writer, "else current = vec4(color_half, result.a);");
    writer->depth--;
    writer_line(writer, "}");
    writer_line(writer, "current.rgb = mix(current, saturate(current + specular), bvec4(cascade_setting.y)).rgb;");
}

void general_write_alpha_test(struct writer *writer)
{
    writer_line(writer, "float side = sign(round(saturate(color.a) * 255.0) - pixel_shared.alpha_reference.x);");
    writer_line(writer, "if (dot(%s.xyz, vec3(equal(vec3(side), vec3(-1.0, 0.0, 1.0)))) == 0.0) discard;",
                writer_setting(writer, "alpha_setting", SETTING(alpha_test)).chars);
}

struct phrase general_fog(struct writer *writer, const char *away, const char *values)
{
    writer_define(writer, fog_function);
    return phrase("any_fog(%s, %s, %s.y)", away, values, writer_setting(writer, "fog_setting", SETTING(fog)).chars);
}
