/* D3DRS_WRAPn: coordinates that take the shorter way round. */
#include "conformance/model/model.h"

static D3DRENDERSTATETYPE wrap_state(DWORD index)
{
    return index < 8 ? D3DRS_WRAP0 + index : D3DRS_WRAP8 + index - 8;
}

/* In every set and in the normals, u and v each have one vertex on the far side of the seam. */
static struct scene seam_scene(IDirect3DDevice9 *device, DWORD fvf)
{
    static const struct vector across_seam[] = {{0.85, 0.1, -0.5}, {0.15, 0.2, -0.5}, {0.05, 0.9, -0.5}};
    struct scene scene = oblique_scene(device, fvf);

    set_matrix(device, D3DTS_WORLD, IDENTITY);
    set_matrix(device, D3DTS_VIEW, matrix_translation(0.1f, -0.2f, 3));
    for (int i = 0; i < 3; ++i) {
        scene.vertices[i].normal = across_seam[i];
        FOR_EACH (set, scene.vertices[i].coordinates)
            *set = across_seam[i];
    }
    bind_wave_texture(device, 0);
    return scene;
}

/* Only the state of this index has an effect, and each of its bits has its own. */
static void check_wrap_index(const struct scene *scene, DWORD generation, DWORD index)
{
    IDirect3DDevice9 *device = scene->device;

    describe("index %u", (unsigned)index);
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXCOORDINDEX, generation | index);
    for (DWORD other = 0; other < 16; ++other)
        CALL(device, SetRenderState, wrap_state(other), other == index ? 0 : D3DWRAP_U | D3DWRAP_V);
    const struct picture unwrapped = CHECK_SCENE(scene);
    for (DWORD other = 0; other < 16; ++other)
        CALL(device, SetRenderState, wrap_state(other), other == index ? D3DWRAP_U | D3DWRAP_V : 0);
    CHECK(pictures_differ(CHECK_SCENE(scene), unwrapped));
}

TEST(wrap, each_bit_wraps_its_coordinate)
{
    static const DWORD values[] = {D3DWRAP_U, D3DWRAP_V, D3DWRAP_U | D3DWRAP_V, D3DWRAP_W, 0xfffffff1};
    const struct scene scene = seam_scene(device, D3DFVF_XYZ | D3DFVF_TEX1);

    FOR_EACH (value, values) {
        describe("D3DRS_WRAP0 %#x", (unsigned)*value);
        CALL(device, SetRenderState, D3DRS_WRAP0, *value);
        CHECK_SCENE(&scene);
    }
}

TEST(wrap, high_bits_do_nothing)
{
    const struct scene scene = seam_scene(device, D3DFVF_XYZ | D3DFVF_TEX1);

    CALL(device, SetRenderState, D3DRS_WRAP0, 0xfffffff0);
    CHECK_SCENE(&scene);
}

TEST(wrap, passed_coordinates_follow_their_set)
{
    const struct scene scene = seam_scene(device, D3DFVF_XYZ | D3DFVF_TEX8);

    for (DWORD index = 0; index < 8; ++index)
        check_wrap_index(&scene, D3DTSS_TCI_PASSTHRU, index);
}

TEST(wrap, generated_coordinates_follow_the_low_index)
{
    const struct scene scene = seam_scene(device, D3DFVF_XYZ | D3DFVF_NORMAL);

    for (DWORD index = 0; index < 16; ++index)
        check_wrap_index(&scene, D3DTSS_TCI_CAMERASPACENORMAL, index);
}

TEST(wrap, reflection_on_stage_two_follows_wrap1)
{
    struct scene scene = seam_scene(device, D3DFVF_XYZ | D3DFVF_NORMAL);
    static const double reflected_x[] = {0.85, 0.15, 0.05};

    /* For a distant viewer, the normal that reflects to R lies halfway between R and (0, 0, -1). */
    for (int i = 0; i < 3; ++i) {
        const double x = reflected_x[i], y = 0.2;

        scene.vertices[i].normal = vector_normalize(VECTOR(x, y, -sqrt(1 - x * x - y * y) - 1));
    }
    CALL(device, SetRenderState, D3DRS_LOCALVIEWER, FALSE);
    bind_wave_texture(device, 2);
    set_color_stage(device, 1, D3DTOP_SELECTARG1, D3DTA_CURRENT, D3DTA_CURRENT);
    set_color_stage(device, 2, D3DTOP_SELECTARG1, D3DTA_TEXTURE, D3DTA_CURRENT);
    CALL(device, SetTextureStageState, 2, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR | 1);
    CALL(device, SetRenderState, D3DRS_WRAP2, D3DWRAP_U);
    const struct picture unwrapped = CHECK_SCENE(&scene);
    CALL(device, SetRenderState, D3DRS_WRAP1, D3DWRAP_U);
    CHECK(pictures_differ(CHECK_SCENE(&scene), unwrapped));
}

TEST(wrap, third_coordinate_of_triangles_and_lines)
{
    static const D3DCOLOR slices[] = {RED, GREEN, BLUE, YELLOW};
    /* From slice 3 to slice 0: through 2 and 1 the long way, and through neither the short way. */
    static const float corners[][7] = {
        {0, 32, 0, 1, 0, 0, 0.85f}, {64, 32, 0, 1, 0, 0, 0.15f}, {0, 64, 0, 1, 0, 0, 0.85f}};
    static const D3DPRIMITIVETYPE types[] = {D3DPT_TRIANGLELIST, D3DPT_LINELIST};
    IDirect3DVolumeTexture9 *volume = make_volume(device, 4, 1, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
    D3DLOCKED_BOX locked;

    CALL(volume, LockBox, 0, &locked, NULL, 0);
    for (size_t i = 0; i < 64; ++i)
        ((D3DCOLOR *)((BYTE *)locked.pBits + i / 16 * locked.SlicePitch + i / 4 % 4 * locked.RowPitch))[i % 4] =
            slices[i / 16];
    CALL(volume, UnlockBox, 0);
    bind_texture(device, 0, volume);
    CALL(device, SetFVF, D3DFVF_XYZRHW | D3DFVF_TEX1 | D3DFVF_TEXCOORDSIZE3(0));
    FOR_EACH (type, types) {
        for (DWORD wrap = 0; wrap <= D3DWRAP_W; wrap += D3DWRAP_W) {
            describe("primitive type %u, wrap %u", *type, (unsigned)wrap);
            clear_target(device);
            CALL(device, SetRenderState, D3DRS_WRAP0, wrap);
            CALL(device, DrawPrimitiveUP, *type, 1, corners, sizeof(corners[0]));
            const struct picture picture = read_target(device);
            CHECK_PIXEL(picture, 24, 32, slices[wrap ? 3 : 2], 0);
            CHECK_PIXEL(picture, 40, 32, slices[wrap ? 0 : 1], 0);
        }
    }
}
