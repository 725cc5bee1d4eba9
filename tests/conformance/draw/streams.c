/* Draws from several streams, of which some are written just before. */
#include "conformance/common/common.h"
#include "conformance/common/random.h"

enum {
    /* Position, diffuse color and specular color. */
    STREAMS = 3,
    BUFFER_SIZE = 1 << 20,
    DRAWS = TARGET_SIZE * 3
};

static const D3DVERTEXELEMENT9 elements[] = {ELEMENT(0, 4, FLOAT3, POSITION, 0), ELEMENT(1, 0, D3DCOLOR, COLOR, 0),
                                             ELEMENT(2, 8, D3DCOLOR, COLOR, 1), D3DDECL_END()};

/* Where the four corners of a quad lie among the vertices. */
struct quad {
    RECT area;
    D3DCOLOR colors[STREAMS];
    INT base;
    WORD indices[4];
};

static void write_stream(IDirect3DDevice9 *device, IDirect3DVertexBuffer9 *buffer, UINT stream, const struct quad *quad,
                         DWORD flags)
{
    const UINT stride = stream && !random_below(6) ? 0 : 16 + 4 * random_below(3), offset = 4 * random_below(1000);
    struct colored_vertex corners[4];
    uint8_t *memory;

    rectangle_strip(corners, quad->area, 0.5f, 0);
    CALL(buffer, Lock, offset, (quad->base + quad->indices[3]) * stride + 16, (void **)&memory, flags);
    for (size_t i = 0; i < COUNT_OF(corners); ++i) {
        uint8_t *element = memory + (quad->base + quad->indices[i]) * stride + elements[stream].Offset;

        if (stream)
            memcpy(element, &quad->colors[stream], sizeof(D3DCOLOR));
        else
            memcpy(element, &corners[i], sizeof(float[3]));
    }
    CALL(buffer, Unlock);
    CALL(device, SetStreamSource, stream, buffer, offset, stride);
}

/* The corners are next to each other, or so far apart that the draw reads hundreds or thousands of vertices. */
static struct quad random_quad(UINT number, bool is_indexed)
{
    const WORD lowest = is_indexed ? 20 + random_below(50) : 0, gap = is_indexed ? ONE_OF(1, 1, 100, 4000) : 1;
    const LONG x = number % TARGET_SIZE, y = number / TARGET_SIZE;

    return (struct quad){RECTANGLE(x, y, x + 1, y + 1),
                         {0, BLACK | random_below(256) << 16, random_below(256)},
                         (INT)random_below(40) - (is_indexed ? 20 : 0),
                         {lowest, lowest + gap, lowest + 2 * gap, lowest + 3 * gap}};
}

TEST(streams, static_and_dynamic_ones_mix_at_any_offset_and_stride)
{
    IDirect3DVertexBuffer9 *buffers[STREAMS][2];
    D3DCOLOR expected[DRAWS];

    random_seed(0);
    for (UINT stream = 0; stream < STREAMS; ++stream) {
        buffers[stream][0] = make_vertices(device, NULL, BUFFER_SIZE, 0, D3DPOOL_MANAGED);
        buffers[stream][1] = make_vertices(device, NULL, BUFFER_SIZE, D3DUSAGE_DYNAMIC, D3DPOOL_DEFAULT);
    }
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetRenderState, D3DRS_SPECULARENABLE, TRUE);
    CALL(device, SetVertexDeclaration, make_declaration(device, elements));
    for (UINT i = 0; i < DRAWS; ++i) {
        const bool is_indexed = random_below(4);
        const struct quad quad = random_quad(i, is_indexed);

        for (UINT stream = 0; stream < STREAMS; ++stream) {
            const bool is_dynamic = random_below(3);

            write_stream(device, buffers[stream][is_dynamic], stream, &quad, is_dynamic ? D3DLOCK_DISCARD : 0);
        }
        CALL(device, SetIndices, make_indices(device, quad.indices, sizeof(quad.indices), D3DFMT_INDEX16));
        if (is_indexed)
            CALL(device, DrawIndexedPrimitive, D3DPT_TRIANGLESTRIP, quad.base, quad.indices[0],
                 quad.indices[3] - quad.indices[0] + 1, 0, 2);
        else
            CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, quad.base, 2);
        expected[i] = quad.colors[1] | quad.colors[2];
    }

    const struct picture picture = read_target(device);
    for (UINT i = 0; i < DRAWS && CHECK_PIXEL(picture, i % TARGET_SIZE, i / TARGET_SIZE, expected[i], 0); ++i)
        continue;
}
