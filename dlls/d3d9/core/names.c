#include "core/names.h"
#include "core/name_table.h"
#include "support/log.h"

const char *name_of_value(const struct name *table, uint32_t value)
{
    for (; table->text; table++) {
        if (table->value == value)
            return table->text;
    }
    return log_text(value <= UINT16_MAX ? "%u" : "%#x", value);
}

const char *name_of_flags(const char *first, const struct name *table, uint32_t flags)
{
    char text[400];
    size_t length = snprintf(text, sizeof(text), "%s", first ? first : "");

    for (; table->text && length < sizeof(text); table++) {
        if (flags & table->value)
            length += snprintf(text + length, sizeof(text) - length, "%s%s", length ? "|" : "", table->text);
        flags &= ~table->value;
    }
    if (!length)
        return log_text("%#x", flags);
    return flags ? log_text("%s|%#x", text, flags) : log_text("%s", text);
}

const char *result_name(HRESULT result)
{
    static const struct name names[] = {NAME(D3D_OK),
                                        NAME(S_FALSE),
                                        NAME(D3DOK_NOAUTOGEN),
                                        NAME(S_PRESENT_MODE_CHANGED),
                                        NAME(S_PRESENT_OCCLUDED),
                                        NAME(S_NOT_RESIDENT),
                                        NAME(E_FAIL),
                                        NAME(E_INVALIDARG),
                                        NAME(E_NOINTERFACE),
                                        NAME(E_NOTIMPL),
                                        NAME(E_OUTOFMEMORY),
                                        NAME(E_POINTER),
                                        NAME(D3DERR_CONFLICTINGRENDERSTATE),
                                        NAME(D3DERR_CONFLICTINGTEXTUREFILTER),
                                        NAME(D3DERR_CONFLICTINGTEXTUREPALETTE),
                                        NAME(D3DERR_DEVICEHUNG),
                                        NAME(D3DERR_DEVICELOST),
                                        NAME(D3DERR_DEVICENOTRESET),
                                        NAME(D3DERR_DEVICEREMOVED),
                                        NAME(D3DERR_DRIVERINTERNALERROR),
                                        NAME(D3DERR_DRIVERINVALIDCALL),
                                        NAME(D3DERR_INVALIDCALL),
                                        NAME(D3DERR_INVALIDDEVICE),
                                        NAME(D3DERR_MOREDATA),
                                        NAME(D3DERR_NOTAVAILABLE),
                                        NAME(D3DERR_NOTFOUND),
                                        NAME(D3DERR_OUTOFVIDEOMEMORY),
                                        NAME(D3DERR_TOOMANYOPERATIONS),
                                        NAME(D3DERR_UNSUPPORTEDALPHAARG),
                                        NAME(D3DERR_UNSUPPORTEDALPHAOPERATION),
                                        NAME(D3DERR_UNSUPPORTEDCOLORARG),
                                        NAME(D3DERR_UNSUPPORTEDCOLOROPERATION),
                                        NAME(D3DERR_UNSUPPORTEDFACTORVALUE),
                                        NAME(D3DERR_UNSUPPORTEDTEXTUREFILTER),
                                        NAME(D3DERR_WASSTILLDRAWING),
                                        NAME(D3DERR_WRONGTEXTUREFORMAT),
                                        {0}};

    return name_of_value(names, result);
}

const char *pool_name(D3DPOOL pool)
{
    static const struct name names[] = {
        NAME(D3DPOOL_DEFAULT), NAME(D3DPOOL_MANAGED), NAME(D3DPOOL_SYSTEMMEM), NAME(D3DPOOL_SCRATCH), {0}};

    return name_of_value(names, pool);
}

const char *resource_type_name(D3DRESOURCETYPE type)
{
    static const struct name names[] = {NAME(D3DRTYPE_SURFACE),     NAME(D3DRTYPE_VOLUME),
                                        NAME(D3DRTYPE_TEXTURE),     NAME(D3DRTYPE_VOLUMETEXTURE),
                                        NAME(D3DRTYPE_CUBETEXTURE), NAME(D3DRTYPE_VERTEXBUFFER),
                                        NAME(D3DRTYPE_INDEXBUFFER), {0}};

    return name_of_value(names, type);
}

const char *device_type_name(D3DDEVTYPE type)
{
    static const struct name names[] = {
        NAME(D3DDEVTYPE_HAL), NAME(D3DDEVTYPE_REF), NAME(D3DDEVTYPE_SW), NAME(D3DDEVTYPE_NULLREF), {0}};

    return name_of_value(names, type);
}

const char *cube_face_name(D3DCUBEMAP_FACES face)
{
    static const struct name names[] = {NAME(D3DCUBEMAP_FACE_POSITIVE_X),
                                        NAME(D3DCUBEMAP_FACE_NEGATIVE_X),
                                        NAME(D3DCUBEMAP_FACE_POSITIVE_Y),
                                        NAME(D3DCUBEMAP_FACE_NEGATIVE_Y),
                                        NAME(D3DCUBEMAP_FACE_POSITIVE_Z),
                                        NAME(D3DCUBEMAP_FACE_NEGATIVE_Z),
                                        {0}};

    return name_of_value(names, face);
}

const char *swap_effect_name(D3DSWAPEFFECT effect)
{
    static const struct name names[] = {NAME(D3DSWAPEFFECT_DISCARD), NAME(D3DSWAPEFFECT_FLIP),
                                        NAME(D3DSWAPEFFECT_COPY),    NAME(D3DSWAPEFFECT_OVERLAY),
                                        NAME(D3DSWAPEFFECT_FLIPEX),  {0}};

    return name_of_value(names, effect);
}

const char *primitive_name(D3DPRIMITIVETYPE type)
{
    static const struct name names[] = {NAME(D3DPT_POINTLIST),
                                        NAME(D3DPT_LINELIST),
                                        NAME(D3DPT_LINESTRIP),
                                        NAME(D3DPT_TRIANGLELIST),
                                        NAME(D3DPT_TRIANGLESTRIP),
                                        NAME(D3DPT_TRIANGLEFAN),
                                        {0}};

    return name_of_value(names, type);
}

const char *filter_name(D3DTEXTUREFILTERTYPE filter)
{
    static const struct name names[] = {NAME(D3DTEXF_NONE),
                                        NAME(D3DTEXF_POINT),
                                        NAME(D3DTEXF_LINEAR),
                                        NAME(D3DTEXF_ANISOTROPIC),
                                        NAME(D3DTEXF_FLATCUBIC),
                                        NAME(D3DTEXF_GAUSSIANCUBIC),
                                        NAME(D3DTEXF_PYRAMIDALQUAD),
                                        NAME(D3DTEXF_GAUSSIANQUAD),
                                        NAME(D3DTEXF_CONVOLUTIONMONO),
                                        {0}};

    return name_of_value(names, filter);
}

const char *query_type_name(D3DQUERYTYPE type)
{
    static const struct name names[] = {NAME(D3DQUERYTYPE_VCACHE),
                                        NAME(D3DQUERYTYPE_RESOURCEMANAGER),
                                        NAME(D3DQUERYTYPE_VERTEXSTATS),
                                        NAME(D3DQUERYTYPE_EVENT),
                                        NAME(D3DQUERYTYPE_OCCLUSION),
                                        NAME(D3DQUERYTYPE_TIMESTAMP),
                                        NAME(D3DQUERYTYPE_TIMESTAMPDISJOINT),
                                        NAME(D3DQUERYTYPE_TIMESTAMPFREQ),
                                        NAME(D3DQUERYTYPE_PIPELINETIMINGS),
                                        NAME(D3DQUERYTYPE_INTERFACETIMINGS),
                                        NAME(D3DQUERYTYPE_VERTEXTIMINGS),
                                        NAME(D3DQUERYTYPE_PIXELTIMINGS),
                                        NAME(D3DQUERYTYPE_BANDWIDTHTIMINGS),
                                        NAME(D3DQUERYTYPE_CACHEUTILIZATION),
                                        NAME(D3DQUERYTYPE_MEMORYPRESSURE),
                                        {0}};

    return name_of_value(names, type);
}

const char *state_block_type_name(D3DSTATEBLOCKTYPE type)
{
    static const struct name names[] = {NAME(D3DSBT_ALL), NAME(D3DSBT_PIXELSTATE), NAME(D3DSBT_VERTEXSTATE), {0}};

    return name_of_value(names, type);
}

const char *multisample_name(D3DMULTISAMPLE_TYPE type)
{
    static const struct name names[] = {NAME(D3DMULTISAMPLE_NONE), NAME(D3DMULTISAMPLE_NONMASKABLE), {0}};

    if (type >= D3DMULTISAMPLE_2_SAMPLES && type <= D3DMULTISAMPLE_16_SAMPLES)
        return log_text("D3DMULTISAMPLE_%u_SAMPLES", type);
    return name_of_value(names, type);
}

const char *transform_name(D3DTRANSFORMSTATETYPE type)
{
    static const struct name names[] = {NAME(D3DTS_WORLD),    NAME(D3DTS_VIEW),     NAME(D3DTS_PROJECTION),
                                        NAME(D3DTS_TEXTURE0), NAME(D3DTS_TEXTURE1), NAME(D3DTS_TEXTURE2),
                                        NAME(D3DTS_TEXTURE3), NAME(D3DTS_TEXTURE4), NAME(D3DTS_TEXTURE5),
                                        NAME(D3DTS_TEXTURE6), NAME(D3DTS_TEXTURE7), {0}};

    const uint32_t world_index = type - D3DTS_WORLD;

    if (world_index && world_index < MAX_WORLD_MATRICES)
        return log_text("D3DTS_WORLDMATRIX(%u)", world_index);
    return name_of_value(names, type);
}

const char *sampler_name(DWORD sampler)
{
    static const struct name names[] = {NAME(D3DDMAPSAMPLER),           NAME(D3DVERTEXTEXTURESAMPLER0),
                                        NAME(D3DVERTEXTEXTURESAMPLER1), NAME(D3DVERTEXTEXTURESAMPLER2),
                                        NAME(D3DVERTEXTEXTURESAMPLER3), {0}};

    return name_of_value(names, sampler);
}

const char *usage_flags_name(DWORD usage)
{
    static const struct name names[] = {NAME(D3DUSAGE_RENDERTARGET),
                                        NAME(D3DUSAGE_DEPTHSTENCIL),
                                        NAME(D3DUSAGE_WRITEONLY),
                                        NAME(D3DUSAGE_SOFTWAREPROCESSING),
                                        NAME(D3DUSAGE_DONOTCLIP),
                                        NAME(D3DUSAGE_POINTS),
                                        NAME(D3DUSAGE_RTPATCHES),
                                        NAME(D3DUSAGE_NPATCHES),
                                        NAME(D3DUSAGE_DYNAMIC),
                                        NAME(D3DUSAGE_AUTOGENMIPMAP),
                                        NAME(D3DUSAGE_DMAP),
                                        NAME(D3DUSAGE_RESTRICTED_CONTENT),
                                        NAME(D3DUSAGE_RESTRICT_SHARED_RESOURCE_DRIVER),
                                        NAME(D3DUSAGE_RESTRICT_SHARED_RESOURCE),
                                        NAME(D3DUSAGE_NONSECURE),
                                        NAME(D3DUSAGE_TEXTAPI),
                                        NAME(D3DUSAGE_QUERY_LEGACYBUMPMAP),
                                        NAME(D3DUSAGE_QUERY_SRGBREAD),
                                        NAME(D3DUSAGE_QUERY_FILTER),
                                        NAME(D3DUSAGE_QUERY_SRGBWRITE),
                                        NAME(D3DUSAGE_QUERY_POSTPIXELSHADER_BLENDING),
                                        NAME(D3DUSAGE_QUERY_VERTEXTEXTURE),
                                        NAME(D3DUSAGE_QUERY_WRAPANDMIP),
                                        {0}};

    return name_of_flags(NULL, names, usage);
}

const char *lock_flags_name(DWORD flags)
{
    static const struct name names[] = {NAME(D3DLOCK_READONLY),
                                        NAME(D3DLOCK_NOSYSLOCK),
                                        NAME(D3DLOCK_NOOVERWRITE),
                                        NAME(D3DLOCK_DISCARD),
                                        NAME(D3DLOCK_DONOTWAIT),
                                        NAME(D3DLOCK_NO_DIRTY_UPDATE),
                                        {0}};

    return name_of_flags(NULL, names, flags);
}

const char *clear_flags_name(DWORD flags)
{
    static const struct name names[] = {NAME(D3DCLEAR_TARGET), NAME(D3DCLEAR_ZBUFFER), NAME(D3DCLEAR_STENCIL), {0}};

    return name_of_flags(NULL, names, flags);
}

const char *create_flags_name(DWORD flags)
{
    static const struct name names[] = {NAME(D3DCREATE_FPU_PRESERVE),
                                        NAME(D3DCREATE_MULTITHREADED),
                                        NAME(D3DCREATE_PUREDEVICE),
                                        NAME(D3DCREATE_SOFTWARE_VERTEXPROCESSING),
                                        NAME(D3DCREATE_HARDWARE_VERTEXPROCESSING),
                                        NAME(D3DCREATE_MIXED_VERTEXPROCESSING),
                                        NAME(D3DCREATE_DISABLE_DRIVER_MANAGEMENT),
                                        NAME(D3DCREATE_ADAPTERGROUP_DEVICE),
                                        NAME(D3DCREATE_DISABLE_DRIVER_MANAGEMENT_EX),
                                        NAME(D3DCREATE_NOWINDOWCHANGES),
                                        NAME(D3DCREATE_DISABLE_PSGP_THREADING),
                                        NAME(D3DCREATE_ENABLE_PRESENTSTATS),
                                        NAME(D3DCREATE_DISABLE_PRINTSCREEN),
                                        NAME(D3DCREATE_SCREENSAVER),
                                        {0}};

    return name_of_flags(NULL, names, flags);
}

const char *issue_flags_name(DWORD flags)
{
    static const struct name names[] = {NAME(D3DISSUE_BEGIN), NAME(D3DISSUE_END), {0}};

    return name_of_flags(NULL, names, flags);
}

const char *stream_frequency_name(UINT setting)
{
    static const struct name names[] = {NAME(D3DSTREAMSOURCE_INDEXEDDATA), NAME(D3DSTREAMSOURCE_INSTANCEDATA), {0}};

    const uint32_t flags = setting & (D3DSTREAMSOURCE_INDEXEDDATA | D3DSTREAMSOURCE_INSTANCEDATA);

    return flags ? log_text("%s|%u", name_of_flags(NULL, names, flags), setting & ~flags) : log_text("%u", setting);
}

const char *fvf_name(DWORD fvf)
{
    static const struct name positions[] = {NAME(D3DFVF_XYZ),   NAME(D3DFVF_XYZRHW), NAME(D3DFVF_XYZB1),
                                            NAME(D3DFVF_XYZB2), NAME(D3DFVF_XYZB3),  NAME(D3DFVF_XYZB4),
                                            NAME(D3DFVF_XYZB5), NAME(D3DFVF_XYZW),   {0}};
    static const struct name flags[] = {NAME(D3DFVF_NORMAL),
                                        NAME(D3DFVF_PSIZE),
                                        NAME(D3DFVF_DIFFUSE),
                                        NAME(D3DFVF_SPECULAR),
                                        NAME(D3DFVF_LASTBETA_UBYTE4),
                                        NAME(D3DFVF_LASTBETA_D3DCOLOR),
                                        {0}};

    static const uint8_t set_sizes[] = {2, 3, 4, 1};
    const uint32_t position = fvf & D3DFVF_POSITION_MASK, sets = (fvf & D3DFVF_TEXCOUNT_MASK) >> D3DFVF_TEXCOUNT_SHIFT;
    const uint32_t others = fvf & UINT16_MAX & ~(D3DFVF_POSITION_MASK | D3DFVF_TEXCOUNT_MASK);
    char coordinates[32 * (MAX_STAGES + 1)] = "";
    size_t length = sets ? snprintf(coordinates, sizeof(coordinates), "|D3DFVF_TEX%u", sets) : 0;

    for (uint32_t set = 0; set < MAX_STAGES; set++) {
        const uint32_t size = set_sizes[fvf >> (16 + 2 * set) & 3];

        if (size != 2)
            length +=
                snprintf(coordinates + length, sizeof(coordinates) - length, "|D3DFVF_TEXCOORDSIZE%u(%u)", size, set);
    }
    return log_text("%s%s", name_of_flags(position ? name_of_value(positions, position) : NULL, flags, others),
                    coordinates);
}

const char *guid_text(const GUID *guid)
{
    if (!guid)
        return "NULL";

    const uint8_t *tail = guid->Data4;
    return log_text("{%08x-%04x-%04x-%02x%02x-%02x%02x%02x%02x%02x%02x}", guid->Data1, guid->Data2, guid->Data3,
                    tail[0], tail[1], tail[2], tail[3], tail[4], tail[5], tail[6], tail[7]);
}

const char *point_text(const POINT *point)
{
    return point ? log_text("(%d,%d)", point->x, point->y) : "NULL";
}

const char *rect_text(const RECT *rect)
{
    return rect ? log_text("(%d,%d)-(%d,%d)", rect->left, rect->top, rect->right, rect->bottom) : "NULL";
}

const char *box_text(const D3DBOX *box)
{
    if (!box)
        return "NULL";
    return log_text("(%u,%u,%u)-(%u,%u,%u)", box->Left, box->Top, box->Front, box->Right, box->Bottom, box->Back);
}

const char *floats_text(const float *values, uint32_t count)
{
    enum {
        MOST_SHOWN = 16
    };
    char text[MOST_SHOWN * sizeof(", -1.23456e-38")] = "";
    size_t length = 0;

    if (!values)
        return "NULL";
    for (uint32_t i = 0; i < min_u32(count, MOST_SHOWN); i++)
        length += snprintf(text + length, sizeof(text) - length, "%s%g", !i ? "" : i % 4 ? " " : ", ", values[i]);
    return log_text("{%s%s}", text, count > MOST_SHOWN ? ", ..." : "");
}

const char *matrix_text(const D3DMATRIX *matrix)
{
    return floats_text((const float *)matrix, 16);
}

const char *viewport_text(const D3DVIEWPORT9 *viewport)
{
    if (!viewport)
        return "NULL";
    return log_text("{%ux%u at (%u,%u), z %g to %g}", viewport->Width, viewport->Height, viewport->X, viewport->Y,
                    viewport->MinZ, viewport->MaxZ);
}

static const char *color_text(const D3DCOLORVALUE *color)
{
    return log_text("{%g %g %g %g}", color->r, color->g, color->b, color->a);
}

static const char *vector_text(const D3DVECTOR *vector)
{
    return log_text("{%g %g %g}", vector->x, vector->y, vector->z);
}

const char *material_text(const D3DMATERIAL9 *material)
{
    if (!material)
        return "NULL";
    return log_text("{diffuse %s, ambient %s, specular %s, emissive %s, power %g}", color_text(&material->Diffuse),
                    color_text(&material->Ambient), color_text(&material->Specular), color_text(&material->Emissive),
                    material->Power);
}

const char *light_text(const D3DLIGHT9 *light)
{
    static const struct name types[] = {NAME(D3DLIGHT_POINT), NAME(D3DLIGHT_SPOT), NAME(D3DLIGHT_DIRECTIONAL), {0}};

    const char *position = "", *direction = "", *cone = "";

    if (!light)
        return "NULL";
    if (light->Type != D3DLIGHT_DIRECTIONAL)
        position = log_text(", position %s, range %g, attenuation {%g %g %g}", vector_text(&light->Position),
                            light->Range, light->Attenuation0, light->Attenuation1, light->Attenuation2);
    if (light->Type != D3DLIGHT_POINT)
        direction = log_text(", direction %s", vector_text(&light->Direction));
    if (light->Type == D3DLIGHT_SPOT)
        cone = log_text(", theta %g, phi %g, falloff %g", light->Theta, light->Phi, light->Falloff);
    return log_text("{%s, diffuse %s, specular %s, ambient %s%s%s%s}", name_of_value(types, light->Type),
                    color_text(&light->Diffuse), color_text(&light->Specular), color_text(&light->Ambient), position,
                    direction, cone);
}

const char *element_usage_name(D3DDECLUSAGE usage)
{
    static const struct name usages[] = {
        NAME(D3DDECLUSAGE_POSITION),  NAME(D3DDECLUSAGE_BLENDWEIGHT), NAME(D3DDECLUSAGE_BLENDINDICES),
        NAME(D3DDECLUSAGE_NORMAL),    NAME(D3DDECLUSAGE_PSIZE),       NAME(D3DDECLUSAGE_TEXCOORD),
        NAME(D3DDECLUSAGE_TANGENT),   NAME(D3DDECLUSAGE_BINORMAL),    NAME(D3DDECLUSAGE_TESSFACTOR),
        NAME(D3DDECLUSAGE_POSITIONT), NAME(D3DDECLUSAGE_COLOR),       NAME(D3DDECLUSAGE_FOG),
        NAME(D3DDECLUSAGE_DEPTH),     NAME(D3DDECLUSAGE_SAMPLE),      {0}};

    return name_of_value(usages, usage);
}

const char *element_text(const D3DVERTEXELEMENT9 *element)
{
    static const struct name types[] = {NAME(D3DDECLTYPE_FLOAT1),
                                        NAME(D3DDECLTYPE_FLOAT2),
                                        NAME(D3DDECLTYPE_FLOAT3),
                                        NAME(D3DDECLTYPE_FLOAT4),
                                        NAME(D3DDECLTYPE_D3DCOLOR),
                                        NAME(D3DDECLTYPE_UBYTE4),
                                        NAME(D3DDECLTYPE_SHORT2),
                                        NAME(D3DDECLTYPE_SHORT4),
                                        NAME(D3DDECLTYPE_UBYTE4N),
                                        NAME(D3DDECLTYPE_SHORT2N),
                                        NAME(D3DDECLTYPE_SHORT4N),
                                        NAME(D3DDECLTYPE_USHORT2N),
                                        NAME(D3DDECLTYPE_USHORT4N),
                                        NAME(D3DDECLTYPE_UDEC3),
                                        NAME(D3DDECLTYPE_DEC3N),
                                        NAME(D3DDECLTYPE_FLOAT16_2),
                                        NAME(D3DDECLTYPE_FLOAT16_4),
                                        NAME(D3DDECLTYPE_UNUSED),
                                        {0}};
    static const struct name methods[] = {NAME(D3DDECLMETHOD_DEFAULT),
                                          NAME(D3DDECLMETHOD_PARTIALU),
                                          NAME(D3DDECLMETHOD_PARTIALV),
                                          NAME(D3DDECLMETHOD_CROSSUV),
                                          NAME(D3DDECLMETHOD_UV),
                                          NAME(D3DDECLMETHOD_LOOKUP),
                                          NAME(D3DDECLMETHOD_LOOKUPPRESAMPLED),
                                          {0}};

    if (!element)
        return "NULL";
    return log_text("{stream %u, offset %u, %s, %s, %s %u}", element->Stream, element->Offset,
                    name_of_value(types, element->Type), name_of_value(methods, element->Method),
                    element_usage_name(element->Usage), element->UsageIndex);
}

const char *present_parameters_text(const D3DPRESENT_PARAMETERS *parameters)
{
    static const struct name intervals[] = {NAME(D3DPRESENT_INTERVAL_DEFAULT),
                                            NAME(D3DPRESENT_INTERVAL_ONE),
                                            NAME(D3DPRESENT_INTERVAL_TWO),
                                            NAME(D3DPRESENT_INTERVAL_THREE),
                                            NAME(D3DPRESENT_INTERVAL_FOUR),
                                            NAME(D3DPRESENT_INTERVAL_IMMEDIATE),
                                            {0}};
    static const struct name flags[] = {NAME(D3DPRESENTFLAG_LOCKABLE_BACKBUFFER),
                                        NAME(D3DPRESENTFLAG_DISCARD_DEPTHSTENCIL),
                                        NAME(D3DPRESENTFLAG_DEVICECLIP),
                                        NAME(D3DPRESENTFLAG_VIDEO),
                                        NAME(D3DPRESENTFLAG_NOAUTOROTATE),
                                        NAME(D3DPRESENTFLAG_UNPRUNEDMODE),
                                        {0}};

    if (!parameters)
        return "NULL";
    return log_text("{%ux%u %s, count %u, %s quality %u, %s, %s, depth %s, flags %s, %u Hz, %s}",
                    parameters->BackBufferWidth, parameters->BackBufferHeight,
                    format_name(parameters->BackBufferFormat), parameters->BackBufferCount,
                    multisample_name(parameters->MultiSampleType), parameters->MultiSampleQuality,
                    swap_effect_name(parameters->SwapEffect), parameters->Windowed ? "windowed" : "full screen",
                    parameters->EnableAutoDepthStencil ? format_name(parameters->AutoDepthStencilFormat) : "none",
                    name_of_flags(NULL, flags, parameters->Flags), parameters->FullScreen_RefreshRateInHz,
                    name_of_value(intervals, parameters->PresentationInterval));
}

const char *display_mode_text(const D3DDISPLAYMODEEX *mode)
{
    if (!mode)
        return "NULL";
    return log_text("{%ux%u %s, %u Hz}", mode->Width, mode->Height, format_name(mode->Format), mode->RefreshRate);
}

const char *present_flags_name(DWORD flags)
{
    static const struct name names[] = {NAME(D3DPRESENT_DONOTWAIT),
                                        NAME(D3DPRESENT_LINEAR_CONTENT),
                                        NAME(D3DPRESENT_DONOTFLIP),
                                        NAME(D3DPRESENT_FORCEIMMEDIATE),
                                        {0}};

    return name_of_flags(NULL, names, flags);
}
