/* Managed textures that leave the address space, and whose OpenGL copies are evicted, behave like any others. */
#include "conformance/common/common.h"

#define PAGED "page_textures=always"

enum {
    SIDE = 16,
    /* More than stay mapped. */
    MANY = 12
};

static IDirect3DTexture9 *make_patterned(IDirect3DDevice9 *device, UINT seed)
{
    IDirect3DTexture9 *texture = make_texture(device, SIDE, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);

    fill_pattern(level_of(texture, 0), seed);
    return texture;
}

static void push_out_all_others(IDirect3DDevice9 *device)
{
    for (UINT i = 0; i < MANY; i++)
        CHECK_PATTERN(show_texture(device, make_patterned(device, i), SIDE), SIDE, i);
}

static D3DCOLOR *lock_level(IDirect3DTexture9 *texture, UINT level)
{
    D3DLOCKED_RECT locked = {0};

    CALL(texture, LockRect, level, &locked, NULL, 0);
    return locked.pBits;
}

TEST_WITH_OPTIONS(paging, contents_come_back_for_draws_and_locks, PAGED)
{
    IDirect3DTexture9 *textures[MANY];

    for (UINT i = 0; i < MANY; i++)
        textures[i] = make_patterned(device, i);
    for (UINT i = 0; i < 2 * MANY; i++)
        CHECK_PATTERN(show_texture(device, textures[i % MANY], SIDE), SIDE, i % MANY);
    for (UINT i = 0; i < MANY; i++) {
        CHECK_COLOR(lock_level(textures[i], 0)[5 * SIDE + 3], pattern_color(i, 3, 5), 0);
        CALL(textures[i], UnlockRect, 0);
    }
}

static void queued_draws_keep_their_textures(IDirect3DDevice9 *device)
{
    IDirect3DTexture9 *textures[MANY];

    for (UINT i = 0; i < MANY; i++) {
        textures[i] = make_texture(device, SIDE, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
        fill_surface(level_of(textures[i], 0), BLACK | (i + 1));
    }
    for (LONG x = 0; x < TARGET_SIZE; x++) {
        bind_texture(device, 0, textures[x * x % MANY]);
        draw_rectangle(device, RECTANGLE(x, 0, x + 1, TARGET_SIZE), 0.5f, WHITE);
    }

    const struct picture picture = read_target(device);
    for (UINT x = 0; x < TARGET_SIZE; x++)
        CHECK_PIXEL(picture, x, 9, BLACK | (x * x % MANY + 1), 0);
}

TEST_WITH_OPTIONS(paging, queued_draws_keep_their_textures, PAGED)
{
    queued_draws_keep_their_textures(device);
}

TEST_WITH_OPTIONS(paging, merged_draws_keep_their_textures, PAGED ";merge_textures=always")
{
    queued_draws_keep_their_textures(device);
}

TEST_WITH_OPTIONS(paging, a_texture_that_stays_bound_is_not_evicted, PAGED)
{
    IDirect3DTexture9 *blue = make_texture(device, SIDE, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);

    fill_surface(level_of(blue, 0), BLUE);
    bind_texture(device, 0, blue);
    set_color_stage(device, 1, D3DTOP_ADD, D3DTA_TEXTURE, D3DTA_CURRENT);
    for (UINT i = 0; i < MANY; i++) {
        IDirect3DTexture9 *other = make_texture(device, SIDE, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);

        fill_surface(level_of(other, 0), BLACK | i << 8);
        bind_texture(device, 1, other);
        draw_quad(device, WHITE);
        CHECK_CENTER(device, BLUE | i << 8, 0);
    }
}

/* An upload shows whether there still was an OpenGL copy, which would not have taken the change. */
TEST_WITH_OPTIONS(paging, an_unused_texture_is_evicted, PAGED)
{
    IDirect3DTexture9 *texture = make_patterned(device, 20);
    D3DLOCKED_RECT locked = {0};

    CHECK_PATTERN(show_texture(device, texture, SIDE), SIDE, 20);
    CALL(texture, LockRect, 0, &locked, NULL, D3DLOCK_NO_DIRTY_UPDATE);
    *(D3DCOLOR *)locked.pBits = RED;
    CALL(texture, UnlockRect, 0);
    CHECK_PATTERN(show_texture(device, texture, SIDE), SIDE, 20);
    push_out_all_others(device);
    CHECK_PIXEL(show_texture(device, texture, SIDE), 0, 0, RED, 0);
}

TEST_WITH_OPTIONS(paging, a_pointer_lasts_while_locked_and_a_little_longer, PAGED)
{
    IDirect3DTexture9 *texture = make_texture(device, SIDE, 2, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
    D3DCOLOR *texels = lock_level(texture, 0);

    lock_level(texture, 1);
    CALL(texture, UnlockRect, 1);
    push_out_all_others(device);
    texels[0] = RED;
    CALL(texture, UnlockRect, 0);
    for (UINT i = 0; i < 3; i++)
        make_patterned(device, i);
    texels[1] = GREEN;

    const struct picture picture = show_texture(device, texture, SIDE);
    CHECK_PIXEL(picture, 0, 0, RED, 0);
    CHECK_PIXEL(picture, 1, 0, GREEN, 0);
}

TEST_WITH_OPTIONS(paging, levels_run_on_into_each_other, PAGED)
{
    IDirect3DTexture9 *texture = make_texture(device, 256, 2, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
    D3DCOLOR *texels = lock_level(texture, 0);

    /* The two levels fill whole granules, and one texel more is written. */
    for (UINT i = 0; i <= 256 * 256 + 128 * 128; i++)
        texels[i] = i < 256 * 256 ? RED : GREEN;
    CALL(texture, UnlockRect, 0);
    push_out_all_others(device);
    CHECK_COLOR(lock_level(texture, 1)[0], GREEN, 0);
    CALL(texture, UnlockRect, 1);
}

TEST_WITH_OPTIONS(paging, a_new_texture_shows_nothing_of_a_released_one, PAGED)
{
    IDirect3DTexture9 *neighbour = make_patterned(device, 1), *old = NULL;

    CALL(device, CreateTexture, SIDE, SIDE, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &old, NULL);
    *lock_level(old, 0) = RED;
    CALL(old, UnlockRect, 0);
    INVOKE(old, Release);

    IDirect3DTexture9 *fresh = make_texture(device, SIDE, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
    CHECK_EQUAL(*lock_level(fresh, 0), 0);
    CALL(fresh, UnlockRect, 0);
    CHECK_PATTERN(show_texture(device, neighbour, SIDE), SIDE, 1);
}

/* It has 64 MB. */
TEST_WITH_OPTIONS(paging, a_texture_may_be_larger_than_a_slab, PAGED)
{
    enum {
        EDGE = 4096
    };
    IDirect3DTexture9 *texture = make_texture(device, EDGE, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);

    lock_level(texture, 0)[EDGE * EDGE - 1] = RED;
    CALL(texture, UnlockRect, 0);
    push_out_all_others(device);
    CHECK_COLOR(lock_level(texture, 0)[EDGE * EDGE - 1], RED, 0);
    CALL(texture, UnlockRect, 0);
}
