/* How cubes are addressed, and how their faces are drawn. */
#define LOG_CHANNEL CHANNEL_LINT
#include "inspect/lint/rules.h"

#include <math.h>

/* For each face, the directions of its right, its top and its center in the cube's space. */
static const int8_t face_axes[CUBE_FACE_COUNT][3][3] = {
    {{0, 0, -1}, {0, 1, 0}, {1, 0, 0}}, {{0, 0, 1}, {0, 1, 0}, {-1, 0, 0}}, {{1, 0, 0}, {0, 0, -1}, {0, 1, 0}},
    {{1, 0, 0}, {0, 0, 1}, {0, -1, 0}}, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},  {{-1, 0, 0}, {0, 1, 0}, {0, 0, -1}},
};

static const float tolerance = 0.01f;

static void check_coordinates(const struct examined_draw *draw, uint32_t stage, const struct image *cube)
{
    const struct layout *layout = draw->bound->layout;
    const uint32_t *states = draw->state->stages[stage];
    const uint32_t set = states[D3DTSS_TEXCOORDINDEX] & 0xffff;
    const uint32_t count = layout->pretransformed ? 0 : states[D3DTSS_TEXTURETRANSFORMFLAGS] & ~D3DTTFF_PROJECTED;
    const bool is_generated = states[D3DTSS_TEXCOORDINDEX] >= D3DTSS_TCI_CAMERASPACENORMAL && !layout->pretransformed;
    const D3DVERTEXELEMENT9 *element = layout_find(layout, D3DDECLUSAGE_TEXCOORD, set);
    const uint32_t components = element ? element_types[element->Type].components : 0;

    if (count == D3DTTFF_COUNT1 || count == D3DTTFF_COUNT2)
        WARN_ABOUT(image_name(cube),
                   "stage %u addresses %s with D3DTTFF_COUNT%u, which drops z, so two faces are never seen. Use "
                   "D3DTTFF_COUNT3 or D3DTTFF_DISABLE.",
                   stage, image_name(cube), count);
    if (!count && !is_generated && components < 3)
        WARN_ABOUT(
            image_name(cube),
            "stage %u addresses %s with coordinate set %u, which has %u components, but a cube needs a 3D vector. "
            "Use D3DFVF_TEXCOORDSIZE3(%u), or generate the vector with D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR.",
            stage, image_name(cube), set, components, set);
}

/* The length of a unit normal after the world and view matrices, along the axis where it is furthest from 1. */
static float normal_length(const struct state *state)
{
    D3DMATRIX world_view;
    float worst = 1;

    matrix_multiply(&world_view, &state->transforms[TRANSFORM_WORLD0], &state->transforms[TRANSFORM_VIEW]);
    for (size_t axis = 0; axis < 3; axis++) {
        const float *row = world_view.m[axis];
        const float length = 1 / sqrtf(row[0] * row[0] + row[1] * row[1] + row[2] * row[2]);

        worst = fabsf(length - 1) > fabsf(worst - 1) ? length : worst;
    }
    return worst;
}

static void check_generation(const struct examined_draw *draw, uint32_t stage)
{
    const struct state *state = draw->state;
    const struct layout *layout = draw->bound->layout;
    const uint32_t mode = state->stages[stage][D3DTSS_TEXCOORDINDEX] & ~0xffffu;
    const bool reflects = mode == D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR || mode == D3DTSS_TCI_SPHEREMAP;

    if (layout->pretransformed || (!reflects && mode != D3DTSS_TCI_CAMERASPACENORMAL))
        return;
    if (!layout_find(layout, D3DDECLUSAGE_NORMAL, 0))
        WARN_ABOUT(stage_subject(stage),
                   "stage %u generates coordinates with %s, but the vertices have no normals. Add D3DFVF_NORMAL.",
                   stage, stage_value_name(D3DTSS_TEXCOORDINDEX, mode));
    else if (reflects && !state->render[D3DRS_NORMALIZENORMALS] && fabsf(normal_length(state) - 1) > tolerance)
        WARN_ABOUT(stage_subject(stage),
                   "stage %u reflects about normals that the world and view matrices scale by %.2f, which bends the "
                   "reflection. Set D3DRS_NORMALIZENORMALS to TRUE.",
                   stage, normal_length(state));
}

static void check_field_of_view(struct image_part face, const D3DMATRIX *projection)
{
    const float degrees = 360 / 3.14159265f;
    const float across = fabsf(projection->m[2][3] / projection->m[0][0]),
                down = fabsf(projection->m[2][3] / projection->m[1][1]);
    /* Programs widen it by a texel or two, to hide the seams. */
    const float slack = 2 * tolerance + 4.0f / (float)image_box(face.image, face.level).Right;

    if (fabsf(across - 1) > slack || fabsf(down - 1) > slack)
        WARN_ABOUT(image_name(face.image),
                   "%s is drawn with a field of view of %.0f by %.0f degrees, so the faces do not join. Use 90 "
                   "degrees and an aspect of 1.",
                   image_part_name(face), degrees * atanf(across), degrees * atanf(down));
}

/* Row n is the direction in the world of the screen's right, top and depth. */
static D3DMATRIX camera_axes(const struct state *state)
{
    const D3DMATRIX *view = &state->transforms[TRANSFORM_VIEW], *projection = &state->transforms[TRANSFORM_PROJECTION];
    const float signs[3] = {projection->m[0][0], projection->m[1][1], projection->m[2][3]};
    D3DMATRIX axes = identity_matrix;

    for (size_t row = 0; row < 3; row++) {
        for (size_t i = 0; i < 3; i++)
            axes.m[row][i] = copysignf(1, signs[row]) * view->m[i][row];
    }
    return axes;
}

/* The cube may lie in any space, so only the turn from one camera to another counts. To be sure of a mistake, that
 * must be made of right angles, and be neither no turn nor a mirroring. */
static bool is_wrong_turn(const D3DMATRIX *from, uint32_t from_face, const D3DMATRIX *to, uint32_t to_face)
{
    float turn[3][3] = {{0}}, determinant = 0;
    bool is_wrong = false;

    for (size_t row = 0; row < 3; row++) {
        for (size_t column = 0; column < 3; column++) {
            int expected = 0;

            for (size_t i = 0; i < 3; i++) {
                turn[row][column] += from->m[row][i] * to->m[column][i];
                expected += face_axes[from_face][row][i] * face_axes[to_face][column][i];
            }
            if (!(fabsf(turn[row][column] - roundf(turn[row][column])) < tolerance))
                return false;
            is_wrong |= fabsf(turn[row][column] - (float)expected) > tolerance;
        }
    }
    for (size_t i = 0; i < 3; i++)
        determinant +=
            turn[0][i] * (turn[1][(i + 1) % 3] * turn[2][(i + 2) % 3] - turn[1][(i + 2) % 3] * turn[2][(i + 1) % 3]);
    return is_wrong && fabsf(determinant - 1) < 0.5f && turn[0][0] + turn[1][1] + turn[2][2] < 2;
}

/* By the first draw into each face. */
static void check_camera(struct cube_pass *pass, struct image_part face, const struct state *state)
{
    const struct label cube = face.image->identity.label;
    const D3DMATRIX camera = camera_axes(state);

    if (pass->cube.number != cube.number || pass->frame != log_frame() ||
        (face.face == pass->first_face && face.face != pass->last_face))
        *pass = (struct cube_pass){cube, log_frame(), face.face, face.face, camera};
    else if (face.face != pass->last_face && is_wrong_turn(&pass->first_camera, pass->first_face, &camera, face.face))
        WARN_ABOUT(image_name(face.image),
                   "the views of %s and of face %s are turned against each other, so the faces do not join. "
                   "Up is +Y, but -Z for face +Y and +Z for face -Y; the order is +X, -X, +Y, -Y, +Z, -Z.",
                   image_part_name(face), face_label(pass->first_face));
    pass->last_face = face.face;
}

void check_cubes(struct cube_pass *pass, const struct examined_draw *draw)
{
    const D3DMATRIX *projection = &draw->state->transforms[TRANSFORM_PROJECTION];
    const struct image_part target = draw->bound->colors[0];

    if (draw->key.vertex_shader)
        return;
    FOR_EACH_BIT (stage, draw->key.coordinates_read & (BIT(MAX_STAGES) - 1)) {
        const struct image *texture =
            draw->key.samplers[stage] != SAMPLER_UNBOUND ? draw->bound->textures[stage] : NULL;

        if (texture)
            check_generation(draw, stage);
        /* A pixel shader may work out its own vector. */
        if (texture && texture->description.kind == TEXTURE_CUBE && !draw->key.pixel_shader)
            check_coordinates(draw, stage, texture);
    }
    /* Some programs put the view into the projection. */
    if (target.image && target.image->description.kind == TEXTURE_CUBE && !draw->bound->layout->pretransformed &&
        projection->m[2][3] != 0 && projection->m[0][3] == 0 && projection->m[1][3] == 0 && projection->m[0][1] == 0 &&
        draw->state->viewport.Width == image_box(target.image, target.level).Right &&
        draw->state->viewport.Height == draw->state->viewport.Width) {
        check_field_of_view(target, projection);
        check_camera(pass, target, draw->state);
    }
}
