/* Vertex layouts: checked vertex declarations, and their conversion from and to FVF codes. */
#ifndef CORE_LAYOUT_H
#define CORE_LAYOUT_H

#include "core/maths.h"

enum {
    USAGE_COUNT = D3DDECLUSAGE_SAMPLE + 1,
    USAGE_INDEX_COUNT = 16
};

struct layout {
    /* `count` elements, then D3DDECL_END(). */
    D3DVERTEXELEMENT9 elements[MAXD3DDECLLENGTH + 1];
    uint32_t count;
    uint32_t stream_mask;
    /* How many bytes of a vertex the elements of each stream reach. */
    uint32_t extents[MAX_STREAMS];
    bool pretransformed, has_packed_elements;
    /* One more than the index of the element with this meaning; 0 if there is none. */
    uint8_t by_usage[USAGE_COUNT][USAGE_INDEX_COUNT];
};

struct element_type {
    uint8_t size, components;
};

extern const struct element_type element_types[D3DDECLTYPE_UNUSED];

/* Three components of ten bits. */
static inline bool element_is_packed(D3DDECLTYPE type)
{
    return type == D3DDECLTYPE_UDEC3 || type == D3DDECLTYPE_DEC3N;
}

/* NULL if the elements are valid, else the rule that element `*culprit` breaks. */
const char *layout_from_elements(struct layout *layout, const D3DVERTEXELEMENT9 *elements, uint32_t *culprit);
void layout_from_fvf(struct layout *layout, DWORD fvf);
/* The FVF code that describes the same vertex, or 0. */
DWORD layout_to_fvf(const struct layout *layout);

/* Stores a value in an element's type. */
void element_encode(D3DDECLTYPE type, struct vec4 value, void *out);
/* As the vertex stage sees it: what the type lacks comes from (0, 0, 0, 1). */
struct vec4 element_decode(D3DDECLTYPE type, const void *bytes);

static inline const D3DVERTEXELEMENT9 *layout_find(const struct layout *layout, D3DDECLUSAGE usage, uint32_t index)
{
    if ((uint32_t)usage >= USAGE_COUNT || index >= USAGE_INDEX_COUNT)
        return NULL;

    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): it takes an earlier result of NULL for a NULL layout. */
    const uint32_t found = layout->by_usage[usage][index];
    return found ? &layout->elements[found - 1] : NULL;
}

#endif
