/* What a program sees when the GPU is lost. These need a mock that loses it. */
#include "conformance/common/cascades.h"
#include "drivers/mock/strike.h"

enum {
    PATTERN_SIZE = 16,
    PATTERN_SEED = 5,
    /* Far more than the frames that may be queued. */
    MOST_FRAMES = 200
};

static void draw_frame_and_strike(IDirect3DDevice9 *device)
{
    draw_quad(device, RED);
    CHECK_CENTER(device, RED, 0);
    mock_strike();
    draw_quad(device, BLUE);
    CALL(device, EndScene);
}

/* The first result of Present that is not success. */
static HRESULT present_until_failure(IDirect3DDevice9 *device)
{
    HRESULT result = D3D_OK;

    for (int frame = 0; frame < MOST_FRAMES && SUCCEEDED(result); frame++) {
        CALL(device, BeginScene);
        draw_quad(device, BLUE);
        CALL(device, EndScene);
        result = INVOKE(device, Present, NULL, NULL, NULL, NULL);
    }
    return result;
}

static D3DPRESENT_PARAMETERS parameters_of(IDirect3DDevice9 *device)
{
    D3DDEVICE_CREATION_PARAMETERS creation;

    CALL(device, GetCreationParameters, &creation);
    return default_present_parameters(creation.hFocusWindow);
}

static void recover(IDirect3DDevice9 *device)
{
    D3DPRESENT_PARAMETERS parameters = parameters_of(device);

    CHECK_RESULT(present_until_failure(device), D3DERR_DEVICELOST);
    EXPECT(D3DERR_DEVICENOTRESET, device, TestCooperativeLevel);
    EXPECT(D3DERR_DEVICELOST, device, Present, NULL, NULL, NULL, NULL);
    CALL(device, Reset, &parameters);
    CALL(device, TestCooperativeLevel);
    clear_target(device);
    CALL(device, BeginScene);
}

static void check_drawing_and_presenting(IDirect3DDevice9 *device)
{
    draw_quad(device, GREEN);
    CHECK_CENTER(device, GREEN, 0);
    CALL(device, EndScene);
    CALL(device, Present, NULL, NULL, NULL, NULL);
    CALL(device, BeginScene);
}

struct managed_objects {
    IDirect3DTexture9 *texture;
    IDirect3DCubeTexture9 *cube;
    IDirect3DVertexBuffer9 *vertices;
    IDirect3DIndexBuffer9 *indices;
    IDirect3DPixelShader9 *shader;
};

static struct managed_objects make_managed_objects(IDirect3DDevice9 *device)
{
    static const DWORD show_constant[] = {D3DPS_VERSION(1, 1), D3DSIO_MOV, 0x800f0000, 0xa0e40000, D3DPS_END()};
    static const WORD indices[] = {0, 1, 2, 2, 1, 3};
    struct colored_vertex corners[4];
    struct managed_objects objects;

    rectangle_strip(corners, RECTANGLE(3, 7, 30, 20), 0.5f, WHITE);
    objects.texture = make_texture(device, PATTERN_SIZE, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
    fill_pattern(level_of(objects.texture, 0), PATTERN_SEED);
    objects.cube = create_solid_cube(device, 4, face_colors);
    objects.vertices = make_vertices(device, corners, sizeof(corners), 0, D3DPOOL_MANAGED);
    objects.indices = make_indices(device, indices, sizeof(indices), D3DFMT_INDEX16);
    CALL(device, CreatePixelShader, show_constant, &objects.shader);
    release_later(objects.shader);
    return objects;
}

static void check_managed_objects(IDirect3DDevice9 *device, const struct managed_objects *objects)
{
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CHECK_PATTERN(show_texture(device, objects->texture, PATTERN_SIZE), PATTERN_SIZE, PATTERN_SEED);
    bind_texture(device, 0, objects->cube);
    FOR_EACH_FACE (face)
        CHECK_COLOR(look_up(device, face_direction(face, 0.5, 0.5)), face_colors[face], 0);
    bind_texture(device, 0, NULL);

    clear_target(device);
    CALL(device, SetPixelShader, objects->shader);
    CALL(device, SetPixelShaderConstantF, 0, (const float[]){1, 1, 0, 1}, 1);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, SetStreamSource, 0, objects->vertices, 0, sizeof(struct colored_vertex));
    CALL(device, SetIndices, objects->indices);
    CALL(device, DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 0, 4, 0, 2);
    CHECK_RECTANGLE(read_target(device), RECTANGLE(3, 7, 30, 20), YELLOW, BACKGROUND);
    CALL(device, SetPixelShader, NULL);
    clear_target(device);
}

TEST_WITHOUT_DEVICE(loss, managed_resources_survive_each_reset)
{
    IDirect3DDevice9 *device = create_device(D3DCREATE_HARDWARE_VERTEXPROCESSING);
    const struct managed_objects objects = make_managed_objects(device);

    check_managed_objects(device, &objects);
    for (int round = 0; round < 2; round++) {
        draw_frame_and_strike(device);
        recover(device);
        check_managed_objects(device, &objects);
        check_drawing_and_presenting(device);
    }
}

TEST_WITHOUT_DEVICE(loss, a_loop_that_polls_a_query_ends)
{
    IDirect3DDevice9 *device = create_device(D3DCREATE_HARDWARE_VERTEXPROCESSING);
    IDirect3DQuery9 *event;
    HRESULT result;

    draw_frame_and_strike(device);
    CALL(device, CreateQuery, D3DQUERYTYPE_EVENT, &event);
    CALL(event, Issue, D3DISSUE_END);
    while ((result = INVOKE(event, GetData, NULL, 0, D3DGETDATA_FLUSH)) == S_FALSE)
        continue;
    INVOKE(event, Release);
    CHECK(result == S_OK || result == D3DERR_DEVICELOST);
    recover(device);
    check_drawing_and_presenting(device);
}

TEST_WITHOUT_DEVICE(loss, a_lost_device_can_be_released_and_another_made)
{
    HWND window = create_window(TARGET_SIZE, TARGET_SIZE);
    D3DPRESENT_PARAMETERS parameters = default_present_parameters(window);
    IDirect3DDevice9 *device;

    CALL(direct3d(), CreateDevice, 0, D3DDEVTYPE_HAL, window, D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters,
         &device);
    CALL(device, BeginScene);
    mock_strike();
    draw_quad(device, BLUE);
    CALL(device, EndScene);
    CHECK_RESULT(present_until_failure(device), D3DERR_DEVICELOST);
    CHECK_EQUAL(INVOKE(device, Release), 0);
    check_drawing_and_presenting(create_device(D3DCREATE_HARDWARE_VERTEXPROCESSING));
}

TEST_WITHOUT_DEVICE_WITH_OPTIONS(loss, may_come_while_programs_are_compiled, "background_compile=on;shader_cache=off")
{
    IDirect3DDevice9 *device = create_device(D3DCREATE_HARDWARE_VERTEXPROCESSING);

    /* The second round orders the lean programs. */
    check_cascades(device);
    check_cascades(device);
    set_color_stage(device, 0, D3DTOP_SELECTARG1, D3DTA_DIFFUSE, D3DTA_CURRENT);
    draw_frame_and_strike(device);
    recover(device);
    for (int frame = 0; frame < CASCADE_COUNT; frame++) {
        check_cascades(device);
        next_frame(device);
    }
}

TEST_WITHOUT_DEVICE(loss, an_ex_device_hangs_until_it_is_reset)
{
    HWND window = create_window(TARGET_SIZE, TARGET_SIZE);
    D3DPRESENT_PARAMETERS parameters = default_present_parameters(window);
    IDirect3D9Ex *factory;
    IDirect3DDevice9Ex *ex;

    REQUIRE(Direct3DCreate9Ex(D3D_SDK_VERSION, &factory) == D3D_OK);
    release_later(factory);
    CALL(factory, CreateDeviceEx, 0, D3DDEVTYPE_HAL, window, D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters, NULL,
         &ex);

    IDirect3DDevice9 *device = release_later(ex);
    clear_target(device);
    CALL(device, BeginScene);
    draw_frame_and_strike(device);
    CHECK_RESULT(present_until_failure(device), D3DERR_DEVICEHUNG);
    EXPECT(D3DERR_DEVICEHUNG, ex, CheckDeviceState, window);
    CALL(ex, ResetEx, &parameters, NULL);
    CHECK(SUCCEEDED(INVOKE(ex, CheckDeviceState, window)));
    clear_target(device);
    CALL(device, BeginScene);
    check_drawing_and_presenting(device);
}
