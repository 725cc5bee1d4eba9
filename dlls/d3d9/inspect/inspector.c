#include "inspect/inspector.h"

#include "inspect/capture.h"
#include "inspect/hud.h"
#include "inspect/lint.h"
#include "platform/window.h"
#include "support/options.h"

#include <stdlib.h>

struct inspector {
    struct stream *stream;
    struct encoder *encoder;
    const char *program_name;

    /* Each is NULL while it is off. */
    struct lint *lint;
    struct hud *hud;
    struct capture *capture;
    bool hud_hidden, hud_key_down, capture_key_down;
};

static bool lint_is_on(void)
{
    return LOG_IS_ON(LOG_WARN, CHANNEL_LINT);
}

bool inspector_is_wanted(void)
{
    return lint_is_on() || options.hud || options.capture_frame || options.capture_key;
}

static void begin_capture(struct inspector *inspector, uint32_t frame)
{
    inspector->capture = capture_begin(inspector->stream, inspector->encoder, inspector->program_name, frame);
}

static void end_capture(struct inspector *inspector, struct image *back_buffer)
{
    if (inspector->capture)
        capture_end(inspector->capture, back_buffer);
    inspector->capture = NULL;
}

struct inspector *inspector_create(struct stream *stream, struct encoder *encoder, const char *program_name)
{
    struct inspector *inspector = calloc(1, sizeof(*inspector));

    if (!inspector || (lint_is_on() && !(inspector->lint = lint_create())) ||
        (options.hud && !(inspector->hud = hud_create(stream, encoder)))) {
        inspector_destroy(inspector);
        return NULL;
    }
    inspector->stream = stream;
    inspector->encoder = encoder;
    inspector->program_name = program_name;
    if (log_frame() == options.capture_frame)
        begin_capture(inspector, log_frame());
    return inspector;
}

void inspector_destroy(struct inspector *inspector)
{
    if (!inspector)
        return;
    /* A program that never presents still gets its draws. */
    end_capture(inspector, NULL);
    hud_destroy(inspector->hud);
    lint_destroy(inspector->lint);
    free(inspector);
}

bool inspector_draw(struct inspector *inspector, const struct draw_event *draw)
{
    OWN_FLOAT_MODE();

    if (!(inspector->capture ? capture_draw(inspector->capture, draw) : encoder_draw(inspector->encoder, draw->call)))
        return false;
    if (inspector->lint) {
        const struct prepared_draw prepared = encoder_prepared_draw(inspector->encoder);

        lint_draw(inspector->lint, draw, &prepared);
    }
    return true;
}

void inspector_depth_filled(struct inspector *inspector, const struct image *depth)
{
    if (inspector && inspector->lint)
        lint_depth_filled(inspector->lint, depth);
}

bool inspector_clear(struct inspector *inspector, const struct clear_event *clear)
{
    if (inspector->capture)
        capture_clear(inspector->capture, clear);
    return inspector->capture;
}

void inspector_before_copy(const struct watched_copy *copy)
{
    if (copy->inspector && copy->inspector->capture)
        capture_before_copy(copy->inspector->capture, &copy->event);
}

void inspector_after_copy(const struct watched_copy *copy)
{
    if (copy->inspector && copy->inspector->capture)
        capture_after_copy(copy->inspector->capture, &copy->event);
}

void inspector_lose_gpu(struct inspector *inspector)
{
    if (inspector)
        end_capture(inspector, NULL);
}

static bool was_pressed(uint32_t key, bool *down)
{
    const bool was_down = *down;

    *down = function_key_is_down(key);
    return *down && !was_down;
}

void inspector_end_frame(struct inspector *inspector, struct image *back_buffer, const struct memory_use *memory,
                         struct gl_present *present)
{
    const uint32_t next_frame = log_frame() + 1;
    OWN_FLOAT_MODE();

    if (inspector->lint)
        lint_end_frame(inspector->lint);
    end_capture(inspector, back_buffer);
    if (was_pressed(options.capture_key, &inspector->capture_key_down) || next_frame == options.capture_frame)
        begin_capture(inspector, next_frame);

    if (!inspector->hud)
        return;
    inspector->hud_hidden ^= was_pressed(options.hud_key, &inspector->hud_key_down);
    hud_note_frame(inspector->hud);
    if (!inspector->hud_hidden)
        hud_show(inspector->hud, memory, present);
}
