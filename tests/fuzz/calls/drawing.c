/* Calls that draw, ask and present. */
#include "session.h"

enum {
    USER_VERTICES = 256,
    /* A stride, and the farthest that an element can reach. */
    USER_BYTES = USER_VERTICES * 64 + UINT16_MAX + 16
};

static D3DPRIMITIVETYPE take_primitive(struct input *input)
{
    return 1 + take_number(input, D3DPT_TRIANGLEFAN);
}

static void ensure_layout(struct session *session)
{
    IDirect3DVertexDeclaration9 *declaration = NULL;

    INVOKE(session->device, GetVertexDeclaration, &declaration);
    if (declaration)
        INVOKE(declaration, Release);
    else
        INVOKE(session->device, SetFVF, D3DFVF_XYZ | D3DFVF_TEX1);
}

void draw_from_memory(struct session *session)
{
    static const uint8_t vertices[USER_BYTES];
    struct input *input = session->input;
    const D3DPRIMITIVETYPE primitive = take_primitive(input);
    const UINT count = 1 + take_below(input, 8), stride = take_below(input, 64);
    const uint32_t indices[3 * 8] = {take_number(input, USER_VERTICES), take_below(input, 4), 1, 2};

    ensure_layout(session);
    if (take_chance(input, 2))
        INVOKE(session->device, DrawIndexedPrimitiveUP, primitive, 0, 1 + take_below(input, USER_VERTICES), count,
               indices, TAKE_ONE_OF(input, D3DFMT_INDEX16, D3DFMT_INDEX32), vertices, stride);
    else
        INVOKE(session->device, DrawPrimitiveUP, primitive, count, vertices, stride);
}

static void draw_from_buffers(struct session *session)
{
    struct input *input = session->input;
    const D3DPRIMITIVETYPE primitive = take_primitive(input);
    const UINT first = take_number(input, 8), count = take_number(input, 16);
    const INT base = (INT)(take_number(input, 8) - 2);
    const bool indexed = take_chance(input, 2);

    ensure_layout(session);
    if (take_chance(input, 2))
        INVOKE(session->device, SetStreamSource, 0, take_object(session, VERTICES), 0, 4 * take_below(input, 8));
    for (uint32_t repeat = TAKE_ONE_OF(input, 1, 1, 2, 3, 40); repeat; repeat--) {
        if (indexed)
            INVOKE(session->device, DrawIndexedPrimitive, primitive, base, 0, count, first, count);
        else
            INVOKE(session->device, DrawPrimitive, primitive, first, count);
    }
}

static void process_vertices(struct session *session)
{
    struct input *input = session->input;
    const UINT first = take_number(input, 8), first_out = take_number(input, 4), count = take_number(input, 8);
    IDirect3DVertexBuffer9 *out = take_object(session, VERTICES);

    ensure_layout(session);
    INVOKE(session->device, ProcessVertices, first, first_out, count, out, take_object(session, DECLARATIONS),
           first & D3DPV_DONOTCOPYDATA);
}

static void clear(struct session *session)
{
    RECT rect;
    const D3DRECT *area = (const D3DRECT *)take_rect(session->input, &rect);
    const DWORD flags = take_number(session->input, 8);

    INVOKE(session->device, Clear, area != NULL, area, flags, flags, take_float(session->input), flags);
}

static void use_query(struct session *session)
{
    IDirect3DQuery9 *query = take_object(session, QUERIES);
    uint64_t answer;

    if (!query) {
        INVOKE(session->device, CreateQuery, D3DQUERYTYPE_EVENT + take_number(session->input, 5), &query);
        keep(session, QUERIES, query);
    }
    if (query) {
        INVOKE(query, Issue, take_number(session->input, 4));
        INVOKE(query, GetData, &answer, take_below(session->input, sizeof(answer) + 1), 0);
    }
}

static void toggle_scene(struct session *session)
{
    if (FAILED(INVOKE(session->device, BeginScene)))
        INVOKE(session->device, EndScene);
}

static void present(struct session *session)
{
    IDirect3DSwapChain9 *chain = take_object(session, SWAP_CHAINS);
    IDirect3DSurface9 *surface = NULL;
    RECT rects[2];
    const RECT *from = take_rect(session->input, &rects[0]), *to = take_rect(session->input, &rects[1]);

    if (chain) {
        INVOKE(chain, Present, from, to, NULL, NULL, take_number(session->input, 8));
        INVOKE(chain, GetBackBuffer, take_number(session->input, 2), D3DBACKBUFFER_TYPE_MONO, &surface);
        keep(session, SURFACES, surface);
    } else {
        INVOKE(session->device, Present, from, to, NULL, NULL);
    }
    surface = take_object(session, SURFACES);
    INVOKE(session->device, GetFrontBufferData, 0, surface);
    INVOKE(session->device, SetCursorProperties, 0, take_number(session->input, 4), surface);
}

static void change_buffers(struct session *session)
{
    struct input *input = session->input;
    D3DPRESENT_PARAMETERS parameters = session_present_parameters();
    IDirect3DSwapChain9 *chain = NULL;

    parameters.BackBufferWidth = take_number(input, 40);
    parameters.BackBufferCount = take_number(input, 3);
    parameters.BackBufferFormat = take_format(input);
    parameters.MultiSampleType = take_chance(input, 4) ? take_number(input, 5) : 0;
    parameters.SwapEffect = 1 + take_number(input, 3);
    parameters.Flags = take_number(input, 4);
    if (take_chance(input, 2)) {
        INVOKE(session->device, CreateAdditionalSwapChain, &parameters, &chain);
        keep(session, SWAP_CHAINS, chain);
        return;
    }
    for (enum kind kind = take_chance(input, 4) ? KIND_COUNT : 0; !session->is_ex && kind < KIND_COUNT; kind++)
        release_all(session, kind);
    INVOKE(session->device, Reset, &parameters);
}

const struct action drawing_actions[] = {
    {draw_from_memory, 16},
    {draw_from_buffers, 16},
    {process_vertices, 2},
    {clear, 6},
    {use_query, 4},
    {toggle_scene, 2},
    {present, 3},
    {change_buffers, 1},
    {0},
};
