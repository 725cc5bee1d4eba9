/* Drawing on surfaces with GDI. */
#include "conformance/common/common.h"

static void paint(IDirect3DSurface9 *surface, COLORREF expected_before)
{
    HBRUSH brush = CreateSolidBrush(RGB(255, 255, 0));
    D3DLOCKED_RECT locked;
    HDC dc, second;

    CALL(surface, GetDC, &dc);
    CHECK_EQUAL(GetPixel(dc, 0, 0), expected_before);
    FillRect(dc, &RECTANGLE(1, 2, 5, 4), brush);
    EXPECT_INVALID(surface, GetDC, &second);
    EXPECT_INVALID(surface, LockRect, &locked, NULL, 0);
    CALL(surface, ReleaseDC, dc);
    DeleteObject(brush);
}

TEST(gdi, paints_on_a_cube_face)
{
    static const struct {
        D3DFORMAT format;
        DWORD blue;
        UINT size;
    } rows[] = {{D3DFMT_X8R8G8B8, 0xff, 4}, {D3DFMT_R5G6B5, 0x1f, 2}, {D3DFMT_X1R5G5B5, 0x1f, 2}};

    FOR_EACH (row, rows) {
        IDirect3DCubeTexture9 *cube = make_cube(device, 8, 1, 0, row->format, D3DPOOL_MANAGED);
        IDirect3DSurface9 *face = face_of(cube, D3DCUBEMAP_FACE_POSITIVE_Y, 0);

        describe("format %u", row->format);
        fill_repeating(face, &row->blue, row->size, 1);
        paint(face, RGB(0, 0, 255));
        bind_texture(device, 0, cube);
        CHECK_RECTANGLE(show_face(device, D3DCUBEMAP_FACE_POSITIVE_Y, TARGET_SIZE), RECTANGLE(8, 16, 40, 32), YELLOW,
                        BLUE);
    }
}

TEST(gdi, paints_over_what_was_rendered)
{
    IDirect3DSurface9 *target;

    CALL(device, CreateRenderTarget, 8, 8, D3DFMT_X8R8G8B8, D3DMULTISAMPLE_NONE, 0, TRUE, &target, NULL);
    CALL(device, SetRenderTarget, 0, release_later(target));
    draw_quad(device, RED);
    paint(target, RGB(255, 0, 0));
    CHECK_RECTANGLE(read_target(device), RECTANGLE(1, 2, 5, 4), YELLOW, RED);
}

TEST(gdi, refuses_formats_that_it_cannot_draw)
{
    IDirect3DSurface9 *surface = make_plain(device, 8, D3DFMT_DXT1, D3DPOOL_SYSTEMMEM);
    HDC dc;

    EXPECT_INVALID(surface, GetDC, &dc);
}
