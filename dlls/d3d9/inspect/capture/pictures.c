#include "inspect/capture/pictures.h"

#include "core/names.h"
#include "support/png.h"

#include <stdlib.h>

enum {
    MAX_SLICES = 16,
    /* A level with more texels is among the first things that are left out, unless it is a cube's. */
    LARGE_LEVEL = 128 * 128,
    /* A picture is no larger than this for each texel. */
    TEXEL_BYTES = 4
};

/* The slices of a volume lie below each other. */
struct picture {
    uint8_t *rgba;
    uint32_t width, height;
};

static struct picture read_picture(struct image_part part, const PALETTEENTRY *palette)
{
    D3DBOX box = image_box(part.image, part.level);
    const bool in_memory = part.image->description.in_memory && pager_map(part.image) &&
                           !(part.image->stale_levels[part.face] & BIT(part.level)) &&
                           part.level < part.image->description.levels;
    const struct pixels pixels = {format_find(D3DFMT_A8B8G8R8),
                                  calloc((size_t)box.Right * box.Bottom, (size_t)box.Back * 4),
                                  box.Right * 4,
                                  box.Right * box.Bottom * 4,
                                  box.Bottom,
                                  NULL};

    if (pixels.memory && in_memory) {
        struct pixels from = image_pixels(part);

        from.palette = palette;
        pixels_copy(&pixels, 0, 0, 0, &from, &box);
    } else if (pixels.memory && part.image->gl) {
        image_read(part, &pixels);
    }
    return (struct picture){pixels.memory, box.Right, box.Bottom * min_u32(box.Back, MAX_SLICES)};
}

/* Gives the room that it takes. */
static uint64_t write_picture(struct capture_folder *folder, const char *name, const struct picture *picture,
                              enum png_channels channels)
{
    FILE *file = folder_begin_file(folder, log_text("%s.png", name));

    if (!file || !picture->rgba || !png_write(file, picture->rgba, picture->width, picture->height, channels))
        folder->is_damaged = true;
    return folder_end_file(folder, file);
}

static bool is_opaque(const struct picture *picture)
{
    for (size_t i = 0; picture->rgba && i < (size_t)picture->width * picture->height; i++) {
        if (picture->rgba[4 * i + 3] != 0xff)
            return false;
    }
    return true;
}

void picture_frame(struct capture_folder *folder, struct image *back_buffer)
{
    const struct image_part part = {.image = back_buffer};
    const struct picture picture = read_picture(part, NULL);

    write_picture(folder, "frame", &picture, PNG_COLOR);
    free(picture.rgba);
}

/* Says whether it also wrote the alpha. */
static bool write_level(struct capture_folder *folder, uint32_t id, struct image_part part, const PALETTEENTRY *palette,
                        bool wants_alpha)
{
    const struct picture picture = read_picture(part, palette);
    const bool has_alpha = wants_alpha && !is_opaque(&picture);
    const char *name = part.image->faces > 1 ? log_text("texture%u-face%u-level%u", id, part.face, part.level)
                                             : log_text("texture%u-level%u", id, part.level);

    folder->texture_bytes += write_picture(folder, name, &picture, PNG_COLOR);
    if (has_alpha)
        folder->texture_bytes += write_picture(folder, log_text("texture%u-alpha", id), &picture, PNG_ALPHA);
    free(picture.rgba);
    return has_alpha;
}

static bool level_has_room(const struct capture_folder *folder, const struct image *texture, uint32_t level)
{
    const D3DBOX box = image_box(texture, level);
    const uint64_t texels = (uint64_t)box.Right * box.Bottom * min_u32(box.Back, MAX_SLICES) * texture->faces;
    const bool is_large = texture->faces == 1 && texels > LARGE_LEVEL;

    return folder_has_room(folder, is_large ? CONTENT_LARGE_TEXTURES : CONTENT_TEXTURES, texels * TEXEL_BYTES);
}

static uint32_t unwritten_faces(const struct image *texture, uint32_t level)
{
    uint32_t faces = 0;

    for (uint32_t face = 0; face < texture->faces && !texture->always_unsent; face++)
        faces |= texture->written_levels[face] & BIT(texture->description.auto_mips ? 0 : level) ? 0 : BIT(face);
    return faces;
}

/* A scaled texture's generated levels cannot be read at the program's size. */
static uint32_t level_count(const struct image *texture)
{
    const struct image_description *description = &texture->description;

    if (!description->auto_mips || !texture->gl)
        return description->levels;
    return texture->at_own_size ? texture->at_own_size->description.levels : texture->gl->levels;
}

void picture_texture(struct capture_folder *folder, uint32_t id, struct image *texture, const PALETTEENTRY *palette)
{
    const uint32_t levels = level_count(texture);
    bool wants_alpha = texture->faces == 1, has_alpha = false;

    record_begin(folder, "texture");
    record_text(folder, "name", image_name(texture));
    record_text(folder, "facts",
                log_text("%s, %s, usage %s", format_name(texture->description.format->id),
                         pool_name(texture->identity.pool), usage_flags_name(texture->identity.usage)));
    record_json(folder, ",\"id\":%u,\"isCube\":%d,\"levels\":[", id, texture->faces > 1);
    for (struct image_part part = {.image = texture}; part.level < levels; part.level++) {
        const D3DBOX box = image_box(texture, part.level);
        const bool is_pictured = level_has_room(folder, texture, part.level);

        for (part.face = 0; is_pictured && part.face < texture->faces; part.face++)
            has_alpha |= write_level(folder, id, part, palette, wants_alpha);
        wants_alpha &= !is_pictured;
        record_json(folder, "%s{\"width\":%u,\"height\":%u,\"isPictured\":%d,\"unwritten\":%u}", part.level ? "," : "",
                    box.Right, box.Bottom, is_pictured, unwritten_faces(texture, part.level));
    }
    record_json(folder, "],\"hasAlpha\":%d", has_alpha);
    record_end(folder);
}
