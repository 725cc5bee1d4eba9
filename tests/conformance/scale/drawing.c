/* What is drawn at another scale lands where the program put it. */
#include "scale.h"

static void rectangles_keep_their_places(IDirect3DDevice9 *device, double scale)
{
    const RECT area = exact_rectangle(scale, 7, 11, 41, 33);
    const D3DVIEWPORT9 viewport = {area.left, area.top, area.right - area.left, area.bottom - area.top, 0, 1};
    D3DSURFACE_DESC description;

    CALL(current_target(device), GetDesc, &description);
    CHECK(description.Width == TARGET_SIZE && description.Height == TARGET_SIZE);

    describe("pre-transformed");
    draw_rectangle(device, area, 0.5f, GREEN);
    CHECK_RECTANGLE(read_target(device), area, GREEN, BACKGROUND);

    describe("scissor");
    CALL(device, SetScissorRect, &area);
    CALL(device, SetRenderState, D3DRS_SCISSORTESTENABLE, TRUE);
    draw_quad(device, RED);
    CHECK_RECTANGLE(read_target(device), area, RED, BACKGROUND);
    CALL(device, SetRenderState, D3DRS_SCISSORTESTENABLE, FALSE);

    describe("viewport");
    CALL(device, SetViewport, &viewport);
    CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, BLUE, 1, 0);
    CHECK_RECTANGLE(read_target(device), area, BLUE, BACKGROUND);

    /* Its edges lie on the centers of the first row and column, which it must cover whole. */
    describe("a quad from -1 to 1");
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2,
         ((const struct colored_vertex[]){{-1, 1, 0, CYAN}, {1, 1, 0, CYAN}, {-1, -1, 0, CYAN}, {1, -1, 0, CYAN}}),
         sizeof(struct colored_vertex));
    CHECK_RECTANGLE(read_target(device), area, CYAN, BACKGROUND);
}
AT_EVERY_SCALE(rectangles_keep_their_places)

/* Real pixels have their centers a quarter of a pixel to either side of the program's. */
TEST_WITH_OPTIONS(scale, edges_are_supersampled, DOUBLED)
{
    CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, BLACK, 1, 0);
    draw_up_to(device, 10.1f, 0.5f, WHITE);

    const struct picture picture = read_target(device);
    CHECK_PIXEL(picture, 9, 20, WHITE, 0);
    CHECK_PIXEL(picture, 10, 20, 0xff808080, 1);
    CHECK_PIXEL(picture, 11, 20, BLACK, 0);
}

enum {
    ATLAS_SIZE = 16,
    TILE_START = 4,
    TILE_SIZE = 7
};

static bool is_in_tile(UINT texel)
{
    return texel >= TILE_START && texel < TILE_START + TILE_SIZE;
}

/* One tile without any red, amid red. */
static void bind_atlas(IDirect3DDevice9 *device)
{
    D3DCOLOR texels[ATLAS_SIZE * ATLAS_SIZE];

    for (UINT i = 0; i < COUNT_OF(texels); ++i) {
        const UINT x = i % ATLAS_SIZE, y = i / ATLAS_SIZE;

        texels[i] = is_in_tile(x) && is_in_tile(y) ? D3DCOLOR_XRGB(0, x * 16, y % 2 * 255) : RED;
    }
    bind_texture(device, 0, create_texture(device, ATLAS_SIZE, ATLAS_SIZE, texels));
    set_filters(device, 0, D3DTEXF_LINEAR, D3DTEXF_NONE);
}

/* Programs line texels up with pixels by moving either the corners or the coordinates by a half. */
static void draw_tiles(IDirect3DDevice9 *device, bool moves_corners, bool pretransformed)
{
    const float corner_move = moves_corners ? -0.5f : 0, texel_move = moves_corners ? 0 : 0.5f;

    CALL(device, SetFVF, (pretransformed ? D3DFVF_XYZRHW : D3DFVF_XYZW) | D3DFVF_TEX1);
    for (UINT tile = 0; tile < 100; ++tile) {
        float corners[4][6];

        for (UINT i = 0; i < 4; ++i) {
            const UINT right = i % 2, down = i / 2, column = tile % 10 + right, row = tile / 10 + down;
            const float x = column * TILE_SIZE + corner_move, y = row * TILE_SIZE + corner_move;
            const float corner[6] = {pretransformed ? x : 2 * x / TARGET_SIZE - 1,
                                     pretransformed ? y : 1 - 2 * y / TARGET_SIZE,
                                     0.5f,
                                     1,
                                     (TILE_START + right * TILE_SIZE + texel_move) / ATLAS_SIZE,
                                     (TILE_START + down * TILE_SIZE + texel_move) / ATLAS_SIZE};

            memcpy(corners[i], corner, sizeof(corner));
        }
        CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, corners, sizeof(*corners));
    }
}

static void tiles_show_no_seams(IDirect3DDevice9 *device, double scale)
{
    bind_atlas(device);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    for (UINT way = 0; way < 8; ++way) {
        describe("way %u", way);
        CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, RED, 1, 0);
        use_shaders(device, way & 4 ? VS_2_0 "mov oT0, v1" : NULL, way & 4 ? SAMPLING_PS_2_0 : NULL);
        draw_tiles(device, way & 1, way & 2);

        const struct picture picture = read_target(device);
        for (UINT i = 0; i < TARGET_SIZE * TARGET_SIZE; ++i) {
            const UINT x = i % TARGET_SIZE, y = i / TARGET_SIZE;
            const D3DCOLOR texel =
                D3DCOLOR_XRGB(0, (TILE_START + x % TILE_SIZE) * 16, (TILE_START + y % TILE_SIZE) % 2 * 255);

            if (scale > 1 ? !CHECK_PIXEL(picture, x, y, texel, 2) : !CHECK_COLOR(picture.pixels[i] & RED, BLACK, 2))
                break;
        }
    }
}
AT_EVERY_SCALE(tiles_show_no_seams)

/* Two texels to a pixel, as stripes. Each real pixel gets its own, which a copy at twice the size brings out. */
TEST_WITH_OPTIONS(scale, finer_art_and_screen_targets_keep_their_detail, DOUBLED)
{
    IDirect3DTexture9 *screen =
        make_texture(device, TARGET_SIZE, 1, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);
    IDirect3DSurface9 *back = current_target(device), *large = make_target(device, 2 * TARGET_SIZE, D3DFMT_A8R8G8B8, 0);
    const float half = 0.5f / TARGET_SIZE;
    const float quad[][5] = {
        {-1, 1, 0, half, half}, {1, 1, 0, 1 + half, half}, {-1, -1, 0, half, 1 + half}, {1, -1, 0, 1 + half, 1 + half}};
    D3DCOLOR stripes[2 * TARGET_SIZE];

    for (UINT x = 0; x < COUNT_OF(stripes); ++x)
        stripes[x] = x % 2 ? GREEN : BLUE;
    bind_texture(device, 0, create_texture(device, COUNT_OF(stripes), 1, stripes));
    set_filters(device, 0, D3DTEXF_LINEAR, D3DTEXF_NONE);
    CALL(device, SetRenderTarget, 0, level_of(screen, 0));
    draw_quad(device, WHITE);

    CALL(device, SetRenderTarget, 0, back);
    bind_texture(device, 0, screen);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, D3DFVF_XYZ | D3DFVF_TEX1);
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, quad, sizeof(*quad));
    CALL(device, StretchRect, back, NULL, large, NULL, D3DTEXF_POINT);

    const struct picture picture = read_surface(large);
    for (UINT x = 0; x < COUNT_OF(stripes); ++x)
        CHECK_PIXEL(picture, x, 9, stripes[x], 2);
}

static void points_keep_their_size(IDirect3DDevice9 *device, double scale)
{
    const float point[] = {19.5f, 29.5f, 0.5f, 1};

    (void)scale;
    set_float_state(device, D3DRS_POINTSIZE, 40);
    set_float_state(device, D3DRS_POINTSIZE_MAX, 8);
    CALL(device, SetFVF, D3DFVF_XYZRHW);
    CALL(device, DrawPrimitiveUP, D3DPT_POINTLIST, 1, point, sizeof(point));
    CHECK_RECTANGLE(read_target(device), RECTANGLE(16, 26, 24, 34), WHITE, BACKGROUND);
}
AT_EVERY_SCALE(points_keep_their_size)

/* Its center is in the corner, so a quarter of it shows. */
TEST_WITH_OPTIONS(scale, a_point_can_be_as_large_as_the_caps_say, "render_scale=4")
{
    const float size = fminf(device_caps(device).MaxPointSize, 2 * (TARGET_SIZE - 4));
    const float point[] = {0, 0, 0.5f, 1};
    const UINT edge = (UINT)(size / 2);

    set_float_state(device, D3DRS_POINTSIZE, size);
    CALL(device, SetFVF, D3DFVF_XYZRHW);
    CALL(device, DrawPrimitiveUP, D3DPT_POINTLIST, 1, point, sizeof(point));

    const struct picture picture = read_target(device);
    CHECK_PIXEL(picture, edge - 1, edge - 1, WHITE, 0);
    CHECK_PIXEL(picture, edge + 2, edge + 2, BACKGROUND, 0);
}

/* Without wide lines, one of the two rows of real pixels is drawn. */
TEST_WITH_OPTIONS(scale, lines_stay_visible, DOUBLED)
{
    const float line[][4] = {{4, 20, 0.5f, 1}, {60, 20, 0.5f, 1}};

    CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, BLACK, 1, 0);
    CALL(device, SetFVF, D3DFVF_XYZRHW);
    CALL(device, DrawPrimitiveUP, D3DPT_LINELIST, 1, line, sizeof(*line));

    const struct picture picture = read_target(device);
    CHECK(colors_match(pixel_at(picture, 30, 20), WHITE, 0) || colors_match(pixel_at(picture, 30, 20), 0xff808080, 1));
    CHECK_PIXEL(picture, 30, 19, BLACK, 0);
    CHECK_PIXEL(picture, 30, 21, BLACK, 0);
}

static void vpos_counts_the_programs_pixels(IDirect3DDevice9 *device, double scale)
{
    use_shaders(device, PASSING_VS_3_0, "ps_3_0; dcl vPos.xy; mov r0, c1; mul r0.xy, vPos, c0; mov oC0, r0");
    set_constant(device, 0, vector_splat(4.0 / 255));
    set_constant(device, 1, VECTOR(0, 0, 0, 1));
    draw_with_coordinates(device, vector_splat(0));

    const struct picture picture = read_target(device);
    for (UINT x = 1; x < TARGET_SIZE; x += scale < 1 ? 2 : 1)
        CHECK_PIXEL(picture, x, 37, D3DCOLOR_XRGB(4 * x, 4 * 37, 0), 0);
}
AT_EVERY_SCALE(vpos_counts_the_programs_pixels)

static void occlusion_counts_the_programs_pixels(IDirect3DDevice9 *device, double scale)
{
    IDirect3DQuery9 *query = make_query(device, D3DQUERYTYPE_OCCLUSION);
    DWORD count;

    (void)scale;
    CALL(query, Issue, D3DISSUE_BEGIN);
    draw_rectangle(device, RECTANGLE(4, 8, 24, 20), 0.5f, GREEN);
    CALL(device, SetRenderTarget, 0, make_target(device, 40, D3DFMT_A8R8G8B8, 0));
    draw_rectangle(device, RECTANGLE(30, 30, 37, 35), 0.5f, GREEN);
    CALL(query, Issue, D3DISSUE_END);
    wait_for_query(query, &count, sizeof(count));
    CHECK_EQUAL(count, 20 * 12 + 7 * 5);
}
AT_EVERY_SCALE(occlusion_counts_the_programs_pixels)

static void fetch4_steps_by_the_programs_texels(IDirect3DDevice9 *device, double scale)
{
    static const BYTE values[] = {0x20, 0x40, 0x60, 0x80};
    IDirect3DTexture9 *texture =
        make_texture(device, TARGET_SIZE, 1, D3DUSAGE_RENDERTARGET, D3DFMT_R32F, D3DPOOL_DEFAULT);

    (void)scale;
    for (LONG i = 0; i < 4; ++i) {
        const LONG left = i % 2 * TARGET_CENTER, top = i / 2 * TARGET_CENTER;

        CALL(device, ColorFill, level_of(texture, 0), &RECTANGLE(left, top, left + TARGET_CENTER, top + TARGET_CENTER),
             D3DCOLOR_XRGB(values[i], 0, 0));
    }
    bind_texture(device, 0, texture);
    CALL(device, SetSamplerState, 0, D3DSAMP_MIPMAPLODBIAS, MAKEFOURCC('G', 'E', 'T', '4'));
    use_shaders(device, NULL, SAMPLING_PS_2_0);
    draw_with_coordinates(device, vector_splat((TARGET_CENTER - 0.9) / TARGET_SIZE));
    CHECK_CENTER(device, D3DCOLOR_ARGB(values[0], values[1], values[2], values[3]), 1);
    CALL(device, SetSamplerState, 0, D3DSAMP_MIPMAPLODBIAS, MAKEFOURCC('G', 'E', 'T', '1'));
}
AT_EVERY_SCALE(fetch4_steps_by_the_programs_texels)
