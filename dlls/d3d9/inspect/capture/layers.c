#include "inspect/capture/layers.h"

#include "support/deflate.h"
#include "support/log.h"
#include "support/memory.h"
#include "support/options.h"

#include <stdlib.h>

enum {
    FILE_SIZE = 4 << 20,
    /* The page holds all layers unpacked: at most this many times the option capture_mb. */
    UNPACKED_RATIO = 8
};

void layer_add(struct layer *layer, uint32_t first, uint32_t count, uint32_t tag, const void *values)
{
    const size_t size = layer->value_size;

    layer->failed = layer->failed ||
                    !array_reserve(&layer->runs, &layer->run_capacity, layer->run_count + 1, sizeof(struct run)) ||
                    (size && !array_reserve(&layer->values, &layer->pixel_capacity, layer->pixel_count + count, size));
    if (layer->failed)
        return;
    if (!layer->run_count || first != layer->end || layer->runs[layer->run_count - 1].tag != tag)
        layer->runs[layer->run_count++] = (struct run){.gap = first - layer->end, .tag = tag};
    layer->runs[layer->run_count - 1].length += count;
    if (size)
        memcpy(layer->values + layer->pixel_count * size, values, count * size);
    layer->pixel_count += count;
    layer->end = first + count;
}

static void write_base64(FILE *file, const uint8_t *bytes, size_t size)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char line[4096];
    size_t length = 0;

    for (size_t at = 0; at < size; at += 3) {
        const uint32_t count = min_u32(size - at, 3);
        uint32_t group = 0;

        for (uint32_t i = 0; i < count; i++)
            group |= bytes[at + i] << (16 - 8 * i);
        for (uint32_t i = 0; i < 4; i++)
            line[length++] = i <= count ? digits[group >> (18 - 6 * i) & 63] : '=';
        if (length == sizeof(line) || at + 3 >= size) {
            fwrite(line, 1, length, file);
            length = 0;
        }
    }
}

static uint64_t as_base64(uint64_t size)
{
    return (size + 2) / 3 * 4;
}

/* What is packed already is known to the byte, so the last file can be refused whole. */
static void write_waiting(struct layer_store *store)
{
    size_t size = 0;
    uint8_t *packed = store->waiting_size ? deflate_bytes(store->waiting, store->waiting_size, &size) : NULL;

    if (packed && folder_has_room(store->folder, CONTENT_PIXELS, as_base64(size))) {
        FILE *file = folder_begin_file(store->folder, log_text("pixels%u.js", store->file_count++));

        if (file) {
            fputs("takePixels(\"", file);
            write_base64(file, packed, size);
            fputs("\");\n", file);
        }
        folder_end_file(store->folder, file);
    } else if (store->waiting_size) {
        store->folder->is_damaged |= !packed;
        store->is_full = true;
    }
    store->waiting_size = 0;
    free(packed);
}

static uint8_t *write_planes(uint8_t *out, const void *items, uint32_t count, uint32_t item_size, bool as_differences)
{
    for (uint32_t plane = 0; plane < item_size; plane++) {
        const uint8_t *bytes = (const uint8_t *)items + plane;
        uint8_t before = 0;

        for (uint32_t i = 0; i < count; i++, bytes += item_size) {
            *out++ = *bytes - before;
            before = as_differences ? *bytes : 0;
        }
    }
    return out;
}

static uint32_t take(struct layer_store *store, const struct layer *layer)
{
    const uint64_t size =
        (uint64_t)layer->run_count * sizeof(struct run) + (uint64_t)layer->pixel_count * layer->value_size;
    const uint64_t most_unpacked = (uint64_t)options.capture_mb * UNPACKED_RATIO * 1000 * 1000;

    /* Near the limit files are small, so that little is lost with the one that does not fit. */
    if (store->waiting_size + size > FILE_SIZE ||
        !folder_has_room(store->folder, CONTENT_PIXELS, as_base64(deflate_bound(store->waiting_size + size))))
        write_waiting(store);
    store->is_full |= store->unpacked_bytes + size > most_unpacked || size > INT32_MAX / 2;
    if (store->is_full)
        return 0;
    if (layer->failed || !array_reserve(&store->waiting, &store->waiting_capacity, store->waiting_size + size, 1)) {
        store->is_full = store->folder->is_damaged = true;
        return 0;
    }

    uint8_t *out = store->waiting + store->waiting_size;
    out = write_planes(out, layer->runs, layer->run_count, sizeof(struct run), false);
    write_planes(out, layer->values, layer->pixel_count, layer->value_size, true);

    record_begin(store->folder, "layer");
    record_json(store->folder, ",\"id\":%u,\"file\":%u,\"offset\":%u,\"runs\":%u,\"pixels\":%u,\"valueSize\":%u",
                ++store->layer_count, store->file_count, store->waiting_size, layer->run_count, layer->pixel_count,
                layer->value_size);
    record_end(store->folder);
    store->waiting_size += size;
    store->unpacked_bytes += size;
    return store->layer_count;
}

uint32_t layer_store(struct layer_store *store, struct layer *layer)
{
    const uint32_t number = (layer->run_count || layer->failed) && !store->is_full ? take(store, layer) : 0;

    free(layer->runs);
    free(layer->values);
    return number;
}

void layer_store_close(struct layer_store *store)
{
    write_waiting(store);
    free(store->waiting);
}
