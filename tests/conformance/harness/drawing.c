/* The quads and textures that most cases need. */
#include "harness.h"

DWORD float_bits(float value)
{
    DWORD bits;

    memcpy(&bits, &value, sizeof(bits));
    return bits;
}

void clear_target(IDirect3DDevice9 *device)
{
    IDirect3DSurface9 *depth;
    DWORD flags = D3DCLEAR_TARGET;

    if (SUCCEEDED(INVOKE(device, GetDepthStencilSurface, &depth))) {
        D3DSURFACE_DESC desc;

        CALL(depth, GetDesc, &desc);
        INVOKE(depth, Release);
        flags |= D3DCLEAR_ZBUFFER | (desc.Format == D3DFMT_D24S8 ? D3DCLEAR_STENCIL : 0);
    }
    CALL(device, Clear, 0, NULL, flags, BACKGROUND, 1, 0);
}

void draw_rectangle(IDirect3DDevice9 *device, RECT area, float depth, D3DCOLOR diffuse)
{
    /* Pixel centers lie on whole numbers, so a pixel's corner is half a unit before. */
    const float left = area.left - 0.5f, top = area.top - 0.5f, right = area.right - 0.5f, bottom = area.bottom - 0.5f;
    const struct {
        float x, y, z, rhw;
        D3DCOLOR diffuse;
        float u, v;
    } corners[] = {
        {left, top, depth, 1, diffuse, 0, 0},
        {right, top, depth, 1, diffuse, 1, 0},
        {left, bottom, depth, 1, diffuse, 0, 1},
        {right, bottom, depth, 1, diffuse, 1, 1},
    };

    CALL(device, SetFVF, D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_TEX1);
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, corners, sizeof(corners[0]));
}

void draw_quad(IDirect3DDevice9 *device, D3DCOLOR diffuse)
{
    D3DVIEWPORT9 view;

    CALL(device, GetViewport, &view);
    draw_rectangle(device, RECTANGLE(view.X, view.Y, view.X + view.Width, view.Y + view.Height), 0.5f, diffuse);
}

IDirect3DTexture9 *create_texture(IDirect3DDevice9 *device, UINT width, UINT height, const D3DCOLOR *texels)
{
    IDirect3DTexture9 *texture;
    D3DLOCKED_RECT locked;

    CALL(device, CreateTexture, width, height, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &texture, NULL);
    release_later(texture);
    CALL(texture, LockRect, 0, &locked, NULL, 0);
    for (size_t y = 0; y < height; ++y)
        memcpy((BYTE *)locked.pBits + y * locked.Pitch, texels + y * width, width * sizeof(*texels));
    CALL(texture, UnlockRect, 0);
    return texture;
}

IDirect3DTexture9 *create_solid_texture(IDirect3DDevice9 *device, D3DCOLOR color)
{
    return create_texture(device, 1, 1, &color);
}

IDirect3DCubeTexture9 *create_solid_cube(IDirect3DDevice9 *device, UINT size, const D3DCOLOR faces[6])
{
    IDirect3DCubeTexture9 *cube;

    CALL(device, CreateCubeTexture, size, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &cube, NULL);
    release_later(cube);
    for (D3DCUBEMAP_FACES face = 0; face <= D3DCUBEMAP_FACE_NEGATIVE_Z; ++face) {
        IDirect3DSurface9 *surface;

        CALL(cube, GetCubeMapSurface, face, 0, &surface);
        fill_surface(surface, faces[face]);
        INVOKE(surface, Release);
    }
    return cube;
}

void fill_surface(IDirect3DSurface9 *surface, D3DCOLOR color)
{
    D3DSURFACE_DESC desc;
    D3DLOCKED_RECT locked;

    CALL(surface, GetDesc, &desc);
    CALL(surface, LockRect, &locked, NULL, 0);
    for (size_t y = 0; y < desc.Height; ++y) {
        D3DCOLOR *row = (D3DCOLOR *)((BYTE *)locked.pBits + y * locked.Pitch);

        for (UINT x = 0; x < desc.Width; ++x)
            row[x] = color;
    }
    CALL(surface, UnlockRect);
}

void bind_texture(IDirect3DDevice9 *device, DWORD sampler, void *texture)
{
    CALL(device, SetTexture, sampler, texture);
}
