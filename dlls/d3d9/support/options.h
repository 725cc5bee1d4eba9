/* The user's options. The table in options.c gives each its name, type, range and default. */
#ifndef SUPPORT_OPTIONS_H
#define SUPPORT_OPTIONS_H

#include "support/text.h"

enum {
    OPTION_TEXT_SIZE = 1024
};

enum vsync_option {
    VSYNC_PROGRAM,
    VSYNC_ON,
    VSYNC_OFF
};
enum window_mode_option {
    WINDOW_MODE_PROGRAM,
    WINDOW_MODE_BORDERLESS,
    WINDOW_MODE_WINDOWED
};
enum reflection_sign_option {
    REFLECTION_SIGN_VIEWER,
    REFLECTION_SIGN_PRINTED
};
enum sampler_type_option {
    SAMPLER_TYPE_DECLARED,
    SAMPLER_TYPE_BOUND
};

struct frame_range {
    uint32_t first, last;
};

/* A number that is 0, or a text that is empty, leaves the matter to the program or the driver. */
struct options {
    /* Picture */
    uint32_t max_frame_rate;
    enum vsync_option vsync;
    uint32_t anisotropy;
    float lod_bias;
    uint32_t multisample;
    enum window_mode_option window_mode;
    bool seamless_cubes;
    enum reflection_sign_option reflection_sign;

    /* Compatibility */
    uint32_t max_shader_model;
    bool depth_cubes;
    bool upload_outside_locks;
    bool keep_discarded;
    bool lenient_reset;
    enum sampler_type_option sampler_type;
    uint32_t vendor_id, device_id;
    char device_name[OPTION_TEXT_SIZE];
    uint32_t video_memory_mb;
    /* OpenGL extension names, separated by commas or spaces, or "all". */
    char disable_extensions[OPTION_TEXT_SIZE];

    /* Speed. All are on by default, and none changes a pixel. */
    bool filter_state;
    bool merge_draws;
    bool cull_meshes;
    bool pool_buffers;
    bool stream_small_draws;
    bool persistent_rings;
    bool batch_commands;
    bool early_flush;
    bool lend_back_buffer;
    bool blit_present;
    bool lean_shaders;
    bool simd;
    bool shader_cache;
    uint32_t shader_cache_mb;
    char shader_cache_dir[OPTION_TEXT_SIZE];

    /* Debugging */
    struct frame_range trace_frames;
    char dump_shaders[OPTION_TEXT_SIZE];
    bool hud;
    /* Function keys by number, 0 for none. */
    uint32_t hud_key, capture_key;
    uint32_t capture_frame;
    char capture_dir[OPTION_TEXT_SIZE];
};

/* Written once, before the first Direct3D object exists. */
extern struct options options;

void options_set_defaults(struct options *target);
/* Letter case does not matter. A mistake changes nothing, and gets a warning that begins with `place`. */
bool options_set(struct options *target, const char *key, const char *value, const char *place);
/* Appends "key=value; ..." for the options that differ from their defaults. */
void options_describe(const struct options *chosen, struct text *text);
/* The key of each option in turn, then NULL. */
const char *options_key(size_t index);

#endif
