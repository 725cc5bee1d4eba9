/* Runs and times one scene on whichever d3d9 it finds. `make bench` does the comparing. */
#include "scenes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct scene *const scenes[] = {
    &scene_objects,    &scene_dynamic_cube, &scene_materials,    &scene_sprites_up,        &scene_sprites_buffer,
    &scene_shaders,    &scene_fill,         &scene_large_meshes, &scene_texture_streaming, &scene_states,
    &scene_game_fixed, &scene_game_shaders, &scene_discard,      &scene_new_shaders,
};

static struct app app;
static const struct scene *scene;

static const struct scene *find_scene(const char *name)
{
    for (size_t i = 0; name && i < COUNT_OF(scenes); i++)
        if (!strcmp(name, scenes[i]->name))
            return scenes[i];
    for (size_t i = 0; i < COUNT_OF(scenes); i++)
        fprintf(stderr, "%s\n", scenes[i]->name);
    die("name one of these scenes");
}

static void draw(uint32_t frame)
{
    MUST(IDirect3DDevice9_Clear(app.device, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL, BACKGROUND,
                                1, 0));
    MUST(IDirect3DDevice9_BeginScene(app.device));
    scene->draw(app.device, frame);
    MUST(IDirect3DDevice9_EndScene(app.device));
}

static void present(void)
{
    MUST(IDirect3DDevice9_Present(app.device, NULL, NULL, NULL, NULL));
}

static D3DCOLOR *read_frame(void)
{
    return read_back_buffer(app.device);
}

int main(int count, char **arguments)
{
    const struct measure_options options = measure_parse(count, arguments);
    const D3DMATRIX projection = field_projection();

    scene = find_scene(options.scene);
    app = app_open(scene->name, (struct extent){FRAME_WIDTH, FRAME_HEIGHT}, false);
    IDirect3DDevice9_SetTransform(app.device, D3DTS_PROJECTION, &projection);
    IDirect3DDevice9_SetRenderState(app.device, D3DRS_LIGHTING, FALSE);
    scene->create(app.device, options.scale);
    measure(&options, &(const struct renderer){draw, present, read_frame});
    return EXIT_SUCCESS;
}
