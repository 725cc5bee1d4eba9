/* A general program stands in for a state's own, lean one. Both give the same depth, and the same color within
 * rounding. */
#include "conformance/common/cascades.h"
#include "conformance/common/random.h"
#include "conformance/model/model.h"

enum {
    USUAL_SEEDS = 10,
    ROUNDING = 1
};

static DWORD random_argument(void)
{
    return random_below(D3DTA_CONSTANT + 1) |
           ONE_OF(0, 0, D3DTA_COMPLEMENT, D3DTA_ALPHAREPLICATE, D3DTA_COMPLEMENT | D3DTA_ALPHAREPLICATE);
}

static DWORD random_operation(void)
{
    return D3DTOP_SELECTARG1 + random_below(D3DTOP_LERP - D3DTOP_SELECTARG1 + 1);
}

static void randomize_cascade(IDirect3DDevice9 *device)
{
    static const D3DTEXTURESTAGESTATETYPE arguments[] = {D3DTSS_COLORARG0, D3DTSS_COLORARG1, D3DTSS_COLORARG2,
                                                         D3DTSS_ALPHAARG0, D3DTSS_ALPHAARG1, D3DTSS_ALPHAARG2};

    for (DWORD stage = 0; stage < 2; ++stage) {
        FOR_EACH (argument, arguments)
            CALL(device, SetTextureStageState, stage, *argument, random_argument());
        /* Both textures count, so that a few general programs serve all seeds. */
        CALL(device, SetTextureStageState, stage, D3DTSS_COLORARG1, D3DTA_TEXTURE);
        CALL(device, SetTextureStageState, stage, D3DTSS_COLOROP, random_operation());
        CALL(device, SetTextureStageState, stage, D3DTSS_ALPHAOP, random_operation());
        CALL(device, SetTextureStageState, stage, D3DTSS_CONSTANT, random_bits());
        CALL(device, SetTextureStageState, stage, D3DTSS_TEXCOORDINDEX, random_below(5) << 16 | random_below(3));
        CALL(device, SetTextureStageState, stage, D3DTSS_TEXTURETRANSFORMFLAGS,
             random_below(5) | ONE_OF(0, 0, D3DTTFF_PROJECTED));
    }
    CALL(device, SetTextureStageState, 0, D3DTSS_RESULTARG, ONE_OF(D3DTA_CURRENT, D3DTA_CURRENT, D3DTA_TEMP));
    CALL(device, SetTextureStageState, 1, D3DTSS_COLORARG2, ONE_OF(D3DTA_CURRENT, D3DTA_CURRENT, D3DTA_TEMP));
    CALL(device, SetRenderState, D3DRS_TEXTUREFACTOR, random_bits());
}

static void randomize_vertices(IDirect3DDevice9 *device)
{
    static const D3DRENDERSTATETYPE switches[] = {D3DRS_LIGHTING,      D3DRS_SPECULARENABLE,   D3DRS_LOCALVIEWER,
                                                  D3DRS_FOGENABLE,     D3DRS_NORMALIZENORMALS, D3DRS_COLORVERTEX,
                                                  D3DRS_RANGEFOGENABLE};

    FOR_EACH (state, switches)
        CALL(device, SetRenderState, *state, random_below(2));
    for (DWORD light = 0; light < 3; ++light)
        CALL(device, LightEnable, light, random_below(2));
    CALL(device, SetRenderState, D3DRS_FOGVERTEXMODE, random_below(4));
    CALL(device, SetRenderState, D3DRS_FOGTABLEMODE, random_below(2) * random_below(4));
    CALL(device, SetRenderState, D3DRS_VERTEXBLEND, ONE_OF(D3DVBF_DISABLE, D3DVBF_DISABLE, D3DVBF_1WEIGHTS));
    for (DWORD i = 0; i < 2; ++i) {
        const struct vector angles = random_vector(-0.4, 0.4);

        set_matrix(device, D3DTS_WORLDMATRIX(i), matrix_rotation(angles.x, angles.y, angles.z));
    }
}

static void set_scene(IDirect3DDevice9 *device)
{
    const D3DMATERIAL9 material = {.Diffuse = {0.9f, 0.6f, 0.4f, 0.7f}, .Specular = {0.3f, 0.5f, 0.7f, 1}, .Power = 3};

    oblique_scene(device, 0);
    bind_wave_texture(device, 0);
    bind_direction_cube(device, 1);
    CALL(device, SetMaterial, &material);
    for (DWORD i = 0; i < 3; ++i) {
        const D3DLIGHT9 light = {.Type = D3DLIGHT_POINT + i,
                                 .Diffuse = {0.4f, 0.3f, 0.5f, 0},
                                 .Specular = {0.5f, 0.4f, 0.3f, 0},
                                 .Position = {1, -1, -5},
                                 .Direction = {0.1f, 0.2f, 1},
                                 .Range = 100,
                                 .Falloff = 1,
                                 .Attenuation0 = 1,
                                 .Phi = 2};

        CALL(device, SetLight, i, &light);
    }
    set_float_state(device, D3DRS_FOGEND, 12);
    set_float_state(device, D3DRS_FOGDENSITY, 0.1f);
    CALL(device, SetFVF, D3DFVF_XYZB1 | D3DFVF_NORMAL | D3DFVF_DIFFUSE | D3DFVF_SPECULAR | D3DFVF_TEX2);
}

static struct picture draw_pass(IDirect3DDevice9 *device, DWORD cleared, D3DCMPFUNC depth_test)
{
    static const struct {
        float position[3], weight, normal[3];
        D3DCOLOR diffuse, specular;
        float coordinates[4];
    } vertices[] = {
        {{-1.7f, -1.3f, 0.3f}, 0.2f, {-0.3f, -0.2f, -0.9f}, 0xc0e04020, 0x40203060, {0.1f, 0.9f, 0.3f, 0.6f}},
        {{0.1f, 1.9f, -0.4f}, 0.9f, {0.1f, 0.4f, -1.1f}, 0x5030d070, 0xf0502010, {0.6f, 0.2f, 0.9f, 0.7f}},
        {{1.8f, -1.1f, 0.7f}, 0.5f, {0.4f, -0.1f, -0.8f}, 0x906050f0, 0xa0106030, {0.8f, 0.7f, 0.4f, 0.3f}},
    };

    CALL(device, Clear, 0, NULL, cleared, BACKGROUND, 1, 0);
    CALL(device, SetRenderState, D3DRS_ZFUNC, depth_test);
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 1, vertices, sizeof(*vertices));
    return read_target(device);
}

/* On a device of its own, to which every state is new. */
TEST_WITHOUT_DEVICE_WITH_OPTIONS(general, the_lean_program_passes_an_equal_depth_test, "force_general=first_frame")
{
    IDirect3DDevice9 *device = create_device(D3DCREATE_HARDWARE_VERTEXPROCESSING);

    set_scene(device);
    for (uint32_t seed = 0; seed < seed_count(USUAL_SEEDS); ++seed) {
        random_seed(seed);
        describe("seed %u", seed);
        randomize_cascade(device);
        randomize_vertices(device);

        const struct picture general = draw_pass(device, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, D3DCMP_LESS);
        next_frame(device);

        const struct picture lean = draw_pass(device, D3DCLEAR_TARGET, D3DCMP_EQUAL);
        UINT differing = 0;

        for (UINT i = 0; i < TARGET_SIZE * TARGET_SIZE; ++i)
            differing += !colors_match(general.pixels[i], lean.pixels[i], ROUNDING);
        CHECK_EQUAL(differing, 0);
        CHECK(count_pixels(lean, BACKGROUND) < TARGET_SIZE * TARGET_SIZE * 9 / 10);
    }
}

/* Whichever program the clock picks, every draw is there and has its color. */
TEST_WITHOUT_DEVICE_WITH_OPTIONS(general, no_frame_lacks_a_draw_while_programs_are_compiled, "background_compile=on")
{
    enum {
        FRAMES = 2 * CASCADE_COUNT
    };
    IDirect3DDevice9 *device = create_device(D3DCREATE_HARDWARE_VERTEXPROCESSING);

    for (uint32_t frame = 0; frame < FRAMES; ++frame) {
        describe("frame %u", frame);
        check_cascades(device);
        next_frame(device);
    }
}
