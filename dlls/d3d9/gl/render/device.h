/* The render thread's view of its context: what the next draw wants, and what OpenGL has now. */
#ifndef GL_RENDER_DEVICE_H
#define GL_RENDER_DEVICE_H

#include "gl/commands.h"
#include "gl/driver/driver.h"
#include "support/log.h"
#include "support/map.h"

enum {
    VERTEX_TABLE_UNIT = MAX_SAMPLERS,
    /* Where textures are bound to be filled, read or copied. */
    WORK_UNIT,
    GAMMA_UNIT,
    UNIT_COUNT
};

_Static_assert((int)UNIT_COUNT <= (int)FIRST_SHELF_UNIT, "the shelf has its units to itself");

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
    struct gl_set_stream streams[GL_STREAM_COUNT];
};

struct vertex_binding {
    uint32_t buffer, offset, stride, divisor;
};

/* One attribute, and the binding point of the same number. Without attribute binding it always uses that one. */
struct attribute_state {
    uint32_t type, offset, point;
    struct vertex_binding binding;
};

/* Of the running commands' data. */
struct bound_block {
    uint32_t offset, size;
};

struct current_state {
    struct gl_set_raster raster;
    /* What the depth bias in `raster` was multiplied by. */
    float bias_scale;
    bool clip_control;
    /* The pipeline counts only while the program is 0. */
    GLuint framebuffer, program, pipeline, vertex_array, array_buffer, index_buffer;
    struct bound_block blocks[BLOCK_COUNT];
    uint32_t active_unit, clip_mask, enabled_attributes;
    const struct gl_texture *textures[UNIT_COUNT];
    GLuint samplers[UNIT_COUNT], shelf_samplers[MAX_SHELF_SIZE];
    struct attribute_state attributes[MAX_ATTRIBUTES];
};

enum {
    RING_SEGMENTS = 4,
    /* Beside the areas that come with the commands: the ranges of indirect draws, which this thread writes. */
    AREA_RANGES = AREA_COUNT,
    RING_AREA_COUNT
};

struct ring_area {
    GLuint buffer;
    /* NULL without persistent mapping. */
    uint8_t *mapping;
    /* How much of the segment is taken, and where the data of the running commands lies. */
    uint32_t used, base;
};

/* The areas go from segment to segment together. One is reused only after the fence that followed it. */
struct ring {
    struct ring_area areas[RING_AREA_COUNT];
    bool is_persistent;
    uint32_t segment;
    GLsync fences[RING_SEGMENTS];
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
    COPY_MEAN,
    COPY_MEAN_GAMMA,
    COPY_PROGRAM_COUNT
};

struct copier {
    struct {
        GLuint name;
        GLint source_rect, in_blocks;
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
    /* As in gl_set_raster. */
    float pixel_area;
};

/* Direct3D's occlusion queries may overlap and OpenGL's may not. So samples are counted in stretches, into one total,
 * and a query's result is the growth of the total between its two steps. */
struct queries {
    struct query_step steps[MAX_QUERY_STEPS];
    uint32_t first, count;
    uint32_t open_count;
    /* The OpenGL query that counts now, or 0. */
    GLuint counter;
    float pixel_area;
    /* In the program's pixels, so with a fraction. */
    double total_samples;
};

enum {
    DEPTH_CLASS_COUNT = 3,
    MAX_UNFINISHED_FRAMES = 32
};

struct pacing {
    /* When the first draw since the last frame or flush was made, or 0. */
    uint64_t started_at;
    uint32_t work;
    /* A fence after each frame that the GPU was not yet seen to finish. */
    GLsync frame_ends[MAX_UNFINISHED_FRAMES];
    uint32_t oldest_frame, frame_count;
};

/* While the self-check draws, an error is a verdict and not a fault. */
struct trial {
    bool is_running, had_error;
    /* Each program goes through its binary form before it is used. */
    bool reloads_programs;
};

/* Owned by the render thread, which alone touches it, from gl_device_create() to gl_device_destroy(). The context is
 * current for all of that time. */
struct gl_device {
    struct platform_context *context;
    struct gl_features features;
    struct trial trial;
    /* Never false again. */
    bool is_lost;
    /* Pointers here may be stale while no draw follows: the recorder sets each anew before it matters. */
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

static inline GLenum texture_target(const struct gl_texture *texture)
{
    return texture->kind == TEXTURE_CUBE     ? GL_TEXTURE_CUBE_MAP
           : texture->kind == TEXTURE_VOLUME ? GL_TEXTURE_3D
                                             : GL_TEXTURE_2D;
}

/* Direct3D and OpenGL number and orient the faces of a cube alike. */
static inline GLenum surface_target(const struct gl_surface *surface)
{
    return surface->texture->kind == TEXTURE_CUBE ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + surface->face
                                                  : texture_target(surface->texture);
}

static inline const void *as_pointer(uint32_t offset)
{
    return (const void *)(uintptr_t)offset;
}

static inline bool has_window_format(const struct gl_texture *texture)
{
    return texture->idle_stencil;
}

/* Each of the files below calls only those that come before it. */

/* health.c. All but the poll are false once the device is lost. No wait lasts longer than the option gpu_timeout. */
bool health_check(struct gl_device *gl);
bool health_check_allocation(struct gl_device *gl, const char *what);
/* Whether there is no need to wait for the fence. Both accept NULL. */
bool health_poll(const struct gl_device *gl, GLsync fence);
bool health_wait(struct gl_device *gl, GLsync fence);
/* Comes before each call that would wait for the GPU without a limit. */
bool health_wait_for_gpu(struct gl_device *gl);

/* bindings.c */
void framebuffer_bind(struct gl_device *gl, GLuint name);
void program_use(struct gl_device *gl, GLuint name, uint32_t clip_mask);
void vertex_array_bind(struct gl_device *gl, GLuint name);
void buffer_delete(struct gl_device *gl, GLuint name);
void unit_activate(struct gl_device *gl, uint32_t unit);
void unit_bind(struct gl_device *gl, uint32_t unit, const struct gl_texture *texture);

/* raster.c */
void raster_init(struct gl_device *gl);
void raster_apply(struct gl_device *gl, const struct gl_set_raster *raster, float bias_scale);
/* Writes everything inside `rect`, and tests nothing. */
struct gl_set_raster raster_plain(const RECT *rect);
/* For the layer's own work: the next draw puts the program's state back. */
void raster_borrow(struct gl_device *gl, const struct gl_set_raster *raster);

/* sampler.c */
GLuint sampler_object(const struct gl_device *gl, struct gl_sampler *sampler);
void sampler_bind(struct gl_device *gl, uint32_t unit, struct gl_sampler *sampler);

/* query.c */
void queries_start_counting(struct gl_device *gl);
void queries_stop_counting(struct gl_device *gl);
void queries_gather(struct gl_device *gl, bool wait);

/* pacing.c */
void pacing_note_draw(struct gl_device *gl, uint32_t vertices);
void pacing_end_frame(struct gl_device *gl);

/* ring.c. Fitting makes the ring, or makes it anew if it is not of the kind that the features ask for. */
void ring_fit(struct gl_device *gl);
void ring_destroy(struct gl_device *gl);

/* OpenGL's layout. Without indices, it takes `base_vertex` for the first instance, and ignores the last field. */
struct indirect_range {
    uint32_t count, instances, first;
    int32_t base_vertex;
    uint32_t first_instance;
};

/* Gives their offset in the buffer that is bound for indirect draws. */
uint32_t ring_add_ranges(struct gl_device *gl, const struct indirect_range *ranges, uint32_t count);

/* buffer.c */
GLuint buffer_name(struct gl_device *gl, struct gl_buffer *buffer);

/* input.c */
void input_init(struct gl_device *gl);
void input_apply(struct gl_device *gl);

/* ranges.c. Issues the draw, for which all state is set. */
void ranges_draw(struct gl_device *gl, const struct gl_draw *draw);

/* link.c. Gives 0, after logging why, on failure. */
enum link_kind {
    LINK_WHOLE,
    LINK_CAPTURING,
    LINK_SEPARABLE
};

GLuint program_build(struct gl_device *gl, const char *const sources[GLSL_STAGE_COUNT], enum link_kind kind);

/* program.c */
bool program_apply(struct gl_device *gl, struct gl_program *program);

/* framebuffer.c */
GLuint framebuffer_for(struct gl_device *gl, const struct gl_set_targets *targets);
GLuint framebuffer_for_surface(struct gl_device *gl, const struct gl_surface *surface);
void framebuffers_forget(struct gl_device *gl, const struct gl_texture *texture);
void framebuffer_clear(struct gl_device *gl, const struct gl_clear *command);
/* Copies the bits as they are. `from_rect` may be upside down. */
void framebuffer_copy(struct gl_device *gl, GLuint destination, const RECT *to_rect, const struct gl_surface *from,
                      const RECT *from_rect);

/* texture.c */
void texture_allocate(struct gl_device *gl, struct gl_texture *texture, const struct gl_format *format);
/* Gives it its OpenGL object, unless it has one. */
void texture_make(struct gl_device *gl, struct gl_texture *texture);
/* Makes the targets, then finds their framebuffer. */
GLuint targets_framebuffer(struct gl_device *gl, const struct gl_set_targets *targets);
/* Drops the framebuffers and bindings that refer to it. */
void texture_forget(struct gl_device *gl, const struct gl_texture *texture);
/* Deletes the OpenGL object, and keeps the description. */
void texture_unmake(struct gl_device *gl, struct gl_texture *texture);
void scratch_fit(struct gl_device *gl, struct gl_texture *scratch, const struct format *format, const RECT *rect);
void texture_bind(struct gl_device *gl, uint32_t unit, struct gl_texture *texture, uint32_t base_level);
void texture_write(struct gl_device *gl, const struct gl_surface *surface, const D3DBOX *box,
                   const struct format *format, const void *bytes, uint32_t size);
void texture_read(struct gl_device *gl, const struct gl_surface *surface, void *out);

/* window_format.c. Both keep the contents, and do nothing where there is no need. Leaving accepts NULL. */
void window_format_enter(struct gl_device *gl, struct gl_texture *texture);
void window_format_leave(struct gl_device *gl, struct gl_texture *texture, const char *reason);

/* copy.c */
/* Draws part of level 0 of a 2D texture over the viewport; `rect` may be upside down. `gamma` may be NULL. */
void copy_draw(struct gl_device *gl, const struct gl_surface *source, const RECT *rect, enum copy_filter filter,
               struct gl_texture *gamma);
/* `source` itself, or a copy of it that copy_draw() can read. */
struct gl_surface copy_source(struct gl_device *gl, const struct gl_surface *source, bool force_copy);
void copier_destroy(struct gl_device *gl);

/* depth_bias.c */
float depth_bias_scale(struct gl_device *gl, const struct format *format);

/* shelf.c, transfer.c, draw.c and present.c have only commands. */

/* device.c. NULL when out of memory. */
struct gl_device *device_new(struct platform_context *context, const struct gl_features *features);
/* Readies the context for the features as they are now. They may change only while it has no texture or sampler. */
void device_follow_features(struct gl_device *gl);
/* Once the features are settled. */
void device_start_work(struct gl_device *gl);

#endif
