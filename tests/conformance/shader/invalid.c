/* Bytecode that must be refused. */
#include "shaders.h"

TEST(shader, registers_past_the_end_of_their_file_are_refused)
{
    static const char *const vertex_sources[] = {
        "vs_1_1; mov oPos, c256",
        "vs_2_0; rep i16; endrep; mov oPos, c0",
        "vs_2_0; if b16; endif; mov oPos, c0",
        SHOWING_PS_2_0,
    };
    static const char *const pixel_sources[] = {
        "ps_1_1; mov r0, c8",    "ps_2_0; mov oC0, c32",
        "ps_3_0; mov oC0, c224", "ps_3_0; dcl_position0 v0; mov oC0, v0",
        "vs_2_0; mov oPos, c0",
    };
    IDirect3DVertexShader9 *vertex;
    IDirect3DPixelShader9 *pixel;

    FOR_EACH (source, vertex_sources) {
        describe("%s", *source);
        EXPECT_INVALID(device, CreateVertexShader, shader_tokens(*source), &vertex);
    }
    FOR_EACH (source, pixel_sources) {
        describe("%s", *source);
        EXPECT_INVALID(device, CreatePixelShader, shader_tokens(*source), &pixel);
    }
}

TEST(shader, malformed_code_is_refused)
{
    static const char *const sources[] = {
        "0xffff0400; mov r0, c0",      "ps_2_0; 0x7777; mov oC0, c0",
        "ps_2_0; add oC0, c0",         "ps_2_0; mov c0, c1",
        "ps_2_0; mov oC0, t0",         "ps_1_1; rcp r0, c0",
        "ps_3_0; rep i0; mov oC0, c0", "ps_3_0; call l0; mov oC0, c0; ret; label l0; call l0; ret",
    };

    use_shaders(device, NULL, SHOWING_PS_2_0);
    FOR_EACH (source, sources) {
        IDirect3DPixelShader9 *shader = NULL;

        describe("%s", *source);
        if (!EXPECT_INVALID(device, CreatePixelShader, shader_tokens(*source), &shader) && shader)
            release_later(shader);
    }
    draw_with_coordinates(device, vector_from_color(GREEN));
    CHECK_CENTER(device, GREEN, 0);
}

TEST(shader, comments_are_skipped_and_kept)
{
    /* The comment holds what looks like an end token. */
    const DWORD *tokens = shader_tokens("ps_2_0; 0x2fffe; 0xffff; 0x12345678; dcl t0; mov oC0, t0");
    IDirect3DPixelShader9 *shader;
    DWORD copy[11];
    UINT size = 0;

    CALL(device, CreatePixelShader, tokens, &shader);
    release_later(shader);
    CALL(shader, GetFunction, NULL, &size);
    REQUIRE(size == sizeof(copy));
    CALL(shader, GetFunction, copy, &size);
    CHECK(!memcmp(copy, tokens, size));
    CALL(device, SetPixelShader, shader);
    draw_with_coordinates(device, vector_from_color(CYAN));
    CHECK_CENTER(device, CYAN, 0);
}
