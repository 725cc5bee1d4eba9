/* The demo's command line, keys and main loop. The drawing is in cubemap.c. */
#include "app.h"
#include "cubemap.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef __clang_analyzer__
#define STB_IMAGE_WRITE_IMPLEMENTATION
#endif
#include <stb/stb_image_write.h>

static const char usage[] = "Usage: cubemap [OPTION...]\n"
                            "  --cube FILE.dds      the sky, instead of the painted one\n"
                            "  --generate MODE      G  address the mirror by reflection, normal or position\n"
                            "  --infinite-viewer    L  turn D3DRS_LOCALVIEWER off\n"
                            "  --no-normalize       N  turn D3DRS_NORMALIZENORMALS off\n"
                            "  --shader             S  reflect per pixel, from a float cube map\n"
                            "  --size WIDTHxHEIGHT  of the window (1280x720)\n"
                            "  --sky-size TEXELS    of a face of the painted sky (1024)\n"
                            "  --time SECONDS       where the animation starts\n"
                            "  --frames COUNT       stop after so many frames\n"
                            "  --screenshot FILE    write the last frame as a PNG; one frame unless --frames is given\n"
                            "The capital letters are keys. Space pauses; Escape ends.\n";

static const struct {
    const char *name;
    DWORD flag;
} generations[] = {
    {"reflection", D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR},
    {"normal", D3DTSS_TCI_CAMERASPACENORMAL},
    {"position", D3DTSS_TCI_CAMERASPACEPOSITION},
};

struct settings {
    const char *cube, *screenshot;
    struct extent size;
    uint32_t sky_size, frames;
    size_t generation;
    struct mirror_mode mode;
    double seconds;
    bool paused;
};

static size_t find_generation(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(generations); i++)
        if (!strcmp(name, generations[i].name))
            return i;
    die("'%s' is not reflection, normal or position", name);
}

static void set_option(struct settings *settings, const char *option, const char *value)
{
    const char *height = strchr(value, 'x');

    if (!strcmp(option, "--cube"))
        settings->cube = value;
    else if (!strcmp(option, "--screenshot"))
        settings->screenshot = value;
    else if (!strcmp(option, "--generate"))
        settings->generation = find_generation(value);
    else if (!strcmp(option, "--sky-size"))
        settings->sky_size = (uint32_t)must_parse(value, '\0', 1, 4096);
    else if (!strcmp(option, "--frames"))
        settings->frames = (uint32_t)must_parse(value, '\0', 1, 1e9);
    else if (!strcmp(option, "--time"))
        settings->seconds = must_parse(value, '\0', 0, 1e6);
    else if (!strcmp(option, "--size") && height)
        settings->size =
            (struct extent){(uint32_t)must_parse(value, 'x', 1, 8192), (uint32_t)must_parse(height + 1, '\0', 1, 8192)};
    else
        die("cannot use '%s %s'\n%s", option, value, usage);
}

static struct settings parse_arguments(int count, char **arguments)
{
    struct settings settings = {
        .size = {1280, 720},
        .sky_size = 1024,
        .mode = {.local_viewer = true, .normalize_normals = true},
    };

    for (int i = 1; i < count; i++) {
        const char *option = arguments[i];

        if (!strcmp(option, "--help")) {
            fputs(usage, stdout);
            exit(EXIT_SUCCESS);
        } else if (!strcmp(option, "--infinite-viewer")) {
            settings.mode.local_viewer = false;
        } else if (!strcmp(option, "--no-normalize")) {
            settings.mode.normalize_normals = false;
        } else if (!strcmp(option, "--shader")) {
            settings.mode.shader = true;
        } else if (++i < count) {
            set_option(&settings, option, arguments[i]);
        } else {
            die("'%s' is unknown or needs a value\n%s", option, usage);
        }
    }
    if (settings.screenshot && !settings.frames)
        settings.frames = 1;
    return settings;
}

/* Returns the bytes that `cube` points into. */
static uint8_t *load_dds(const char *path, struct dds_cube *cube)
{
    FILE *file = fopen(path, "rb");
    const long length = file && !fseek(file, 0, SEEK_END) ? ftell(file) : -1;

    if (length < 0 || length > INT32_MAX - 1 || fseek(file, 0, SEEK_SET))
        die("cannot read %s: %s", path, length < 0 ? strerror(errno) : "it is not a file of under 2 GiB");

    uint8_t *bytes = must_allocate((size_t)length + 1, 1);
    const char *fault = dds_read_cube(bytes, fread(bytes, 1, length, file), cube);

    fclose(file);
    if (fault)
        die("cannot use %s: %s", path, fault);
    return bytes;
}

static void save_screenshot(IDirect3DDevice9 *device, struct extent size, const char *path)
{
    D3DCOLOR *pixels = read_back_buffer(device);
    uint8_t *rgb = pixels_to_rgb(pixels, size);

    if (!stbi_write_png(path, size.width, size.height, 3, rgb, 0))
        die("cannot write %s: %s", path, strerror(errno));
    free(rgb);
    free(pixels);
}

static void apply_settings(HWND window, struct settings *settings)
{
    char title[160] = "Cube mapping   [S] shader, float cube map";

    settings->mode.generation = generations[settings->generation].flag;
    if (!settings->mode.shader)
        snprintf(title, sizeof(title), "Cube mapping   [G] %s   [L] LOCALVIEWER %s   [N] NORMALIZENORMALS %s   [S] %s",
                 generations[settings->generation].name, settings->mode.local_viewer ? "on" : "off",
                 settings->mode.normalize_normals ? "on" : "off", "fixed function");
    window_set_title(window, title);
}

/* False when the user wants to leave. */
static bool handle_keys(HWND window, struct settings *settings)
{
    for (int key; (key = window_next_key()) != KEY_NONE;) {
        if (key == KEY_ESCAPE)
            return false;
        settings->generation = (settings->generation + (key == 'g')) % COUNT_OF(generations);
        settings->mode.local_viewer ^= key == 'l';
        settings->mode.normalize_normals ^= key == 'n';
        settings->mode.shader ^= key == 's';
        settings->paused ^= key == ' ';
        apply_settings(window, settings);
    }
    return true;
}

/* Resets the device after a loss or a change of size. False while it cannot draw. */
static bool keep_device_ready(struct app *app, struct scene *scene, struct extent size)
{
    const HRESULT state = IDirect3DDevice9_TestCooperativeLevel(app->device);

    if (state == D3DERR_DEVICELOST || !size.width || !size.height)
        return false;
    if (state == D3D_OK && size.width == app->present.BackBufferWidth && size.height == app->present.BackBufferHeight)
        return true;
    scene_release_targets(scene);
    app->present.BackBufferWidth = size.width;
    app->present.BackBufferHeight = size.height;
    MUST(IDirect3DDevice9_Reset(app->device, &app->present));
    return true;
}

static void run(struct app *app, struct scene *scene, struct settings *settings)
{
    double drawn_at = clock_seconds();

    apply_settings(app->window, settings);
    for (uint32_t frame = 1; handle_keys(app->window, settings);) {
        /* A picture has the size that was asked for, whatever the window manager made of it. */
        const struct extent size = settings->screenshot ? settings->size : window_size(app->window);

        if (!keep_device_ready(app, scene, size)) {
            clock_pause();
            continue;
        }
        scene_draw(scene, settings->mode, size, (float)settings->seconds);
        if (frame == settings->frames && settings->screenshot)
            save_screenshot(app->device, size, settings->screenshot);
        IDirect3DDevice9_Present(app->device, NULL, NULL, NULL, NULL);
        if (frame++ == settings->frames)
            return;

        /* Counted frames advance evenly, so that their pictures can be compared. */
        const double now = clock_seconds();
        if (!settings->paused)
            settings->seconds += settings->frames ? 1 / 60.0 : now - drawn_at;
        drawn_at = now;
    }
}

int main(int count, char **arguments)
{
    struct settings settings = parse_arguments(count, arguments);
    struct dds_cube dds;
    uint8_t *file = settings.cube ? load_dds(settings.cube, &dds) : NULL;
    struct app app = app_open("Cube mapping", settings.size, true);
    struct scene *scene =
        scene_create(app.device, file ? sky_from_dds(app.device, &dds) : sky_paint(app.device, settings.sky_size));

    free(file);
    run(&app, scene, &settings);
    scene_destroy(scene);
    app_close(&app);
    return EXIT_SUCCESS;
}
