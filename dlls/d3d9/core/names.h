/* Direct3D's names for its numbers, for logs. An unknown value appears as a number. See log_text() for how long the
 * text lasts. Pointers may be NULL. */
#ifndef CORE_NAMES_H
#define CORE_NAMES_H

#include "core/d3d.h"

const char *result_name(HRESULT result);
const char *format_name(D3DFORMAT format);
const char *pool_name(D3DPOOL pool);
const char *resource_type_name(D3DRESOURCETYPE type);
const char *device_type_name(D3DDEVTYPE type);
const char *cube_face_name(D3DCUBEMAP_FACES face);
const char *multisample_name(D3DMULTISAMPLE_TYPE type);
const char *swap_effect_name(D3DSWAPEFFECT effect);
const char *primitive_name(D3DPRIMITIVETYPE type);
const char *transform_name(D3DTRANSFORMSTATETYPE type);
const char *filter_name(D3DTEXTUREFILTERTYPE filter);
const char *element_usage_name(D3DDECLUSAGE usage);
const char *query_type_name(D3DQUERYTYPE type);
const char *state_block_type_name(D3DSTATEBLOCKTYPE type);
/* A number, or D3DVERTEXTEXTURESAMPLERn, or D3DDMAPSAMPLER. */
const char *sampler_name(DWORD sampler);

const char *render_state_name(D3DRENDERSTATETYPE type);
const char *render_value_name(D3DRENDERSTATETYPE type, DWORD value);
const char *stage_state_name(D3DTEXTURESTAGESTATETYPE type);
const char *stage_value_name(D3DTEXTURESTAGESTATETYPE type, DWORD value);
const char *sampler_state_name(D3DSAMPLERSTATETYPE type);
const char *sampler_value_name(D3DSAMPLERSTATETYPE type, DWORD value);

const char *usage_flags_name(DWORD usage);
const char *lock_flags_name(DWORD flags);
const char *clear_flags_name(DWORD flags);
const char *create_flags_name(DWORD flags);
const char *issue_flags_name(DWORD flags);
const char *stream_frequency_name(UINT setting);
const char *fvf_name(DWORD fvf);

const char *guid_text(const GUID *guid);
const char *point_text(const POINT *point);
const char *rect_text(const RECT *rect);
const char *box_text(const D3DBOX *box);
const char *matrix_text(const D3DMATRIX *matrix);
const char *viewport_text(const D3DVIEWPORT9 *viewport);
const char *material_text(const D3DMATERIAL9 *material);
const char *light_text(const D3DLIGHT9 *light);
const char *element_text(const D3DVERTEXELEMENT9 *element);
/* The first few of `count` floats. */
const char *floats_text(const float *values, uint32_t count);
const char *present_parameters_text(const D3DPRESENT_PARAMETERS *parameters);
const char *display_mode_text(const D3DDISPLAYMODEEX *mode);
const char *present_flags_name(DWORD flags);

#endif
