#include "shaders.h"

#include "app.h"
#include "bytecode.h"

/* c0: object to clip space. c4: object to camera space. c8: camera to world space, without the translation. */
static const DWORD mirror_vertex_code[] = {
    D3DVS_VERSION(2, 0),
    DCL_VERTEX(POSITION, V(0)),
    DCL_VERTEX(NORMAL, V(1)),
    OP(M4x4, TO(OUT_POSITION, XYZW), FROM(V(0)), FROM(C(0))),
    /* t0: the normal. */
    OP(M3x3, TO(R(0), XYZ), FROM(V(1)), FROM(C(4))),
    OP(M3x3, TO(OUT_T(0), XYZ), FROM(R(0)), FROM(C(8))),
    /* t1: the ray from the eye. */
    OP(M4x3, TO(R(0), XYZ), FROM(V(0)), FROM(C(4))),
    OP(M3x3, TO(OUT_T(1), XYZ), FROM(R(0)), FROM(C(8))),
    D3DVS_END(),
};

/* c0: the colour of the metal. c1: (1, -2, the Fresnel exponent). */
static const DWORD mirror_pixel_code[] = {
    D3DPS_VERSION(2, 0),
    DCL_PIXEL(TO(T(0), XYZ)),
    DCL_PIXEL(TO(T(1), XYZ)),
    DCL_CUBE(S(0)),
    /* R = I - 2 (I.N) N */
    OP(NRM, TO(R(0), XYZ), FROM(T(0))),
    OP(NRM, TO(R(1), XYZ), FROM(T(1))),
    OP(DP3, TO(R(0), W), FROM(R(0)), FROM(R(1))),
    OP(MUL, TO(R(1), W), SCALAR(R(0), 3), SCALAR(C(1), 1)),
    OP(MAD, TO(R(1), XYZ), FROM(R(0)), SCALAR(R(1), 3), FROM(R(1))),
    OP(TEX, TO(R(2), XYZW), FROM(R(1)), FROM(S(0))),
    /* Toward the rim the metal loses its colour. */
    OP(ADD, TO(R(0), W), SCALAR(R(0), 3), SCALAR(C(1), 0)),
    OP(POW, TO(R(1), W), SCALAR(R(0), 3), SCALAR(C(1), 2)),
    OP(MUL, TO(R(0), XYZW), FROM(R(2)), FROM(C(0))),
    OP(LRP, TO(R(3), XYZW), SCALAR(R(1), 3), FROM(R(2)), FROM(R(0))),
    OP(MOV, TO(OUT_COLOUR, XYZW), FROM(R(3))),
    D3DPS_END(),
};

/* The fixed-function stages stop at 1; this does not. c0: how much brighter a texel with full alpha is. */
static const DWORD sky_pixel_code[] = {
    D3DPS_VERSION(2, 0),
    DCL_PIXEL(TO(T(0), XYZ)),
    DCL_CUBE(S(0)),
    OP(TEX, TO(R(0), XYZW), FROM(T(0)), FROM(S(0))),
    OP(MUL, TO(R(1), W), SCALAR(R(0), 3), SCALAR(C(0), 0)),
    OP(MAD, TO(R(0), XYZ), FROM(R(0)), SCALAR(R(1), 3), FROM(R(0))),
    OP(MOV, TO(OUT_COLOUR, XYZW), FROM(R(0))),
    D3DPS_END(),
};

struct shaders shaders_create(IDirect3DDevice9 *device)
{
    struct shaders shaders;

    MUST(IDirect3DDevice9_CreateVertexShader(device, mirror_vertex_code, &shaders.mirror_vertex));
    MUST(IDirect3DDevice9_CreatePixelShader(device, mirror_pixel_code, &shaders.mirror_pixel));
    MUST(IDirect3DDevice9_CreatePixelShader(device, sky_pixel_code, &shaders.sky_pixel));
    return shaders;
}

void shaders_destroy(struct shaders *shaders)
{
    IDirect3DVertexShader9_Release(shaders->mirror_vertex);
    IDirect3DPixelShader9_Release(shaders->mirror_pixel);
    IDirect3DPixelShader9_Release(shaders->sky_pixel);
}

void shaders_start_sky(IDirect3DDevice9 *device, const struct shaders *shaders, float glare)
{
    IDirect3DDevice9_SetPixelShader(device, shaders->sky_pixel);
    IDirect3DDevice9_SetPixelShaderConstantF(device, 0, (const float[4]){glare}, 1);
}

void shaders_start_mirror(IDirect3DDevice9 *device, const struct shaders *shaders, D3DMATRIX world, D3DMATRIX view,
                          D3DMATRIX projection)
{
    static const float gold[] = {0.95f, 0.7f, 0.3f, 1, /* c1 */ 1, -2, 3, 0};
    const D3DMATRIX world_view = matrix_multiply(world, view);
    /* A register holds a column. The view only rotates, so its rows are the columns of its inverse. */
    const D3DMATRIX columns[] = {matrix_transpose(matrix_multiply(world_view, projection)),
                                 matrix_transpose(world_view), view};

    IDirect3DDevice9_SetVertexShader(device, shaders->mirror_vertex);
    IDirect3DDevice9_SetVertexShaderConstantF(device, 0, (const float *)columns, 4 * COUNT_OF(columns));
    IDirect3DDevice9_SetPixelShader(device, shaders->mirror_pixel);
    IDirect3DDevice9_SetPixelShaderConstantF(device, 0, gold, 2);
}

void shaders_stop(IDirect3DDevice9 *device)
{
    IDirect3DDevice9_SetVertexShader(device, NULL);
    IDirect3DDevice9_SetPixelShader(device, NULL);
}
