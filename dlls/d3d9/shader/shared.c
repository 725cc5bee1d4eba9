/* Writes the values that the draws of a batch have in common. */
#include "shader/shader.h"

#include <math.h>

/* Makes a slope into a step, without giving infinity. */
static const float steepest = 1e30f;

static struct vec4 from_color_value(D3DCOLORVALUE color)
{
    return (struct vec4){color.r, color.g, color.b, color.a};
}

/* Where start and end are equal, table fog is a step and vertex fog covers everything. */
static struct shared_fog fog_of(const struct state *state, bool table)
{
    const float start = render_state_float(state, D3DRS_FOGSTART), end = render_state_float(state, D3DRS_FOGEND);
    const float density = render_state_float(state, D3DRS_FOGDENSITY);

    if (start != end)
        return (struct shared_fog){start, 1 / (end - start), 0, density};
    return (struct shared_fog){start, table ? steepest : 0, table ? 0 : 1, density};
}

static void write_viewport(const D3DVIEWPORT9 *viewport, struct vertex_shared *shared)
{
    const float width = (float)max_u32(viewport->Width, 1), height = (float)max_u32(viewport->Height, 1);
    const float min_z = clamp_float(viewport->MinZ, 0, 1), range = clamp_float(viewport->MaxZ, 0, 1) - min_z;

    /* OpenGL does not say which side gets a pixel whose center is on an edge. A little less than half a pixel gives
     * it to the top and left edges on drivers that do not round positions, and is rounded away on the others. */
    const float almost_one = 1 - 1 / 512.0f;

    shared->half_pixel = (struct vec4){almost_one / width, almost_one / height, 0, 0};
    shared->screen_origin =
        (struct vec4){(float)viewport->X + width / 2, (float)viewport->Y + height / 2, range > 0 ? min_z : 0, 0};
    shared->screen_scale = (struct vec4){2 / width, -2 / height, range > 0 ? 1 / range : 1, 0};
}

static void write_clip_planes(const struct state *state, struct vertex_shared *shared)
{
    D3DMATRIX to_world;
    uint32_t count = 0;

    matrix_invert(&to_world, &state->transforms[TRANSFORM_VIEW]);
    FOR_EACH_BIT (i, state->render[D3DRS_CLIPPLANEENABLE] & (BIT(MAX_CLIP_PLANES) - 1)) {
        const struct vec4 plane = state->clip_planes[i];
        float in_eye_space[4];

        for (size_t j = 0; j < 4; j++) {
            const float *row = to_world.m[j];

            in_eye_space[j] = row[0] * plane.x + row[1] * plane.y + row[2] * plane.z + row[3] * plane.w;
        }
        shared->clip_planes[count] = plane;
        memcpy(&shared->eye_planes[count++], in_eye_space, sizeof(in_eye_space));
    }
}

static struct vec4 towards_light(D3DVECTOR direction, const D3DMATRIX *view)
{
    const struct vec4 away = vector_transform((struct vec4){direction.x, direction.y, direction.z, 0}, view);
    const float length = sqrtf(away.x * away.x + away.y * away.y + away.z * away.z);

    return length > 0 ? (struct vec4){-away.x / length, -away.y / length, -away.z / length, 0} : (struct vec4){0};
}

/* The C library's would run on the x87, whose precision and traps belong to the program. */
static float cosine_of_half(float angle)
{
    const double half = clamp_float(fabsf(angle), 0, 6.2831853f) / 2;
    double term = 1, sum = 1;

    for (int n = 2; n <= 22; n += 2) {
        term *= -half * half / (n * (n - 1));
        sum += term;
    }
    return (float)sum;
}

static void write_light(const D3DLIGHT9 *light, const D3DMATRIX *view, struct shared_light *out)
{
    out->diffuse = from_color_value(light->Diffuse);
    out->specular = from_color_value(light->Specular);
    out->ambient = from_color_value(light->Ambient);
    if (light->Type != D3DLIGHT_POINT)
        out->direction = towards_light(light->Direction, view);
    if (light->Type != D3DLIGHT_DIRECTIONAL) {
        out->position =
            vector_transform((struct vec4){light->Position.x, light->Position.y, light->Position.z, 1}, view);
        out->position.w = light->Range;
        out->attenuation = (struct vec4){light->Attenuation0, light->Attenuation1, light->Attenuation2, 0};
    }
    if (light->Type == D3DLIGHT_SPOT) {
        const float outer = cosine_of_half(light->Phi), inner = cosine_of_half(light->Theta);

        out->cone = (struct vec4){outer, inner > outer ? 1 / (inner - outer) : steepest, light->Falloff, 0};
    }
}

void shader_write_vertex_shared(const struct state *state, struct vertex_shared *shared)
{
    memset(shared, 0, sizeof(*shared));
    write_viewport(&state->viewport, shared);
    shared->fog = fog_of(state, false);
    shared->point_size =
        (struct vec4){render_state_float(state, D3DRS_POINTSIZE), render_state_float(state, D3DRS_POINTSIZE_MIN),
                      render_state_float(state, D3DRS_POINTSIZE_MAX), 0};
    shared->point_scale =
        (struct vec4){render_state_float(state, D3DRS_POINTSCALE_A), render_state_float(state, D3DRS_POINTSCALE_B),
                      render_state_float(state, D3DRS_POINTSCALE_C), (float)state->viewport.Height};
    shared->ambient = color_to_vec4(state->render[D3DRS_AMBIENT]);
    if (state->render[D3DRS_CLIPPLANEENABLE])
        write_clip_planes(state, shared);

    /* A matrix that is not applied stays zero, so that changing it does not end a batch. */
    for (size_t i = 0; i < MAX_STAGES; i++)
        if (state->stages[i][D3DTSS_TEXTURETRANSFORMFLAGS] != D3DTTFF_DISABLE)
            shared->texture_matrices[i] = state->transforms[TRANSFORM_TEXTURE0 + i];

    struct shared_light *next_light = shared->lights;
    for (D3DLIGHTTYPE type = D3DLIGHT_POINT; type <= D3DLIGHT_DIRECTIONAL; type++)
        for (uint32_t i = 0; i < state->light_count; i++)
            if (state->lights[i].Type == type)
                write_light(&state->lights[i], &state->transforms[TRANSFORM_VIEW], next_light++);
}

void shader_write_pixel_shared(const struct state *state, struct pixel_shared *shared)
{
    shared->fog_color = color_to_vec4(state->render[D3DRS_FOGCOLOR]);
    shared->fog = fog_of(state, true);
    shared->alpha_reference = (struct vec4){.x = (float)(state->render[D3DRS_ALPHAREF] & 0xff)};
    for (size_t i = 0; i < MAX_STAGES; i++) {
        const uint32_t *states = state->stages[i];
        struct shared_stage *stage = &shared->stages[i];

        stage->constant = color_to_vec4(states[D3DTSS_CONSTANT]);
        memcpy(&stage->bump_matrix, &states[D3DTSS_BUMPENVMAT00], sizeof(stage->bump_matrix));
        stage->luminance = (struct vec4){float_from_bits(states[D3DTSS_BUMPENVLSCALE]),
                                         float_from_bits(states[D3DTSS_BUMPENVLOFFSET]), 0, 0};
    }
}
