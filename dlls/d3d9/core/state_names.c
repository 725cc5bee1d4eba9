/* The names of render, stage and sampler states, and of their values. */
#include "core/name_table.h"
#include "core/names.h"
#include "support/log.h"

struct state_name {
    uint32_t type;
    const char *text;
    /* A value is found in `values`, or else put into words by `describe`. */
    const struct name *values;
    const char *(*describe)(uint32_t value);
};

/* clang-format off */
#define ONE_OF(state, table) {state, #state, table, NULL}
#define SHOWN_AS(state, function) {state, #state, NULL, function}
/* clang-format on */

static const struct name booleans[] = {NAME(FALSE), NAME(TRUE), {0}};
static const struct name depth_modes[] = {NAME(D3DZB_FALSE), NAME(D3DZB_TRUE), NAME(D3DZB_USEW), {0}};
static const struct name fill_modes[] = {NAME(D3DFILL_POINT), NAME(D3DFILL_WIREFRAME), NAME(D3DFILL_SOLID), {0}};
static const struct name shade_modes[] = {NAME(D3DSHADE_FLAT), NAME(D3DSHADE_GOURAUD), NAME(D3DSHADE_PHONG), {0}};
static const struct name blend_factors[] = {NAME(D3DBLEND_ZERO),
                                            NAME(D3DBLEND_ONE),
                                            NAME(D3DBLEND_SRCCOLOR),
                                            NAME(D3DBLEND_INVSRCCOLOR),
                                            NAME(D3DBLEND_SRCALPHA),
                                            NAME(D3DBLEND_INVSRCALPHA),
                                            NAME(D3DBLEND_DESTALPHA),
                                            NAME(D3DBLEND_INVDESTALPHA),
                                            NAME(D3DBLEND_DESTCOLOR),
                                            NAME(D3DBLEND_INVDESTCOLOR),
                                            NAME(D3DBLEND_SRCALPHASAT),
                                            NAME(D3DBLEND_BOTHSRCALPHA),
                                            NAME(D3DBLEND_BOTHINVSRCALPHA),
                                            NAME(D3DBLEND_BLENDFACTOR),
                                            NAME(D3DBLEND_INVBLENDFACTOR),
                                            NAME(D3DBLEND_SRCCOLOR2),
                                            NAME(D3DBLEND_INVSRCCOLOR2),
                                            {0}};
static const struct name blend_operations[] = {NAME(D3DBLENDOP_ADD),         NAME(D3DBLENDOP_SUBTRACT),
                                               NAME(D3DBLENDOP_REVSUBTRACT), NAME(D3DBLENDOP_MIN),
                                               NAME(D3DBLENDOP_MAX),         {0}};
static const struct name cull_modes[] = {NAME(D3DCULL_NONE), NAME(D3DCULL_CW), NAME(D3DCULL_CCW), {0}};
static const struct name comparisons[] = {NAME(D3DCMP_NEVER),        NAME(D3DCMP_LESS),    NAME(D3DCMP_EQUAL),
                                          NAME(D3DCMP_LESSEQUAL),    NAME(D3DCMP_GREATER), NAME(D3DCMP_NOTEQUAL),
                                          NAME(D3DCMP_GREATEREQUAL), NAME(D3DCMP_ALWAYS),  {0}};
static const struct name fog_modes[] = {
    NAME(D3DFOG_NONE), NAME(D3DFOG_EXP), NAME(D3DFOG_EXP2), NAME(D3DFOG_LINEAR), {0}};
static const struct name stencil_operations[] = {
    NAME(D3DSTENCILOP_KEEP),    NAME(D3DSTENCILOP_ZERO),    NAME(D3DSTENCILOP_REPLACE),
    NAME(D3DSTENCILOP_INCRSAT), NAME(D3DSTENCILOP_DECRSAT), NAME(D3DSTENCILOP_INVERT),
    NAME(D3DSTENCILOP_INCR),    NAME(D3DSTENCILOP_DECR),    {0}};
static const struct name color_sources[] = {NAME(D3DMCS_MATERIAL), NAME(D3DMCS_COLOR1), NAME(D3DMCS_COLOR2), {0}};
static const struct name vertex_blends[] = {NAME(D3DVBF_DISABLE),
                                            NAME(D3DVBF_1WEIGHTS),
                                            NAME(D3DVBF_2WEIGHTS),
                                            NAME(D3DVBF_3WEIGHTS),
                                            NAME(D3DVBF_TWEENING),
                                            NAME(D3DVBF_0WEIGHTS),
                                            {0}};
static const struct name edge_styles[] = {NAME(D3DPATCHEDGE_DISCRETE), NAME(D3DPATCHEDGE_CONTINUOUS), {0}};
static const struct name monitor_tokens[] = {NAME(D3DDMT_ENABLE), NAME(D3DDMT_DISABLE), {0}};
static const struct name degrees[] = {
    NAME(D3DDEGREE_LINEAR), NAME(D3DDEGREE_QUADRATIC), NAME(D3DDEGREE_CUBIC), NAME(D3DDEGREE_QUINTIC), {0}};
static const struct name texture_operations[] = {NAME(D3DTOP_DISABLE),
                                                 NAME(D3DTOP_SELECTARG1),
                                                 NAME(D3DTOP_SELECTARG2),
                                                 NAME(D3DTOP_MODULATE),
                                                 NAME(D3DTOP_MODULATE2X),
                                                 NAME(D3DTOP_MODULATE4X),
                                                 NAME(D3DTOP_ADD),
                                                 NAME(D3DTOP_ADDSIGNED),
                                                 NAME(D3DTOP_ADDSIGNED2X),
                                                 NAME(D3DTOP_SUBTRACT),
                                                 NAME(D3DTOP_ADDSMOOTH),
                                                 NAME(D3DTOP_BLENDDIFFUSEALPHA),
                                                 NAME(D3DTOP_BLENDTEXTUREALPHA),
                                                 NAME(D3DTOP_BLENDFACTORALPHA),
                                                 NAME(D3DTOP_BLENDTEXTUREALPHAPM),
                                                 NAME(D3DTOP_BLENDCURRENTALPHA),
                                                 NAME(D3DTOP_PREMODULATE),
                                                 NAME(D3DTOP_MODULATEALPHA_ADDCOLOR),
                                                 NAME(D3DTOP_MODULATECOLOR_ADDALPHA),
                                                 NAME(D3DTOP_MODULATEINVALPHA_ADDCOLOR),
                                                 NAME(D3DTOP_MODULATEINVCOLOR_ADDALPHA),
                                                 NAME(D3DTOP_BUMPENVMAP),
                                                 NAME(D3DTOP_BUMPENVMAPLUMINANCE),
                                                 NAME(D3DTOP_DOTPRODUCT3),
                                                 NAME(D3DTOP_MULTIPLYADD),
                                                 NAME(D3DTOP_LERP),
                                                 {0}};
static const struct name address_modes[] = {NAME(D3DTADDRESS_WRAP),       NAME(D3DTADDRESS_MIRROR),
                                            NAME(D3DTADDRESS_CLAMP),      NAME(D3DTADDRESS_BORDER),
                                            NAME(D3DTADDRESS_MIRRORONCE), {0}};

static const char *number(uint32_t value)
{
    return log_text("%u", value);
}

static const char *hex(uint32_t value)
{
    return log_text("0x%08x", value);
}

static const char *real(uint32_t value)
{
    return log_text("%g", float_from_bits(value));
}

static const char *filter(uint32_t value)
{
    return filter_name(value);
}

static const char *wrap_flags(uint32_t value)
{
    static const struct name names[] = {NAME(D3DWRAP_U), NAME(D3DWRAP_V), NAME(D3DWRAP_W), NAME(D3DWRAPCOORD_3), {0}};

    return name_of_flags(NULL, names, value);
}

static const char *write_mask(uint32_t value)
{
    static const struct name names[] = {NAME(D3DCOLORWRITEENABLE_RED),
                                        NAME(D3DCOLORWRITEENABLE_GREEN),
                                        NAME(D3DCOLORWRITEENABLE_BLUE),
                                        NAME(D3DCOLORWRITEENABLE_ALPHA),
                                        {0}};

    return name_of_flags(NULL, names, value);
}

static const char *argument(uint32_t value)
{
    static const struct name sources[] = {
        NAME(D3DTA_DIFFUSE),  NAME(D3DTA_CURRENT), NAME(D3DTA_TEXTURE),  NAME(D3DTA_TFACTOR),
        NAME(D3DTA_SPECULAR), NAME(D3DTA_TEMP),    NAME(D3DTA_CONSTANT), {0}};
    static const struct name modifiers[] = {NAME(D3DTA_COMPLEMENT), NAME(D3DTA_ALPHAREPLICATE), {0}};

    return name_of_flags(name_of_value(sources, value & D3DTA_SELECTMASK), modifiers, value & ~D3DTA_SELECTMASK);
}

static const char *coordinate_index(uint32_t value)
{
    static const struct name modes[] = {NAME(D3DTSS_TCI_PASSTHRU),
                                        NAME(D3DTSS_TCI_CAMERASPACENORMAL),
                                        NAME(D3DTSS_TCI_CAMERASPACEPOSITION),
                                        NAME(D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR),
                                        NAME(D3DTSS_TCI_SPHEREMAP),
                                        {0}};

    const uint32_t index = value & UINT16_MAX;

    return log_text("%s|%u", name_of_value(modes, value - index), index);
}

static const char *transform_flags(uint32_t value)
{
    static const struct name counts[] = {NAME(D3DTTFF_DISABLE), NAME(D3DTTFF_COUNT1), NAME(D3DTTFF_COUNT2),
                                         NAME(D3DTTFF_COUNT3),  NAME(D3DTTFF_COUNT4), {0}};
    static const struct name flags[] = {NAME(D3DTTFF_PROJECTED), {0}};

    return name_of_flags(name_of_value(counts, value & ~D3DTTFF_PROJECTED), flags, value & D3DTTFF_PROJECTED);
}

static const struct state_name render_states[] = {
    ONE_OF(D3DRS_ZENABLE, depth_modes),
    ONE_OF(D3DRS_FILLMODE, fill_modes),
    ONE_OF(D3DRS_SHADEMODE, shade_modes),
    ONE_OF(D3DRS_ZWRITEENABLE, booleans),
    ONE_OF(D3DRS_ALPHATESTENABLE, booleans),
    ONE_OF(D3DRS_LASTPIXEL, booleans),
    ONE_OF(D3DRS_SRCBLEND, blend_factors),
    ONE_OF(D3DRS_DESTBLEND, blend_factors),
    ONE_OF(D3DRS_CULLMODE, cull_modes),
    ONE_OF(D3DRS_ZFUNC, comparisons),
    SHOWN_AS(D3DRS_ALPHAREF, number),
    ONE_OF(D3DRS_ALPHAFUNC, comparisons),
    ONE_OF(D3DRS_DITHERENABLE, booleans),
    ONE_OF(D3DRS_ALPHABLENDENABLE, booleans),
    ONE_OF(D3DRS_FOGENABLE, booleans),
    ONE_OF(D3DRS_SPECULARENABLE, booleans),
    SHOWN_AS(D3DRS_FOGCOLOR, hex),
    ONE_OF(D3DRS_FOGTABLEMODE, fog_modes),
    SHOWN_AS(D3DRS_FOGSTART, real),
    SHOWN_AS(D3DRS_FOGEND, real),
    SHOWN_AS(D3DRS_FOGDENSITY, real),
    ONE_OF(D3DRS_RANGEFOGENABLE, booleans),
    ONE_OF(D3DRS_STENCILENABLE, booleans),
    ONE_OF(D3DRS_STENCILFAIL, stencil_operations),
    ONE_OF(D3DRS_STENCILZFAIL, stencil_operations),
    ONE_OF(D3DRS_STENCILPASS, stencil_operations),
    ONE_OF(D3DRS_STENCILFUNC, comparisons),
    SHOWN_AS(D3DRS_STENCILREF, number),
    SHOWN_AS(D3DRS_STENCILMASK, hex),
    SHOWN_AS(D3DRS_STENCILWRITEMASK, hex),
    SHOWN_AS(D3DRS_TEXTUREFACTOR, hex),
    SHOWN_AS(D3DRS_WRAP0, wrap_flags),
    SHOWN_AS(D3DRS_WRAP1, wrap_flags),
    SHOWN_AS(D3DRS_WRAP2, wrap_flags),
    SHOWN_AS(D3DRS_WRAP3, wrap_flags),
    SHOWN_AS(D3DRS_WRAP4, wrap_flags),
    SHOWN_AS(D3DRS_WRAP5, wrap_flags),
    SHOWN_AS(D3DRS_WRAP6, wrap_flags),
    SHOWN_AS(D3DRS_WRAP7, wrap_flags),
    ONE_OF(D3DRS_CLIPPING, booleans),
    ONE_OF(D3DRS_LIGHTING, booleans),
    SHOWN_AS(D3DRS_AMBIENT, hex),
    ONE_OF(D3DRS_FOGVERTEXMODE, fog_modes),
    ONE_OF(D3DRS_COLORVERTEX, booleans),
    ONE_OF(D3DRS_LOCALVIEWER, booleans),
    ONE_OF(D3DRS_NORMALIZENORMALS, booleans),
    ONE_OF(D3DRS_DIFFUSEMATERIALSOURCE, color_sources),
    ONE_OF(D3DRS_SPECULARMATERIALSOURCE, color_sources),
    ONE_OF(D3DRS_AMBIENTMATERIALSOURCE, color_sources),
    ONE_OF(D3DRS_EMISSIVEMATERIALSOURCE, color_sources),
    ONE_OF(D3DRS_VERTEXBLEND, vertex_blends),
    SHOWN_AS(D3DRS_CLIPPLANEENABLE, hex),
    SHOWN_AS(D3DRS_POINTSIZE, real),
    SHOWN_AS(D3DRS_POINTSIZE_MIN, real),
    ONE_OF(D3DRS_POINTSPRITEENABLE, booleans),
    ONE_OF(D3DRS_POINTSCALEENABLE, booleans),
    SHOWN_AS(D3DRS_POINTSCALE_A, real),
    SHOWN_AS(D3DRS_POINTSCALE_B, real),
    SHOWN_AS(D3DRS_POINTSCALE_C, real),
    ONE_OF(D3DRS_MULTISAMPLEANTIALIAS, booleans),
    SHOWN_AS(D3DRS_MULTISAMPLEMASK, hex),
    ONE_OF(D3DRS_PATCHEDGESTYLE, edge_styles),
    ONE_OF(D3DRS_DEBUGMONITORTOKEN, monitor_tokens),
    SHOWN_AS(D3DRS_POINTSIZE_MAX, real),
    ONE_OF(D3DRS_INDEXEDVERTEXBLENDENABLE, booleans),
    SHOWN_AS(D3DRS_COLORWRITEENABLE, write_mask),
    SHOWN_AS(D3DRS_TWEENFACTOR, real),
    ONE_OF(D3DRS_BLENDOP, blend_operations),
    ONE_OF(D3DRS_POSITIONDEGREE, degrees),
    ONE_OF(D3DRS_NORMALDEGREE, degrees),
    ONE_OF(D3DRS_SCISSORTESTENABLE, booleans),
    SHOWN_AS(D3DRS_SLOPESCALEDEPTHBIAS, real),
    ONE_OF(D3DRS_ANTIALIASEDLINEENABLE, booleans),
    SHOWN_AS(D3DRS_MINTESSELLATIONLEVEL, real),
    SHOWN_AS(D3DRS_MAXTESSELLATIONLEVEL, real),
    SHOWN_AS(D3DRS_ADAPTIVETESS_X, real),
    SHOWN_AS(D3DRS_ADAPTIVETESS_Y, real),
    SHOWN_AS(D3DRS_ADAPTIVETESS_Z, real),
    SHOWN_AS(D3DRS_ADAPTIVETESS_W, real),
    ONE_OF(D3DRS_ENABLEADAPTIVETESSELLATION, booleans),
    ONE_OF(D3DRS_TWOSIDEDSTENCILMODE, booleans),
    ONE_OF(D3DRS_CCW_STENCILFAIL, stencil_operations),
    ONE_OF(D3DRS_CCW_STENCILZFAIL, stencil_operations),
    ONE_OF(D3DRS_CCW_STENCILPASS, stencil_operations),
    ONE_OF(D3DRS_CCW_STENCILFUNC, comparisons),
    SHOWN_AS(D3DRS_COLORWRITEENABLE1, write_mask),
    SHOWN_AS(D3DRS_COLORWRITEENABLE2, write_mask),
    SHOWN_AS(D3DRS_COLORWRITEENABLE3, write_mask),
    SHOWN_AS(D3DRS_BLENDFACTOR, hex),
    ONE_OF(D3DRS_SRGBWRITEENABLE, booleans),
    SHOWN_AS(D3DRS_DEPTHBIAS, real),
    SHOWN_AS(D3DRS_WRAP8, wrap_flags),
    SHOWN_AS(D3DRS_WRAP9, wrap_flags),
    SHOWN_AS(D3DRS_WRAP10, wrap_flags),
    SHOWN_AS(D3DRS_WRAP11, wrap_flags),
    SHOWN_AS(D3DRS_WRAP12, wrap_flags),
    SHOWN_AS(D3DRS_WRAP13, wrap_flags),
    SHOWN_AS(D3DRS_WRAP14, wrap_flags),
    SHOWN_AS(D3DRS_WRAP15, wrap_flags),
    ONE_OF(D3DRS_SEPARATEALPHABLENDENABLE, booleans),
    ONE_OF(D3DRS_SRCBLENDALPHA, blend_factors),
    ONE_OF(D3DRS_DESTBLENDALPHA, blend_factors),
    ONE_OF(D3DRS_BLENDOPALPHA, blend_operations),
    {0},
};

static const struct state_name stage_states[] = {
    ONE_OF(D3DTSS_COLOROP, texture_operations),
    SHOWN_AS(D3DTSS_COLORARG1, argument),
    SHOWN_AS(D3DTSS_COLORARG2, argument),
    ONE_OF(D3DTSS_ALPHAOP, texture_operations),
    SHOWN_AS(D3DTSS_ALPHAARG1, argument),
    SHOWN_AS(D3DTSS_ALPHAARG2, argument),
    SHOWN_AS(D3DTSS_BUMPENVMAT00, real),
    SHOWN_AS(D3DTSS_BUMPENVMAT01, real),
    SHOWN_AS(D3DTSS_BUMPENVMAT10, real),
    SHOWN_AS(D3DTSS_BUMPENVMAT11, real),
    SHOWN_AS(D3DTSS_TEXCOORDINDEX, coordinate_index),
    SHOWN_AS(D3DTSS_BUMPENVLSCALE, real),
    SHOWN_AS(D3DTSS_BUMPENVLOFFSET, real),
    SHOWN_AS(D3DTSS_TEXTURETRANSFORMFLAGS, transform_flags),
    SHOWN_AS(D3DTSS_COLORARG0, argument),
    SHOWN_AS(D3DTSS_ALPHAARG0, argument),
    SHOWN_AS(D3DTSS_RESULTARG, argument),
    SHOWN_AS(D3DTSS_CONSTANT, hex),
    {0},
};

static const struct state_name sampler_states[] = {
    ONE_OF(D3DSAMP_ADDRESSU, address_modes), ONE_OF(D3DSAMP_ADDRESSV, address_modes),
    ONE_OF(D3DSAMP_ADDRESSW, address_modes), SHOWN_AS(D3DSAMP_BORDERCOLOR, hex),
    SHOWN_AS(D3DSAMP_MAGFILTER, filter),     SHOWN_AS(D3DSAMP_MINFILTER, filter),
    SHOWN_AS(D3DSAMP_MIPFILTER, filter),     SHOWN_AS(D3DSAMP_MIPMAPLODBIAS, real),
    SHOWN_AS(D3DSAMP_MAXMIPLEVEL, number),   SHOWN_AS(D3DSAMP_MAXANISOTROPY, number),
    ONE_OF(D3DSAMP_SRGBTEXTURE, booleans),   SHOWN_AS(D3DSAMP_ELEMENTINDEX, number),
    SHOWN_AS(D3DSAMP_DMAPOFFSET, number),    {0},
};

/* Gives the row of zeros that ends the table for a state that is not in it. */
static const struct state_name *find_state(const struct state_name *table, uint32_t type)
{
    while (table->text && table->type != type)
        table++;
    return table;
}

static const char *state_name(const struct state_name *table, uint32_t type)
{
    const struct state_name *state = find_state(table, type);

    return state->text ? state->text : number(type);
}

static const char *value_name(const struct state_name *table, uint32_t type, uint32_t value)
{
    const struct state_name *state = find_state(table, type);

    if (state->values)
        return name_of_value(state->values, value);
    return state->describe ? state->describe(value) : hex(value);
}

const char *render_state_name(D3DRENDERSTATETYPE type)
{
    return state_name(render_states, type);
}

const char *render_value_name(D3DRENDERSTATETYPE type, DWORD value)
{
    return value_name(render_states, type, value);
}

const char *stage_state_name(D3DTEXTURESTAGESTATETYPE type)
{
    return state_name(stage_states, type);
}

const char *stage_value_name(D3DTEXTURESTAGESTATETYPE type, DWORD value)
{
    return value_name(stage_states, type, value);
}

const char *sampler_state_name(D3DSAMPLERSTATETYPE type)
{
    return state_name(sampler_states, type);
}

const char *sampler_value_name(D3DSAMPLERSTATETYPE type, DWORD value)
{
    return value_name(sampler_states, type, value);
}
