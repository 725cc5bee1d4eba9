#include "inspect/capture/canvas.h"

#include <stdlib.h>

enum {
    /* A run costs as much as a few pixels, so it goes on over a gap of up to this many. */
    BRIDGED_GAP = 3
};

struct canvas {
    struct canvas_key {
        const char *kind;
        uint32_t number, face, level, width, height, samples;
    } key;
    uint32_t id, version;
    bool was_read;
    /* NULL once no more pixels are recorded. */
    uint8_t *pixels;
};

void recorder_init(struct recorder *recorder, struct stream *stream, struct encoder *encoder,
                   struct capture_folder *folder)
{
    prober_init(&recorder->prober, encoder);
    recorder->reader.stream = stream;
    recorder->store.folder = folder;
    recorder->canvases.key_size = sizeof(struct canvas_key);
}

static void free_canvas(void *entry, UNUSED void *context)
{
    free(((struct canvas *)entry)->pixels);
    free(entry);
}

void recorder_free(struct recorder *recorder)
{
    map_clear(&recorder->canvases, free_canvas, NULL);
    prober_free(&recorder->prober);
    reader_free(&recorder->reader);
    layer_store_close(&recorder->store);
}

static void describe_canvas(struct capture_folder *folder, const struct canvas *canvas, const struct target *target)
{
    const struct format *stored = target->surface.texture->format;
    const RECT own = image_rect(target->part.image, target->part.level);

    record_begin(folder, "canvas");
    record_text(folder, "name", image_part_name(target->part));
    record_text(folder, "format", target->part.image->description.format->name);
    record_json(folder, ",\"id\":%u,\"width\":%u,\"height\":%u,\"samples\":%u", canvas->id, canvas->key.width,
                canvas->key.height, canvas->key.samples);
    if (image_is_scaled(target->part.image) && target->surface.texture == target->part.image->gl)
        record_json(folder, ",\"ownSize\":[%d,%d]", (int)own.right, (int)own.bottom);
    record_json(folder, ",\"isShown\":%d,\"isDepth\":%d,\"hasStencil\":%d,\"isFloat\":%d,\"pixelSize\":%u",
                target->part.image->description.is_shown, (stored->flags & FORMAT_DEPTH) != 0,
                (stored->flags & FORMAT_STENCIL) != 0, stored->encoding == ENCODING_FLOAT, stored->block_bytes);
    for (size_t i = 0; i < COUNT_OF(stored->channels); i++)
        record_json(folder, "%s{\"bits\":%u,\"shift\":%u}", i ? "," : ",\"channels\":[", stored->channels[i].bits,
                    stored->channels[i].shift);
    record_json(folder, "]");
    record_end(folder);
}

static struct canvas *find_canvas(struct recorder *recorder, const struct target *target)
{
    const struct label label = target->part.image->identity.label;
    const RECT whole = surface_rect(&target->surface);
    const struct canvas_key key = {label.kind,
                                   label.number,
                                   target->part.face,
                                   target->part.level,
                                   whole.right,
                                   whole.bottom,
                                   target->surface.texture->samples};
    struct canvas *canvas = map_find(&recorder->canvases, &key);

    if (canvas)
        return canvas;
    if (!(canvas = map_add_zeroed(&recorder->canvases, &key, sizeof(*canvas)))) {
        recorder_give_up(recorder);
        return NULL;
    }
    canvas->id = recorder->canvases.count;
    if (!recorder->store.is_full)
        canvas->pixels = calloc((size_t)key.width * key.height, target->surface.texture->format->block_bytes);
    describe_canvas(recorder->store.folder, canvas, target);
    return canvas;
}

static bool differs(const uint8_t *a, const uint8_t *b, uint32_t pixel, uint32_t size)
{
    /* The commonest size, without a call. */
    if (size == sizeof(uint32_t))
        return memcmp(a + pixel * sizeof(uint32_t), b + pixel * sizeof(uint32_t), sizeof(uint32_t)) != 0;
    return memcmp(a + pixel * size, b + pixel * size, size) != 0;
}

static void add_differences(struct layer *layer, uint32_t first, uint8_t *kept, const uint8_t *now, uint32_t count)
{
    const uint32_t size = layer->value_size;

    if (!memcmp(kept, now, count * size))
        return;
    for (uint32_t x = 0; x < count; x++) {
        if (!differs(kept, now, x, size))
            continue;

        const uint32_t start = x;
        uint32_t last = x;
        for (; x < count && x <= last + BRIDGED_GAP + 1; x++)
            last = differs(kept, now, x, size) ? x : last;
        layer_add(layer, first + start, last + 1 - start, 0, now + start * size);
        x = last;
    }
    memcpy(kept, now, count * size);
}

static uint32_t store_differences(struct recorder *recorder, struct canvas *canvas, struct gl_surface surface,
                                  const RECT *area)
{
    const RECT whole = surface_rect(&surface), rect = area ? rect_intersection(&whole, area) : whole;
    struct layer layer = {.value_size = surface.texture->format->block_bytes};

    if (rect_is_empty(&rect) || recorder->store.is_full)
        return 0;

    const uint8_t *row = canvas->pixels ? reader_read(&recorder->reader, surface, &rect) : NULL;
    const uint32_t width = rect.right - rect.left;
    if (!row) {
        recorder_give_up(recorder);
        return 0;
    }
    for (LONG y = rect.top; y < rect.bottom; y++, row += width * layer.value_size) {
        const uint32_t first = y * whole.right + rect.left;

        add_differences(&layer, first, canvas->pixels + (size_t)first * layer.value_size, row, width);
    }
    return layer_store(&recorder->store, &layer);
}

struct change_record canvas_update(struct recorder *recorder, const struct target *target, const RECT *area)
{
    struct canvas *canvas = find_canvas(recorder, target);

    if (!canvas)
        return (struct change_record){0};

    const uint32_t layer = store_differences(recorder, canvas, target->surface, canvas->was_read ? area : NULL);
    canvas->was_read = true;
    canvas->version = target->part.image->version;
    return (struct change_record){canvas->id, layer};
}

struct change_record canvas_catch_up(struct recorder *recorder, const struct target *target, uint32_t version)
{
    const struct canvas *canvas = find_canvas(recorder, target);

    if (!canvas)
        return (struct change_record){0};

    const bool is_new = !canvas->was_read;
    const struct change_record change =
        canvas_update(recorder, target, canvas->version == version ? &empty_rect : NULL);
    if (change.layer) {
        record_begin(recorder->store.folder, is_new ? "contents" : "write");
        record_json(recorder->store.folder, ",\"canvas\":%u,\"layer\":%u", change.canvas, change.layer);
        record_end(recorder->store.folder);
    }
    return change;
}
