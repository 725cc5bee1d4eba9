/* The texture stages' operations and arguments. */
#include "conformance/model/model.h"

#define FULL_FVF (D3DFVF_XYZ | D3DFVF_DIFFUSE | D3DFVF_SPECULAR | D3DFVF_TEX2)

static struct scene cascade_scene(IDirect3DDevice9 *device)
{
    CALL(device, SetRenderState, D3DRS_TEXTUREFACTOR, 0x50b04070);
    bind_wave_texture(device, 0);
    bind_wave_texture(device, 1);
    return oblique_scene(device, FULL_FVF);
}

static void check_operations(IDirect3DDevice9 *device, D3DTEXTUREOP first, D3DTEXTUREOP last)
{
    struct scene scene = cascade_scene(device);

    /* Stage 0 makes CURRENT differ from DIFFUSE. */
    set_color_stage(device, 0, D3DTOP_SELECTARG1, D3DTA_SPECULAR, D3DTA_CURRENT);
    set_alpha_stage(device, 0, D3DTOP_SELECTARG1, D3DTA_SPECULAR, D3DTA_CURRENT);
    CALL(device, SetTextureStageState, 1, D3DTSS_COLORARG0, D3DTA_TFACTOR);
    CALL(device, SetTextureStageState, 1, D3DTSS_ALPHAARG0, D3DTA_TFACTOR);
    scene.tolerance = 6;
    for (D3DTEXTUREOP op = first; op <= last; ++op) {
        const bool is_for_color_only = op >= D3DTOP_MODULATEALPHA_ADDCOLOR && op <= D3DTOP_DOTPRODUCT3;

        describe("operation %u", op);
        set_color_stage(device, 1, op, D3DTA_TEXTURE, D3DTA_CURRENT);
        set_alpha_stage(device, 1, is_for_color_only ? D3DTOP_SELECTARG1 : op, D3DTA_DIFFUSE, D3DTA_TEXTURE);
        CHECK_SCENE(&scene);
    }
}

TEST(stage, arithmetic_operations)
{
    check_operations(device, D3DTOP_SELECTARG1, D3DTOP_ADDSMOOTH);
}

TEST(stage, blending_operations)
{
    check_operations(device, D3DTOP_BLENDDIFFUSEALPHA, D3DTOP_BLENDCURRENTALPHA);
}

TEST(stage, operations_that_mix_color_and_alpha)
{
    check_operations(device, D3DTOP_MODULATEALPHA_ADDCOLOR, D3DTOP_MODULATEINVCOLOR_ADDALPHA);
}

TEST(stage, dot_product_and_three_arguments)
{
    check_operations(device, D3DTOP_DOTPRODUCT3, D3DTOP_LERP);
}

TEST(stage, premodulate)
{
    if (!(device_caps(device).TextureOpCaps & D3DTEXOPCAPS_PREMODULATE))
        skip_case("there is no D3DTOP_PREMODULATE");
    bind_texture(device, 1, create_solid_texture(device, 0xff80ff40));
    set_color_stage(device, 0, D3DTOP_PREMODULATE, D3DTA_DIFFUSE, D3DTA_CURRENT);
    set_color_stage(device, 1, D3DTOP_SELECTARG1, D3DTA_CURRENT, D3DTA_CURRENT);
    draw_quad(device, 0xff8080ff);
    CHECK_CENTER(device, 0xff408040, 1);
}

TEST(stage, argument_modifiers)
{
    static const DWORD modifiers[] = {D3DTA_COMPLEMENT, D3DTA_ALPHAREPLICATE, D3DTA_COMPLEMENT | D3DTA_ALPHAREPLICATE};
    const struct scene scene = cascade_scene(device);

    FOR_EACH (modifier, modifiers) {
        describe("modifiers %#x", (unsigned)*modifier);
        set_color_stage(device, 0, D3DTOP_MODULATE, D3DTA_TEXTURE | *modifier,
                        D3DTA_DIFFUSE | (*modifier ^ D3DTA_COMPLEMENT));
        set_alpha_stage(device, 0, D3DTOP_MODULATE, D3DTA_TFACTOR | *modifier, D3DTA_TEXTURE);
        CHECK_SCENE(&scene);
    }
}

TEST(stage, temporary_register_and_constants)
{
    const struct scene scene = cascade_scene(device);

    CALL(device, SetTextureStageState, 0, D3DTSS_CONSTANT, 0x80c04080);
    CALL(device, SetTextureStageState, 1, D3DTSS_CONSTANT, 0x20103050);
    CALL(device, SetTextureStageState, 0, D3DTSS_RESULTARG, D3DTA_TEMP);
    set_color_stage(device, 0, D3DTOP_MODULATE, D3DTA_TEXTURE, D3DTA_CONSTANT);
    set_color_stage(device, 1, D3DTOP_SUBTRACT, D3DTA_CURRENT, D3DTA_CONSTANT);
    set_color_stage(device, 2, D3DTOP_ADDSMOOTH, D3DTA_CURRENT, D3DTA_TEMP);
    set_alpha_stage(device, 2, D3DTOP_MODULATE, D3DTA_CURRENT, D3DTA_TEMP);
    CHECK_SCENE(&scene);
}

TEST(stage, results_are_clamped_between_stages)
{
    CALL(device, SetRenderState, D3DRS_TEXTUREFACTOR, 0xff606060);
    set_color_stage(device, 0, D3DTOP_ADD, D3DTA_DIFFUSE, D3DTA_DIFFUSE);
    set_color_stage(device, 1, D3DTOP_SUBTRACT, D3DTA_CURRENT, D3DTA_TFACTOR);
    set_color_stage(device, 2, D3DTOP_ADD, D3DTA_CURRENT, D3DTA_TFACTOR | D3DTA_COMPLEMENT);
    set_color_stage(device, 3, D3DTOP_SUBTRACT, D3DTA_CURRENT, D3DTA_TFACTOR);
    draw_quad(device, 0xffc01040);
    CHECK_CENTER(device, 0xff9f3f5f, 1);
}

TEST(stage, eight_textures)
{
    for (DWORD stage = 0; stage < STAGE_COUNT; ++stage) {
        bind_texture(device, stage, create_solid_texture(device, BLACK | 1u << stage));
        set_color_stage(device, stage, D3DTOP_ADD, D3DTA_TEXTURE, D3DTA_CURRENT);
    }
    draw_quad(device, RED);
    CHECK_CENTER(device, MAGENTA, 0);
    CALL(device, SetTextureStageState, 5, D3DTSS_COLOROP, D3DTOP_DISABLE);
    draw_quad(device, RED);
    CHECK_CENTER(device, RED | 0x1f, 0);
}

TEST(stage, unread_texture_argument_does_not_end_the_cascade)
{
    CALL(device, SetRenderState, D3DRS_TEXTUREFACTOR, BLUE);
    set_color_stage(device, 0, D3DTOP_SELECTARG2, D3DTA_TEXTURE, D3DTA_DIFFUSE);
    set_color_stage(device, 1, D3DTOP_ADD, D3DTA_TFACTOR, D3DTA_CURRENT);
    draw_quad(device, RED);
    CHECK_CENTER(device, MAGENTA, 0);
}

TEST(stage, missing_texture_ends_the_cascade)
{
    CALL(device, SetRenderState, D3DRS_TEXTUREFACTOR, BLUE);
    set_color_stage(device, 1, D3DTOP_ADD, D3DTA_TFACTOR, D3DTA_CURRENT);
    draw_quad(device, 0x80ff0000);
    CHECK_CENTER(device, 0x80ff0000, 0);
}

static void check_bump_map(IDirect3DDevice9 *device, D3DTEXTUREOP op, D3DFORMAT format, double luminance)
{
    static const BYTE texel[] = {64, (BYTE)-32, 0x99, 0};
    static const float m00 = 0.2f, m01 = -0.3f, m10 = 0.5f, m11 = 0.1f;
    const double du = 64 / 127.0, dv = -32 / 127.0, center = (TARGET_CENTER + 0.5) / TARGET_SIZE;

    if (!format_supported(0, D3DRTYPE_TEXTURE, format))
        skip_case("there are no textures of format %u", format);
    IDirect3DTexture9 *bumps = make_texture(device, 2, 1, 0, format, D3DPOOL_MANAGED);
    fill_repeating(level_of(bumps, 0), texel, format == D3DFMT_V8U8 ? 2 : 4, 1);
    bind_texture(device, 0, bumps);
    bind_wave_texture(device, 1);
    set_color_stage(device, 0, op, D3DTA_TEXTURE, D3DTA_CURRENT);
    set_alpha_stage(device, 1, D3DTOP_SELECTARG1, D3DTA_DIFFUSE, D3DTA_CURRENT);
    set_color_stage(device, 1, D3DTOP_SELECTARG1, D3DTA_TEXTURE, D3DTA_CURRENT);
    CALL(device, SetTextureStageState, 1, D3DTSS_TEXCOORDINDEX, 0);
    CALL(device, SetTextureStageState, 0, D3DTSS_BUMPENVMAT00, float_bits(m00));
    CALL(device, SetTextureStageState, 0, D3DTSS_BUMPENVMAT01, float_bits(m01));
    CALL(device, SetTextureStageState, 0, D3DTSS_BUMPENVMAT10, float_bits(m10));
    CALL(device, SetTextureStageState, 0, D3DTSS_BUMPENVMAT11, float_bits(m11));
    CALL(device, SetTextureStageState, 0, D3DTSS_BUMPENVLSCALE, float_bits(0.5f));
    CALL(device, SetTextureStageState, 0, D3DTSS_BUMPENVLOFFSET, float_bits(0.25f));
    draw_quad(device, WHITE);
    const struct vector color = wave_color(center + du * m00 + dv * m10, center + du * m01 + dv * m11);
    CHECK_CENTER(device, BLACK | vector_to_color(vector_scale(color, luminance)), 4);
}

TEST(stage, bump_environment_map)
{
    check_bump_map(device, D3DTOP_BUMPENVMAP, D3DFMT_V8U8, 1);
}

TEST(stage, bump_environment_map_with_luminance)
{
    check_bump_map(device, D3DTOP_BUMPENVMAPLUMINANCE, D3DFMT_X8L8V8U8, 0.6 * 0.5 + 0.25);
}
