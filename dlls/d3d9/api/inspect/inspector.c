#include "api/inspect/inspector.h"

#include "api/inspect/capture.h"
#include "api/inspect/hud.h"
#include "api/inspect/lint.h"
#include "platform/window.h"

#include <stdlib.h>

/* Each part is NULL while it is off. */
struct inspector {
    struct lint *lint;
    struct hud *hud;
    struct capture *capture;
    bool hud_hidden, hud_key_down, capture_key_down;
};

bool inspector_create(struct device *device)
{
    const bool lints = LOG_IS_ON(LOG_WARN, CHANNEL_LINT);

    if (!lints && !options.hud && !options.capture_frame && !options.capture_key)
        return true;

    struct inspector *inspector = device->inspector = calloc(1, sizeof(*inspector));
    if (!inspector || (lints && !(inspector->lint = lint_create(device))) ||
        (options.hud && !(inspector->hud = hud_create(device))))
        return false;
    if (log_frame() == options.capture_frame)
        inspector->capture = capture_begin(device, log_frame());
    return true;
}

void inspector_destroy(struct device *device)
{
    struct inspector *inspector = device->inspector;

    if (!inspector)
        return;
    /* A program that never presents still gets its draws. */
    if (inspector->capture)
        capture_end(inspector->capture, NULL);
    hud_destroy(inspector->hud);
    lint_destroy(inspector->lint);
    free(inspector);
    device->inspector = NULL;
}

bool inspector_draw(struct device *device, const struct draw *draw)
{
    const struct inspector *inspector = device->inspector;
    OWN_FLOAT_MODE();

    /* Textures are pictured as the draw finds them. */
    if (inspector->capture && encoder_prepare(&device->encoder, draw))
        capture_draw(inspector->capture, draw);
    if (!encoder_draw(&device->encoder, draw))
        return false;
    if (inspector->lint)
        lint_draw(inspector->lint);
    return true;
}

static bool was_pressed(uint32_t key, bool *down)
{
    const bool was_down = *down;

    *down = function_key_is_down(key);
    return *down && !was_down;
}

void inspector_end_frame(struct device *device, struct surface *back_buffer, struct gl_present *present)
{
    struct inspector *inspector = device->inspector;
    const uint32_t next_frame = log_frame() + 1;
    OWN_FLOAT_MODE();

    if (inspector->capture)
        capture_end(inspector->capture, back_buffer);
    inspector->capture = NULL;
    if (was_pressed(options.capture_key, &inspector->capture_key_down) || next_frame == options.capture_frame)
        inspector->capture = capture_begin(device, next_frame);

    if (!inspector->hud)
        return;
    inspector->hud_hidden ^= was_pressed(options.hud_key, &inspector->hud_key_down);
    hud_note_frame(inspector->hud);
    if (!inspector->hud_hidden)
        hud_show(inspector->hud, present);
}
