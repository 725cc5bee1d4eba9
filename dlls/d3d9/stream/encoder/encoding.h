/* The inside of the encoder, for this folder alone: its fields, and the steps of a draw. The steps that give a bool
 * give false when out of memory. */
#ifndef STREAM_ENCODING_H
#define STREAM_ENCODING_H

#include "gl/compiler.h"
#include "stream/encoder.h"
#include "stream/indices.h"
#include "support/map.h"

/* How a program was used since its last review; see variants.c. */
struct habits {
    uint32_t draws, batches;
    /* Draws that differed from the last in textures alone, and those that came after another program's. */
    uint32_t texture_changes, entries;
    uint16_t changes_of_slot[MAX_PIXEL_SAMPLERS];
};

/* The programs that draw the same as one, and merge better. They are entries of the same map. */
struct variants {
    struct habits habits;
    struct program *numbered, *shelved;
    bool wants_shelf;
};

enum program_status {
    PROGRAM_NEW,
    /* It is to be compiled in the background, and then has been ordered there. */
    PROGRAM_WANTED,
    PROGRAM_ORDERED,
    /* It may be drawn with. If it is not compiled yet, the render thread does that first. */
    PROGRAM_READY,
    /* A general program in the place of a lean one; see background.c. */
    PROGRAM_SUBSTITUTE
};

struct program {
    struct shader_key key;
    struct program_plan plan;
    struct gl_program *gl;
    enum program_status status;
    struct compile_ticket ticket;
    /* NULL until one was needed. This program owns it. */
    struct program *substitute;
    struct variants variants;
};

/* What the render thread was last told. */
struct sent_state {
    struct gl_set_targets targets;
    struct gl_set_raster raster;
    struct gl_set_texture textures[MAX_SAMPLERS];
    struct gl_set_attributes attributes;
    /* The attributes were sent as those of one stream; see gather.c. */
    bool is_interleaved;
    struct gl_set_stream streams[GL_STREAM_COUNT];
    struct vertex_shared vertex_shared;
    struct pixel_shared pixel_shared;
    struct scaling scaling;
    /* `scaling` too is in the chunk. */
    bool has_scaling;
    /* The chunk that holds the shared values and the last record. */
    uint32_t chunk_number;
    /* Where the last record ends; 0 if it is of no more use. */
    uint32_t record_end;
    /* For numbered draws: where Records begins, and the record that serves as FirstRecord. Sizes are 0 for none. */
    uint32_t window_offset, window_size, common_offset, common_size;
};

/* See shelf.c. */
struct shelf {
    /* For each shelved sampler of the program: its texture, and where that lies. */
    struct shelf_entry wanted[MAX_SHELVED_SAMPLERS];
    struct vec4 places;
    bool are_placed;
    /* NULL, or the command that can still take more; it is in the chunk that has the shared values. */
    struct gl_set_shelf *open;
};

enum {
    MAX_RETIRED_SHADERS = 64
};

/* See background.c and guesses.c. */
struct background {
    /* NULL until it is needed, or if there can be none. */
    struct compiler *compiler;
    uint32_t frame;
    /* The fixed-function programs that draws have waited for. */
    uint32_t compiled, compiled_in_frame;
    /* Not 0 if the render thread has to compile before it has run this many chunks. */
    uint32_t waiting_chunks;
    /* When a program from the background last came into use; 0 if none has in this frame. */
    uint64_t admitted_at;
    /* The last that was created of each enum shader_type, while it lives. */
    const struct bytecode *last_shaders[2];
    uint32_t guesses_at_hand;
};

/* The render thread never sees it, only the commands that it records. */
struct encoder {
    struct stream *stream;
    /* The device's; see encoder_create(). */
    const struct state *state;
    uint32_t *changes;
    struct bindings bound;
    /* enum dirty: what must be worked out again before the next draw. */
    uint32_t dirty;
    /* Running totals, and what the last frame added to them. */
    struct encoder_counters counters, last_frame, before_frame;

    struct pool pool;
    struct map programs, samplers;
    /* The hashes of destroyed shaders, whose programs are kept for a while in case they come back. */
    uint64_t retired_shaders[MAX_RETIRED_SHADERS];
    uint32_t retired_count;
    struct background background;
    /* The draw is being inspected, so no general program may serve it. */
    bool wants_lean;
    /* For vertices and indices that are too large to travel in a chunk. */
    struct gl_buffer *spill_vertices, *spill_indices;
    /* Holds 0, 1, 2 and so on, for numbered draws. It has size 0 until one needs it. */
    struct gl_buffer *numbers;

    /* Derived from the state at the last draw. The images and shaders named here may since have been freed, so these
     * are valid only once a draw has been prepared. */
    const struct program *program;
    /* The program that the state asks for, or its substitute; `program` is this or one of its variants. */
    struct program *plain_program;
    struct shader_inputs inputs;
    struct image_part colors[MAX_RENDER_TARGETS], depth;
    /* The target whose scale the draw has. If any other has another, every draw looks at the targets. */
    struct image_part leader;
    bool has_mixed_scales;
    bool can_draw;
    /* The streams that the program reads, and how many bytes of each vertex. */
    uint32_t stream_mask, extents[MAX_STREAMS];
    /* For each of them, the attributes that it feeds. */
    uint32_t attribute_masks[MAX_STREAMS];
    struct gl_set_attributes attributes;
    /* The world, view and projection matrices alone say where `position` goes. */
    bool can_cull;
    D3DVERTEXELEMENT9 position;
    /* Depth must not clip, and the driver cannot clamp it; so it is made 0. */
    bool flattens_depth;
    /* A sampled texture is also a target. */
    bool reads_target;
    /* A sampled texture may change without notice, so every draw looks at it. */
    bool has_volatile_texture;
    /* The vertices of the open draw so far. */
    uint64_t batch_length;
    struct shelf shelf;
    struct sent_state sent;
};

/* A vertex stream, as one draw reads it. */
struct source {
    /* NULL for the program's own memory. */
    struct store *store;
    const uint8_t *memory;
    uint32_t offset, stride, divisor;
    /* The bytes at `memory`, and the whole vertices that they hold. */
    uint32_t size, capacity;
};

struct sources {
    struct source streams[MAX_STREAMS];
    uint32_t mask;
    /* The least capacity of the streams that advance with each vertex. */
    uint32_t shortest;
    /* A store among them is worth uploading only as far as draws read it. */
    bool has_changing_store;
};

/* How many vertices of a source with a divisor the instances read. */
static inline uint32_t source_instance_count(const struct source *source, uint32_t instances)
{
    return (max_u32(instances, 1) - 1) / source->divisor + 1;
}

/* The indices of a draw. Index i names vertex `base` + i. */
struct selection {
    struct index_run run;
    struct store *store;
    int64_t base;
    struct index_range range;
};

/* What one draw reads, in memory. Every index of its primitives names a vertex that all of its sources hold. */
struct draw_input {
    struct sources sources;
    struct selection selection;
    /* `instances` is 0 unless the program itself instances. */
    uint32_t primitive_count, instances;
    /* There is one source, and it advances with each vertex; its vertices had better travel with the commands. */
    bool has_one_stream, takes_along;
    /* NULL, or the one block that all sources lie in, each at its `offset`; see overrun.c. The caller of
     * sources_find() frees it, whatever that returned. */
    uint8_t *padded;
    uint32_t padded_size;
};

/* Where OpenGL finds the vertices and indices of one draw. */
struct geometry {
    uint32_t primitive_count;
    D3DPRIMITIVETYPE primitive;
    struct gl_range range;
    struct gl_buffer *index_buffer;
    uint32_t index_size, instances;

    /* What is still to be copied into the chunk, once there is room: nothing, the indices, or both. */
    struct index_run indices;
    uint32_t index_bytes;
    const uint8_t *vertices;
    uint32_t vertex_bytes, stride, lowest_index;
    /* In the place of `vertices`: several streams, which go side by side, or with a `stride` are made into one. */
    const struct draw_input *gathered;
    /* Side by side, only these are copied. */
    uint32_t travelling_streams;
};

/* targets.c */
uint32_t target_write_mask(const struct state *state, uint32_t slot);
bool wants_depth_bounds(const struct encoder *encoder);
void targets_choose(struct encoder *encoder);
void targets_send(struct encoder *encoder);

/* raster.c */
void raster_send(struct encoder *encoder);
/* Marks the program dirty if it must change. */
void dither_choose(struct encoder *encoder);
/* For the raster state that was last sent. */
void raster_describe_scaling(const struct encoder *encoder, struct scaling *scaling);
/* Marks the program dirty if it has to change. */
void coverage_choose(struct encoder *encoder);

/* samplers.c. Describing marks the program dirty if the kinds of texture have changed. */
void textures_describe(struct encoder *encoder, uint32_t slots);
bool textures_send(struct encoder *encoder, uint32_t slots);
void samplers_free(struct encoder *encoder);

/* programs.c. Finding sets `plain_program` for the state. */
bool program_find(struct encoder *encoder);
/* For a key that has the bound shaders. NULL when out of memory. */
struct program *program_request(struct encoder *encoder, const struct shader_key *key);
/* Makes it `program`. */
void program_send(struct encoder *encoder, const struct program *program);
void programs_free(struct encoder *encoder);

/* background.c. Choosing gives a program that is not ready, made ready; or else its substitute. */
struct program *background_choose(struct encoder *encoder, struct program *lean);
struct compiler *background_compiler(struct encoder *encoder);
void background_end_frame(struct encoder *encoder);
void background_stop(struct encoder *encoder);
/* Makes it ready, whatever that costs the next draw with it. Accepts NULL, and gives its argument. */
struct program *program_hurry(struct encoder *encoder, struct program *program);
/* For one that is not ready: orders it if need be, and gives whether it is now. */
bool program_poll(struct encoder *encoder, struct program *program);

/* Has it compiled in the background, where that can be done. Accepts NULL. */
static inline bool program_is_ready(struct encoder *encoder, struct program *program)
{
    return program && (program->status == PROGRAM_READY || program_poll(encoder, program));
}

/* guesses.c */
void guess_program(struct encoder *encoder, const struct bytecode *code);

/* variants.c. Choosing gives `plain_program` or the variant of it that suits the next draw; `is_entry` if the last draw
 * had another plain program. Each batch of a plain program is noted. */
const struct program *variant_choose(struct encoder *encoder, bool is_entry);
void variant_note_batch(struct encoder *encoder);

/* shelf.c. Placing needs room for one command, and marks the record dirty if the places change. */
void shelf_place(struct encoder *encoder);
void shelf_close(struct encoder *encoder);

/* sources.c. False if there is nothing to draw. */
bool sources_find(const struct encoder *encoder, const struct draw *draw, struct draw_input *input);

/* overrun.c. Makes the input of a draw that reaches outside its sources into one that does not. False if nothing is
 * left of it. */
bool overrun_pad(const struct encoder *encoder, D3DPRIMITIVETYPE primitive, struct draw_input *input);

/* The indices alone, as far as the index buffer has them. Leaves the range unset. */
void sources_select_indices(const struct encoder *encoder, const struct draw *draw, struct selection *selection);

/* patches.c. While N-patches are on, a draw to which they apply becomes draws of its pieces. */
bool patches_apply(const struct encoder *encoder, const struct draw *draw);
bool patches_draw(struct encoder *encoder, const struct draw *draw);

/* wrapping.c. For a program with `vertices_in_table`, in the place of geometry_locate() and batch_add(). */
void wrapping_draw(struct encoder *encoder, const struct draw *draw, const struct draw_input *input);

/* geometry.c */
enum shortcut {
    SHORTCUT_NOT_TAKEN,
    SHORTCUT_LOCATED,
    SHORTCUT_OUT_OF_VIEW
};

/* Does what sources_find() and geometry_locate() would, at a third of the cost, for the two commonest draws: a mesh
 * that OpenGL has already, and a few vertices from the program's memory. Both read only stream 0, and stay inside it.
 */
enum shortcut geometry_try_shortcut(struct encoder *encoder, const struct draw *draw, struct geometry *geometry);
void attributes_choose(struct encoder *encoder);
bool geometry_locate(struct encoder *encoder, const struct draw *draw, const struct draw_input *input,
                     struct geometry *geometry);
void geometry_send_stream(struct encoder *encoder, struct gl_set_stream stream);
/* Once the chunk has room for its bytes, and for a command for each stream. */
void geometry_copy(struct encoder *encoder, struct geometry *geometry);

/* gather.c. The part of a source's memory that a draw reads, once its range of indices is exact. */
struct span source_span_read(const struct encoder *encoder, const struct draw_input *input, uint32_t index);
/* 0 if the streams had better stay apart. */
uint32_t gather_stride(const struct encoder *encoder, const struct draw_input *input);
/* Rewrites the attributes for the one stream. */
void gather_attributes(const struct encoder *encoder, uint32_t stream_mask, struct gl_set_attributes *attributes);
void gather_interleave(const struct encoder *encoder, const struct geometry *geometry, uint8_t *out);
/* What gather_side_by_side() takes of the chunk. */
uint64_t gather_size(const struct encoder *encoder, const struct draw_input *input, uint32_t travelling_streams);
/* Copies the streams that travel, and binds each stream at the first vertex that is read. */
void gather_side_by_side(struct encoder *encoder, const struct geometry *geometry);

/* culling.c. Hiding needs `can_cull`, and `positions` to be a store that holds the draw's vertices. */
void culling_choose(struct encoder *encoder);
bool culling_hides(const struct encoder *encoder, struct store *positions, uint32_t offset, uint32_t stride,
                   uint32_t vertex_count);

/* numbering.c */
void numbers_send(struct encoder *encoder);
/* Writes the record unless the last one will do, and gives the number for it. May close the open draw. */
uint32_t numbering_place_record(struct encoder *encoder, uint32_t record_size);

/* batch.c */
/* Sends the program's vertex table with `extra` more rows at its end, from `*first_extra` on. The caller fills those in
 * before it records anything. */
struct vec4 *batch_send_vertex_table(struct encoder *encoder, uint32_t extra, uint32_t *first_extra);
void batch_add(struct encoder *encoder, struct geometry *geometry);

#endif
