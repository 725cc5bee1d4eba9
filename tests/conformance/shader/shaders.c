#include "shaders.h"

#include "assembler.h"

enum {
    RAMP_SIZE = 16
};

const DWORD *shader_tokens(const char *source)
{
    const size_t capacity = strlen(source) + 1;
    uint32_t *tokens = scratch_memory(capacity * sizeof(*tokens));

    assemble(source, tokens, capacity);
    return (const DWORD *)tokens;
}

void use_shaders(IDirect3DDevice9 *device, const char *vertex_source, const char *pixel_source)
{
    IDirect3DVertexShader9 *vertex = NULL;
    IDirect3DPixelShader9 *pixel = NULL;

    if (vertex_source) {
        CALL(device, CreateVertexShader, shader_tokens(vertex_source), &vertex);
        release_later(vertex);
    }
    if (pixel_source) {
        CALL(device, CreatePixelShader, shader_tokens(pixel_source), &pixel);
        release_later(pixel);
    }
    CALL(device, SetVertexShader, vertex);
    CALL(device, SetPixelShader, pixel);
}

void set_constant(IDirect3DDevice9 *device, UINT index, struct vector value)
{
    const float floats[] = {value.x, value.y, value.z, value.w};

    CALL(device, SetVertexShaderConstantF, index, floats, 1);
    if (index < 224)
        CALL(device, SetPixelShaderConstantF, index, floats, 1);
}

void use_float_target(IDirect3DDevice9 *device)
{
    CALL(device, SetRenderTarget, 0, make_target(device, TARGET_SIZE, D3DFMT_A32B32G32R32F, D3DMULTISAMPLE_NONE));
    CALL(device, SetRenderState, D3DRS_ZENABLE, FALSE);
}

struct vector read_float_pixel(IDirect3DDevice9 *device, UINT x, UINT y)
{
    IDirect3DSurface9 *copy = make_plain(device, TARGET_SIZE, D3DFMT_A32B32G32R32F, D3DPOOL_SYSTEMMEM);
    D3DLOCKED_RECT locked;
    float pixel[4];

    CALL(device, GetRenderTargetData, current_target(device), copy);
    CALL(copy, LockRect, &locked, NULL, D3DLOCK_READONLY);
    memcpy(pixel, (const BYTE *)locked.pBits + y * locked.Pitch + x * sizeof(pixel), sizeof(pixel));
    CALL(copy, UnlockRect);
    return VECTOR(pixel[0], pixel[1], pixel[2], pixel[3]);
}

static void draw_between(IDirect3DDevice9 *device, const struct vector *left, const struct vector *right)
{
    struct {
        float x, y, z;
        D3DCOLOR diffuse, specular;
        float sets[COORDINATE_SETS][4];
    } corners[4];

    for (int i = 0; i < 4; i++) {
        corners[i].x = i & 1 ? 1 : -1;
        corners[i].y = i & 2 ? -1 : 1;
        corners[i].z = 0.5f;
        corners[i].diffuse = DRAWN_DIFFUSE;
        corners[i].specular = DRAWN_SPECULAR;
        for (int set = 0; set < COORDINATE_SETS; set++) {
            struct vector value = (i & 1 ? right : left)[set];

            for (int j = 0; j < 4; j++)
                corners[i].sets[set][j] = *component(&value, j);
        }
    }
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF,
         D3DFVF_XYZ | D3DFVF_DIFFUSE | D3DFVF_SPECULAR | D3DFVF_TEX4 | D3DFVF_TEXCOORDSIZE4(0) |
             D3DFVF_TEXCOORDSIZE4(1) | D3DFVF_TEXCOORDSIZE4(2) | D3DFVF_TEXCOORDSIZE4(3));
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, corners, sizeof(corners[0]));
}

void draw_with_sets(IDirect3DDevice9 *device, const struct vector sets[COORDINATE_SETS])
{
    draw_between(device, sets, sets);
}

void draw_with_coordinates(IDirect3DDevice9 *device, struct vector coordinates)
{
    draw_gradient(device, coordinates, coordinates);
}

void draw_gradient(IDirect3DDevice9 *device, struct vector left, struct vector right)
{
    draw_between(device, (struct vector[COORDINATE_SETS]){left}, (struct vector[COORDINATE_SETS]){right});
}

bool check_floats_at(struct source_line at, struct vector actual, struct vector expected)
{
    bool close = true;

    for (int i = 0; i < 4; i++)
        close &=
            fabs(*component(&actual, i) - *component(&expected, i)) <= 0.001 * fmax(1, fabs(*component(&expected, i)));
    return check_at(at, close, "the pixel is (%g, %g, %g, %g), not (%g, %g, %g, %g)", actual.x, actual.y, actual.z,
                    actual.w, expected.x, expected.y, expected.z, expected.w);
}

struct vector ramp_at(double u, double v)
{
    return vector_from_color(color_from_floats((floor(u * RAMP_SIZE) + 0.5) / RAMP_SIZE,
                                               (floor(v * RAMP_SIZE) + 0.5) / RAMP_SIZE, 0.2, 0.8));
}

IDirect3DTexture9 *make_ramp(IDirect3DDevice9 *device)
{
    D3DCOLOR texels[RAMP_SIZE * RAMP_SIZE];

    for (int y = 0; y < RAMP_SIZE; y++)
        for (int x = 0; x < RAMP_SIZE; x++)
            texels[y * RAMP_SIZE + x] = vector_to_color(ramp_at((x + 0.5) / RAMP_SIZE, (y + 0.5) / RAMP_SIZE));
    return create_texture(device, RAMP_SIZE, RAMP_SIZE, texels);
}
