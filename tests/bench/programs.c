/* Scenes about shaders: new constants for every draw, and states that each need a new GL program. */
#include "bytecode.h"
#include "scenes.h"
#include "textures.h"

#include <stdlib.h>

enum {
    NEW_STATES = 200
};

/* c0: object to clip space. c4: object to world space. c7: toward the light. c8: (0, ambient, -2). */
static const DWORD vertex_code[] = {
    D3DVS_VERSION(2, 0),
    DCL_VERTEX(POSITION, V(0)),
    DCL_VERTEX(NORMAL, V(1)),
    OP(M4x4, TO(OUT_POSITION, XYZW), FROM(V(0)), FROM(C(0))),
    OP(M3x3, TO(R(2), XYZ), FROM(V(1)), FROM(C(4))),
    OP(NRM, TO(R(0), XYZ), FROM(R(2))),
    OP(DP3, TO(R(0), W), FROM(R(0)), FROM(C(7))),
    OP(MAX, TO(R(0), W), SCALAR(R(0), 3), SCALAR(C(8), 0)),
    OP(ADD, TO(OUT_DIFFUSE, XYZW), SCALAR(R(0), 3), SCALAR(C(8), 1)),
    OP(M4x3, TO(R(1), XYZ), FROM(V(0)), FROM(C(4))),
    OP(DP3, TO(R(1), W), FROM(R(0)), FROM(R(1))),
    OP(MUL, TO(R(1), W), SCALAR(R(1), 3), SCALAR(C(8), 2)),
    OP(MAD, TO(OUT_T(0), XYZ), FROM(R(0)), SCALAR(R(1), 3), FROM(R(1))),
    D3DVS_END(),
};

/* c0: the paint, with the share of the reflection in alpha. */
static const DWORD pixel_code[] = {
    D3DPS_VERSION(2, 0),
    DCL_PIXEL(TO(V(0), XYZW)),
    DCL_PIXEL(TO(T(0), XYZ)),
    DCL_CUBE(S(0)),
    OP(TEX, TO(R(0), XYZW), FROM(T(0)), FROM(S(0))),
    OP(MUL, TO(R(1), XYZW), FROM(V(0)), FROM(C(0))),
    OP(LRP, TO(R(2), XYZW), SCALAR(C(0), 3), FROM(R(0)), FROM(R(1))),
    OP(MOV, TO(OUT_COLOUR, XYZW), FROM(R(2))),
    D3DPS_END(),
};

static struct field field;
static struct mesh meshes[FIELD_SHAPES];

static void create_shaders(IDirect3DDevice9 *device, uint32_t scale)
{
    static const float lighting[] = {-0.48f, 0.6f, -0.64f, 0, /* c8 */ 0, 0.3f, -2, 0};
    IDirect3DVertexShader9 *vertex_shader;
    IDirect3DPixelShader9 *pixel_shader;

    field = field_create(FIELD_OBJECTS * scale);
    create_field_meshes(device, meshes);
    use_environment(device, 0, paint_cube(device, SKY_SIZE, field_sky, NULL));
    MUST(IDirect3DDevice9_CreateVertexShader(device, vertex_code, &vertex_shader));
    MUST(IDirect3DDevice9_CreatePixelShader(device, pixel_code, &pixel_shader));
    IDirect3DDevice9_SetVertexShader(device, vertex_shader);
    IDirect3DDevice9_SetPixelShader(device, pixel_shader);
    IDirect3DDevice9_SetVertexShaderConstantF(device, 7, lighting, 2);
    IDirect3DDevice9_SetFVF(device, VERTEX_FVF);
}

static void draw_shaders(IDirect3DDevice9 *device, uint32_t frame)
{
    const D3DMATRIX projection = matrix_transpose(field_projection());

    field_animate(&field, frame);
    for (uint32_t i = 0; i < field.count; i++) {
        const D3DMATRIX world = matrix_transpose(field_world(&field, &field.objects[i]));
        const D3DMATRIX to_clip = matrix_multiply(projection, world);
        const vec3 rgb = colour_unpack(scramble(i));
        const float paint[] = {rgb.x, rgb.y, rgb.z, 0.4f};

        IDirect3DDevice9_SetVertexShaderConstantF(device, 0, (const float *)&to_clip, 4);
        IDirect3DDevice9_SetVertexShaderConstantF(device, 4, (const float *)&world, 3);
        IDirect3DDevice9_SetPixelShaderConstantF(device, 0, paint, 1);
        mesh_draw(device, &meshes[field.objects[i].shape]);
    }
}

const struct scene scene_shaders = {"shaders", create_shaders, draw_shaders};

/* Ends with an empty frame, so that the first real one pays for its programs and for nothing else. */
static void create_states(IDirect3DDevice9 *device, uint32_t scale)
{
    const union {
        float value;
        DWORD bits;
    } fog_end = {50};

    (void)scale;
    field = field_create(NEW_STATES);
    meshes[0] = mesh_create(device, shape_sphere, 10, 5);
    use_sun(device);
    use_random_material(device, 0);
    use_texture(device, 0, create_pattern(device, 1));
    use_environment(device, 1, paint_cube(device, SKY_SIZE, field_sky, NULL));
    IDirect3DDevice9_SetTextureStageState(device, 1, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT3);
    IDirect3DDevice9_SetRenderState(device, D3DRS_FOGVERTEXMODE, D3DFOG_LINEAR);
    IDirect3DDevice9_SetRenderState(device, D3DRS_FOGEND, fog_end.bits);
    IDirect3DDevice9_SetFVF(device, VERTEX_FVF);

    MUST(IDirect3DDevice9_Clear(device, 0, NULL, D3DCLEAR_TARGET, BACKGROUND, 1, 0));
    MUST(IDirect3DDevice9_Present(device, NULL, NULL, NULL, NULL));
    free(read_back_buffer(device));
}

/* 5 operations on the first stage x 10 on the second x 2 ways to generate coordinates x fog on and off. */
static void draw_states(IDirect3DDevice9 *device, uint32_t frame)
{
    static const D3DTEXTUREOP operations[] = {
        D3DTOP_MODULATE,   D3DTOP_MODULATE2X,  D3DTOP_ADD,      D3DTOP_ADDSIGNED,   D3DTOP_ADDSMOOTH,
        D3DTOP_MODULATE4X, D3DTOP_ADDSIGNED2X, D3DTOP_SUBTRACT, D3DTOP_DOTPRODUCT3, D3DTOP_BLENDCURRENTALPHA,
    };

    field_animate(&field, frame);
    for (uint32_t i = 0; i < field.count; i++) {
        const D3DMATRIX world = field_world(&field, &field.objects[i]);

        IDirect3DDevice9_SetTextureStageState(device, 0, D3DTSS_COLOROP, operations[i % 5]);
        IDirect3DDevice9_SetTextureStageState(device, 1, D3DTSS_COLOROP, operations[i / 5 % 10]);
        IDirect3DDevice9_SetTextureStageState(device, 1, D3DTSS_TEXCOORDINDEX,
                                              i / 50 % 2 ? D3DTSS_TCI_CAMERASPACENORMAL
                                                         : D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR);
        IDirect3DDevice9_SetRenderState(device, D3DRS_FOGENABLE, i / 100);
        IDirect3DDevice9_SetTransform(device, D3DTS_WORLD, &world);
        mesh_draw(device, &meshes[0]);
    }
}

const struct scene scene_states = {"states", create_states, draw_states};
