/* N-patches. Each triangle of a draw is divided on the CPU, before the vertex stage. The pieces are drawn as if from
 * the program's memory, under a layout in which the interpolated elements are floats. */
#define LOG_CHANNEL CHANNEL_DRAW
#include "stream/encoder/encoding.h"

#include "core/patch.h"
#include "support/log.h"

#include <math.h>
#include <stdlib.h>

enum {
    MAX_POINTS = (MAX_PATCH_SEGMENTS + 1) * (MAX_PATCH_SEGMENTS + 2) / 2,
    /* So that a piece travels with the commands. One patch may take more. */
    PIECE_BYTES = AREA_CAPACITY / 4,
    PIECE_INDICES = PIECE_BYTES / sizeof(uint16_t)
};

/* Lasts for one draw. */
struct tessellator {
    struct encoder *encoder;
    const struct draw *draw;
    /* The program's layout, and that of the pieces. Their elements are in the same order. */
    const struct layout *layout;
    struct layout divided;
    uint32_t segments;
    struct barycentric points[MAX_POINTS];

    /* The triangle at hand: each element at each corner. */
    struct vec4 corners[MAXD3DDECLLENGTH][3];

    /* The piece that is being filled. */
    uint32_t patch_count;
    uint16_t indices[PIECE_INDICES];
    uint8_t vertices[MAX_POINTS * MAXD3DDECLLENGTH * sizeof(struct vec4)];
};

static bool is_per_instance(const struct encoder *encoder, const D3DVERTEXELEMENT9 *element)
{
    return encoder->bound.instance_mask & BIT(element->Stream);
}

bool patches_apply(const struct encoder *encoder, const struct draw *draw)
{
    const D3DVERTEXELEMENT9 *position = layout_find(encoder->bound.layout, D3DDECLUSAGE_POSITION, 0);

    return !draw->is_tessellated && primitive_shapes[draw->primitive].corners == 3 && position &&
           !is_per_instance(encoder, position) && !encoder->bound.layout->pretransformed;
}

/* All that advances with each vertex moves to stream 0. Fixed function reads matrix indices by their type. */
static void make_divided_layout(struct tessellator *tessellator)
{
    D3DVERTEXELEMENT9 elements[MAXD3DDECLLENGTH + 1];
    uint32_t offset = 0;

    memcpy(elements, tessellator->layout->elements, sizeof(elements));
    for (D3DVERTEXELEMENT9 *element = elements; element < elements + tessellator->layout->count; element++) {
        if (is_per_instance(tessellator->encoder, element))
            continue;
        if (element->Usage != D3DDECLUSAGE_BLENDINDICES)
            element->Type = D3DDECLTYPE_FLOAT1 + element_types[element->Type].components - 1;
        element->Stream = 0;
        element->Offset = offset;
        offset += element_types[element->Type].size;
    }
    layout_from_elements(&tessellator->divided, elements, &(uint32_t){0});
}

/* NULL if its stream does not hold it. */
static const uint8_t *find_element(const struct tessellator *tessellator, const D3DVERTEXELEMENT9 *element,
                                   int64_t vertex)
{
    const struct draw *draw = tessellator->draw;
    const struct vertex_stream *stream = &tessellator->encoder->bound.streams[element->Stream];
    const struct store *store = stream->store ? stream->store : stream->unbound;

    if (vertex < 0)
        return NULL;
    if (!element->Stream && draw->user_vertices) {
        const bool is_inside =
            (!draw->index_size || vertex < draw->user_vertex_count) && vertex <= INT32_MAX / draw->user_stride;

        return is_inside ? (const uint8_t *)draw->user_vertices + vertex * draw->user_stride + element->Offset : NULL;
    }

    const uint64_t offset = stream->offset + (uint64_t)vertex * stream->stride + element->Offset;
    return store && offset + element_types[element->Type].size <= store->size ? store->memory + offset : NULL;
}

/* NULL if the layout has no such element, or not for each vertex. */
static const struct vec4 *corners_of(const struct tessellator *tessellator, D3DDECLUSAGE usage, uint32_t index)
{
    const D3DVERTEXELEMENT9 *element = layout_find(tessellator->layout, usage, index);

    return element && !is_per_instance(tessellator->encoder, element)
               ? tessellator->corners[element - tessellator->layout->elements]
               : NULL;
}

/* False if a position is not there. Any other element that is missing reads as zeros. */
static bool read_triangle(struct tessellator *tessellator, const struct selection *selection, uint32_t primitive)
{
    static const uint8_t zeros[sizeof(struct vec4)];
    const struct layout *layout = tessellator->layout;

    for (uint32_t corner = 0; corner < 3; corner++) {
        const uint32_t place = corner_position(tessellator->draw->primitive, primitive, corner);

        if (place >= selection->run.count)
            return false;

        const int64_t vertex = selection->base + index_at(&selection->run, place);
        if (!find_element(tessellator, layout_find(layout, D3DDECLUSAGE_POSITION, 0), vertex))
            return false;
        for (uint32_t i = 0; i < layout->count; i++) {
            const uint8_t *bytes = find_element(tessellator, &layout->elements[i], vertex);

            tessellator->corners[i][corner] = element_decode(layout->elements[i].Type, bytes ? bytes : zeros);
        }
    }
    return true;
}

static int compare_vectors(const struct vec4 *a, const struct vec4 *b)
{
    /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison, cert-exp42-c, cert-flp37-c): any fixed order serves. */
    return memcmp(a, b, sizeof(*a));
}

/* Strips are joined by triangles that name a vertex twice. */
static bool is_degenerate(const struct tessellator *tessellator, const struct index_run *run, uint32_t primitive)
{
    uint32_t indices[3];

    for (uint32_t corner = 0; corner < 3; corner++)
        indices[corner] = index_at(run, corner_position(tessellator->draw->primitive, primitive, corner));
    return indices[0] == indices[1] || indices[1] == indices[2] || indices[2] == indices[0];
}

/* Matrix indices have no mean. Where the corners around a point differ in them, the point is blended as the nearest
 * corner is; a tie is broken alike on both sides of an edge. */
static struct barycentric place_for_blending(const struct vec4 indices[3], const struct barycentric *at)
{
    struct barycentric corner = {{0}};
    size_t nearest = 0;
    bool differ = false;

    for (size_t i = 1; i < 3; i++) {
        if (at->of[i] > at->of[nearest] ||
            (at->of[i] == at->of[nearest] && compare_vectors(&indices[i], &indices[nearest]) < 0))
            nearest = i;
    }
    for (size_t i = 0; i < 3; i++)
        differ |= at->of[i] > 0 && compare_vectors(&indices[i], &indices[nearest]) != 0;
    corner.of[nearest] = 1;
    return differ ? corner : *at;
}

/* D3DRS_WRAPn: the shortest way from the first corner. */
static void unwrap(struct patch *patch, uint32_t components)
{
    FOR_EACH_BIT (axis, components) {
        for (size_t i = 1; i < 3; i++)
            patch->corners[i][axis] -= nearbyint(patch->corners[i][axis] - patch->corners[0][axis]);
    }
}

/* Each position is curved by the normal of the same index, so both ends of a tween are. */
static void make_patch(const struct tessellator *tessellator, uint32_t number, struct patch *patch)
{
    const D3DVERTEXELEMENT9 *element = &tessellator->layout->elements[number];
    const struct state *state = tessellator->encoder->state;
    const struct vec4 *own = tessellator->corners[number];
    const struct vec4 *positions = corners_of(tessellator, D3DDECLUSAGE_POSITION, element->UsageIndex),
                      *normals = corners_of(tessellator, D3DDECLUSAGE_NORMAL, element->UsageIndex);

    if (own == positions && normals && state->render[D3DRS_POSITIONDEGREE] != D3DDEGREE_LINEAR)
        patch_make_cubic_positions(patch, positions, normals);
    else if (own == normals && positions && state->render[D3DRS_NORMALDEGREE] == D3DDEGREE_QUADRATIC)
        patch_make_quadratic_normals(patch, positions, normals);
    else
        patch_make_linear(patch, own);
    if (element->Usage == D3DDECLUSAGE_TEXCOORD)
        unwrap(patch, wrap_state(state, element->UsageIndex));
}

static void write_element(const struct tessellator *tessellator, uint32_t number, uint8_t *vertices)
{
    const D3DVERTEXELEMENT9 *element = &tessellator->divided.elements[number];
    const bool blends = element->Usage == D3DDECLUSAGE_BLENDWEIGHT || element->Usage == D3DDECLUSAGE_BLENDINDICES;
    const struct vec4 *indices =
        blends ? corners_of(tessellator, D3DDECLUSAGE_BLENDINDICES, element->UsageIndex) : NULL;
    struct patch patch;

    make_patch(tessellator, number, &patch);
    for (size_t i = 0; i < patch_point_count(tessellator->segments); i++) {
        const struct barycentric at =
            indices ? place_for_blending(indices, &tessellator->points[i]) : tessellator->points[i];

        element_encode(element->Type,
                       element->Usage == D3DDECLUSAGE_NORMAL ? patch_normal(&patch, &at) : patch_value(&patch, &at),
                       vertices + i * tessellator->divided.extents[0] + element->Offset);
    }
}

static void add_patch(struct tessellator *tessellator)
{
    const size_t segments = tessellator->segments, number = tessellator->patch_count++;
    const size_t first = number * patch_point_count(segments);

    for (uint32_t i = 0; i < tessellator->layout->count; i++) {
        if (!tessellator->divided.elements[i].Stream)
            write_element(tessellator, i, tessellator->vertices + first * tessellator->divided.extents[0]);
    }
    patch_write_indices(segments, first, tessellator->indices + number * 3 * segments * segments);
}

static bool has_room(const struct tessellator *tessellator)
{
    const uint32_t segments = tessellator->segments, count = tessellator->patch_count + 1;

    return count * patch_point_count(segments) * tessellator->divided.extents[0] <= PIECE_BYTES &&
           count * 3 * segments * segments <= PIECE_INDICES;
}

static bool draw_piece(struct tessellator *tessellator)
{
    struct encoder *encoder = tessellator->encoder;
    const struct vertex_stream first_stream = encoder->bound.streams[0];
    const struct draw piece = {
        .primitive = D3DPT_TRIANGLELIST,
        .primitive_count = tessellator->patch_count * tessellator->segments * tessellator->segments,
        .index_size = sizeof(*tessellator->indices),
        .user_vertices = tessellator->vertices,
        .user_indices = tessellator->indices,
        .user_stride = tessellator->divided.extents[0],
        .user_vertex_count = tessellator->patch_count * patch_point_count(tessellator->segments),
        .is_tessellated = true,
    };

    /* A draw without indices has one instance. */
    if (!tessellator->draw->index_size)
        encoder->bound.streams[0].frequency = 1;
    encoder->bound.layout = &tessellator->divided;
    encoder->dirty |= DIRTY_PROGRAM;

    const bool was_drawn = encoder_draw(encoder, &piece);

    encoder->bound.streams[0] = first_stream;
    encoder->bound.layout = tessellator->layout;
    encoder->dirty |= DIRTY_PROGRAM;
    tessellator->patch_count = 0;
    return was_drawn;
}

/* With a stride of 0 no triangle has an area, and no buffer's end stops a count that is nonsense. */
static bool positions_differ(const struct tessellator *tessellator)
{
    const D3DVERTEXELEMENT9 *position = layout_find(tessellator->layout, D3DDECLUSAGE_POSITION, 0);

    return find_element(tessellator, position, 0) != find_element(tessellator, position, 1);
}

static bool tessellate(struct tessellator *tessellator)
{
    const struct draw *draw = tessellator->draw;
    const uint32_t count = positions_differ(tessellator) ? draw->primitive_count : 0;
    struct selection selection;

    sources_select_indices(tessellator->encoder, draw, &selection);
    for (uint32_t primitive = 0; primitive < count; primitive++) {
        if (!read_triangle(tessellator, &selection, primitive)) {
            WARN("the draw from %s ends before triangle %u of %u, which reaches outside its buffers",
                 draw->user_vertices ? "the program's memory"
                                     : store_name(tessellator->encoder->bound.streams[0].store),
                 primitive, count);
            break;
        }
        if (is_degenerate(tessellator, &selection.run, primitive))
            continue;
        if (tessellator->patch_count && !has_room(tessellator) && !draw_piece(tessellator))
            return false;
        add_patch(tessellator);
    }
    /* Even a draw of nothing can be asked about afterwards. */
    return tessellator->patch_count ? draw_piece(tessellator) : encoder_prepare(tessellator->encoder, draw);
}

bool patches_draw(struct encoder *encoder, const struct draw *draw)
{
    struct tessellator *tessellator = malloc(sizeof(*tessellator));

    if (!tessellator)
        return false;
    tessellator->encoder = encoder;
    tessellator->draw = draw;
    tessellator->layout = encoder->bound.layout;
    tessellator->segments = (uint32_t)clamp_float(encoder->state->patch_segments, 1, MAX_PATCH_SEGMENTS);
    tessellator->patch_count = 0;
    make_divided_layout(tessellator);
    patch_write_points(tessellator->segments, tessellator->points);

    const bool was_drawn = tessellate(tessellator);
    free(tessellator);
    return was_drawn;
}
