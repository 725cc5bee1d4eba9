/* Follows a draw's vertices to the screen on the CPU, where plain matrices take them there. */
#include "inspect/lint/rules.h"

#include "stream/indices.h"

#include <math.h>

enum {
    /* Past these, lint gives the program the benefit of the doubt. */
    MOST_PRIMITIVES = 100000,
    MOST_MEASURED = 256,
    MOST_COMPARED = 12
};

/* False if the index buffer ends before it. */
static bool find_vertex(const struct examined_draw *draw, uint32_t position, int64_t *vertex)
{
    const struct draw *call = draw->call;
    const struct store *store = call->user_indices ? NULL : bindings_index_store(draw->bound);
    const uint64_t place = (uint64_t)call->first + position;

    *vertex = (int64_t)place;
    if (!call->index_size)
        return true;
    if (!call->user_indices && (!store || place >= store->size / call->index_size))
        return false;

    const struct index_run run = {.memory = store ? store->memory : call->user_indices, .size = call->index_size};
    *vertex = (int64_t)call->base_vertex + index_at(&run, (uint32_t)place);
    return !call->user_indices || *vertex < call->user_vertex_count;
}

bool vertex_read(const struct examined_draw *draw, const D3DVERTEXELEMENT9 *element, uint32_t position,
                 struct vec4 *out)
{
    const struct vertex_stream *stream = &draw->bound->streams[element->Stream];
    const struct store *store = stream->store ? stream->store : stream->unbound;
    const uint32_t end = element->Offset + element_types[element->Type].size;
    const uint8_t *bytes;
    int64_t vertex;

    if (draw->bound->instance_mask & BIT(element->Stream) || !find_vertex(draw, position, &vertex) || vertex < 0 ||
        vertex > INT32_MAX)
        return false;
    if (!element->Stream && draw->call->user_vertices) {
        if (end > draw->call->user_stride || vertex * draw->call->user_stride > INT32_MAX)
            return false;
        bytes = (const uint8_t *)draw->call->user_vertices + vertex * draw->call->user_stride;
    } else {
        if (!store || (uint64_t)vertex * stream->stride + stream->offset + end > store->size)
            return false;
        bytes = store->memory + stream->offset + vertex * stream->stride;
    }
    *out = element_decode(element->Type, bytes + element->Offset);
    return true;
}

bool vertices_differ(const struct examined_draw *draw, const D3DVERTEXELEMENT9 *element)
{
    const struct primitive_shape *shape = &primitive_shapes[draw->call->primitive];
    const uint32_t count = min_u32(draw->call->primitive_count * shape->per_primitive + shape->shared, MOST_COMPARED);
    struct vec4 first, other;

    if (!vertex_read(draw, element, 0, &first))
        return false;
    for (uint32_t i = 1; i < count && vertex_read(draw, element, i, &other); i++) {
        if (other.x != first.x || other.y != first.y || other.z != first.z)
            return true;
    }
    return false;
}

struct projector {
    const struct examined_draw *draw;
    const D3DVERTEXELEMENT9 *position;
    D3DMATRIX to_clip_space;
};

static bool projector_init(struct projector *projector, const struct examined_draw *draw)
{
    const struct layout *layout = draw->bound->layout;
    const D3DMATRIX *transforms = draw->state->transforms;
    const D3DVIEWPORT9 *viewport = &draw->state->viewport;
    const float x_scale = 2.0f / (float)viewport->Width, y_scale = -2.0f / (float)viewport->Height;

    *projector = (struct projector){.draw = draw, .to_clip_space = identity_matrix};
    projector->position =
        layout_find(layout, layout->pretransformed ? D3DDECLUSAGE_POSITIONT : D3DDECLUSAGE_POSITION, 0);
    if (layout->pretransformed) {
        projector->to_clip_space.m[0][0] = x_scale;
        projector->to_clip_space.m[1][1] = y_scale;
        projector->to_clip_space.m[3][0] = -1 - x_scale * (float)viewport->X;
        projector->to_clip_space.m[3][1] = 1 - y_scale * (float)viewport->Y;
    } else {
        matrix_multiply(&projector->to_clip_space, &transforms[TRANSFORM_WORLD0], &transforms[TRANSFORM_VIEW]);
        matrix_multiply(&projector->to_clip_space, &projector->to_clip_space, &transforms[TRANSFORM_PROJECTION]);
    }
    /* Points, lines and patches reach beyond their vertices. */
    return projector->position && !draw->key.vertex_shader && !draw->key.vertex.blend_matrices &&
           !draw->key.vertex.tween && primitive_shapes[draw->call->primitive].corners == 3 &&
           draw->state->patch_segments <= 1;
}

static bool read_corners(const struct examined_draw *draw, const D3DVERTEXELEMENT9 *element, uint32_t triangle,
                         struct vec4 corners[3])
{
    for (uint32_t i = 0; i < 3; i++) {
        if (!vertex_read(draw, element, corner_position(draw->call->primitive, triangle, i), &corners[i]))
            return false;
    }
    return true;
}

static bool project(const struct projector *projector, uint32_t triangle, struct vec4 corners[3])
{
    if (!read_corners(projector->draw, projector->position, triangle, corners))
        return false;
    for (uint32_t i = 0; i < 3; i++) {
        corners[i].w = projector->draw->bound->layout->pretransformed ? 1 : corners[i].w;
        corners[i] = vector_transform(corners[i], &projector->to_clip_space);
    }
    return true;
}

/* Positive if counterclockwise on the screen. It holds for a triangle that passes the eye too. */
static double winding(const struct vec4 corners[3])
{
    double sum = 0;

    for (uint32_t i = 0; i < 3; i++) {
        const struct vec4 *next = &corners[(i + 1) % 3], *last = &corners[(i + 2) % 3];

        sum += corners[i].w * ((double)next->x * last->y - (double)next->y * last->x);
    }
    return sum;
}

static enum visibility triangle_visibility(const struct examined_draw *draw, const struct vec4 corners[3])
{
    enum {
        BEHIND = 1,
        TOO_NEAR = 2,
        TOO_FAR = 4,
        BESIDE = 0x78
    };
    const uint32_t *render = draw->state->render;
    const bool clips_depth = render[D3DRS_CLIPPING] && (!draw->bound->layout->pretransformed ||
                                                        (render[D3DRS_ZENABLE] && draw->bound->depth.image));
    const double turn = winding(corners);
    uint32_t outside = UINT32_MAX;

    for (const struct vec4 *at = corners; at < corners + 3; at++)
        outside &= (at->w < 0) | (at->z < 0) << 1 | (at->z > at->w) << 2 | (at->x < -at->w) << 3 |
                   (at->x > at->w) << 4 | (at->y < -at->w) << 5 | (at->y > at->w) << 6;
    if (outside & BEHIND)
        return HIDDEN_BEHIND_EYE;
    if (outside & BESIDE)
        return HIDDEN_BESIDE_VIEW;
    if (outside & (TOO_NEAR | TOO_FAR) && clips_depth)
        return outside & TOO_NEAR ? HIDDEN_TOO_NEAR : HIDDEN_TOO_FAR;
    if (!(turn > 0 || turn < 0))
        return render[D3DRS_FILLMODE] == D3DFILL_SOLID ? HIDDEN_WITHOUT_AREA : MAY_BE_VISIBLE;
    return render[D3DRS_CULLMODE] == (turn > 0 ? D3DCULL_CCW : D3DCULL_CW) ? HIDDEN_BY_CULLING : MAY_BE_VISIBLE;
}

static bool leaves_no_pixel(const struct state *state)
{
    const D3DVIEWPORT9 *viewport = &state->viewport;
    const RECT *scissor = &state->scissor;

    if (!viewport->Width || !viewport->Height)
        return true;
    return state->render[D3DRS_SCISSORTESTENABLE] &&
           (scissor->right <= scissor->left || scissor->bottom <= scissor->top ||
            scissor->right <= (int64_t)viewport->X || scissor->left >= (int64_t)viewport->X + viewport->Width ||
            scissor->bottom <= (int64_t)viewport->Y || scissor->top >= (int64_t)viewport->Y + viewport->Height);
}

enum visibility vertices_visibility(const struct examined_draw *draw)
{
    enum visibility best = HIDDEN_WITHOUT_AREA;
    struct projector projector;
    struct vec4 corners[3];

    if (leaves_no_pixel(draw->state))
        return HIDDEN_BY_SCISSOR;
    if (!projector_init(&projector, draw) || draw->call->primitive_count > MOST_PRIMITIVES)
        return MAY_BE_VISIBLE;
    for (uint32_t i = 0; i < draw->call->primitive_count && best != MAY_BE_VISIBLE; i++) {
        const enum visibility own =
            project(&projector, i, corners) ? triangle_visibility(draw, corners) : MAY_BE_VISIBLE;

        best = own < best ? own : best;
    }
    return best;
}

/* 0 for a triangle without area. */
static float triangle_minification(const struct vec4 corners[3], const struct vec4 coordinates[3],
                                   const D3DVIEWPORT9 *viewport, const struct image_description *texture)
{
    float x[2], y[2], u[2], v[2];

    for (uint32_t i = 0; i < 2; i++) {
        x[i] = (corners[i + 1].x / corners[i + 1].w - corners[0].x / corners[0].w) * (float)viewport->Width / 2;
        y[i] = (corners[i + 1].y / corners[i + 1].w - corners[0].y / corners[0].w) * (float)viewport->Height / 2;
        u[i] = (coordinates[i + 1].x - coordinates[0].x) * (float)texture->width;
        v[i] = (coordinates[i + 1].y - coordinates[0].y) * (float)texture->height;
    }

    const float area = fabsf(x[0] * y[1] - x[1] * y[0]);
    const float across = hypotf(u[0] * y[1] - u[1] * y[0], v[0] * y[1] - v[1] * y[0]);
    const float down = hypotf(u[0] * x[1] - u[1] * x[0], v[0] * x[1] - v[1] * x[0]);
    return area > 0 ? fmaxf(across, down) / area : 0;
}

float vertices_minification(const struct examined_draw *draw, uint32_t stage, const struct image *texture)
{
    const struct coordinate_key source = draw->key.vertex.coordinates[stage];
    const D3DVERTEXELEMENT9 *element = layout_find(draw->bound->layout, D3DDECLUSAGE_TEXCOORD, source.set);
    struct vec4 corners[3], coordinates[3];
    struct projector projector;
    float most = 0;

    if (!projector_init(&projector, draw) || !element || source.source != COORDINATES_FROM_VERTEX || source.count ||
        source.divisor || texture->description.kind != TEXTURE_2D)
        return 0;
    for (uint32_t i = 0; i < min_u32(draw->call->primitive_count, MOST_MEASURED); i++) {
        /* In perspective the far end of a triangle is smaller than its average says. */
        if (!project(&projector, i, corners) || !read_corners(draw, element, i, coordinates) ||
            corners[0].w != corners[1].w || corners[0].w != corners[2].w)
            return 0;
        most = fmaxf(most, triangle_minification(corners, coordinates, &draw->state->viewport, &texture->description));
    }
    return most;
}
