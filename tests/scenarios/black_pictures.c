/* The usual causes of a black or empty picture, and their harmless look-alikes. */
#include "conformance/shader/shaders.h"

struct vertex {
    float x, y, z, u, v;
};

/* Clockwise, with the texture at its own size if that is half the target's. */
static const struct vertex triangle[] = {{-1, 0, 0.5f, 0, 1}, {-1, 1, 0.5f, 0, 0}, {0, 0, 0.5f, 1, 1}};

static void draw_triangle(IDirect3DDevice9 *device, DWORD fvf)
{
    CALL(device, SetFVF, D3DFVF_XYZ | fvf);
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 1, triangle, sizeof(triangle[0]));
}

static void draw_frames(IDirect3DDevice9 *device, int count, DWORD cleared)
{
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    for (int i = 0; i < count; i++) {
        CALL(device, Clear, 0, NULL, cleared, BACKGROUND, 1, 0);
        draw_triangle(device, 0);
        CALL(device, EndScene);
        CALL(device, Present, NULL, NULL, NULL, NULL);
        CALL(device, BeginScene);
    }
}

static void move_world(IDirect3DDevice9 *device, float x, float z)
{
    set_matrix(device, D3DTS_WORLD, (D3DMATRIX){.m = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {x, 0, z, 1}}});
}

static void enable_light(IDirect3DDevice9 *device)
{
    CALL(device, LightEnable, 0, TRUE);
}

static void draw_with_level_0(IDirect3DDevice9 *device, UINT size)
{
    IDirect3DTexture9 *texture = make_texture(device, size, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);

    fill_surface(level_of(texture, 0), RED);
    bind_texture(device, 0, texture);
    set_filters(device, 0, D3DTEXF_LINEAR, D3DTEXF_LINEAR);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    draw_triangle(device, D3DFVF_TEX1);
}

TEST(black, no_texture)
{
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    draw_triangle(device, D3DFVF_TEX1);
}

static void draw_sprite(IDirect3DDevice9 *device, D3DCOLOR color)
{
    const struct {
        float x, y, z, rhw;
        D3DCOLOR color;
        float u, v;
    } corners[] = {
        {0, 0, 0, 1, color, 0, 0}, {8, 0, 0, 1, color, 1, 0}, {0, 8, 0, 1, color, 0, 1}, {8, 8, 0, 1, color, 1, 1}};

    CALL(device, SetFVF, D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_TEX1);
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, corners, sizeof(corners[0]));
}

TEST(black, sprite_without_texture)
{
    draw_sprite(device, WHITE);
}

TEST(black, no_texture_for_shader)
{
    use_shaders(device, VS_2_0, SAMPLING_PS_2_0);
    draw_triangle(device, D3DFVF_TEX1);
}

TEST(black, no_light)
{
    draw_triangle(device, 0);
}

TEST(black, no_normals)
{
    enable_light(device);
    CALL(device, SetMaterial, &(D3DMATERIAL9){.Diffuse = {1, 1, 1, 1}});
    draw_triangle(device, 0);
}

TEST(black, no_material)
{
    enable_light(device);
    draw_triangle(device, 0);
}

TEST(black, shader_input)
{
    use_shaders(device, VS_2_0, NULL);
    draw_triangle(device, 0);
}

TEST(black, no_stream)
{
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, D3DFVF_XYZ);
    CALL(device, DrawPrimitive, D3DPT_TRIANGLELIST, 0, 1);
}

TEST(black, culled)
{
    CALL(device, SetRenderState, D3DRS_CULLMODE, D3DCULL_CW);
    draw_frames(device, 5, D3DCLEAR_ZBUFFER);
    CHECK_EQUAL(count_pixels(read_target(device), WHITE), 0);
}

TEST(black, too_far)
{
    move_world(device, 0, 1);
    draw_frames(device, 1, D3DCLEAR_ZBUFFER);
}

TEST(black, beside)
{
    move_world(device, 3, 0);
    draw_frames(device, 1, D3DCLEAR_ZBUFFER);
}

TEST(black, scissor)
{
    CALL(device, SetRenderState, D3DRS_SCISSORTESTENABLE, TRUE);
    CALL(device, SetScissorRect, &RECTANGLE(0, 0, 0, 0));
    draw_frames(device, 1, D3DCLEAR_ZBUFFER);
}

TEST(black, never_cleared)
{
    CALL(device, SetDepthStencilSurface, make_depth(device, TARGET_SIZE, D3DFMT_D24S8, D3DMULTISAMPLE_NONE));
    draw_frames(device, 2, D3DCLEAR_TARGET);
}

TEST(black, cleared_once)
{
    set_matrix(device, D3DTS_PROJECTION, (D3DMATRIX){.m = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 1}, {0, 0, 0, 1}}});
    draw_frames(device, 12, D3DCLEAR_TARGET);
}

TEST(black, small_depth)
{
    CALL(device, SetDepthStencilSurface, make_depth(device, TARGET_SIZE / 2, D3DFMT_D24S8, D3DMULTISAMPLE_NONE));
    draw_frames(device, 1, D3DCLEAR_ZBUFFER);
}

TEST(black, shrunk_without_levels)
{
    draw_with_level_0(device, TARGET_SIZE);
}

TEST(harmless, flat_menu_without_a_clear)
{
    draw_frames(device, 12, D3DCLEAR_TARGET);
}

TEST(harmless, bar_and_fade)
{
    draw_sprite(device, RED);
    draw_sprite(device, 0x80ffffff);
}

TEST(harmless, text_with_one_level)
{
    draw_with_level_0(device, TARGET_SIZE / 2);
}

TEST(harmless, chain_filled_through_one_lock)
{
    IDirect3DTexture9 *texture = make_texture(device, 2, 2, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
    D3DLOCKED_RECT locked;

    CALL(texture, LockRect, 0, &locked, NULL, 0);
    memset(locked.pBits, 0xff, (4 + 1) * sizeof(D3DCOLOR));
    CALL(texture, UnlockRect, 0);
    bind_texture(device, 0, texture);
    set_filters(device, 0, D3DTEXF_POINT, D3DTEXF_POINT);
    CALL(device, SetSamplerState, 0, D3DSAMP_MAXMIPLEVEL, 1);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    draw_triangle(device, D3DFVF_TEX1);
    CHECK_PIXEL(read_target(device), 2, TARGET_CENTER - 2, WHITE, 0);
}

TEST(harmless, glow_shadow_and_depth_pass)
{
    CALL(device, SetMaterial, &(D3DMATERIAL9){.Emissive = {1, 0, 0, 1}});
    draw_triangle(device, 0);
    CALL(device, SetMaterial, &(D3DMATERIAL9){.Diffuse = {0, 0, 0, 0.5f}});
    draw_triangle(device, 0);
    CALL(device, SetMaterial, &(D3DMATERIAL9){.Diffuse = {1, 1, 1, 1}});
    CALL(device, SetRenderState, D3DRS_COLORWRITEENABLE, 0);
    draw_triangle(device, D3DFVF_TEX1);
}

TEST(harmless, leaves_the_view_for_a_while)
{
    draw_frames(device, 1, D3DCLEAR_ZBUFFER);
    move_world(device, 3, 0);
    draw_frames(device, 12, D3DCLEAR_ZBUFFER);
}
