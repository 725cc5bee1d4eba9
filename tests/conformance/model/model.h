/* The fixed-function pipeline's documented formulas, evaluated on the CPU. A case sets states as usual, and
 * CHECK_SCENE draws one triangle and compares its pixels with the formulas. */
#ifndef CONFORMANCE_MODEL_H
#define CONFORMANCE_MODEL_H

#include "conformance/common/common.h"

enum {
    STAGE_COUNT = 8,
    /* The model looks at the lights with indices below this. */
    MODEL_LIGHTS = 32
};

struct model_vertex {
    struct vector position, normal;
    float weights[3];
    BYTE matrix_indices[4];
    D3DCOLOR diffuse, specular;
    struct vector coordinates[STAGE_COUNT];
};

struct scene {
    IDirect3DDevice9 *device;
    /* Which members of the vertices are drawn. */
    DWORD fvf;
    struct model_vertex vertices[3];
    unsigned tolerance;
    /* The infinite viewer of the option reflection_sign=printed. */
    bool printed_reflection;
};

/* Sets a perspective camera and a rotated world, and switches lighting and culling off. No position, normal or
 * coordinate of the triangle lies on an axis, and its normals have unit length. */
struct scene oblique_scene(IDirect3DDevice9 *device, DWORD fvf);
/* Returns the picture. */
struct picture check_scene_at(struct source_line at, const struct scene *scene);
#define CHECK_SCENE(scene) check_scene_at(HERE, scene)
/* Whether two pictures differ by much more than rounding. */
bool pictures_differ(struct picture a, struct picture b);

/* The two textures that the model knows. Both are smooth, and no two places in either have the same color. They are
 * bound with linear filtering. */
void bind_direction_cube(IDirect3DDevice9 *device, DWORD stage);
void bind_wave_texture(IDirect3DDevice9 *device, DWORD stage);
struct vector direction_color(struct vector direction);
struct vector wave_color(double u, double v);

/* The parts of the model */

struct stage {
    DWORD states[D3DTSS_CONSTANT + 1];
    /* 0 without a texture. */
    D3DRESOURCETYPE texture;
};

struct pipeline {
    const struct scene *scene;
    DWORD states[D3DRS_BLENDOPALPHA + 1];
    struct stage stages[STAGE_COUNT];
};

/* What a vertex hands to the rasterizer. Projected coordinates have their divisor in w. */
struct varyings {
    struct vector clip, diffuse, specular, coordinates[STAGE_COUNT];
    double fog;
};

UINT coordinate_count(DWORD fvf, UINT set);
D3DMATRIX transform_state(IDirect3DDevice9 *device, D3DTRANSFORMSTATETYPE state);
struct varyings model_vertex(const struct pipeline *pipeline, const struct model_vertex *vertex);
/* Replaces the colors, given the position and the normal in camera space. */
void model_lighting(const struct pipeline *pipeline, struct vector position, struct vector normal,
                    struct varyings *colors);
double model_fog(const struct pipeline *pipeline, D3DFOGMODE mode, double distance);
struct vector model_pixel(const struct pipeline *pipeline, const struct varyings *input);

#endif
