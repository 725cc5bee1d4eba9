/* All that the OpenGL layer can be told to do. Each command is a structure and a function of the same name, which
 * runs on the render thread. Values are Direct3D's, and already checked. */
#ifndef GL_COMMANDS_H
#define GL_COMMANDS_H

#include "gl/features.h"
#include "platform/context.h"

#include <stdatomic.h>

struct gl_device;

/* D3DERR_NOTAVAILABLE, after one message that says why, if there is no usable OpenGL. */
HRESULT gl_device_create(struct platform_context *context, struct gl_features *features, struct gl_device **out);
void gl_device_destroy(struct gl_device *gl);
/* Whether the GPU was reset, has run out of memory or has stopped answering; the log has said which. From then on only
 * the commands that destroy something or end a query need to be run, and only a new device can draw again. */
bool gl_is_lost(const struct gl_device *gl);
/* How many presented frames the GPU has not finished. Waits until they are at most `most`. */
uint32_t gl_frames_unfinished(struct gl_device *gl, uint32_t most);

/* Objects. The recording thread allocates and describes one with calloc(). The render thread gives it its OpenGL
 * name at first use, and frees it when told to destroy it. In each, the fields before the gap are the description,
 * which either thread may read; those after it are the render thread's alone, unless they are atomic. */

struct gl_texture {
    enum texture_kind kind;
    const struct format *format;
    uint32_t width, height, depth, levels;
    /* 0 unless multisampled. */
    uint32_t samples;
    bool is_target;
    /* A buffer of a swap chain, which no draw samples. */
    bool is_shown;

    uint32_t name, base_level;
    /* Not 0 while the texture is in the window's format; see gl/render/window_format.c. */
    uint32_t idle_stencil;
    bool needs_usual_format;
};

struct gl_buffer {
    uint32_t size;

    uint32_t name;
};

/* Compared as bytes. */
struct sampler_description {
    uint8_t address[3], mag_filter, min_filter, mip_filter, anisotropy, min_lod;
    bool srgb, compare, padding[2];
    D3DCOLOR border;
    float lod_bias;
};

struct gl_sampler {
    struct sampler_description description;

    uint32_t name;
};

struct gl_program {
    /* Freed once linked. */
    struct text sources[GLSL_STAGE_COUNT];
    uint32_t sampler_mask, clip_mask;
    bool captures, separable;

    /* Of a program; or, if `stages` is filled, of a pipeline. */
    uint32_t name;
    struct linked_stage *stages[GLSL_STAGE_COUNT];
    bool failed;
};

enum query_kind {
    QUERY_FENCE,
    QUERY_SAMPLES,
    QUERY_TIME
};

struct gl_query {
    enum query_kind kind;

    double samples_at_begin;
    _Atomic uint64_t result;
    /* The issue that `result` answers. */
    _Atomic uint32_t answered;
};

struct gl_surface {
    struct gl_texture *texture;
    uint32_t face, level;
};

static inline RECT surface_rect(const struct gl_surface *surface)
{
    const struct gl_texture *texture = surface->texture;

    return (RECT){0, 0, max_u32(texture->width >> surface->level, 1), max_u32(texture->height >> surface->level, 1)};
}

/* Data that travels with a run of commands, which refer to it by offset. */
enum data_area {
    AREA_CONSTANTS,
    AREA_VERTICES,
    AREA_INDICES,
    AREA_COUNT
};
enum {
    AREA_CAPACITY = 256 * 1024,
    /* The most that OpenGL may ask of a uniform block's offset. */
    AREA_ALIGNMENT = 256,
    DIRECT_RING_SIZE = 16 * AREA_CAPACITY
};

/* NULL, or the driver's memory, which any thread may write but should not read. An AREA_VERTICES that lies there is
 * used in place, and must stay as it is until its frame is finished. */
uint8_t *gl_direct_ring(const struct gl_device *gl);

/* The draws among the commands have at most `most_ranges` ranges. */
void gl_begin_commands(struct gl_device *gl, uint8_t *const areas[AREA_COUNT], const uint32_t sizes[AREA_COUNT],
                       uint32_t most_ranges);
void gl_end_commands(struct gl_device *gl);

/* State for the draws that follow. */

struct gl_set_targets {
    struct gl_surface colors[MAX_RENDER_TARGETS], depth;
};

struct stencil_face {
    uint8_t function, fail, depth_fail, pass;
};

struct blend_equation {
    uint8_t source, destination, operation, padding;
};

/* Compared as bytes. What is switched off is zero. */
struct gl_set_raster {
    D3DVIEWPORT9 viewport;
    RECT scissor;
    float depth_bias, slope_bias;
    /* The least and the greatest depth that a pixel may have already. */
    float depth_bounds[2];
    /* For a scaled target: how many of its pixels an occlusion query counts as one. */
    float pixel_area;
    D3DCOLOR blend_factor;
    uint32_t hidden_samples;
    struct blend_equation color_blend, alpha_blend;
    /* For clockwise, then counter-clockwise faces. */
    struct stencil_face stencil_faces[2];
    uint8_t write_masks[MAX_RENDER_TARGETS];
    uint8_t stencil_reference, stencil_mask, stencil_write_mask;
    uint8_t cull, fill, depth_function;
    bool scissor_test, depth_test, depth_write, depth_clamp, stencil_test, blend;
    bool srgb_write, alpha_to_coverage, single_sample, depth_bounds_test;
    /* For a scaled target. */
    uint8_t line_width;
    uint8_t padding[3];
};

struct gl_set_program {
    struct gl_program *program;
};

struct gl_set_texture {
    struct gl_texture *texture;
    struct gl_sampler *sampler;
    uint32_t unit, base_level;
};

struct shelf_entry {
    struct gl_texture *texture;
    struct gl_sampler *sampler;
};

/* The first places of the shelf; see shader/shader.h. The textures are 2D, no targets, and used from level 0. */
struct gl_set_shelf {
    uint32_t count;
    struct shelf_entry entries[MAX_SHELF_SIZE];
};

enum {
    /* Beside the program's streams: the one that numbers draws. */
    NUMBER_STREAM = MAX_STREAMS,
    GL_STREAM_COUNT
};

struct gl_attribute {
    uint16_t offset;
    uint8_t stream, type;
};

struct gl_set_attributes {
    uint32_t enabled;
    struct gl_attribute attributes[MAX_ATTRIBUTES];
};

struct gl_set_stream {
    /* NULL for AREA_VERTICES. */
    struct gl_buffer *buffer;
    uint32_t stream, offset, stride, divisor;
};

enum uniform_block {
    BLOCK_RECORDS,
    BLOCK_FIRST_RECORD,
    BLOCK_VERTEX_SHARED,
    BLOCK_PIXEL_SHARED,
    BLOCK_SCALING,
    BLOCK_COUNT
};

struct gl_set_constants {
    enum uniform_block block;
    uint32_t offset, size;
};

struct gl_set_vertex_table {
    uint32_t offset, size;
};

/* Drawing. */

struct gl_range {
    /* Of indices, or of vertices if there are none. */
    uint32_t first, count;
    int32_t base_vertex;
    /* For a numbered draw: the vector of Records at which its record begins. */
    uint32_t record;
};

/* Unless it is numbered, range n reads record n, and without gl_DrawIDARB all ranges are equal. */
struct gl_draw {
    /* NULL for AREA_INDICES. */
    struct gl_buffer *indices;
    D3DPRIMITIVETYPE primitive;
    /* 0 if there are no indices. */
    uint32_t index_size;
    /* 0 unless the program itself instances. */
    uint32_t instances;
    uint32_t records_offset, records_size;
    /* What the fragment stage reads as FirstRecord. */
    uint32_t common_offset, common_size;
    /* It samples a texture that it draws to. */
    bool reads_target;
    bool is_numbered;
    uint32_t range_count;
    struct gl_range ranges[];
};

/* Between these two, drawn points go to memory. */
struct gl_begin_capture {
    uint32_t count;
};

struct gl_end_capture {
    struct processed_vertex *out;
    uint32_t count;
};

struct gl_clear {
    struct gl_set_targets targets;
    RECT rect;
    struct vec4 color;
    float depth;
    uint32_t stencil;
    /* D3DCLEAR_* */
    uint32_t flags;
};

/* Copying. */

struct gl_write_buffer {
    struct gl_buffer *buffer;
    uint32_t offset, size;
    /* In AREA_VERTICES. */
    uint32_t source;
};

/* Drops the contents. */
struct gl_resize_buffer {
    struct gl_buffer *buffer;
    uint32_t size;
};

struct gl_upload {
    struct gl_surface surface;
    D3DBOX box;
    /* The texture's format, or the same with red first. */
    const struct format *format;
    uint32_t size;
    /* Rows without padding. */
    _Alignas(8) uint8_t bytes[];
};

/* The whole level, in rows without padding. */
struct gl_download {
    struct gl_surface surface;
    void *out;
};

/* Part of a target that has no samples, in rows without padding. */
struct gl_read_rect {
    struct gl_surface surface;
    RECT rect;
    void *out;
};

enum copy_filter {
    FILTER_POINT,
    FILTER_LINEAR,
    /* Each texel counts for as much of the pixel as it covers. */
    FILTER_AREA,
    /* Between a scaled image and its own size: the mean of the texels whose centers are in the pixel, else the nearest.
     * So what was enlarged comes back unchanged. */
    FILTER_BLOCKS
};

struct gl_blit {
    struct gl_surface from, to;
    RECT from_rect, to_rect;
    enum copy_filter filter;
    /* Unless this is empty, a copy that stretches colors writes only here. */
    RECT limit;
};

struct gl_generate_mips {
    struct gl_texture *texture;
};

/* A picture with straight alpha, blended over a presented frame. */
struct gl_overlay {
    struct gl_texture *texture;
    POINT position;
};

enum overlay_slot {
    OVERLAY_CURSOR,
    OVERLAY_HUD,
    OVERLAY_COUNT
};

struct gl_present {
    /* NULL if the frame is not to be shown. */
    HWND window;
    uint32_t window_width, window_height;
    struct gl_texture *source;
    RECT from_rect, to_rect;
    enum copy_filter filter;
    uint32_t interval;
    /* The rest of the window must stay as it is, which a buffer swap cannot promise. */
    bool partial;
    /* NULL, or a 256 by 1 texture that maps each channel. */
    struct gl_texture *gamma;
    struct gl_overlay overlays[OVERLAY_COUNT];
};

/* Queries. Results are gathered, without waiting, at the end of each run of commands. */

struct gl_begin_query {
    struct gl_query *query;
};

struct gl_end_query {
    struct gl_query *query;
    uint32_t issue;
};

/* Makes the driver start on all that it was given. */
struct gl_flush {
    /* And waits until it is done. */
    bool wait;
};

/* These two drop the OpenGL object, and keep the description. */
struct gl_evict_texture {
    struct gl_texture *texture;
};

struct gl_evict_buffer {
    struct gl_buffer *buffer;
};

struct gl_destroy_texture {
    struct gl_texture *texture;
};

struct gl_destroy_buffer {
    struct gl_buffer *buffer;
};

struct gl_destroy_sampler {
    struct gl_sampler *sampler;
};

struct gl_destroy_program {
    struct gl_program *program;
};

struct gl_destroy_query {
    struct gl_query *query;
};

/* clang-format off */
#define GL_COMMANDS(X) \
    X(set_targets) X(set_raster) X(set_program) X(set_texture) X(set_shelf) X(set_attributes) X(set_stream) \
    X(set_constants) X(set_vertex_table) X(draw) X(begin_capture) X(end_capture) X(clear) X(write_buffer) \
    X(resize_buffer) X(upload) X(download) X(read_rect) X(blit) X(generate_mips) X(present) X(flush) GL_BOOKKEEPING_COMMANDS(X)
/* Those that are run on a lost device too. */
#define GL_BOOKKEEPING_COMMANDS(X) \
    X(begin_query) X(end_query) X(evict_texture) X(evict_buffer) X(destroy_texture) X(destroy_buffer) \
    X(destroy_sampler) X(destroy_program) X(destroy_query)
/* clang-format on */

#define DECLARE_COMMAND(name) void gl_##name(struct gl_device *gl, const struct gl_##name *command);
GL_COMMANDS(DECLARE_COMMAND)
#undef DECLARE_COMMAND

#endif
