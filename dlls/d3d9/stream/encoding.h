/* The steps of a draw, which are the encoder's own. Those that give a bool give false when out of memory. */
#ifndef STREAM_ENCODING_H
#define STREAM_ENCODING_H

#include "stream/encoder.h"
#include "stream/indices.h"

/* Where the vertices and indices of one draw are. */
struct geometry {
    /* 0 if there is nothing to draw. */
    uint32_t primitive_count;
    D3DPRIMITIVETYPE primitive;
    struct gl_range range;
    struct gl_buffer *index_buffer;
    uint32_t index_size, instances;

    /* What is still to be copied into the chunk, once there is room: nothing, the indices, or both. */
    struct index_run indices;
    uint32_t index_bytes;
    const uint8_t *vertices;
    /* Where to note the copy; may be NULL. */
    struct store *vertex_store;
    uint32_t vertex_bytes, stride, lowest_index;
};

/* targets.c */
uint32_t target_write_mask(const struct state *state, uint32_t slot);
void targets_choose(struct encoder *encoder);
void targets_send(struct encoder *encoder);

/* raster.c */
void raster_send(struct encoder *encoder);
bool wants_alpha_to_coverage(const struct encoder *encoder);

/* samplers.c. Describing marks the program dirty if the kinds of texture have changed. */
void textures_describe(struct encoder *encoder);
bool textures_send(struct encoder *encoder);
void samplers_free(struct encoder *encoder);

/* programs.c */
bool program_send(struct encoder *encoder);
void programs_free(struct encoder *encoder);

/* geometry.c */
void attributes_choose(struct encoder *encoder);
bool geometry_locate(struct encoder *encoder, const struct draw *draw, struct geometry *geometry);
void geometry_copy(struct stream *stream, struct geometry *geometry);

/* culling.c. Hiding needs `can_cull`, and the position's stream to be a store that holds the draw's vertices. */
void culling_choose(struct encoder *encoder);
bool culling_hides(const struct encoder *encoder, uint32_t vertex_count);

/* batch.c */
void batch_add(struct encoder *encoder, struct geometry *geometry);

#endif
