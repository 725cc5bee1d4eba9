#include "cascades.h"

void check_cascades(IDirect3DDevice9 *device)
{
    const double a = 0x80 / 255.0, b = 0x30 / 255.0;
    const struct {
        D3DTEXTUREOP op;
        double expected;
    } rows[CASCADE_COUNT] = {
        {D3DTOP_SELECTARG2, b},
        {D3DTOP_MODULATE, a * b},
        {D3DTOP_MODULATE2X, 2 * a * b},
        {D3DTOP_MODULATE4X, 4 * a * b},
        {D3DTOP_ADD, a + b},
        {D3DTOP_ADDSIGNED, a + b - 0.5},
        {D3DTOP_SUBTRACT, a - b},
        {D3DTOP_ADDSMOOTH, a + b - a * b},
    };

    clear_target(device);
    CALL(device, SetRenderState, D3DRS_TEXTUREFACTOR, 0xff303030);
    for (int i = 0; i < CASCADE_COUNT; ++i) {
        set_color_stage(device, 0, rows[i].op, D3DTA_DIFFUSE, D3DTA_TFACTOR);
        draw_rectangle(device, RECTANGLE(i, 0, i + 1, 1), 0.5f, 0xff808080);
    }

    const struct picture picture = read_target(device);
    for (int i = 0; i < CASCADE_COUNT; ++i)
        CHECK_PIXEL(picture, i, 0, color_from_floats(rows[i].expected, rows[i].expected, rows[i].expected, 1), 1);
}

void next_frame(IDirect3DDevice9 *device)
{
    CALL(device, EndScene);
    CALL(device, Present, NULL, NULL, NULL, NULL);
    CALL(device, BeginScene);
}
