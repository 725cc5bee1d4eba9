/* The faces and levels of a cube: their orientation, how they are filled, and what happens at their edges. */
#include "conformance/common/common.h"

enum {
    EDGE = 8,
    LEVELS = 4
};

static UINT seed_of(D3DCUBEMAP_FACES face, UINT level)
{
    return face * LEVELS + level;
}

static IDirect3DCubeTexture9 *patterned_cube(IDirect3DDevice9 *device, DWORD usage, D3DPOOL pool)
{
    IDirect3DCubeTexture9 *cube = make_cube(device, EDGE, 0, usage, D3DFMT_A8R8G8B8, pool);

    FOR_EACH_FACE (face) {
        for (UINT level = 0; level < LEVELS; ++level)
            fill_pattern(face_of(cube, face, level), seed_of(face, level));
    }
    return cube;
}

static void check_patterned_cube(IDirect3DDevice9 *device, IDirect3DCubeTexture9 *cube)
{
    bind_texture(device, 0, cube);
    set_filters(device, 0, D3DTEXF_POINT, D3DTEXF_POINT);
    CALL(device, SetSamplerState, 0, D3DSAMP_MIPMAPLODBIAS, float_bits(-8));
    for (UINT level = 0; level < LEVELS; ++level) {
        CALL(device, SetSamplerState, 0, D3DSAMP_MAXMIPLEVEL, level);
        FOR_EACH_FACE (face) {
            /* A single pixel's neighbors lie on other faces, which leaves its level of detail undefined. */
            const UINT size = EDGE >> level;

            describe("face %u, level %u", face, level);
            CHECK_PATTERN(show_face(device, face, size < 2 ? 2 : size), size, seed_of(face, level));
        }
    }
}

TEST(cube, orientation)
{
    /* A face's texel (x, y) of 8 lies at (2x - 7) / 8 along its right and (7 - 2y) / 8 along its up direction. */
    static const struct {
        struct vector direction;
        D3DCUBEMAP_FACES face;
        UINT x, y;
    } rows[] = {
        {{8, 5, -3}, D3DCUBEMAP_FACE_POSITIVE_X, 5, 1},
        {{-8, 5, -3}, D3DCUBEMAP_FACE_NEGATIVE_X, 2, 1},
        {{5, 8, -3}, D3DCUBEMAP_FACE_POSITIVE_Y, 6, 2},
        {{5, -8, -3}, D3DCUBEMAP_FACE_NEGATIVE_Y, 6, 5},
        {{5, -3, 8}, D3DCUBEMAP_FACE_POSITIVE_Z, 6, 5},
        {{5, -3, -8}, D3DCUBEMAP_FACE_NEGATIVE_Z, 1, 5},
        /* The faces meet at 45 degrees. */
        {{8, 1, 7.9}, D3DCUBEMAP_FACE_POSITIVE_X, 0, 3},
        {{7.9, 1, 8}, D3DCUBEMAP_FACE_POSITIVE_Z, 7, 3},
    };
    static const double lengths[] = {1, 0.01, 50};

    bind_texture(device, 0, patterned_cube(device, 0, D3DPOOL_MANAGED));
    FOR_EACH (row, rows) {
        FOR_EACH (length, lengths) {
            describe("(%g, %g, %g) times %g", row->direction.x, row->direction.y, row->direction.z, *length);
            CHECK_COLOR(look_up(device, vector_scale(row->direction, *length)),
                        pattern_color(seed_of(row->face, 0), row->x, row->y), 0);
        }
    }
}

TEST(cube, level_count)
{
    static const struct {
        UINT size, asked, made;
    } rows[] = {{1, 0, 1}, {2, 0, 2}, {64, 0, 7}, {64, 1, 1}, {64, 3, 3}, {64, 7, 7}, {20, 0, 5}};

    FOR_EACH (row, rows) {
        describe("size %u, %u levels", row->size, row->asked);
        IDirect3DCubeTexture9 *cube = make_cube(device, row->size, row->asked, 0, D3DFMT_X8R8G8B8, D3DPOOL_MANAGED);

        CHECK_EQUAL(INVOKE(cube, GetLevelCount), row->made);
        for (UINT level = 0; level < row->made; ++level) {
            D3DSURFACE_DESC of_level, of_face;

            CALL(cube, GetLevelDesc, level, &of_level);
            CHECK(of_level.Width == row->size >> level && of_level.Height == of_level.Width);
            CALL(face_of(cube, level % 6, level), GetDesc, &of_face);
            CHECK(!memcmp(&of_level, &of_face, sizeof(of_face)));
        }
    }
}

TEST(cube, minification_reaches_each_level_made)
{
    for (UINT levels = 1; levels <= 4; ++levels) {
        IDirect3DCubeTexture9 *cube = make_cube(device, 64, levels, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);

        for (UINT level = 0; level < levels; ++level) {
            FOR_EACH_FACE (face)
                fill_surface(face_of(cube, face, level), pattern_color(0, face, level));
        }
        bind_texture(device, 0, cube);
        set_filters(device, 0, D3DTEXF_POINT, D3DTEXF_POINT);
        for (UINT level = 0; level < 4; ++level) {
            const UINT size = 64 >> level;

            describe("%u levels, drawn %u wide", levels, size);
            CHECK_PIXEL(show_face(device, level + 1, size), size / 2, size / 2,
                        pattern_color(0, level + 1, level < levels ? level : levels - 1), 0);
        }
    }
}

TEST(cube, face_and_level_are_checked_separately)
{
    static const struct {
        UINT face, level;
    } rows[] = {{0, LEVELS}, {4, LEVELS + 1}, {6, 0}, {7, 1}, {0xffffffff, LEVELS}, {1, 0xffffffff}, {0x40000000, 0}};
    IDirect3DCubeTexture9 *cube = patterned_cube(device, 0, D3DPOOL_MANAGED);

    FOR_EACH (row, rows) {
        IDirect3DSurface9 *surface;
        D3DLOCKED_RECT locked;

        describe("face %u, level %u", row->face, row->level);
        EXPECT_INVALID(cube, GetCubeMapSurface, row->face, row->level, &surface);
        EXPECT_INVALID(cube, LockRect, row->face, row->level, &locked, NULL, 0);
    }
}

TEST(cube, filled_through_surfaces)
{
    check_patterned_cube(device, patterned_cube(device, 0, D3DPOOL_MANAGED));
    check_patterned_cube(device, patterned_cube(device, D3DUSAGE_DYNAMIC, D3DPOOL_DEFAULT));
}

TEST(cube, filled_through_the_texture)
{
    IDirect3DCubeTexture9 *cube = make_cube(device, EDGE, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);

    for (UINT level = 0; level < LEVELS; ++level) {
        for (LONG i = 0, size = EDGE >> level; i < 6 * size * size; ++i) {
            const LONG face = i % 6, x = i / 6 % size, y = i / 6 / size;
            D3DLOCKED_RECT locked;

            CALL(cube, LockRect, face, level, &locked, &RECTANGLE(x, y, x + 1, y + 1), 0);
            *(D3DCOLOR *)locked.pBits = pattern_color(seed_of(face, level), x, y);
            CALL(cube, UnlockRect, face, level);
        }
    }
    check_patterned_cube(device, cube);
}

TEST(cube, filled_by_update_texture)
{
    IDirect3DCubeTexture9 *source = patterned_cube(device, 0, D3DPOOL_SYSTEMMEM);
    IDirect3DCubeTexture9 *cube = make_cube(device, EDGE, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);

    CALL(device, UpdateTexture, (IDirect3DBaseTexture9 *)source, (IDirect3DBaseTexture9 *)cube);
    check_patterned_cube(device, cube);
}

TEST(cube, filled_by_update_surface_and_stretch_rect)
{
    IDirect3DCubeTexture9 *source = patterned_cube(device, 0, D3DPOOL_SYSTEMMEM);
    IDirect3DCubeTexture9 *updated = make_cube(device, EDGE, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);
    IDirect3DCubeTexture9 *stretched =
        make_cube(device, EDGE, 0, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);

    FOR_EACH_FACE (face) {
        for (UINT level = 0; level < LEVELS; ++level) {
            CALL(device, UpdateSurface, face_of(source, face, level), NULL, face_of(updated, face, level), NULL);
            CALL(device, StretchRect, face_of(updated, face, level), NULL, face_of(stretched, face, level), NULL,
                 D3DTEXF_NONE);
        }
    }
    check_patterned_cube(device, updated);
    check_patterned_cube(device, stretched);
}

TEST(cube, rewriting_one_face_keeps_the_others)
{
    IDirect3DCubeTexture9 *cube = create_solid_cube(device, EDGE, face_colors);

    bind_texture(device, 0, cube);
    FOR_EACH_FACE (rewritten) {
        fill_surface(face_of(cube, rewritten, 0), WHITE);
        FOR_EACH_FACE (face)
            CHECK_COLOR(look_up(device, face_direction(face, 0.3, 0.6)), face <= rewritten ? WHITE : face_colors[face],
                        0);
    }
}

TEST(cube, memory_is_one_block)
{
    static const D3DPOOL pools[] = {D3DPOOL_MANAGED, D3DPOOL_SYSTEMMEM, D3DPOOL_SCRATCH};

    FOR_EACH (pool, pools) {
        IDirect3DCubeTexture9 *cube = make_cube(device, EDGE, 0, 0, D3DFMT_A8R8G8B8, *pool);
        const BYTE *first = NULL;
        size_t offset = 0;

        FOR_EACH_FACE (face) {
            for (UINT level = 0; level < LEVELS; ++level) {
                D3DLOCKED_RECT locked;

                describe("pool %u, face %u, level %u", *pool, face, level);
                CALL(cube, LockRect, face, level, &locked, NULL, 0);
                CALL(cube, UnlockRect, face, level);
                first = first ? first : locked.pBits;
                CHECK_EQUAL((const BYTE *)locked.pBits - first, offset);
                offset += (size_t)locked.Pitch * (EDGE >> level);
            }
            offset = (offset + 15) & ~(size_t)15;
        }
        CHECK_EQUAL((uintptr_t)first % 16, 0);
    }
}

TEST(cube, edges_clamp_in_every_address_mode)
{
    IDirect3DCubeTexture9 *cube = patterned_cube(device, 0, D3DPOOL_MANAGED);

    bind_texture(device, 0, cube);
    set_filters(device, 0, D3DTEXF_LINEAR, D3DTEXF_NONE);
    CALL(device, SetSamplerState, 0, D3DSAMP_BORDERCOLOR, WHITE);
    for (D3DTEXTUREADDRESS mode = D3DTADDRESS_WRAP; mode <= D3DTADDRESS_MIRRORONCE; ++mode) {
        set_addressing(device, 0, mode);
        FOR_EACH_FACE (face) {
            const struct picture picture = show_face(device, face, TARGET_SIZE);

            describe("address mode %u, face %u", mode, face);
            for (UINT corner = 0; corner < 4; ++corner) {
                const UINT right = corner & 1, down = corner >> 1;

                CHECK_PIXEL(picture, right * (TARGET_SIZE - 1), down * (TARGET_SIZE - 1),
                            pattern_color(seed_of(face, 0), right * (EDGE - 1), down * (EDGE - 1)), 1);
            }
        }
    }
}

TEST_WITH_OPTIONS(cube, seamless_option_filters_across_edges, "seamless_cubes=true")
{
    static const struct {
        D3DCUBEMAP_FACES face, to_the_right;
    } rows[] = {{D3DCUBEMAP_FACE_POSITIVE_Z, D3DCUBEMAP_FACE_POSITIVE_X},
                {D3DCUBEMAP_FACE_NEGATIVE_X, D3DCUBEMAP_FACE_POSITIVE_Z},
                {D3DCUBEMAP_FACE_NEGATIVE_Y, D3DCUBEMAP_FACE_POSITIVE_X}};
    const double u = 0.98, past_last_texel = u * 4 - 3.5;

    bind_texture(device, 0, create_solid_cube(device, 4, face_colors));
    set_filters(device, 0, D3DTEXF_LINEAR, D3DTEXF_NONE);
    FOR_EACH (row, rows) {
        const struct vector own = vector_from_color(face_colors[row->face]);
        const struct vector next = vector_from_color(face_colors[row->to_the_right]);

        describe("face %u", row->face);
        CHECK_COLOR(look_up(device, face_direction(row->face, u, 0.4)),
                    vector_to_color(vector_mix(own, next, past_last_texel)), 3);
    }
}
