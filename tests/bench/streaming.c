/* Scenes whose vertices or texels are new in every frame. */
#include "scenes.h"
#include "textures.h"

#include <string.h>

enum {
    SPRITES = 3000,
    SPRITE_SHEETS = 4,
    SPRITES_IN_BUFFER = 1024,
    VIDEO_SIZE = 512,
    VIDEOS = 4,
    LARGE_BUFFER_BYTES = 8 << 20,
    /* 57 KB. */
    SPRITES_IN_A_DISCARD = 520,
    DISCARDS = 12
};

#define SPRITE_FVF (D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_TEX1)

/* A triangle strip. */
struct quad {
    struct corner {
        float x, y, z, rhw;
        D3DCOLOR colour;
        float u, v;
    } corners[4];
};

static IDirect3DTexture9 *sheets[SPRITE_SHEETS], *videos[VIDEOS];
static IDirect3DVertexBuffer9 *ring;
static uint32_t sprite_count, ring_used;
static float sprite_size;
static D3DCOLOR *film;
static struct quad *cloud;

static struct quad make_quad(float left, float top, float width, float height, D3DCOLOR colour)
{
    const float x = left - 0.5f, y = top - 0.5f;

    return (struct quad){{
        {x, y, 0, 1, colour, 0, 0},
        {x + width, y, 0, 1, colour, 1, 0},
        {x, y + height, 0, 1, colour, 0, 1},
        {x + width, y + height, 0, 1, colour, 1, 1},
    }};
}

static void draw_quad(IDirect3DDevice9 *device, const struct quad *quad)
{
    MUST(IDirect3DDevice9_DrawPrimitiveUP(device, D3DPT_TRIANGLESTRIP, 2, quad, sizeof(struct corner)));
}

static void draw_quad_from_ring(IDirect3DDevice9 *device, const struct quad *quad)
{
    void *data;

    ring_used %= SPRITES_IN_BUFFER;
    MUST(IDirect3DVertexBuffer9_Lock(ring, ring_used * sizeof(*quad), sizeof(*quad), &data,
                                     ring_used ? D3DLOCK_NOOVERWRITE : D3DLOCK_DISCARD));
    memcpy(data, quad, sizeof(*quad));
    IDirect3DVertexBuffer9_Unlock(ring);
    MUST(IDirect3DDevice9_DrawPrimitive(device, D3DPT_TRIANGLESTRIP, 4 * ring_used++, 2));
}

static void use_flat_drawing(IDirect3DDevice9 *device, IDirect3DTexture9 *texture)
{
    use_texture(device, 0, texture);
    IDirect3DDevice9_SetFVF(device, SPRITE_FVF);
    IDirect3DDevice9_SetRenderState(device, D3DRS_ZENABLE, FALSE);
}

static void create_sprites(IDirect3DDevice9 *device, uint32_t scale)
{
    sprite_count = SPRITES * scale;
    sprite_size = roundf(12 / sqrtf(scale));
    for (uint32_t i = 0; i < SPRITE_SHEETS; i++)
        sheets[i] = create_pattern(device, i);
    use_flat_drawing(device, sheets[0]);
    IDirect3DDevice9_SetRenderState(device, D3DRS_ALPHABLENDENABLE, TRUE);
    IDirect3DDevice9_SetRenderState(device, D3DRS_SRCBLEND, D3DBLEND_SRCALPHA);
    IDirect3DDevice9_SetRenderState(device, D3DRS_DESTBLEND, D3DBLEND_INVSRCALPHA);
}

/* The texture is set for every sprite, and changes after every fifty. */
static void draw_sprites(IDirect3DDevice9 *device, uint32_t frame,
                         void (*draw)(IDirect3DDevice9 *, const struct quad *))
{
    for (uint32_t i = 0; i < sprite_count; i++) {
        const uint32_t random = scramble(i);
        const struct quad quad = make_quad(((random >> 16) + frame) % FRAME_WIDTH, (random & 0xffff) % FRAME_HEIGHT,
                                           sprite_size, sprite_size, random | 0xff808080);

        IDirect3DDevice9_SetTexture(device, 0, (IDirect3DBaseTexture9 *)sheets[i / 50 % SPRITE_SHEETS]);
        draw(device, &quad);
    }
}

static void draw_sprites_up(IDirect3DDevice9 *device, uint32_t frame)
{
    draw_sprites(device, frame, draw_quad);
}

const struct scene scene_sprites_up = {"sprites-up", create_sprites, draw_sprites_up};

static void create_sprites_buffer(IDirect3DDevice9 *device, uint32_t scale)
{
    create_sprites(device, scale);
    MUST(IDirect3DDevice9_CreateVertexBuffer(device, SPRITES_IN_BUFFER * sizeof(struct quad),
                                             D3DUSAGE_DYNAMIC | D3DUSAGE_WRITEONLY, SPRITE_FVF, D3DPOOL_DEFAULT, &ring,
                                             NULL));
    IDirect3DDevice9_SetStreamSource(device, 0, ring, 0, sizeof(struct corner));
}

static void draw_sprites_buffer(IDirect3DDevice9 *device, uint32_t frame)
{
    draw_sprites(device, frame, draw_quad_from_ring);
}

const struct scene scene_sprites_buffer = {"sprites-buffer", create_sprites_buffer, draw_sprites_buffer};

static void create_discard(IDirect3DDevice9 *device, uint32_t scale)
{
    static const uint16_t corners[] = {0, 1, 2, 2, 1, 3};
    IDirect3DIndexBuffer9 *indices;
    uint16_t *list;

    create_sprites(device, scale);
    sprite_count = DISCARDS * SPRITES_IN_A_DISCARD;
    cloud = must_allocate(sprite_count, sizeof(*cloud));
    for (uint32_t i = 0; i < sprite_count; i++)
        cloud[i] = make_quad((scramble(i) >> 16) % FRAME_WIDTH, (scramble(i) & 0xffff) % FRAME_HEIGHT, 4, 4,
                             scramble(i) | 0xff808080);

    MUST(IDirect3DDevice9_CreateVertexBuffer(device, LARGE_BUFFER_BYTES, D3DUSAGE_DYNAMIC | D3DUSAGE_WRITEONLY,
                                             SPRITE_FVF, D3DPOOL_DEFAULT, &ring, NULL));
    MUST(IDirect3DDevice9_CreateIndexBuffer(device, SPRITES_IN_A_DISCARD * sizeof(corners), D3DUSAGE_WRITEONLY,
                                            D3DFMT_INDEX16, D3DPOOL_MANAGED, &indices, NULL));
    MUST(IDirect3DIndexBuffer9_Lock(indices, 0, 0, (void **)&list, 0));
    for (uint32_t i = 0; i < SPRITES_IN_A_DISCARD * COUNT_OF(corners); i++)
        list[i] = i / COUNT_OF(corners) * 4 + corners[i % COUNT_OF(corners)];
    IDirect3DIndexBuffer9_Unlock(indices);
    IDirect3DDevice9_SetStreamSource(device, 0, ring, 0, sizeof(struct corner));
    IDirect3DDevice9_SetIndices(device, indices);
}

/* Each draw discards all of a large buffer, and fills a little of it. */
static void draw_discard(IDirect3DDevice9 *device, uint32_t frame)
{
    const uint32_t size = SPRITES_IN_A_DISCARD * sizeof(struct quad);
    void *data;

    for (uint32_t i = 0; i < DISCARDS; i++) {
        MUST(IDirect3DVertexBuffer9_Lock(ring, 0, size, &data, D3DLOCK_DISCARD));
        memcpy(data, cloud + (i + frame) % DISCARDS * SPRITES_IN_A_DISCARD, size);
        IDirect3DVertexBuffer9_Unlock(ring);
        IDirect3DDevice9_SetTexture(device, 0, (IDirect3DBaseTexture9 *)sheets[i % SPRITE_SHEETS]);
        MUST(IDirect3DDevice9_DrawIndexedPrimitive(device, D3DPT_TRIANGLELIST, 0, 0, 4 * SPRITES_IN_A_DISCARD, 0,
                                                   2 * SPRITES_IN_A_DISCARD));
    }
}

const struct scene scene_discard = {"discard", create_discard, draw_discard};

/* Programs stream through dynamic and through managed textures; half are of each kind. */
static bool is_dynamic(uint32_t video)
{
    return video % 2;
}

static void create_texture_streaming(IDirect3DDevice9 *device, uint32_t scale)
{
    (void)scale;
    film = must_allocate(VIDEO_SIZE * VIDEO_SIZE, sizeof(*film));
    for (uint32_t i = 0; i < VIDEO_SIZE * VIDEO_SIZE; i++)
        film[i] = scramble(i % VIDEO_SIZE / 32 + i / VIDEO_SIZE / 32 * VIDEO_SIZE);
    for (uint32_t i = 0; i < VIDEOS; i++)
        MUST(IDirect3DDevice9_CreateTexture(device, VIDEO_SIZE, VIDEO_SIZE, 1, is_dynamic(i) ? D3DUSAGE_DYNAMIC : 0,
                                            D3DFMT_X8R8G8B8, is_dynamic(i) ? D3DPOOL_DEFAULT : D3DPOOL_MANAGED,
                                            &videos[i], NULL));
    use_flat_drawing(device, videos[0]);
}

static void draw_texture_streaming(IDirect3DDevice9 *device, uint32_t frame)
{
    const float width = FRAME_WIDTH / 2.0f, height = FRAME_HEIGHT / 2.0f;
    D3DLOCKED_RECT locked;

    for (uint32_t i = 0; i < VIDEOS; i++) {
        const struct quad quad = make_quad(i % 2 ? width : 0, i / 2 ? height : 0, width, height, 0xffffffff);

        MUST(IDirect3DTexture9_LockRect(videos[i], 0, &locked, NULL, is_dynamic(i) ? D3DLOCK_DISCARD : 0));
        for (uint32_t y = 0; y < VIDEO_SIZE; y++)
            memcpy((uint8_t *)locked.pBits + y * locked.Pitch, film + (y + frame + 100 * i) % VIDEO_SIZE * VIDEO_SIZE,
                   VIDEO_SIZE * sizeof(*film));
        IDirect3DTexture9_UnlockRect(videos[i], 0);
        IDirect3DDevice9_SetTexture(device, 0, (IDirect3DBaseTexture9 *)videos[i]);
        draw_quad(device, &quad);
    }
}

const struct scene scene_texture_streaming = {"texture-streaming", create_texture_streaming, draw_texture_streaming};
