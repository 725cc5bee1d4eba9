/* Cubic environment mapping in ordinary Direct3D 9, four ways:
 *   the sky box     a static cube map, addressed by position
 *   the mirror      a dynamic cube map, rendered every frame and addressed by the reflection vector
 *   the knot        a diffuse cube map, addressed by the normal
 *   the marbles     lit as usual, with the sky's reflection blended in */
#include "cubemap.h"

#include "app.h"
#include "shaders.h"
#include "shapes.h"
#include "textures.h"

#include <stdlib.h>

enum {
    ENVIRONMENT_SIZE = 512,
    SURVEY_SIZE = 16,
    DIFFUSE_SIZE = 32,
    MARBLE_COUNT = 9
};

static const vec3 mirror_centre = {0, 1.7f, 0};
static const float mirror_radius = 1.55f, floor_radius = 4.6f;

struct scene {
    IDirect3DDevice9 *device;
    struct sky sky;
    IDirect3DCubeTexture9 *diffuse, *environment;
    IDirect3DSurface9 *environment_depth;
    IDirect3DTexture9 *tiles;
    struct mesh sphere, marble, ring, knot, floor, rim;
    struct shaders shaders;
    struct mirror_mode mode;
    float seconds;
};

struct camera {
    D3DMATRIX view, projection;
    /* The mirror is left out of its own cube map. */
    bool inside_mirror;
};

static void use_camera(IDirect3DDevice9 *device, const struct camera *camera)
{
    IDirect3DDevice9_SetTransform(device, D3DTS_VIEW, &camera->view);
    IDirect3DDevice9_SetTransform(device, D3DTS_PROJECTION, &camera->projection);
}

/* Coordinates are generated in camera space, but the cube maps lie in world space: the texture matrix turns them
 * back. The inverse of a rotation is its transpose. */
static void use_cube(IDirect3DDevice9 *device, const struct camera *camera, IDirect3DCubeTexture9 *cube,
                     DWORD generation, D3DTEXTUREOP operation)
{
    const D3DMATRIX camera_to_world = matrix_transpose(matrix_without_translation(camera->view));

    use_texture(device, 0, cube);
    IDirect3DDevice9_SetTextureStageState(device, 0, D3DTSS_TEXCOORDINDEX, generation);
    IDirect3DDevice9_SetTransform(device, D3DTS_TEXTURE0, &camera_to_world);
    IDirect3DDevice9_SetTextureStageState(device, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT3);
    IDirect3DDevice9_SetTextureStageState(device, 0, D3DTSS_COLOROP, operation);
}

static void draw_at(IDirect3DDevice9 *device, const struct mesh *mesh, D3DMATRIX world)
{
    IDirect3DDevice9_SetTransform(device, D3DTS_WORLD, &world);
    mesh_draw(device, mesh);
}

/* The box is centred on the eye, so a position in camera space is a direction into the sky. */
static void draw_sky(const struct scene *scene, const struct camera *camera)
{
    static const vec3 corners[] = {{-1, -1, -1}, {1, -1, -1}, {-1, 1, -1}, {1, 1, -1},
                                   {-1, -1, 1},  {1, -1, 1},  {-1, 1, 1},  {1, 1, 1}};
    static const uint16_t strip[] = {0, 1, 2, 3, 7, 1, 5, 0, 4, 2, 6, 7, 4, 5};
    IDirect3DDevice9 *device = scene->device;
    const D3DMATRIX world = matrix_scaling(10, 10, 10);
    const struct camera centred = {.view = matrix_without_translation(camera->view), .projection = camera->projection};

    use_camera(device, &centred);
    use_cube(device, camera, scene->sky.cube, D3DTSS_TCI_CAMERASPACEPOSITION, D3DTOP_SELECTARG1);
    if (scene->mode.shader && camera->inside_mirror)
        shaders_start_sky(device, &scene->shaders, scene->sky.glare);
    IDirect3DDevice9_SetTransform(device, D3DTS_WORLD, &world);
    IDirect3DDevice9_SetRenderState(device, D3DRS_ZENABLE, FALSE);
    IDirect3DDevice9_SetFVF(device, D3DFVF_XYZ);
    MUST(IDirect3DDevice9_DrawIndexedPrimitiveUP(device, D3DPT_TRIANGLESTRIP, 0, COUNT_OF(corners), COUNT_OF(strip) - 2,
                                                 strip, D3DFMT_INDEX16, corners, sizeof(corners[0])));
    IDirect3DDevice9_SetFVF(device, VERTEX_FVF);
    IDirect3DDevice9_SetRenderState(device, D3DRS_ZENABLE, TRUE);
    shaders_stop(device);
    use_camera(device, camera);
}

static void draw_mirror(const struct scene *scene, const struct camera *camera)
{
    IDirect3DDevice9 *device = scene->device;
    /* The scale shortens the normals, which is what NORMALIZENORMALS undoes. */
    const D3DMATRIX world = matrix_placement(mirror_radius, 0, 0, mirror_centre);

    use_cube(device, camera, scene->environment, scene->mode.generation, D3DTOP_SELECTARG1);
    IDirect3DDevice9_SetRenderState(device, D3DRS_LOCALVIEWER, scene->mode.local_viewer);
    IDirect3DDevice9_SetRenderState(device, D3DRS_NORMALIZENORMALS, scene->mode.normalize_normals);
    if (scene->mode.shader) {
        IDirect3DDevice9_SetTextureStageState(device, 0, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_PASSTHRU);
        IDirect3DDevice9_SetTextureStageState(device, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_DISABLE);
        shaders_start_mirror(device, &scene->shaders, world, camera->view, camera->projection);
    }
    draw_at(device, &scene->sphere, world);
    shaders_stop(device);
    IDirect3DDevice9_SetRenderState(device, D3DRS_LOCALVIEWER, TRUE);
    IDirect3DDevice9_SetRenderState(device, D3DRS_NORMALIZENORMALS, TRUE);
}

static void draw_knot(const struct scene *scene, const struct camera *camera)
{
    use_cube(scene->device, camera, scene->diffuse, D3DTSS_TCI_CAMERASPACENORMAL, D3DTOP_SELECTARG1);
    draw_at(scene->device, &scene->knot,
            matrix_placement(0.9f, PI / 2, 0.4f * scene->seconds + 0.5f, (vec3){3.5f, 1.1f, -0.6f}));
}

/* `gloss` is the share of the reflection, which the stage takes from the lit colour's alpha. */
static void use_lacquer(IDirect3DDevice9 *device, D3DCOLOR paint, float gloss)
{
    const vec3 rgb = colour_unpack(paint);
    const D3DCOLORVALUE colour = {rgb.x, rgb.y, rgb.z, gloss};
    const D3DMATERIAL9 material = {.Diffuse = colour, .Ambient = colour, .Specular = {1, 1, 1, 0}, .Power = 60};

    IDirect3DDevice9_SetMaterial(device, &material);
}

static void draw_marbles(const struct scene *scene, const struct camera *camera)
{
    static const D3DCOLOR paints[] = {0xff1030, 0x00c8b4, 0xffb400, 0x2060ff, 0xff5a00, 0x70e020};
    IDirect3DDevice9 *device = scene->device;

    use_cube(device, camera, scene->sky.cube, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR, D3DTOP_BLENDDIFFUSEALPHA);
    IDirect3DDevice9_SetRenderState(device, D3DRS_LIGHTING, TRUE);
    IDirect3DDevice9_SetRenderState(device, D3DRS_SPECULARENABLE, TRUE);
    for (int i = 0; i < MARBLE_COUNT; i++) {
        const float angle = 2 * PI * i / MARBLE_COUNT + 0.35f * scene->seconds + 0.22f;
        /* A tilted orbit, which passes over the knot. */
        const vec3 offset = {2.45f * cosf(angle), 1.25f * cosf(angle - 0.6f), 2.45f * sinf(angle)};
        const bool ring = i % 3 == 2;

        use_lacquer(device, paints[i % COUNT_OF(paints)], 0.3f);
        draw_at(device, ring ? &scene->ring : &scene->marble,
                matrix_placement(ring ? 0.42f : 0.28f, scene->seconds + i, angle, vec3_add(mirror_centre, offset)));
    }
    use_lacquer(device, 0xe09a30, 0.45f);
    draw_at(device, &scene->rim, matrix_scaling(floor_radius, floor_radius, floor_radius));
    IDirect3DDevice9_SetRenderState(device, D3DRS_SPECULARENABLE, FALSE);
    IDirect3DDevice9_SetRenderState(device, D3DRS_LIGHTING, FALSE);
}

static void draw_sky_and_objects(const struct scene *scene, const struct camera *camera)
{
    draw_sky(scene, camera);
    draw_marbles(scene, camera);
    draw_knot(scene, camera);
    if (!camera->inside_mirror)
        draw_mirror(scene, camera);
}

static void draw_floor(const struct scene *scene)
{
    IDirect3DDevice9 *device = scene->device;

    use_texture(device, 0, scene->tiles);
    IDirect3DDevice9_SetTextureStageState(device, 0, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_PASSTHRU);
    IDirect3DDevice9_SetTextureStageState(device, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_DISABLE);
    IDirect3DDevice9_SetTextureStageState(device, 0, D3DTSS_COLOROP, D3DTOP_SELECTARG1);
    /* At this slant, mipmaps would blur the tiles. */
    IDirect3DDevice9_SetSamplerState(device, 0, D3DSAMP_MIPFILTER, D3DTEXF_NONE);
    draw_at(device, &scene->floor, matrix_scaling(floor_radius, 1, floor_radius));
}

/* The floor is polished: where it shows, the scene is drawn again upside down, and the tiles are laid over that. */
static void draw_view(const struct scene *scene, const struct camera *camera)
{
    IDirect3DDevice9 *device = scene->device;
    struct camera from_below = *camera;

    IDirect3DDevice9_Clear(device, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL, 0, 1, 0);
    draw_sky_and_objects(scene, camera);

    IDirect3DDevice9_SetRenderState(device, D3DRS_STENCILENABLE, TRUE);
    IDirect3DDevice9_SetRenderState(device, D3DRS_STENCILFUNC, D3DCMP_ALWAYS);
    draw_floor(scene);

    IDirect3DDevice9_SetRenderState(device, D3DRS_STENCILFUNC, D3DCMP_EQUAL);
    IDirect3DDevice9_Clear(device, 0, NULL, D3DCLEAR_ZBUFFER, 0, 1, 0);
    from_below.view = matrix_multiply(matrix_scaling(1, -1, 1), camera->view);
    draw_sky_and_objects(scene, &from_below);

    use_camera(device, camera);
    IDirect3DDevice9_SetRenderState(device, D3DRS_ZENABLE, FALSE);
    IDirect3DDevice9_SetRenderState(device, D3DRS_ALPHABLENDENABLE, TRUE);
    draw_floor(scene);
    IDirect3DDevice9_SetRenderState(device, D3DRS_ALPHABLENDENABLE, FALSE);
    IDirect3DDevice9_SetRenderState(device, D3DRS_STENCILENABLE, FALSE);
}

/* Draws the six views from the middle of the mirror into the faces of a cube map. */
static void render_cube(const struct scene *scene, IDirect3DCubeTexture9 *cube, IDirect3DSurface9 *depth,
                        void (*draw)(const struct scene *, const struct camera *))
{
    IDirect3DDevice9 *device = scene->device;
    IDirect3DSurface9 *back_buffer, *back_depth, *target;

    MUST(IDirect3DDevice9_GetRenderTarget(device, 0, &back_buffer));
    MUST(IDirect3DDevice9_GetDepthStencilSurface(device, &back_depth));
    MUST(IDirect3DDevice9_SetDepthStencilSurface(device, depth));
    for (int face = 0; face < FACE_COUNT; face++) {
        const struct camera camera = {cube_face_view(face, mirror_centre), matrix_perspective(PI / 2, 1), true};

        MUST(IDirect3DCubeTexture9_GetCubeMapSurface(cube, face, 0, &target));
        MUST(IDirect3DDevice9_SetRenderTarget(device, 0, target));
        IDirect3DSurface9_Release(target);
        draw(scene, &camera);
    }
    MUST(IDirect3DDevice9_SetRenderTarget(device, 0, back_buffer));
    MUST(IDirect3DDevice9_SetDepthStencilSurface(device, back_depth));
    IDirect3DSurface9_Release(back_buffer);
    IDirect3DSurface9_Release(back_depth);
}

static void set_common_state(IDirect3DDevice9 *device)
{
    const D3DLIGHT9 lights[] = {
        {.Type = D3DLIGHT_DIRECTIONAL,
         .Diffuse = {1, 0.7f, 0.4f, 1},
         .Specular = {0.8f, 0.6f, 0.35f, 1},
         .Direction = vec3_scale(sun_direction, -1)},
        {.Type = D3DLIGHT_DIRECTIONAL,
         .Diffuse = {0.75f, 0.75f, 0.85f, 1},
         .Specular = {0.5f, 0.5f, 0.55f, 1},
         .Direction = {0.45f, -0.75f, 0.5f}},
    };

    for (DWORD i = 0; i < COUNT_OF(lights); i++) {
        IDirect3DDevice9_SetLight(device, i, &lights[i]);
        IDirect3DDevice9_LightEnable(device, i, TRUE);
    }
    IDirect3DDevice9_SetRenderState(device, D3DRS_AMBIENT, 0x383444);
    IDirect3DDevice9_SetRenderState(device, D3DRS_LIGHTING, FALSE);
    IDirect3DDevice9_SetRenderState(device, D3DRS_NORMALIZENORMALS, TRUE);
    /* The floor's reflection reverses the winding. */
    IDirect3DDevice9_SetRenderState(device, D3DRS_CULLMODE, D3DCULL_NONE);
    IDirect3DDevice9_SetRenderState(device, D3DRS_STENCILREF, 1);
    IDirect3DDevice9_SetRenderState(device, D3DRS_STENCILPASS, D3DSTENCILOP_REPLACE);
    IDirect3DDevice9_SetRenderState(device, D3DRS_SRCBLEND, D3DBLEND_SRCALPHA);
    IDirect3DDevice9_SetRenderState(device, D3DRS_DESTBLEND, D3DBLEND_INVSRCALPHA);
}

/* A small picture of the whole sky. */
struct survey {
    struct {
        vec3 direction, colour;
    } samples[FACE_COUNT * SURVEY_SIZE * SURVEY_SIZE];
};

/* The light that reaches a white surface with this normal. A narrower lobe than Lambert's shows the form better. */
static D3DCOLOR gather_light(vec3 normal, const void *context)
{
    const struct survey *survey = context;
    const float exposure = 1.55f;
    vec3 light = {0, 0, 0};
    float total = 0;

    for (size_t i = 0; i < COUNT_OF(survey->samples); i++) {
        const float facing = vec3_dot(normal, survey->samples[i].direction);

        if (facing > 0) {
            const float weight = facing * facing * facing;

            light = vec3_add(light, vec3_scale(survey->samples[i].colour, weight));
            total += weight;
        }
    }
    return colour_pack(vec3_scale(light, exposure / total), 1);
}

/* The device draws the sky to be surveyed, so this need not know the sky's format. */
static IDirect3DCubeTexture9 *create_diffuse_cube(const struct scene *scene)
{
    IDirect3DDevice9 *device = scene->device;
    struct survey *survey = must_allocate(1, sizeof(*survey));
    IDirect3DCubeTexture9 *cube;
    IDirect3DSurface9 *surface;
    size_t count = 0;

    MUST(IDirect3DDevice9_CreateCubeTexture(device, SURVEY_SIZE, 1, D3DUSAGE_RENDERTARGET, D3DFMT_X8R8G8B8,
                                            D3DPOOL_DEFAULT, &cube, NULL));
    MUST(IDirect3DDevice9_BeginScene(device));
    set_common_state(device);
    render_cube(scene, cube, NULL, draw_sky);
    MUST(IDirect3DDevice9_EndScene(device));

    for (int face = 0; face < FACE_COUNT; face++) {
        MUST(IDirect3DCubeTexture9_GetCubeMapSurface(cube, face, 0, &surface));
        D3DCOLOR *pixels = read_surface(device, surface);
        for (uint32_t i = 0; i < SURVEY_SIZE * SURVEY_SIZE; i++, count++) {
            survey->samples[count].direction =
                cube_texel_direction(face, i % SURVEY_SIZE, i / SURVEY_SIZE, SURVEY_SIZE);
            survey->samples[count].colour = colour_unpack(pixels[i]);
        }
        free(pixels);
        IDirect3DSurface9_Release(surface);
    }
    IDirect3DCubeTexture9_Release(cube);

    cube = paint_cube(device, DIFFUSE_SIZE, gather_light, survey);
    free(survey);
    return cube;
}

/* On the disc u goes round and v outward, so slanted squares become spirals. Alpha is what the polish hides. */
static D3DCOLOR paint_tiles(float u, float v, const void *context)
{
    const float pattern = sinf(PI * (16 * u + 4 * v)) * sinf(PI * (16 * u - 4 * v));
    const float pale = saturate(0.5f + 9 * pattern) * saturate((0.94f - v) * 200);

    (void)context;
    return colour_pack(vec3_mix((vec3){0.01f, 0.015f, 0.04f}, (vec3){0.86f, 0.76f, 0.72f}, pale), 0.5f + 0.08f * pale);
}

struct scene *scene_create(IDirect3DDevice9 *device, struct sky sky)
{
    struct scene *scene = must_allocate(1, sizeof(*scene));

    *scene = (struct scene){
        .device = device,
        .sky = sky,
        .tiles = paint_texture(device, 1024, paint_tiles, NULL),
        .sphere = mesh_create(device, shape_sphere, 128, 64),
        .marble = mesh_create(device, shape_sphere, 48, 24),
        .ring = mesh_create(device, shape_torus, 48, 24),
        .knot = mesh_create(device, shape_knot, 192, 24),
        .floor = mesh_create(device, shape_disc, 128, 16),
        .rim = mesh_create(device, shape_hoop, 128, 10),
        .shaders = shaders_create(device),
    };
    scene->diffuse = create_diffuse_cube(scene);
    return scene;
}

void scene_release_targets(struct scene *scene)
{
    if (!scene->environment)
        return;
    IDirect3DDevice9_SetTexture(scene->device, 0, NULL);
    IDirect3DCubeTexture9_Release(scene->environment);
    IDirect3DSurface9_Release(scene->environment_depth);
    scene->environment = NULL;
}

void scene_destroy(struct scene *scene)
{
    struct mesh *meshes[] = {&scene->sphere, &scene->marble, &scene->ring, &scene->knot, &scene->floor, &scene->rim};

    scene_release_targets(scene);
    for (size_t i = 0; i < COUNT_OF(meshes); i++)
        mesh_destroy(meshes[i]);
    shaders_destroy(&scene->shaders);
    IDirect3DTexture9_Release(scene->tiles);
    IDirect3DCubeTexture9_Release(scene->diffuse);
    IDirect3DCubeTexture9_Release(scene->sky.cube);
    free(scene);
}

/* The device's own depth buffer will not do for the faces: it is multisampled, and may be smaller. */
static void create_targets(struct scene *scene)
{
    MUST(IDirect3DDevice9_CreateCubeTexture(
        scene->device, ENVIRONMENT_SIZE, 0, D3DUSAGE_RENDERTARGET | D3DUSAGE_AUTOGENMIPMAP,
        scene->mode.shader ? D3DFMT_A16B16G16R16F : D3DFMT_X8R8G8B8, D3DPOOL_DEFAULT, &scene->environment, NULL));
    MUST(IDirect3DDevice9_CreateDepthStencilSurface(scene->device, ENVIRONMENT_SIZE, ENVIRONMENT_SIZE, D3DFMT_D24S8,
                                                    D3DMULTISAMPLE_NONE, 0, FALSE, &scene->environment_depth, NULL));
}

void scene_draw(struct scene *scene, struct mirror_mode mode, struct extent size, float seconds)
{
    const float swing = 0.08f * seconds;
    const vec3 eye = {8.2f * sinf(swing), 2.1f, -8.2f * cosf(swing)};
    const struct camera camera = {
        .view = matrix_view(eye, vec3_subtract((vec3){0, 1.5f, 0}, eye), (vec3){0, 1, 0}),
        .projection = matrix_perspective(0.72f, (float)size.width / size.height),
    };

    if (mode.shader != scene->mode.shader)
        scene_release_targets(scene);
    scene->mode = mode;
    scene->seconds = seconds;
    if (!scene->environment)
        create_targets(scene);

    MUST(IDirect3DDevice9_BeginScene(scene->device));
    set_common_state(scene->device);
    render_cube(scene, scene->environment, scene->environment_depth, draw_view);
    draw_view(scene, &camera);
    MUST(IDirect3DDevice9_EndScene(scene->device));
}
