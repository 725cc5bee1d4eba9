/* Turns Direct3D's state and draws into commands: only what has changed, with consecutive draws merged. */
#ifndef STREAM_ENCODER_H
#define STREAM_ENCODER_H

#include "stream/image.h"
#include "stream/store.h"
#include "support/map.h"

struct vertex_stream {
    struct store *store;
    uint32_t offset, stride;
    /* As given to SetStreamSourceFreq. */
    uint32_t frequency;
};

/* The part of the device's state that refers to objects. */
struct bindings {
    struct image *textures[SAMPLER_SLOTS];
    struct image_part colors[MAX_RENDER_TARGETS], depth;
    struct vertex_stream streams[MAX_STREAMS];
    struct store *indices;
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

struct program {
    struct shader_key key;
    struct program_plan plan;
    struct gl_program *gl;
};

struct draw {
    D3DPRIMITIVETYPE primitive;
    uint32_t primitive_count;
    /* The first index, or the first vertex if `index_size` is 0. */
    uint32_t first;
    int32_t base_vertex;
    uint32_t index_size;
    /* For the UP calls, which read these instead of stream 0 and the index buffer. */
    const void *user_vertices, *user_indices;
    /* The count is 0 if the program has not told it. */
    uint32_t user_stride, user_vertex_count;
};

struct encoder_counters {
    uint32_t draws, gl_draws, programs, chunks;
};

/* What the render thread was last told. */
struct sent_state {
    struct gl_set_targets targets;
    struct gl_set_raster raster;
    struct gl_set_texture textures[MAX_SAMPLERS];
    struct gl_set_attributes attributes;
    struct gl_set_stream streams[MAX_STREAMS];
    struct vertex_shared vertex_shared;
    struct pixel_shared pixel_shared;
    /* The chunk that holds the shared values and the last record. */
    uint32_t chunk_number;
    /* Where the last record ends; 0 if it is of no more use. */
    uint32_t record_end;
};

enum {
    MAX_RETIRED_SHADERS = 64
};

struct encoder {
    struct stream *stream;
    const struct state *state;
    struct bindings bound;
    /* enum dirty. Whoever changes `state` or `bound`, or a bound image, says so here. */
    uint32_t dirty;
    /* Running totals, and what the last frame added to them. */
    struct encoder_counters counters, last_frame, before_frame;

    struct pool pool;
    struct map programs, samplers;
    /* The hashes of destroyed shaders, whose programs are kept for a while in case they come back. */
    uint64_t retired_shaders[MAX_RETIRED_SHADERS];
    uint32_t retired_count;
    /* For vertices and indices that are too large to travel in a chunk. */
    struct gl_buffer *spill_vertices, *spill_indices;

    /* Derived from the state when it was last clean. */
    const struct program *program;
    struct shader_inputs inputs;
    struct image_part colors[MAX_RENDER_TARGETS], depth;
    bool can_draw;
    /* The streams that the program reads, and how many bytes of each vertex. */
    uint32_t stream_mask, extents[MAX_STREAMS];
    /* For each of them, the attributes that it feeds. */
    uint32_t attribute_masks[MAX_STREAMS];
    struct gl_set_attributes attributes;
    /* The world, view and projection matrices alone say where `position` goes. */
    bool can_cull;
    D3DVERTEXELEMENT9 position;
    /* A sampled texture is also a target. */
    bool reads_target;
    /* A sampled texture may change without notice, so every draw looks at it. */
    bool restless;
    /* The vertices of the open draw so far. */
    uint64_t batch_length;
    struct sent_state sent;
};

/* `encoder` must be zeroed. False when out of memory. Either way encoder_free() undoes it. */
bool encoder_init(struct encoder *encoder, struct stream *stream, const struct state *state);
void encoder_free(struct encoder *encoder);

/* There must be a layout. False when out of memory. */
bool encoder_draw(struct encoder *encoder, const struct draw *draw);
/* The first part of a draw alone: afterwards `program` is the draw's, and its textures are up to date. */
bool encoder_prepare(struct encoder *encoder, const struct draw *draw);
/* Runs the vertex stage alone, and waits for its results. */
bool encoder_process_vertices(struct encoder *encoder, uint32_t first, uint32_t count, struct processed_vertex *out);
/* Clears the bound targets within `rect`, the viewport and the scissor rectangle. */
void encoder_clear(struct encoder *encoder, const RECT *rect, uint32_t flags, D3DCOLOR color, float depth,
                   uint32_t stencil);

/* Just before a frame is presented. */
void encoder_end_frame(struct encoder *encoder);

/* Must be called before an image that may have been drawn with is freed or evicted. */
void encoder_forget_image(struct encoder *encoder, const struct image *image);
/* Must be called for each shader that is created, and for each that is destroyed. */
void encoder_welcome_shader(struct encoder *encoder, const struct bytecode *code);
void encoder_retire_shader(struct encoder *encoder, const struct bytecode *code);
/* Frees a store. */
void encoder_free_store(struct encoder *encoder, struct store *store);

#endif
