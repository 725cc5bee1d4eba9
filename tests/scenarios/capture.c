/* Frames for tests/product/test_capture.py, which captures frame 2 of each. Each checks what it drew, so that it shows
 * whether a capture changes that. */
#include "conformance/shader/shaders.h"

#include <stdio.h>

enum {
    STRIPE_WIDTH = 4
};

static void next_frame(IDirect3DDevice9 *device)
{
    CALL(device, EndScene);
    CALL(device, Present, NULL, NULL, NULL, NULL);
    CALL(device, BeginScene);
}

static void set_state(IDirect3DDevice9 *device, D3DRENDERSTATETYPE state, DWORD value)
{
    CALL(device, SetRenderState, state, value);
}

/* Stripe n is the pixels from x = 4n, and its label is its test's name. */
static void draw_stripe(IDirect3DDevice9 *device, int stripe, const WCHAR *label, float depth)
{
    struct colored_vertex corners[4];

    rectangle_strip(corners, RECTANGLE(stripe * STRIPE_WIDTH, 0, (stripe + 1) * STRIPE_WIDTH, TARGET_SIZE), depth,
                    0x8000ff00);
    D3DPERF_BeginEvent(0, label);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, corners, sizeof(corners[0]));
    D3DPERF_EndEvent();
}

static void draw_stripe_with(IDirect3DDevice9 *device, int stripe, const WCHAR *label, D3DRENDERSTATETYPE state,
                             DWORD value)
{
    const DWORD before = render_state(device, state);

    set_state(device, state, value);
    draw_stripe(device, stripe, label, 0.25f);
    set_state(device, state, before);
}

/* Red at depth 0.5, and over it a half-transparent green stripe for each way to leave no mark; then two that show. */
TEST(capture, stripes)
{
    IDirect3DQuery9 *query = make_query(device, D3DQUERYTYPE_OCCLUSION);
    DWORD samples;

    next_frame(device);
    clear_target(device);
    draw_quad(device, RED);
    set_state(device, D3DRS_LIGHTING, FALSE);
    set_state(device, D3DRS_ALPHAFUNC, D3DCMP_GREATER);
    set_state(device, D3DRS_ALPHAREF, 0xc0);
    set_state(device, D3DRS_STENCILFUNC, D3DCMP_NOTEQUAL);
    set_state(device, D3DRS_STENCILFAIL, D3DSTENCILOP_INCR);
    set_state(device, D3DRS_SRCBLEND, D3DBLEND_ZERO);
    set_state(device, D3DRS_DESTBLEND, D3DBLEND_ONE);
    CALL(device, SetScissorRect, &RECTANGLE(60, 0, 64, 4));
    CALL(device, SetClipPlane, 0, (const float[]){0, 0, 1, -0.75f});

    CALL(query, Issue, D3DISSUE_BEGIN);
    D3DPERF_BeginEvent(0, L"</script><img src=x onerror=alert(1)>\"\\");
    draw_stripe(device, 0, L"far", 1.5f);
    draw_stripe_with(device, 1, L"plane", D3DRS_CLIPPLANEENABLE, 1);
    draw_stripe_with(device, 2, L"cull", D3DRS_CULLMODE, D3DCULL_CW);
    draw_stripe_with(device, 3, L"scissor", D3DRS_SCISSORTESTENABLE, TRUE);
    use_shaders(device, NULL, "ps_2_0; def c0, -1, 1, 1, 1; mov r0, c0; texkill r0; mov oC0, r0");
    draw_stripe_with(device, 4, L"texkill", D3DRS_ALPHATESTENABLE, TRUE);
    use_shaders(device, NULL, NULL);
    draw_stripe_with(device, 5, L"alpha", D3DRS_ALPHATESTENABLE, TRUE);
    draw_stripe_with(device, 6, L"stencil", D3DRS_STENCILENABLE, TRUE);
    draw_stripe(device, 7, L"depth", 0.75f);
    use_shaders(device, NULL, "ps_2_0; def c0, 0.75, 1, 1, 1; mov r0, c0; mov oC0, r0; mov oDepth, r0.x");
    draw_stripe(device, 8, L"written depth", 0.25f);
    use_shaders(device, NULL, NULL);
    draw_stripe_with(device, 9, L"mask", D3DRS_COLORWRITEENABLE, 0);
    draw_stripe_with(device, 10, L"blend", D3DRS_ALPHABLENDENABLE, TRUE);
    D3DPERF_EndEvent();
    draw_stripe(device, 11, L"plain", 0.25f);
    set_blending(device, D3DBLEND_SRCALPHA, D3DBLEND_INVSRCALPHA);
    draw_stripe(device, 12, L"mixed", 0.25f);
    CALL(query, Issue, D3DISSUE_END);
    CALL(device, ColorFill, current_target(device), &RECTANGLE(52, 0, 56, TARGET_SIZE), BLUE);

    const struct picture picture = read_target(device);
    next_frame(device);
    for (UINT stripe = 0; stripe < 11; stripe++)
        CHECK_PIXEL(picture, stripe * STRIPE_WIDTH + 1, 9, RED, 0);
    CHECK_PIXEL(picture, 45, 9, 0x8000ff00, 0);
    CHECK_PIXEL(picture, 49, 9, 0xbf7f8000, 1);
    wait_for_query(query, &samples, sizeof(samples));
    fprintf(stderr, "samples passed: %u\n", (unsigned)samples);
}

/* The same red twice, the second time through a blend that takes nothing from the target. */
TEST(capture, redrawn)
{
    next_frame(device);
    draw_quad(device, RED);
    set_blending(device, D3DBLEND_ONE, D3DBLEND_ZERO);
    draw_quad(device, RED);
    CHECK_PIXEL(read_target(device), 9, 9, RED, 0);
    next_frame(device);
}

/* A mirror that fills the target, with the normal (0.36, 0.48, -0.8) and a distant viewer. Behind it, in the
 * same draw and drawn later, is one with another normal. Then a shader looks up the cube twice in the left half. */
TEST(capture, cubes)
{
    static const float mirrors[][6] = {
        {-1, 1, 0.5f, 0.36f, 0.48f, -0.8f}, {3, 1, 0.5f, 0.36f, 0.48f, -0.8f}, {-1, -3, 0.5f, 0.36f, 0.48f, -0.8f},
        {-1, 1, 0.75f, 0, 0, -1},           {3, 1, 0.75f, 0, 0, -1},           {-1, -3, 0.75f, 0, 0, -1}};
    IDirect3DCubeTexture9 *cube = make_cube(device, 16, 1, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);
    IDirect3DSurface9 *back_buffer = current_target(device), *depth = current_depth(device);

    next_frame(device);
    CALL(device, SetDepthStencilSurface, NULL);
    FOR_EACH_FACE (face) {
        CALL(device, SetRenderTarget, 0, face_of(cube, face, 0));
        draw_quad(device, face_colors[face]);
    }
    CALL(device, SetRenderTarget, 0, back_buffer);
    CALL(device, SetDepthStencilSurface, depth);
    clear_target(device);

    bind_texture(device, 0, cube);
    set_color_stage(device, 0, D3DTOP_SELECTARG1, D3DTA_TEXTURE, D3DTA_DIFFUSE);
    set_state(device, D3DRS_LOCALVIEWER, FALSE);
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR);
    CALL(device, SetFVF, D3DFVF_XYZ | D3DFVF_NORMAL);
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 2, mirrors, sizeof(mirrors[0]));
    CHECK_CENTER(device, face_colors[D3DCUBEMAP_FACE_POSITIVE_Y], 0);

    bind_texture(device, 2, cube);
    set_state(device, D3DRS_ZENABLE, FALSE);
    set_state(device, D3DRS_SCISSORTESTENABLE, TRUE);
    CALL(device, SetScissorRect, &RECTANGLE(0, 0, TARGET_CENTER, TARGET_SIZE));
    use_shaders(device, VS_2_0 "mov oT0, v1",
                "ps_2_0; dcl t0; dcl_cube s2; mov r1, -t0; texld r0, t0, s2; texld r1, r1, s2; mul r0, r0, r1;"
                "mov oC0, r0");
    draw_gradient(device, VECTOR(-1, 0.3, 0.6, 1), VECTOR(1, 0.3, 0.6, 1));
    next_frame(device);
}

/* A colour goes through a lock into a target of 16x16, and is stretched to the back buffer. Then floats are drawn. */
TEST(capture, copies)
{
    IDirect3DSurface9 *lockable;

    CALL(device, CreateRenderTarget, 16, 16, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE, 0, TRUE, &lockable, NULL);
    release_later(lockable);
    next_frame(device);
    CALL(device, ColorFill, lockable, NULL, BLUE);
    fill_surface(lockable, YELLOW);
    CALL(device, StretchRect, lockable, NULL, current_target(device), NULL, D3DTEXF_POINT);
    CHECK_CENTER(device, YELLOW, 0);

    CALL(device, SetRenderTarget, 0, make_target(device, TARGET_SIZE, D3DFMT_A16B16G16R16F, D3DMULTISAMPLE_NONE));
    use_shaders(device, NULL, "ps_2_0; def c0, -2.5, 0.125, 100, 1; mov r0, c0; mov oC0, r0");
    draw_quad(device, WHITE);
    next_frame(device);
}

/* Each draw shifts a texture of noise, so none of it packs. */
TEST(capture, noise)
{
    enum {
        SIZE = 256
    };
    D3DCOLOR *texels = scratch_memory(SIZE * SIZE * sizeof(*texels));
    uint32_t noise = 1;

    for (size_t i = 0; i < SIZE * SIZE; i++) {
        noise = noise * 1664525 + 1013904223;
        texels[i] = noise ^ noise >> 16;
    }
    bind_texture(device, 0, create_texture(device, SIZE, SIZE, texels));
    next_frame(device);
    for (int i = 0; i < 120; i++)
        draw_rectangle(device, RECTANGLE(-i, 0, TARGET_SIZE + i, TARGET_SIZE), 0.5f, WHITE);
    bind_texture(device, 0, NULL);
    draw_quad(device, GREEN);
    CHECK_CENTER(device, GREEN, 0);
    next_frame(device);
}

TEST(capture, endless)
{
    IDirect3DSurface9 *plain = make_plain(device, 1, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);

    next_frame(device);
    for (int i = 0; i < 20005; i++)
        CALL(device, ColorFill, plain, NULL, RED);
    draw_quad(device, GREEN);
    CHECK_CENTER(device, GREEN, 0);
    next_frame(device);
}
