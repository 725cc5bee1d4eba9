/* Lights and materials, against the model. */
#include "conformance/model/model.h"

#define WITH_NORMALS (D3DFVF_XYZ | D3DFVF_NORMAL)

static const D3DMATERIAL9 material = {.Diffuse = {0.9f, 0.6f, 0.7f, 0.4f},
                                      .Ambient = {0.3f, 0.5f, 0.2f},
                                      .Specular = {0.4f, 0.7f, 0.5f},
                                      .Emissive = {0.05f, 0.1f, 0.15f},
                                      .Power = 3};

/* As a spot light it has one corner of the triangle in its inner cone, one in its outer cone and one outside. */
static D3DLIGHT9 light_of_type(D3DLIGHTTYPE type)
{
    return (D3DLIGHT9){.Type = type,
                       .Diffuse = {0.7f, 0.9f, 0.5f},
                       .Specular = {0.8f, 0.4f, 0.9f},
                       .Ambient = {0.2f, 0.1f, 0.3f},
                       .Position = {1, 2, -5},
                       .Direction = {-0.6f, 0, 2},
                       .Range = 100,
                       .Falloff = 1.7f,
                       .Attenuation0 = 0.5f,
                       .Attenuation1 = 0.06f,
                       .Attenuation2 = 0.01f,
                       .Theta = 0.4f,
                       .Phi = 1.5f};
}

static void switch_on(IDirect3DDevice9 *device, DWORD index, D3DLIGHT9 light)
{
    CALL(device, SetLight, index, &light);
    CALL(device, LightEnable, index, TRUE);
}

static struct scene lit_scene(IDirect3DDevice9 *device, DWORD fvf)
{
    const struct scene scene = oblique_scene(device, fvf);

    CALL(device, SetRenderState, D3DRS_LIGHTING, TRUE);
    CALL(device, SetRenderState, D3DRS_SPECULARENABLE, TRUE);
    CALL(device, SetRenderState, D3DRS_AMBIENT, 0x00302010);
    CALL(device, SetMaterial, &material);
    return scene;
}

TEST(light, each_type)
{
    const struct scene scene = lit_scene(device, WITH_NORMALS);
    const struct picture dark = CHECK_SCENE(&scene);

    for (D3DLIGHTTYPE type = D3DLIGHT_POINT; type <= D3DLIGHT_DIRECTIONAL; ++type) {
        describe("type %u", type);
        switch_on(device, 0, light_of_type(type));
        CHECK(pictures_differ(CHECK_SCENE(&scene), dark));
    }
}

TEST(light, range_ends_a_light)
{
    const struct scene scene = lit_scene(device, WITH_NORMALS);
    D3DLIGHT9 light = light_of_type(D3DLIGHT_POINT);

    switch_on(device, 0, light);
    const struct picture whole = CHECK_SCENE(&scene);
    light.Range = 7;
    switch_on(device, 0, light);
    CHECK(pictures_differ(CHECK_SCENE(&scene), whole));
}

TEST(light, specular_needs_its_switch_and_follows_the_viewer)
{
    const struct scene scene = lit_scene(device, WITH_NORMALS);

    switch_on(device, 0, light_of_type(D3DLIGHT_DIRECTIONAL));
    const struct picture local = CHECK_SCENE(&scene);
    CALL(device, SetRenderState, D3DRS_LOCALVIEWER, FALSE);
    CHECK(pictures_differ(CHECK_SCENE(&scene), local));
    CALL(device, SetRenderState, D3DRS_SPECULARENABLE, FALSE);
    CHECK(pictures_differ(CHECK_SCENE(&scene), local));
}

TEST(light, eight_of_many_are_active)
{
    const struct scene scene = lit_scene(device, WITH_NORMALS);

    for (DWORD index = 0; index < 24; ++index) {
        D3DLIGHT9 light = light_of_type(D3DLIGHT_POINT + index / 3 % 3);

        light.Diffuse = (D3DCOLORVALUE){0.01f * index, 0.15f, 0.24f - 0.01f * index};
        light.Specular = light.Ambient = (D3DCOLORVALUE){0.03f, 0.004f * index, 0.02f};
        light.Position.x = 0.2f * index - 2;
        switch_on(device, index, light);
        CALL(device, LightEnable, index, index % 3 == 1);
    }
    CHECK_SCENE(&scene);
}

TEST(light, follows_the_view_set_after_it)
{
    const struct scene scene = lit_scene(device, WITH_NORMALS);

    switch_on(device, 0, light_of_type(D3DLIGHT_SPOT));
    CHECK_SCENE(&scene);
    set_matrix(device, D3DTS_VIEW, matrix_product(matrix_rotation(0.3, -0.4, 2), matrix_translation(0, 0, 3.5f)));
    CHECK_SCENE(&scene);
}

TEST(light, material_sources)
{
    struct scene scene = lit_scene(device, WITH_NORMALS | D3DFVF_DIFFUSE | D3DFVF_SPECULAR);

    switch_on(device, 0, light_of_type(D3DLIGHT_DIRECTIONAL));
    for (DWORD turn = 0; turn < 3; ++turn) {
        describe("the diffuse source is %u", (unsigned)turn);
        for (DWORD i = 0; i < 4; ++i)
            CALL(device, SetRenderState, D3DRS_DIFFUSEMATERIALSOURCE + i, (turn + i) % 3);
        CHECK_SCENE(&scene);
    }
    describe("without a specular color in the vertex");
    scene.fvf &= ~D3DFVF_SPECULAR;
    CHECK_SCENE(&scene);
    describe("with D3DRS_COLORVERTEX off");
    scene.fvf |= D3DFVF_SPECULAR;
    CALL(device, SetRenderState, D3DRS_COLORVERTEX, FALSE);
    CHECK_SCENE(&scene);
}

TEST(light, normals_under_scaling)
{
    const struct scene scene = lit_scene(device, WITH_NORMALS);

    switch_on(device, 0, light_of_type(D3DLIGHT_DIRECTIONAL));
    set_matrix(device, D3DTS_WORLD, matrix_product(matrix_scaling(1, 1.2f, 3), matrix_rotation(0.1, 0.2, 0.3)));
    const struct picture shortened = CHECK_SCENE(&scene);
    CALL(device, SetRenderState, D3DRS_NORMALIZENORMALS, TRUE);
    CHECK(pictures_differ(CHECK_SCENE(&scene), shortened));
}

TEST(light, without_normals_only_ambient_and_emissive)
{
    const struct scene scene = lit_scene(device, D3DFVF_XYZ);

    switch_on(device, 0, light_of_type(D3DLIGHT_POINT));
    CHECK_SCENE(&scene);
}

TEST(light, singular_matrix_gives_no_nan)
{
    /* With no diffuse color in the light, only a NaN normal could change the sum. */
    static const float corners[][6] = {{-1, 1, 0, 0, 0, -1}, {3, 1, 0, 0, 0, -1}, {-1, -3, 0, 0, 0, -1}};
    const D3DMATERIAL9 glowing = {.Diffuse = {1, 1, 1, 1}, .Emissive = {0, 1, 0}};

    CALL(device, SetMaterial, &glowing);
    switch_on(device, 0, (D3DLIGHT9){.Type = D3DLIGHT_DIRECTIONAL, .Direction = {0, 0, 1}});
    set_matrix(device, D3DTS_WORLD, matrix_product(matrix_scaling(1, 1, 0), matrix_translation(0, 0, 0.5f)));
    CALL(device, SetFVF, WITH_NORMALS);
    for (DWORD normalize = 0; normalize < 2; ++normalize) {
        clear_target(device);
        CALL(device, SetRenderState, D3DRS_NORMALIZENORMALS, normalize);
        CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 1, corners, sizeof(corners[0]));
        CHECK_CENTER(device, GREEN, 0);
    }
}

TEST(light, unlit_vertices_keep_their_colors)
{
    struct scene scene = oblique_scene(device, D3DFVF_XYZ);

    CHECK_SCENE(&scene);
    scene.fvf |= D3DFVF_DIFFUSE | D3DFVF_SPECULAR;
    const struct picture plain = CHECK_SCENE(&scene);
    CALL(device, SetRenderState, D3DRS_SPECULARENABLE, TRUE);
    CHECK(pictures_differ(CHECK_SCENE(&scene), plain));
}
