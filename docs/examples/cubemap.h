/* The demo's scene. */
#ifndef EXAMPLES_CUBEMAP_H
#define EXAMPLES_CUBEMAP_H

#include "host.h"
#include "sky.h"

/* How the mirror finds its reflection. */
struct mirror_mode {
    DWORD generation; /* D3DTSS_TCI_* */
    bool local_viewer, normalize_normals;
    /* With a shader and a float cube map; the settings above then do not apply. */
    bool shader;
};

struct scene;

/* The scene takes over the sky. */
struct scene *scene_create(IDirect3DDevice9 *device, struct sky sky);
void scene_destroy(struct scene *scene);
/* Lets go of what would block a Reset; the next frame makes it again. */
void scene_release_targets(struct scene *scene);
void scene_draw(struct scene *scene, struct mirror_mode mode, struct extent size, float seconds);

#endif
