/* Frames for the tests of capture, of the shader cache and of the speed switches. */
#include "conformance/common/common.h"

#include <SDL.h>

static void present(IDirect3DDevice9 *device)
{
    CALL(device, EndScene);
    CALL(device, Present, NULL, NULL, NULL, NULL);
    CALL(device, BeginScene);
}

/* Frame 2 has a marker, a cube with two levels, and a pixel shader. */
TEST(frames, labelled)
{
    static const DWORD show_constant[] = {D3DPS_VERSION(1, 1), D3DSIO_MOV, 0x800f0000, 0xa0e40000, D3DPS_END()};
    IDirect3DCubeTexture9 *cube = make_cube(device, 2, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
    IDirect3DPixelShader9 *shader;

    FOR_EACH_FACE (face) {
        fill_surface(face_of(cube, face, 0), face_colors[face]);
        fill_surface(face_of(cube, face, 1), WHITE);
    }
    CALL(device, CreatePixelShader, show_constant, &shader);
    release_later(shader);
    present(device);

    D3DPERF_SetMarker(0, L"<script>alert('sky')</script>");
    bind_texture(device, 0, cube);
    CALL(device, SetTextureStageState, 2, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR | 1);
    CALL(device, SetRenderState, D3DRS_ZENABLE, FALSE);
    draw_quad(device, WHITE);
    CALL(device, SetPixelShader, shader);
    CALL(device, SetPixelShaderConstantF, 0, (const float[]){0, 1, 0, 1}, 1);
    draw_quad(device, WHITE);
    present(device);
    present(device);
    CHECK_CENTER(device, GREEN, 0);
}

/* F7 is down during the second and third Present. */
TEST(frames, key_pressed)
{
    Uint8 *keys = (Uint8 *)SDL_GetKeyboardState(NULL);

    for (int frame = 1; frame <= 5; frame++) {
        keys[SDL_SCANCODE_F7] = frame == 2 || frame == 3;
        draw_quad(device, RED);
        present(device);
    }
    CHECK_CENTER(device, RED, 0);
}

/* Each of these operations needs a program of its own. */
TEST(frames, three_programs)
{
    static const struct {
        D3DTEXTUREOP op;
        D3DCOLOR expected;
    } rows[] = {{D3DTOP_ADD, 0xffc0c0c0}, {D3DTOP_SUBTRACT, 0xff404040}, {D3DTOP_MODULATE, 0xff202020}};

    CALL(device, SetRenderState, D3DRS_TEXTUREFACTOR, 0xff404040);
    FOR_EACH (row, rows) {
        set_color_stage(device, 0, row->op, D3DTA_DIFFUSE, D3DTA_TFACTOR);
        draw_quad(device, 0xff808080);
        CHECK_CENTER(device, row->expected, 1);
    }
}

/* Thirty objects from three buffers, each with its own matrix; then thirty sprites. */
TEST(frames, many_draws)
{
    IDirect3DVertexBuffer9 *meshes[3];
    struct colored_vertex corners[4];

    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, COLORED_FVF);
    for (int i = 0; i < 3; i++) {
        rectangle_strip(corners, RECTANGLE(0, 0, 1, 1 + i), 0.5f, RED);
        meshes[i] = make_vertices(device, corners, sizeof(corners), 0, D3DPOOL_MANAGED);
    }
    for (int frame = 0; frame < 2; frame++) {
        for (int i = 0; i < 30; i++) {
            set_matrix(device, D3DTS_WORLD,
                       (D3DMATRIX){.m = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {4.0f * i / TARGET_SIZE, 0, 0, 1}}});
            CALL(device, SetStreamSource, 0, meshes[i % 3], 0, sizeof(corners[0]));
            CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
        }
        for (int i = 0; i < 30; i++)
            draw_rectangle(device, RECTANGLE(i, 10, i + 1, 11), 0.5f, GREEN);
        CALL(device, SetFVF, COLORED_FVF);
        present(device);
    }
    CHECK_EQUAL(count_pixels(read_target(device), RED), 10 * (1 + 2 + 3));
    CHECK_EQUAL(count_pixels(read_target(device), GREEN), 30);
}

/* A mesh in front of the eye, as each face of a cube sees it. */
TEST(frames, six_views)
{
    static const double turns[][2] = {{0, 0}, {0, PI / 2}, {0, PI}, {0, -PI / 2}, {PI / 2, 0}, {-PI / 2, 0}};
    struct colored_vertex corners[4];

    rectangle_strip(corners, WHOLE_TARGET, 4, RED);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, SetStreamSource, 0, make_vertices(device, corners, sizeof(corners), 0, D3DPOOL_MANAGED), 0,
         sizeof(corners[0]));
    set_matrix(device, D3DTS_PROJECTION, matrix_perspective(1, 10));
    FOR_EACH (turn, turns) {
        set_matrix(device, D3DTS_VIEW, matrix_rotation((*turn)[0], (*turn)[1], 0));
        CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
    }
    CHECK_CENTER(device, RED, 0);
}

/* Two draws that could merge, each of 10,000 triangles of which only the first shows. */
TEST(frames, long_draws)
{
    enum {
        TRIANGLES = 10000,
        SIZE = 3 * TRIANGLES * sizeof(struct colored_vertex)
    };
    struct colored_vertex *vertices = scratch_memory(SIZE);

    rectangle_strip(vertices, WHOLE_TARGET, 0.5f, RED);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, SetStreamSource, 0, make_vertices(device, vertices, SIZE, 0, D3DPOOL_MANAGED), 0, sizeof(*vertices));
    for (int i = 0; i < 2; i++)
        CALL(device, DrawPrimitive, D3DPT_TRIANGLELIST, 0, TRIANGLES);
    CHECK_PIXEL(read_target(device), 4, 4, RED, 0);
}

/* A small lock at each end of a large static buffer, between draws. */
TEST(frames, small_locks)
{
    enum {
        SIZE = 4 << 20
    };
    IDirect3DVertexBuffer9 *buffer = make_vertices(device, NULL, SIZE, 0, D3DPOOL_DEFAULT);
    struct colored_vertex *corners;

    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, SetStreamSource, 0, buffer, 0, sizeof(*corners));
    CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
    for (UINT offset = 0; offset < SIZE; offset += SIZE - 4 * sizeof(*corners)) {
        CALL(buffer, Lock, offset, 4 * sizeof(*corners), (void **)&corners, 0);
        rectangle_strip(corners, WHOLE_TARGET, 0.5f, BLUE);
        CALL(buffer, Unlock);
    }
    CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, SIZE / sizeof(*corners) - 4, 2);
    CHECK_CENTER(device, BLUE, 0);
}

/* Each frame discards a large buffer, and draws its start through two streams: more than can travel with a draw. */
TEST(frames, large_discards)
{
    static const D3DVERTEXELEMENT9 elements[] = {ELEMENT(0, 0, FLOAT3, POSITION, 0), ELEMENT(1, 12, D3DCOLOR, COLOR, 0),
                                                 D3DDECL_END()};
    enum {
        VERTICES = 9000
    };
    IDirect3DVertexBuffer9 *buffer = make_vertices(device, NULL, 8 << 20, D3DUSAGE_DYNAMIC, D3DPOOL_DEFAULT);
    struct colored_vertex *corners;

    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetVertexDeclaration, make_declaration(device, elements));
    for (UINT stream = 0; stream < 2; stream++)
        CALL(device, SetStreamSource, stream, buffer, 0, sizeof(*corners));
    for (size_t frame = 0; frame < 3; frame++) {
        CALL(buffer, Lock, 0, VERTICES * sizeof(*corners), (void **)&corners, D3DLOCK_DISCARD);
        rectangle_strip(corners, WHOLE_TARGET, 0.5f, face_colors[frame]);
        CALL(buffer, Unlock);
        CALL(device, DrawPrimitive, D3DPT_TRIANGLELIST, 0, VERTICES / 3);
        CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
        CHECK_CENTER(device, face_colors[frame], 0);
    }
}

/* As Nexuiz does: each stream has a dynamic buffer of its own, and each draw new offsets. */
TEST(frames, separate_streams)
{
    static const D3DVERTEXELEMENT9 elements[] = {ELEMENT(0, 0, FLOAT3, POSITION, 0), ELEMENT(1, 12, D3DCOLOR, COLOR, 0),
                                                 D3DDECL_END()};
    IDirect3DVertexBuffer9 *buffers[2];
    struct colored_vertex *corners;
    const UINT quad_bytes = 4 * sizeof(*corners);

    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetVertexDeclaration, make_declaration(device, elements));
    for (UINT stream = 0; stream < 2; stream++)
        buffers[stream] = make_vertices(device, NULL, 1 << 20, D3DUSAGE_DYNAMIC, D3DPOOL_DEFAULT);
    for (UINT i = 0; i < 30; i++) {
        for (UINT stream = 0; stream < 2; stream++) {
            const UINT offset = i * (stream + 1) * quad_bytes;

            CALL(buffers[stream], Lock, offset, quad_bytes, (void **)&corners,
                 i ? D3DLOCK_NOOVERWRITE : D3DLOCK_DISCARD);
            rectangle_strip(corners, RECTANGLE(i, 0, i + 1, 1), 0.5f, stream ? GREEN : RED);
            CALL(buffers[stream], Unlock);
            CALL(device, SetStreamSource, stream, buffers[stream], offset, sizeof(*corners));
        }
        CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
    }
    present(device);
    CHECK_EQUAL(count_pixels(read_target(device), GREEN), 30);
}

enum {
    SKINS = 48,
    SKINNED_DRAWS = 480
};

/* Each draw has the next texture and its own matrix. Every so many, the program changes. No pixel is looked at. */
static void draw_skins(IDirect3DDevice9 *device, UINT draws_per_program)
{
    IDirect3DTexture9 *skins[SKINS];
    struct colored_vertex corners[4];

    for (UINT i = 0; i < SKINS; i++)
        skins[i] = create_solid_texture(device, WHITE);
    rectangle_strip(corners, RECTANGLE(0, 0, 1, 1), 0.5f, RED);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, SetStreamSource, 0, make_vertices(device, corners, sizeof(corners), 0, D3DPOOL_MANAGED), 0,
         sizeof(*corners));
    for (UINT frame = 0; frame < 3; frame++) {
        for (UINT i = 0; i < SKINNED_DRAWS; i++) {
            CALL(device, SetTextureStageState, 0, D3DTSS_COLOROP,
                 i / draws_per_program % 2 ? D3DTOP_ADD : D3DTOP_MODULATE);
            bind_texture(device, 0, skins[i % SKINS]);
            set_matrix(device, D3DTS_WORLD, matrix_translation((double)i / SKINNED_DRAWS, 0, 0));
            CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
        }
        present(device);
    }
}

TEST(frames, skins_under_one_program)
{
    draw_skins(device, SKINNED_DRAWS);
}

TEST(frames, skins_under_changing_programs)
{
    draw_skins(device, 2);
}
