/* Texture coordinates: passed through, generated, transformed and projected. */
#include "conformance/model/model.h"

#define WITH_NORMALS (D3DFVF_XYZ | D3DFVF_NORMAL)

static struct scene cube_scene(IDirect3DDevice9 *device, DWORD fvf, DWORD coordinate_index)
{
    bind_direction_cube(device, 0);
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXCOORDINDEX, coordinate_index);
    return oblique_scene(device, fvf);
}

/* The color of a flat mirror straight ahead of the camera. */
static D3DCOLOR mirror_color(IDirect3DDevice9 *device, struct vector normal)
{
    const float x = normal.x, y = normal.y, z = normal.z;
    const float corners[][6] = {{-1, 1, 5, x, y, z}, {1, 1, 5, x, y, z}, {-1, -1, 5, x, y, z}, {1, -1, 5, x, y, z}};

    bind_texture(device, 0, create_solid_cube(device, 2, face_colors));
    set_matrix(device, D3DTS_PROJECTION, matrix_perspective(1, 10));
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR);
    CALL(device, SetFVF, WITH_NORMALS);
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, corners, sizeof(corners[0]));
    return pixel_at(read_target(device), TARGET_CENTER, TARGET_CENTER);
}

static void check_plain_mirrors(IDirect3DDevice9 *device)
{
    CHECK_COLOR(mirror_color(device, VECTOR(0, 0, -1)), face_colors[D3DCUBEMAP_FACE_NEGATIVE_Z], 0);
    CHECK_COLOR(mirror_color(device, VECTOR(0.7, 0.1, -0.7)), face_colors[D3DCUBEMAP_FACE_POSITIVE_X], 0);
    CHECK_COLOR(mirror_color(device, VECTOR(0.1, -0.7, -0.7)), face_colors[D3DCUBEMAP_FACE_NEGATIVE_Y], 0);
}

/* Turns the world so that the normals and reflections visit every face, while the triangle stays in view. */
static void check_all_around(struct scene *scene)
{
    const struct scene start = *scene;

    for (int step = 0; step < 12; ++step) {
        describe("normals turned %d times", step);
        for (int i = 0; i < 3; ++i)
            scene->vertices[i].normal =
                vector_transform(start.vertices[i].normal, matrix_rotation(0.9 * step, 0.55 * step, 0));
        CHECK_SCENE(scene);
    }
    *scene = start;
}

/* Scales the object and its normals, checks both settings of NORMALIZENORMALS, and returns whether they differ. */
static bool normal_length_shows(struct scene *scene)
{
    IDirect3DDevice9 *device = scene->device;

    set_matrix(device, D3DTS_WORLD,
               matrix_product(matrix_scaling(1.1f, 0.8f, 2), transform_state(device, D3DTS_WORLD)));
    for (int i = 0; i < 3; ++i)
        scene->vertices[i].normal = vector_scale(scene->vertices[i].normal, 0.7 + 0.9 * i);
    const struct picture as_they_are = CHECK_SCENE(scene);
    CALL(device, SetRenderState, D3DRS_NORMALIZENORMALS, TRUE);
    return pictures_differ(CHECK_SCENE(scene), as_they_are);
}

TEST(cube, addressed_by_three_coordinates)
{
    const struct scene scene = cube_scene(device, WITH_NORMALS | D3DFVF_TEX1 | D3DFVF_TEXCOORDSIZE3(0), 0);

    CHECK_SCENE(&scene);
}

TEST(cube, every_size_on_every_set)
{
    struct scene scene = oblique_scene(device, 0);

    /* Stage 0 shows all of up to three components, and stage 1 the fourth as the divisor. */
    bind_direction_cube(device, 0);
    bind_wave_texture(device, 1);
    set_alpha_stage(device, 1, D3DTOP_SELECTARG1, D3DTA_TEXTURE, D3DTA_CURRENT);
    set_color_stage(device, 1, D3DTOP_SELECTARG2, D3DTA_TEXTURE, D3DTA_CURRENT);
    for (UINT mix = 0; mix < 4; ++mix) {
        scene.fvf = WITH_NORMALS | D3DFVF_TEX8;
        for (UINT set = 0; set < STAGE_COUNT; ++set)
            scene.fvf |= (mix + set + set / 4) % 4 << (16 + 2 * set);
        for (UINT set = 0; set < STAGE_COUNT; ++set) {
            const UINT count = coordinate_count(scene.fvf, set);

            describe("FVF %#x, set %u of size %u", (unsigned)scene.fvf, set, count);
            /* A lone coordinate would make a direction that passes through zero. */
            for (int i = 0; i < 3 && count == 1; ++i)
                scene.vertices[i].coordinates[set].x = 0.1 * set + 0.2 * i + 0.1;
            CALL(device, SetTextureStageState, 0, D3DTSS_TEXCOORDINDEX, set);
            CALL(device, SetTextureStageState, 1, D3DTSS_TEXCOORDINDEX, set);
            CALL(device, SetTextureStageState, 1, D3DTSS_TEXTURETRANSFORMFLAGS,
                 count == 4 ? D3DTTFF_COUNT4 | D3DTTFF_PROJECTED : 0);
            CHECK_SCENE(&scene);
        }
    }
}

TEST(cube, normal)
{
    struct scene scene = cube_scene(device, WITH_NORMALS, D3DTSS_TCI_CAMERASPACENORMAL);

    check_all_around(&scene);
    CHECK(normal_length_shows(&scene));
}

TEST(cube, reflection_with_local_viewer)
{
    struct scene scene = cube_scene(device, WITH_NORMALS, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR);

    check_all_around(&scene);
    CHECK(normal_length_shows(&scene));
}

TEST(cube, mirror_shows_what_is_before_it)
{
    check_plain_mirrors(device);
}

TEST(cube, reflection_with_infinite_viewer)
{
    struct scene scene = cube_scene(device, WITH_NORMALS, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR);
    const struct picture local = CHECK_SCENE(&scene);

    CALL(device, SetRenderState, D3DRS_LOCALVIEWER, FALSE);
    CHECK(pictures_differ(CHECK_SCENE(&scene), local));
    check_all_around(&scene);
    CHECK(normal_length_shows(&scene));
}

TEST(cube, distant_mirror_shows_what_is_before_it)
{
    CALL(device, SetRenderState, D3DRS_LOCALVIEWER, FALSE);
    check_plain_mirrors(device);
}

TEST_WITH_OPTIONS(cube, printed_sign_changes_only_the_infinite_viewer, "reflection_sign=printed")
{
    struct scene scene = cube_scene(device, WITH_NORMALS, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR);

    scene.printed_reflection = true;
    CHECK_SCENE(&scene);
    CALL(device, SetRenderState, D3DRS_LOCALVIEWER, FALSE);
    check_all_around(&scene);
}

TEST_WITH_OPTIONS(cube, printed_sign_shows_what_is_behind_a_mirror, "reflection_sign=printed")
{
    CALL(device, SetRenderState, D3DRS_LOCALVIEWER, FALSE);
    CHECK_COLOR(mirror_color(device, VECTOR(0, 0, -1)), face_colors[D3DCUBEMAP_FACE_POSITIVE_Z], 0);
}

TEST(cube, position)
{
    struct scene scene = cube_scene(device, WITH_NORMALS, D3DTSS_TCI_CAMERASPACEPOSITION);

    CHECK(!normal_length_shows(&scene));
    scene.fvf = D3DFVF_XYZ;
    CHECK_SCENE(&scene);
}

TEST(cube, generation_ignores_the_vertex_coordinates)
{
    const struct scene scene =
        cube_scene(device, WITH_NORMALS | D3DFVF_TEX2, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR | 1);

    CHECK_SCENE(&scene);
}

TEST(cube, generation_on_every_stage)
{
    const struct scene scene = oblique_scene(device, WITH_NORMALS);

    for (DWORD stage = 0; stage < STAGE_COUNT; ++stage) {
        describe("stage %u", (unsigned)stage);
        bind_direction_cube(device, stage);
        set_color_stage(device, stage, D3DTOP_SELECTARG1, D3DTA_TEXTURE, D3DTA_CURRENT);
        CALL(device, SetTextureStageState, stage, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR | 1);
        CHECK_SCENE(&scene);
        bind_texture(device, stage, NULL);
        set_color_stage(device, stage, D3DTOP_SELECTARG1, D3DTA_DIFFUSE, D3DTA_CURRENT);
        set_alpha_stage(device, stage, D3DTOP_SELECTARG1, D3DTA_DIFFUSE, D3DTA_CURRENT);
    }
}

TEST(cube, base_map_light_map_and_reflection_together)
{
    struct scene scene = oblique_scene(device, WITH_NORMALS | D3DFVF_TEX1);

    bind_wave_texture(device, 0);
    bind_direction_cube(device, 1);
    bind_direction_cube(device, 2);
    set_color_stage(device, 1, D3DTOP_MODULATE, D3DTA_TEXTURE, D3DTA_CURRENT);
    set_color_stage(device, 2, D3DTOP_BLENDTEXTUREALPHA, D3DTA_TEXTURE, D3DTA_CURRENT);
    CALL(device, SetTextureStageState, 1, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACENORMAL);
    CALL(device, SetTextureStageState, 2, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR | 1);
    scene.tolerance = 4;
    CHECK_SCENE(&scene);
}

static void check_sphere_map(IDirect3DDevice9 *device, BOOL local_viewer)
{
    struct scene scene = oblique_scene(device, WITH_NORMALS);

    bind_wave_texture(device, 0);
    CALL(device, SetRenderState, D3DRS_LOCALVIEWER, local_viewer);
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_SPHEREMAP);
    CHECK_SCENE(&scene);
    set_matrix(device, D3DTS_TEXTURE0, matrix_product(matrix_scaling(0.8f, -1, 1), matrix_rotation(0, 0, 0.5)));
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT2);
    /* The formula divides out the length of the normal, exactly so for a distant viewer. */
    CHECK(!normal_length_shows(&scene) || local_viewer);
}

TEST(cube, sphere_map)
{
    check_sphere_map(device, TRUE);
}

TEST(cube, sphere_map_with_infinite_viewer)
{
    check_sphere_map(device, FALSE);
}

static const struct {
    const char *name;
    DWORD index;
} three_component_sources[] = {
    {NAMED(D3DTSS_TCI_PASSTHRU)},
    {NAMED(D3DTSS_TCI_CAMERASPACENORMAL)},
    {NAMED(D3DTSS_TCI_CAMERASPACEPOSITION)},
    {NAMED(D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR)},
};

TEST(cube, texture_matrix_after_each_source)
{
    const struct scene scene = cube_scene(device, WITH_NORMALS | D3DFVF_TEX1 | D3DFVF_TEXCOORDSIZE3(0), 0);

    set_matrix(device, D3DTS_TEXTURE0,
               matrix_product(matrix_rotation(1, 2, 0.5), matrix_translation(0.2f, -0.1f, 0.15f)));
    FOR_EACH (source, three_component_sources) {
        describe("%s", source->name);
        CALL(device, SetTextureStageState, 0, D3DTSS_TEXCOORDINDEX, source->index);
        CALL(device, SetTextureStageState, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_DISABLE);
        const struct picture plain = CHECK_SCENE(&scene);
        CALL(device, SetTextureStageState, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT3);
        CHECK(pictures_differ(CHECK_SCENE(&scene), plain));
    }
}

/* Every output is different, and z and w stay well above zero, so that they can divide. */
static const D3DMATRIX projecting_matrix = {.m = {{0.3f, 0.1f, 0.05f, -0.1f},
                                                  {-0.1f, 0.25f, 0.1f, 0.05f},
                                                  {0.1f, -0.05f, 0.1f, 0.15f},
                                                  {0.2f, 0.4f, 1.2f, 1.8f}}};

TEST(cube, count_and_projection_of_each_source)
{
    static const DWORD flags[] = {D3DTTFF_COUNT2, D3DTTFF_COUNT3 | D3DTTFF_PROJECTED,
                                  D3DTTFF_COUNT4 | D3DTTFF_PROJECTED};
    const struct scene scene = oblique_scene(device, WITH_NORMALS | D3DFVF_TEX1 | D3DFVF_TEXCOORDSIZE3(0));

    bind_wave_texture(device, 0);
    set_matrix(device, D3DTS_TEXTURE0, projecting_matrix);
    FOR_EACH (source, three_component_sources) {
        FOR_EACH (flag, flags) {
            describe("%s, flags %#x", source->name, (unsigned)*flag);
            CALL(device, SetTextureStageState, 0, D3DTSS_TEXCOORDINDEX, source->index);
            CALL(device, SetTextureStageState, 0, D3DTSS_TEXTURETRANSFORMFLAGS, *flag);
            CHECK_SCENE(&scene);
        }
    }
}

TEST(cube, count_of_two_leaves_no_third_coordinate)
{
    const struct scene scene = cube_scene(device, WITH_NORMALS, D3DTSS_TCI_CAMERASPACENORMAL);

    set_matrix(device, D3DTS_TEXTURE0, projecting_matrix);
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT2);
    CHECK_SCENE(&scene);
}

TEST(cube, count_above_four_applies_no_matrix)
{
    const struct scene scene = oblique_scene(device, D3DFVF_XYZ | D3DFVF_TEX1);

    bind_wave_texture(device, 0);
    set_matrix(device, D3DTS_TEXTURE0, projecting_matrix);
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXTURETRANSFORMFLAGS, 5);
    CHECK_SCENE(&scene);
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXTURETRANSFORMFLAGS, ~(DWORD)D3DTTFF_PROJECTED);
    CHECK_SCENE(&scene);
}

TEST(cube, translation_row_follows_the_last_coordinate)
{
    static const DWORD sizes[] = {D3DFVF_TEXCOORDSIZE1(0), D3DFVF_TEXCOORDSIZE2(0), D3DFVF_TEXCOORDSIZE4(0)};
    struct scene scene = oblique_scene(device, 0);

    bind_wave_texture(device, 0);
    set_matrix(device, D3DTS_TEXTURE0, projecting_matrix);
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT2);
    FOR_EACH (size, sizes) {
        scene.fvf = D3DFVF_XYZ | D3DFVF_TEX1 | *size;
        describe("size %u", coordinate_count(scene.fvf, 0));
        CHECK_SCENE(&scene);
    }
}

TEST(cube, pretransformed_vertices_skip_the_texture_matrix)
{
    bind_direction_cube(device, 0);
    set_matrix(device, D3DTS_TEXTURE0, matrix_rotation(1, 2, 3));
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT3);
    CHECK_COLOR(look_up(device, VECTOR(0.3, -0.8, 0.5)), vector_to_color(direction_color(VECTOR(0.3, -0.8, 0.5))), 2);
}
