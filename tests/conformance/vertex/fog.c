/* Vertex and table fog. */
#include "conformance/model/model.h"

static void set_fog(IDirect3DDevice9 *device, D3DRENDERSTATETYPE kind, D3DFOGMODE mode, float start, float end)
{
    CALL(device, SetRenderState, D3DRS_FOGENABLE, TRUE);
    CALL(device, SetRenderState, D3DRS_FOGCOLOR, 0x0000ff00);
    CALL(device, SetRenderState, kind, mode);
    set_float_state(device, D3DRS_FOGSTART, start);
    set_float_state(device, D3DRS_FOGEND, end);
    set_float_state(device, D3DRS_FOGDENSITY, 0.25f);
}

TEST(fog, vertex_modes)
{
    const struct scene scene = oblique_scene(device, D3DFVF_XYZ | D3DFVF_DIFFUSE);

    for (D3DFOGMODE mode = D3DFOG_EXP; mode <= D3DFOG_LINEAR; ++mode) {
        describe("mode %u", mode);
        set_fog(device, D3DRS_FOGVERTEXMODE, mode, 1, 7);
        CHECK_SCENE(&scene);
    }
}

TEST(fog, by_range)
{
    const struct scene scene = oblique_scene(device, D3DFVF_XYZ | D3DFVF_DIFFUSE);

    set_fog(device, D3DRS_FOGVERTEXMODE, D3DFOG_LINEAR, 1, 7);
    const struct picture by_depth = CHECK_SCENE(&scene);
    CALL(device, SetRenderState, D3DRS_RANGEFOGENABLE, TRUE);
    CHECK(pictures_differ(CHECK_SCENE(&scene), by_depth));
}

TEST(fog, table_modes_go_by_w_under_perspective)
{
    const struct scene scene = oblique_scene(device, D3DFVF_XYZ | D3DFVF_DIFFUSE);

    CALL(device, SetRenderState, D3DRS_FOGVERTEXMODE, D3DFOG_EXP);
    for (D3DFOGMODE mode = D3DFOG_EXP; mode <= D3DFOG_LINEAR; ++mode) {
        describe("mode %u", mode);
        set_fog(device, D3DRS_FOGTABLEMODE, mode, 3, 4);
        CHECK_SCENE(&scene);
    }
}

TEST(fog, table_goes_by_depth_without_perspective)
{
    set_matrix(device, D3DTS_PROJECTION, IDENTITY);
    set_fog(device, D3DRS_FOGTABLEMODE, D3DFOG_LINEAR, 0.4f, 0.9f);
    draw_quad(device, RED);
    CHECK_CENTER(device, 0xffcc3300, 1);
}

TEST(fog, specular_alpha_without_a_mode)
{
    const struct scene scene = oblique_scene(device, D3DFVF_XYZ | D3DFVF_DIFFUSE | D3DFVF_SPECULAR);

    set_fog(device, D3DRS_FOGVERTEXMODE, D3DFOG_NONE, 0, 1);
    CHECK_SCENE(&scene);
}

TEST(fog, pretransformed_vertices_bring_their_own)
{
    const struct {
        float x, y, z, rhw;
        D3DCOLOR diffuse, specular;
    } corners[] = {{0, 0, 1, 1, RED, 0xcc000000}, {128, 0, 1, 1, RED, 0xcc000000}, {0, 128, 1, 1, RED, 0xcc000000}};

    set_fog(device, D3DRS_FOGVERTEXMODE, D3DFOG_LINEAR, 0, 1);
    CALL(device, SetFVF, D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_SPECULAR);
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 1, corners, sizeof(corners[0]));
    CHECK_CENTER(device, 0xffcc3300, 1);
}

TEST(fog, start_equal_to_end)
{
    static const struct {
        D3DRENDERSTATETYPE kind;
        float depth;
        D3DCOLOR color;
    } rows[] = {{D3DRS_FOGVERTEXMODE, 0.25f, GREEN},
                {D3DRS_FOGVERTEXMODE, 0.75f, GREEN},
                {D3DRS_FOGTABLEMODE, 0.25f, RED},
                {D3DRS_FOGTABLEMODE, 0.75f, GREEN}};

    set_matrix(device, D3DTS_PROJECTION, IDENTITY);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    FOR_EACH (row, rows) {
        describe("state %u, depth %g", row->kind, row->depth);
        clear_target(device);
        set_fog(device, row->kind, D3DFOG_LINEAR, 0.5f, 0.5f);
        draw_transformed_quad(device, row->depth, RED);
        CHECK_CENTER(device, row->color, 0);
    }
}
