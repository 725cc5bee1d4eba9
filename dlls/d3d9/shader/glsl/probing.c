#include "shader/glsl/probing.h"

struct phrase probing_cube_lookup(struct writer *writer, uint32_t sampler, const char *at)
{
    struct shader_probe *probe = writer->probe;
    const uint32_t lookup = probe->found.cube_lookups++;

    if (lookup < MAX_PROBED_LOOKUPS)
        probe->found.cube_samplers[lookup] = sampler;
    if (probe->kind != PROBE_LOOKUP || lookup != probe->lookup)
        return phrase("sampler%u, %s.xyz", sampler, at);
    writer_declare(writer, "vec4 probed = vec4(0.0);");
    writer_declare(writer, "vec3 probe(vec3 at) { probed = vec4(at, 1.0); return at; }");
    return phrase("sampler%u, probe(%s.xyz)", sampler, at);
}

static void shorten(struct text *text, size_t length)
{
    if (length < text->length)
        text->chars[text->length = length] = '\0';
}

static bool mentions(const struct stage_text *stage, const char *word)
{
    return strstr(text_chars(&stage->body), word) || strstr(text_chars(&stage->functions), word);
}

void probing_end_fragment(struct writer *writer, size_t shading_length)
{
    struct shader_probe *probe = writer->probe;
    struct stage_text *stage = &writer->texts[GLSL_FRAGMENT];

    if (probe->kind <= PROBE_TEXKILL) {
        shorten(&stage->body, shading_length);
        probe->found.kills = mentions(stage, "discard;");
        probe->found.writes_depth = mentions(stage, "gl_FragDepth");
    }
    if (probe->kind == PROBE_BARE) {
        shorten(&stage->body, 0);
        writer_line(writer, "target0 = vec4(1.0);");
    } else if (probe->kind == PROBE_LOOKUP && probe->lookup < probe->found.cube_lookups) {
        writer_line(writer, "target0 = probed;");
    } else {
        writer_line(writer, "target0 = vec4(1.0, 1.0, 1.0, color.a);");
    }
}
