/* Clear, and what bounds it. */
#include "conformance/harness/harness.h"

TEST(clear, rectangles)
{
    const D3DRECT area = {3, 5, 20, 41}, inverted = {50, 50, 40, 40};

    CALL(device, Clear, 1, &area, D3DCLEAR_TARGET, 0x80402010, 0, 0);
    CALL(device, Clear, 1, &inverted, D3DCLEAR_TARGET, RED, 0, 0);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(3, 5, 20, 41), 0x80402010, BACKGROUND);
}

TEST(clear, stays_inside_viewport_and_scissor)
{
    const D3DVIEWPORT9 viewport = {4, 8, 30, 20, 0, 1};
    const RECT scissor = {10, 2, 60, 15};

    CALL(device, SetViewport, &viewport);
    CALL(device, SetScissorRect, &scissor);
    CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, RED, 0, 0);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(4, 8, 34, 28), RED, BACKGROUND);
    clear_target(device);
    CALL(device, SetRenderState, D3DRS_SCISSORTESTENABLE, TRUE);
    CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, GREEN, 0, 0);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(10, 8, 34, 15), GREEN, BACKGROUND);
}

TEST(clear, ignores_write_masks)
{
    CALL(device, SetRenderState, D3DRS_COLORWRITEENABLE, 0);
    CALL(device, SetRenderState, D3DRS_ZWRITEENABLE, FALSE);
    draw_quad(device, RED);
    CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, GREEN, 0.25f, 0);
    CALL(device, SetRenderState, D3DRS_COLORWRITEENABLE, 0xf);
    draw_quad(device, RED);
    CHECK_CENTER(device, GREEN, 0);
}

TEST(clear, needs_the_surface_that_it_names)
{
    CALL(device, SetDepthStencilSurface, NULL);
    EXPECT_INVALID(device, Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, RED, 1, 0);
    EXPECT_INVALID(device, Clear, 0, NULL, D3DCLEAR_STENCIL, RED, 1, 0);
    CHECK_CENTER(device, BACKGROUND, 0);
}
