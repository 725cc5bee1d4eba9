/* What is past a limit is refused before anything large is allocated. */
#include "stress/allocator.h"
#include "stress/stress.h"

enum {
    LARGE = 64 * 1024,
    MOST_TOKENS = 1 << 20,
    LONGEST_COMMENT = 0x7fff
};

static _Atomic uint32_t large_allocations;

static bool refuse_large(size_t size)
{
    large_allocations += size >= LARGE;
    return size >= LARGE;
}

static void stop_watching(void *unused)
{
    (void)unused;
    allocation_fails = NULL;
}

/* Only comments, and the end one token too late. */
static const DWORD *endless_shader(void)
{
    DWORD *tokens = scratch_memory((MOST_TOKENS + 2) * sizeof(*tokens));

    tokens[0] = D3DPS_VERSION(3, 0);
    for (size_t i = 1; i < MOST_TOKENS; i += 1 + LONGEST_COMMENT)
        tokens[i] = D3DSHADER_COMMENT(LONGEST_COMMENT);
    tokens[MOST_TOKENS + 1] = D3DSIO_END;
    return tokens;
}

TEST(memory, refusals_past_a_limit_allocate_nothing_large)
{
    const D3DCAPS9 caps = device_caps(device);
    const UINT edge = caps.MaxTextureWidth, depth = caps.MaxVolumeExtent;
    const DWORD *tokens = endless_shader();
    IDirect3DTexture9 *texture;
    IDirect3DCubeTexture9 *cube;
    IDirect3DVolumeTexture9 *volume;
    IDirect3DVertexBuffer9 *vertices;
    IDirect3DPixelShader9 *shader;

    allocation_fails = refuse_large;
    defer(stop_watching, NULL);
    EXPECT_INVALID(device, CreateTexture, edge + 1, edge, 1, 0, D3DFMT_L8, D3DPOOL_MANAGED, &texture, NULL);
    EXPECT_INVALID(device, CreateCubeTexture, edge + 1, 1, 0, D3DFMT_L8, D3DPOOL_MANAGED, &cube, NULL);
    EXPECT_INVALID(device, CreateVolumeTexture, 64, 64, depth + 1, 1, 0, D3DFMT_L8, D3DPOOL_MANAGED, &volume, NULL);
    /* 16384 * 8192 * 16 bytes are 2 GB. */
    EXPECT(E_OUTOFMEMORY, device, CreateTexture, 16384, 8192, 1, 0, D3DFMT_A32B32G32R32F, D3DPOOL_SCRATCH, &texture,
           NULL);
    EXPECT(E_OUTOFMEMORY, device, CreateVertexBuffer, (1 << 30) + 1, 0, 0, D3DPOOL_MANAGED, &vertices, NULL);
    EXPECT_INVALID(device, CreatePixelShader, tokens, &shader);
    CALL(device, SetFVF, D3DFVF_XYZ);
    EXPECT_INVALID(device, DrawPrimitiveUP, D3DPT_POINTLIST, 1 << 24, tokens, 12);
    CHECK_EQUAL(large_allocations, 0);
}
