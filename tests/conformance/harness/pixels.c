/* Reads pictures back and compares them. */
#include "harness.h"

static void copy_pixels(IDirect3DSurface9 *surface, const D3DSURFACE_DESC *desc, D3DCOLOR *pixels)
{
    D3DLOCKED_RECT locked;

    CALL(surface, LockRect, &locked, NULL, D3DLOCK_READONLY);
    for (size_t y = 0; y < desc->Height; ++y)
        memcpy(pixels + y * desc->Width, (const BYTE *)locked.pBits + y * locked.Pitch, desc->Width * sizeof(*pixels));
    CALL(surface, UnlockRect);
    for (UINT i = 0; desc->Format == D3DFMT_X8R8G8B8 && i < desc->Width * desc->Height; ++i)
        pixels[i] |= BLACK;
}

static void download_pixels(IDirect3DSurface9 *surface, const D3DSURFACE_DESC *desc, D3DCOLOR *pixels)
{
    IDirect3DSurface9 *resolved = NULL, *copy;
    IDirect3DDevice9 *device;

    CALL(surface, GetDevice, &device);
    INVOKE(device, Release);
    if (desc->MultiSampleType != D3DMULTISAMPLE_NONE) {
        CALL(device, CreateRenderTarget, desc->Width, desc->Height, desc->Format, D3DMULTISAMPLE_NONE, 0, FALSE,
             &resolved, NULL);
        CALL(device, StretchRect, surface, NULL, resolved, NULL, D3DTEXF_NONE);
    }
    CALL(device, CreateOffscreenPlainSurface, desc->Width, desc->Height, desc->Format, D3DPOOL_SYSTEMMEM, &copy, NULL);
    CALL(device, GetRenderTargetData, resolved ? resolved : surface, copy);
    copy_pixels(copy, desc, pixels);
    INVOKE(copy, Release);
    if (resolved)
        INVOKE(resolved, Release);
}

struct picture read_surface(IDirect3DSurface9 *surface)
{
    D3DSURFACE_DESC desc;

    CALL(surface, GetDesc, &desc);
    REQUIRE(desc.Format == D3DFMT_A8R8G8B8 || desc.Format == D3DFMT_X8R8G8B8);
    D3DCOLOR *pixels = scratch_memory(sizeof(*pixels) * desc.Width * desc.Height);
    if (desc.Usage & D3DUSAGE_RENDERTARGET)
        download_pixels(surface, &desc, pixels);
    else
        copy_pixels(surface, &desc, pixels);
    return (struct picture){desc.Width, desc.Height, pixels};
}

struct picture read_target(IDirect3DDevice9 *device)
{
    IDirect3DSurface9 *target;

    CALL(device, GetRenderTarget, 0, &target);
    const struct picture picture = read_surface(target);
    INVOKE(target, Release);
    return picture;
}

D3DCOLOR pixel_at(struct picture picture, UINT x, UINT y)
{
    REQUIRE(x < picture.width && y < picture.height);
    return picture.pixels[y * picture.width + x];
}

UINT count_pixels(struct picture picture, D3DCOLOR color)
{
    UINT count = 0;

    for (UINT i = 0; i < picture.width * picture.height; ++i)
        count += picture.pixels[i] == color;
    return count;
}

static D3DCOLOR channel_from_float(double value)
{
    return (D3DCOLOR)lround(fmin(fmax(value, 0), 1) * 255);
}

D3DCOLOR color_from_floats(double red, double green, double blue, double alpha)
{
    return channel_from_float(alpha) << 24 | channel_from_float(red) << 16 | channel_from_float(green) << 8 |
           channel_from_float(blue);
}

bool colors_match(D3DCOLOR a, D3DCOLOR b, unsigned tolerance)
{
    for (unsigned shift = 0; shift < 32; shift += 8) {
        if ((unsigned)abs((int)(a >> shift & 0xff) - (int)(b >> shift & 0xff)) > tolerance)
            return false;
    }
    return true;
}

bool check_color_at(struct source_line at, D3DCOLOR actual, D3DCOLOR expected, unsigned tolerance)
{
    return check_at(at, colors_match(actual, expected, tolerance), "the color is %08x, expected %08x within %u",
                    (unsigned)actual, (unsigned)expected, tolerance);
}

bool check_pixel_at(struct source_line at, struct picture picture, UINT x, UINT y, D3DCOLOR expected,
                    unsigned tolerance)
{
    const D3DCOLOR actual = pixel_at(picture, x, y);

    return check_at(at, colors_match(actual, expected, tolerance), "pixel (%u, %u) is %08x, expected %08x within %u", x,
                    y, (unsigned)actual, (unsigned)expected, tolerance);
}

bool check_center_at(struct source_line at, IDirect3DDevice9 *device, D3DCOLOR expected, unsigned tolerance)
{
    const struct picture picture = read_target(device);

    return check_pixel_at(at, picture, picture.width / 2, picture.height / 2, expected, tolerance);
}

bool check_rectangle_at(struct source_line at, struct picture picture, RECT area, D3DCOLOR inside, D3DCOLOR outside)
{
    for (LONG y = 0; y < (LONG)picture.height; ++y) {
        for (LONG x = 0; x < (LONG)picture.width; ++x) {
            const bool is_inside = x >= area.left && x < area.right && y >= area.top && y < area.bottom;
            const D3DCOLOR expected = is_inside ? inside : outside;

            if (picture.pixels[y * picture.width + x] != expected)
                return check_pixel_at(at, picture, x, y, expected, 0);
        }
    }
    return true;
}
