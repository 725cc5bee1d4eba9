/* Which formats serve which purposes: the format table and the driver, read together. */
#define LOG_CHANNEL CHANNEL_ADAPTER
#include "api/adapter/support.h"

#include "api/adapter/offer.h"
#include "core/names.h"
#include "support/log.h"
#include "support/options.h"

#define NOT_AVAILABLE(...) ANSWER_NO(D3DERR_NOTAVAILABLE, __VA_ARGS__)

static bool is_display_format(D3DFORMAT format)
{
    return format == D3DFMT_X8R8G8B8 || format == D3DFMT_R5G6B5 || format == D3DFMT_X1R5G5B5;
}

/* A target with all three colours. Accepts NULL. */
static bool is_picture_format(const struct format *format)
{
    return format && format_is_drawable(format) && format->channels[2].bits;
}

static const char *type_obstacle(const struct format *format, DWORD usage, D3DRESOURCETYPE type)
{
    const bool is_depth = format->flags & FORMAT_DEPTH;

    if (type == D3DRTYPE_SURFACE)
        return usage & (D3DUSAGE_RENDERTARGET | D3DUSAGE_DEPTHSTENCIL) || format->flags & FORMAT_PLAIN_SURFACE
                   ? NULL
                   : "a plain surface cannot be in this format";
    if (!(format->flags & FORMAT_TEXTURE))
        return "a texture cannot be in this format";
    if (type == D3DRTYPE_CUBETEXTURE && is_depth && !options.depth_cubes)
        return "a cube cannot be in a depth format; the option depth_cubes allows it";
    if ((type == D3DRTYPE_VOLUMETEXTURE || type == D3DRTYPE_VOLUME) && (is_depth || usage & D3DUSAGE_RENDERTARGET))
        return "a volume can be neither a target nor in a depth format";
    return NULL;
}

const char *support_format_obstacle(const struct format *format, DWORD usage, D3DRESOURCETYPE type)
{
    const bool is_volume = type == D3DRTYPE_VOLUMETEXTURE || type == D3DRTYPE_VOLUME;

    if (!format)
        return "the format is unknown";
    if (format->id == FORMAT_NULL ? is_volume : !gl_stored_format(driver_features(), format, is_volume))
        return "the format is not supported";
    if (usage & D3DUSAGE_RENDERTARGET && !(format->flags & FORMAT_TARGET))
        return "a render target cannot be in this format";
    if (usage & D3DUSAGE_DEPTHSTENCIL && !(format->flags & FORMAT_DEPTH))
        return "it is not a depth format";
    if (usage & D3DUSAGE_DMAP)
        return "displacement maps are not supported";
    return type_obstacle(format, usage, type);
}

static const char *query_obstacle(const struct format *format, DWORD usage, D3DRESOURCETYPE type)
{
    const bool has_srgb = format->flags & FORMAT_SRGB && driver_features()->has[EXTENSION_SRGB_DECODE];
    const bool is_target = format->flags & FORMAT_TARGET && (type != D3DRTYPE_SURFACE || usage & D3DUSAGE_RENDERTARGET);

    if (usage & D3DUSAGE_QUERY_SRGBREAD && !has_srgb)
        return "it cannot be read as sRGB";
    if (usage & D3DUSAGE_QUERY_SRGBWRITE && !(has_srgb && is_target))
        return "it cannot be written as sRGB";
    if (usage & D3DUSAGE_QUERY_POSTPIXELSHADER_BLENDING && !is_target)
        return "it cannot be blended to";
    if (usage & D3DUSAGE_QUERY_LEGACYBUMPMAP && !(format->flags & FORMAT_BUMP))
        return "it is not a bump map format";
    if (usage & D3DUSAGE_QUERY_VERTEXTEXTURE && options.max_shader_model < 3)
        return "vertex textures need shader model 3";
    if (usage & D3DUSAGE_AUTOGENMIPMAP && type != D3DRTYPE_TEXTURE && type != D3DRTYPE_CUBETEXTURE)
        return "only 2D and cube textures have automatic mipmaps";
    return NULL;
}

HRESULT support_check_format(D3DFORMAT display, DWORD usage, D3DRESOURCETYPE type, D3DFORMAT format)
{
    const struct format *known = format_find(format);

    if (type < D3DRTYPE_SURFACE || type > D3DRTYPE_CUBETEXTURE)
        return ANSWER_NO(D3DERR_INVALIDCALL, "%s has no pixel format", resource_type_name(type));
    if (!is_display_format(display))
        return NOT_AVAILABLE("a display cannot be in %s", format_name(display));

    const char *obstacle = offer_obstacle(format);
    if (obstacle)
        return NOT_AVAILABLE("%s", obstacle);
    /* These only announce a feature. */
    if ((uint32_t)format == FORMAT_RESZ || (uint32_t)format == FORMAT_ATOC ||
        ((uint32_t)format == FORMAT_NVDB && driver_features()->has[EXTENSION_DEPTH_BOUNDS]))
        return type == D3DRTYPE_SURFACE ? D3D_OK : NOT_AVAILABLE("ask for it as a surface");
    /* Programs ask for the vendors' depth formats without a usage too. */
    if (known && known->flags & FORMAT_DEPTH && known->flags & FORMAT_FETCH4 && type == D3DRTYPE_SURFACE && !usage)
        usage = D3DUSAGE_DEPTHSTENCIL;

    obstacle = support_format_obstacle(known, usage, type);
    if (obstacle || (obstacle = query_obstacle(known, usage, type)))
        return NOT_AVAILABLE("%s", obstacle);
    return usage & D3DUSAGE_AUTOGENMIPMAP && !format_is_drawable(known) ? D3DOK_NOAUTOGEN : D3D_OK;
}

HRESULT support_check_conversion(D3DFORMAT from, D3DFORMAT to)
{
    const struct format *source = format_find(from), *destination = format_find(to);

    if (from == to)
        return D3D_OK;
    if (!source || !(source->flags & FORMAT_PLAIN_SURFACE) || source->encoding == ENCODING_PALETTE)
        return NOT_AVAILABLE("nothing converts from %s", format_name(from));
    /* A window can have a back buffer in whatever converts to the display's format. */
    if (from == D3DFMT_A2R10G10B10 && is_display_format(to))
        return NOT_AVAILABLE("drivers show D3DFMT_A2R10G10B10 only in full screen");
    if (!is_picture_format(destination) || offer_obstacle(from) || offer_obstacle(to))
        return NOT_AVAILABLE("%s does not convert to %s", format_name(from), format_name(to));
    return D3D_OK;
}

HRESULT support_check_back_buffer(D3DFORMAT display, D3DFORMAT back_buffer, bool windowed)
{
    const D3DFORMAT with_alpha = display == D3DFMT_X8R8G8B8   ? D3DFMT_A8R8G8B8
                                 : display == D3DFMT_X1R5G5B5 ? D3DFMT_A1R5G5B5
                                                              : display;
    const struct format *format = format_find(windowed && back_buffer == D3DFMT_UNKNOWN ? display : back_buffer);

    if (!is_display_format(display) || (!windowed && display == D3DFMT_X1R5G5B5))
        return NOT_AVAILABLE("the display has no mode in %s", format_name(display));
    if (!is_picture_format(format))
        return NOT_AVAILABLE("a back buffer cannot be in %s", format_name(back_buffer));
    if (!windowed && back_buffer != display && back_buffer != with_alpha)
        return NOT_AVAILABLE("in full screen the back buffer and the display may differ only in alpha");
    return D3D_OK;
}

HRESULT support_check_type(D3DFORMAT display, D3DFORMAT back_buffer, bool windowed)
{
    const HRESULT result = support_check_back_buffer(display, back_buffer, windowed);

    if (FAILED(result) || back_buffer == D3DFMT_UNKNOWN)
        return result;
    if (offer_obstacle(back_buffer))
        return NOT_AVAILABLE("%s", offer_obstacle(back_buffer));
    return windowed ? support_check_conversion(back_buffer, display) : D3D_OK;
}

/* The display's format has no bearing, and programs give their back buffer's in its place. */
HRESULT support_check_depth_match(D3DFORMAT target, D3DFORMAT depth)
{
    const char *obstacles[] = {
        support_format_obstacle(format_find(target), D3DUSAGE_RENDERTARGET, D3DRTYPE_SURFACE), offer_obstacle(target),
        support_format_obstacle(format_find(depth), D3DUSAGE_DEPTHSTENCIL, D3DRTYPE_SURFACE), offer_obstacle(depth)};

    for (size_t i = 0; i < COUNT_OF(obstacles); i++) {
        if (obstacles[i])
            return NOT_AVAILABLE("%s", obstacles[i]);
    }
    return D3D_OK;
}

uint32_t support_quality_levels(const struct format *format, D3DMULTISAMPLE_TYPE type)
{
    const uint32_t max_samples = driver_features()->max_samples;

    if (type == D3DMULTISAMPLE_NONE)
        return 1;
    if (!format || !(format->flags & (FORMAT_TARGET | FORMAT_DEPTH)) || format->flags & FORMAT_LOCKABLE ||
        max_samples < 2)
        return 0;
    /* The levels stand for 2, 4, 8 and 16 samples. */
    if (type == D3DMULTISAMPLE_NONMASKABLE)
        return 31 - __builtin_clz(max_samples);
    return (uint32_t)type <= max_samples && driver_features()->has[EXTENSION_SAMPLE_MASK];
}

uint32_t support_sample_count(D3DMULTISAMPLE_TYPE type, DWORD quality)
{
    return type == D3DMULTISAMPLE_NONMASKABLE ? 2u << quality : (uint32_t)type;
}

HRESULT support_check_multisample(D3DFORMAT format, D3DMULTISAMPLE_TYPE type, DWORD *quality_levels)
{
    if (format == D3DFMT_UNKNOWN || (uint32_t)type > D3DMULTISAMPLE_16_SAMPLES)
        return ANSWER_NO(D3DERR_INVALIDCALL, "the format or the multisample type means nothing");

    /* No driver offers samples in a depth format that is made to be read. */
    const struct format *known = format_find(format);
    const bool may_have_samples = known && !offer_obstacle(format) &&
                                  (known->encoding != ENCODING_OPAQUE || known->id == FORMAT_NULL) &&
                                  !(known->flags & FORMAT_DEPTH && known->flags & FORMAT_FETCH4);
    const uint32_t levels = support_quality_levels(may_have_samples ? known : NULL, type);
    if (quality_levels)
        *quality_levels = max_u32(levels, 1);
    return levels
               ? D3D_OK
               : NOT_AVAILABLE("the driver has at most %u samples, for targets only", driver_features()->max_samples);
}
