/* What the driver says of itself. */
#define LOG_CHANNEL CHANNEL_INIT
#include "gl/driver/driver.h"

#include "support/log.h"
#include "support/options.h"

#include <math.h>

static void copy_string(char out[DRIVER_TEXT_SIZE], GLenum name)
{
    const char *text = (const char *)glGetString(name);

    snprintf(out, DRIVER_TEXT_SIZE, "%s", text ? text : "");
}

static uint32_t context_version(void)
{
    return 100 * driver_number(GL_MAJOR_VERSION) + 10 * driver_number(GL_MINOR_VERSION);
}

/* A context that is held to a lower version may have the compiler of a higher one, and the reverse. */
static uint32_t glsl_version(uint32_t version)
{
    const char *text = (const char *)glGetString(GL_SHADING_LANGUAGE_VERSION);
    const uint32_t promised = version >= 330 ? version : version == 320 ? 150 : 140;
    const bool is_readable = text && strspn(text, "0123456789.") >= 3 && text[1] == '.';

    return is_readable ? min_u32(promised, 100 * (text[0] - '0') + 10 * (text[2] - '0')) : promised;
}

static bool is_compatibility(uint32_t version)
{
    if (version >= 320)
        return driver_number(GL_CONTEXT_PROFILE_MASK) & GL_CONTEXT_COMPATIBILITY_PROFILE_BIT;
    return extension_is_listed("GL_ARB_compatibility");
}

static bool can_draw_to(GLenum internal)
{
    GLuint texture, framebuffer;

    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, internal, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);

    const bool is_complete = glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
    glDeleteFramebuffers(1, &framebuffer);
    glDeleteTextures(1, &texture);
    return is_complete;
}

static uint32_t ask_sample_counts(uint32_t max_samples)
{
    GLint offered[D3DMULTISAMPLE_16_SAMPLES] = {0};
    uint32_t counts = 0;

    glGetInternalformativ(GL_RENDERBUFFER, GL_RGBA8, GL_SAMPLES, COUNT_OF(offered), offered);
    for (size_t i = 0; i < COUNT_OF(offered); i++)
        counts |= offered[i] >= 2 ? BIT(min_u32(offered[i], max_samples)) : 0;
    return counts;
}

/* Before OpenGL 4.2 the only way to learn them is to try. */
static uint32_t try_sample_counts(uint32_t max_samples)
{
    uint32_t counts = 0;
    GLuint buffer;

    glGenRenderbuffers(1, &buffer);
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    for (uint32_t samples = 2; samples <= max_samples; samples++) {
        GLint served = 0;

        glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, GL_RGBA8, 1, 1);
        glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_SAMPLES, &served);
        samples = min_u32(max_u32(served, samples), max_samples);
        counts |= BIT(samples);
    }
    glDeleteRenderbuffers(1, &buffer);
    return counts;
}

static void find_limits(struct gl_features *features)
{
    enum {
        MAX_VOLUME_SIZE = 2048,
        MAX_BLOCK_SIZE = 65536,
        MAX_POINT_SIZE = 256
    };
    const uint32_t units = max_u32(driver_number(GL_MAX_TEXTURE_IMAGE_UNITS), MAX_PIXEL_SAMPLERS);
    GLfloat point_sizes[2] = {1, 1}, line_widths[2] = {1, 1};

    features->max_texture_size =
        min_u32(min_u32(driver_number(GL_MAX_TEXTURE_SIZE), driver_number(GL_MAX_RENDERBUFFER_SIZE)), MAX_TEXTURE_SIZE);
    features->max_cube_size = min_u32(driver_number(GL_MAX_CUBE_MAP_TEXTURE_SIZE), features->max_texture_size);
    features->max_volume_size = min_u32(driver_number(GL_MAX_3D_TEXTURE_SIZE), MAX_VOLUME_SIZE);
    features->max_samples = min_u32(driver_number(GL_MAX_SAMPLES), D3DMULTISAMPLE_16_SAMPLES);
    features->exact_sample_counts = context_version() >= 420 && glGetInternalformativ
                                        ? ask_sample_counts(features->max_samples)
                                        : try_sample_counts(features->max_samples);
    features->max_anisotropy = features->has[EXTENSION_ANISOTROPY]
                                   ? min_u32(max_u32(driver_number(GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT), 1), 16)
                                   : 1;
    features->uniform_alignment = max_u32(driver_number(GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT), sizeof(struct vec4));
    glGetFloatv(GL_POINT_SIZE_RANGE, point_sizes);
    /* The driver's limit is in real pixels, and the caps are in the program's. */
    features->max_point_size = clamp_float(point_sizes[1] / fmaxf(options.render_scale, 1), 1, MAX_POINT_SIZE);
    /* A forward-compatible context refuses wide lines, whatever range it gives. */
    if (!(driver_number(GL_CONTEXT_FLAGS) & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT))
        glGetFloatv(GL_ALIASED_LINE_WIDTH_RANGE, line_widths);
    features->max_line_width = clamp_float(line_widths[1], 1, UINT8_MAX);
    features->draws_to_16_bits = can_draw_to(GL_RGBA4) && can_draw_to(GL_RGB5_A1);
    features->dialect.shelf_size = min_u32(units * 3 / 4, MAX_SHELF_SIZE);
    features->dialect.samplers_beside_shelf = units - features->dialect.shelf_size;
    features->dialect.max_record_vectors =
        min_u32(driver_number(GL_MAX_UNIFORM_BLOCK_SIZE), MAX_BLOCK_SIZE) / sizeof(struct vec4);
}

/* Core profiles of macOS refuse the older question. From OpenGL 3.2, four of the outputs are the position. */
static uint32_t varying_components(uint32_t version)
{
    enum {
        PROMISED = 60
    };

    if (version < 320)
        return max_u32(driver_number(GL_MAX_VARYING_COMPONENTS), PROMISED);
    return max_u32(
               min_u32(driver_number(GL_MAX_VERTEX_OUTPUT_COMPONENTS), driver_number(GL_MAX_FRAGMENT_INPUT_COMPONENTS)),
               PROMISED + 4) -
           4;
}

static void update_dialect(struct gl_features *features)
{
    struct glsl_dialect *dialect = &features->dialect;
    bool *has = features->has;

    has[EXTENSION_DRAW_PARAMETERS] &= has[EXTENSION_INDIRECT_DRAWS] || !features->tuning.needs_indirect_draws;
    dialect->draw_id = has[EXTENSION_DRAW_PARAMETERS] &= dialect->version >= 440;
    dialect->base_instance = has[EXTENSION_BASE_INSTANCE] &= dialect->version >= 330;
    dialect->shelf = has[EXTENSION_MULTI_BIND] &= dialect->version >= 420;
    dialect->separate_stages = has[EXTENSION_SEPARATE_STAGES] &= dialect->version >= 330;
    dialect->texture_gather = has[EXTENSION_TEXTURE_GATHER] &= dialect->version >= 330;
    dialect->clip_control = has[EXTENSION_CLIP_CONTROL];
    dialect->geometry_stage = dialect->version >= 150;
}

void features_switch(struct gl_features *features, enum gl_extension extension, bool on)
{
    features->has[extension] = on;
    update_dialect(features);
}

bool features_find(struct gl_features *features, char found[PLATFORM_FAILURE_SIZE])
{
    if (!functions_load()) {
        snprintf(found, PLATFORM_FAILURE_SIZE, "a driver that lacks some of its functions");
        return false;
    }
    copy_string(features->vendor, GL_VENDOR);
    copy_string(features->renderer, GL_RENDERER);
    copy_string(features->version, GL_VERSION);

    const uint32_t version = context_version();
    const char *missing = extensions_first_missing(version);

    features->dialect.version = glsl_version(version);
    if (missing || features->dialect.version < 140) {
        snprintf(found, PLATFORM_FAILURE_SIZE, "OpenGL %u.%u (%.100s) without %s", version / 100, version / 10 % 10,
                 features->renderer, missing ? missing : "GLSL 1.40");
        return false;
    }
    features->tuning = tuning_for(features->renderer, features->version);
    features->video_memory_mb = video_memory_find(&features->tuning).megabytes;
    features->is_compatibility = is_compatibility(version);
    features->dialect.max_varying_components = varying_components(version);
    extensions_find(version, features->has);
    update_dialect(features);
    find_limits(features);
    return true;
}

static const char *why_off(enum gl_extension extension, const struct gl_features *offered)
{
    if (offered->has[extension])
        return "it did not pass the self-check";
    if (extension_is_masked(extension))
        return "the option disable_extensions names it";
    if (extension_is_listed(extension_name(extension)))
        return "the driver names it, but lacks the functions or the GLSL to use it with";
    return "the driver does not offer it";
}

void features_log(const struct gl_features *features, const struct gl_features *offered)
{
    NOTE("driver: %s, OpenGL %s, GLSL %u.%02u, by %s", features->renderer, features->version,
         features->dialect.version / 100, features->dialect.version % 100, features->vendor);
    NOTE("video memory: %u MB, %s", features->video_memory_mb, video_memory_find(&features->tuning).source);
    for (enum gl_extension i = 0; i < EXTENSION_COUNT; i++) {
        const char *kind = i < EXTENSION_DEPTH_CLAMP ? "fast path" : "feature";

        if (!features->has[i])
            NOTE("%s off: %s (%s): %s", kind, extension_name(i), extension_purpose(i), why_off(i, offered));
        else if (log_wants_traces())
            NOTE("%s on: %s (%s)", kind, extension_name(i), extension_purpose(i));
    }
}
