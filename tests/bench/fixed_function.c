/* Scenes of meshes in the fixed-function pipeline. */
#include "scenes.h"
#include "textures.h"

enum {
    SHELL_OBJECTS = 250,
    ENVIRONMENT_SIZE = 256,
    MATERIAL_OBJECTS = 1000,
    PATTERNS = 32,
    FILL_LAYERS = 6,
    LARGE_MESHES = 4
};

static struct field field;
static struct mesh meshes[FIELD_SHAPES], big_mesh;
static IDirect3DTexture9 *patterns[PATTERNS];
static IDirect3DCubeTexture9 *environment;

static void use_reflection(IDirect3DDevice9 *device, IDirect3DCubeTexture9 *cube)
{
    use_environment(device, 0, cube);
    IDirect3DDevice9_SetTextureStageState(device, 0, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR);
    IDirect3DDevice9_SetTextureStageState(device, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT3);
    IDirect3DDevice9_SetTextureStageState(device, 0, D3DTSS_COLOROP, D3DTOP_SELECTARG1);
    IDirect3DDevice9_SetRenderState(device, D3DRS_NORMALIZENORMALS, TRUE);
    IDirect3DDevice9_SetFVF(device, VERTEX_FVF);
}

static void draw_mesh(IDirect3DDevice9 *device, const struct mesh *mesh, D3DMATRIX world)
{
    IDirect3DDevice9_SetTransform(device, D3DTS_WORLD, &world);
    mesh_draw(device, mesh);
}

static void draw_object(IDirect3DDevice9 *device, uint32_t index)
{
    draw_mesh(device, &meshes[field.objects[index].shape], field_world(&field, &field.objects[index]));
}

static void create_objects(IDirect3DDevice9 *device, uint32_t scale)
{
    field = field_create(FIELD_OBJECTS * scale);
    create_field_meshes(device, meshes);
    use_reflection(device, paint_cube(device, SKY_SIZE, field_sky, NULL));
}

static void draw_objects(IDirect3DDevice9 *device, uint32_t frame)
{
    field_animate(&field, frame);
    for (uint32_t i = 0; i < field.count; i++)
        draw_object(device, i);
}

const struct scene scene_objects = {"objects", create_objects, draw_objects};

static void create_dynamic_cube(IDirect3DDevice9 *device, uint32_t scale)
{
    field = field_create_shell(SHELL_OBJECTS * scale);
    create_field_meshes(device, meshes);
    big_mesh = mesh_create(device, shape_sphere, 48, 24);
    MUST(IDirect3DDevice9_CreateCubeTexture(device, ENVIRONMENT_SIZE, 1, D3DUSAGE_RENDERTARGET, D3DFMT_X8R8G8B8,
                                            D3DPOOL_DEFAULT, &environment, NULL));
    use_sun(device);
    IDirect3DDevice9_SetFVF(device, VERTEX_FVF);
}

static void use_view(IDirect3DDevice9 *device, D3DMATRIX view, D3DMATRIX projection)
{
    IDirect3DDevice9_SetTransform(device, D3DTS_VIEW, &view);
    IDirect3DDevice9_SetTransform(device, D3DTS_PROJECTION, &projection);
}

static void draw_dynamic_cube(IDirect3DDevice9 *device, uint32_t frame)
{
    IDirect3DSurface9 *back_buffer, *target;

    field_animate(&field, frame);
    IDirect3DDevice9_SetTexture(device, 0, NULL);
    IDirect3DDevice9_SetTextureStageState(device, 0, D3DTSS_COLOROP, D3DTOP_DISABLE);
    IDirect3DDevice9_SetRenderState(device, D3DRS_LIGHTING, TRUE);
    MUST(IDirect3DDevice9_GetRenderTarget(device, 0, &back_buffer));
    for (int face = 0; face < FACE_COUNT; face++) {
        MUST(IDirect3DCubeTexture9_GetCubeMapSurface(environment, face, 0, &target));
        MUST(IDirect3DDevice9_SetRenderTarget(device, 0, target));
        IDirect3DSurface9_Release(target);
        IDirect3DDevice9_Clear(device, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, 0x506070, 1, 0);
        use_view(device, cube_face_view(face, (vec3){0, 0, 0}), matrix_perspective(PI / 2, 1));
        use_random_material(device, face);
        for (uint32_t i = 0; i < field.count; i++)
            draw_object(device, i);
    }
    MUST(IDirect3DDevice9_SetRenderTarget(device, 0, back_buffer));
    IDirect3DSurface9_Release(back_buffer);

    IDirect3DDevice9_Clear(device, 0, NULL, D3DCLEAR_ZBUFFER, 0, 1, 0);
    IDirect3DDevice9_SetRenderState(device, D3DRS_LIGHTING, FALSE);
    use_view(device, matrix_placement(1, 0, 0, (vec3){0, 0, 4}), field_projection());
    use_reflection(device, environment);
    draw_mesh(device, &big_mesh, matrix_scaling(1, 1, 1));
}

const struct scene scene_dynamic_cube = {"dynamic-cube", create_dynamic_cube, draw_dynamic_cube};

static void create_materials(IDirect3DDevice9 *device, uint32_t scale)
{
    field = field_create(MATERIAL_OBJECTS * scale);
    create_field_meshes(device, meshes);
    for (uint32_t i = 0; i < PATTERNS; i++)
        patterns[i] = create_pattern(device, i);
    use_sun(device);
    use_texture(device, 0, patterns[0]);
    IDirect3DDevice9_SetFVF(device, VERTEX_FVF);
    IDirect3DDevice9_SetRenderState(device, D3DRS_SRCBLEND, D3DBLEND_SRCALPHA);
}

static void draw_materials(IDirect3DDevice9 *device, uint32_t frame)
{
    static const D3DTEXTUREOP operations[] = {D3DTOP_MODULATE, D3DTOP_MODULATE2X, D3DTOP_ADDSIGNED};

    field_animate(&field, frame);
    for (uint32_t i = 0; i < field.count; i++) {
        if (i % 5 == 0) {
            const uint32_t blending = i / 5 % 3;

            IDirect3DDevice9_SetRenderState(device, D3DRS_ALPHABLENDENABLE, blending != 0);
            IDirect3DDevice9_SetRenderState(device, D3DRS_DESTBLEND,
                                            blending == 2 ? D3DBLEND_ONE : D3DBLEND_INVSRCALPHA);
        }
        if (i % 8 == 0)
            IDirect3DDevice9_SetTextureStageState(device, 0, D3DTSS_COLOROP, operations[i / 8 % COUNT_OF(operations)]);
        IDirect3DDevice9_SetTexture(device, 0, (IDirect3DBaseTexture9 *)patterns[i % PATTERNS]);
        use_random_material(device, i);
        draw_object(device, i);
    }
}

const struct scene scene_materials = {"materials", create_materials, draw_materials};

static void create_fill(IDirect3DDevice9 *device, uint32_t scale)
{
    (void)scale;
    big_mesh = mesh_create(device, shape_sphere, 24, 12);
    use_reflection(device, paint_cube(device, 4 * SKY_SIZE, field_sky, NULL));
    IDirect3DDevice9_SetRenderState(device, D3DRS_ZENABLE, FALSE);
    IDirect3DDevice9_SetRenderState(device, D3DRS_ALPHABLENDENABLE, TRUE);
    IDirect3DDevice9_SetRenderState(device, D3DRS_SRCBLEND, D3DBLEND_SRCALPHA);
    IDirect3DDevice9_SetRenderState(device, D3DRS_DESTBLEND, D3DBLEND_INVSRCALPHA);
    IDirect3DDevice9_SetRenderState(device, D3DRS_TEXTUREFACTOR, 0x60ffffff);
    IDirect3DDevice9_SetTextureStageState(device, 0, D3DTSS_ALPHAARG1, D3DTA_TFACTOR);
}

/* Glass spheres, each so near that it covers the window. */
static void draw_fill(IDirect3DDevice9 *device, uint32_t frame)
{
    for (int i = 0; i < FILL_LAYERS; i++) {
        const float angle = 0.02f * (frame % 1000) + i;

        draw_mesh(device, &big_mesh, matrix_placement(4, angle, angle, (vec3){0.3f * sinf(angle), 0, 6}));
    }
}

const struct scene scene_fill = {"fill", create_fill, draw_fill};

static void create_large_meshes(IDirect3DDevice9 *device, uint32_t scale)
{
    (void)scale;
    big_mesh = mesh_create(device, shape_knot, 500, 50);
    use_reflection(device, paint_cube(device, SKY_SIZE, field_sky, NULL));
    use_sun(device);
    IDirect3DDevice9_SetTextureStageState(device, 0, D3DTSS_COLOROP, D3DTOP_MODULATE2X);
}

static void draw_large_meshes(IDirect3DDevice9 *device, uint32_t frame)
{
    for (int i = 0; i < LARGE_MESHES; i++) {
        const vec3 position = {i % 2 ? 4 : -4, i / 2 ? 3 : -3, 16};

        use_random_material(device, i);
        draw_mesh(device, &big_mesh, matrix_placement(3, 0.02f * (frame % 1000) + i, i, position));
    }
}

const struct scene scene_large_meshes = {"large-meshes", create_large_meshes, draw_large_meshes};
