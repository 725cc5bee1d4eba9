/* What the OpenGL driver offers, less what the user has masked. */
#ifndef GL_FEATURES_H
#define GL_FEATURES_H

#include "core/format.h"
#include "shader/shader.h"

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
    EXTENSION_COUNT
};

enum {
    DRIVER_TEXT_SIZE = 200
};

struct gl_features {
    char vendor[DRIVER_TEXT_SIZE], renderer[DRIVER_TEXT_SIZE], version[DRIVER_TEXT_SIZE];
    bool has[EXTENSION_COUNT];
    uint32_t max_texture_size, max_cube_size, max_volume_size;
    uint32_t max_samples, max_anisotropy;
    uint32_t uniform_alignment;
    /* 0 if the driver does not say. */
    uint32_t video_memory_mb;
    float max_point_size;
    bool is_llvmpipe;
    /* The most vertices to draw between two chances to flush. See gl/pacing.c. */
    uint32_t piece_length;
    struct glsl_dialect dialect;
};

/* The format in which the driver holds `format`: itself or its stand-in. NULL if it cannot. */
const struct format *gl_stored_format(const struct gl_features *features, const struct format *format, bool volume);
/* Whether a swap chain's buffer in this format is shown faster if it is kept in the window's. */
bool gl_prefers_window_format(const struct gl_features *features, const struct format *format);

#endif
