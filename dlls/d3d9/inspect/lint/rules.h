/* What the files of lint share. Each finding is a WARN_ABOUT, so the log says it once for each subject. */
#ifndef INSPECT_LINT_RULES_H
#define INSPECT_LINT_RULES_H

#include "core/names.h"
#include "core/primitive.h"
#include "inspect/lint.h"
#include "shader/shader.h"
#include "support/map.h"

/* A draw, and what the rules need to know of it. */
struct examined_draw {
    const struct draw *call;
    const struct state *state;
    const struct bindings *bound;
    const struct draw_event *event;
    const struct prepared_draw *prepared;
    /* Says what reaches the pixel. */
    struct shader_key key;
    /* False for a pass that is only for depth or stencil. */
    bool writes_color;
};

enum visibility {
    /* Also where it cannot be worked out. */
    MAY_BE_VISIBLE,
    HIDDEN_BY_SCISSOR,
    HIDDEN_BY_CULLING,
    HIDDEN_BEHIND_EYE,
    HIDDEN_TOO_NEAR,
    HIDDEN_TOO_FAR,
    HIDDEN_BESIDE_VIEW,
    HIDDEN_WITHOUT_AREA
};

/* Frames in which all draws of one sort showed nothing. */
struct blank_run {
    uint32_t frames, draws;
    enum visibility cause;
    D3DCULL cull_mode;
    bool frame_has_draws, frame_shows, ever_showed;
};

/* The first face of a cube that was drawn to in a frame, and the last. */
struct cube_pass {
    struct label cube;
    uint32_t frame, first_face, last_face;
    D3DMATRIX first_camera;
};

struct lint {
    /* For transformed vertices, and for pre-transformed ones. */
    struct blank_run blank_runs[2];
    struct cube_pass cube_pass;
    /* See depth.c. */
    struct map depth_histories;
};

/* vertices.c: the draw's vertices, worked out on the CPU. */

/* The element of the vertex at `position` in the draw's run. False if it is not there. */
bool vertex_read(const struct examined_draw *draw, const D3DVERTEXELEMENT9 *element, uint32_t position,
                 struct vec4 *out);
/* Whether the element differs among the first vertices. */
bool vertices_differ(const struct examined_draw *draw, const D3DVERTEXELEMENT9 *element);
/* Of a hidden draw, why its primitive that came nearest to showing does not. */
enum visibility vertices_visibility(const struct examined_draw *draw);
/* The most texels that a step of one pixel crosses, on a fixed-function stage; 0 if that cannot be worked out. */
float vertices_minification(const struct examined_draw *draw, uint32_t stage, const struct image *texture);

/* lint.c */

/* With a 2D texture in each of the `imagined` slots. */
void build_key(struct shader_key *key, const struct examined_draw *draw, uint32_t imagined);
static inline const char *stage_subject(uint32_t stage)
{
    return log_text("%u", stage);
}

/* The rules, a file for each. */

void check_textures(const struct examined_draw *draw);
void check_cubes(struct cube_pass *pass, const struct examined_draw *draw);
void check_inputs(const struct examined_draw *draw);
void check_depth(struct map *histories, const struct examined_draw *draw);
void depth_histories_init(struct map *histories);

#endif
