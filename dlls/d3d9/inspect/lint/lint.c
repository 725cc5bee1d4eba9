/* The life of lint, and the one rule that looks at whole frames. */
#define LOG_CHANNEL CHANNEL_LINT
#include "inspect/lint/rules.h"

#include <stdlib.h>

enum {
    /* Things fly in and out of view, so a program that has shown something gets more time. */
    BLANK_FRAMES_AT_FIRST = 3,
    BLANK_FRAMES_LATER = 120
};

static const char *const hidden_texts[] = {
    [HIDDEN_BY_SCISSOR] = "the viewport and the scissor rectangle leave no pixel. Check both, and "
                          "D3DRS_SCISSORTESTENABLE",
    [HIDDEN_BY_CULLING] = "all triangles in view are culled. Reverse their winding, or change D3DRS_CULLMODE from ",
    [HIDDEN_BEHIND_EYE] = "all are clipped, as they lie behind the eye. Check the view matrix, and that the projection "
                          "has its handedness",
    [HIDDEN_TOO_NEAR] = "all are clipped, some only by the near plane. Check their z and the projection",
    [HIDDEN_TOO_FAR] = "all are clipped, some only by the far plane. Check their z and the projection",
    [HIDDEN_BESIDE_VIEW] = "all are clipped, as they lie beside the view. Check the positions, the matrices and the "
                           "viewport",
    [HIDDEN_WITHOUT_AREA] = "no triangle has an area. Check the matrices, the stride and the indices",
};

struct lint *lint_create(void)
{
    struct lint *lint = calloc(1, sizeof(*lint));

    if (lint)
        depth_histories_init(&lint->depth_histories);
    return lint;
}

static void report_blank_run(const struct lint *lint, const struct blank_run *run)
{
    const char *sort = run == lint->blank_runs ? "untransformed" : "pre-transformed";

    WARN_ABOUT(sort, "none of the %u draws of %s vertices in the last %u frames shows: %s%s.", run->draws, sort,
               run->frames, hidden_texts[run->cause],
               run->cause == HIDDEN_BY_CULLING ? render_value_name(D3DRS_CULLMODE, run->cull_mode) : "");
}

void lint_end_frame(struct lint *lint)
{
    for (struct blank_run *run = lint->blank_runs; run < lint->blank_runs + COUNT_OF(lint->blank_runs); run++) {
        if (run->frame_shows)
            *run = (struct blank_run){.ever_showed = true};
        else if (run->frame_has_draws &&
                 ++run->frames >= (run->ever_showed ? BLANK_FRAMES_LATER : BLANK_FRAMES_AT_FIRST))
            report_blank_run(lint, run);
        run->frame_has_draws = false;
    }
}

void lint_destroy(struct lint *lint)
{
    if (!lint)
        return;
    lint_end_frame(lint);
    for (const struct blank_run *run = lint->blank_runs; run < lint->blank_runs + COUNT_OF(lint->blank_runs); run++) {
        if (!run->ever_showed && run->frames && run->frames < BLANK_FRAMES_AT_FIRST)
            report_blank_run(lint, run);
    }
    map_clear(&lint->depth_histories, map_free_entry, NULL);
    free(lint);
}

static void note_visibility(struct blank_run *run, const struct examined_draw *draw)
{
    const enum visibility visibility = run->frame_shows ? MAY_BE_VISIBLE : vertices_visibility(draw);

    run->frame_has_draws = true;
    run->frame_shows = visibility == MAY_BE_VISIBLE;
    if (!run->frame_shows && (!run->draws++ || visibility < run->cause)) {
        run->cause = visibility;
        run->cull_mode = draw->state->render[D3DRS_CULLMODE];
    }
}

void build_key(struct shader_key *key, const struct examined_draw *draw, uint32_t imagined)
{
    static const struct glsl_dialect any_dialect;
    const struct bindings *bound = draw->bound;
    struct shader_inputs inputs = {
        .dialect = &any_dialect,
        .state = draw->state,
        .layout = bound->layout,
        .vertex_shader = bound->vertex_shader,
        .pixel_shader = bound->pixel_shader,
        .software_vertices = bound->software_vertices,
        .primitive = (enum primitive_class)(primitive_shapes[draw->call->primitive].corners - 1),
    };

    for (uint32_t slot = 0; slot < MAX_SAMPLERS; slot++) {
        if (bound->textures[slot])
            inputs.textures[slot].kind = bound->textures[slot]->description.kind;
        else if (imagined & BIT(slot))
            inputs.textures[slot].kind = TEXTURE_2D;
    }
    shader_key_build(key, &inputs);
}

static bool writes_color(const struct draw_event *event)
{
    const uint32_t *render = event->state->render;
    const struct image *target = event->bound->colors[0].image;
    const bool keeps_target = render[D3DRS_ALPHABLENDENABLE] && render[D3DRS_SRCBLEND] == D3DBLEND_ZERO &&
                              render[D3DRS_DESTBLEND] == D3DBLEND_ONE;

    return target && target->gl && !keeps_target &&
           render[D3DRS_COLORWRITEENABLE] &
               (D3DCOLORWRITEENABLE_RED | D3DCOLORWRITEENABLE_GREEN | D3DCOLORWRITEENABLE_BLUE);
}

void lint_draw(struct lint *lint, const struct draw_event *draw, const struct prepared_draw *prepared)
{
    struct examined_draw examined = {
        .call = draw->call,
        .state = draw->state,
        .bound = draw->bound,
        .event = draw,
        .prepared = prepared,
        .writes_color = writes_color(draw),
    };

    build_key(&examined.key, &examined, 0);
    check_textures(&examined);
    check_cubes(&lint->cube_pass, &examined);
    check_inputs(&examined);
    check_depth(&lint->depth_histories, &examined);
    note_visibility(&lint->blank_runs[draw->bound->layout->pretransformed], &examined);
}
