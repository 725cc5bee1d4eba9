/* A 32-bit program that fills its address space with textures. It runs on any d3d9.dll. */
#include "conformance/common/common.h"

#include <stdio.h>

enum {
    /* Four megabytes. */
    EDGE = 1024,
    /* More than 32 bits can address. */
    MOST_TEXTURES = 1100,
    DRAWN_AT_THE_END = 4
};

struct load {
    IDirect3DSurface9 *target, *copy;
    IDirect3DTexture9 *textures[MOST_TEXTURES];
    uint32_t count;
};

static void release_textures(void *argument)
{
    struct load *load = argument;

    for (size_t i = 0; i < MOST_TEXTURES && load->textures[i]; i++)
        INVOKE(load->textures[i], Release);
}

static void begin_load(IDirect3DDevice9 *device, struct load *load)
{
    *load = (struct load){.target = current_target(device),
                          .copy = make_plain(device, TARGET_SIZE, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM)};
    draw_quad(device, RED);
    CALL(device, GetRenderTargetData, load->target, load->copy);
    defer(release_textures, load);
}

/* A texture counts once it holds something, since an implementation may find its memory only at the first lock. */
static HRESULT load_texture(IDirect3DDevice9 *device, struct load *load, D3DPOOL pool)
{
    IDirect3DTexture9 **out = &load->textures[load->count];
    D3DLOCKED_RECT locked = {0};
    HRESULT result = INVOKE(device, CreateTexture, EDGE, EDGE, 1, 0, D3DFMT_A8R8G8B8, pool, out, NULL);

    if (FAILED(result) || FAILED(result = INVOKE(*out, LockRect, 0, &locked, NULL, 0)))
        return result;
    if (locked.pBits)
        *(D3DCOLOR *)locked.pBits = BLACK | ++load->count;
    INVOKE(*out, UnlockRect, 0);
    return locked.pBits ? D3D_OK : E_OUTOFMEMORY;
}

static bool shows_its_number(IDirect3DDevice9 *device, const struct load *load, uint32_t index)
{
    static const float corners[][6] = {{-1, -1, 0, 1, 0, 0}, {9, -1, 0, 1, 0, 0}, {-1, 9, 0, 1, 0, 0}};
    D3DLOCKED_RECT locked = {0};

    bind_texture(device, 0, load->textures[index]);
    CALL(device, SetFVF, D3DFVF_XYZRHW | D3DFVF_TEX1);
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 1, corners, sizeof(*corners));
    CALL(device, GetRenderTargetData, load->target, load->copy);
    CALL(load->copy, LockRect, &locked, NULL, D3DLOCK_READONLY);

    const D3DCOLOR color = *(const D3DCOLOR *)locked.pBits;
    CALL(load->copy, UnlockRect);
    bind_texture(device, 0, NULL);
    return CHECK_COLOR(color, BLACK | (index + 1), 0);
}

/* As it goes, since the process may not survive the next. */
static void report(uint32_t count)
{
    printf("  %u textures\n", count);
    fflush(stdout);
}

/* The driver now needs memory for these textures, and perhaps for a program that it has not compiled yet. */
static void go_on_drawing(IDirect3DDevice9 *device, const struct load *load, uint32_t first)
{
    for (uint32_t i = first; i < first + DRAWN_AT_THE_END; i++)
        shows_its_number(device, load, i);
    CALL(device, EndScene);
    CALL(device, Present, NULL, NULL, NULL, NULL);
}

TEST(address_space, undrawn)
{
    static struct load load;

    begin_load(device, &load);
    while (load.count < MOST_TEXTURES && SUCCEEDED(load_texture(device, &load, D3DPOOL_MANAGED)))
        report(load.count);
    CHECK_EQUAL(load.count, MOST_TEXTURES);
    go_on_drawing(device, &load, load.count / 2);
}

TEST(address_space, drawn)
{
    static struct load load;

    begin_load(device, &load);
    while (load.count < MOST_TEXTURES && SUCCEEDED(load_texture(device, &load, D3DPOOL_MANAGED)) &&
           shows_its_number(device, &load, load.count - 1))
        report(load.count);
    CHECK_EQUAL(load.count, MOST_TEXTURES);
    go_on_drawing(device, &load, load.count / 2);
}

/* Those in system memory must stay where they are, so they do fill it. */
TEST(address_space, refused)
{
    static struct load load;
    HRESULT result = D3D_OK;

    begin_load(device, &load);
    while (load.count < MOST_TEXTURES && SUCCEEDED(result))
        result = load_texture(device, &load, load.count < DRAWN_AT_THE_END ? D3DPOOL_MANAGED : D3DPOOL_SYSTEMMEM);
    report(load.count);
    REQUIRE((result == E_OUTOFMEMORY || result == D3DERR_OUTOFVIDEOMEMORY) && load.count >= DRAWN_AT_THE_END);
    go_on_drawing(device, &load, 0);
}
