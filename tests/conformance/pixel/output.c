/* What happens to a pixel on its way into the target: alpha, depth and stencil tests, blending and masks. */
#include "conformance/common/common.h"

#define SOURCE 0x60c08030u
#define DESTINATION 0xb04070d0u
#define FACTOR 0x30a02060u

/* D3DCMP_* is one more than a mask of less, equal and greater. */
static bool comparison_passes(D3DCMPFUNC function, int order)
{
    return (function - 1) >> order & 1;
}

static RECT column(int index)
{
    return RECTANGLE(index, 0, index + 1, 1);
}

static void check_comparison(IDirect3DDevice9 *device, D3DCMPFUNC function)
{
    const struct picture picture = read_target(device);

    for (int order = 0; order < 3; ++order) {
        CHECK_THAT((pixel_at(picture, order, 0) != BACKGROUND) == comparison_passes(function, order),
                   "function %u is wrong for a value that is %s", function,
                   (const char *[]){"less", "equal", "greater"}[order]);
    }
}

TEST(output, alpha_test)
{
    CALL(device, SetRenderState, D3DRS_ALPHATESTENABLE, TRUE);
    CALL(device, SetRenderState, D3DRS_ALPHAREF, 0x1280);
    for (D3DCMPFUNC function = D3DCMP_NEVER; function <= D3DCMP_ALWAYS; ++function) {
        clear_target(device);
        CALL(device, SetRenderState, D3DRS_ALPHAFUNC, function);
        for (int order = 0; order < 3; ++order)
            draw_rectangle(device, column(order), 0.5f, (D3DCOLOR)(0x7f + order) << 24);
        check_comparison(device, function);
    }
}

TEST(output, depth_test)
{
    for (D3DCMPFUNC function = D3DCMP_NEVER; function <= D3DCMP_ALWAYS; ++function) {
        CALL(device, SetRenderState, D3DRS_ZFUNC, D3DCMP_ALWAYS);
        draw_quad(device, BACKGROUND);
        CALL(device, SetRenderState, D3DRS_ZFUNC, function);
        for (int order = 0; order < 3; ++order)
            draw_rectangle(device, column(order), 0.25f * (order + 1), GREEN);
        check_comparison(device, function);
    }
}

TEST(output, depth_is_written_only_when_enabled)
{
    static const D3DRENDERSTATETYPE switches[] = {D3DRS_ZENABLE, D3DRS_ZWRITEENABLE};

    FOR_EACH (state, switches) {
        clear_target(device);
        CALL(device, SetRenderState, *state, FALSE);
        draw_rectangle(device, WHOLE_TARGET, 0.1f, RED);
        CALL(device, SetRenderState, *state, TRUE);
        draw_quad(device, GREEN);
        CHECK_CENTER(device, GREEN, 0);
    }
}

TEST(output, depth_bias_is_in_units_of_depth)
{
    static const D3DFORMAT formats[] = {D3DFMT_D16, D3DFMT_D24X8, D3DFMT_D24S8};

    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    FOR_EACH (format, formats) {
        describe("format %u", *format);
        CALL(device, SetDepthStencilSurface, make_depth(device, TARGET_SIZE, *format, D3DMULTISAMPLE_NONE));
        clear_target(device);
        set_float_state(device, D3DRS_DEPTHBIAS, 0.1f);
        draw_transformed_quad(device, 0.5f, RED);
        set_float_state(device, D3DRS_DEPTHBIAS, 0);
        draw_rectangle(device, RECTANGLE(0, 0, 8, 8), 0.59f, GREEN);
        draw_rectangle(device, RECTANGLE(8, 0, 16, 8), 0.61f, GREEN);
        CHECK_RECTANGLE(read_target(device), RECTANGLE(0, 0, 8, 8), GREEN, RED);
    }
}

TEST(output, slope_bias_is_in_pixels)
{
    /* Depth grows by 1/128 a pixel, so a bias of 8 slopes moves the crossing with 0.255 from pixel 32.6 to 24.6. */
    static const struct colored_vertex ramp[] = {
        {-1, 1, 0, GREEN}, {1, 1, 0.5f, GREEN}, {-1, -1, 0, GREEN}, {1, -1, 0.5f, GREEN}};

    CALL(device, Clear, 0, NULL, D3DCLEAR_ZBUFFER, 0, 0.255f, 0);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    set_float_state(device, D3DRS_SLOPESCALEDEPTHBIAS, 8);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, ramp, sizeof(ramp[0]));
    CHECK_RECTANGLE(read_target(device), RECTANGLE(0, 0, 25, TARGET_SIZE), GREEN, BACKGROUND);
}

static void check_stencil(IDirect3DDevice9 *device, DWORD expected)
{
    CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, BACKGROUND, 1, 0);
    CALL(device, SetRenderState, D3DRS_STENCILFUNC, D3DCMP_EQUAL);
    CALL(device, SetRenderState, D3DRS_STENCILREF, expected);
    draw_quad(device, GREEN);
    CHECK_CENTER(device, GREEN, 0);
}

TEST(stencil, comparisons_and_read_mask)
{
    CALL(device, SetRenderState, D3DRS_STENCILENABLE, TRUE);
    CALL(device, SetRenderState, D3DRS_STENCILMASK, 0x0f);
    for (D3DCMPFUNC function = D3DCMP_NEVER; function <= D3DCMP_ALWAYS; ++function) {
        CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_STENCIL, BACKGROUND, 1, 0x35);
        CALL(device, SetRenderState, D3DRS_STENCILFUNC, function);
        for (int order = 0; order < 3; ++order) {
            CALL(device, SetRenderState, D3DRS_STENCILREF, 0xa4 + order);
            draw_rectangle(device, column(order), 0.5f, GREEN);
        }
        check_comparison(device, function);
    }
}

TEST(stencil, operations_for_each_outcome)
{
    static const struct {
        const char *name;
        D3DSTENCILOP op;
        DWORD before, after;
    } rows[] = {{NAMED(D3DSTENCILOP_KEEP), 9, 9},        {NAMED(D3DSTENCILOP_ZERO), 9, 0},
                {NAMED(D3DSTENCILOP_REPLACE), 9, 0x42},  {NAMED(D3DSTENCILOP_INCRSAT), 9, 10},
                {NAMED(D3DSTENCILOP_INCRSAT), 255, 255}, {NAMED(D3DSTENCILOP_DECRSAT), 9, 8},
                {NAMED(D3DSTENCILOP_DECRSAT), 0, 0},     {NAMED(D3DSTENCILOP_INVERT), 9, 246},
                {NAMED(D3DSTENCILOP_INCR), 255, 0},      {NAMED(D3DSTENCILOP_DECR), 0, 255}};

    CALL(device, SetRenderState, D3DRS_STENCILENABLE, TRUE);
    FOR_EACH (row, rows) {
        for (D3DRENDERSTATETYPE outcome = D3DRS_STENCILFAIL; outcome <= D3DRS_STENCILPASS; ++outcome) {
            describe("%s in state %u", row->name, outcome);
            CALL(device, Clear, 0, NULL, D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL, 0, outcome == D3DRS_STENCILZFAIL ? 0 : 1,
                 row->before);
            CALL(device, SetRenderState, D3DRS_STENCILFUNC,
                 outcome == D3DRS_STENCILFAIL ? D3DCMP_NEVER : D3DCMP_ALWAYS);
            CALL(device, SetRenderState, D3DRS_STENCILREF, 0x42);
            CALL(device, SetRenderState, outcome, row->op);
            draw_quad(device, RED);
            CALL(device, SetRenderState, outcome, D3DSTENCILOP_KEEP);
            check_stencil(device, row->after);
        }
    }
}

TEST(stencil, write_mask)
{
    CALL(device, SetRenderState, D3DRS_STENCILENABLE, TRUE);
    CALL(device, SetRenderState, D3DRS_STENCILWRITEMASK, 0x3c);
    CALL(device, SetRenderState, D3DRS_STENCILPASS, D3DSTENCILOP_INVERT);
    CALL(device, Clear, 0, NULL, D3DCLEAR_STENCIL, 0, 1, 0x0f);
    draw_quad(device, RED);
    check_stencil(device, 0x33);
}

TEST(stencil, counterclockwise_faces_have_their_own_operations)
{
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetRenderState, D3DRS_CULLMODE, D3DCULL_NONE);
    CALL(device, SetRenderState, D3DRS_STENCILENABLE, TRUE);
    CALL(device, SetRenderState, D3DRS_STENCILPASS, D3DSTENCILOP_INCR);
    CALL(device, SetRenderState, D3DRS_CCW_STENCILPASS, D3DSTENCILOP_DECR);
    for (DWORD i = 0; i < 4; ++i) {
        const bool mirrored = i & 1, two_sided = i & 2;

        describe("mirrored %d, two-sided %d", mirrored, two_sided);
        CALL(device, Clear, 0, NULL, D3DCLEAR_STENCIL, 0, 1, 5);
        CALL(device, SetRenderState, D3DRS_TWOSIDEDSTENCILMODE, two_sided);
        CALL(device, SetRenderState, D3DRS_STENCILFUNC, D3DCMP_ALWAYS);
        set_matrix(device, D3DTS_WORLD, matrix_scaling(mirrored ? -1 : 1, 1, 1));
        draw_transformed_quad(device, 0.25f, RED);
        check_stencil(device, mirrored && two_sided ? 4 : 6);
    }
}

static struct vector blend_factor(D3DBLEND blend)
{
    const struct vector source = vector_from_color(SOURCE), destination = vector_from_color(DESTINATION);
    const double saturated = fmin(source.w, 1 - destination.w);
    const struct vector factors[] = {[D3DBLEND_ZERO] = vector_splat(0),
                                     [D3DBLEND_SRCCOLOR] = source,
                                     [D3DBLEND_SRCALPHA] = vector_splat(source.w),
                                     [D3DBLEND_DESTALPHA] = vector_splat(destination.w),
                                     [D3DBLEND_DESTCOLOR] = destination,
                                     [D3DBLEND_SRCALPHASAT] = {saturated, saturated, saturated, 1},
                                     [D3DBLEND_BLENDFACTOR] = vector_from_color(FACTOR)};
    /* Each inverse follows the factor that it inverts. */
    const bool is_inverse = blend == D3DBLEND_INVBLENDFACTOR || (blend <= D3DBLEND_INVDESTCOLOR && blend % 2 == 0);

    return is_inverse ? vector_subtract(vector_splat(1), factors[blend - 1]) : factors[blend];
}

static void check_blend(IDirect3DDevice9 *device, D3DCOLOR expected)
{
    CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, DESTINATION, 1, 0);
    draw_quad(device, SOURCE);
    CHECK_CENTER(device, expected, 2);
}

static D3DCOLOR blended(D3DBLEND source, D3DBLEND destination)
{
    return vector_to_color(vector_add(vector_multiply(vector_from_color(SOURCE), blend_factor(source)),
                                      vector_multiply(vector_from_color(DESTINATION), blend_factor(destination))));
}

TEST(blend, every_factor)
{
    static const D3DBLEND factors[] = {D3DBLEND_ZERO,         D3DBLEND_ONE,          D3DBLEND_SRCCOLOR,
                                       D3DBLEND_INVSRCCOLOR,  D3DBLEND_SRCALPHA,     D3DBLEND_INVSRCALPHA,
                                       D3DBLEND_DESTALPHA,    D3DBLEND_INVDESTALPHA, D3DBLEND_DESTCOLOR,
                                       D3DBLEND_INVDESTCOLOR, D3DBLEND_BLENDFACTOR,  D3DBLEND_INVBLENDFACTOR,
                                       D3DBLEND_SRCALPHASAT};

    CALL(device, SetRenderState, D3DRS_BLENDFACTOR, FACTOR);
    for (size_t i = 0; i < COUNT_OF(factors); ++i) {
        const D3DBLEND source = factors[i], destination = factors[(i + 5) % (COUNT_OF(factors) - 1)];

        describe("source %u, destination %u", source, destination);
        set_blending(device, source, destination);
        check_blend(device, blended(source, destination));
    }
}

TEST(blend, both_factors_from_one_state)
{
    set_blending(device, D3DBLEND_BOTHSRCALPHA, D3DBLEND_ZERO);
    check_blend(device, blended(D3DBLEND_SRCALPHA, D3DBLEND_INVSRCALPHA));
    set_blending(device, D3DBLEND_BOTHINVSRCALPHA, D3DBLEND_ZERO);
    check_blend(device, blended(D3DBLEND_INVSRCALPHA, D3DBLEND_SRCALPHA));
}

TEST(blend, operations_and_separate_alpha)
{
    static const D3DCOLOR results[] = {[D3DBLENDOP_ADD] = 0xfffff0ff,
                                       [D3DBLENDOP_SUBTRACT] = 0x00801000,
                                       [D3DBLENDOP_REVSUBTRACT] = 0x500000a0,
                                       [D3DBLENDOP_MIN] = 0x60407030,
                                       [D3DBLENDOP_MAX] = 0xb0c080d0};

    set_blending(device, D3DBLEND_ONE, D3DBLEND_ONE);
    CALL(device, SetRenderState, D3DRS_SRCBLENDALPHA, D3DBLEND_SRCALPHA);
    CALL(device, SetRenderState, D3DRS_DESTBLENDALPHA, D3DBLEND_ONE);
    CALL(device, SetRenderState, D3DRS_BLENDOPALPHA, D3DBLENDOP_REVSUBTRACT);
    for (D3DBLENDOP op = D3DBLENDOP_ADD; op <= D3DBLENDOP_MAX; ++op) {
        describe("operation %u", op);
        CALL(device, SetRenderState, D3DRS_BLENDOP, op);
        CALL(device, SetRenderState, D3DRS_SEPARATEALPHABLENDENABLE, FALSE);
        check_blend(device, results[op]);
        CALL(device, SetRenderState, D3DRS_SEPARATEALPHABLENDENABLE, TRUE);
        check_blend(device, (results[op] & 0xffffff) | (0xb0u - 0x60 * 0x60 / 0xff) << 24);
    }
}

TEST(blend, target_without_alpha_has_alpha_one)
{
    CALL(device, SetRenderTarget, 0, make_target(device, 8, D3DFMT_X8R8G8B8, D3DMULTISAMPLE_NONE));
    draw_quad(device, 0x00ff0000);
    set_blending(device, D3DBLEND_DESTALPHA, D3DBLEND_INVDESTALPHA);
    draw_quad(device, 0x0000ff00);
    CHECK_CENTER(device, GREEN, 0);
}

TEST(output, color_write_mask)
{
    static const D3DCOLOR channels[] = {0x00ff0000, 0x0000ff00, 0x000000ff, 0xff000000};

    for (DWORD i = 0; i < 4; ++i) {
        CALL(device, SetRenderState, D3DRS_COLORWRITEENABLE, 1u << i);
        check_blend(device, (SOURCE & channels[i]) | (DESTINATION & ~channels[i]));
    }
}

TEST(output, small_unused_depth_surface_does_not_shrink_the_target)
{
    CALL(device, SetDepthStencilSurface, make_depth(device, 8, D3DFMT_D24S8, D3DMULTISAMPLE_NONE));
    CALL(device, SetRenderState, D3DRS_ZENABLE, FALSE);
    CALL(device, SetRenderState, D3DRS_ZWRITEENABLE, FALSE);
    CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, RED, 1, 0);
    draw_rectangle(device, RECTANGLE(2, 2, 50, 60), 0.5f, GREEN);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(2, 2, 50, 60), GREEN, RED);
}

TEST(output, small_masked_target_does_not_shrink_the_depth_surface)
{
    IDirect3DSurface9 *back_buffer = current_target(device);

    CALL(device, SetRenderTarget, 0, make_target(device, 1, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE));
    CALL(device, SetRenderState, D3DRS_COLORWRITEENABLE, 0);
    set_view_size(device, TARGET_SIZE);
    draw_rectangle(device, RECTANGLE(2, 2, 50, 60), 0.25f, RED);
    CALL(device, SetRenderTarget, 0, back_buffer);
    CALL(device, SetRenderState, D3DRS_COLORWRITEENABLE, 0xf);
    draw_quad(device, GREEN);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(2, 2, 50, 60), BACKGROUND, GREEN);
}

TEST(output, small_target_uses_the_top_left_of_the_depth_surface)
{
    draw_rectangle(device, RECTANGLE(1, 2, 5, 9), 0.25f, RED);
    CALL(device, SetRenderTarget, 0, make_target(device, 16, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE));
    CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, BLUE, 1, 0);
    draw_quad(device, GREEN);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(1, 2, 5, 9), BLUE, GREEN);
}
