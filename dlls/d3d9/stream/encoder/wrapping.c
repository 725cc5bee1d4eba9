/* D3DRS_WRAPn without a geometry stage. Each corner of a primitive must know the first corner, so the draw becomes a
 * plain list whose vertices, as floats, are in the vertex table. It goes in pieces that fit there. */
#include "stream/encoder/encoding.h"

enum {
    PIECE_ROWS = 4096
};

_Static_assert((MAX_VERTEX_TABLE_VECTORS + PIECE_ROWS) * sizeof(struct vec4) < AREA_CAPACITY, "a table fits a chunk");

/* The attribute `table_rows`. */
struct corner_rows {
    int16_t own, first;
};

static void send_row_attribute(struct encoder *encoder)
{
    RECORD(encoder->stream, set_attributes, .enabled = BIT(0), .attributes = {{.type = D3DDECLTYPE_SHORT2}});
    encoder->sent.attributes.enabled = UINT32_MAX;
    geometry_send_stream(encoder, (struct gl_set_stream){.stride = sizeof(struct corner_rows)});
}

static void decode_vertex(const struct encoder *encoder, const struct sources *sources, uint32_t vertex,
                          uint32_t instance, struct vec4 *rows)
{
    for (uint32_t location = 0; location < encoder->program->plan.attribute_count; location++)
        rows[location] = (struct vec4){0, 0, 0, 1};
    FOR_EACH_BIT (index, sources->mask) {
        const struct source *source = &sources->streams[index];
        const size_t number = source->divisor ? instance / source->divisor : vertex;

        FOR_EACH_BIT (location, encoder->attribute_masks[index]) {
            const struct gl_attribute *attribute = &encoder->attributes.attributes[location];

            rows[location] =
                element_decode(attribute->type, source->memory + number * source->stride + attribute->offset);
        }
    }
}

/* Primitives are numbered through all instances. */
static void draw_piece(struct encoder *encoder, D3DPRIMITIVETYPE type, const struct draw_input *input, uint64_t first,
                       uint32_t count)
{
    const uint32_t corners = primitive_shapes[type].corners, vertex_rows = encoder->program->plan.attribute_count;
    struct corner_rows vertices[PIECE_ROWS];
    uint32_t row;
    struct vec4 *out = batch_send_vertex_table(encoder, count * corners * vertex_rows, &row);

    for (uint32_t i = 0; i < count; i++) {
        const uint32_t instance = (first + i) / input->primitive_count,
                       primitive = (first + i) % input->primitive_count;
        const uint32_t first_row = row;

        for (uint32_t corner = 0; corner < corners; corner++, row += vertex_rows, out += vertex_rows) {
            const uint32_t index = index_at(&input->selection.run, corner_position(type, primitive, corner));

            decode_vertex(encoder, &input->sources, input->selection.base + index, instance, out);
            vertices[i * corners + corner] = (struct corner_rows){(int16_t)row, (int16_t)first_row};
        }
    }
    batch_add(encoder, &(struct geometry){
                           .primitive_count = count,
                           .primitive = primitive_shapes[type].list,
                           .index_bytes = count * corners * sizeof(uint16_t),
                           .vertices = (const uint8_t *)vertices,
                           .vertex_bytes = count * corners * sizeof(*vertices),
                           .stride = sizeof(*vertices),
                       });
}

void wrapping_draw(struct encoder *encoder, const struct draw *draw, const struct draw_input *input)
{
    const uint32_t primitive_rows = primitive_shapes[draw->primitive].corners * encoder->program->plan.attribute_count;
    const uint32_t step = PIECE_ROWS / primitive_rows;
    const uint64_t total = (uint64_t)input->primitive_count * max_u32(input->instances, 1);

    send_row_attribute(encoder);
    for (uint64_t done = 0; done < total; done += step)
        draw_piece(encoder, draw->primitive, input, done, total - done < step ? total - done : step);
}
