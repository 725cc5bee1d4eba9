/* What the shader cases are written with. */
#ifndef CONFORMANCE_SHADER_SHADERS_H
#define CONFORMANCE_SHADER_SHADERS_H

#include "conformance/common/common.h"

/* The start of a vertex shader that leaves positions as they are. */
#define VS_1_1 "vs_1_1; dcl_position v0; dcl_texcoord0 v1; mov oPos, v0;"
#define VS_2_0 "vs_2_0; dcl_position v0; dcl_texcoord0 v1; mov oPos, v0;"
#define VS_3_0_DECLARATIONS "vs_3_0; dcl_position v0; dcl_texcoord0 v1; dcl_position o0; dcl_texcoord0 o1;"
/* Whole shaders that hand on set 0. */
#define PASSING_VS_3_0 VS_3_0_DECLARATIONS "mov o0, v0; mov o1, v1"
#define SHOWING_PS_2_0 "ps_2_0; dcl t0; mov oC0, t0"
#define SHOWING_PS_3_0 "ps_3_0; dcl_texcoord0 v0; mov oC0, v0"
#define SAMPLING_PS_2_0 "ps_2_0; dcl t0; dcl_2d s0; texld r0, t0, s0; mov oC0, r0"

/* The tokens last until the case ends. */
const DWORD *shader_tokens(const char *source);
/* NULL selects fixed function. */
void use_shaders(IDirect3DDevice9 *device, const char *vertex_source, const char *pixel_source);
/* Sets the constant of this number for both kinds of shader. */
void set_constant(IDirect3DDevice9 *device, UINT index, struct vector value);

/* Makes an A32B32G32R32F surface render target 0, and switches depth off. */
void use_float_target(IDirect3DDevice9 *device);
struct vector read_float_pixel(IDirect3DDevice9 *device, UINT x, UINT y);

enum {
    COORDINATE_SETS = 4
};

/* Covers the target at depth 0.5, unlit, with the same coordinates and colors at every corner. */
void draw_with_sets(IDirect3DDevice9 *device, const struct vector sets[COORDINATE_SETS]);
void draw_with_coordinates(IDirect3DDevice9 *device, struct vector coordinates);
/* The same, but set 0 goes from `left` to `right` between the centers of pixel 0 and pixel TARGET_SIZE. */
void draw_gradient(IDirect3DDevice9 *device, struct vector left, struct vector right);
#define DRAWN_DIFFUSE 0x99336688u
#define DRAWN_SPECULAR 0x40c02010u

/* Checks the middle of the float target, to one part in a thousand. */
bool check_floats_at(struct source_line at, struct vector actual, struct vector expected);
#define CHECK_FLOATS(actual, expected) check_floats_at(HERE, actual, expected)
#define CHECK_FLOAT_CENTER(device, expected)                                                                           \
    CHECK_FLOATS(read_float_pixel(device, TARGET_CENTER, TARGET_CENTER), expected)

/* A 16 by 16 texture whose red and green are the coordinates of each texel's center. */
IDirect3DTexture9 *make_ramp(IDirect3DDevice9 *device);
/* What that gives at these coordinates with point filtering. */
struct vector ramp_at(double u, double v);

#endif
