/* Textures as PNG files, and the HTML that shows them. */
#ifndef API_INSPECT_PICTURES_H
#define API_INSPECT_PICTURES_H

#include "api/device.h"

/* Files are written to `folder`, and their names begin with `id`. */
void picture_surface(struct text *page, const char *folder, const char *id, struct surface *surface);
/* Every level; a cube as a labelled cross. */
void picture_texture(struct text *page, const char *folder, const char *id, struct texture *texture);

#endif
