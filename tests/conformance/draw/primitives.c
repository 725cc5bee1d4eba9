/* The four draw calls, the six primitive types, and where vertices come from. */
#include "conformance/shader/shaders.h"

#define SCREEN_FVF (D3DFVF_XYZRHW | D3DFVF_DIFFUSE)

struct screen_vertex {
    float x, y, z, rhw;
    D3DCOLOR diffuse;
};

enum {
    STRIDE = sizeof(struct screen_vertex),
    /* Unused vertices before the used ones, so that every offset and base counts. */
    LEAD = 3
};

enum draw_call {
    FROM_MEMORY,
    INDEXED_FROM_MEMORY,
    FROM_BUFFER,
    INDEXED_16_BIT,
    INDEXED_32_BIT,
    DRAW_CALL_COUNT
};

struct shape {
    const char *name;
    D3DPRIMITIVETYPE type;
    UINT primitives, vertex_count;
    POINT points[6];
    RECT covered;
};

static void draw_shape(IDirect3DDevice9 *device, enum draw_call call, const struct shape *shape)
{
    const UINT count = shape->vertex_count;
    const bool is_indexed = call != FROM_MEMORY && call != FROM_BUFFER;
    struct screen_vertex vertices[LEAD + 6] = {0};
    WORD short_indices[2 + 6] = {0};
    DWORD long_indices[2 + 6] = {0};

    for (UINT i = 0; i < count; ++i) {
        const UINT place = is_indexed ? count - 1 - i : i;

        vertices[LEAD + place] = (struct screen_vertex){shape->points[i].x, shape->points[i].y, 0.5f, 1, GREEN};
        short_indices[2 + i] = 1 + place;
        long_indices[2 + i] = 7 + place;
    }
    CALL(device, SetFVF, SCREEN_FVF);
    CALL(device, SetStreamSource, 0, make_vertices(device, vertices, sizeof(vertices), 0, D3DPOOL_DEFAULT), STRIDE,
         STRIDE);
    if (call == FROM_MEMORY) {
        CALL(device, DrawPrimitiveUP, shape->type, shape->primitives, vertices + LEAD, STRIDE);
    } else if (call == INDEXED_FROM_MEMORY) {
        CALL(device, DrawIndexedPrimitiveUP, shape->type, 1, count, shape->primitives, short_indices + 2,
             D3DFMT_INDEX16, vertices + LEAD - 1, STRIDE);
    } else if (call == FROM_BUFFER) {
        CALL(device, DrawPrimitive, shape->type, LEAD - 1, shape->primitives);
    } else if (call == INDEXED_16_BIT) {
        CALL(device, SetIndices, make_indices(device, short_indices, sizeof(short_indices), D3DFMT_INDEX16));
        CALL(device, DrawIndexedPrimitive, shape->type, LEAD - 2, 1, count, 2, shape->primitives);
    } else {
        CALL(device, SetIndices, make_indices(device, long_indices, sizeof(long_indices), D3DFMT_INDEX32));
        CALL(device, DrawIndexedPrimitive, shape->type, LEAD - 8, 7, count, 2, shape->primitives);
    }
}

TEST(draw, every_call_with_every_type)
{
    /* Corners on pixel centers: the top and left edges belong to a triangle, the others do not. */
    static const struct shape shapes[] = {
        {NAMED(D3DPT_TRIANGLELIST), 2, 6, {{4, 6}, {20, 6}, {4, 30}, {4, 30}, {20, 6}, {20, 30}}, {4, 6, 20, 30}},
        {NAMED(D3DPT_TRIANGLESTRIP), 4, 6, {{4, 6}, {20, 6}, {4, 9}, {20, 9}, {4, 30}, {20, 30}}, {4, 6, 20, 30}},
        {NAMED(D3DPT_TRIANGLEFAN), 3, 5, {{4, 6}, {20, 6}, {20, 20}, {20, 30}, {4, 30}}, {4, 6, 20, 30}},
        {NAMED(D3DPT_POINTLIST), 4, 4, {{7, 9}, {8, 9}, {7, 10}, {8, 10}}, {7, 9, 9, 11}},
        /* These end outside the target, since drivers differ over the pixels at the ends of a line. */
        {NAMED(D3DPT_LINELIST), 2, 4, {{-5, 9}, {70, 9}, {-5, 10}, {70, 10}}, {0, 9, 64, 11}},
        {NAMED(D3DPT_LINESTRIP), 3, 4, {{9, -5}, {9, 20}, {9, 40}, {9, 70}}, {9, 0, 10, 64}},
    };

    FOR_EACH (shape, shapes) {
        for (enum draw_call call = 0; call < DRAW_CALL_COUNT; ++call) {
            if (shape->type == D3DPT_POINTLIST && call != FROM_MEMORY && call != FROM_BUFFER)
                continue;
            describe("%s, call %u", shape->name, call);
            clear_target(device);
            draw_shape(device, call, shape);
            CHECK_RECTANGLE(read_target(device), shape->covered, GREEN, BACKGROUND);
        }
    }
}

TEST(draw, consecutive_strips_and_fans_stay_apart)
{
    static const POINT fan[] = {{0, 0}, {2, 0}, {2, 2}, {0, 2}}, strip[] = {{0, 0}, {2, 0}, {0, 2}, {2, 2}};

    for (LONG i = 0; i < 40; ++i) {
        const bool is_fan = i / 10 % 2;
        const LONG left = i % 8 * 8, top = i / 8 * 8;
        struct screen_vertex corners[4];

        for (int corner = 0; corner < 4; ++corner) {
            const POINT at = (is_fan ? fan : strip)[corner];

            corners[corner] = (struct screen_vertex){left + at.x, top + at.y, 0.5f, 1, GREEN};
        }
        CALL(device, SetFVF, SCREEN_FVF);
        CALL(device, DrawPrimitiveUP, is_fan ? D3DPT_TRIANGLEFAN : D3DPT_TRIANGLESTRIP, 2, corners, STRIDE);
    }
    CHECK_EQUAL(count_pixels(read_target(device), GREEN), 40 * 4);
}

TEST(draw, consecutive_draws_keep_their_order_matrices_and_materials)
{
    struct colored_vertex corners[4];

    /* Each square covers all but the first row and column of the one before. */
    rectangle_strip(corners, RECTANGLE(0, 0, 32, 32), 0.5f, 0);
    CALL(device, SetStreamSource, 0, make_vertices(device, corners, sizeof(corners), 0, D3DPOOL_MANAGED), 0,
         sizeof(corners[0]));
    CALL(device, SetFVF, D3DFVF_XYZ);
    for (UINT i = 0; i < 16 * 16; ++i) {
        const UINT x = i % 16, y = i / 16;
        const struct vector color = vector_from_color(pattern_color(4, x, y));
        const D3DMATERIAL9 material = {.Diffuse.a = 1, .Emissive = {color.x, color.y, color.z}};

        CALL(device, SetMaterial, &material);
        set_matrix(device, D3DTS_WORLD, matrix_translation(x / 32.0f, y / -32.0f, 0));
        CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
    }
    CHECK_PATTERN(read_target(device), 16, 4);
}

TEST(draw, highest_short_index_is_a_vertex)
{
    static const WORD indices[] = {0, 0xffff, 1, 0xfffe};
    struct colored_vertex corners[4], *vertices = scratch_memory(0x10000 * sizeof(*vertices));

    rectangle_strip(corners, RECTANGLE(1, 2, 30, 40), 0.5f, GREEN);
    for (int i = 0; i < 4; ++i)
        vertices[indices[i]] = corners[i];
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, DrawIndexedPrimitiveUP, D3DPT_TRIANGLESTRIP, 0, 0x10000, 2, indices, D3DFMT_INDEX16, vertices,
         sizeof(*vertices));
    CHECK_RECTANGLE(read_target(device), RECTANGLE(1, 2, 30, 40), GREEN, BACKGROUND);
}

TEST(draw, memory_draws_unbind_the_buffers)
{
    static const WORD indices[] = {0, 1, 2};
    static const struct screen_vertex vertices[3];
    IDirect3DVertexBuffer9 *stream;
    IDirect3DIndexBuffer9 *bound;
    UINT offset, stride;

    CALL(device, SetStreamSource, 0, make_vertices(device, vertices, sizeof(vertices), 0, D3DPOOL_MANAGED), 0, STRIDE);
    EXPECT_INVALID(device, DrawPrimitive, D3DPT_TRIANGLELIST, 0, 1);
    CALL(device, SetFVF, SCREEN_FVF);
    CALL(device, SetIndices, make_indices(device, indices, sizeof(indices), D3DFMT_INDEX16));
    CALL(device, DrawIndexedPrimitiveUP, D3DPT_TRIANGLELIST, 0, 3, 1, indices, D3DFMT_INDEX16, vertices, STRIDE);
    CALL(device, GetStreamSource, 0, &stream, &offset, &stride);
    CALL(device, GetIndices, &bound);
    CHECK(!release_later(stream) && !release_later(bound) && stride == 0);
}

TEST(draw, attributes_come_from_any_stream)
{
    static const D3DCOLOR colors[] = {RED, YELLOW};
    struct colored_vertex corners[4];

    rectangle_strip(corners, WHOLE_TARGET, 0.5f, BLUE);
    IDirect3DVertexBuffer9 *positions = make_vertices(device, corners, sizeof(corners), 0, D3DPOOL_DEFAULT);
    IDirect3DVertexBuffer9 *constant = make_vertices(device, colors, sizeof(colors), 0, D3DPOOL_MANAGED);

    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    for (WORD stream = 0; stream < 15; stream += 7) {
        const D3DVERTEXELEMENT9 elements[] = {ELEMENT(stream, 0, FLOAT3, POSITION, 0),
                                              ELEMENT(stream + 1, 0, D3DCOLOR, COLOR, 0), D3DDECL_END()};

        describe("streams %u and %u", stream, stream + 1);
        clear_target(device);
        CALL(device, SetVertexDeclaration, make_declaration(device, elements));
        CALL(device, SetStreamSource, stream, positions, 0, sizeof(corners[0]));
        /* A stride of 0 gives every vertex the same value. */
        CALL(device, SetStreamSource, stream + 1, constant, sizeof(colors[0]), 0);
        CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
        CHECK_EQUAL(count_pixels(read_target(device), YELLOW), TARGET_SIZE * TARGET_SIZE);
    }
}

TEST(draw, every_declaration_type)
{
    /* The texture matrix scales the coordinates into the 16 by 16 pattern, at texel (5, 11). */
    static const struct {
        const char *name;
        D3DDECLTYPE type;
        DWORD cap;
        uint64_t bits;
        float u, v;
    } rows[] = {
        {NAMED(D3DDECLTYPE_FLOAT2), 0, 0xc00000003f000000, 0.5f, -2},
        {NAMED(D3DDECLTYPE_D3DCOLOR), 0, 0x0033cc00, 0.2f, 0.8f},
        {NAMED(D3DDECLTYPE_SHORT2), 0, 0xfff60007, 7, -10},
        {NAMED(D3DDECLTYPE_SHORT4), 0, 0xfff60007, 7, -10},
        {NAMED(D3DDECLTYPE_UBYTE4), D3DDTCAPS_UBYTE4, 0xc807, 7, 200},
        {NAMED(D3DDECLTYPE_UBYTE4N), D3DDTCAPS_UBYTE4N, 0xcc33, 0.2f, 0.8f},
        {NAMED(D3DDECLTYPE_SHORT2N), D3DDTCAPS_SHORT2N, 0xc0002000, 0.25f, -0.5f},
        {NAMED(D3DDECLTYPE_SHORT4N), D3DDTCAPS_SHORT4N, 0xc0002000, 0.25f, -0.5f},
        {NAMED(D3DDECLTYPE_USHORT2N), D3DDTCAPS_USHORT2N, 0xc0002000, 0.125f, 0.75f},
        {NAMED(D3DDECLTYPE_USHORT4N), D3DDTCAPS_USHORT4N, 0xc0002000, 0.125f, 0.75f},
        {NAMED(D3DDECLTYPE_UDEC3), D3DDTCAPS_UDEC3, 900 << 10 | 7, 7, 900},
        {NAMED(D3DDECLTYPE_DEC3N), D3DDTCAPS_DEC3N, 0x300 << 10 | 0x80, 0.25f, -0.5f},
        {NAMED(D3DDECLTYPE_FLOAT16_2), D3DDTCAPS_FLOAT16_2, 0xc0003800, 0.5f, -2},
        {NAMED(D3DDECLTYPE_FLOAT16_4), D3DDTCAPS_FLOAT16_4, 0xc0003800, 0.5f, -2},
    };
    IDirect3DTexture9 *texture = make_texture(device, 16, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);

    fill_pattern(level_of(texture, 0), 0);
    bind_texture(device, 0, texture);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT2);
    FOR_EACH (row, rows) {
        const D3DVERTEXELEMENT9 elements[] = {
            ELEMENT(0, 0, FLOAT2, POSITION, 0), {0, 8, row->type, 0, D3DDECLUSAGE_TEXCOORD, 0}, D3DDECL_END()};
        const struct {
            float x, y;
            uint64_t bits;
        } corners[] = {{-1, 1, row->bits}, {3, 1, row->bits}, {-1, -3, row->bits}};

        if ((device_caps(device).DeclTypes & row->cap) != row->cap)
            continue;
        describe("%s", row->name);
        clear_target(device);
        set_matrix(device, D3DTS_TEXTURE0, matrix_scaling(5.5f / 16 / row->u, 11.5f / 16 / row->v, 0));
        CALL(device, SetVertexDeclaration, make_declaration(device, elements));
        CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 1, corners, sizeof(corners[0]));
        CHECK_CENTER(device, pattern_color(0, 5, 11), 0);
    }
}

/* Their two spare bits count for nothing. */
TEST(draw, packed_types_give_a_w_of_one)
{
    static const struct {
        const char *name;
        D3DDECLTYPE type;
        DWORD cap;
    } rows[] = {{NAMED(D3DDECLTYPE_UDEC3), D3DDTCAPS_UDEC3}, {NAMED(D3DDECLTYPE_DEC3N), D3DDTCAPS_DEC3N}};
    static const char *const shaders[] = {NULL, "vs_1_1; dcl_position v0; dcl_color v1; mov oPos, v0; mov oD0, v1"};

    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetTextureStageState, 0, D3DTSS_COLOROP, D3DTOP_SELECTARG1);
    CALL(device, SetTextureStageState, 0, D3DTSS_COLORARG1, D3DTA_DIFFUSE | D3DTA_ALPHAREPLICATE);
    FOR_EACH (row, rows) {
        const D3DVERTEXELEMENT9 elements[] = {
            ELEMENT(0, 0, FLOAT2, POSITION, 0), {0, 8, row->type, 0, D3DDECLUSAGE_COLOR, 0}, D3DDECL_END()};
        const struct {
            float x, y;
            uint32_t bits;
        } corners[] = {{-1, 1, 0}, {3, 1, 0}, {-1, -3, 0}};

        if (!(device_caps(device).DeclTypes & row->cap))
            continue;
        CALL(device, SetVertexDeclaration, make_declaration(device, elements));
        FOR_EACH (shader, shaders) {
            describe("%s, %s", row->name, *shader ? "shader" : "fixed function");
            clear_target(device);
            use_shaders(device, *shader, NULL);
            CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 1, corners, sizeof(corners[0]));
            CHECK_CENTER(device, WHITE, 0);
        }
    }
}
