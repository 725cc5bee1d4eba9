/* Vertex buffers that change between draws. */
#include "conformance/common/common.h"

enum {
    STRIDE = sizeof(struct colored_vertex),
    QUAD_BYTES = 4 * STRIDE
};

static void use_buffer(IDirect3DDevice9 *device, IDirect3DVertexBuffer9 *buffer)
{
    clear_target(device);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, SetStreamSource, 0, buffer, 0, STRIDE);
}

/* Draws pixel i of the 16 by 16 pattern from this place in the buffer. */
static void stream_pixel(IDirect3DDevice9 *device, IDirect3DVertexBuffer9 *buffer, LONG i, UINT slot, DWORD flags)
{
    const LONG x = i % 16, y = i / 16;
    void *memory;

    CALL(buffer, Lock, slot * QUAD_BYTES, QUAD_BYTES, &memory, flags);
    rectangle_strip(memory, RECTANGLE(x, y, x + 1, y + 1), 0.5f, pattern_color(2, x, y));
    CALL(buffer, Unlock);
    CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, slot * 4, 2);
}

TEST(buffer, descriptions)
{
    const DWORD index = 0;
    IDirect3DIndexBuffer9 *indices = make_indices(device, &index, sizeof(index), D3DFMT_INDEX32);
    IDirect3DVertexBuffer9 *vertices, *refused = NULL;
    D3DVERTEXBUFFER_DESC of_vertices;
    D3DINDEXBUFFER_DESC of_indices;

    CALL(device, CreateVertexBuffer, 100, D3DUSAGE_WRITEONLY, COLORED_FVF, D3DPOOL_DEFAULT, &vertices, NULL);
    release_later(vertices);
    CALL(vertices, GetDesc, &of_vertices);
    CHECK(of_vertices.Format == D3DFMT_VERTEXDATA && of_vertices.Size == 100 && of_vertices.FVF == COLORED_FVF);
    CHECK(of_vertices.Usage == D3DUSAGE_WRITEONLY && of_vertices.Pool == D3DPOOL_DEFAULT);
    CALL(indices, GetDesc, &of_indices);
    CHECK(of_indices.Format == D3DFMT_INDEX32 && of_indices.Size == 4 && of_indices.Type == D3DRTYPE_INDEXBUFFER);
    EXPECT_INVALID(device, CreateVertexBuffer, 16, 0, 0, D3DPOOL_SCRATCH, &refused, NULL);
    release_later(refused);
}

TEST(buffer, contents_are_aligned_and_read_back)
{
    for (D3DPOOL pool = D3DPOOL_DEFAULT; pool <= D3DPOOL_SYSTEMMEM; ++pool) {
        IDirect3DVertexBuffer9 *buffer = make_vertices(device, "0123456789abcdef", 17, 0, pool);
        void *whole, *part;

        describe("pool %u", pool);
        CALL(buffer, Lock, 0, 0, &whole, D3DLOCK_READONLY);
        CALL(buffer, Lock, 10, 7, &part, D3DLOCK_READONLY);
        CHECK((uintptr_t)whole % 16 == 0 && !strcmp(part, "abcdef"));
        CALL(buffer, Unlock);
        CALL(buffer, Unlock);
    }
}

TEST(buffer, plain_lock_never_changes_an_earlier_draw)
{
    for (D3DPOOL pool = D3DPOOL_DEFAULT; pool <= D3DPOOL_SYSTEMMEM; ++pool) {
        for (DWORD usage = 0; usage <= (pool == D3DPOOL_MANAGED ? 0 : D3DUSAGE_DYNAMIC); usage += D3DUSAGE_DYNAMIC) {
            IDirect3DVertexBuffer9 *buffer = make_vertices(device, NULL, 2 * QUAD_BYTES, usage, pool);

            describe("pool %u, usage %#x", pool, (unsigned)usage);
            use_buffer(device, buffer);
            for (LONG i = 0; i < 8 * 16; ++i)
                stream_pixel(device, buffer, i, i / 3 % 2, 0);
            CHECK_PATTERN(read_target(device), 8, 2);
        }
    }
}

TEST(buffer, ring_of_no_overwrite_and_discard)
{
    const UINT slots = 7;
    IDirect3DVertexBuffer9 *buffer =
        make_vertices(device, NULL, slots * QUAD_BYTES, D3DUSAGE_DYNAMIC | D3DUSAGE_WRITEONLY, D3DPOOL_DEFAULT);

    use_buffer(device, buffer);
    for (LONG i = 0; i < 16 * 16; ++i)
        stream_pixel(device, buffer, i, i % slots, i % slots ? D3DLOCK_NOOVERWRITE : D3DLOCK_DISCARD);
    CHECK_PATTERN(read_target(device), 16, 2);
}

TEST(buffer, small_locks_of_a_large_static_buffer)
{
    const UINT size = 37 << 20, slots = size / QUAD_BYTES;
    IDirect3DVertexBuffer9 *buffer = make_vertices(device, NULL, size, D3DUSAGE_WRITEONLY, D3DPOOL_DEFAULT);

    use_buffer(device, buffer);
    for (LONG i = 0; i < 4 * 16; ++i)
        stream_pixel(device, buffer, i, slots - 1 - i * 9001, 0);
    CHECK_PATTERN(read_target(device), 4, 2);
    use_buffer(device, buffer);
    CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, (slots - 1) * 4, 2);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(0, 0, 1, 1), pattern_color(2, 0, 0), BACKGROUND);
}

TEST(buffer, indices_change_between_draws)
{
    struct colored_vertex corners[8];

    rectangle_strip(corners, RECTANGLE(0, 0, 8, 8), 0.5f, GREEN);
    rectangle_strip(corners + 4, RECTANGLE(8, 0, 20, 8), 0.5f, GREEN);
    IDirect3DIndexBuffer9 *indices = make_indices(device, (WORD[]){0, 1, 2, 3}, 8, D3DFMT_INDEX16);
    void *memory;

    use_buffer(device, make_vertices(device, corners, sizeof(corners), 0, D3DPOOL_MANAGED));
    CALL(device, SetIndices, indices);
    CALL(device, DrawIndexedPrimitive, D3DPT_TRIANGLESTRIP, 0, 0, 8, 0, 2);
    CALL(indices, Lock, 0, 0, &memory, 0);
    memcpy(memory, (WORD[]){4, 5, 6, 7}, 8);
    CALL(indices, Unlock);
    CALL(device, DrawIndexedPrimitive, D3DPT_TRIANGLESTRIP, 0, 0, 8, 0, 2);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(0, 0, 20, 8), GREEN, BACKGROUND);
}
