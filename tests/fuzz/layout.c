/* Vertex declarations and FVF codes. */
#include "fuzz.h"

#include "core/layout.h"
#include "core/names.h"

#include <stdlib.h>

size_t take_elements(struct input *input, D3DVERTEXELEMENT9 elements[MAX_TAKEN_ELEMENTS + 1])
{
    const size_t count = take_below(input, MAX_TAKEN_ELEMENTS + 1);

    for (size_t i = 0; i < count; i++) {
        elements[i] = (D3DVERTEXELEMENT9){.Offset = 4 * take_number(input, 12)};
        elements[i].Stream = take_chance(input, 4) ? take_number(input, 3) % 32 : 0;
        elements[i].Type = take_below(input, D3DDECLTYPE_UNUSED);
        elements[i].Usage =
            i ? take_below(input, USAGE_COUNT) : TAKE_ONE_OF(input, D3DDECLUSAGE_POSITION, D3DDECLUSAGE_POSITIONT);
        elements[i].UsageIndex = i && take_chance(input, 2) ? take_number(input, 3) : 0;
    }
    elements[count] = (D3DVERTEXELEMENT9)D3DDECL_END();
    return count;
}

static void check_layout(const struct layout *layout, struct vec4 value)
{
    const DWORD fvf = layout_to_fvf(layout);
    struct layout again;

    ENSURE(layout->count <= MAXD3DDECLLENGTH && layout->elements[layout->count].Stream == 0xff);
    for (const D3DVERTEXELEMENT9 *element = layout->elements; element->Stream != 0xff; element++) {
        const uint32_t size = element_types[element->Type].size;
        void *encoded = malloc(size);

        ENSURE(element->Offset + size <= layout->extents[element->Stream]);
        ENSURE(element->UsageIndex >= USAGE_INDEX_COUNT || layout_find(layout, element->Usage, element->UsageIndex));
        element_encode(element->Type, value, encoded);
        free(encoded);
    }
    layout_from_fvf(&again, fvf);
    ENSURE(!fvf || !memcmp(again.elements, layout->elements, (layout->count + 1) * sizeof(*again.elements)));
}

static void run(struct input *input)
{
    const DWORD fvf = take_word(input);
    const struct vec4 value = {float_from_bits(take_word(input)), -1e30f, 0.5f, float_from_bits(fvf)};
    const size_t count = input->size / sizeof(D3DVERTEXELEMENT9);
    D3DVERTEXELEMENT9 *elements = take_rest(input, sizeof(*elements));
    struct layout layout;
    uint32_t culprit;

    ENSURE(*fvf_name(fvf));
    layout_from_fvf(&layout, fvf);
    check_layout(&layout, value);

    elements[count] = (D3DVERTEXELEMENT9)D3DDECL_END();
    if (layout_from_elements(&layout, elements, &culprit))
        ENSURE(culprit < count && *element_text(&elements[culprit]));
    else
        check_layout(&layout, value);
    free(elements);
}

static size_t seed(struct input *noise, uint8_t out[MAX_INPUT_SIZE])
{
    const uint32_t head[] = {take_word(noise), take_word(noise)};
    struct layout layout;

    if (take_chance(noise, 2))
        layout_from_fvf(&layout, take_word(noise));
    else
        layout.count = take_elements(noise, layout.elements);
    memcpy(out, head, sizeof(head));
    memcpy(out + sizeof(head), layout.elements, layout.count * sizeof(*layout.elements));
    return sizeof(head) + layout.count * sizeof(*layout.elements);
}

const struct fuzzer layout_fuzzer = {"layout", run, seed};
