/* Locking surfaces and volumes, and which changes reach the picture. */
#include "conformance/common/common.h"

TEST(lock, which_surfaces_can_be_locked)
{
    IDirect3DSurface9 *lockable_target;

    CALL(device, CreateRenderTarget, 4, 4, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE, 0, TRUE, &lockable_target, NULL);
    const struct {
        const char *name;
        IDirect3DSurface9 *surface;
        bool lockable;
    } rows[] = {
        {"a lockable target", release_later(lockable_target), true},
        {"a dynamic face", face_of(make_cube(device, 4, 1, D3DUSAGE_DYNAMIC, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT), 3, 0),
         true},
        {"a scratch face", face_of(make_cube(device, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_SCRATCH), 3, 0), true},
        {"a plain default surface", make_plain(device, 4, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT), true},
        {"a default face", face_of(make_cube(device, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT), 3, 0), false},
        {"a target face",
         face_of(make_cube(device, 4, 1, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT), 3, 0), false},
        {"a target", make_target(device, 4, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE), false},
        {"the back buffer", current_target(device), false},
    };

    FOR_EACH (row, rows) {
        D3DLOCKED_RECT locked;

        describe("%s", row->name);
        if (!EXPECT(row->lockable ? D3D_OK : D3DERR_INVALIDCALL, row->surface, LockRect, &locked, NULL, 0) ||
            !row->lockable)
            continue;
        EXPECT_INVALID(row->surface, LockRect, &locked, NULL, 0);
        CALL(row->surface, UnlockRect);
    }
}

TEST(lock, plain_surface_unlocks_once)
{
    IDirect3DSurface9 *surface = make_plain(device, 4, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM);

    fill_surface(surface, RED);
    EXPECT_INVALID(surface, UnlockRect);
}

TEST(lock, pitch_and_offset)
{
    static const struct {
        D3DFORMAT format;
        UINT size, pitch, offset;
    } rows[] = {
        /* Rows are padded to four bytes. The offset is that of texel (4, 4). */
        {D3DFMT_A8R8G8B8, 5, 20, 4 * 20 + 16}, {D3DFMT_R5G6B5, 5, 12, 4 * 12 + 8}, {D3DFMT_L8, 5, 8, 4 * 8 + 4},
        {D3DFMT_DXT1, 16, 32, 32 + 8},         {D3DFMT_DXT5, 16, 64, 64 + 16},
    };

    FOR_EACH (row, rows) {
        IDirect3DSurface9 *face = face_of(make_cube(device, row->size, 1, 0, row->format, D3DPOOL_SYSTEMMEM), 2, 0);
        D3DLOCKED_RECT whole, part;

        describe("format %#x", row->format);
        CALL(face, LockRect, &whole, NULL, 0);
        CALL(face, UnlockRect);
        CALL(face, LockRect, &part, &RECTANGLE(4, 4, row->size, row->size), 0);
        CALL(face, UnlockRect);
        CHECK_EQUAL(whole.Pitch, row->pitch);
        CHECK_EQUAL(part.Pitch, row->pitch);
        CHECK_EQUAL((BYTE *)part.pBits - (BYTE *)whole.pBits, row->offset);
    }
}

TEST(lock, lockable_target_goes_both_ways)
{
    IDirect3DSurface9 *target;
    D3DLOCKED_RECT locked;

    CALL(device, CreateRenderTarget, 8, 8, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE, 0, TRUE, &target, NULL);
    CALL(device, SetRenderTarget, 0, release_later(target));
    draw_quad(device, RED);
    draw_rectangle(device, RECTANGLE(2, 1, 3, 2), 0.5f, GREEN);
    CALL(target, LockRect, &locked, &RECTANGLE(2, 1, 4, 2), 0);
    D3DCOLOR *texels = locked.pBits;
    CHECK(texels[0] == GREEN && texels[1] == RED);
    texels[1] = GREEN;
    CALL(target, UnlockRect);
    draw_rectangle(device, RECTANGLE(4, 1, 5, 2), 0.5f, GREEN);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(2, 1, 5, 2), GREEN, RED);
}

TEST(lock, each_draw_sees_the_texture_of_its_time)
{
    static const struct {
        DWORD usage;
        D3DPOOL pool;
        DWORD flags;
    } rows[] = {{0, D3DPOOL_MANAGED, 0},
                {D3DUSAGE_DYNAMIC, D3DPOOL_DEFAULT, 0},
                {D3DUSAGE_DYNAMIC, D3DPOOL_DEFAULT, D3DLOCK_DISCARD}};

    FOR_EACH (row, rows) {
        IDirect3DTexture9 *texture = make_texture(device, 1, 1, row->usage, D3DFMT_A8R8G8B8, row->pool);

        describe("pool %u, flags %#x", row->pool, (unsigned)row->flags);
        clear_target(device);
        bind_texture(device, 0, texture);
        for (LONG i = 0; i < 16 * 16; ++i) {
            D3DLOCKED_RECT locked;

            CALL(texture, LockRect, 0, &locked, NULL, row->flags);
            *(D3DCOLOR *)locked.pBits = pattern_color(1, i % 16, i / 16);
            CALL(texture, UnlockRect, 0);
            draw_rectangle(device, RECTANGLE(i % 16, i / 16, i % 16 + 1, i / 16 + 1), 0.5f, WHITE);
        }
        CHECK_PATTERN(read_target(device), 16, 1);
    }
}

static void write_without_dirtying(IDirect3DTexture9 *texture, D3DCOLOR color)
{
    D3DLOCKED_RECT locked;

    CALL(texture, LockRect, 0, &locked, NULL, D3DLOCK_NO_DIRTY_UPDATE);
    *(D3DCOLOR *)locked.pBits = color;
    CALL(texture, UnlockRect, 0);
}

TEST(lock, managed_texture_is_sent_when_dirty_or_evicted)
{
    IDirect3DTexture9 *texture = create_solid_texture(device, RED);

    CHECK_PIXEL(show_texture(device, texture, 1), 0, 0, RED, 0);
    write_without_dirtying(texture, GREEN);
    CHECK_PIXEL(show_texture(device, texture, 1), 0, 0, RED, 0);
    CALL(texture, AddDirtyRect, NULL);
    CHECK_PIXEL(show_texture(device, texture, 1), 0, 0, GREEN, 0);
    write_without_dirtying(texture, BLUE);
    CALL(device, EvictManagedResources);
    INVOKE(texture, PreLoad);
    CHECK_PIXEL(show_texture(device, texture, 1), 0, 0, BLUE, 0);
}

static void fill_box(IDirect3DVolumeTexture9 *volume, UINT level, D3DBOX box)
{
    D3DLOCKED_BOX locked;

    CALL(volume, LockBox, level, &locked, &box, 0);
    for (size_t z = 0; z < box.Back - box.Front; ++z) {
        for (size_t y = 0; y < box.Bottom - box.Top; ++y) {
            D3DCOLOR *row = (D3DCOLOR *)((BYTE *)locked.pBits + z * locked.SlicePitch + y * locked.RowPitch);

            for (UINT x = 0; x < box.Right - box.Left; ++x)
                row[x] = pattern_color(level * 4 + box.Front + z, box.Left + x, box.Top + y);
        }
    }
    CALL(volume, UnlockBox, level);
}

static void check_volume(IDirect3DDevice9 *device, IDirect3DVolumeTexture9 *volume)
{
    bind_texture(device, 0, volume);
    set_filters(device, 0, D3DTEXF_POINT, D3DTEXF_POINT);
    for (UINT level = 0, size = 4; level < 2; ++level, size /= 2) {
        CALL(device, SetSamplerState, 0, D3DSAMP_MAXMIPLEVEL, level);
        for (UINT z = 0; z < size; ++z) {
            const UINT x = (z + 1) % size, y = size - 1 - z;

            describe("level %u, slice %u", level, z);
            CHECK_COLOR(look_up(device, vector_scale(VECTOR(x + 0.5, y + 0.5, z + 0.5), 1.0 / size)),
                        pattern_color(level * 4 + z, x, y), 0);
        }
    }
}

TEST(lock, volumes_by_box_and_by_copy)
{
    IDirect3DVolumeTexture9 *volumes[] = {make_volume(device, 4, 2, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED),
                                          make_volume(device, 4, 2, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM)};
    IDirect3DVolumeTexture9 *copy = make_volume(device, 4, 2, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);
    D3DLOCKED_BOX locked;

    FOR_EACH (volume, volumes) {
        fill_box(*volume, 0, (D3DBOX){0, 0, 4, 4, 0, 1});
        fill_box(*volume, 0, (D3DBOX){0, 0, 1, 4, 1, 4});
        fill_box(*volume, 0, (D3DBOX){1, 0, 4, 4, 1, 4});
        fill_box(*volume, 1, (D3DBOX){0, 0, 2, 2, 0, 2});
    }
    EXPECT_INVALID(volumes[0], LockBox, 0, &locked, &(D3DBOX){0, 0, 4, 4, 0, 5}, 0);
    EXPECT_INVALID(copy, LockBox, 0, &locked, NULL, 0);
    check_volume(device, volumes[0]);
    CALL(device, UpdateTexture, (IDirect3DBaseTexture9 *)volumes[1], (IDirect3DBaseTexture9 *)copy);
    check_volume(device, copy);
}
