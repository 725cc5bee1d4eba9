/* Scenes about shaders: new constants for every draw, and states that each need a new GL program. */
#include "bytecode.h"
#include "scenes.h"
#include "textures.h"

#include <stdlib.h>
#include <string.h>

enum {
    NEW_STATES = 200,
    NEW_SHADERS = 100,
    LOADING_SECONDS = 1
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

static void create_shader_field(IDirect3DDevice9 *device, uint32_t objects)
{
    static const float lighting[] = {-0.48f, 0.6f, -0.64f, 0, /* c8 */ 0, 0.3f, -2, 0};
    IDirect3DVertexShader9 *vertex_shader;
    IDirect3DPixelShader9 *pixel_shader;

    field = field_create(objects);
    create_field_meshes(device, meshes);
    use_environment(device, 0, paint_cube(device, SKY_SIZE, field_sky, NULL));
    MUST(IDirect3DDevice9_CreateVertexShader(device, vertex_code, &vertex_shader));
    MUST(IDirect3DDevice9_CreatePixelShader(device, pixel_code, &pixel_shader));
    IDirect3DDevice9_SetVertexShader(device, vertex_shader);
    IDirect3DDevice9_SetPixelShader(device, pixel_shader);
    IDirect3DDevice9_SetVertexShaderConstantF(device, 7, lighting, 2);
    IDirect3DDevice9_SetFVF(device, VERTEX_FVF);
}

static void create_shaders(IDirect3DDevice9 *device, uint32_t scale)
{
    create_shader_field(device, FIELD_OBJECTS * scale);
}

/* `own_shaders` may be NULL. */
static void draw_shader_field(IDirect3DDevice9 *device, uint32_t frame, IDirect3DPixelShader9 *const *own_shaders)
{
    const D3DMATRIX projection = matrix_transpose(field_projection());

    field_animate(&field, frame);
    for (uint32_t i = 0; i < field.count; i++) {
        const D3DMATRIX world = matrix_transpose(field_world(&field, &field.objects[i]));
        const D3DMATRIX to_clip = matrix_multiply(projection, world);
        const vec3 rgb = colour_unpack(scramble(i));
        const float paint[] = {rgb.x, rgb.y, rgb.z, 0.4f};

        if (own_shaders)
            IDirect3DDevice9_SetPixelShader(device, own_shaders[i]);
        IDirect3DDevice9_SetVertexShaderConstantF(device, 0, (const float *)&to_clip, 4);
        IDirect3DDevice9_SetVertexShaderConstantF(device, 4, (const float *)&world, 3);
        IDirect3DDevice9_SetPixelShaderConstantF(device, 0, paint, 1);
        mesh_draw(device, &meshes[field.objects[i].shape]);
    }
}

static void draw_shaders(IDirect3DDevice9 *device, uint32_t frame)
{
    draw_shader_field(device, frame, NULL);
}

const struct scene scene_shaders = {"shaders", create_shaders, draw_shaders};

/* So that the first real frame pays for its programs and for nothing else. */
static void draw_empty_frame(IDirect3DDevice9 *device)
{
    MUST(IDirect3DDevice9_Clear(device, 0, NULL, D3DCLEAR_TARGET, BACKGROUND, 1, 0));
    MUST(IDirect3DDevice9_Present(device, NULL, NULL, NULL, NULL));
    free(read_back_buffer(device));
}

static DWORD bits_of(float value)
{
    DWORD bits;

    memcpy(&bits, &value, sizeof(bits));
    return bits;
}

static IDirect3DPixelShader9 *new_shaders[NEW_SHADERS];

/* As a game loads a level: it creates the shaders, and then keeps one core busy with the rest. */
static void create_new_shaders(IDirect3DDevice9 *device, uint32_t scale)
{
    (void)scale;
    create_shader_field(device, NEW_SHADERS);
    for (uint32_t i = 0; i < NEW_SHADERS; i++) {
        const DWORD share = bits_of((float)i / NEW_SHADERS);
        const DWORD definition[] = {OP(DEF, TO(C(1), XYZW), share, share, share, share)};
        const DWORD ending[] = {OP(MAD, TO(R(2), XYZW), FROM(R(1)), FROM(C(1)), FROM(R(2))),
                                OP(MOV, TO(OUT_COLOUR, XYZW), FROM(R(2))), D3DPS_END()};
        /* All but its version, its last instruction and its end. */
        const size_t middle = COUNT_OF(pixel_code) - 5;
        DWORD code[COUNT_OF(pixel_code) + COUNT_OF(definition) + COUNT_OF(ending)] = {pixel_code[0]};

        memcpy(code + 1, definition, sizeof(definition));
        memcpy(code + 1 + COUNT_OF(definition), pixel_code + 1, middle * sizeof(*code));
        memcpy(code + 1 + COUNT_OF(definition) + middle, ending, sizeof(ending));
        MUST(IDirect3DDevice9_CreatePixelShader(device, code, &new_shaders[i]));
    }
    for (const double end = clock_seconds() + LOADING_SECONDS; clock_seconds() < end;)
        continue;
    draw_empty_frame(device);
}

static void draw_new_shaders(IDirect3DDevice9 *device, uint32_t frame)
{
    draw_shader_field(device, frame, new_shaders);
}

const struct scene scene_new_shaders = {"new-shaders", create_new_shaders, draw_new_shaders};

static void create_states(IDirect3DDevice9 *device, uint32_t scale)
{
    (void)scale;
    field = field_create(NEW_STATES);
    meshes[0] = mesh_create(device, shape_sphere, 10, 5);
    use_sun(device);
    use_random_material(device, 0);
    use_texture(device, 0, create_pattern(device, 1));
    use_environment(device, 1, paint_cube(device, SKY_SIZE, field_sky, NULL));
    IDirect3DDevice9_SetTextureStageState(device, 1, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT3);
    IDirect3DDevice9_SetRenderState(device, D3DRS_FOGVERTEXMODE, D3DFOG_LINEAR);
    IDirect3DDevice9_SetRenderState(device, D3DRS_FOGEND, bits_of(50));
    IDirect3DDevice9_SetFVF(device, VERTEX_FVF);
    draw_empty_frame(device);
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
