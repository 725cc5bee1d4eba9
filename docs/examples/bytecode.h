/* Shader model 2 assembly as C initialisers, so that no compiler is needed: `mul r0.xyz, -r1, c2.w` is written
 * OP(MUL, TO(R(0), XYZ), NEGATED(FROM(R(1))), SCALAR(C(2), 3)). */
#ifndef EXAMPLES_BYTECODE_H
#define EXAMPLES_BYTECODE_H

#include <d3d9.h>

#define PARAMETER_TOKEN 0x80000000u
#define REGISTER(type, index)                                                                                          \
    (PARAMETER_TOKEN | ((DWORD)(type) << D3DSP_REGTYPE_SHIFT & D3DSP_REGTYPE_MASK) |                                   \
     ((DWORD)(type) << D3DSP_REGTYPE_SHIFT2 & D3DSP_REGTYPE_MASK2) | (index))

#define R(index) REGISTER(D3DSPR_TEMP, index)
#define V(index) REGISTER(D3DSPR_INPUT, index)
#define C(index) REGISTER(D3DSPR_CONST, index)
#define T(index) REGISTER(D3DSPR_TEXTURE, index)
#define S(index) REGISTER(D3DSPR_SAMPLER, index)
#define OUT_POSITION REGISTER(D3DSPR_RASTOUT, D3DSRO_POSITION)
#define OUT_DIFFUSE REGISTER(D3DSPR_ATTROUT, 0)
#define OUT_T(index) REGISTER(D3DSPR_TEXCRDOUT, index)
#define OUT_COLOUR REGISTER(D3DSPR_COLOROUT, 0)

#define MASK_W D3DSP_WRITEMASK_3
#define MASK_XYZ (D3DSP_WRITEMASK_0 | D3DSP_WRITEMASK_1 | D3DSP_WRITEMASK_2)
#define MASK_XYZW D3DSP_WRITEMASK_ALL
#define TO(reg, mask) ((reg) | MASK_##mask)

#define FROM(reg) ((reg) | D3DSP_NOSWIZZLE)
#define SCALAR(reg, component) ((reg) | (component)*0x55u << D3DSP_SWIZZLE_SHIFT)
#define NEGATED(source) ((source) | D3DSPSM_NEG)

#define OP(name, ...)                                                                                                  \
    D3DSIO_##name | sizeof((DWORD[]){__VA_ARGS__}) / sizeof(DWORD) << D3DSI_INSTLENGTH_SHIFT, __VA_ARGS__
#define DCL_VERTEX(usage, reg) OP(DCL, PARAMETER_TOKEN | D3DDECLUSAGE_##usage, TO(reg, XYZW))
#define DCL_PIXEL(destination) OP(DCL, PARAMETER_TOKEN, destination)
#define DCL_CUBE(reg) OP(DCL, PARAMETER_TOKEN | D3DSTT_CUBE, TO(reg, XYZW))

#endif
