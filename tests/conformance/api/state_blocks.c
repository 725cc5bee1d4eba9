/* Recorded and predefined state blocks. */
#include "conformance/model/model.h"

static IDirect3DStateBlock9 *end_block(IDirect3DDevice9 *device)
{
    IDirect3DStateBlock9 *block;

    CALL(device, EndStateBlock, &block);
    return release_later(block);
}

/* Gives a state of each kind a value that tells the generation, 1 or 2. */
static void set_generation(IDirect3DDevice9 *device, DWORD n, IDirect3DTexture9 *const textures[3])
{
    const D3DLIGHT9 light = {.Type = D3DLIGHT_DIRECTIONAL, .Direction = {0, 0, n}};
    const D3DMATERIAL9 material = {.Power = n};
    const float plane[4] = {n};

    CALL(device, SetRenderState, D3DRS_ALPHAREF, n);
    CALL(device, SetRenderState, D3DRS_AMBIENT, n);
    CALL(device, SetRenderState, D3DRS_SHADEMODE, n);
    CALL(device, SetTextureStageState, 3, D3DTSS_COLOROP, n);
    CALL(device, SetTextureStageState, 3, D3DTSS_TEXCOORDINDEX, n);
    CALL(device, SetSamplerState, 12, D3DSAMP_ADDRESSV, n);
    CALL(device, SetLight, 5, &light);
    CALL(device, SetMaterial, &material);
    CALL(device, SetClipPlane, 2, plane);
    CALL(device, SetScissorRect, &RECTANGLE(0, 0, n, n));
    set_matrix(device, D3DTS_TEXTURE2, matrix_scaling(n, 1, 1));
    set_view_size(device, n);
    bind_texture(device, 7, textures[n]);
}

static void check_generations(IDirect3DDevice9 *device, DWORD pixel, DWORD vertex, DWORD rest,
                              IDirect3DTexture9 *const textures[3])
{
    const DWORD either = pixel < vertex ? pixel : vertex;
    IDirect3DBaseTexture9 *texture;
    D3DMATERIAL9 material;
    D3DVIEWPORT9 viewport;
    D3DLIGHT9 light;
    float plane[4];
    RECT scissor;

    CALL(device, GetLight, 5, &light);
    CALL(device, GetMaterial, &material);
    CALL(device, GetClipPlane, 2, plane);
    CALL(device, GetScissorRect, &scissor);
    CALL(device, GetViewport, &viewport);
    CALL(device, GetTexture, 7, &texture);
    CHECK_EQUAL(render_state(device, D3DRS_ALPHAREF), pixel);
    CHECK_EQUAL(stage_state(device, 3, D3DTSS_COLOROP), pixel);
    CHECK_EQUAL(sampler_state(device, 12, D3DSAMP_ADDRESSV), pixel);
    CHECK_EQUAL(render_state(device, D3DRS_AMBIENT), vertex);
    CHECK_EQUAL(light.Direction.z, vertex);
    CHECK_EQUAL(render_state(device, D3DRS_SHADEMODE), either);
    CHECK_EQUAL(stage_state(device, 3, D3DTSS_TEXCOORDINDEX), either);
    CHECK_EQUAL(material.Power, rest);
    CHECK_EQUAL(plane[0], rest);
    CHECK_EQUAL(scissor.right, rest);
    CHECK_EQUAL(viewport.Width, rest);
    CHECK_EQUAL(transform_state(device, D3DTS_TEXTURE2).m[0][0], rest);
    CHECK(release_later(texture) == textures[rest]);
}

TEST(state_block, predefined_types_hold_their_share)
{
    static const struct {
        D3DSTATEBLOCKTYPE type;
        DWORD pixel, vertex, rest;
    } rows[] = {{D3DSBT_ALL, 1, 1, 1}, {D3DSBT_PIXELSTATE, 1, 2, 2}, {D3DSBT_VERTEXSTATE, 2, 1, 2}};
    IDirect3DTexture9 *const textures[] = {NULL, create_solid_texture(device, RED), create_solid_texture(device, BLUE)};

    FOR_EACH (row, rows) {
        IDirect3DStateBlock9 *block;

        describe("type %u", row->type);
        set_generation(device, 1, textures);
        CALL(device, CreateStateBlock, row->type, &block);
        release_later(block);
        set_generation(device, 2, textures);
        CALL(block, Apply);
        check_generations(device, row->pixel, row->vertex, row->rest, textures);
    }
}

TEST(state_block, recording_defers_and_capture_refreshes)
{
    IDirect3DTexture9 *const textures[] = {NULL, create_solid_texture(device, RED), create_solid_texture(device, BLUE)};

    set_generation(device, 1, textures);
    CALL(device, BeginStateBlock);
    set_generation(device, 2, textures);
    IDirect3DStateBlock9 *block = end_block(device);
    check_generations(device, 1, 1, 1, textures);
    CALL(device, SetRenderState, D3DRS_STENCILREF, 9);
    CALL(block, Apply);
    check_generations(device, 2, 2, 2, textures);
    set_generation(device, 1, textures);
    CALL(block, Capture);
    set_generation(device, 2, textures);
    CALL(device, SetRenderState, D3DRS_STENCILREF, 10);
    CALL(block, Apply);
    check_generations(device, 1, 1, 1, textures);
    CHECK_EQUAL(render_state(device, D3DRS_STENCILREF), 10);
}

TEST(state_block, value_equal_to_the_current_one_is_recorded)
{
    CALL(device, BeginStateBlock);
    CALL(device, SetRenderState, D3DRS_TEXTUREFACTOR, WHITE);
    IDirect3DStateBlock9 *block = end_block(device);
    CALL(device, SetRenderState, D3DRS_TEXTUREFACTOR, RED);
    CALL(block, Apply);
    CHECK_EQUAL(render_state(device, D3DRS_TEXTUREFACTOR), WHITE);
}

TEST(state_block, an_empty_one_changes_nothing)
{
    CALL(device, BeginStateBlock);

    IDirect3DStateBlock9 *block = end_block(device);
    CALL(block, Capture);
    CALL(device, SetRenderState, D3DRS_ALPHAREF, 7);
    CALL(block, Apply);
    CHECK_EQUAL(render_state(device, D3DRS_ALPHAREF), 7);
}

TEST(state_block, applying_changes_the_next_draw)
{
    struct colored_vertex corners[4];

    rectangle_strip(corners, RECTANGLE(0, 0, 8, 8), 0.5f, CYAN);
    IDirect3DVertexBuffer9 *vertices = make_vertices(device, corners, sizeof(corners), 0, D3DPOOL_MANAGED);
    IDirect3DTexture9 *texture = create_solid_texture(device, YELLOW);

    CALL(device, BeginStateBlock);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, SetStreamSource, 0, vertices, 0, sizeof(corners[0]));
    set_matrix(device, D3DTS_WORLD, matrix_translation(0.5f, -1, 0));
    bind_texture(device, 0, texture);
    IDirect3DStateBlock9 *block = end_block(device);
    CHECK_EQUAL(reference_count(texture), 1);
    draw_quad(device, RED);
    CALL(block, Apply);
    CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(16, 32, 24, 40), GREEN, RED);
}

TEST(state_block, recording_excludes_other_block_calls)
{
    IDirect3DStateBlock9 *refused = NULL;

    EXPECT_INVALID(device, EndStateBlock, &refused);
    EXPECT_INVALID(device, CreateStateBlock, 4, &refused);
    CALL(device, BeginStateBlock);
    IDirect3DStateBlock9 *block = end_block(device);
    CALL(device, BeginStateBlock);
    EXPECT_INVALID(device, BeginStateBlock);
    EXPECT_INVALID(block, Apply);
    EXPECT_INVALID(block, Capture);
    EXPECT_INVALID(device, CreateStateBlock, D3DSBT_ALL, &refused);
    end_block(device);
    CHECK(release_later(refused) == NULL);
}
