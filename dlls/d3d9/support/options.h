/* The user's options. The table in options.c gives each its name, type, range and default. */
#ifndef SUPPORT_OPTIONS_H
#define SUPPORT_OPTIONS_H

#include "support/text.h"

enum {
    OPTION_TEXT_SIZE = 1024,
    OPTION_COUNT_LIMIT = 96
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
enum upscale_option {
    UPSCALE_SMOOTH,
    UPSCALE_SHARP,
    UPSCALE_INTEGER
};
enum reflection_sign_option {
    REFLECTION_SIGN_VIEWER,
    REFLECTION_SIGN_PRINTED
};
enum sampler_type_option {
    SAMPLER_TYPE_DECLARED,
    SAMPLER_TYPE_BOUND
};
enum display_modes_option {
    DISPLAY_MODES_ALL,
    DISPLAY_MODES_SHORT
};

struct aspect {
    uint32_t width, height;
};

enum self_check_option {
    SELF_CHECK_ONCE,
    SELF_CHECK_ALWAYS,
    SELF_CHECK_OFF
};

enum variant_option {
    VARIANT_OFF,
    /* Where there is a gain. */
    VARIANT_AUTO,
    VARIANT_ALWAYS
};

enum force_general_option {
    FORCE_GENERAL_OFF,
    FORCE_GENERAL_ON,
    FORCE_GENERAL_FIRST_FRAME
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
    float render_scale, cube_scale;
    enum upscale_option upscale;
    enum window_mode_option window_mode;
    bool map_mouse, confine_cursor;
    bool dithering;
    bool seamless_cubes;
    enum reflection_sign_option reflection_sign;

    /* Compatibility */
    bool profiles;
    uint32_t max_shader_model;
    bool depth_cubes;
    bool n_patches;
    bool upload_outside_locks;
    bool keep_discarded;
    bool keep_released;
    enum variant_option page_textures;
    bool lenient_reset;
    bool lenient_stretch;
    /* Names of formats, separated by commas or spaces. */
    char add_formats[OPTION_TEXT_SIZE], hide_formats[OPTION_TEXT_SIZE];
    enum display_modes_option display_modes;
    struct aspect mode_aspect;
    uint32_t frame_latency;
    enum sampler_type_option sampler_type;
    uint32_t vendor_id, device_id;
    char device_name[OPTION_TEXT_SIZE];
    uint32_t video_memory_mb;
    /* OpenGL extension names, separated by commas or spaces, or "all". */
    char disable_extensions[OPTION_TEXT_SIZE];
    enum self_check_option self_check;
    /* In seconds; 0 waits for ever. */
    uint32_t gpu_timeout;

    /* Speed. All are on by default, and none changes a pixel. */
    bool filter_state;
    bool merge_draws;
    enum variant_option number_draws, merge_textures;
    bool cull_meshes;
    bool pool_buffers;
    bool stream_small_draws;
    bool persistent_rings;
    bool direct_vertices;
    bool batch_commands;
    bool early_flush;
    bool lend_back_buffer;
    bool blit_present;
    bool simd;
    bool background_compile;
    bool shader_cache;
    uint32_t shader_cache_mb;
    char shader_cache_dir[OPTION_TEXT_SIZE];

    /* Debugging */
    struct frame_range trace_frames;
    char dump_shaders[OPTION_TEXT_SIZE];
    enum force_general_option force_general;
    bool hud;
    /* Function keys by number, 0 for none. */
    uint32_t hud_key, capture_key;
    uint32_t capture_frame, capture_mb;
    char capture_dir[OPTION_TEXT_SIZE];
    bool report;

    /* For each row of the table, whether options_set has given it a value. */
    bool stated[OPTION_COUNT_LIMIT];
};

/* Written once, before the first Direct3D object exists. */
extern struct options options;

void options_set_defaults(struct options *target);
/* Letter case does not matter. A mistake changes nothing, and gets a warning that begins with `place`. */
bool options_set(struct options *target, const char *key, const char *value, const char *place);
/* Takes from `fallback` each option that is not stated in `target`. */
void options_fill_in(struct options *target, const struct options *fallback);
/* Appends "key=value; ..." for the options that differ from their defaults. */
void options_describe(const struct options *chosen, struct text *text);
/* The key of each option in turn, then NULL. */
const char *options_key(size_t index);

#endif
