/* Which extensions the library needs, which it can use, and which of them the driver has. */
#include "gl/driver/driver.h"

#include "support/options.h"

#include <ctype.h>

struct extension {
    const char *name, *other_name, *purpose;
    /* The version that has it even if the driver does not name it; 0 to go by the name alone. */
    uint32_t core_version;
};

/* What OpenGL 3.1 lacks and the library cannot do without. */
static const struct extension required[] = {
    {"GL_ARB_sync", .core_version = 320},
    {"GL_ARB_draw_elements_base_vertex", .core_version = 320},
    {"GL_ARB_provoking_vertex", .core_version = 320},
    {"GL_ARB_vertex_array_bgra", "GL_EXT_vertex_array_bgra", .core_version = 320},
    {"GL_ARB_sampler_objects", .core_version = 330},
    {"GL_ARB_instanced_arrays", .core_version = 330},
    {"GL_ARB_texture_swizzle", "GL_EXT_texture_swizzle", .core_version = 330},
};

static const struct extension optional[EXTENSION_COUNT] = {
    [EXTENSION_BUFFER_STORAGE] = {"GL_ARB_buffer_storage", NULL, "persistent rings", 0},
    [EXTENSION_CLIP_CONTROL] = {"GL_ARB_clip_control", NULL, "exact depth range", 0},
    [EXTENSION_DRAW_PARAMETERS] = {"GL_ARB_shader_draw_parameters", NULL, "merging of different meshes", 0},
    [EXTENSION_PROGRAM_BINARY] = {"GL_ARB_get_program_binary", NULL, "shader cache", 0},
    [EXTENSION_TEXTURE_GATHER] = {"GL_ARB_texture_gather", NULL, "Fetch4", 0},
    [EXTENSION_SEPARATE_STAGES] = {"GL_ARB_separate_shader_objects", NULL, "sharing of shader stages", 0},
    [EXTENSION_S3TC] = {"GL_EXT_texture_compression_s3tc", NULL, "DXT without decoding", 0},
    [EXTENSION_S3TC_SRGB] = {"GL_EXT_texture_sRGB", "GL_EXT_texture_compression_s3tc_srgb", "sRGB DXT", 0},
    [EXTENSION_SRGB_DECODE] = {"GL_EXT_texture_sRGB_decode", NULL, "sRGB", 0},
    [EXTENSION_ANISOTROPY] = {"GL_EXT_texture_filter_anisotropic", "GL_ARB_texture_filter_anisotropic", "anisotropy",
                              0},
    [EXTENSION_MIRROR_CLAMP] = {"GL_EXT_texture_mirror_clamp", "GL_ARB_texture_mirror_clamp_to_edge", "mirror once", 0},
    [EXTENSION_DEBUG] = {"GL_KHR_debug", NULL, "driver messages", 0},
    [EXTENSION_ROBUSTNESS] = {"GL_ARB_robustness", "GL_KHR_robustness", "notice of a GPU reset", 0},
    [EXTENSION_DEPTH_BOUNDS] = {"GL_EXT_depth_bounds_test", NULL, "NVDB", 0},
    [EXTENSION_BASE_INSTANCE] = {"GL_ARB_base_instance", NULL, "numbered draws", 0},
    [EXTENSION_MULTI_BIND] = {"GL_ARB_multi_bind", NULL, "merging across textures", 0},
    [EXTENSION_INDIRECT_DRAWS] = {"GL_ARB_multi_draw_indirect", NULL, "numbered draws in one call", 0},
    [EXTENSION_ATTRIBUTE_BINDING] = {"GL_ARB_vertex_attrib_binding", NULL, "a stream in one call", 0},
    [EXTENSION_SAMPLE_SHADING] = {"GL_ARB_sample_shading", NULL, "coverage in steps that the driver lacks", 0},
    [EXTENSION_DEPTH_CLAMP] = {"GL_ARB_depth_clamp", NULL, "unclipped pre-transformed vertices", 320},
    [EXTENSION_SAMPLE_MASK] = {"GL_ARB_texture_multisample", NULL, "maskable multisampling", 320},
    [EXTENSION_SEAMLESS_CUBES] = {"GL_ARB_seamless_cube_map", NULL, "the option seamless_cubes", 320},
    [EXTENSION_TIMER_QUERY] = {"GL_ARB_timer_query", NULL, "timestamp queries", 330},
    [EXTENSION_PACKED_VERTICES] = {"GL_ARB_vertex_type_2_10_10_10_rev", NULL, "UDEC3 and DEC3N", 330},
};

const char *extension_name(enum gl_extension extension)
{
    return optional[extension].name;
}

const char *extension_purpose(enum gl_extension extension)
{
    return optional[extension].purpose;
}

static bool is_named(const char *word, size_t length, const char *name)
{
    for (size_t i = 0; i < length; i++) {
        if (tolower((unsigned char)word[i]) != tolower((unsigned char)name[i]))
            return false;
    }
    return !name[length];
}

/* The user may leave out the "GL_". */
static bool is_masked(const char *name)
{
    for (const char *word = options.disable_extensions; name && *(word += strspn(word, ", "));) {
        const size_t length = strcspn(word, ", ");

        if (is_named(word, length, "all") || is_named(word, length, name) ||
            is_named(word, length, name + strlen("GL_")))
            return true;
        word += length;
    }
    return false;
}

bool extension_is_masked(enum gl_extension extension)
{
    return is_masked(optional[extension].name) || is_masked(optional[extension].other_name);
}

bool extension_is_listed(const char *name)
{
    const uint32_t count = name ? driver_number(GL_NUM_EXTENSIONS) : 0;

    for (uint32_t i = 0; i < count; i++) {
        const char *listed = (const char *)glGetStringi(GL_EXTENSIONS, i);

        if (listed && !strcmp(listed, name))
            return true;
    }
    return false;
}

bool extension_is_offered(const char *name)
{
    return !is_masked(name) && extension_is_listed(name);
}

static bool is_core(const struct extension *extension, uint32_t version)
{
    return extension->core_version && version >= extension->core_version;
}

const char *extensions_first_missing(uint32_t version)
{
    for (const struct extension *extension = required; extension < required + COUNT_OF(required); extension++) {
        if (!is_core(extension, version) && !extension_is_listed(extension->name) &&
            !extension_is_listed(extension->other_name))
            return extension->name;
    }
    return NULL;
}

/* A driver may name an extension and still not give its functions, or anything to use them with. */
static void drop_empty_promises(bool has[EXTENSION_COUNT])
{
    has[EXTENSION_BUFFER_STORAGE] &= glBufferStorage != NULL;
    has[EXTENSION_CLIP_CONTROL] &= glClipControl != NULL;
    has[EXTENSION_PROGRAM_BINARY] = has[EXTENSION_PROGRAM_BINARY] && glGetProgramBinary && glProgramBinary &&
                                    glProgramParameteri && driver_number(GL_NUM_PROGRAM_BINARY_FORMATS);
    has[EXTENSION_SEPARATE_STAGES] &= glProgramParameteri && glGenProgramPipelines && glUseProgramStages &&
                                      glBindProgramPipeline && glDeleteProgramPipelines;
    has[EXTENSION_DEBUG] &= glDebugMessageCallback != NULL;
    has[EXTENSION_ROBUSTNESS] &= glGetGraphicsResetStatusARB != NULL;
    has[EXTENSION_DEPTH_BOUNDS] &= glDepthBoundsEXT != NULL;
    has[EXTENSION_BASE_INSTANCE] &= glDrawArraysInstancedBaseInstance && glDrawElementsInstancedBaseVertexBaseInstance;
    has[EXTENSION_MULTI_BIND] &= glBindTextures && glBindSamplers;
    has[EXTENSION_INDIRECT_DRAWS] &= glMultiDrawArraysIndirect && glMultiDrawElementsIndirect;
    has[EXTENSION_ATTRIBUTE_BINDING] &=
        glBindVertexBuffer && glVertexAttribFormat && glVertexAttribBinding && glVertexBindingDivisor;
    has[EXTENSION_SAMPLE_MASK] &= glSampleMaski != NULL;
    has[EXTENSION_TIMER_QUERY] &= glQueryCounter && glGetQueryObjectui64v;
}

void extensions_find(uint32_t version, bool has[EXTENSION_COUNT])
{
    const uint32_t count = driver_number(GL_NUM_EXTENSIONS);

    for (size_t known = 0; known < EXTENSION_COUNT; known++)
        has[known] = is_core(&optional[known], version);
    /* In one pass, since Wine takes its time over each name. */
    for (uint32_t i = 0; i < count; i++) {
        const char *name = (const char *)glGetStringi(GL_EXTENSIONS, i);

        for (size_t known = 0; name && known < EXTENSION_COUNT; known++) {
            const char *other_name = optional[known].other_name;

            if (!strcmp(name, optional[known].name) || (other_name && !strcmp(name, other_name)))
                has[known] |= !extension_is_masked(known);
        }
    }
    drop_empty_promises(has);
}
