/* Reading what is being written, which the documentation forbids and programs do. */
#include "conformance/common/common.h"

TEST(hazard, a_target_that_samples_itself_reads_what_was_there_before_the_draw)
{
    IDirect3DTexture9 *texture =
        make_texture(device, TARGET_SIZE, 1, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);

    if (!running_on_d3d9gl())
        skip_case("the result depends on the hardware's caches");
    CALL(device, SetRenderTarget, 0, level_of(texture, 0));
    CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, 0xff101010, 1, 0);
    bind_texture(device, 0, texture);
    set_color_stage(device, 0, D3DTOP_ADD, D3DTA_TEXTURE, D3DTA_DIFFUSE);
    /* Every pixel reads the first one. */
    CALL(device, SetTextureStageState, 0, D3DTSS_TEXCOORDINDEX, 1);
    for (int i = 0; i < 3; i++)
        draw_quad(device, 0xff202020);
    CHECK_EQUAL(count_pixels(read_target(device), 0xff707070), TARGET_SIZE * TARGET_SIZE);
}

TEST(hazard, only_a_lock_without_overwrite_reaches_a_draw_that_was_just_made)
{
    static const struct {
        const char *name;
        DWORD flags;
        D3DCOLOR shown;
    } rows[] = {{NAMED(0), RED}, {NAMED(D3DLOCK_DISCARD), RED}, {NAMED(D3DLOCK_NOOVERWRITE), GREEN}};
    struct colored_vertex corners[4], *locked;

    if (!running_on_d3d9gl())
        skip_case("the result depends on how soon the hardware draws");
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, COLORED_FVF);
    rectangle_strip(corners, WHOLE_TARGET, 0.5f, RED);
    FOR_EACH (row, rows) {
        IDirect3DVertexBuffer9 *buffer =
            make_vertices(device, corners, sizeof(corners), D3DUSAGE_DYNAMIC, D3DPOOL_DEFAULT);

        describe("%s", row->name);
        CALL(device, SetStreamSource, 0, buffer, 0, sizeof(corners[0]));
        CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
        CALL(buffer, Lock, 0, 0, (void **)&locked, row->flags);
        rectangle_strip(locked, WHOLE_TARGET, 0.5f, GREEN);
        CALL(buffer, Unlock);
        CHECK_CENTER(device, row->shown, 0);
    }
}

TEST(hazard, an_indexed_draw_without_indices_draws_nothing)
{
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 0, 3, 0, 1);
    CHECK_CENTER(device, BACKGROUND, 0);
}

TEST(hazard, a_loop_that_only_polls_a_query_ends_within_a_hundred_turns)
{
    IDirect3DQuery9 *query = make_query(device, D3DQUERYTYPE_EVENT);
    int turns = 0;

    if (!running_on_d3d9gl())
        skip_case("elsewhere the count depends on the hardware's speed");
    draw_quad(device, RED);
    CALL(query, Issue, D3DISSUE_END);
    while (turns < 100 && INVOKE(query, GetData, NULL, 0, 0) == S_FALSE)
        turns++;
    CHECK(turns < 100);
}

TEST(hazard, a_stream_without_a_stride_survives_any_start_vertex)
{
    static const UINT starts[] = {INT32_MAX - 1, 0x80000000, UINT32_MAX};
    struct colored_vertex corners[4];

    if (!running_on_d3d9gl())
        skip_case("the result depends on the driver");
    rectangle_strip(corners, WHOLE_TARGET, 0.5f, RED);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, SetStreamSource, 0, make_vertices(device, corners, sizeof(corners), 0, D3DPOOL_MANAGED), 0, 0);
    FOR_EACH (start, starts)
        CALL(device, DrawPrimitive, D3DPT_TRIANGLELIST, *start, 1);
    CHECK_CENTER(device, BACKGROUND, 0);
}
