/* Scenes in a game's proportions: a skin, a light map and a reflection on each of many small meshes. */
#include "bytecode.h"
#include "level.h"
#include "scenes.h"
#include "textures.h"

#include <string.h>

#define DCL_FLAT(reg) OP(DCL, PARAMETER_TOKEN | D3DSTT_2D, TO(reg, XYZW))

/* c0: object to clip space. c4: object to world space. c7: toward the light. c8: (0, ambient, -2). */
static const DWORD vertex_code[] = {
    D3DVS_VERSION(2, 0),
    DCL_VERTEX(POSITION, V(0)),
    DCL_VERTEX(NORMAL, V(1)),
    DCL_VERTEX(TEXCOORD, V(2)),
    OP(M4x4, TO(OUT_POSITION, XYZW), FROM(V(0)), FROM(C(0))),
    OP(MOV, TO(OUT_T(0), XYZW), FROM(V(2))),
    OP(M3x3, TO(R(2), XYZ), FROM(V(1)), FROM(C(4))),
    OP(NRM, TO(R(0), XYZ), FROM(R(2))),
    OP(DP3, TO(R(0), W), FROM(R(0)), FROM(C(7))),
    OP(MAX, TO(R(0), W), SCALAR(R(0), 3), SCALAR(C(8), 0)),
    OP(ADD, TO(OUT_DIFFUSE, XYZW), SCALAR(R(0), 3), SCALAR(C(8), 1)),
    OP(M4x3, TO(R(1), XYZ), FROM(V(0)), FROM(C(4))),
    OP(DP3, TO(R(1), W), FROM(R(0)), FROM(R(1))),
    OP(MUL, TO(R(1), W), SCALAR(R(1), 3), SCALAR(C(8), 2)),
    OP(MAD, TO(OUT_T(1), XYZ), FROM(R(0)), SCALAR(R(1), 3), FROM(R(1))),
    D3DVS_END(),
};

/* c0: the share of the reflection. */
static const DWORD pixel_code[] = {
    D3DPS_VERSION(2, 0),
    DCL_PIXEL(TO(V(0), XYZW)),
    DCL_PIXEL(TO(T(0), XYZ)),
    DCL_PIXEL(TO(T(1), XYZ)),
    DCL_FLAT(S(0)),
    DCL_FLAT(S(1)),
    DCL_CUBE(S(2)),
    OP(TEX, TO(R(0), XYZW), FROM(T(0)), FROM(S(0))),
    OP(TEX, TO(R(1), XYZW), FROM(T(0)), FROM(S(1))),
    OP(TEX, TO(R(2), XYZW), FROM(T(1)), FROM(S(2))),
    OP(MUL, TO(R(0), XYZW), FROM(R(0)), FROM(V(0))),
    OP(MUL, TO(R(0), XYZW), FROM(R(0)), FROM(R(1))),
    OP(LRP, TO(R(3), XYZW), SCALAR(C(0), 0), FROM(R(2)), FROM(R(0))),
    OP(MOV, TO(OUT_COLOUR, XYZW), FROM(R(3))),
    D3DPS_END(),
};

static struct level level;
static struct mesh meshes[LEVEL_MESHES];
static IDirect3DTexture9 *textures[LEVEL_TEXTURES];
static IDirect3DCubeTexture9 *sky;
static IDirect3DVertexBuffer9 *dynamic;
static uint32_t dynamic_used = LEVEL_DYNAMIC_BYTES;

static IDirect3DTexture9 *create_texture(IDirect3DDevice9 *device, uint32_t index)
{
    const struct level_texture kind = level_texture(index);
    IDirect3DTexture9 *texture;
    D3DLOCKED_RECT locked;

    MUST(IDirect3DDevice9_CreateTexture(device, kind.width, kind.height, kind.levels, 0, kind.format, D3DPOOL_MANAGED,
                                        &texture, NULL));
    for (uint32_t mip = 0; mip < kind.levels; mip++) {
        MUST(IDirect3DTexture9_LockRect(texture, mip, &locked, NULL, 0));
        level_paint(index, mip, locked.pBits, locked.Pitch);
        IDirect3DTexture9_UnlockRect(texture, mip);
    }
    return texture;
}

static void create_level(IDirect3DDevice9 *device, uint32_t scale)
{
    level = level_create(scale);
    for (uint32_t i = 0; i < LEVEL_MESHES; i++)
        meshes[i] = mesh_create(device, level.shapes[i].surface, level.shapes[i].columns, level.shapes[i].rows);
    for (uint32_t i = 0; i < LEVEL_TEXTURES; i++)
        textures[i] = create_texture(device, i);
    sky = paint_cube(device, SKY_SIZE, field_sky, NULL);
    MUST(IDirect3DDevice9_CreateVertexBuffer(device, LEVEL_DYNAMIC_BYTES, D3DUSAGE_DYNAMIC | D3DUSAGE_WRITEONLY,
                                             VERTEX_FVF, D3DPOOL_DEFAULT, &dynamic, NULL));
    use_texture(device, 0, textures[0]);
    use_texture(device, 1, textures[LEVEL_SKINS]);
    use_environment(device, 2, sky);
    IDirect3DDevice9_SetFVF(device, VERTEX_FVF);
}

static void draw_dynamic(IDirect3DDevice9 *device, uint32_t index)
{
    const uint32_t size = meshes[index].vertex_count * sizeof(struct vertex);
    void *data;

    dynamic_used = dynamic_used + size > LEVEL_DYNAMIC_BYTES ? 0 : dynamic_used;
    MUST(IDirect3DVertexBuffer9_Lock(dynamic, dynamic_used, size, &data,
                                     dynamic_used ? D3DLOCK_NOOVERWRITE : D3DLOCK_DISCARD));
    memcpy(data, level.meshes[index].vertices, size);
    IDirect3DVertexBuffer9_Unlock(dynamic);
    IDirect3DDevice9_SetStreamSource(device, 0, dynamic, dynamic_used, sizeof(struct vertex));
    IDirect3DDevice9_SetIndices(device, meshes[index].indices);
    MUST(IDirect3DDevice9_DrawIndexedPrimitive(device, D3DPT_TRIANGLELIST, 0, 0, meshes[index].vertex_count, 0,
                                               meshes[index].triangle_count));
    dynamic_used += size;
}

/* As most games do, it sets every texture for every draw. */
static void draw_level(IDirect3DDevice9 *device, uint32_t frame, void (*place)(IDirect3DDevice9 *, const D3DMATRIX *))
{
    field_animate(&level.field, frame);
    for (uint32_t i = 0; i < level.field.count; i++) {
        const struct level_draw *draw = &level.draws[i];
        const D3DMATRIX world = field_world(&level.field, &level.field.objects[i]);

        IDirect3DDevice9_SetTexture(device, 0, (IDirect3DBaseTexture9 *)textures[draw->skin]);
        IDirect3DDevice9_SetTexture(device, 1, (IDirect3DBaseTexture9 *)textures[draw->light_map]);
        IDirect3DDevice9_SetTexture(device, 2, (IDirect3DBaseTexture9 *)sky);
        place(device, &world);
        if (draw->is_dynamic)
            draw_dynamic(device, draw->mesh);
        else
            mesh_draw(device, &meshes[draw->mesh]);
    }
}

static void create_fixed(IDirect3DDevice9 *device, uint32_t scale)
{
    const D3DMATERIAL9 white = {.Diffuse = {1, 1, 1, 1}, .Ambient = {1, 1, 1, 1}};

    create_level(device, scale);
    use_sun(device);
    IDirect3DDevice9_SetMaterial(device, &white);
    IDirect3DDevice9_SetRenderState(device, D3DRS_TEXTUREFACTOR, colour_pack((vec3){0, 0, 0}, LEVEL_GLOSS));
    IDirect3DDevice9_SetTextureStageState(device, 1, D3DTSS_COLOROP, D3DTOP_MODULATE);
    IDirect3DDevice9_SetTextureStageState(device, 1, D3DTSS_TEXCOORDINDEX, 0);
    IDirect3DDevice9_SetTextureStageState(device, 2, D3DTSS_COLOROP, D3DTOP_BLENDFACTORALPHA);
    IDirect3DDevice9_SetTextureStageState(device, 2, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR);
    IDirect3DDevice9_SetTextureStageState(device, 2, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT3);
}

static void place_by_transform(IDirect3DDevice9 *device, const D3DMATRIX *world)
{
    IDirect3DDevice9_SetTransform(device, D3DTS_WORLD, world);
}

static void draw_fixed(IDirect3DDevice9 *device, uint32_t frame)
{
    draw_level(device, frame, place_by_transform);
}

const struct scene scene_game_fixed = {"game-fixed", create_fixed, draw_fixed};

static D3DMATRIX projection_columns;

static void create_shaded(IDirect3DDevice9 *device, uint32_t scale)
{
    const float lighting[] = {level_sun.x, level_sun.y, level_sun.z, 0, /* c8 */ 0, LEVEL_AMBIENT, -2, 0};
    IDirect3DVertexShader9 *vertex_shader;
    IDirect3DPixelShader9 *pixel_shader;

    create_level(device, scale);
    projection_columns = matrix_transpose(field_projection());
    MUST(IDirect3DDevice9_CreateVertexShader(device, vertex_code, &vertex_shader));
    MUST(IDirect3DDevice9_CreatePixelShader(device, pixel_code, &pixel_shader));
    IDirect3DDevice9_SetVertexShader(device, vertex_shader);
    IDirect3DDevice9_SetPixelShader(device, pixel_shader);
    IDirect3DDevice9_SetVertexShaderConstantF(device, 7, lighting, 2);
    IDirect3DDevice9_SetPixelShaderConstantF(device, 0, (const float[4]){LEVEL_GLOSS}, 1);
}

static void place_by_constants(IDirect3DDevice9 *device, const D3DMATRIX *world)
{
    const D3DMATRIX columns = matrix_transpose(*world);
    const D3DMATRIX to_clip = matrix_multiply(projection_columns, columns);

    IDirect3DDevice9_SetVertexShaderConstantF(device, 0, (const float *)&to_clip, 4);
    IDirect3DDevice9_SetVertexShaderConstantF(device, 4, (const float *)&columns, 3);
}

static void draw_shaded(IDirect3DDevice9 *device, uint32_t frame)
{
    draw_level(device, frame, place_by_constants);
}

const struct scene scene_game_shaders = {"game-shaders", create_shaded, draw_shaded};
