/* Short forms of the calls that the fixed-function cases make most. Every object is released when the case ends. */
#ifndef CONFORMANCE_COMMON_H
#define CONFORMANCE_COMMON_H

#include "conformance/harness/harness.h"
#include "vector.h"

#define FOR_EACH(row, table) for (__typeof__ (&(table)[0])(row) = (table); (row) < (table) + COUNT_OF(table); ++(row))
#define FOR_EACH_FACE(face) for (D3DCUBEMAP_FACES(face) = 0; (face) <= D3DCUBEMAP_FACE_NEGATIVE_Z; ++(face))
/* A table row's first two members: the name of a constant, and its value. */
#define NAMED(constant) #constant, constant
#define WHOLE_TARGET RECTANGLE(0, 0, TARGET_SIZE, TARGET_SIZE)
#define PI 3.14159265358979323846

/* A different color for each face, in Direct3D's order. */
extern const D3DCOLOR face_colors[6];

/* State */

DWORD render_state(IDirect3DDevice9 *device, D3DRENDERSTATETYPE state);
DWORD stage_state(IDirect3DDevice9 *device, DWORD stage, D3DTEXTURESTAGESTATETYPE state);
DWORD sampler_state(IDirect3DDevice9 *device, DWORD sampler, D3DSAMPLERSTATETYPE state);
float float_from_bits(DWORD bits);
void set_float_state(IDirect3DDevice9 *device, D3DRENDERSTATETYPE state, float value);
void set_color_stage(IDirect3DDevice9 *device, DWORD stage, D3DTEXTUREOP op, DWORD first, DWORD second);
void set_alpha_stage(IDirect3DDevice9 *device, DWORD stage, D3DTEXTUREOP op, DWORD first, DWORD second);
void set_filters(IDirect3DDevice9 *device, DWORD sampler, D3DTEXTUREFILTERTYPE filter, D3DTEXTUREFILTERTYPE mip_filter);
void set_addressing(IDirect3DDevice9 *device, DWORD sampler, D3DTEXTUREADDRESS mode);
void set_blending(IDirect3DDevice9 *device, D3DBLEND source, D3DBLEND destination);
void set_matrix(IDirect3DDevice9 *device, D3DTRANSFORMSTATETYPE state, D3DMATRIX matrix);
/* Sets a square viewport in the top left corner. */
void set_view_size(IDirect3DDevice9 *device, UINT size);

/* Objects */

IDirect3DTexture9 *make_texture(IDirect3DDevice9 *device, UINT size, UINT levels, DWORD usage, D3DFORMAT format,
                                D3DPOOL pool);
IDirect3DCubeTexture9 *make_cube(IDirect3DDevice9 *device, UINT size, UINT levels, DWORD usage, D3DFORMAT format,
                                 D3DPOOL pool);
IDirect3DVolumeTexture9 *make_volume(IDirect3DDevice9 *device, UINT size, UINT levels, D3DFORMAT format, D3DPOOL pool);
IDirect3DSurface9 *make_target(IDirect3DDevice9 *device, UINT size, D3DFORMAT format, D3DMULTISAMPLE_TYPE samples);
IDirect3DSurface9 *make_depth(IDirect3DDevice9 *device, UINT size, D3DFORMAT format, D3DMULTISAMPLE_TYPE samples);
IDirect3DSurface9 *make_plain(IDirect3DDevice9 *device, UINT size, D3DFORMAT format, D3DPOOL pool);
/* Data may be NULL. */
IDirect3DVertexBuffer9 *make_vertices(IDirect3DDevice9 *device, const void *data, UINT size, DWORD usage, D3DPOOL pool);
IDirect3DIndexBuffer9 *make_indices(IDirect3DDevice9 *device, const void *data, UINT size, D3DFORMAT format);
IDirect3DVertexDeclaration9 *make_declaration(IDirect3DDevice9 *device, const D3DVERTEXELEMENT9 *elements);
IDirect3DQuery9 *make_query(IDirect3DDevice9 *device, D3DQUERYTYPE type);
IDirect3DSurface9 *level_of(IDirect3DTexture9 *texture, UINT level);
IDirect3DSurface9 *face_of(IDirect3DCubeTexture9 *cube, D3DCUBEMAP_FACES face, UINT level);
IDirect3DSurface9 *current_target(IDirect3DDevice9 *device);
IDirect3DSurface9 *current_depth(IDirect3DDevice9 *device);

#define ELEMENT(stream, offset, type, usage, index)                                                                    \
    {                                                                                                                  \
        stream, offset, D3DDECLTYPE_##type, D3DDECLMETHOD_DEFAULT, D3DDECLUSAGE_##usage, index                         \
    }

/* Contents */

/* A color that tells the texel and the image that it came from, for images of up to 16 by 16 and seeds below 32. */
D3DCOLOR pattern_color(UINT seed, UINT x, UINT y);
void fill_pattern(IDirect3DSurface9 *surface, UINT seed);
/* Checks the top left size by size pixels. */
bool check_pattern_at(struct source_line at, struct picture picture, UINT size, UINT seed);
#define CHECK_PATTERN(picture, size, seed) check_pattern_at(HERE, picture, size, seed)
/* Repeats one texel, or one 4 by 4 block of a compressed format, over a surface. */
void fill_repeating(IDirect3DSurface9 *surface, const void *unit, size_t unit_size, UINT unit_width);

/* Drawing */

struct colored_vertex {
    float x, y, z;
    D3DCOLOR diffuse;
};
#define COLORED_FVF (D3DFVF_XYZ | D3DFVF_DIFFUSE)

/* Writes the four corners of a strip that covers exactly these pixels while the matrices are the identity. */
void rectangle_strip(struct colored_vertex corners[4], RECT area, float depth, D3DCOLOR diffuse);
/* Draws such a strip over the whole target. */
void draw_transformed_quad(IDirect3DDevice9 *device, float depth, D3DCOLOR diffuse);
/* The color that a white quad gets with these coordinates in set 0 of all its vertices. */
D3DCOLOR look_up(IDirect3DDevice9 *device, struct vector coordinates);
/* The direction in which a cube has the point (u, v) of a face, both running from 0 to 1 from its top left corner. */
struct vector face_direction(D3DCUBEMAP_FACES face, double u, double v);
/* Draws one face of the cube on sampler 0 over the top left size by size pixels, and reads the target. */
struct picture show_face(IDirect3DDevice9 *device, D3DCUBEMAP_FACES face, UINT size);
/* The same for a 2D texture, which it binds. */
struct picture show_texture(IDirect3DDevice9 *device, IDirect3DTexture9 *texture, UINT size);
/* Waits for a query's result. */
void wait_for_query(IDirect3DQuery9 *query, void *result, DWORD size);

#endif
