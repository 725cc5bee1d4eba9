/* Depth buffers that are not cleared, or do not fit the target. */
#define LOG_CHANNEL CHANNEL_LINT
#include "inspect/lint/rules.h"

#include "support/options.h"

enum {
    STALE_FRAMES = 8
};

/* Labels are never used again, so an entry may outlive its image. */
struct history_key {
    const char *kind;
    uintptr_t number;
};

/* Exists once a buffer has been cleared or drawn to. All but the first two fields tell of the time since its clear. */
struct depth_history {
    struct history_key key;
    bool was_cleared;
    uint32_t written_frames, last_frame;
    bool is_reversed;
    /* The cube, and the face, that it last held the depths of. */
    uint32_t cube, face;
};

void depth_histories_init(struct map *histories)
{
    histories->key_size = sizeof(struct history_key);
}

/* NULL when out of memory. */
static struct depth_history *history_of(struct map *histories, const struct image *depth)
{
    const struct history_key key = {depth->identity.label.kind, depth->identity.label.number};
    struct depth_history *found = map_find(histories, &key);

    return found ? found : map_add_zeroed(histories, &key, sizeof(*found));
}

static void start_afresh(struct depth_history *history)
{
    if (history)
        *history = (struct depth_history){.key = history->key, .was_cleared = true};
}

void lint_depth_filled(struct lint *lint, const struct image *depth)
{
    start_afresh(history_of(&lint->depth_histories, depth));
}

static void check_fit(const struct examined_draw *draw)
{
    const struct image_part depth = draw->bound->depth, target = draw->bound->colors[0];
    const D3DBOX size = image_box(depth.image, depth.level), target_size = image_box(target.image, target.level);
    const D3DVIEWPORT9 *viewport = &draw->state->viewport;

    if (min_u32(viewport->X + viewport->Width, target_size.Right) > size.Right ||
        min_u32(viewport->Y + viewport->Height, target_size.Bottom) > size.Bottom)
        WARN_ABOUT(
            image_name(target.image),
            "the depth buffer, %s, is %ux%u, but the render target, %s, is %ux%u. Use one that is at least as large.",
            image_part_name(depth), size.Right, size.Bottom, image_part_name(target), target_size.Right,
            target_size.Bottom);
    /* That option gives samples behind the program's back, and makes up for it. */
    if (depth.image->description.samples != target.image->description.samples && !options.multisample)
        WARN_ABOUT(image_name(target.image),
                   "the depth buffer, %s, has %u samples, but the render target, %s, has %u, so there is no depth "
                   "test. Use one with the same multisample type.",
                   image_part_name(depth), max_u32(depth.image->description.samples, 1), image_part_name(target),
                   max_u32(target.image->description.samples, 1));
}

/* Flat pictures at z = 0 pass the default test, whatever the buffer holds. */
static bool passes_anyway(const struct examined_draw *draw)
{
    const D3DVERTEXELEMENT9 *position = layout_find(draw->bound->layout, D3DDECLUSAGE_POSITIONT, 0);
    struct vec4 first;

    return position && draw->state->render[D3DRS_ZFUNC] == D3DCMP_LESSEQUAL && vertex_read(draw, position, 0, &first) &&
           first.z <= 0;
}

static bool is_in_perspective(const struct examined_draw *draw)
{
    return !draw->key.vertex_shader && !draw->bound->layout->pretransformed &&
           !matrix_is_affine(&draw->state->transforms[TRANSFORM_PROJECTION]);
}

static void check_leftovers(struct depth_history *history, const struct examined_draw *draw)
{
    const struct image_part depth = draw->bound->depth, target = draw->bound->colors[0];
    const uint32_t cube = target.image->description.kind == TEXTURE_CUBE ? target.image->identity.label.number : 0;
    const uint32_t function = draw->state->render[D3DRS_ZFUNC];
    const bool is_reversed = function == D3DCMP_GREATER || function == D3DCMP_GREATEREQUAL;

    /* An old trick spares the clear by reversing the test at each frame. */
    if (history->written_frames && is_reversed != history->is_reversed)
        start_afresh(history);

    if (!history->was_cleared)
        WARN_ABOUT(image_name(depth.image),
                   "the depth test reads %s, which was never cleared. Add D3DCLEAR_ZBUFFER to Clear, or set "
                   "D3DRS_ZENABLE to FALSE.",
                   image_part_name(depth));
    else if (cube && cube == history->cube && target.face != history->face)
        WARN_ABOUT(image_name(target.image),
                   "%s is drawn while %s still holds the depths of face %s. Clear it for each face.",
                   image_part_name(target), image_part_name(depth), face_label(history->face));
    else if (history->written_frames > STALE_FRAMES)
        WARN_ABOUT(
            image_name(depth.image),
            "%s was drawn to in %u frames without a clear, so old depths hide new things. Clear it at each frame.",
            image_part_name(depth), history->written_frames);

    /* Menus draw at one depth, frame after frame, and need no clear. */
    if (!draw->state->render[D3DRS_ZWRITEENABLE] || !is_in_perspective(draw))
        return;
    history->written_frames += history->last_frame != log_frame();
    history->last_frame = log_frame();
    history->is_reversed = is_reversed;
    history->cube = cube;
    history->face = target.face;
}

void check_depth(struct map *histories, const struct examined_draw *draw)
{
    const uint32_t *render = draw->state->render;
    const struct image *depth = draw->bound->depth.image;

    if (!depth || !draw->bound->colors[0].image || !render[D3DRS_ZENABLE])
        return;
    if (draw->bound->colors[0].image->gl)
        check_fit(draw);

    struct depth_history *history = history_of(histories, depth);
    /* Neither a lock nor a draw that always writes tells how much it has filled. */
    if (depth->description.format->flags & FORMAT_LOCKABLE ||
        (render[D3DRS_ZFUNC] == D3DCMP_ALWAYS && render[D3DRS_ZWRITEENABLE]))
        start_afresh(history);
    else if (history && render[D3DRS_ZFUNC] != D3DCMP_ALWAYS && !passes_anyway(draw))
        check_leftovers(history, draw);
}
