/* Textures and the finished frame as PNG files. */
#ifndef INSPECT_CAPTURE_PICTURES_H
#define INSPECT_CAPTURE_PICTURES_H

#include "inspect/capture/folder.h"
#include "stream/image.h"

void picture_frame(struct capture_folder *folder, struct image *back_buffer);
/* Every level for which there is room, and a record. `palette` may be NULL. */
void picture_texture(struct capture_folder *folder, uint32_t id, struct image *texture, const PALETTEENTRY *palette);

#endif
