/* The draw is made once for each test, with that test and all before it, and each time it leaves a mark where a
 * fragment is left. The first missing mark names the test. A mark has a channel of its own, so that it survives a
 * resolve. */
#include "inspect/capture/fragments.h"

#include <math.h>
#include <stdlib.h>

enum {
    /* Not alpha, which may give the coverage. */
    MARK_CHANNELS = 3,
    NOT_COVERED = TEST_COUNT,
    /* Of 24. The rest would mostly be noise, which does not pack. */
    DROPPED_COORDINATE_BITS = 8,
    MAX_LOOKUP_TARGET_BYTES = 300 * 1000 * 1000
};

struct search {
    struct recorder *recorder;
    struct prober *prober;
    const struct draw *draw;
    /* The smallest of the draw's targets, and the box around what it covers there. */
    struct gl_surface model;
    RECT box;
    /* For each pixel of the box: an enum fragment_test, or NOT_COVERED. */
    uint8_t *verdicts;
};

const char *fragment_test_name(enum fragment_test test)
{
    static const char *const names[TEST_COUNT] = {[TEST_NONE] = "passed",
                                                  [TEST_DEPTH_CLIP] = "depthClip",
                                                  [TEST_CLIP_PLANES] = "clipPlanes",
                                                  [TEST_CULL] = "cull",
                                                  [TEST_SCISSOR] = "scissor",
                                                  [TEST_TEXKILL] = "texkill",
                                                  [TEST_ALPHA] = "alpha",
                                                  [TEST_SAMPLE_MASK] = "sampleMask",
                                                  [TEST_DEPTH_BOUNDS] = "depthBounds",
                                                  [TEST_STENCIL] = "stencil",
                                                  [TEST_DEPTH] = "depth"};

    return names[test];
}

static struct gl_surface smallest_target(const struct gl_set_targets *targets)
{
    struct gl_surface smallest = targets->depth;

    for (size_t slot = 0; slot < MAX_RENDER_TARGETS; slot++) {
        const struct gl_surface *color = &targets->colors[slot];

        if (color->texture && (!smallest.texture || surface_rect(color).right <= surface_rect(&smallest).right))
            smallest = *color;
    }
    return smallest;
}

static void grow(RECT *box, LONG left, LONG right, LONG y)
{
    const RECT row = {left, y, right, y + 1};

    if (rect_is_empty(box))
        *box = row;
    *box = (RECT){min_u32(box->left, left), box->top, max_u32(box->right, right), y + 1};
}

static RECT box_around_marks(const uint8_t *marks, const RECT *whole)
{
    const uint32_t width = whole->right;
    RECT box = empty_rect;

    for (LONG y = 0; y < whole->bottom; y++, marks += width) {
        uint32_t left = 0, right = width;

        if (!marks[0] && !memcmp(marks, marks + 1, width - 1))
            continue;
        while (!marks[left])
            left++;
        while (!marks[right - 1])
            right--;
        grow(&box, left, right, y);
    }
    return box;
}

/* Scratch targets hold zeros between uses. */
static void wipe(const struct search *search, struct gl_surface target)
{
    RECORD(search->recorder->reader.stream, clear, .targets.colors[0] = target, .rect = search->box,
           .flags = D3DCLEAR_TARGET);
}

static struct gl_surface scratch(const struct search *search, D3DFORMAT format)
{
    return reader_scratch(&search->recorder->reader, format_find(format), search->model);
}

/* The one read of a whole target, so it has the smallest pixels. */
static bool find_coverage(struct search *search)
{
    const struct gl_surface target = scratch(search, D3DFMT_L8);
    const RECT whole = surface_rect(&search->model);

    if (!target.texture || !probe_mark(search->prober, search->draw, TEST_NONE, target, 0xffffffff))
        return false;

    const uint8_t *marks = reader_read(&search->recorder->reader, target, &whole);
    if (!marks)
        return false;
    search->box = box_around_marks(marks, &whole);
    if (rect_is_empty(&search->box))
        return true;

    const POINT size = rect_size(&search->box);
    uint8_t *verdict = search->verdicts = calloc(size.y, size.x);
    for (LONG y = search->box.top; verdict && y < search->box.bottom; y++) {
        const uint8_t *row = marks + (size_t)y * whole.right + search->box.left;

        for (LONG x = 0; x < size.x; x++)
            *verdict++ = row[x] ? TEST_NONE : NOT_COVERED;
    }
    wipe(search, target);
    return verdict;
}

/* Takes the first few out of `tests`. */
static bool try_some_tests(struct search *search, uint32_t *tests)
{
    const struct gl_surface target = scratch(search, D3DFMT_A8R8G8B8);
    const POINT size = rect_size(&search->box);
    enum fragment_test tried[MARK_CHANNELS];
    uint32_t count = 0;

    for (; *tests && count < MARK_CHANNELS; count++, *tests &= *tests - 1) {
        tried[count] = __builtin_ctz(*tests);
        if (!target.texture || !probe_mark(search->prober, search->draw, tried[count], target, 0xffu << 8 * count))
            return false;
    }

    const uint8_t *marks = reader_read(&search->recorder->reader, target, &search->box);
    for (size_t pixel = 0; marks && pixel < (size_t)size.x * size.y; pixel++) {
        for (uint32_t i = 0; i < count && search->verdicts[pixel] == TEST_NONE; i++)
            search->verdicts[pixel] = marks[4 * pixel + i] ? TEST_NONE : tried[i];
    }
    wipe(search, target);
    return marks;
}

static void store_verdicts(const struct search *search, struct fragments *fragments)
{
    const RECT *box = &search->box;
    const uint8_t *row = search->verdicts;
    const uint32_t width = box->right - box->left;
    struct layer layer = {0};

    for (LONG y = box->top; y < box->bottom; y++, row += width) {
        for (uint32_t start = 0, end = 0; start < width; start = end) {
            while (end < width && row[end] == row[start])
                end++;
            if (row[start] != NOT_COVERED)
                layer_add(&layer, y * fragments->width + box->left + start, end - start, row[start], NULL);
            if (row[start] == TEST_NONE)
                grow(&fragments->passed, box->left + start, box->left + end, y);
        }
    }
    fragments->verdicts = layer_store(&search->recorder->store, &layer);
}

static uint32_t shortened(float value)
{
    const uint32_t bits = bits_from_float(value), step = BIT(DROPPED_COORDINATE_BITS);

    return (isfinite(value) ? bits + step / 2 : bits) & ~(step - 1);
}

/* With samples, this is the mean of those that were drawn. */
static uint32_t store_coordinates(const struct search *search, const struct fragments *fragments,
                                  const struct vec4 *probed)
{
    const RECT *box = &fragments->passed;
    struct layer layer = {.value_size = 3 * sizeof(uint32_t)};

    for (LONG y = box->top; y < box->bottom; y++) {
        for (LONG x = box->left; x < box->right; x++, probed++) {
            if (probed->w <= 0)
                continue;

            const uint32_t bits[3] = {shortened(probed->x / probed->w), shortened(probed->y / probed->w),
                                      shortened(probed->z / probed->w)};
            layer_add(&layer, y * fragments->width + x, 1, 0, bits);
        }
    }
    return layer_store(&search->recorder->store, &layer);
}

/* Depth is written, to a copy, so that the fragment which is seen is the one that the draw will leave. */
static bool find_lookup(struct search *search, struct fragments *fragments, uint32_t lookup)
{
    struct reader *reader = &search->recorder->reader;
    const struct gl_surface target = scratch(search, D3DFMT_A32B32G32R32F);
    const struct gl_surface depth = probe_targets(search->prober->encoder)->depth;
    struct gl_surface depth_copy = {0};

    if (depth.texture)
        depth_copy = reader_scratch(reader, depth.texture->format, depth);
    if (!target.texture || (depth.texture && !depth_copy.texture))
        return false;
    if (depth.texture) {
        const RECT whole = surface_rect(&depth), needed = rect_intersection(&whole, &search->box);

        reader_copy(reader, depth_copy, depth, &needed);
    }
    if (!probe_lookup(search->prober, search->draw, lookup, target, depth_copy))
        return false;

    const void *probed = reader_read(reader, target, &fragments->passed);
    if (probed)
        fragments->lookups[lookup] = store_coordinates(search, fragments, probed);
    wipe(search, target);
    return probed;
}

static bool find_all(struct search *search, struct fragments *fragments)
{
    const RECT whole = surface_rect(&search->model);
    const uint64_t samples = (uint64_t)whole.right * whole.bottom * max_u32(search->model.texture->samples, 1);

    fragments->width = whole.right;
    fragments->lookups_left_out = samples * sizeof(struct vec4) > MAX_LOOKUP_TARGET_BYTES;
    if (!find_coverage(search))
        return false;
    if (!search->verdicts)
        return true;
    for (uint32_t tests = fragments->facts.tests; tests;) {
        if (!try_some_tests(search, &tests))
            return false;
    }
    store_verdicts(search, fragments);
    if (rect_is_empty(&fragments->passed) || fragments->lookups_left_out)
        return true;
    for (uint32_t i = 0; i < min_u32(fragments->facts.fragment.cube_lookups, MAX_PROBED_LOOKUPS); i++) {
        if (!find_lookup(search, fragments, i))
            return false;
    }
    return true;
}

struct fragments fragments_find(struct recorder *recorder, const struct draw *draw)
{
    struct prober *prober = &recorder->prober;
    struct search search = {
        .recorder = recorder, .prober = prober, .draw = draw, .model = smallest_target(probe_targets(prober->encoder))};
    struct fragments fragments = {0};

    if (!search.model.texture || recorder->store.is_full || !probe_survey(prober, draw, &fragments.facts))
        return fragments;
    fragments.were_probed = find_all(&search, &fragments);
    fragments.covered = search.box;
    if (!fragments.were_probed)
        recorder_give_up(recorder);
    free(search.verdicts);
    return fragments;
}
