/* Which pixels a primitive covers: viewport, scissor, culling, clipping, fill and shade modes, and points. */
#include "conformance/common/common.h"

static void draw_colored(IDirect3DDevice9 *device, D3DPRIMITIVETYPE type, UINT count,
                         const struct colored_vertex *vertices)
{
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, DrawPrimitiveUP, type, count, vertices, sizeof(*vertices));
}

/* Its edges run through the centers of pixels 16 and 48, which the fill rule decides. */
static const struct colored_vertex middle_square[] = {
    {-0.5f, 0.5f, 0, GREEN}, {0.5f, 0.5f, 1, GREEN}, {-0.5f, -0.5f, 0, GREEN}, {0.5f, -0.5f, 1, GREEN}};

TEST(raster, top_left_rule_on_screen_and_in_textures)
{
    IDirect3DTexture9 *texture =
        make_texture(device, TARGET_SIZE, 1, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);

    for (int pass = 0; pass < 2; ++pass) {
        draw_colored(device, D3DPT_TRIANGLESTRIP, 2, middle_square);
        CHECK_RECTANGLE(read_target(device), RECTANGLE(16, 16, 48, 48), GREEN, BACKGROUND);
        CALL(device, SetRenderTarget, 0, level_of(texture, 0));
        clear_target(device);
    }
}

TEST(raster, viewport_places_and_bounds)
{
    const D3DVIEWPORT9 viewport = {8, 20, 16, 32, 0, 1};

    CALL(device, SetViewport, &viewport);
    draw_colored(device, D3DPT_TRIANGLESTRIP, 2, middle_square);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(12, 28, 20, 44), GREEN, BACKGROUND);
    clear_target(device);
    draw_rectangle(device, RECTANGLE(0, 30, 20, 64), 0.5f, RED);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(8, 30, 20, 52), RED, BACKGROUND);
}

TEST(raster, viewport_maps_depth)
{
    const D3DVIEWPORT9 viewport = {0, 0, TARGET_SIZE, TARGET_SIZE, 0.5f, 0.75f};

    /* Depth 0.57 is reached at z = 0.28, between the centers of pixels 24 and 25. */
    CALL(device, Clear, 0, NULL, D3DCLEAR_ZBUFFER, 0, 0.567f, 0);
    CALL(device, SetViewport, &viewport);
    draw_colored(device, D3DPT_TRIANGLESTRIP, 2, middle_square);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(16, 16, 25, 48), GREEN, BACKGROUND);
}

TEST(raster, scissor)
{
    CALL(device, SetScissorRect, &RECTANGLE(3, 7, 30, 20));
    draw_quad(device, RED);
    CALL(device, SetRenderState, D3DRS_SCISSORTESTENABLE, TRUE);
    draw_quad(device, GREEN);
    CALL(device, SetScissorRect, &RECTANGLE(30, 30, 30, 40));
    draw_quad(device, BLUE);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(3, 7, 30, 20), GREEN, RED);
}

TEST(raster, culling)
{
    for (D3DCULL mode = D3DCULL_NONE; mode <= D3DCULL_CCW; ++mode) {
        CALL(device, SetRenderState, D3DRS_CULLMODE, mode);
        for (int mirrored = 0; mirrored < 2; ++mirrored) {
            describe("mode %u, %s", mode, mirrored ? "counterclockwise" : "clockwise");
            clear_target(device);
            set_matrix(device, D3DTS_WORLD, matrix_scaling(mirrored ? -1 : 1, 1, 1));
            draw_colored(device, D3DPT_TRIANGLESTRIP, 2, middle_square);
            CHECK_EQUAL(count_pixels(read_target(device), GREEN),
                        mode == (mirrored ? D3DCULL_CCW : D3DCULL_CW) ? 0 : 32 * 32);
        }
    }
}

TEST(raster, depth_is_clipped_to_zero_and_one)
{
    /* z runs from -0.49 to 1.51 over 32 pixels. */
    set_matrix(device, D3DTS_WORLD, matrix_product(matrix_scaling(1, 1, 2), matrix_translation(0, 0, -0.49f)));
    CALL(device, SetRenderState, D3DRS_ZFUNC, D3DCMP_ALWAYS);
    draw_colored(device, D3DPT_TRIANGLESTRIP, 2, middle_square);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(24, 16, 40, 48), GREEN, BACKGROUND);
}

TEST(raster, depth_of_exactly_zero_or_one_is_drawn)
{
    static const float depths[] = {0.1f, 0.3f, 1, 7, 1000};

    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    draw_transformed_quad(device, 1, BLUE);
    CHECK_CENTER(device, BLUE, 0);
    FOR_EACH (depth, depths) {
        describe("z = %g", *depth);
        clear_target(device);
        set_matrix(device, D3DTS_VIEW, matrix_translation(0, 0, -*depth));
        set_matrix(device, D3DTS_PROJECTION, matrix_scaling(1, 1, 1 / 3.0f));
        draw_transformed_quad(device, *depth, GREEN);
        CHECK_CENTER(device, GREEN, 0);
    }
}

TEST(raster, user_planes_clip_in_world_space)
{
    /* Together they keep world x from 0.24 to 0.49 and y from 0.01 to 0.26. */
    static const float planes[][4] = {{1, 0, 0, -0.24f}, {0, 0, 0, 1},      {-1, 0, 0, 0.49f},
                                      {0, 0, 0, -1},     {0, 1, 0, -0.01f}, {0, -1, 0, 0.26f}};

    for (DWORD i = 0; i < COUNT_OF(planes); ++i)
        CALL(device, SetClipPlane, i, planes[i]);
    CALL(device, SetRenderState, D3DRS_CLIPPLANEENABLE, 0x37);
    set_matrix(device, D3DTS_WORLD, matrix_translation(0.25f, 0, 0));
    set_matrix(device, D3DTS_VIEW, matrix_translation(-0.5f, 0, 0));
    draw_colored(device, D3DPT_TRIANGLESTRIP, 2, middle_square);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(24, 24, 32, 32), GREEN, BACKGROUND);
    CALL(device, SetRenderState, D3DRS_CLIPPING, FALSE);
    draw_colored(device, D3DPT_TRIANGLESTRIP, 2, middle_square);
    CHECK_EQUAL(count_pixels(read_target(device), GREEN), 32 * 32);
}

TEST(raster, fill_modes)
{
    CALL(device, SetRenderState, D3DRS_FILLMODE, D3DFILL_POINT);
    draw_colored(device, D3DPT_TRIANGLELIST, 1, middle_square);
    struct picture picture = read_target(device);
    CHECK_EQUAL(count_pixels(picture, GREEN), 3);
    CHECK_PIXEL(picture, 16, 48, GREEN, 0);
    CALL(device, SetRenderState, D3DRS_FILLMODE, D3DFILL_WIREFRAME);
    draw_colored(device, D3DPT_TRIANGLELIST, 1, middle_square);
    picture = read_target(device);
    CHECK_PIXEL(picture, 30, 16, GREEN, 0);
    CHECK_PIXEL(picture, 16, 30, GREEN, 0);
    CHECK_PIXEL(picture, 24, 24, BACKGROUND, 0);
}

TEST(raster, flat_shading_takes_the_first_vertex)
{
    static const struct colored_vertex strip[] = {
        {-1, 1, 0, RED}, {1, 1, 0, GREEN}, {-1, -1, 0, BLUE}, {1, -1, 0, WHITE}};
    static const struct colored_vertex fan[] = {
        {-1, -1, 0, WHITE}, {-1, 1, 0, CYAN}, {1, 1, 0, YELLOW}, {1, -1, 0, BLACK}};

    CALL(device, SetRenderState, D3DRS_SHADEMODE, D3DSHADE_FLAT);
    draw_colored(device, D3DPT_TRIANGLESTRIP, 2, strip);
    struct picture picture = read_target(device);
    CHECK_PIXEL(picture, 10, 10, RED, 0);
    CHECK_PIXEL(picture, 50, 50, GREEN, 0);
    /* A fan's triangles take their second vertex, since all have the same first. */
    draw_colored(device, D3DPT_TRIANGLEFAN, 2, fan);
    picture = read_target(device);
    CHECK_PIXEL(picture, 10, 10, CYAN, 0);
    CHECK_PIXEL(picture, 50, 50, YELLOW, 0);
}

TEST(raster, reciprocal_w_corrects_perspective)
{
    const struct {
        float x, y, z, rhw;
        D3DCOLOR diffuse;
    } corners[] = {{0, 0, 0, 1, BLACK}, {64, 0, 0, 0.25f, WHITE}, {0, 64, 0, 1, BLACK}, {64, 64, 0, 0.25f, WHITE}};

    CALL(device, SetFVF, D3DFVF_XYZRHW | D3DFVF_DIFFUSE);
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, corners, sizeof(corners[0]));
    CHECK_CENTER(device, 0xff333333, 1);
}

/* Draws a point between the four middle pixels, this far from the eye, and checks the square that it covers. */
static void check_point(IDirect3DDevice9 *device, float distance, float own_size, LONG expected)
{
    const float vertex[] = {0, 0, distance, own_size};
    const LONG first = TARGET_CENTER - expected / 2;

    clear_target(device);
    set_matrix(device, D3DTS_PROJECTION,
               matrix_product(matrix_scaling(1, 1, 0.01f), matrix_translation(-1 / 64.0f, 1 / 64.0f, 0)));
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, D3DFVF_XYZ | (own_size > 0 ? D3DFVF_PSIZE : 0));
    CALL(device, DrawPrimitiveUP, D3DPT_POINTLIST, 1, vertex, sizeof(vertex));
    describe("a point that should be %d wide", (int)expected);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(first, first, first + expected, first + expected), WHITE,
                    BACKGROUND);
}

TEST(point, size_and_its_limits)
{
    set_float_state(device, D3DRS_POINTSIZE, 10);
    check_point(device, 1, 0, 10);
    check_point(device, 1, 6, 6);
    set_float_state(device, D3DRS_POINTSIZE_MIN, 8);
    check_point(device, 1, 6, 8);
    set_float_state(device, D3DRS_POINTSIZE_MAX, 20);
    check_point(device, 1, 40, 20);
}

TEST(point, scaled_by_distance)
{
    /* The viewport's height times the size, over sqrt(A + B d + C d d). */
    CALL(device, SetRenderState, D3DRS_POINTSCALEENABLE, TRUE);
    set_float_state(device, D3DRS_POINTSIZE, 0.5f);
    set_float_state(device, D3DRS_POINTSCALE_A, 2);
    set_float_state(device, D3DRS_POINTSCALE_B, 1);
    set_float_state(device, D3DRS_POINTSCALE_C, 3);
    check_point(device, 2, 0, 64 / 2 / 4);
    check_point(device, 2, 1.25f, 80 / 4);
}

TEST(point, sprites_span_the_texture)
{
    static const float vertex[] = {3.5f, 3.5f, 0, 1, 0.3f, 0.7f};
    IDirect3DTexture9 *texture = make_texture(device, 8, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);

    fill_pattern(level_of(texture, 0), 5);
    bind_texture(device, 0, texture);
    set_float_state(device, D3DRS_POINTSIZE, 8);
    CALL(device, SetFVF, D3DFVF_XYZRHW | D3DFVF_TEX1);
    CALL(device, DrawPrimitiveUP, D3DPT_POINTLIST, 1, vertex, sizeof(vertex));
    CHECK_RECTANGLE(read_target(device), RECTANGLE(0, 0, 8, 8), pattern_color(5, 2, 5), BACKGROUND);
    CALL(device, SetRenderState, D3DRS_POINTSPRITEENABLE, TRUE);
    CALL(device, DrawPrimitiveUP, D3DPT_POINTLIST, 1, vertex, sizeof(vertex));
    CHECK_PATTERN(read_target(device), 8, 5);
    clear_target(device);
    CHECK_PATTERN(show_texture(device, texture, 8), 8, 5);
}
