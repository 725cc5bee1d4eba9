/* Texture lookups from shaders, shadow maps, and the vendors' formats. */
#include "shaders.h"

#define FORMAT_NAMED(a, b, c, d) ((D3DFORMAT)MAKEFOURCC(a, b, c, d))

static const D3DCOLOR level_colors[] = {RED, GREEN, BLUE, YELLOW, CYAN};

static IDirect3DTexture9 *make_colored_levels(IDirect3DDevice9 *device)
{
    IDirect3DTexture9 *texture = make_texture(device, 16, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);

    for (UINT level = 0; level < COUNT_OF(level_colors); level++)
        fill_surface(level_of(texture, level), level_colors[level]);
    return texture;
}

TEST(shader, projected_and_swizzled_lookup)
{
    const struct vector texel = ramp_at(0.3, 0.7);

    bind_texture(device, 15, make_ramp(device));
    use_shaders(device, PASSING_VS_3_0, "ps_3_0; dcl_texcoord0 v0; dcl_2d s15; texldp r0, v0, s15.wxzy; mov oC0, r0");
    draw_with_coordinates(device, VECTOR(0.6, 1.4, 5, 2));
    CHECK_CENTER(device, color_from_floats(texel.w, texel.x, texel.z, texel.y), 1);
}

TEST(shader, choice_of_level)
{
#define START "ps_3_0; dcl_texcoord0 v0; dcl_2d s0;"
    /* The coordinates move by one texel of level 0 for each pixel, and w is 2. */
    static const struct {
        const char *source;
        UINT level;
    } rows[] = {
        {START "mul r0, v0, c0.x; texld r0, r0, s0; mov oC0, r0", 1},
        {START "mul r0, v0, c0.xxxy; texldb r0, r0, s0; mov oC0, r0", 3},
        {START "mul r0, v0, c0.xxxy; texldl r0, r0, s0; mov oC0, r0", 2},
        {START "mov r1, c0.zwww; mov r2, c0.wzww; texldd r0, v0, s0, r1, r2; mov oC0, r0", 3},
    };

    bind_texture(device, 0, make_colored_levels(device));
    set_filters(device, 0, D3DTEXF_POINT, D3DTEXF_POINT);
    set_constant(device, 0, VECTOR(2, 1, 0.5, 0));
    FOR_EACH (row, rows) {
        describe("%s", row->source);
        use_shaders(device, PASSING_VS_3_0, row->source);
        draw_gradient(device, VECTOR(0, 0, 0, 2), VECTOR(TARGET_SIZE / 16.0, 0, 0, 2));
        CHECK_CENTER(device, level_colors[row->level], 0);
    }
}

static IDirect3DTexture9 *make_float_texel(IDirect3DDevice9 *device, struct vector value)
{
    IDirect3DTexture9 *texture = make_texture(device, 1, 1, 0, D3DFMT_A32B32G32R32F, D3DPOOL_MANAGED);
    const float texel[] = {value.x, value.y, value.z, value.w};

    fill_repeating(level_of(texture, 0), texel, sizeof(texel), 1);
    return texture;
}

TEST(shader, vertex_textures)
{
    const struct vector first = {1.5, -2, 30, 0.25}, last = {2, 3, -0.5, 8};

    use_float_target(device);
    bind_texture(device, 0, create_solid_texture(device, RED));
    bind_texture(device, D3DVERTEXTEXTURESAMPLER0, make_float_texel(device, first));
    bind_texture(device, D3DVERTEXTEXTURESAMPLER3, make_float_texel(device, last));
    use_shaders(device,
                VS_3_0_DECLARATIONS
                "dcl_2d s0; dcl_2d s3; mov o0, v0; texldl r0, v1, s0; texldl r1, v1, s3; mul o1, r0, r1",
                SHOWING_PS_3_0);
    draw_with_coordinates(device, VECTOR(0.5, 0.5));
    CHECK_FLOAT_CENTER(device, vector_multiply(first, last));
}

TEST(shader, zero_times_an_infinite_texel_is_zero)
{
    use_float_target(device);
    bind_texture(device, 0, make_float_texel(device, VECTOR(INFINITY, -INFINITY, 3, 4)));
    set_constant(device, 0, VECTOR(0, 0, 2, 0));
    use_shaders(device, NULL, "ps_2_0; dcl t0; dcl_2d s0; texld r0, t0, s0; mul r0, r0, c0; mov oC0, r0");
    draw_with_coordinates(device, VECTOR(0.5, 0.5));
    CHECK_FLOAT_CENTER(device, VECTOR(0, 0, 6, 0));
}

#define CUBE_PS_2_0 "ps_2_0; dcl t0; dcl_cube s0; texld r0, t0, s0; mov oC0, r0"

static void check_lookup(IDirect3DDevice9 *device, const char *source, void *texture, D3DCOLOR expected)
{
    describe("%s", source);
    use_shaders(device, NULL, source);
    bind_texture(device, 0, texture);
    draw_with_coordinates(device, VECTOR(0.2, 0.4, 0.9));
    CHECK_CENTER(device, expected, 0);
}

TEST(shader, sampler_of_the_wrong_type_reads_zero)
{
    IDirect3DCubeTexture9 *cube = create_solid_cube(device, 2, face_colors);

    check_lookup(device, CUBE_PS_2_0, cube, face_colors[D3DCUBEMAP_FACE_POSITIVE_Z]);
    check_lookup(device, CUBE_PS_2_0, NULL, BLACK);
    check_lookup(device, CUBE_PS_2_0, create_solid_texture(device, GREEN), 0);
    check_lookup(device, SAMPLING_PS_2_0, cube, 0);
}

TEST_WITH_OPTIONS(shader, bound_texture_type_wins, "sampler_type=bound")
{
    check_lookup(device, CUBE_PS_2_0, create_solid_texture(device, GREEN), GREEN);
    check_lookup(device, SAMPLING_PS_2_0, create_solid_cube(device, 2, face_colors),
                 face_colors[D3DCUBEMAP_FACE_POSITIVE_Z]);
}

TEST(shader, volume_lookup)
{
    IDirect3DVolumeTexture9 *volume = make_volume(device, 2, 1, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
    D3DLOCKED_BOX locked;

    CALL(volume, LockBox, 0, &locked, NULL, 0);
    *(D3DCOLOR *)locked.pBits = RED;
    *(D3DCOLOR *)((BYTE *)locked.pBits + locked.SlicePitch) = CYAN;
    CALL(volume, UnlockBox, 0);
    check_lookup(device, "ps_2_0; dcl t0; dcl_volume s0; texld r0, t0, s0; mov oC0, r0", volume, CYAN);
}

TEST(shader, float_cube_target_keeps_its_range)
{
    IDirect3DCubeTexture9 *cube = make_cube(device, 8, 1, D3DUSAGE_RENDERTARGET, D3DFMT_A16B16G16R16F, D3DPOOL_DEFAULT);

    use_shaders(device, NULL, SHOWING_PS_2_0);
    FOR_EACH_FACE (face) {
        CALL(device, SetRenderTarget, 0, face_of(cube, face, 0));
        draw_with_coordinates(device, VECTOR(face * 10.0, -2, 0.125, 3));
    }
    use_float_target(device);
    use_shaders(device, NULL, CUBE_PS_2_0);
    bind_texture(device, 0, cube);
    FOR_EACH_FACE (face) {
        draw_with_coordinates(device, face_direction(face, 0.3, 0.6));
        CHECK_FLOAT_CENTER(device, VECTOR(face * 10.0, -2, 0.125, 3));
    }
}

static IDirect3DTexture9 *make_depth_texture(IDirect3DDevice9 *device, D3DFORMAT format)
{
    if (!format_supported(D3DUSAGE_DEPTHSTENCIL, D3DRTYPE_TEXTURE, format))
        skip_case("there is no such depth texture");
    return make_texture(device, TARGET_SIZE, 1, D3DUSAGE_DEPTHSTENCIL, format, D3DPOOL_DEFAULT);
}

/* Depth 0.25 in the left half, and 0.75 in the right. */
static void draw_two_depths(IDirect3DDevice9 *device, IDirect3DSurface9 *depth)
{
    use_shaders(device, NULL, NULL);
    bind_texture(device, 0, NULL);
    CALL(device, SetDepthStencilSurface, depth);
    CALL(device, Clear, 0, NULL, D3DCLEAR_ZBUFFER, 0, 0.75f, 0);
    draw_rectangle(device, RECTANGLE(0, 0, TARGET_CENTER, TARGET_SIZE), 0.25f, WHITE);
}

static void bind_two_depths(IDirect3DDevice9 *device, D3DFORMAT format)
{
    IDirect3DTexture9 *texture = make_depth_texture(device, format);

    draw_two_depths(device, level_of(texture, 0));
    CALL(device, SetDepthStencilSurface, NULL);
    bind_texture(device, 0, texture);
}

static void check_red(IDirect3DDevice9 *device, struct vector at, double expected)
{
    draw_with_coordinates(device, at);
    CHECK_NEAR(vector_from_color(pixel_at(read_target(device), TARGET_CENTER, TARGET_CENTER)).x, expected, 0.01);
}

static const D3DFORMAT shadow_formats[] = {D3DFMT_D16, D3DFMT_D24X8, D3DFMT_D24S8};

TEST(shader, shadow_maps_compare)
{
    FOR_EACH (format, shadow_formats) {
        describe("format %d", *format);
        bind_two_depths(device, *format);
        set_filters(device, 0, D3DTEXF_LINEAR, D3DTEXF_NONE);
        use_shaders(device, NULL, SAMPLING_PS_2_0);
        check_red(device, VECTOR(0.2, 0.5, 0.2), 1);
        check_red(device, VECTOR(0.2, 0.5, 0.5), 0);
        check_red(device, VECTOR(0.8, 0.5, 0.5), 1);
        use_shaders(device, NULL, "ps_2_0; dcl t0; dcl_2d s0; texldp r0, t0, s0; mov oC0, r0");
        check_red(device, VECTOR(0.8, 2, 0.8, 4), 1);
        check_red(device, VECTOR(0.8, 2, 2, 4), 0);
    }
}

TEST(shader, shadow_maps_filter_the_comparisons)
{
    D3DADAPTER_IDENTIFIER9 adapter;

    CALL(direct3d(), GetAdapterIdentifier, D3DADAPTER_DEFAULT, 0, &adapter);
    if (strstr(adapter.Description, "softpipe"))
        skip_case("softpipe filters the depths and then compares, which OpenGL allows");
    FOR_EACH (format, shadow_formats) {
        describe("format %d", *format);
        bind_two_depths(device, *format);
        set_filters(device, 0, D3DTEXF_LINEAR, D3DTEXF_NONE);
        use_shaders(device, NULL, SAMPLING_PS_2_0);
        check_red(device, VECTOR(0.5, 0.5, 0.5), 0.5);
    }
}

static void check_plain_depths(IDirect3DDevice9 *device)
{
    use_shaders(device, NULL, SAMPLING_PS_2_0);
    check_red(device, VECTOR(0.2, 0.5, 0.5), 0.25);
    check_red(device, VECTOR(0.8, 0.5, 0.5), 0.75);
}

TEST(shader, vendor_depth_formats_give_the_depth)
{
    const D3DFORMAT formats[] = {FORMAT_NAMED('I', 'N', 'T', 'Z'), FORMAT_NAMED('D', 'F', '1', '6'),
                                 FORMAT_NAMED('D', 'F', '2', '4')};

    FOR_EACH (format, formats) {
        describe("%.4s", (const char *)format);
        bind_two_depths(device, *format);
        check_plain_depths(device);
    }
}

TEST(shader, resz_resolves_multisampled_depth)
{
    IDirect3DTexture9 *resolved = make_depth_texture(device, FORMAT_NAMED('I', 'N', 'T', 'Z'));
    IDirect3DSurface9 *back_buffer = current_target(device);

    if (!format_supported(D3DUSAGE_RENDERTARGET, D3DRTYPE_SURFACE, FORMAT_NAMED('R', 'E', 'S', 'Z')) ||
        FAILED(INVOKE(direct3d(), CheckDeviceMultiSampleType, 0, D3DDEVTYPE_HAL, D3DFMT_D24S8, TRUE,
                      D3DMULTISAMPLE_4_SAMPLES, NULL)))
        skip_case("there is no RESZ");
    CALL(device, SetRenderTarget, 0, make_target(device, TARGET_SIZE, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_4_SAMPLES));
    draw_two_depths(device, make_depth(device, TARGET_SIZE, D3DFMT_D24S8, D3DMULTISAMPLE_4_SAMPLES));
    bind_texture(device, 0, resolved);
    CALL(device, SetRenderState, D3DRS_POINTSIZE, 0x7fa05000);
    CALL(device, SetRenderTarget, 0, back_buffer);
    CALL(device, SetDepthStencilSurface, NULL);
    check_plain_depths(device);
}

TEST(shader, fetch4_gives_the_four_neighbors)
{
    IDirect3DTexture9 *texture = make_texture(device, 4, 1, 0, D3DFMT_L8, D3DPOOL_MANAGED);
    D3DLOCKED_RECT locked;

    if (!format_supported(D3DUSAGE_DEPTHSTENCIL, D3DRTYPE_TEXTURE, FORMAT_NAMED('D', 'F', '2', '4')))
        skip_case("there is no DF24, which is how Fetch4 is advertised");
    CALL(texture, LockRect, 0, &locked, NULL, 0);
    for (int i = 0; i < 16; i++)
        ((BYTE *)locked.pBits)[i / 4 * locked.Pitch + i % 4] = i * 0x10;
    CALL(texture, UnlockRect, 0);

    /* Red is the texel to the right, green that below, blue the diagonal one, and alpha the texel itself. */
    CALL(device, SetSamplerState, 0, D3DSAMP_MIPMAPLODBIAS, MAKEFOURCC('G', 'E', 'T', '4'));
    check_lookup(device, SAMPLING_PS_2_0, texture, 0x40508090);
    CALL(device, SetSamplerState, 0, D3DSAMP_MIPMAPLODBIAS, MAKEFOURCC('G', 'E', 'T', '1'));
    check_lookup(device, SAMPLING_PS_2_0, texture, 0xff404040);
}

TEST(shader, ati1_and_ati2_blocks)
{
    /* Each half is two end values, then selectors that all choose the first. ATI2 has green first. */
    static const struct {
        D3DFORMAT format;
        BYTE block[16];
        size_t size;
        D3DCOLOR mask, expected;
    } rows[] = {
        {FORMAT_NAMED('A', 'T', 'I', '1'), {0xc0, 0x10}, 8, 0xff0000, 0xc00000},
        {FORMAT_NAMED('A', 'T', 'I', '2'), {0xc0, 0x10, [8] = 0x50, 0x10}, 16, 0xffff00, 0x50c000},
    };

    use_shaders(device, NULL, SAMPLING_PS_2_0);
    FOR_EACH (row, rows) {
        D3DLOCKED_RECT locked;

        if (!format_supported(0, D3DRTYPE_TEXTURE, row->format))
            skip_case("there is no such format");

        IDirect3DTexture9 *texture = make_texture(device, 4, 1, 0, row->format, D3DPOOL_MANAGED);

        CALL(texture, LockRect, 0, &locked, NULL, 0);
        memcpy(locked.pBits, row->block, row->size);
        CALL(texture, UnlockRect, 0);
        bind_texture(device, 0, texture);
        draw_with_coordinates(device, VECTOR(0.5, 0.5));
        CHECK_COLOR(pixel_at(read_target(device), 1, 1) & row->mask, row->expected, 1);
    }
}
