/* A 32-bit program that fills its address space with managed textures. It runs on any d3d9.dll. */
#include "conformance/common/common.h"

#include <stdio.h>

enum {
    /* One megabyte. */
    EDGE = 512,
    MOST_TEXTURES = 4096,
    DRAWN_TEXTURES = 8
};

static IDirect3DTexture9 *textures[MOST_TEXTURES];

static void release_textures(void *unused)
{
    (void)unused;
    for (size_t i = 0; i < MOST_TEXTURES && textures[i]; i++)
        INVOKE(textures[i], Release);
}

/* A texture counts once it holds something, since an implementation may find its memory only at the first lock. */
static HRESULT load_texture(IDirect3DDevice9 *device, IDirect3DTexture9 **out)
{
    D3DLOCKED_RECT locked = {0};
    HRESULT result = INVOKE(device, CreateTexture, EDGE, EDGE, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, out, NULL);

    if (FAILED(result) || FAILED(result = INVOKE(*out, LockRect, 0, &locked, NULL, 0)))
        return result;
    if (locked.pBits)
        *(D3DCOLOR *)locked.pBits = RED;
    INVOKE(*out, UnlockRect, 0);
    return locked.pBits ? D3D_OK : E_OUTOFMEMORY;
}

static void draw_with(IDirect3DDevice9 *device, IDirect3DTexture9 *texture, D3DCOLOR color)
{
    IDirect3DSurface9 *surface;

    CALL(texture, GetSurfaceLevel, 0, &surface);
    fill_surface(surface, color);
    INVOKE(surface, Release);
    bind_texture(device, 0, texture);
    draw_quad(device, WHITE);
}

TEST(address_space, drawing_goes_on_after_a_refusal)
{
    IDirect3DSurface9 *copy = make_plain(device, TARGET_SIZE, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM);
    IDirect3DSurface9 *target = current_target(device);
    HRESULT result = D3D_OK;
    D3DLOCKED_RECT locked;
    uint32_t count = 0;

    draw_quad(device, RED);
    CALL(device, GetRenderTargetData, target, copy);
    defer(release_textures, NULL);
    while (count < MOST_TEXTURES && SUCCEEDED(result = load_texture(device, &textures[count])))
        count++;
    printf("  %u textures, then %#lx\n", count, result);
    fflush(stdout);
    REQUIRE((result == E_OUTOFMEMORY || result == D3DERR_OUTOFVIDEOMEMORY) && count >= DRAWN_TEXTURES);

    /* The driver now needs memory for these textures, and for a program that it has not compiled yet. */
    for (uint32_t i = 1; i <= DRAWN_TEXTURES; i++) {
        draw_with(device, textures[count - i], BLACK | i);
        CALL(device, GetRenderTargetData, target, copy);
        CALL(copy, LockRect, &locked, NULL, D3DLOCK_READONLY);
        CHECK_COLOR(*(const D3DCOLOR *)locked.pBits, BLACK | i, 0);
        CALL(copy, UnlockRect);
    }
    CALL(device, EndScene);
    CALL(device, Present, NULL, NULL, NULL, NULL);
    bind_texture(device, 0, NULL);
}
