#define LOG_CHANNEL CHANNEL_TEXTURE
#include "stream/image.h"

#include "support/hash.h"
#include "support/log.h"
#include "support/memory.h"

#include <stdlib.h>

enum {
    FACE_ALIGNMENT = 16,
    UPLOAD_CAPACITY = COMMAND_CAPACITY - 256
};

const char *face_label(uint32_t face)
{
    static const char *const labels[CUBE_FACE_COUNT] = {"+X", "-X", "+Y", "-Y", "+Z", "-Z"};

    return labels[face];
}

const char *image_name(const struct image *image)
{
    return image ? label_text(image->identity.label) : "NULL";
}

const char *image_part_name(struct image_part part)
{
    if (!part.image || part.image->identity.type == D3DRTYPE_SURFACE)
        return image_name(part.image);
    if (part.image->description.kind == TEXTURE_CUBE)
        return log_text("%s/%s/%u", image_name(part.image), face_label(part.face), part.level);
    return log_text("%s/%u", image_name(part.image), part.level);
}

static D3DBOX level_box(const struct image_description *description, uint32_t level)
{
    return (D3DBOX){.Right = max_u32(description->width >> level, 1),
                    .Bottom = max_u32(description->height >> level, 1),
                    .Back = max_u32(description->depth >> level, 1)};
}

D3DBOX image_box(const struct image *image, uint32_t level)
{
    return level_box(&image->description, level);
}

RECT image_rect(const struct image *image, uint32_t level)
{
    const D3DBOX box = image_box(image, level);

    return rect_from_box(&box);
}

static uint32_t face_count(const struct image_description *description)
{
    return description->kind == TEXTURE_CUBE ? CUBE_FACE_COUNT : 1;
}

/* Gives the distance between faces. Offsets and pitches are meaningful only if that fits in 32 bits. Levels are spaced
 * as Windows spaces them, so with FORMAT_BYTE_PITCH the last may end, at `*end`, beyond that distance. */
static uint64_t lay_out_levels(const struct image_description *description, struct image_level levels[MAX_LEVELS],
                               uint64_t *end)
{
    const struct format *format = description->format;
    uint64_t offset = 0;

    *end = 0;
    for (uint32_t level = 0; level < description->levels; level++) {
        const D3DBOX box = level_box(description, level);
        const uint32_t row_bytes = format_row_bytes(format, box.Right);
        const uint32_t row_pitch = description->user_memory ? row_bytes : round_up(row_bytes, 4);
        const uint32_t chroma_rows = format->encoding == ENCODING_PLANAR_YUV ? divide_up(box.Bottom, 2) : 0;
        const uint64_t slice_pitch = (uint64_t)row_pitch * (format_rows(format, box.Bottom) + chroma_rows);

        levels[level] = (struct image_level){offset, row_pitch, slice_pitch};
        *end = offset + slice_pitch * box.Back > *end ? offset + slice_pitch * box.Back : *end;
        offset += (format->flags & FORMAT_BYTE_PITCH ? (uint64_t)round_up(box.Right, 4) * box.Bottom : slice_pitch) *
                  box.Back;
    }
    *end = offset > *end ? offset : *end;
    return (offset + FACE_ALIGNMENT - 1) / FACE_ALIGNMENT * FACE_ALIGNMENT;
}

uint64_t image_size(const struct image_description *description)
{
    struct image_level levels[MAX_LEVELS];
    uint64_t end;
    const uint64_t face_size = lay_out_levels(description, levels, &end);

    return face_size * (face_count(description) - 1) + end;
}

static D3DBOX *unsent_box(struct image_part part)
{
    return &part.image->unsent[part.face * part.image->description.levels + part.level];
}

static void mark_all_unsent(struct image *image)
{
    for (struct image_part part = {image, 0, 0}; part.face < image->faces; part.face++) {
        for (part.level = 0; part.level < image->description.levels; part.level++)
            *unsent_box(part) = image_box(image, part.level);
    }
    image->has_unsent = true;
}

static bool make_gl_texture(struct image *image, const struct format *stored)
{
    const struct image_description *description = &image->description;
    const uint32_t width = image_is_scaled(image) ? description->real_width : description->width;
    const uint32_t height = image_is_scaled(image) ? description->real_height : description->height;
    const uint32_t whole_chain = 32 - __builtin_clz(max_u32(width, height));
    struct gl_texture *texture = calloc(1, sizeof(*texture));

    if (!texture)
        return false;
    *texture = (struct gl_texture){
        .kind = description->kind,
        .format = stored,
        .width = width,
        .height = height,
        .depth = description->depth,
        .levels = description->auto_mips ? whole_chain : description->levels,
        .samples = description->samples,
        .is_target = description->is_target,
        .is_shown = description->is_shown,
    };
    image->gl = texture;
    return true;
}

static bool prepare_for_scale(struct image *image)
{
    struct image_description plain = image->description;
    const bool keeps_detail = image->memory && plain.real_width > plain.width;

    plain.real_width = plain.real_height = plain.samples = 0;
    plain.in_memory = plain.auto_mips = false;
    image->at_own_size = image_create(image->stream, &plain);
    if (keeps_detail)
        image->memory_as_sent = aligned_zeroed(image_size(&plain));
    return image->at_own_size && (!keeps_detail || image->memory_as_sent);
}

static bool allocate_memory(struct image *image)
{
    const struct image_description *description = &image->description;

    if (description->pager)
        return pager_allocate(description->pager, image);
    image->memory = description->user_memory ? description->user_memory : aligned_zeroed(image_size(description));
    return image->memory != NULL;
}

bool image_init(struct image *image, struct stream *stream, const struct image_description *description)
{
    const struct format *stored = description->in_gl ? gl_stored_format(&stream->features, description->format,
                                                                        description->kind == TEXTURE_VOLUME)
                                                     : NULL;

    image->description = *description;
    image->stream = stream;
    image->faces = face_count(description);
    image->face_size = lay_out_levels(description, image->levels, &(uint64_t){0});
    image->always_unsent = description->user_memory != NULL;

    if (description->in_memory && !allocate_memory(image))
        return false;
    if (stored && !make_gl_texture(image, stored))
        return false;
    if (stored)
        list_append(&stream->images, &image->link);
    if (image->gl && description->in_memory) {
        if (!(image->unsent = calloc((size_t)image->faces * description->levels, sizeof(*image->unsent))))
            return false;
        /* A target starts as zeros in both places. */
        if (!description->is_target)
            mark_all_unsent(image);
    }
    return !image->gl || !image_is_scaled(image) || prepare_for_scale(image);
}

struct image *image_create(struct stream *stream, const struct image_description *description)
{
    struct image *image = calloc(1, sizeof(*image));

    if (!image || image_init(image, stream, description))
        return image;
    image_destroy(image);
    return NULL;
}

struct image *image_from_pixels(struct stream *stream, D3DFORMAT format, uint32_t width, uint32_t height, void *pixels)
{
    const struct image_description description = {.kind = TEXTURE_2D,
                                                  .format = format_find(format),
                                                  .width = width,
                                                  .height = height,
                                                  .depth = 1,
                                                  .levels = 1,
                                                  .in_memory = true,
                                                  .in_gl = true};
    const struct pixels from = {.format = description.format,
                                .memory = pixels,
                                .row_pitch = format_row_bytes(description.format, width),
                                .height = height};
    struct image *image = image_create(stream, &description);

    if (image) {
        image_write((struct image_part){.image = image}, 0, 0, 0, &from, &(D3DBOX){0, 0, width, height, 0, 1});
        image_ready(image);
    }
    return image;
}

void image_destroy(struct image *image)
{
    if (image)
        image_free(image);
    free(image);
}

struct image *image_with_samples(struct image *image, uint32_t samples)
{
    struct image_description description = image->description;

    description.samples = samples;
    description.in_memory = false;
    if (!image->with_other_samples)
        image->with_other_samples = image_create(image->stream, &description);
    return image->with_other_samples;
}

void image_free(struct image *image)
{
    image_destroy(image->with_other_samples);
    image_destroy(image->at_own_size);
    image_free_stand_ins(image);
    aligned_free(image->memory_as_sent);
    if (image->gl) {
        list_remove(&image->link);
        RECORD(image->stream, destroy_texture, image->gl);
    }
    if (image->description.pager)
        pager_free(image->description.pager, image);
    else if (!image->description.user_memory)
        aligned_free(image->memory);
    free(image->unsent);
}

void image_evict(struct image *image)
{
    if (!image->gl)
        return;
    RECORD(image->stream, evict_texture, image->gl);
    pager_note_evicted(image);
    image->borrower = NULL;
    memset(image->stale_levels, 0, sizeof(image->stale_levels));
    if (image->unsent)
        mark_all_unsent(image);
}

struct pixels image_pixels(struct image_part part)
{
    const struct image *image = part.image;
    const struct image_level *level = &image->levels[part.level];

    return (struct pixels){
        .format = image->description.format,
        .memory = image->memory + (size_t)part.face * image->face_size + level->offset,
        .row_pitch = level->row_pitch,
        .slice_pitch = level->slice_pitch,
        .height = image_box(image, part.level).Bottom,
    };
}

/* Rows without padding, as OpenGL is given them and gives them. */
static struct pixels packed_pixels(const struct format *format, const D3DBOX *box, void *memory)
{
    const uint32_t row_pitch = format_row_bytes(format, box_width(box));

    return (struct pixels){format,          memory, row_pitch, row_pitch * format_rows(format, box_height(box)),
                           box_height(box), NULL};
}

static void upload_band(struct image_part to, uint32_t x, uint32_t y, uint32_t z, const struct pixels *from,
                        const D3DBOX *band)
{
    /* Drivers keep red first, and are slower to put it there than this copy, which is made anyway. */
    const struct format *stored = to.image->gl->format;
    const bool reorders = from->format == stored;
    struct pixels packed = packed_pixels(reorders ? format_find(pixels_red_first(stored)) : stored, band, NULL);
    const uint32_t size = packed.slice_pitch * box_depth(band);
    struct gl_upload *upload = RECORD_SIZED(to.image->stream, upload, size);

    upload->surface = image_surface(to);
    upload->box = (D3DBOX){x, y, x + box_width(band), y + box_height(band), z, z + box_depth(band)};
    upload->format = packed.format;
    upload->size = size;
    packed.memory = upload->bytes;
    pixels_copy(&packed, 0, 0, 0, from, band);
}

/* The part that has the size which the program knows. */
static struct image_part at_own_size(struct image_part part)
{
    return part.image->at_own_size ? (struct image_part){part.image->at_own_size, part.face, part.level} : part;
}

/* In pieces that fit in a chunk, so that an upload of any size needs no memory of its own. */
static void upload(struct image_part to, uint32_t x, uint32_t y, uint32_t z, const struct pixels *from,
                   const D3DBOX *box)
{
    const struct format *format = to.image->gl->format;
    const uint32_t columns = min_u32(box_width(box), UPLOAD_CAPACITY / format->block_bytes * format->block_width);
    const uint32_t rows = UPLOAD_CAPACITY / format_row_bytes(format, columns) * format->block_height;
    const uint32_t slices = max_u32(rows / round_up(box_height(box), format->block_height), 1);

    for (uint32_t front = box->Front; front < box->Back; front += slices) {
        for (uint32_t top = box->Top; top < box->Bottom; top += rows) {
            for (uint32_t left = box->Left; left < box->Right; left += columns) {
                const D3DBOX band =
                    box_intersection(box, &(D3DBOX){left, top, left + columns, top + rows, front, front + slices});

                upload_band(at_own_size(to), x + left - box->Left, y + top - box->Top, z + front - box->Front, from,
                            &band);
            }
        }
    }
    to.image->mips_stale = to.image->description.auto_mips;
}

static void send_part(struct image_part part, const PALETTEENTRY *palette)
{
    const D3DBOX box = *unsent_box(part);

    if (box_is_empty(&box))
        return;

    struct pixels pixels = image_pixels(part);
    pixels.palette = palette;
    upload(part, box.Left, box.Top, box.Front, &pixels, &box);
    if (image_is_scaled(part.image)) {
        const RECT changed = rect_from_box(&box);

        image_scale_changes(part, &changed);
    }
    *unsent_box(part) = (D3DBOX){0};
}

void image_send(struct image *image, const PALETTEENTRY *palette)
{
    image_reclaim(image);
    if (!image->unsent)
        return;
    if (image->description.format->encoding == ENCODING_PALETTE) {
        const uint64_t hash = hash_bytes(palette, palette ? 256 * sizeof(*palette) : 0, 0);

        if (hash != image->palette_hash)
            mark_all_unsent(image);
        image->palette_hash = hash;
    }
    if (image->always_unsent)
        mark_all_unsent(image);
    if (!image->has_unsent)
        return;
    if (!pager_map(image)) {
        WARN("%s cannot be uploaded, since the address space has no room to map it", image_name(image));
        return;
    }
    pager_note_sent(image);
    for (struct image_part part = {image, 0, 0}; part.face < image->faces; part.face++) {
        for (part.level = 0; part.level < image->description.levels; part.level++)
            send_part(part, palette);
    }
    image->has_unsent = false;
}

void image_ready(struct image *image)
{
    if (image->has_unsent || image->borrower || image->stand_in_is_newer)
        image_send(image, NULL);
}

void image_update_mips(struct image *image)
{
    if (image->mips_stale && image->gl)
        RECORD(image->stream, generate_mips, image->gl);
    image->mips_stale = false;
}

void image_memory_changed(struct image_part part, const D3DBOX *box)
{
    const struct format *format = part.image->description.format;
    const D3DBOX whole = image_box(part.image, part.level), inside = box_intersection(box, &whole);

    if (box_is_empty(&inside))
        return;
    part.image->written_levels[part.face] |= BIT(part.level);
    part.image->version++;
    if (!part.image->unsent)
        return;

    const D3DBOX grown = box_to_blocks(&inside, format->block_width, format->block_height),
                 blocks = box_intersection(&grown, &whole);
    *unsent_box(part) = box_union(unsent_box(part), &blocks);
    part.image->has_unsent = true;
}

void image_gl_changed(struct image_part part)
{
    part.image->written_levels[part.face] |= BIT(part.level);
    part.image->version++;
    part.image->stale_levels[part.face] |= part.image->gl ? BIT(part.level) : 0;
    part.image->mips_stale = part.image->description.auto_mips;
    part.image->dithers_when_read = false;
}

static bool download(struct image_part part, const struct pixels *to)
{
    struct image *image = part.image;
    const D3DBOX box = image_box(image, part.level);
    struct pixels packed = packed_pixels(image->gl->format, &box, NULL);
    const bool direct = to->format == packed.format && to->row_pitch == packed.row_pitch;

    packed.memory = direct ? to->memory : calloc(box.Back, packed.slice_pitch);
    if (!packed.memory)
        return false;
    if (image_is_scaled(image)) {
        const RECT whole = rect_from_box(&box);

        image_record_blit(at_own_size(part), &whole, part, &whole, false);
    }
    RECORD(image->stream, download, image_surface(at_own_size(part)), packed.memory);
    stream_finish(image->stream);
    if (!direct) {
        pixels_copy(to, 0, 0, 0, &packed, &box);
        free(packed.memory);
    }
    return true;
}

/* Through a copy that has all the bits which OpenGL holds. */
static bool download_dithered(struct image_part part, const struct pixels *to)
{
    const D3DBOX box = image_box(part.image, part.level);
    const RECT whole = rect_from_box(&box);
    const struct image_description description = {.kind = TEXTURE_2D,
                                                  .format = format_find(D3DFMT_A8R8G8B8),
                                                  .width = box.Right,
                                                  .height = box.Bottom,
                                                  .depth = 1,
                                                  .levels = 1,
                                                  .in_memory = true,
                                                  .in_gl = true,
                                                  .is_target = true};
    const struct image_part wide = {.image = image_create(part.image->stream, &description)};

    if (!wide.image)
        return false;
    image_blit(wide, &whole, part, &whole, false);

    const struct pixels pixels = image_pixels(wide);
    const bool was_read = download(wide, &pixels);
    if (was_read) {
        pixels_dither(&pixels, box.Right, part.image->description.format);
        pixels_copy(to, 0, 0, 0, &pixels, &box);
    }
    image_destroy(wide.image);
    return was_read;
}

bool image_read(struct image_part part, const struct pixels *to)
{
    image_ready(part.image);
    return part.image->dithers_when_read ? download_dithered(part, to) : download(part, to);
}

bool image_fetch(struct image_part part)
{
    if (!(part.image->stale_levels[part.face] & BIT(part.level)))
        return pager_map(part.image);

    const struct pixels pixels = image_pixels(part);
    if (!image_read(part, &pixels))
        return false;
    if (part.image->memory_as_sent)
        memcpy(part.image->memory_as_sent + (pixels.memory - part.image->memory), pixels.memory, pixels.slice_pitch);
    part.image->stale_levels[part.face] &= ~BIT(part.level);
    return true;
}

void image_write(struct image_part to, uint32_t x, uint32_t y, uint32_t z, const struct pixels *from, const D3DBOX *box)
{
    struct image *image = to.image;

    if (image->memory && !(image->stale_levels[to.face] & BIT(to.level))) {
        const struct pixels pixels = image_pixels(to);

        pixels_copy(&pixels, x, y, z, from, box);
        image_memory_changed(to, &(D3DBOX){x, y, x + box_width(box), y + box_height(box), z, z + box_depth(box)});
    } else if (image->gl) {
        image_reclaim(image);
        upload(to, x, y, z, from, box);
        if (image_is_scaled(image))
            image_scale_upload(to, &(RECT){x, y, x + box_width(box), y + box_height(box)});
        image_gl_changed(to);
    }
}

void image_blit(struct image_part to, const RECT *to_rect, struct image_part from, const RECT *from_rect, bool linear)
{
    if (!to.image->gl || !from.image->gl)
        return;
    image_send(from.image, NULL);
    image_send(to.image, NULL);
    image_record_blit(to, to_rect, from, from_rect, linear);
    image_gl_changed(to);
}

void image_fill(struct image_part part, const RECT *rect, struct vec4 color)
{
    const RECT real = image_real_rect(part, rect);

    image_send(part.image, NULL);
    if (!rect_is_empty(&real))
        RECORD(part.image->stream, clear, .targets.colors[0] = image_surface(part), .rect = real, .color = color,
               .flags = D3DCLEAR_TARGET);
    image_gl_changed(part);
}

static void take_contents(struct image *to, const struct image *from)
{
    to->memory = from->memory;
    to->memory_as_sent = from->memory_as_sent;
    to->gl = from->gl;
    to->unsent = from->unsent;
    to->has_unsent = from->has_unsent;
    memcpy(to->stale_levels, from->stale_levels, sizeof(to->stale_levels));
    memcpy(to->written_levels, from->written_levels, sizeof(to->written_levels));
    to->version = from->version;
    to->mips_stale = from->mips_stale;
    to->dithers_when_read = from->dithers_when_read;
    to->always_unsent = from->always_unsent;
    to->palette_hash = from->palette_hash;
}

void image_exchange(struct image *a, struct image *b)
{
    image_recall_stand_in(a);
    image_recall_stand_in(b);

    const struct image old_a = *a;
    take_contents(a, b);
    take_contents(b, &old_a);
}

void image_lend(struct image *image, struct image *borrower)
{
    if (!image->borrower)
        image_exchange(image, borrower);
    image->borrower = borrower;
}

void image_reclaim(struct image *image)
{
    struct image *borrower = image->borrower;

    if (UNLIKELY(image->stand_in_is_newer))
        image_recall_stand_in(image);
    if (!borrower)
        return;

    const RECT whole = image_rect(image, 0);
    image->borrower = NULL;
    image_blit((struct image_part){image, 0, 0}, &whole, (struct image_part){borrower, 0, 0}, &whole, false);
}
