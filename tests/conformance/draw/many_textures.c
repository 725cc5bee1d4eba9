/* Long runs of draws that differ in their textures, as a game's do. Each draw fills one cell of the target with the sum
 * of a red texture, a green one and a blue value, so that a wrong one of any shows. */
#include "conformance/common/random.h"
#include "conformance/shader/shaders.h"

enum {
    CELL_SIZE = 2,
    COLUMNS = TARGET_SIZE / CELL_SIZE,
    CELLS = COLUMNS * COLUMNS,
    /* More than a driver has units. */
    TEXTURES = 40,
    /* More than the vertex stage hands over. */
    MANY_CONSTANTS = 10
};

/* Two levels, each of one color. */
struct paint {
    IDirect3DTexture9 *texture;
    D3DCOLOR colors[2];
    UINT lod;
};

struct grid {
    IDirect3DDevice9 *device;
    struct paint reds[TEXTURES], greens[TEXTURES], target;
    IDirect3DVertexBuffer9 *cell;
    uint8_t blue;
    D3DCOLOR expected[CELLS];
};

static const struct corner {
    float x, y, z, u, v;
} corners[] = {
    {-1, 1, 0, 0.5f, 0.5f},
    {-1 + 2.0f / COLUMNS, 1, 0, 0.5f, 0.5f},
    {-1, 1 - 2.0f / COLUMNS, 0, 0.5f, 0.5f},
    {-1 + 2.0f / COLUMNS, 1 - 2.0f / COLUMNS, 0, 0.5f, 0.5f},
};

static void repaint(struct paint *paint, D3DCOLOR channel)
{
    for (UINT level = 0; level < COUNT_OF(paint->colors); ++level) {
        IDirect3DSurface9 *surface;

        CALL(paint->texture, GetSurfaceLevel, level, &surface);
        fill_surface(surface, paint->colors[level] = BLACK | (random_below(256) * 0x010101 & channel));
        INVOKE(surface, Release);
    }
}

static void release_paint(void *paint)
{
    if (((struct paint *)paint)->texture)
        INVOKE(((struct paint *)paint)->texture, Release);
}

static void replace_paint(IDirect3DDevice9 *device, struct paint *paint, D3DCOLOR channel)
{
    release_paint(paint);
    *paint = (struct paint){0};
    CALL(device, CreateTexture, 2, 2, 2, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &paint->texture, NULL);
    repaint(paint, channel);
}

static void set_blue(struct grid *grid, uint8_t blue)
{
    const float share = (float)blue / 255 / MANY_CONSTANTS;

    grid->blue = blue;
    CALL(grid->device, SetRenderState, D3DRS_TEXTUREFACTOR, BLACK | blue);
    for (UINT i = 0; i < MANY_CONSTANTS; ++i)
        CALL(grid->device, SetPixelShaderConstantF, i, (const float[]){0, 0, share, 1}, 1);
}

static struct grid *start_grid(IDirect3DDevice9 *device)
{
    struct grid *grid = scratch_memory(sizeof(*grid));

    random_seed(0);
    grid->device = device;
    for (UINT i = 0; i < TEXTURES; ++i) {
        defer(release_paint, &grid->reds[i]);
        defer(release_paint, &grid->greens[i]);
        replace_paint(device, &grid->reds[i], RED);
        replace_paint(device, &grid->greens[i], GREEN);
    }
    grid->target.texture = make_texture(device, 2, 1, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);
    CALL(device, ColorFill, level_of(grid->target.texture, 0), NULL, grid->target.colors[0] = 0xff770000);
    grid->cell = make_vertices(device, corners, sizeof(corners), 0, D3DPOOL_MANAGED);
    for (DWORD sampler = 0; sampler < 2; ++sampler)
        set_filters(device, sampler, D3DTEXF_POINT, D3DTEXF_POINT);
    set_color_stage(device, 0, D3DTOP_ADD, D3DTA_TEXTURE, D3DTA_TFACTOR);
    set_color_stage(device, 1, D3DTOP_ADD, D3DTA_TEXTURE, D3DTA_CURRENT);
    CALL(device, SetTextureStageState, 1, D3DTSS_TEXCOORDINDEX, 0);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, D3DFVF_XYZ | D3DFVF_TEX1);
    set_blue(grid, 0);
    return grid;
}

/* Seldom, so that long runs remain. */
static void disturb(struct grid *grid, struct paint **red)
{
    switch (random_below(160)) {
    case 0:
        repaint(*red, RED);
        break;
    case 1:
        replace_paint(grid->device, *red, RED);
        break;
    case 2:
    case 3:
        INVOKE((*red)->texture, SetLOD, (*red)->lod = !(*red)->lod);
        break;
    case 4:
        *red = &grid->target;
        break;
    case 5:
    case 6:
    case 7:
        set_blue(grid, random_below(256));
        break;
    default:
        break;
    }
}

static void draw_cell(struct grid *grid, UINT cell)
{
    IDirect3DDevice9 *device = grid->device;
    struct paint *red = &grid->reds[random_below(TEXTURES)], *green = &grid->greens[random_below(TEXTURES)];
    const UINT column = cell % COLUMNS, row = cell / COLUMNS;

    disturb(grid, &red);
    bind_texture(device, 0, red->texture);
    bind_texture(device, 1, green->texture);
    set_matrix(device, D3DTS_WORLD, matrix_translation(2.0f * column / COLUMNS, -2.0f * row / COLUMNS, 0));
    CALL(device, SetStreamSource, 0, grid->cell, 0, sizeof(*corners));
    if (random_below(12))
        CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
    else
        CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, corners, sizeof(*corners));
    grid->expected[cell] = red->colors[red->lod] | green->colors[0] | grid->blue;
}

static void check_frames(struct grid *grid)
{
    for (int frame = 0; frame < 2; ++frame) {
        describe("frame %d", frame);
        clear_target(grid->device);
        for (UINT cell = 0; cell < CELLS; ++cell)
            draw_cell(grid, cell);

        const struct picture picture = read_target(grid->device);
        for (UINT cell = 0; cell < CELLS; ++cell) {
            if (!CHECK_PIXEL(picture, cell % COLUMNS * CELL_SIZE + 1, cell / COLUMNS * CELL_SIZE + 1,
                             grid->expected[cell], 1))
                return;
        }
    }
}

static void check_both_pipelines(IDirect3DDevice9 *device)
{
    struct grid *grid = start_grid(device);

    check_frames(grid);
    use_shaders(device, NULL,
                "ps_2_0; dcl t0; dcl_2d s0; dcl_2d s1; texld r0, t0, s0; texld r1, t0, s1; add r0, r0, r1;"
                "add r0, r0, c0; add r0, r0, c1; add r0, r0, c2; add r0, r0, c3; add r0, r0, c4; add r0, r0, c5;"
                "add r0, r0, c6; add r0, r0, c7; add r0, r0, c8; add r0, r0, c9; mov oC0, r0");
    check_frames(grid);
}

#define TEST_BOTH_PIPELINES(name, options)                                                                             \
    TEST_WITH_OPTIONS(many_textures, name, options)                                                                    \
    {                                                                                                                  \
        check_both_pipelines(device);                                                                                  \
    }

TEST_BOTH_PIPELINES(each_draw_has_its_own, "")
TEST_BOTH_PIPELINES(in_numbered_draws, "number_draws=always")
TEST_BOTH_PIPELINES(on_the_shelf, "merge_textures=always")
TEST_BOTH_PIPELINES(on_the_shelf_with_fewer_extensions,
                    "merge_textures=always;disable_extensions=ARB_shader_draw_parameters,ARB_multi_draw_indirect")

/* The level that one stage asked for must not stay with the texture for another. */
TEST(many_textures, a_lod_set_and_taken_back_reaches_every_stage)
{
    struct grid *grid = start_grid(device);
    struct paint *red = &grid->reds[0];

    bind_texture(device, 0, red->texture);
    bind_texture(device, 1, red->texture);
    for (UINT round = 0; round < 3; ++round) {
        const DWORD stage = round % 2, lod = !stage;

        INVOKE(red->texture, SetLOD, lod);
        set_color_stage(device, 0, D3DTOP_SELECTARG1, stage ? D3DTA_DIFFUSE : D3DTA_TEXTURE, D3DTA_CURRENT);
        set_color_stage(device, 1, stage ? D3DTOP_SELECTARG1 : D3DTOP_DISABLE, D3DTA_TEXTURE, D3DTA_CURRENT);
        CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, corners, sizeof(*corners));
        describe("round %u", round);
        CHECK_PIXEL(read_target(device), 1, 1, red->colors[lod], 0);
    }
}
