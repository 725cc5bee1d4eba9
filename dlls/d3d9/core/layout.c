#include "core/layout.h"

const struct element_type element_types[D3DDECLTYPE_UNUSED] = {
    [D3DDECLTYPE_FLOAT1] = {4, 1},    [D3DDECLTYPE_FLOAT2] = {8, 2},    [D3DDECLTYPE_FLOAT3] = {12, 3},
    [D3DDECLTYPE_FLOAT4] = {16, 4},   [D3DDECLTYPE_D3DCOLOR] = {4, 4},  [D3DDECLTYPE_UBYTE4] = {4, 4},
    [D3DDECLTYPE_SHORT2] = {4, 2},    [D3DDECLTYPE_SHORT4] = {8, 4},    [D3DDECLTYPE_UBYTE4N] = {4, 4},
    [D3DDECLTYPE_SHORT2N] = {4, 2},   [D3DDECLTYPE_SHORT4N] = {8, 4},   [D3DDECLTYPE_USHORT2N] = {4, 2},
    [D3DDECLTYPE_USHORT4N] = {8, 4},  [D3DDECLTYPE_UDEC3] = {4, 3},     [D3DDECLTYPE_DEC3N] = {4, 3},
    [D3DDECLTYPE_FLOAT16_2] = {4, 2}, [D3DDECLTYPE_FLOAT16_4] = {8, 4},
};

static const D3DVERTEXELEMENT9 end_element = D3DDECL_END();

static void start_layout(struct layout *layout)
{
    memset(layout, 0, sizeof(*layout));
    layout->elements[0] = end_element;
}

static void add_element(struct layout *layout, D3DVERTEXELEMENT9 element)
{
    layout->elements[layout->count++] = element;
    layout->elements[layout->count] = end_element;
    layout->stream_mask |= BIT(element.Stream);
    layout->extents[element.Stream] =
        max_u32(layout->extents[element.Stream], element.Offset + element_types[element.Type].size);
    layout->pretransformed |= element.Usage == D3DDECLUSAGE_POSITIONT && !element.UsageIndex;
    layout->has_packed_elements |= element_is_packed(element.Type);
    if (element.UsageIndex < USAGE_INDEX_COUNT && !layout->by_usage[element.Usage][element.UsageIndex])
        layout->by_usage[element.Usage][element.UsageIndex] = layout->count;
}

static const char *broken_rule(const D3DVERTEXELEMENT9 *element)
{
    if (element->Stream >= MAX_STREAMS)
        return "there are only 16 streams";
    if (element->Type >= D3DDECLTYPE_UNUSED)
        return "the type is none that a vertex can hold";
    if (element->Offset % 4)
        return "an offset must be a multiple of 4";
    if (element->Usage >= USAGE_COUNT)
        return "the usage is unknown";
    return NULL;
}

const char *layout_from_elements(struct layout *layout, const D3DVERTEXELEMENT9 *elements, uint32_t *culprit)
{
    start_layout(layout);
    for (*culprit = 0; elements[*culprit].Stream != end_element.Stream; ++*culprit) {
        const char *rule =
            *culprit < MAXD3DDECLLENGTH ? broken_rule(&elements[*culprit]) : "there may be only 64 elements";

        if (rule)
            return rule;
        add_element(layout, elements[*culprit]);
    }
    return NULL;
}

static void append(struct layout *layout, D3DDECLTYPE type, D3DDECLUSAGE usage, uint32_t index)
{
    add_element(layout, (D3DVERTEXELEMENT9){0, layout->extents[0], type, D3DDECLMETHOD_DEFAULT, usage, index});
}

static void append_blending(struct layout *layout, DWORD fvf, uint32_t betas)
{
    const bool color = fvf & D3DFVF_LASTBETA_D3DCOLOR, bytes = fvf & D3DFVF_LASTBETA_UBYTE4;
    const bool has_indices = color || bytes || betas == 5;
    const uint32_t weights = betas - has_indices;

    /* Two betas with LASTBETA_D3DCOLOR mean packed weights, then indices. */
    if (color && betas == 2) {
        append(layout, D3DDECLTYPE_D3DCOLOR, D3DDECLUSAGE_BLENDWEIGHT, 0);
        append(layout, D3DDECLTYPE_UBYTE4, D3DDECLUSAGE_BLENDINDICES, 0);
        return;
    }
    if (weights)
        append(layout, D3DDECLTYPE_FLOAT1 + weights - 1, D3DDECLUSAGE_BLENDWEIGHT, 0);
    if (has_indices)
        append(layout,
               bytes   ? D3DDECLTYPE_UBYTE4
               : color ? D3DDECLTYPE_D3DCOLOR
                       : D3DDECLTYPE_FLOAT1,
               D3DDECLUSAGE_BLENDINDICES, 0);
}

/* Indexed by the two bits of D3DFVF_TEXCOORDSIZEn. */
static const D3DDECLTYPE texcoord_types[] = {D3DDECLTYPE_FLOAT2, D3DDECLTYPE_FLOAT3, D3DDECLTYPE_FLOAT4,
                                             D3DDECLTYPE_FLOAT1};

static const struct {
    DWORD bit;
    D3DDECLTYPE type;
    D3DDECLUSAGE usage;
    uint32_t index;
} simple_fields[] = {
    {D3DFVF_NORMAL, D3DDECLTYPE_FLOAT3, D3DDECLUSAGE_NORMAL, 0},
    {D3DFVF_PSIZE, D3DDECLTYPE_FLOAT1, D3DDECLUSAGE_PSIZE, 0},
    {D3DFVF_DIFFUSE, D3DDECLTYPE_D3DCOLOR, D3DDECLUSAGE_COLOR, 0},
    {D3DFVF_SPECULAR, D3DDECLTYPE_D3DCOLOR, D3DDECLUSAGE_COLOR, 1},
};

void layout_from_fvf(struct layout *layout, DWORD fvf)
{
    const DWORD position = fvf & D3DFVF_POSITION_MASK;
    const uint32_t sets = min_u32((fvf & D3DFVF_TEXCOUNT_MASK) >> D3DFVF_TEXCOUNT_SHIFT, MAX_STAGES);

    start_layout(layout);
    if (position == D3DFVF_XYZRHW)
        append(layout, D3DDECLTYPE_FLOAT4, D3DDECLUSAGE_POSITIONT, 0);
    else if (position)
        append(layout, position == D3DFVF_XYZW ? D3DDECLTYPE_FLOAT4 : D3DDECLTYPE_FLOAT3, D3DDECLUSAGE_POSITION, 0);
    if (position >= D3DFVF_XYZB1 && position <= D3DFVF_XYZB5)
        append_blending(layout, fvf, (position - D3DFVF_XYZB1) / 2 + 1);

    for (size_t i = 0; i < COUNT_OF(simple_fields); i++) {
        if (fvf & simple_fields[i].bit)
            append(layout, simple_fields[i].type, simple_fields[i].usage, simple_fields[i].index);
    }
    for (uint32_t set = 0; set < sets; set++)
        append(layout, texcoord_types[fvf >> (16 + 2 * set) & 3], D3DDECLUSAGE_TEXCOORD, set);
}

static DWORD guess_position_bits(const struct layout *layout)
{
    const D3DVERTEXELEMENT9 *position = layout_find(layout, D3DDECLUSAGE_POSITION, 0);
    const D3DVERTEXELEMENT9 *weights = layout_find(layout, D3DDECLUSAGE_BLENDWEIGHT, 0);
    const D3DVERTEXELEMENT9 *indices = layout_find(layout, D3DDECLUSAGE_BLENDINDICES, 0);
    const uint32_t betas = (weights ? element_types[weights->Type].size / 4 : 0) + (indices != NULL);

    if (!position)
        return layout->pretransformed ? D3DFVF_XYZRHW : 0;
    if (!betas)
        return position->Type == D3DDECLTYPE_FLOAT4 ? D3DFVF_XYZW : D3DFVF_XYZ;
    if (!indices || indices->Type == D3DDECLTYPE_FLOAT1)
        return D3DFVF_XYZB1 + 2 * (betas - 1);
    return (D3DFVF_XYZB1 + 2 * (betas - 1)) |
           (indices->Type == D3DDECLTYPE_UBYTE4 ? D3DFVF_LASTBETA_UBYTE4 : D3DFVF_LASTBETA_D3DCOLOR);
}

DWORD layout_to_fvf(const struct layout *layout)
{
    DWORD fvf = guess_position_bits(layout);
    struct layout again;

    for (size_t i = 0; i < COUNT_OF(simple_fields); i++)
        fvf |= layout_find(layout, simple_fields[i].usage, simple_fields[i].index) ? simple_fields[i].bit : 0;
    for (uint32_t set = 0; set < MAX_STAGES; set++) {
        const D3DVERTEXELEMENT9 *element = layout_find(layout, D3DDECLUSAGE_TEXCOORD, set);

        for (uint32_t code = 0; element && code < COUNT_OF(texcoord_types); code++)
            fvf += texcoord_types[code] == element->Type ? D3DFVF_TEX1 | code << (16 + 2 * set) : 0;
    }

    /* The guess is right if it leads back to the same elements. */
    layout_from_fvf(&again, fvf);
    return memcmp(again.elements, layout->elements, sizeof(again.elements)) ? 0 : fvf;
}

/* How the types that are not floats store a component. */
static const struct {
    uint8_t bits;
    float scale, low, high;
} integer_types[D3DDECLTYPE_UNUSED] = {
    [D3DDECLTYPE_D3DCOLOR] = {8, 255, 0, 1},       [D3DDECLTYPE_UBYTE4] = {8, 1, 0, 255},
    [D3DDECLTYPE_UBYTE4N] = {8, 255, 0, 1},        [D3DDECLTYPE_SHORT2] = {16, 1, -32768, 32767},
    [D3DDECLTYPE_SHORT4] = {16, 1, -32768, 32767}, [D3DDECLTYPE_SHORT2N] = {16, 32767, -1, 1},
    [D3DDECLTYPE_SHORT4N] = {16, 32767, -1, 1},    [D3DDECLTYPE_USHORT2N] = {16, 65535, 0, 1},
    [D3DDECLTYPE_USHORT4N] = {16, 65535, 0, 1},    [D3DDECLTYPE_UDEC3] = {10, 1, 0, 1023},
    [D3DDECLTYPE_DEC3N] = {10, 511, -1, 1},
};

void element_encode(D3DDECLTYPE type, struct vec4 value, void *out)
{
    const bool bgra = type == D3DDECLTYPE_D3DCOLOR;
    const float components[4] = {bgra ? value.z : value.x, value.y, bgra ? value.x : value.z, value.w};
    const uint32_t bits = integer_types[type].bits;
    uint64_t packed = 0;

    if (type <= D3DDECLTYPE_FLOAT4) {
        memcpy(out, components, element_types[type].size);
        return;
    }
    for (uint32_t i = 0; i < min_u32(element_types[type].components, 4); i++) {
        const float scaled =
            clamp_float(components[i], integer_types[type].low, integer_types[type].high) * integer_types[type].scale;

        if (bits)
            packed |= (uint64_t)((int32_t)(scaled + (scaled < 0 ? -0.5f : 0.5f)) & (BIT(bits) - 1)) << bits * i;
        else
            packed |= (uint64_t)float_to_half(components[i]) << 16 * i;
    }
    memcpy(out, &packed, element_types[type].size);
}

static float decode_integer(D3DDECLTYPE type, uint64_t packed)
{
    const uint32_t bits = integer_types[type].bits, stored = packed & (BIT(bits) - 1);
    const bool negative = integer_types[type].low < 0 && stored & BIT(bits - 1);
    const int32_t value = (int32_t)stored - (negative ? (int32_t)BIT(bits) : 0);

    return clamp_float((float)value / integer_types[type].scale, integer_types[type].low, integer_types[type].high);
}

struct vec4 element_decode(D3DDECLTYPE type, const void *bytes)
{
    const uint32_t bits = integer_types[type].bits;
    float components[4] = {0, 0, 0, 1};
    uint64_t packed = 0;

    if (type <= D3DDECLTYPE_FLOAT4) {
        memcpy(components, bytes, element_types[type].size);
    } else {
        memcpy(&packed, bytes, element_types[type].size);
        for (uint32_t i = 0; i < min_u32(element_types[type].components, 4); i++)
            components[i] = bits ? decode_integer(type, packed >> bits * i) : half_to_float(packed >> 16 * i);
    }

    const bool bgra = type == D3DDECLTYPE_D3DCOLOR;
    return (struct vec4){components[bgra ? 2 : 0], components[1], components[bgra ? 0 : 2], components[3]};
}
