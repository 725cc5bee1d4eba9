#include "core/names.h"
#include "core/state.h"
#include "unit.h"

START_TEST(values_read_like_source_code)
{
    ck_assert_str_eq(stage_value_name(D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR | 1),
                     "D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR|1");
    ck_assert_str_eq(stage_value_name(D3DTSS_COLORARG1, D3DTA_TEXTURE | D3DTA_COMPLEMENT),
                     "D3DTA_TEXTURE|D3DTA_COMPLEMENT");
    ck_assert_str_eq(stage_value_name(D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT3 | D3DTTFF_PROJECTED),
                     "D3DTTFF_COUNT3|D3DTTFF_PROJECTED");
    ck_assert_str_eq(render_value_name(D3DRS_FOGEND, bits_from_float(2.5f)), "2.5");
    ck_assert_str_eq(render_value_name(D3DRS_LOCALVIEWER, TRUE), "TRUE");
    ck_assert_str_eq(sampler_value_name(D3DSAMP_MINFILTER, D3DTEXF_LINEAR), "D3DTEXF_LINEAR");
    ck_assert_str_eq(fvf_name(D3DFVF_XYZ | D3DFVF_NORMAL | D3DFVF_TEX2 | D3DFVF_TEXCOORDSIZE3(1)),
                     "D3DFVF_XYZ|D3DFVF_NORMAL|D3DFVF_TEX2|D3DFVF_TEXCOORDSIZE3(1)");
    ck_assert_str_eq(transform_name(D3DTS_WORLDMATRIX(7)), "D3DTS_WORLDMATRIX(7)");
    ck_assert_str_eq(floats_text((const float[]){1, 2, 3, 4, 0.5f}, 5), "{1 2 3 4, 0.5}");
}
END_TEST

START_TEST(what_has_no_name_is_a_number)
{
    ck_assert_str_eq(pool_name(9), "9");
    ck_assert_str_eq(render_state_name(1), "1");
    ck_assert_str_eq(clear_flags_name(D3DCLEAR_TARGET | 0x80), "D3DCLEAR_TARGET|0x80");
    ck_assert_str_eq(lock_flags_name(0), "0");
    ck_assert_str_eq(fvf_name(0), "0");
    ck_assert_str_eq(matrix_text(NULL), "NULL");
    ck_assert_uint_gt(strlen(usage_flags_name(UINT32_MAX)), 300);
    ck_assert_uint_gt(strlen(fvf_name(UINT32_MAX)), 300);
}
END_TEST

START_TEST(every_state_has_a_name)
{
    for (uint32_t i = 0; i < RENDER_STATE_COUNT; i++)
        ck_assert_msg(!render_state_info[i].blocks || render_state_name(i)[0] == 'D', "render state %u", i);
    for (uint32_t i = 0; i < STAGE_STATE_COUNT; i++)
        ck_assert_msg(!stage_state_info[i].blocks || stage_state_name(i)[0] == 'D', "stage state %u", i);
    for (uint32_t i = 0; i < SAMPLER_STATE_COUNT; i++)
        ck_assert_msg(!sampler_state_info[i].blocks || sampler_state_name(i)[0] == 'D', "sampler state %u", i);
}
END_TEST

UNIT_SUITE(names)
{
    tcase_add_test(tests, values_read_like_source_code);
    tcase_add_test(tests, what_has_no_name_is_a_number);
    tcase_add_test(tests, every_state_has_a_name);
}
