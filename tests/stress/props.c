#include "stress.h"

enum {
    EDGE = 8,
    QUAD_FVF = D3DFVF_XYZRHW
};

/* ps_1_1: tex t0, then mov r0, t0. */
static const DWORD show_texture_code[] = {0xffff0101, D3DSIO_TEX, 0xb00f0000, D3DSIO_MOV,
                                          0x800f0000, 0xb0e40000, D3DSIO_END};

static HRESULT create_missing(struct props *props, IDirect3DDevice9 *device, UINT spare_bytes)
{
    if (!props->texture)
        TRY(device, CreateTexture, EDGE, EDGE, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &props->texture, NULL);
    if (!props->cube)
        TRY(device, CreateCubeTexture, EDGE, 1, D3DUSAGE_RENDERTARGET | D3DUSAGE_AUTOGENMIPMAP, D3DFMT_A8R8G8B8,
            D3DPOOL_DEFAULT, &props->cube, NULL);
    if (!props->vertices)
        TRY(device, CreateVertexBuffer, 64 + spare_bytes, 0, QUAD_FVF, D3DPOOL_MANAGED, &props->vertices, NULL);
    if (!props->indices)
        TRY(device, CreateIndexBuffer, 8, D3DUSAGE_DYNAMIC, D3DFMT_INDEX16, D3DPOOL_DEFAULT, &props->indices, NULL);
    if (!props->shader)
        TRY(device, CreatePixelShader, show_texture_code, &props->shader);
    if (!props->block)
        TRY(device, CreateStateBlock, D3DSBT_VERTEXSTATE, &props->block);
    if (!props->query)
        TRY(device, CreateQuery, D3DQUERYTYPE_OCCLUSION, &props->query);
    return D3D_OK;
}

HRESULT props_create(struct props *props, IDirect3DDevice9 *device, D3DCOLOR color)
{
    static const float corners[4][4] = {{-1, -1, 0, 1}, {99, -1, 0, 1}, {-1, 99, 0, 1}, {99, 99, 0, 1}};
    static const uint16_t order[] = {0, 1, 2, 3};
    const HRESULT result = create_missing(props, device, color % 4096);
    D3DLOCKED_RECT locked;
    void *memory;

    if (FAILED(result))
        return result;
    TRY(props->texture, LockRect, 0, &locked, NULL, 0);
    for (int i = 0; i < EDGE * EDGE; i++)
        ((D3DCOLOR *)locked.pBits)[i] = color;
    TRY(props->texture, UnlockRect, 0);
    TRY(props->vertices, Lock, 0, 0, &memory, 0);
    memcpy(memory, corners, sizeof(corners));
    TRY(props->vertices, Unlock);
    TRY(props->indices, Lock, 0, 0, &memory, D3DLOCK_DISCARD);
    memcpy(memory, order, sizeof(order));
    return INVOKE(props->indices, Unlock);
}

static HRESULT fill_cube_face(IDirect3DDevice9 *device, IDirect3DCubeTexture9 *cube)
{
    IDirect3DSurface9 *face;

    TRY(cube, GetCubeMapSurface, D3DCUBEMAP_FACE_POSITIVE_Z, 0, &face);

    const HRESULT result = INVOKE(device, ColorFill, face, NULL, RED);
    INVOKE(face, Release);
    return result;
}

HRESULT props_draw(const struct props *props, IDirect3DDevice9 *device)
{
    const HRESULT result = fill_cube_face(device, props->cube);

    if (FAILED(result))
        return result;
    TRY(props->block, Apply);
    TRY(device, SetFVF, QUAD_FVF);
    TRY(device, SetRenderState, D3DRS_ZENABLE, FALSE);
    TRY(device, SetStreamSource, 0, props->vertices, 0, 16);
    TRY(device, SetIndices, props->indices);
    TRY(props->query, Issue, D3DISSUE_BEGIN);
    TRY(device, SetTexture, 0, (IDirect3DBaseTexture9 *)props->cube);
    TRY(device, SetPixelShader, NULL);
    TRY(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
    TRY(device, SetTexture, 0, (IDirect3DBaseTexture9 *)props->texture);
    TRY(device, SetPixelShader, props->shader);
    TRY(device, DrawIndexedPrimitive, D3DPT_TRIANGLESTRIP, 0, 0, 4, 0, 2);
    return INVOKE(props->query, Issue, D3DISSUE_END);
}

void props_release(struct props *props)
{
    IUnknown *const objects[] = {(IUnknown *)props->texture, (IUnknown *)props->cube,   (IUnknown *)props->vertices,
                                 (IUnknown *)props->indices, (IUnknown *)props->shader, (IUnknown *)props->block,
                                 (IUnknown *)props->query};

    FOR_EACH (object, objects) {
        if (*object)
            INVOKE(*object, Release);
    }
    *props = (struct props){0};
}

static HRESULT copy_corner(IDirect3DDevice9 *device, IDirect3DSurface9 *from, IDirect3DSurface9 *to, D3DCOLOR *color)
{
    D3DLOCKED_RECT locked;

    TRY(device, StretchRect, from, &RECTANGLE(0, 0, 1, 1), to, NULL, D3DTEXF_NONE);
    TRY(to, LockRect, &locked, NULL, D3DLOCK_READONLY);
    *color = *(const D3DCOLOR *)locked.pBits;
    return INVOKE(to, UnlockRect);
}

HRESULT read_corner(IDirect3DDevice9 *device, D3DCOLOR *color)
{
    IDirect3DSurface9 *target, *copy;

    TRY(device, CreateRenderTarget, 1, 1, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE, 0, TRUE, &copy, NULL);
    INVOKE(device, GetRenderTarget, 0, &target);

    const HRESULT result = copy_corner(device, target, copy, color);
    INVOKE(target, Release);
    INVOKE(copy, Release);
    return result;
}
