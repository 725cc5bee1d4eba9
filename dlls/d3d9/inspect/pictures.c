#include "inspect/pictures.h"

#include "platform/file.h"
#include "support/png.h"

#include <stdlib.h>

enum {
    MAX_SLICES = 16,
    SHOWN_FACE_SIZE = 160,
    SHOWN_SIZE = 256,
    SMALLEST_SHOWN_SIZE = 24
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

static void show_file(struct text *page, const char *folder, const char *name, const struct picture *picture,
                      enum png_channels channels, uint32_t shown_width)
{
    char path[2 * PATH_SIZE];

    snprintf(path, sizeof(path), "%s/%s.png", folder, name);

    FILE *file = picture->rgba ? file_open(path, "wb") : NULL;
    const bool written = file && png_write(file, picture->rgba, picture->width, picture->height, channels);

    if ((file && fclose(file)) || !written)
        text_printf(page, "<em>could not be written</em>");
    else
        text_printf(page, "<a href=\"%s.png\"><img loading=lazy src=\"%s.png\" width=%u alt=\"%s\"></a>", name, name,
                    shown_width, name);
}

static bool is_opaque(const struct picture *picture)
{
    for (size_t i = 0; picture->rgba && i < (size_t)picture->width * picture->height; i++) {
        if (picture->rgba[4 * i + 3] != 0xff)
            return false;
    }
    return true;
}

void picture_surface(struct text *page, const char *folder, const char *id, struct image_part surface)
{
    const struct picture picture = read_picture(surface, NULL);

    show_file(page, folder, id, &picture, PNG_COLOR, picture.width);
    free(picture.rgba);
}

/* Smaller levels are shown smaller, but large enough to be seen. */
static uint32_t shown_size(uint32_t top_size, uint32_t level)
{
    return max_u32(top_size >> level, SMALLEST_SHOWN_SIZE);
}

static void picture_cross(struct text *page, const char *folder, const char *id, struct image *texture,
                          const PALETTEENTRY *palette, uint32_t level)
{
    static const char *const cells[CUBE_FACE_COUNT] = {"2/3", "2/1", "1/2", "3/2", "2/2", "2/4"};

    text_printf(page, "<div class=cross>");
    for (uint32_t face = 0; face < CUBE_FACE_COUNT; face++) {
        const struct picture picture = read_picture((struct image_part){texture, face, level}, palette);
        const bool was_written = texture->written_levels[face] & BIT(texture->description.auto_mips ? 0 : level);

        text_printf(page, "<div style=\"grid-area:%s\"%s><b>%s</b>", cells[face],
                    was_written ? "" : " class=unwritten title=\"never written\"", face_label(face));
        show_file(page, folder, log_text("%s-face%u-level%u", id, face, level), &picture, PNG_COLOR,
                  shown_size(SHOWN_FACE_SIZE, level));
        text_printf(page, "</div>");
        free(picture.rgba);
    }
    text_printf(page, "</div>");
}

static void picture_level(struct text *page, const char *folder, const char *id, struct image *texture,
                          const PALETTEENTRY *palette, uint32_t level)
{
    const struct picture picture = read_picture((struct image_part){texture, 0, level}, palette);
    const uint32_t width = shown_size(min_u32(max_u32(texture->description.width, SHOWN_SIZE / 4), SHOWN_SIZE), level);

    show_file(page, folder, log_text("%s-level%u", id, level), &picture, PNG_COLOR, width);
    if (!level && !is_opaque(&picture))
        show_file(page, folder, log_text("%s-alpha", id), &picture, PNG_ALPHA, width);
    free(picture.rgba);
}

void picture_texture(struct text *page, const char *folder, const char *id, struct image *texture,
                     const PALETTEENTRY *palette)
{
    const uint32_t levels = texture->gl ? texture->gl->levels : texture->description.levels;

    text_printf(page, "<div class=levels>");
    for (uint32_t level = 0; level < levels; level++) {
        const D3DBOX box = image_box(texture, level);

        text_printf(page, "<figure>");
        (texture->faces > 1 ? picture_cross : picture_level)(page, folder, id, texture, palette, level);
        text_printf(page, "<figcaption>level %u, %ux%u</figcaption></figure>\n", level, box.Right, box.Bottom);
    }
    text_printf(page, "</div>\n");
}
