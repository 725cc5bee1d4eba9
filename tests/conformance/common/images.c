/* Puts known contents into textures, and shows what sampling them gives. */
#include "common.h"

const D3DCOLOR face_colors[6] = {RED, CYAN, GREEN, MAGENTA, BLUE, YELLOW};

D3DCOLOR pattern_color(UINT seed, UINT x, UINT y)
{
    return BLACK | (x * 16 + 8) << 16 | (y * 16 + 8) << 8 | seed * 8;
}

void fill_pattern(IDirect3DSurface9 *surface, UINT seed)
{
    D3DSURFACE_DESC desc;
    D3DLOCKED_RECT locked;

    CALL(surface, GetDesc, &desc);
    CALL(surface, LockRect, &locked, NULL, 0);
    for (size_t y = 0; y < desc.Height; ++y) {
        for (UINT x = 0; x < desc.Width; ++x)
            ((D3DCOLOR *)((BYTE *)locked.pBits + y * locked.Pitch))[x] = pattern_color(seed, x, y);
    }
    CALL(surface, UnlockRect);
}

bool check_pattern_at(struct source_line at, struct picture picture, UINT size, UINT seed)
{
    for (UINT i = 0; i < size * size; ++i) {
        if (!check_pixel_at(at, picture, i % size, i / size, pattern_color(seed, i % size, i / size), 0))
            return false;
    }
    return true;
}

void fill_repeating(IDirect3DSurface9 *surface, const void *unit, size_t unit_size, UINT unit_width)
{
    D3DSURFACE_DESC desc;
    D3DLOCKED_RECT locked;

    CALL(surface, GetDesc, &desc);
    CALL(surface, LockRect, &locked, NULL, 0);
    for (size_t y = 0; y * unit_width < desc.Height; ++y) {
        for (size_t x = 0; x * unit_width < desc.Width; ++x)
            memcpy((BYTE *)locked.pBits + y * locked.Pitch + x * unit_size, unit, unit_size);
    }
    CALL(surface, UnlockRect);
}

void rectangle_strip(struct colored_vertex corners[4], RECT area, float depth, D3DCOLOR diffuse)
{
    for (int i = 0; i < 4; ++i) {
        const float x = (i & 1 ? area.right : area.left) - 0.5f, y = (i & 2 ? area.bottom : area.top) - 0.5f;

        corners[i] = (struct colored_vertex){x / TARGET_CENTER - 1, 1 - y / TARGET_CENTER, depth, diffuse};
    }
}

void draw_transformed_quad(IDirect3DDevice9 *device, float depth, D3DCOLOR diffuse)
{
    struct colored_vertex corners[4];

    rectangle_strip(corners, WHOLE_TARGET, depth, diffuse);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, corners, sizeof(corners[0]));
}

static struct picture show_coordinates(IDirect3DDevice9 *device, UINT size, const struct vector coordinates[4])
{
    float corners[4][7];

    for (int i = 0; i < 4; ++i) {
        const float x = (i & 1 ? size : 0) - 0.5f, y = (i & 2 ? size : 0) - 0.5f;
        const float corner[] = {x, y, 0.5f, 1, coordinates[i].x, coordinates[i].y, coordinates[i].z};

        memcpy(corners[i], corner, sizeof(corner));
    }
    CALL(device, SetFVF, D3DFVF_XYZRHW | D3DFVF_TEX1 | D3DFVF_TEXCOORDSIZE3(0));
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, corners, sizeof(corners[0]));
    return read_target(device);
}

D3DCOLOR look_up(IDirect3DDevice9 *device, struct vector coordinates)
{
    const struct vector corners[] = {coordinates, coordinates, coordinates, coordinates};

    return pixel_at(show_coordinates(device, 4, corners), 1, 1);
}

struct vector face_direction(D3DCUBEMAP_FACES face, double u, double v)
{
    const double right = 2 * u - 1, up = 1 - 2 * v;
    const struct vector directions[] = {
        [D3DCUBEMAP_FACE_POSITIVE_X] = {1, up, -right}, [D3DCUBEMAP_FACE_NEGATIVE_X] = {-1, up, right},
        [D3DCUBEMAP_FACE_POSITIVE_Y] = {right, 1, -up}, [D3DCUBEMAP_FACE_NEGATIVE_Y] = {right, -1, up},
        [D3DCUBEMAP_FACE_POSITIVE_Z] = {right, up, 1},  [D3DCUBEMAP_FACE_NEGATIVE_Z] = {-right, up, -1},
    };

    return directions[face];
}

struct picture show_face(IDirect3DDevice9 *device, D3DCUBEMAP_FACES face, UINT size)
{
    const struct vector corners[] = {face_direction(face, 0, 0), face_direction(face, 1, 0), face_direction(face, 0, 1),
                                     face_direction(face, 1, 1)};

    return show_coordinates(device, size, corners);
}

struct picture show_texture(IDirect3DDevice9 *device, IDirect3DTexture9 *texture, UINT size)
{
    bind_texture(device, 0, texture);
    draw_rectangle(device, RECTANGLE(0, 0, size, size), 0.5f, WHITE);
    return read_target(device);
}
