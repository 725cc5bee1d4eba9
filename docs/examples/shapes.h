/* Triangle meshes of a few surfaces, each about one unit in radius. */
#ifndef EXAMPLES_SHAPES_H
#define EXAMPLES_SHAPES_H

#include "maths.h"

#define VERTEX_FVF (D3DFVF_XYZ | D3DFVF_NORMAL | D3DFVF_TEX1)

struct vertex {
    vec3 position, normal;
    float u, v;
};

/* Gives the position and normal at (u, v), each from 0 to 1. */
typedef struct vertex shape(float u, float v);
shape shape_sphere, shape_torus, shape_knot, shape_disc, shape_hoop;

struct geometry {
    struct vertex *vertices;
    uint16_t *indices;
    uint32_t vertex_count, index_count;
};

struct mesh {
    IDirect3DVertexBuffer9 *vertices;
    IDirect3DIndexBuffer9 *indices;
    uint32_t vertex_count, triangle_count;
};

/* A grid of 2 x columns x rows clockwise triangles, on at most 65536 vertices. */
struct geometry geometry_create(shape *surface, uint32_t columns, uint32_t rows);
void geometry_destroy(struct geometry *geometry);

struct mesh mesh_create(IDirect3DDevice9 *device, shape *surface, uint32_t columns, uint32_t rows);
void mesh_destroy(struct mesh *mesh);
/* The caller sets VERTEX_FVF or a declaration like it. */
void mesh_draw(IDirect3DDevice9 *device, const struct mesh *mesh);

#endif
