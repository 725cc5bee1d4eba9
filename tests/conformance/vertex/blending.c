/* Vertex blending, tweening and ProcessVertices. */
#include "conformance/model/model.h"

static void check_blending(IDirect3DDevice9 *device, bool indexed)
{
    struct scene scene = oblique_scene(device, 0);

    bind_direction_cube(device, 0);
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR);
    CALL(device, SetRenderState, D3DRS_INDEXEDVERTEXBLENDENABLE, indexed);
    for (int i = 1; i < 4; ++i) {
        set_matrix(device, D3DTS_WORLDMATRIX(i),
                   matrix_product(matrix_rotation(0.4 - 0.25 * i, 0.2 * i - 0.1, 0.15 * i),
                                  matrix_translation(0.1f * i, -0.2f, 0.2f * i)));
    }
    for (DWORD weights = !indexed; weights <= 3; ++weights) {
        describe("%u weights", (unsigned)weights);
        scene.fvf =
            (D3DFVF_XYZB1 + 2 * (weights + indexed - 1)) | D3DFVF_NORMAL | (indexed ? D3DFVF_LASTBETA_UBYTE4 : 0);
        CALL(device, SetRenderState, D3DRS_VERTEXBLEND, weights ? weights : D3DVBF_0WEIGHTS);
        CHECK_SCENE(&scene);
    }
}

TEST(skinning, weights)
{
    check_blending(device, false);
}

TEST(skinning, indexed)
{
    if (device_caps(device).MaxVertexBlendMatrixIndex < 3)
        skip_case("there is no indexed blending");
    check_blending(device, true);
}

TEST(skinning, tweening_mixes_positions_and_normals)
{
    static const D3DVERTEXELEMENT9 elements[] = {ELEMENT(0, 0, FLOAT2, POSITION, 0), ELEMENT(0, 8, FLOAT2, POSITION, 1),
                                                 ELEMENT(0, 16, FLOAT3, NORMAL, 0), ELEMENT(0, 28, FLOAT3, NORMAL, 1),
                                                 D3DDECL_END()};
    float corners[4][10];

    if (!(device_caps(device).VertexProcessingCaps & D3DVTXPCAPS_TWEENING))
        skip_case("there is no tweening");
    for (int i = 0; i < 4; ++i) {
        const float x = i & 1 ? 0.49f : -0.51f, y = i & 2 ? -0.49f : 0.51f;

        memcpy(corners[i], (float[]){x, y, x + 1, y - 0.5f, 1, 0, 0, 0, 0.6f, -0.8f}, sizeof(corners[i]));
    }
    bind_direction_cube(device, 0);
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACENORMAL);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetRenderState, D3DRS_VERTEXBLEND, D3DVBF_TWEENING);
    set_float_state(device, D3DRS_TWEENFACTOR, 0.25f);
    CALL(device, SetVertexDeclaration, make_declaration(device, elements));
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, corners, sizeof(corners[0]));
    const struct picture picture = read_target(device);
    CHECK_COLOR(pixel_at(picture, 40, 40), vector_to_color(direction_color(VECTOR(0.75, 0.15, -0.2))), 2);
    CHECK_RECTANGLE(picture, RECTANGLE(24, 20, 56, 52), pixel_at(picture, 40, 40), BACKGROUND);
}

struct processed {
    float x, y, z, rhw;
    D3DCOLOR diffuse;
    float u, v;
};

/* Processes vertices 1 and 2 of three into places 2 and 3 of four, and returns all four. */
static const struct processed *process(IDirect3DDevice9 *device, const float source[3][8])
{
    struct processed *result = scratch_memory(4 * sizeof(*result));
    IDirect3DVertexBuffer9 *output;
    void *memory;

    CALL(device, CreateVertexBuffer, 4 * sizeof(*result), 0, D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_TEX1,
         D3DPOOL_SYSTEMMEM, &output, NULL);
    release_later(output);
    CALL(output, Lock, 0, 0, &memory, 0);
    memset(memory, 0, 4 * sizeof(*result));
    CALL(output, Unlock);
    CALL(device, SetStreamSource, 0, make_vertices(device, source, 3 * sizeof(source[0]), 0, D3DPOOL_SYSTEMMEM), 0,
         sizeof(source[0]));
    CALL(device, SetFVF, D3DFVF_XYZ | D3DFVF_NORMAL | D3DFVF_TEX1);
    CALL(device, ProcessVertices, 1, 2, 2, output, NULL, 0);
    CALL(output, Lock, 0, 0, &memory, D3DLOCK_READONLY);
    memcpy(result, memory, 4 * sizeof(*result));
    CALL(output, Unlock);
    return result;
}

TEST(process_vertices, transforms_lights_and_copies)
{
    static const float source[3][8] = {
        {0}, {1, -0.5f, 3, 0, 0.6f, -0.8f, 0.25f, 0.75f}, {-2, 1, 4, 0.8f, 0, -0.6f, 2, 3}};
    const D3DVIEWPORT9 viewport = {10, 4, 40, 20, 0, 1};
    const D3DMATERIAL9 material = {.Diffuse = {1, 0.5f, 0, 1}};
    const D3DMATRIX world = matrix_translation(0.5f, 0, 1), projection = matrix_perspective(1, 10);

    device = create_device(D3DCREATE_SOFTWARE_VERTEXPROCESSING | D3DCREATE_FPU_PRESERVE);
    CALL(device, SetViewport, &viewport);
    CALL(device, SetMaterial, &material);
    CALL(device, LightEnable, 0, TRUE);
    set_matrix(device, D3DTS_WORLD, world);
    set_matrix(device, D3DTS_PROJECTION, projection);
    const struct processed *result = process(device, source);
    CHECK(result[0].rhw == 0 && result[1].rhw == 0);
    for (int i = 1; i < 3; ++i) {
        const float *in = source[i];
        const struct processed *out = &result[i + 1];
        const struct vector clip = vector_transform(VECTOR(in[0], in[1], in[2], 1), matrix_product(world, projection));

        describe("vertex %d", i);
        CHECK_NEAR(out->x, 30 + 20 * clip.x / clip.w, 1e-3);
        CHECK_NEAR(out->y, 14 - 10 * clip.y / clip.w, 1e-3);
        CHECK_NEAR(out->z, clip.z / clip.w, 1e-5);
        CHECK_NEAR(out->rhw, 1 / clip.w, 1e-5);
        CHECK_COLOR(out->diffuse, color_from_floats(-in[5], -in[5] / 2, 0, 1), 1);
        CHECK(out->u == in[6] && out->v == in[7]);
    }
}
