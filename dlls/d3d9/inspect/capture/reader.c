#include "inspect/capture/reader.h"

#include "support/memory.h"

#include <stdlib.h>

void reader_free(struct reader *reader)
{
    for (size_t i = 0; i < MAX_SCRATCH_TARGETS; i++)
        image_destroy(reader->targets[i]);
    free(reader->pixels);
}

static bool fits(const struct image *image, const struct image_description *wanted)
{
    return image && image->description.format == wanted->format && image->description.width == wanted->width &&
           image->description.height == wanted->height && image->description.samples == wanted->samples;
}

static struct gl_surface find_scratch(struct reader *reader, const struct format *format, struct gl_surface model,
                                      uint32_t samples)
{
    const RECT whole = surface_rect(&model);
    const struct image_description wanted = {.kind = TEXTURE_2D,
                                             .format = format,
                                             .width = whole.right,
                                             .height = whole.bottom,
                                             .depth = 1,
                                             .levels = 1,
                                             .samples = samples,
                                             .in_gl = true,
                                             .is_target = true};
    size_t slot = 0;

    while (slot + 1 < MAX_SCRATCH_TARGETS && !fits(reader->targets[slot], &wanted))
        slot++;

    struct image_part part = {.image = reader->targets[slot]};
    if (!fits(part.image, &wanted)) {
        image_destroy(part.image);
        part.image = image_create(reader->stream, &wanted);
    }
    memmove(reader->targets + 1, reader->targets, slot * sizeof(*reader->targets));
    reader->targets[0] = part.image;
    return image_surface(part);
}

struct gl_surface reader_scratch(struct reader *reader, const struct format *format, struct gl_surface model)
{
    return find_scratch(reader, format, model, model.texture->samples);
}

void reader_copy(struct reader *reader, struct gl_surface to, struct gl_surface from, const RECT *rect)
{
    RECORD(reader->stream, blit, .from = from, .to = to, .from_rect = *rect, .to_rect = *rect);
}

uint8_t *reader_read(struct reader *reader, struct gl_surface surface, const RECT *rect)
{
    const struct format *format = surface.texture->format;
    const POINT extent = rect_size(rect);
    const uint64_t size = (uint64_t)extent.x * extent.y * format->block_bytes;
    const struct gl_surface source = surface.texture->samples ? find_scratch(reader, format, surface, 0) : surface;

    if (!source.texture || size > INT32_MAX / 2 || !array_reserve(&reader->pixels, &reader->capacity, size, 1))
        return NULL;
    if (surface.texture->samples)
        reader_copy(reader, source, surface, rect);
    RECORD(reader->stream, read_rect, .surface = source, .rect = *rect, .out = reader->pixels);
    stream_finish(reader->stream);
    return reader->stream->is_lost ? NULL : reader->pixels;
}
