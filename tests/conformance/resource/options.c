/* The options that change how resources behave. */
#include "conformance/common/common.h"

#define RESOURCE_OPTIONS "depth_cubes=on;upload_outside_locks=on;keep_discarded=on"

TEST_WITH_OPTIONS(option, depth_cubes_take_depth, RESOURCE_OPTIONS)
{
    IDirect3DCubeTexture9 *cube =
        make_cube(device, TARGET_SIZE, 1, D3DUSAGE_DEPTHSTENCIL, D3DFMT_D24S8, D3DPOOL_DEFAULT);

    CHECK(format_supported(D3DUSAGE_DEPTHSTENCIL, D3DRTYPE_CUBETEXTURE, D3DFMT_D24S8));
    FOR_EACH_FACE (face) {
        CALL(device, SetDepthStencilSurface, face_of(cube, face, 0));
        clear_target(device);
        draw_rectangle(device, RECTANGLE(0, 0, 1 + face, 9), 0.25f, RED);
    }
    FOR_EACH_FACE (face) {
        CALL(device, SetDepthStencilSurface, face_of(cube, face, 0));
        CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, BLUE, 1, 0);
        draw_quad(device, GREEN);
        CHECK_RECTANGLE(read_target(device), RECTANGLE(0, 0, 1 + face, 9), BLUE, GREEN);
    }
}

/* Draws two quads from one buffer, after locking only the first and then, if asked, repainting both. */
static struct picture draw_after_partial_lock(IDirect3DDevice9 *device, DWORD usage, DWORD flags, bool writes_both)
{
    struct colored_vertex corners[8], *locked;

    rectangle_strip(corners, RECTANGLE(0, 0, 8, 8), 0.5f, RED);
    rectangle_strip(corners + 4, RECTANGLE(8, 0, 16, 8), 0.5f, writes_both ? RED : GREEN);
    IDirect3DVertexBuffer9 *buffer = make_vertices(device, corners, sizeof(corners), usage, D3DPOOL_DEFAULT);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, SetStreamSource, 0, buffer, 0, sizeof(corners[0]));
    CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 4, 2);
    clear_target(device);
    CALL(buffer, Lock, 0, sizeof(corners) / 2, (void **)&locked, flags);
    rectangle_strip(locked, RECTANGLE(0, 0, 8, 8), 0.5f, GREEN);
    if (writes_both)
        rectangle_strip(locked + 4, RECTANGLE(8, 0, 16, 8), 0.5f, GREEN);
    CALL(buffer, Unlock);
    CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
    CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 4, 2);
    return read_target(device);
}

TEST_WITH_OPTIONS(option, writes_outside_a_lock_count, RESOURCE_OPTIONS)
{
    IDirect3DTexture9 *texture = create_texture(device, 2, 1, (D3DCOLOR[]){RED, RED});
    D3DLOCKED_RECT locked;

    CHECK_RECTANGLE(draw_after_partial_lock(device, 0, 0, true), RECTANGLE(0, 0, 16, 8), GREEN, BACKGROUND);
    CHECK_PIXEL(show_texture(device, texture, 2), 1, 0, RED, 0);
    CALL(texture, LockRect, 0, &locked, &RECTANGLE(0, 0, 1, 1), 0);
    ((D3DCOLOR *)locked.pBits)[1] = GREEN;
    CALL(texture, UnlockRect, 0);
    CHECK_PIXEL(show_texture(device, texture, 2), 1, 0, GREEN, 0);
}

TEST_WITH_OPTIONS(option, discarded_contents_are_kept, RESOURCE_OPTIONS)
{
    IDirect3DTexture9 *texture = make_texture(device, 4, 1, D3DUSAGE_DYNAMIC, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);
    D3DLOCKED_RECT locked;

    CHECK_RECTANGLE(draw_after_partial_lock(device, D3DUSAGE_DYNAMIC, D3DLOCK_DISCARD, false), RECTANGLE(0, 0, 16, 8),
                    GREEN, BACKGROUND);
    fill_pattern(level_of(texture, 0), 6);
    CHECK_PATTERN(show_texture(device, texture, 4), 4, 6);
    CALL(texture, LockRect, 0, &locked, NULL, D3DLOCK_DISCARD);
    CALL(texture, UnlockRect, 0);
    CHECK_PATTERN(show_texture(device, texture, 4), 4, 6);
}

#define LIMIT_OPTIONS "max_shader_model=1;video_memory_mb=16"

TEST_WITH_OPTIONS(option, shader_model_can_be_lowered, LIMIT_OPTIONS)
{
    static const DWORD model_2[] = {D3DPS_VERSION(2, 0), 2 << 24 | D3DSIO_MOV, 0x800f0800, 0xa0e40000, D3DPS_END()};
    IDirect3DPixelShader9 *shader;

    CHECK_EQUAL(device_caps(device).VertexShaderVersion, D3DVS_VERSION(1, 1));
    CHECK_EQUAL(device_caps(device).PixelShaderVersion, D3DPS_VERSION(1, 4));
    EXPECT_INVALID(device, CreatePixelShader, model_2, &shader);
}

TEST_WITH_OPTIONS(option, video_memory_can_be_stated, LIMIT_OPTIONS)
{
    IDirect3DTexture9 *texture;

    /* The back buffer takes a part of the sixteenth megabyte. */
    CHECK_EQUAL(INVOKE(device, GetAvailableTextureMem), 15 << 20);
    EXPECT(D3DERR_OUTOFVIDEOMEMORY, device, CreateTexture, 2048, 2048, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT, &texture,
           NULL);
}
