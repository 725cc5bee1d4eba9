/* What the OpenGL driver offers, less what the user has masked and what has failed the self-check. */
#ifndef GL_FEATURES_H
#define GL_FEATURES_H

#include "core/format.h"
#include "shader/shader.h"

/* What a driver may lack. gl/driver/extensions.c names each. */
enum gl_extension {
    EXTENSION_BUFFER_STORAGE,
    EXTENSION_CLIP_CONTROL,
    EXTENSION_DRAW_PARAMETERS,
    EXTENSION_PROGRAM_BINARY,
    EXTENSION_TEXTURE_GATHER,
    EXTENSION_SEPARATE_STAGES,
    EXTENSION_S3TC,
    EXTENSION_S3TC_SRGB,
    EXTENSION_SRGB_DECODE,
    EXTENSION_ANISOTROPY,
    EXTENSION_MIRROR_CLAMP,
    EXTENSION_DEBUG,
    EXTENSION_ROBUSTNESS,
    EXTENSION_SAMPLE_SHADING,
    EXTENSION_DEPTH_BOUNDS,
    EXTENSION_BASE_INSTANCE,
    EXTENSION_MULTI_BIND,
    EXTENSION_INDIRECT_DRAWS,
    EXTENSION_ATTRIBUTE_BINDING,
    /* These are part of OpenGL 3.2 or 3.3. */
    EXTENSION_DEPTH_CLAMP,
    EXTENSION_SAMPLE_MASK,
    EXTENSION_SEAMLESS_CUBES,
    EXTENSION_TIMER_QUERY,
    EXTENSION_PACKED_VERTICES,
    EXTENSION_COUNT
};

/* What was measured to suit one driver. gl/driver/tuning.c has the table. */
struct gl_tuning {
    /* It draws on the CPU, so it has no video memory to tell of. */
    bool is_software;
    /* A frame is flushed after each stretch of this length; 0 for never. */
    uint32_t flush_interval_ns;
    /* The most vertices to draw between two chances to flush. */
    uint32_t piece_length;
    /* It shows a picture faster if that is in the window's own format. */
    bool prefers_window_format;
    /* Its gl_DrawIDARB can be trusted only in an indirect multi-draw. */
    bool needs_indirect_draws;
    /* Its shaders run on the CPU, here or on a host, and are slowed by whatever they have to look up. */
    bool shades_on_cpu;
    /* Two threads may not work in it at once, though each has its own context. */
    bool serves_one_thread;
};

enum {
    DRIVER_TEXT_SIZE = 200
};

/* Filled by the render thread as it starts, and constant from then on, so any thread may read it. */
struct gl_features {
    char vendor[DRIVER_TEXT_SIZE], renderer[DRIVER_TEXT_SIZE], version[DRIVER_TEXT_SIZE];
    bool has[EXTENSION_COUNT];
    /* The context has what OpenGL 3.1 removed, so points must be told to be sprites. */
    bool is_compatibility;
    /* Before OpenGL 4.2, a driver need not draw to RGBA4 or RGB5_A1. */
    bool draws_to_16_bits;
    uint32_t max_texture_size, max_cube_size, max_volume_size;
    uint32_t max_samples, max_anisotropy;
    /* Bit n: n samples are served with just n, and not with the next higher count. */
    uint32_t exact_sample_counts;
    uint32_t uniform_alignment;
    /* What to tell programs; never 0. Only an estimate, so it is no reason to refuse anything. */
    uint32_t video_memory_mb;
    float max_point_size, max_line_width;
    struct gl_tuning tuning;
    struct glsl_dialect dialect;
};

/* The format in which the driver holds `format`: itself or its stand-in. NULL if it cannot. */
const struct format *gl_stored_format(const struct gl_features *features, const struct format *format, bool volume);

#endif
