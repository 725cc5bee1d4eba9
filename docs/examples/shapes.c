#include "shapes.h"

#include "app.h"

#include <stdlib.h>
#include <string.h>

static vec3 around_y(float turn)
{
    return (vec3){cosf(2 * PI * turn), 0, sinf(2 * PI * turn)};
}

/* A point on a tube about `centre`, starting on the `up` side and passing through the `outward` one. */
static struct vertex tube(vec3 centre, vec3 up, vec3 outward, float radius, float turn)
{
    const vec3 normal = vec3_add(vec3_scale(up, cosf(2 * PI * turn)), vec3_scale(outward, sinf(2 * PI * turn)));

    return (struct vertex){.position = vec3_add(centre, vec3_scale(normal, radius)), .normal = normal};
}

struct vertex shape_sphere(float u, float v)
{
    return tube((vec3){0, 0, 0}, (vec3){0, 1, 0}, around_y(u), 1, v / 2);
}

struct vertex shape_torus(float u, float v)
{
    return tube(vec3_scale(around_y(u), 0.7f), (vec3){0, 1, 0}, around_y(u), 0.3f, v);
}

struct vertex shape_hoop(float u, float v)
{
    return tube(around_y(u), (vec3){0, 1, 0}, around_y(u), 0.014f, v);
}

static vec3 trefoil(float turn)
{
    vec3 point = vec3_scale(around_y(2 * turn), 0.58f + 0.26f * cosf(6 * PI * turn));

    point.y = 0.3f * sinf(6 * PI * turn);
    return point;
}

struct vertex shape_knot(float u, float v)
{
    const vec3 along = vec3_normalize(vec3_subtract(trefoil(u + 0.002f), trefoil(u - 0.002f)));
    const vec3 outward = vec3_normalize(vec3_cross((vec3){0, 1, 0}, along));

    return tube(trefoil(u), vec3_cross(along, outward), outward, 0.19f, v);
}

struct vertex shape_disc(float u, float v)
{
    return (struct vertex){.position = vec3_scale(around_y(u), v), .normal = {0, 1, 0}};
}

struct geometry geometry_create(shape *surface, uint32_t columns, uint32_t rows)
{
    const uint32_t stride = columns + 1;
    struct geometry geometry = {
        .vertices = must_allocate(stride * (rows + 1), sizeof(struct vertex)),
        .indices = must_allocate(6 * columns * rows, sizeof(uint16_t)),
    };

    for (uint32_t row = 0; row <= rows; row++) {
        for (uint32_t column = 0; column <= columns; column++) {
            const uint32_t at = geometry.vertex_count++;
            const uint16_t quad[] = {at, at + 1, at + stride, at + stride, at + 1, at + stride + 1};
            const float u = (float)column / columns, v = (float)row / rows;

            geometry.vertices[at] = surface(u, v);
            geometry.vertices[at].u = u;
            geometry.vertices[at].v = v;
            if (row < rows && column < columns) {
                memcpy(geometry.indices + geometry.index_count, quad, sizeof(quad));
                geometry.index_count += COUNT_OF(quad);
            }
        }
    }
    return geometry;
}

void geometry_destroy(struct geometry *geometry)
{
    free(geometry->vertices);
    free(geometry->indices);
}

struct mesh mesh_create(IDirect3DDevice9 *device, shape *surface, uint32_t columns, uint32_t rows)
{
    struct geometry geometry = geometry_create(surface, columns, rows);
    struct mesh mesh = {.vertex_count = geometry.vertex_count, .triangle_count = geometry.index_count / 3};
    const UINT vertex_bytes = geometry.vertex_count * sizeof(struct vertex);
    const UINT index_bytes = geometry.index_count * sizeof(uint16_t);
    void *data;

    MUST(IDirect3DDevice9_CreateVertexBuffer(device, vertex_bytes, D3DUSAGE_WRITEONLY, VERTEX_FVF, D3DPOOL_MANAGED,
                                             &mesh.vertices, NULL));
    MUST(IDirect3DVertexBuffer9_Lock(mesh.vertices, 0, 0, &data, 0));
    memcpy(data, geometry.vertices, vertex_bytes);
    IDirect3DVertexBuffer9_Unlock(mesh.vertices);

    MUST(IDirect3DDevice9_CreateIndexBuffer(device, index_bytes, D3DUSAGE_WRITEONLY, D3DFMT_INDEX16, D3DPOOL_MANAGED,
                                            &mesh.indices, NULL));
    MUST(IDirect3DIndexBuffer9_Lock(mesh.indices, 0, 0, &data, 0));
    memcpy(data, geometry.indices, index_bytes);
    IDirect3DIndexBuffer9_Unlock(mesh.indices);

    geometry_destroy(&geometry);
    return mesh;
}

void mesh_destroy(struct mesh *mesh)
{
    IDirect3DVertexBuffer9_Release(mesh->vertices);
    IDirect3DIndexBuffer9_Release(mesh->indices);
}

void mesh_draw(IDirect3DDevice9 *device, const struct mesh *mesh)
{
    IDirect3DDevice9_SetStreamSource(device, 0, mesh->vertices, 0, sizeof(struct vertex));
    IDirect3DDevice9_SetIndices(device, mesh->indices);
    MUST(IDirect3DDevice9_DrawIndexedPrimitive(device, D3DPT_TRIANGLELIST, 0, 0, mesh->vertex_count, 0,
                                               mesh->triangle_count));
}
