/* The formats that OpenGL can hold as they are. */
#include "gl/device.h"

#define RGBA8 GL_RGBA8, GL_SRGB8_ALPHA8
#define DXT(n)                                                                                                         \
    GL_COMPRESSED_RGBA_S3TC_DXT##n##_EXT, GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT##n##_EXT, GL_RGBA, GL_UNSIGNED_BYTE
#define DEPTH16 GL_DEPTH_COMPONENT16, 0, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT
#define DEPTH24 GL_DEPTH24_STENCIL8, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8

static const struct gl_format gl_formats[] = {
    {D3DFMT_A8R8G8B8, RGBA8, GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV, "rgba"},
    {D3DFMT_X8R8G8B8, RGBA8, GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV, "rgb1"},
    {D3DFMT_A8B8G8R8, RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, "rgba"},
    {D3DFMT_X8B8G8R8, RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, "rgb1"},
    /* These two are widened, since no 16-bit format has an sRGB form. */
    {D3DFMT_R5G6B5, RGBA8, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, "rgb1"},
    {D3DFMT_X1R5G5B5, RGBA8, GL_BGRA, GL_UNSIGNED_SHORT_1_5_5_5_REV, "rgb1"},
    {D3DFMT_A1R5G5B5, GL_RGB5_A1, 0, GL_BGRA, GL_UNSIGNED_SHORT_1_5_5_5_REV, "rgba"},
    {D3DFMT_A4R4G4B4, GL_RGBA4, 0, GL_BGRA, GL_UNSIGNED_SHORT_4_4_4_4_REV, "rgba"},
    {D3DFMT_X4R4G4B4, GL_RGBA4, 0, GL_BGRA, GL_UNSIGNED_SHORT_4_4_4_4_REV, "rgb1"},
    {D3DFMT_A2B10G10R10, GL_RGB10_A2, 0, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, "rgba"},
    {D3DFMT_A2R10G10B10, GL_RGB10_A2, 0, GL_BGRA, GL_UNSIGNED_INT_2_10_10_10_REV, "rgba"},
    {D3DFMT_G16R16, GL_RG16, 0, GL_RG, GL_UNSIGNED_SHORT, "rg11"},
    {D3DFMT_A16B16G16R16, GL_RGBA16, 0, GL_RGBA, GL_UNSIGNED_SHORT, "rgba"},
    {D3DFMT_A8, GL_R8, 0, GL_RED, GL_UNSIGNED_BYTE, "000r"},
    {D3DFMT_L8, GL_R8, 0, GL_RED, GL_UNSIGNED_BYTE, "rrr1"},
    {D3DFMT_L16, GL_R16, 0, GL_RED, GL_UNSIGNED_SHORT, "rrr1"},
    {D3DFMT_A8L8, GL_RG8, 0, GL_RG, GL_UNSIGNED_BYTE, "rrrg"},
    {D3DFMT_V8U8, GL_RG8_SNORM, 0, GL_RG, GL_BYTE, "rg11"},
    {D3DFMT_V16U16, GL_RG16_SNORM, 0, GL_RG, GL_SHORT, "rg11"},
    {D3DFMT_Q8W8V8U8, GL_RGBA8_SNORM, 0, GL_RGBA, GL_BYTE, "rgba"},
    {D3DFMT_Q16W16V16U16, GL_RGBA16_SNORM, 0, GL_RGBA, GL_SHORT, "rgba"},
    {D3DFMT_R16F, GL_R16F, 0, GL_RED, GL_HALF_FLOAT, "r111"},
    {D3DFMT_G16R16F, GL_RG16F, 0, GL_RG, GL_HALF_FLOAT, "rg11"},
    {D3DFMT_A16B16G16R16F, GL_RGBA16F, 0, GL_RGBA, GL_HALF_FLOAT, "rgba"},
    {D3DFMT_R32F, GL_R32F, 0, GL_RED, GL_FLOAT, "r111"},
    {D3DFMT_G32R32F, GL_RG32F, 0, GL_RG, GL_FLOAT, "rg11"},
    {D3DFMT_A32B32G32R32F, GL_RGBA32F, 0, GL_RGBA, GL_FLOAT, "rgba"},
    {D3DFMT_DXT1, DXT(1), "rgba"},
    {D3DFMT_DXT2, DXT(3), "rgba"},
    {D3DFMT_DXT3, DXT(3), "rgba"},
    {D3DFMT_DXT4, DXT(5), "rgba"},
    {D3DFMT_DXT5, DXT(5), "rgba"},
    {FORMAT_ATI1, GL_COMPRESSED_RED_RGTC1, 0, GL_RED, GL_UNSIGNED_BYTE, "rrrr"},
    {FORMAT_ATI2, GL_COMPRESSED_RG_RGTC2, 0, GL_RG, GL_UNSIGNED_BYTE, "gr11"},
    {D3DFMT_D16, DEPTH16, "rrrr"},
    {D3DFMT_D16_LOCKABLE, DEPTH16, "rrrr"},
    {FORMAT_DF16, DEPTH16, "r001"},
    /* One layout for all 24-bit depth, so that any of them can be copied to any other. */
    {D3DFMT_D24X8, DEPTH24, "rrrr"},
    {D3DFMT_D24S8, DEPTH24, "rrrr"},
    {D3DFMT_D24FS8, DEPTH24, "rrrr"},
    {FORMAT_DF24, DEPTH24, "r001"},
    {FORMAT_INTZ, DEPTH24, "rrrr"},
    {D3DFMT_D32F_LOCKABLE, GL_DEPTH_COMPONENT32F, 0, GL_DEPTH_COMPONENT, GL_FLOAT, "rrrr"},
};

const struct gl_format *gl_format_of(const struct format *format)
{
    for (size_t i = 0; i < COUNT_OF(gl_formats); i++) {
        if (gl_formats[i].id == format->id)
            return &gl_formats[i];
    }
    return NULL;
}

/* Such a texture is always stored as sRGB, and the sampler and the framebuffer say whether to convert. */
bool format_has_srgb(const struct gl_features *features, const struct format *format)
{
    return format->flags & FORMAT_SRGB && features->has[EXTENSION_SRGB_DECODE];
}

const struct format *gl_stored_format(const struct gl_features *features, const struct format *format, bool volume)
{
    bool as_it_is = gl_format_of(format) != NULL;

    if (format->encoding == ENCODING_BLOCKS && volume)
        as_it_is = false;
    else if (format->encoding == ENCODING_BLOCKS && format->flags & FORMAT_SRGB)
        as_it_is =
            features->has[EXTENSION_S3TC] && (features->has[EXTENSION_S3TC_SRGB] || !format_has_srgb(features, format));

    return as_it_is ? format : format_find(format->stand_in);
}
