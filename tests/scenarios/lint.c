/* Each case makes one mistake twice, or none at all. */
#include "conformance/common/common.h"

enum {
    REFLECTION = D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR
};

static void draw_twice(IDirect3DDevice9 *device, DWORD fvf)
{
    static const float vertices[3][9] = {{-1, -1, 0, 0, 0, -1}, {-1, 1, 0, 0, 0, -1}, {1, -1, 0, 0, 0, -1}};

    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetRenderState, D3DRS_ZENABLE, FALSE);
    CALL(device, SetFVF, D3DFVF_XYZ | fvf);
    for (int i = 0; i < 2; i++)
        CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 1, vertices, sizeof(vertices[0]));
}

static void bind_full_cube(IDirect3DDevice9 *device, DWORD coordinates)
{
    bind_texture(device, 0, create_solid_cube(device, 4, face_colors));
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXCOORDINDEX, coordinates);
}

static void scale_world(IDirect3DDevice9 *device)
{
    set_matrix(device, D3DTS_WORLD, (D3DMATRIX){.m = {{2, 0, 0, 0}, {0, 2, 0, 0}, {0, 0, 2, 0}, {0, 0, 0, 1}}});
}

TEST(lint, two_components)
{
    bind_full_cube(device, 0);
    draw_twice(device, D3DFVF_TEX1);
}

TEST(lint, count2)
{
    bind_full_cube(device, REFLECTION);
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT2);
    draw_twice(device, D3DFVF_NORMAL);
}

TEST(lint, no_normals)
{
    bind_full_cube(device, REFLECTION);
    draw_twice(device, 0);
}

TEST(lint, scaled_normals)
{
    bind_full_cube(device, REFLECTION);
    scale_world(device);
    draw_twice(device, D3DFVF_NORMAL);
}

TEST(lint, missing_face)
{
    IDirect3DCubeTexture9 *cube = make_cube(device, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);

    FOR_EACH_FACE (face) {
        if (face != D3DCUBEMAP_FACE_NEGATIVE_Y)
            fill_surface(face_of(cube, face, 0), RED);
    }
    bind_texture(device, 0, cube);
    draw_twice(device, D3DFVF_TEX1 | D3DFVF_TEXCOORDSIZE3(0));
}

static void draw_with_only_level_0(IDirect3DDevice9 *device, D3DTEXTUREFILTERTYPE mip_filter)
{
    IDirect3DTexture9 *texture = make_texture(device, 4, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);

    fill_surface(level_of(texture, 0), RED);
    bind_texture(device, 0, texture);
    set_filters(device, 0, D3DTEXF_POINT, mip_filter);
    draw_twice(device, D3DFVF_TEX1);
}

TEST(lint, missing_level)
{
    draw_with_only_level_0(device, D3DTEXF_POINT);
}

TEST(lint, sampled_target)
{
    IDirect3DTexture9 *texture = make_texture(device, 4, 1, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);

    CALL(device, SetRenderTarget, 0, level_of(texture, 0));
    clear_target(device);
    bind_texture(device, 0, texture);
    draw_twice(device, D3DFVF_TEX1);
}

TEST_WITHOUT_DEVICE(lint, reset_blocker)
{
    IDirect3DDevice9 *device = create_device(D3DCREATE_HARDWARE_VERTEXPROCESSING);
    D3DPRESENT_PARAMETERS parameters = default_present_parameters(NULL);

    make_cube(device, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);
    make_cube(device, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
    EXPECT_INVALID(device, Reset, &parameters);
}

TEST(lint, survivor)
{
    create_solid_cube(device, 4, face_colors);
    /* Waits for the render thread, which would otherwise be at work while the driver is unloaded. */
    read_target(device);
    exit(EXIT_SUCCESS);
}

TEST(lint, correct)
{
    IDirect3DCubeTexture9 *dynamic =
        make_cube(device, 8, 0, D3DUSAGE_RENDERTARGET | D3DUSAGE_AUTOGENMIPMAP, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);
    IDirect3DSurface9 *screen = current_target(device);

    draw_with_only_level_0(device, D3DTEXF_NONE);
    bind_full_cube(device, 0);
    FOR_EACH_FACE (face) {
        CALL(device, SetRenderTarget, 0, face_of(dynamic, face, 0));
        draw_twice(device, D3DFVF_TEX1 | D3DFVF_TEXCOORDSIZE3(0));
    }
    CALL(device, SetRenderTarget, 0, screen);
    bind_texture(device, 0, dynamic);
    set_filters(device, 0, D3DTEXF_LINEAR, D3DTEXF_LINEAR);
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXCOORDINDEX, REFLECTION);
    draw_twice(device, D3DFVF_NORMAL);
    scale_world(device);
    CALL(device, SetRenderState, D3DRS_NORMALIZENORMALS, TRUE);
    draw_twice(device, D3DFVF_NORMAL);
}
