/* Seeded sequences of small draws and state changes, which an implementation is tempted to merge or filter. Every
 * channel is 0 or 255, so the picture can be painted exactly on the CPU. */
#include "conformance/common/common.h"
#include "conformance/common/random.h"

enum {
    USUAL_SEEDS = 6,
    STEPS = 400,
    MESH_COUNT = 4,
    TEXTURE_COUNT = 3,
    RING_SLOTS = 5,
    /* How far out of view a mesh may be put. */
    MARGIN = 16,
    STRIDE = sizeof(struct colored_vertex),
    QUAD_BYTES = 4 * STRIDE
};

struct mesh {
    RECT area;
    D3DCOLOR color;
    struct colored_vertex corners[4];
    IDirect3DVertexBuffer9 *buffer;
};

struct painter {
    IDirect3DDevice9 *device;
    struct mesh meshes[MESH_COUNT];
    IDirect3DTexture9 *textures[TEXTURE_COUNT];
    D3DCOLOR texture_colors[TEXTURE_COUNT];
    IDirect3DIndexBuffer9 *indices;
    IDirect3DVertexBuffer9 *ring;
    UINT ring_slot, texture;
    POINT shift;
    RECT scissor;
    bool is_lit, adds;
    D3DCOLOR emissive, factor;
    D3DCOLOR pixels[TARGET_SIZE][TARGET_SIZE];
};

/* The strip's two triangles as a list, then as a fan. */
static const WORD quad_indices[] = {0, 1, 2, 2, 1, 3, 0, 1, 3, 2};

static D3DCOLOR random_color(void)
{
    return ONE_OF(WHITE, WHITE, YELLOW, CYAN, MAGENTA, RED, GREEN, BLUE);
}

static void reshape(struct mesh *mesh)
{
    mesh->area.right = 1 + random_below(12);
    mesh->area.bottom = 1 + random_below(12);
    mesh->color = random_color();
    rectangle_strip(mesh->corners, mesh->area, 0.5f, mesh->color);
}

static void write_quad(IDirect3DVertexBuffer9 *buffer, UINT slot, DWORD flags, const struct mesh *mesh)
{
    void *memory;

    CALL(buffer, Lock, slot * QUAD_BYTES, QUAD_BYTES, &memory, flags);
    memcpy(memory, mesh->corners, QUAD_BYTES);
    CALL(buffer, Unlock);
}

static void change_material(struct painter *painter)
{
    painter->emissive = random_color();
    const struct vector color = vector_from_color(painter->emissive);
    const D3DMATERIAL9 material = {.Emissive = {color.x, color.y, color.z}};

    CALL(painter->device, SetMaterial, &material);
}

static void change_something(struct painter *painter)
{
    IDirect3DDevice9 *device = painter->device;
    const UINT texture = random_below(TEXTURE_COUNT);
    struct mesh *mesh = &painter->meshes[random_below(MESH_COUNT)];

    switch (random_below(24)) {
    case 0:
        CALL(device, SetRenderState, D3DRS_LIGHTING, painter->is_lit = random_below(2));
        break;
    case 1:
        CALL(device, SetRenderState, D3DRS_ALPHABLENDENABLE, painter->adds = random_below(2));
        break;
    case 2:
        CALL(device, SetRenderState, D3DRS_TEXTUREFACTOR, painter->factor = random_color());
        break;
    case 3:
        bind_texture(device, 0, painter->textures[painter->texture = texture]);
        break;
    case 4:
        fill_surface(level_of(painter->textures[texture], 0), painter->texture_colors[texture] = random_color());
        break;
    case 5:
        reshape(mesh);
        write_quad(mesh->buffer, 0, 0, mesh);
        break;
    case 6:
        painter->scissor.left = random_below(24);
        CALL(device, SetScissorRect, &painter->scissor);
        break;
    case 7:
    case 8:
    case 9:
        change_material(painter);
        break;
    default:
        painter->shift.x = (LONG)random_below(TARGET_SIZE + 2 * MARGIN) - MARGIN;
        painter->shift.y = (LONG)random_below(TARGET_SIZE + 2 * MARGIN) - MARGIN;
        set_matrix(device, D3DTS_WORLD, matrix_translation(painter->shift.x / 32.0f, painter->shift.y / -32.0f, 0));
    }
}

static void submit(struct painter *painter, DWORD way, const struct mesh *mesh)
{
    IDirect3DDevice9 *device = painter->device;

    CALL(device, SetStreamSource, 0, way == 5 ? painter->ring : mesh->buffer, 0, STRIDE);
    CALL(device, SetIndices, painter->indices);
    if (way == 0) {
        CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, mesh->corners, STRIDE);
    } else if (way == 1) {
        CALL(device, DrawIndexedPrimitiveUP, D3DPT_TRIANGLELIST, 0, 4, 2, quad_indices, D3DFMT_INDEX16, mesh->corners,
             STRIDE);
    } else if (way == 2) {
        CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
    } else if (way < 5) {
        CALL(device, DrawIndexedPrimitive, way == 3 ? D3DPT_TRIANGLELIST : D3DPT_TRIANGLEFAN, 0, 0, 4, way == 3 ? 0 : 6,
             2);
    } else {
        const UINT slot = painter->ring_slot++ % RING_SLOTS;

        write_quad(painter->ring, slot, slot ? D3DLOCK_NOOVERWRITE : D3DLOCK_DISCARD, mesh);
        CALL(device, DrawIndexedPrimitive, D3DPT_TRIANGLELIST, slot * 4, 0, 4, 0, 2);
    }
}

static void paint(struct painter *painter, const struct mesh *mesh)
{
    const D3DCOLOR diffuse = painter->is_lit ? painter->emissive : mesh->color;
    const D3DCOLOR color = diffuse & painter->texture_colors[painter->texture] & painter->factor;

    for (LONG y = painter->shift.y; y < painter->shift.y + mesh->area.bottom; ++y) {
        for (LONG x = painter->shift.x; x < painter->shift.x + mesh->area.right; ++x) {
            if (x >= painter->scissor.left && x < TARGET_SIZE && y >= 0 && y < TARGET_SIZE)
                painter->pixels[y][x] = color | (painter->adds ? painter->pixels[y][x] : 0);
        }
    }
}

static struct painter *start_painting(IDirect3DDevice9 *device)
{
    struct painter *painter = scratch_memory(sizeof(*painter));

    *painter =
        (struct painter){.device = device, .scissor = WHOLE_TARGET, .is_lit = true, .adds = true, .factor = WHITE};
    for (UINT i = 0; i < MESH_COUNT; ++i) {
        reshape(&painter->meshes[i]);
        painter->meshes[i].buffer = make_vertices(device, painter->meshes[i].corners, QUAD_BYTES, 0, i % 3);
    }
    for (UINT i = 0; i < TEXTURE_COUNT; ++i)
        painter->textures[i] = create_solid_texture(device, painter->texture_colors[i] = WHITE);
    painter->indices = make_indices(device, quad_indices, sizeof(quad_indices), D3DFMT_INDEX16);
    painter->ring = make_vertices(device, NULL, RING_SLOTS * QUAD_BYTES, D3DUSAGE_DYNAMIC, D3DPOOL_DEFAULT);
    change_material(painter);
    bind_texture(device, 0, painter->textures[0]);
    set_blending(device, D3DBLEND_ONE, D3DBLEND_ONE);
    set_color_stage(device, 1, D3DTOP_MODULATE, D3DTA_TFACTOR, D3DTA_CURRENT);
    CALL(device, SetRenderState, D3DRS_SCISSORTESTENABLE, TRUE);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, 0, 1, 0);
    return painter;
}

static void check_sequences(IDirect3DDevice9 *device)
{
    random_seed(0);
    struct painter *painter = start_painting(device);

    for (uint32_t seed = 0; seed < seed_count(USUAL_SEEDS); ++seed) {
        DWORD way = 0;

        random_seed(seed);
        describe("seed %u", seed);
        for (int step = 0; step < STEPS; ++step) {
            const struct mesh *mesh = &painter->meshes[random_below(MESH_COUNT)];

            way = random_below(5) ? way : random_below(6);
            change_something(painter);
            submit(painter, way, mesh);
            paint(painter, mesh);
            /* Only d3d9gl promises to keep a discarded back buffer. */
            if (step == STEPS / 2 && running_on_d3d9gl())
                CALL(device, Present, NULL, NULL, NULL, NULL);
        }
        const struct picture picture = read_target(device);
        for (UINT i = 0; i < TARGET_SIZE * TARGET_SIZE; ++i) {
            const D3DCOLOR expected = painter->pixels[i / TARGET_SIZE][i % TARGET_SIZE];

            if (picture.pixels[i] != expected && !CHECK_PIXEL(picture, i % TARGET_SIZE, i / TARGET_SIZE, expected, 0))
                return;
        }
    }
}

TEST(sequence, matches_the_painter)
{
    check_sequences(device);
}

#define TEST_WITHOUT_SWITCH(name)                                                                                      \
    TEST_WITH_OPTIONS(sequence, without_##name, #name "=off")                                                          \
    {                                                                                                                  \
        check_sequences(device);                                                                                       \
    }

TEST_WITHOUT_SWITCH(filter_state)
TEST_WITHOUT_SWITCH(merge_draws)
TEST_WITHOUT_SWITCH(cull_meshes)
TEST_WITHOUT_SWITCH(pool_buffers)
TEST_WITHOUT_SWITCH(stream_small_draws)
TEST_WITHOUT_SWITCH(persistent_rings)
TEST_WITHOUT_SWITCH(direct_vertices)
TEST_WITHOUT_SWITCH(batch_commands)
TEST_WITHOUT_SWITCH(early_flush)
TEST_WITHOUT_SWITCH(lend_back_buffer)
TEST_WITHOUT_SWITCH(blit_present)
TEST_WITHOUT_SWITCH(simd)

TEST_WITH_OPTIONS(sequence, in_numbered_draws, "number_draws=always")
{
    check_sequences(device);
}

TEST_WITH_OPTIONS(sequence, on_the_shelf, "merge_textures=always")
{
    check_sequences(device);
}
