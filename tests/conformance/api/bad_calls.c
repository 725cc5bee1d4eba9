/* Calls that make no sense get an error or do no harm, and the next frame is right. Windows crashes on some of them,
 * so those cases run on d3d9gl only. */
#include "conformance/common/common.h"

#define EXPECT_FAILURE(object, method, ...)                                                                            \
    CHECK_THAT(FAILED(INVOKE(object, method, ##__VA_ARGS__)), "%s(%s) succeeded", #method, #__VA_ARGS__)
#define ALL_ONES 0xffffffffu

static void require_d3d9gl(void)
{
    if (!running_on_d3d9gl())
        skip_case("other implementations need not survive these calls");
}

static void check_next_frame(IDirect3DDevice9 *device)
{
    clear_target(device);
    draw_rectangle(device, RECTANGLE(3, 4, 30, 40), 0.5f, GREEN);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(3, 4, 30, 40), GREEN, BACKGROUND);
}

TEST(bad_call, null_pointers_to_the_device)
{
    require_d3d9gl();
    EXPECT_INVALID(direct3d(), GetAdapterIdentifier, 0, 0, NULL);
    EXPECT_INVALID(direct3d(), GetAdapterDisplayMode, 0, NULL);
    EXPECT_INVALID(direct3d(), EnumAdapterModes, 0, D3DFMT_X8R8G8B8, 0, NULL);
    EXPECT_INVALID(direct3d(), GetDeviceCaps, 0, D3DDEVTYPE_HAL, NULL);
    EXPECT_INVALID(direct3d(), CreateDevice, 0, D3DDEVTYPE_HAL, NULL, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL, NULL);
    EXPECT_FAILURE(device, QueryInterface, &IID_IUnknown, NULL);
    EXPECT_INVALID(device, GetDirect3D, NULL);
    EXPECT_INVALID(device, GetDeviceCaps, NULL);
    EXPECT_INVALID(device, GetCreationParameters, NULL);
    EXPECT_INVALID(device, GetDisplayMode, 0, NULL);
    EXPECT_INVALID(device, CreateTexture, 4, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, NULL, NULL);
    EXPECT_INVALID(device, CreateCubeTexture, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, NULL, NULL);
    EXPECT_INVALID(device, CreateVolumeTexture, 4, 4, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, NULL, NULL);
    EXPECT_INVALID(device, CreateVertexBuffer, 4, 0, 0, D3DPOOL_MANAGED, NULL, NULL);
    EXPECT_INVALID(device, CreateIndexBuffer, 4, 0, D3DFMT_INDEX16, D3DPOOL_MANAGED, NULL, NULL);
    EXPECT_INVALID(device, CreateRenderTarget, 4, 4, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE, 0, FALSE, NULL, NULL);
    EXPECT_INVALID(device, CreateOffscreenPlainSurface, 4, 4, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM, NULL, NULL);
    EXPECT_INVALID(device, CreateVertexDeclaration, NULL, NULL);
    EXPECT_INVALID(device, CreateStateBlock, D3DSBT_ALL, NULL);
    EXPECT_INVALID(device, UpdateSurface, NULL, NULL, NULL, NULL);
    EXPECT_INVALID(device, UpdateTexture, NULL, NULL);
    EXPECT_INVALID(device, GetRenderTargetData, current_target(device), NULL);
    EXPECT_INVALID(device, StretchRect, NULL, NULL, current_target(device), NULL, D3DTEXF_NONE);
    EXPECT_INVALID(device, ColorFill, NULL, NULL, RED);
    EXPECT_INVALID(device, SetRenderTarget, 0, NULL);
    EXPECT_INVALID(device, GetRenderTarget, 0, NULL);
    EXPECT_INVALID(device, GetDepthStencilSurface, NULL);
    EXPECT_INVALID(device, SetTransform, D3DTS_VIEW, NULL);
    EXPECT_INVALID(device, GetTransform, D3DTS_VIEW, NULL);
    EXPECT_INVALID(device, MultiplyTransform, D3DTS_VIEW, NULL);
    EXPECT_INVALID(device, SetViewport, NULL);
    EXPECT_INVALID(device, GetViewport, NULL);
    EXPECT_INVALID(device, SetMaterial, NULL);
    EXPECT_INVALID(device, GetMaterial, NULL);
    EXPECT_INVALID(device, SetLight, 0, NULL);
    EXPECT_INVALID(device, GetLight, 0, NULL);
    EXPECT_INVALID(device, SetClipPlane, 0, NULL);
    EXPECT_INVALID(device, GetClipPlane, 0, NULL);
    EXPECT_INVALID(device, SetScissorRect, NULL);
    EXPECT_INVALID(device, GetScissorRect, NULL);
    EXPECT_INVALID(device, GetRenderState, D3DRS_ZENABLE, NULL);
    EXPECT_INVALID(device, GetTextureStageState, 0, D3DTSS_COLOROP, NULL);
    EXPECT_INVALID(device, GetSamplerState, 0, D3DSAMP_ADDRESSU, NULL);
    EXPECT_INVALID(device, GetTexture, 0, NULL);
    EXPECT_INVALID(device, GetFVF, NULL);
    EXPECT_INVALID(device, GetIndices, NULL);
    EXPECT_INVALID(device, GetVertexDeclaration, NULL);
    EXPECT_INVALID(device, GetStreamSource, 0, NULL, NULL, NULL);
    EXPECT_INVALID(device, SetPaletteEntries, 0, NULL);
    CALL(device, SetFVF, COLORED_FVF);
    EXPECT_INVALID(device, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 1, NULL, 16);
    EXPECT_INVALID(device, DrawIndexedPrimitiveUP, D3DPT_TRIANGLELIST, 0, 3, 1, NULL, D3DFMT_INDEX16, NULL, 16);
    EXPECT_INVALID(device, ProcessVertices, 0, 0, 1, NULL, NULL, 0);
    check_next_frame(device);
}

TEST(bad_call, null_pointers_to_resources)
{
    IDirect3DCubeTexture9 *cube = create_solid_cube(device, 4, face_colors);
    IDirect3DVolumeTexture9 *volume = make_volume(device, 2, 1, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
    IDirect3DVertexBuffer9 *buffer = make_vertices(device, NULL, 16, 0, D3DPOOL_MANAGED);
    IDirect3DSurface9 *face = face_of(cube, 0, 0);

    require_d3d9gl();
    EXPECT_INVALID(cube, GetCubeMapSurface, 0, 0, NULL);
    EXPECT_INVALID(cube, GetLevelDesc, 0, NULL);
    EXPECT_INVALID(cube, LockRect, 0, 0, NULL, NULL, 0);
    EXPECT_INVALID(cube, GetDevice, NULL);
    EXPECT_INVALID(cube, SetPrivateData, &IID_IUnknown, NULL, 4, 0);
    EXPECT_INVALID(cube, AddDirtyRect, 6, NULL);
    EXPECT_INVALID(face, GetDesc, NULL);
    EXPECT_INVALID(face, LockRect, NULL, NULL, 0);
    EXPECT_FAILURE(face, GetContainer, &IID_IUnknown, NULL);
    EXPECT_INVALID(volume, LockBox, 0, NULL, NULL, 0);
    EXPECT_INVALID(volume, GetVolumeLevel, 0, NULL);
    EXPECT_INVALID(buffer, Lock, 0, 0, NULL, 0);
    EXPECT_INVALID(buffer, GetDesc, NULL);
    fill_surface(face, WHITE);
    bind_texture(device, 0, cube);
    CHECK_COLOR(look_up(device, VECTOR(1, 0, 0)), WHITE, 0);
}

TEST(bad_call, stage_above_seven_is_accepted)
{
    CALL(device, SetTextureStageState, 8, D3DTSS_TEXCOORDINDEX, 0);
    CALL(device, SetTextureStageState, 15, D3DTSS_TEXTURETRANSFORMFLAGS, 0);
    check_next_frame(device);
}

TEST(bad_call, indices_out_of_range_touch_nothing)
{
    static const DWORD indices[] = {600, 0x10000, 0x7fffffff, ALL_ONES};
    const D3DMATRIX zero = {0};
    D3DMATRIX matrix;
    DWORD value;

    require_d3d9gl();
    IDirect3DTexture9 *texture = create_solid_texture(device, RED);
    FOR_EACH (index, indices) {
        IDirect3DBaseTexture9 *bound = NULL;
        IDirect3DSurface9 *surface;

        INVOKE(device, SetRenderState, *index, ALL_ONES);
        INVOKE(device, GetRenderState, *index, &value);
        INVOKE(device, SetTextureStageState, *index, D3DTSS_COLOROP, D3DTOP_SUBTRACT);
        INVOKE(device, SetTextureStageState, 0, *index, ALL_ONES);
        INVOKE(device, GetTextureStageState, *index, *index, &value);
        INVOKE(device, SetSamplerState, *index, D3DSAMP_ADDRESSU, ALL_ONES);
        INVOKE(device, SetSamplerState, 0, *index, ALL_ONES);
        INVOKE(device, GetSamplerState, *index, *index, &value);
        INVOKE(device, SetTexture, *index, (IDirect3DBaseTexture9 *)texture);
        INVOKE(device, GetTexture, *index, &bound);
        INVOKE(device, SetTransform, *index, &zero);
        INVOKE(device, GetTransform, *index, &matrix);
        INVOKE(device, SetClipPlane, *index, zero.m[0]);
        CHECK(release_later(bound) == NULL);
        EXPECT_INVALID(device, SetStreamSource, *index, NULL, 0, 0);
        EXPECT_INVALID(device, SetStreamSourceFreq, *index, 1);
        EXPECT_INVALID(device, SetRenderTarget, *index, current_target(device));
        EXPECT_INVALID(device, GetRenderTarget, *index, &surface);
    }
    check_next_frame(device);
}

TEST(bad_call, nonsense_values_in_every_state)
{
    static const DWORD values[] = {0, 77, 0x7fc00000, ALL_ONES};
    IDirect3DStateBlock9 *defaults;

    require_d3d9gl();
    CALL(device, CreateStateBlock, D3DSBT_ALL, &defaults);
    release_later(defaults);
    bind_texture(device, 0, create_solid_cube(device, 2, face_colors));
    FOR_EACH (value, values) {
        for (DWORD state = 0; state <= D3DRS_BLENDOPALPHA; ++state)
            INVOKE(device, SetRenderState, state, *value);
        for (DWORD state = 0; state <= D3DSAMP_DMAPOFFSET; ++state)
            INVOKE(device, SetSamplerState, 0, state, *value);
        INVOKE(device, SetTextureStageState, 0, D3DTSS_TEXCOORDINDEX, *value);
        draw_transformed_quad(device, 0.5f, RED);
        for (DWORD state = 0; state <= D3DTSS_CONSTANT; ++state)
            INVOKE(device, SetTextureStageState, 1, state, *value);
        draw_transformed_quad(device, 0.5f, RED);
        set_color_stage(device, 1, D3DTOP_ADD, *value, *value);
        draw_transformed_quad(device, 0.5f, RED);
    }
    CALL(defaults, Apply);
    check_next_frame(device);
}

TEST(bad_call, impossible_textures)
{
    static const struct {
        const char *why;
        UINT size;
        DWORD usage;
        D3DFORMAT format;
        D3DPOOL pool;
    } rows[] = {
        {"no size", 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED},
        {"no format", 4, 0, D3DFMT_UNKNOWN, D3DPOOL_MANAGED},
        {"an unknown format", 4, 0, MAKEFOURCC('N', 'O', 'P', 'E'), D3DPOOL_MANAGED},
        {"a managed target", 4, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED},
        {"a target in system memory", 4, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM},
        {"managed and dynamic", 4, D3DUSAGE_DYNAMIC, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED},
        {"a compressed target", 4, D3DUSAGE_RENDERTARGET, D3DFMT_DXT1, D3DPOOL_DEFAULT},
        {"part of a block", 6, 0, D3DFMT_DXT1, D3DPOOL_MANAGED},
        {"automatic mipmaps in system memory", 4, D3DUSAGE_AUTOGENMIPMAP, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM},
        {"write-only", 4, D3DUSAGE_WRITEONLY, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT},
    };

    FOR_EACH (row, rows) {
        IDirect3DCubeTexture9 *cube = NULL;
        IDirect3DTexture9 *texture = NULL;

        describe("%s", row->why);
        EXPECT_INVALID(device, CreateTexture, row->size, row->size, 1, row->usage, row->format, row->pool, &texture,
                       NULL);
        EXPECT_INVALID(device, CreateCubeTexture, row->size, 1, row->usage, row->format, row->pool, &cube, NULL);
        CHECK(!release_later(texture) && !release_later(cube));
    }
}

TEST(bad_call, sizes_that_overflow)
{
    static const UINT sizes[] = {0x10000, 0x40000000, 0x80000000, ALL_ONES};
    IDirect3DVolumeTexture9 *volume;
    IDirect3DVertexBuffer9 *vertices;
    IDirect3DCubeTexture9 *cube;
    IDirect3DTexture9 *texture;
    IDirect3DSurface9 *surface;

    require_d3d9gl();
    FOR_EACH (size, sizes) {
        for (D3DPOOL pool = D3DPOOL_DEFAULT; pool <= D3DPOOL_SCRATCH; ++pool) {
            describe("size %#x, pool %u", *size, pool);
            EXPECT_FAILURE(device, CreateTexture, *size, *size, 0, 0, D3DFMT_A8R8G8B8, pool, &texture, NULL);
            EXPECT_FAILURE(device, CreateCubeTexture, *size, 1, 0, D3DFMT_A8R8G8B8, pool, &cube, NULL);
            EXPECT_FAILURE(device, CreateVolumeTexture, *size, *size, *size, 1, 0, D3DFMT_L8, pool, &volume, NULL);
            EXPECT_FAILURE(device, CreateOffscreenPlainSurface, *size, *size, D3DFMT_A8R8G8B8, pool, &surface, NULL);
        }
        EXPECT_FAILURE(device, CreateRenderTarget, *size, *size, D3DFMT_A8R8G8B8, 0, 0, FALSE, &surface, NULL);
        EXPECT_FAILURE(device, CreateDepthStencilSurface, *size, *size, D3DFMT_D24S8, 0, 0, FALSE, &surface, NULL);
    }
    describe("single calls");
    EXPECT_FAILURE(device, CreateVolumeTexture, 2048, 2048, 2048, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &volume,
                   NULL);
    EXPECT_FAILURE(device, CreateVertexBuffer, ALL_ONES, 0, 0, D3DPOOL_MANAGED, &vertices, NULL);
    EXPECT_INVALID(device, CreateCubeTexture, 4, ALL_ONES, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &cube, NULL);
    EXPECT_INVALID(device, CreateCubeTexture, 4, 1, 0, D3DFMT_A8R8G8B8, 9, &cube, NULL);
    check_next_frame(device);
}

TEST(bad_call, locks_past_the_end_of_a_buffer)
{
    static const struct {
        UINT offset, size;
    } rows[] = {{60, 8}, {64, 4}, {1000, 0}, {4, ALL_ONES}, {ALL_ONES, 8}, {0x80000000, 0x80000004}};
    struct colored_vertex corners[4];

    require_d3d9gl();
    rectangle_strip(corners, WHOLE_TARGET, 0.5f, BLUE);
    IDirect3DVertexBuffer9 *buffer = make_vertices(device, corners, sizeof(corners), 0, D3DPOOL_DEFAULT);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, SetStreamSource, 0, buffer, 0, sizeof(corners[0]));
    FOR_EACH (row, rows) {
        void *memory;

        describe("offset %#x, size %#x", row->offset, row->size);
        if (SUCCEEDED(INVOKE(buffer, Lock, row->offset, row->size, &memory, 0)))
            CALL(buffer, Unlock);
        clear_target(device);
        CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
        CHECK_CENTER(device, BLUE, 0);
    }
}

TEST(bad_call, draws_past_the_end_of_a_buffer)
{
    static const DWORD wild_indices[] = {0, 1, 0x7fffffff, 2, ALL_ONES, 50000};
    static const UINT counts[] = {3, 100000, 0x55555556, ALL_ONES};
    struct colored_vertex corners[4];

    require_d3d9gl();
    rectangle_strip(corners, WHOLE_TARGET, 0.5f, BLUE);
    IDirect3DIndexBuffer9 *indices = make_indices(device, wild_indices, sizeof(wild_indices), D3DFMT_INDEX32);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, SetIndices, indices);
    for (D3DPOOL pool = D3DPOOL_DEFAULT; pool <= D3DPOOL_SYSTEMMEM; ++pool) {
        IDirect3DVertexBuffer9 *buffer = make_vertices(device, corners, sizeof(corners), 0, pool);

        FOR_EACH (count, counts) {
            CALL(device, SetStreamSource, 0, buffer, 0, sizeof(corners[0]));
            INVOKE(device, DrawPrimitive, D3DPT_TRIANGLELIST, 0, *count);
            INVOKE(device, DrawPrimitive, D3DPT_TRIANGLEFAN, *count, 2);
            INVOKE(device, DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 0, 4, 0, 2);
            INVOKE(device, DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 0, 4, 0, *count);
            INVOKE(device, DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 0, *count, *count, 1);
            INVOKE(device, DrawIndexedPrimitive, D3DPT_LINELIST, (INT)*count, 0, 4, 0, 1);
            INVOKE(device, DrawIndexedPrimitive, D3DPT_LINELIST, -5, *count, 4, 0, 1);
            INVOKE(device, SetStreamSource, 0, buffer, *count & ~3u, sizeof(corners[0]));
            INVOKE(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
            INVOKE(device, SetStreamSource, 0, buffer, 0, *count);
            INVOKE(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
        }
    }
    INVOKE(device, DrawIndexedPrimitiveUP, D3DPT_TRIANGLELIST, 0, 4, 2, wild_indices, D3DFMT_INDEX32, corners,
           sizeof(corners[0]));
    EXPECT_FAILURE(device, DrawPrimitiveUP, D3DPT_TRIANGLELIST, ALL_ONES, corners, sizeof(corners[0]));
    EXPECT_INVALID(device, DrawPrimitiveUP, 0, 1, corners, sizeof(corners[0]));
    EXPECT_INVALID(device, DrawPrimitiveUP, 7, 1, corners, sizeof(corners[0]));
    check_next_frame(device);
}

TEST(bad_call, rectangles_outside_a_surface)
{
    static const RECT areas[] = {
        {-1, 0, 4, 4}, {0, 0, 9, 4}, {4, 4, 2, 6}, {0, 0, INT32_MAX, INT32_MAX}, {INT32_MIN, 0, 4, 4}};
    IDirect3DSurface9 *target = make_target(device, 8, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE);
    IDirect3DSurface9 *memory = make_plain(device, 8, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM);

    require_d3d9gl();
    CALL(device, ColorFill, target, NULL, BLUE);
    FOR_EACH (area, areas) {
        describe("rectangle %d", (int)(area - areas));
        EXPECT_INVALID(device, StretchRect, target, area, current_target(device), NULL, D3DTEXF_POINT);
        EXPECT_INVALID(device, StretchRect, current_target(device), NULL, target, area, D3DTEXF_POINT);
        EXPECT_INVALID(device, UpdateSurface, memory, area, target, NULL);
        INVOKE(device, ColorFill, target, area, BLUE);
        CALL(device, Clear, 1, (const D3DRECT *)area, D3DCLEAR_TARGET, RED, 0, 0);
    }
    EXPECT_INVALID(device, UpdateSurface, memory, NULL, target, &(POINT){INT32_MAX, 0});
    CHECK_EQUAL(count_pixels(read_surface(target), BLUE), 64);
    check_next_frame(device);
}

TEST(bad_call, cursor_from_a_surface_that_cannot_be_locked)
{
    require_d3d9gl();
    CALL(device, SetCursorProperties, 0, 0, make_target(device, 32, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE));
    check_next_frame(device);
}

TEST(bad_call, presenting_to_the_ends_of_the_integers)
{
    static const RECT areas[] = {
        {INT32_MIN, INT32_MIN, INT32_MAX, INT32_MAX}, {8, 8, INT32_MAX, INT32_MAX}, {INT32_MAX, 0, INT32_MIN, 8}};

    require_d3d9gl();
    CALL(device, EndScene);
    FOR_EACH (area, areas)
        CALL(device, Present, NULL, area, NULL, NULL);
    CALL(device, BeginScene);
    check_next_frame(device);
}

TEST(bad_call, objects_of_another_device)
{
    require_d3d9gl();
    IDirect3DDevice9 *other = create_device(D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_FPU_PRESERVE);
    IDirect3DSurface9 *memory = make_plain(other, TARGET_SIZE, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM);
    IDirect3DVertexBuffer9 *vertices = make_vertices(other, NULL, 64, 0, D3DPOOL_DEFAULT);

    EXPECT_INVALID(device, SetRenderTarget, 0, current_target(other));
    EXPECT_INVALID(device, SetDepthStencilSurface, current_depth(other));
    EXPECT_INVALID(device, StretchRect, current_target(other), NULL, current_target(device), NULL, D3DTEXF_NONE);
    EXPECT_INVALID(device, ColorFill, current_target(other), NULL, RED);
    INVOKE(device, GetRenderTargetData, current_target(other), memory);
    INVOKE(device, UpdateSurface, memory, NULL, current_target(device), NULL);
    INVOKE(device, SetTexture, 0, (IDirect3DBaseTexture9 *)create_solid_texture(other, RED));
    INVOKE(device, SetStreamSource, 0, vertices, 0, 16);
    CALL(device, SetFVF, COLORED_FVF);
    INVOKE(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
    bind_texture(device, 0, NULL);
    check_next_frame(device);
    check_next_frame(other);
}

TEST(bad_call, surfaces_in_the_wrong_role)
{
    IDirect3DSurface9 *level = level_of(make_texture(device, TARGET_SIZE, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT), 0);

    EXPECT_INVALID(device, SetRenderTarget, 0, level);
    EXPECT_INVALID(device, SetRenderTarget, 0, current_depth(device));
    EXPECT_INVALID(device, ColorFill, level, NULL, RED);
    check_next_frame(device);
}

TEST(bad_call, malformed_declarations)
{
    static const struct {
        const char *why;
        D3DVERTEXELEMENT9 elements[3];
    } rows[] = {
        {"an unaligned offset",
         {ELEMENT(0, 0, FLOAT3, POSITION, 0), ELEMENT(0, 13, D3DCOLOR, COLOR, 0), D3DDECL_END()}},
        {"an unused type", {ELEMENT(0, 0, FLOAT3, POSITION, 0), ELEMENT(0, 12, UNUSED, COLOR, 0), D3DDECL_END()}},
        {"an unknown type", {ELEMENT(0, 0, FLOAT3, POSITION, 0), {0, 12, 99, 0, D3DDECLUSAGE_COLOR, 0}, D3DDECL_END()}},
    };

    FOR_EACH (row, rows) {
        IDirect3DVertexDeclaration9 *declaration = NULL;

        describe("%s", row->why);
        EXPECT(E_FAIL, device, CreateVertexDeclaration, row->elements, &declaration);
        release_later(declaration);
    }
}
