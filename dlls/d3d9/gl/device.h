/* The render thread's view of its context: what the next draw wants, and what OpenGL has now. */
#ifndef GL_DEVICE_H
#define GL_DEVICE_H

#include "gl/commands.h"
#include "support/log.h"
#include "support/map.h"

#include <glad/gl.h>

enum {
    VERTEX_TABLE_UNIT = MAX_SAMPLERS,
    /* Where textures are bound to be filled, read or copied. */
    WORK_UNIT,
    GAMMA_UNIT,
    UNIT_COUNT
};

/* The parts of `wanted` that may differ from `current`. */
enum gl_dirty {
    GL_DIRTY_TARGETS = 1,
    GL_DIRTY_RASTER = 2,
    GL_DIRTY_PROGRAM = 4,
    GL_DIRTY_INPUT = 8,
    GL_DIRTY_ALL = 15
};

struct wanted_state {
    struct gl_set_targets targets;
    struct gl_set_raster raster;
    struct gl_program *program;
    struct gl_set_attributes attributes;
    struct gl_set_stream streams[MAX_STREAMS];
};

struct attribute_pointer {
    uint32_t buffer, offset, stride, type, divisor;
};

struct current_state {
    struct gl_set_raster raster;
    /* What the depth bias in `raster` was multiplied by. */
    float bias_scale;
    /* The pipeline counts only while the program is 0. */
    GLuint framebuffer, program, pipeline, vertex_array, array_buffer, index_buffer;
    /* The range of the running commands' data that is bound to BLOCK_RECORDS. */
    uint32_t records_offset, records_size;
    uint32_t active_unit, clip_mask, enabled_attributes;
    const struct gl_texture *textures[UNIT_COUNT];
    GLuint samplers[UNIT_COUNT];
    struct attribute_pointer pointers[MAX_ATTRIBUTES];
};

enum {
    RING_SEGMENTS = 4,
    RING_SEGMENT_SIZE = 1024 * 1024
};

/* One buffer through which all streamed data passes. A segment is reused only after the fence that followed it. */
struct ring {
    GLuint buffer;
    /* NULL without persistent mapping. */
    uint8_t *mapping;
    uint32_t segment, used;
    GLsync fences[RING_SEGMENTS];
    /* Where the data of the running commands lies. */
    uint32_t bases[AREA_COUNT];
};

enum {
    MAX_FRAMEBUFFERS = 64
};

struct framebuffer {
    struct gl_set_targets targets;
    GLuint name;
};

enum copy_program {
    COPY_PLAIN,
    COPY_GAMMA,
    COPY_PROGRAM_COUNT
};

struct copier {
    struct {
        GLuint name;
        GLint source_rect;
    } programs[COPY_PROGRAM_COUNT];
    /* Point, then linear. */
    struct gl_sampler samplers[2];
    GLuint vertex_array;
    /* For sources that cannot be sampled as they are, and for frames that cannot be swapped. */
    struct gl_texture source_copy, frame_copy;
};

enum {
    MAX_QUERY_STEPS = 4096
};

enum query_step_kind {
    STEP_SAMPLES,
    STEP_BEGIN,
    STEP_END,
    STEP_FREE
};

struct query_step {
    enum query_step_kind kind;
    struct gl_query *query;
    uint32_t issue;
    GLuint name;
    GLsync fence;
};

/* Direct3D's occlusion queries may overlap and OpenGL's may not. So samples are counted in stretches, into one total,
 * and a query's result is the growth of the total between its two steps. */
struct queries {
    struct query_step steps[MAX_QUERY_STEPS];
    uint32_t first, count;
    uint32_t open_count;
    /* The OpenGL query that counts now, or 0. */
    GLuint counter;
    uint64_t total_samples;
};

enum {
    DEPTH_CLASS_COUNT = 3
};

struct pacing {
    /* When the first draw since the last frame or flush was made, or 0. */
    uint64_t started_at;
    uint32_t work;
};

struct gl_device {
    struct platform_context *context;
    struct gl_features features;
    struct wanted_state wanted;
    uint32_t dirty;
    struct current_state current;

    GLuint vertex_array, vertex_table, vertex_table_buffer, capture_buffer;
    struct ring ring;
    struct framebuffer framebuffers[MAX_FRAMEBUFFERS];
    uint32_t next_framebuffer;
    /* Polygon offset units in a depth of 1, for 16, 24 and 32 bits; 0 until measured. */
    float bias_scales[DEPTH_CLASS_COUNT];
    struct copier copier;
    struct queries queries;
    struct pacing pacing;
    /* Each struct linked_stage, by the hash of its source. */
    struct map stages;
    /* NULL if programs are not kept on disk. */
    struct program_cache *cache;
};

/* features.c. False if the functions of OpenGL 3.3 cannot be loaded. */
bool features_load(struct gl_features *features);

/* buffer.c */
void ring_create(struct gl_device *gl);
void ring_destroy(struct gl_device *gl);
GLuint buffer_name(struct gl_buffer *buffer);

/* texture.c */
void texture_bind(struct gl_device *gl, uint32_t unit, struct gl_texture *texture, uint32_t base_level);
void texture_make(struct gl_device *gl, struct gl_texture *texture);
/* Drops the framebuffers and bindings that refer to it. */
void texture_forget(struct gl_device *gl, const struct gl_texture *texture);
/* Deletes the OpenGL object, and keeps the description. */
void texture_unmake(struct gl_device *gl, struct gl_texture *texture);
void texture_write(struct gl_device *gl, const struct gl_surface *surface, const D3DBOX *box,
                   const struct format *format, const void *bytes, uint32_t size);
GLenum surface_target(const struct gl_surface *surface);
RECT surface_rect(const struct gl_surface *surface);

/* window_format.c. Entering gives the internal format to allocate. */
GLenum window_format_enter(struct gl_texture *texture);
/* Keeps the contents. Does nothing for NULL, or for a texture in its usual format. */
void window_format_leave(struct gl_device *gl, struct gl_texture *texture, const char *reason);

static inline bool has_window_format(const struct gl_texture *texture)
{
    return texture->idle_stencil;
}

/* sampler.c */
void sampler_bind(struct gl_device *gl, uint32_t unit, struct gl_sampler *sampler);

/* formats.c */
struct gl_format {
    uint32_t id;
    GLenum internal, srgb_internal, layout, type;
    /* For each of red, green, blue and alpha: one of "rgba01". */
    char swizzle[5];
};

const struct gl_format *gl_format_of(const struct format *format);
bool format_has_srgb(const struct gl_features *features, const struct format *format);

/* framebuffer.c */
GLuint framebuffer_for(struct gl_device *gl, const struct gl_set_targets *targets);
GLuint framebuffer_for_surface(struct gl_device *gl, const struct gl_surface *surface);
void framebuffer_bind(struct gl_device *gl, GLuint name);
void framebuffers_forget(struct gl_device *gl, const struct gl_texture *texture);

/* raster.c */
void raster_init(struct gl_device *gl);
void raster_apply(struct gl_device *gl, const struct gl_set_raster *raster, float bias_scale);
/* Writes everything inside `rect`, and tests nothing. */
struct gl_set_raster raster_plain(const RECT *rect);
/* For the layer's own work: the next draw puts the program's state back. */
void raster_borrow(struct gl_device *gl, const struct gl_set_raster *raster);

/* depth_bias.c */
float depth_bias_scale(struct gl_device *gl, const struct format *format);

/* link.c. Gives 0, after logging why, on failure. */
enum link_kind {
    LINK_WHOLE,
    LINK_CAPTURING,
    LINK_SEPARABLE
};

GLuint program_build(struct gl_device *gl, const char *const sources[GLSL_STAGE_COUNT], enum link_kind kind);

/* program.c */
void program_use(struct gl_device *gl, GLuint name, uint32_t clip_mask);
bool program_apply(struct gl_device *gl, struct gl_program *program);

/* draw.c */
void vertex_array_bind(struct gl_device *gl, GLuint name);

/* pacing.c */
uint32_t pacing_piece_length(const struct gl_features *features);
void pacing_note_draw(struct pacing *pacing, uint32_t vertices);

/* copy.c */
/* Draws part of level 0 of a 2D texture over the viewport; `rect` may be upside down. `gamma` may be NULL. */
void copy_draw(struct gl_device *gl, const struct gl_surface *source, const RECT *rect, bool linear,
               struct gl_texture *gamma);
/* Copies the bits as they are, from a texture that has been made. `from_rect` may be upside down. */
void copy_to_framebuffer(struct gl_device *gl, GLuint destination, const RECT *to_rect, const struct gl_surface *from,
                         const RECT *from_rect);
/* `source` itself, or a copy of it that copy_draw() can read. */
struct gl_surface copy_source(struct gl_device *gl, const struct gl_surface *source, bool force_copy);
void scratch_fit(struct gl_device *gl, struct gl_texture *scratch, const struct format *format, const RECT *rect);
void copier_destroy(struct gl_device *gl);

/* query.c */
void queries_start_counting(struct gl_device *gl);
void queries_stop_counting(struct gl_device *gl);
void queries_gather(struct gl_device *gl, bool wait);

#endif
