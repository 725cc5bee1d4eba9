/* Turns Direct3D's state and draws into commands: only what has changed, with consecutive draws merged. */
#ifndef STREAM_ENCODER_H
#define STREAM_ENCODER_H

#include "stream/image.h"
#include "stream/store.h"

struct vertex_stream {
    struct store *store;
    /* Windows does not tell the driver of an unbinding, so the last buffer goes on serving while it lives. Not held. */
    struct store *unbound;
    uint32_t offset, stride;
    /* As given to SetStreamSourceFreq. */
    uint32_t frequency;
};

/* The part of the device's state that refers to objects. api/state/ writes it, and keeps alive all that it points to.
 */
struct bindings {
    struct image *textures[SAMPLER_SLOTS];
    /* The slots that were given another texture since the last draw. */
    uint32_t rebound_textures;
    struct image_part colors[MAX_RENDER_TARGETS], depth;
    struct vertex_stream streams[MAX_STREAMS];
    struct store *indices, *unbound_indices;
    const struct layout *layout;
    const struct bytecode *vertex_shader, *pixel_shader;
    const PALETTEENTRY *palette;
    bool software_vertices;
    /* The streams that have D3DSTREAMSOURCE_INSTANCEDATA. */
    uint32_t instance_mask;
    /* Vendors' switches, which stay as they were last set. */
    bool alpha_to_coverage;
    uint32_t fetch4_mask;
};

/* What an indexed draw reads; see vertex_stream.unbound. */
static inline struct store *bindings_index_store(const struct bindings *bound)
{
    return bound->indices ? bound->indices : bound->unbound_indices;
}

/* The arguments of one call. Its pointers are the program's, and are not used once the call has returned. */
struct draw {
    D3DPRIMITIVETYPE primitive;
    uint32_t primitive_count;
    /* The first index, or the first vertex if `index_size` is 0. */
    uint32_t first;
    int32_t base_vertex;
    uint32_t index_size;
    /* For the UP calls, which read these instead of stream 0 and the index buffer. */
    const void *user_vertices, *user_indices;
    /* The count is for indexed draws. */
    uint32_t user_stride, user_vertex_count;
    /* The encoder's own draw of the pieces of N-patches. */
    bool is_tessellated;
};

struct encoder_counters {
    uint32_t draws, gl_draws, programs, chunks;
};

/* What the encoder has made of the state for one draw. */
struct prepared_draw {
    /* Only for telling programs apart. */
    const struct program *program;
    /* The slots that the program samples. */
    uint32_t sampler_mask;
    /* The bound targets that the draw really uses. */
    struct image_part colors[MAX_RENDER_TARGETS];
};

/* One for each device, used on the program's threads under the device's lock. Its fields are in encoding.h. */
struct encoder;

/* `state` and `changes` stay the caller's, and must outlast the encoder. Whoever changes the state or the bindings sets
 * bits of enum dirty in `changes`, and the next draw takes them. NULL when out of memory. */
struct encoder *encoder_create(struct stream *stream, const struct state *state, uint32_t *changes);
/* Accepts NULL. */
void encoder_destroy(struct encoder *encoder);
/* For the caller to fill in. They start empty, and last as long as the encoder. */
struct bindings *encoder_bindings(struct encoder *encoder);

/* There must be a layout. False when out of memory. */
bool encoder_draw(struct encoder *encoder, const struct draw *draw);
/* Runs the vertex stage alone, and waits for its results. */
bool encoder_process_vertices(struct encoder *encoder, uint32_t first, uint32_t count, struct processed_vertex *out);
/* Clears the bound targets within `rect`, the viewport and the scissor rectangle. */
void encoder_clear(struct encoder *encoder, const RECT *rect, uint32_t flags, D3DCOLOR color, float depth,
                   uint32_t stencil);

/* After the GPU was lost: starts again on a new context, to which all that has a copy in memory goes when it is next
 * used. Each store must have been evicted first. False if the driver is not back yet. */
bool encoder_recover(struct encoder *encoder);
void encoder_evict_store(struct encoder *encoder, struct store *store);

/* Just before a frame is presented. */
void encoder_end_frame(struct encoder *encoder);

/* After a change to an image that may be bound. */
void encoder_image_changed(struct encoder *encoder, const struct image *image);
/* Before an image that may have been drawn with is freed or evicted. */
void encoder_forget_image(struct encoder *encoder, const struct image *image);
/* Before an upload: evicts the managed textures that the pager wants gone. */
void encoder_make_room(struct encoder *encoder, struct pager *pager);
/* These two bring the OpenGL copy up to date ahead of a draw. */
void encoder_preload_image(struct encoder *encoder, struct image *image);
void encoder_preload_store(struct encoder *encoder, struct store *store);
void encoder_free_store(struct encoder *encoder, struct store *store);
/* For every shader, so that the programs of the destroyed ones can go. */
void encoder_shader_created(struct encoder *encoder, const struct bytecode *code);
void encoder_shader_destroyed(struct encoder *encoder, const struct bytecode *code);

/* The first part of a draw alone: afterwards its textures are up to date. False when out of memory. */
bool encoder_prepare(struct encoder *encoder, const struct draw *draw);
/* These two tell of the draw that was last made or prepared. The caller frees `sources`, which must be zeroed. */
struct prepared_draw encoder_prepared_draw(const struct encoder *encoder);
void encoder_write_glsl(const struct encoder *encoder, struct text sources[GLSL_STAGE_COUNT]);
/* Since the encoder was made, and in the last whole frame. */
struct encoder_counters encoder_totals(const struct encoder *encoder);
struct encoder_counters encoder_last_frame(const struct encoder *encoder);

#endif
