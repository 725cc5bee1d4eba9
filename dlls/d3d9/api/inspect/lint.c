#define LOG_CHANNEL CHANNEL_LINT
#include "api/inspect/lint.h"

#include <math.h>
#include <stdlib.h>

enum rule {
    FLAT_COORDINATES,
    FLAT_TRANSFORM,
    NO_NORMALS,
    SCALED_NORMALS,
    NEVER_WRITTEN,
    SAMPLED_TARGET
};

/* Something that has been said: a rule, and the texture or the stage that broke it. */
struct finding {
    uint32_t rule, kind, number;
};

struct lint {
    struct device *device;
    struct map findings;
    struct list link;
};

/* Of the devices that are alive. */
static struct list all_lints = {&all_lints, &all_lints};

/* Without the lock: a thread that the system has ended may hold it. */
__attribute__((destructor)) static void report_survivors(void)
{
    LIST_FOR_EACH (lint_link, &all_lints) {
        const struct device *device = CONTAINER_OF(lint_link, struct lint, link)->device;

        WARN("a device is still alive at exit, with %u references. Release it and all that it made.",
             device->references);
        LIST_FOR_EACH (link, &device->objects) {
            const struct object *object = CONTAINER_OF(link, struct object, link);

            if (object->references)
                WARN("%s is still alive at exit, with %u references. Release it; each Get call adds one too.",
                     object_name(object), object->references);
        }
    }
}

struct lint *lint_create(struct device *device)
{
    struct lint *lint = calloc(1, sizeof(*lint));

    if (!lint)
        return NULL;
    lint->device = device;
    lint->findings.key_size = sizeof(struct finding);
    process_lock();
    list_append(&all_lints, &lint->link);
    process_unlock();
    return lint;
}

void lint_destroy(struct lint *lint)
{
    if (!lint)
        return;
    process_lock();
    list_remove(&lint->link);
    process_unlock();
    map_clear(&lint->findings, map_free_entry, NULL);
    free(lint);
}

/* `object` may be NULL, and then the stage is the subject. */
static bool is_news(struct lint *lint, enum rule rule, const struct object *object, uint32_t stage)
{
    const struct finding finding = {rule, object ? object->kind : OBJECT_KIND_COUNT, object ? object->number : stage};

    return !map_find(&lint->findings, &finding) && map_add_zeroed(&lint->findings, &finding, sizeof(finding));
}

static void check_cube_coordinates(struct lint *lint, uint32_t stage, const struct texture *cube)
{
    const struct layout *layout = lint->device->encoder.bound.layout;
    const uint32_t *states = lint->device->state.stages[stage];
    const uint32_t set = states[D3DTSS_TEXCOORDINDEX] & 0xffff;
    const uint32_t count = layout->pretransformed ? 0 : states[D3DTSS_TEXTURETRANSFORMFLAGS] & ~D3DTTFF_PROJECTED;
    const bool is_generated = states[D3DTSS_TEXCOORDINDEX] >= D3DTSS_TCI_CAMERASPACENORMAL && !layout->pretransformed;
    const D3DVERTEXELEMENT9 *element = layout_find(layout, D3DDECLUSAGE_TEXCOORD, set);
    const uint32_t components = element ? element_types[element->Type].components : 0;

    if ((count == D3DTTFF_COUNT1 || count == D3DTTFF_COUNT2) && is_news(lint, FLAT_TRANSFORM, &cube->object, stage))
        WARN("stage %u addresses %s with D3DTTFF_COUNT%u, which drops z, so two faces are never seen. Use "
             "D3DTTFF_COUNT3 or D3DTTFF_DISABLE.",
             stage, texture_name(cube), count);
    if (!count && !is_generated && components < 3 && is_news(lint, FLAT_COORDINATES, &cube->object, stage))
        WARN("stage %u addresses %s with coordinate set %u, which has %u components, but a cube needs a 3D vector. "
             "Use D3DFVF_TEXCOORDSIZE3(%u), or generate the vector with D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR.",
             stage, texture_name(cube), set, components, set);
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

static void check_generation(struct lint *lint, uint32_t stage)
{
    const struct state *state = &lint->device->state;
    const struct layout *layout = lint->device->encoder.bound.layout;
    const uint32_t mode = state->stages[stage][D3DTSS_TEXCOORDINDEX] & ~0xffffu;
    const bool reflects = mode == D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR || mode == D3DTSS_TCI_SPHEREMAP;
    const float tolerance = 0.01f;

    if (layout->pretransformed || (!reflects && mode != D3DTSS_TCI_CAMERASPACENORMAL))
        return;
    if (!layout_find(layout, D3DDECLUSAGE_NORMAL, 0)) {
        if (is_news(lint, NO_NORMALS, NULL, stage))
            WARN("stage %u generates coordinates with %s, but the vertices have no normals. Add D3DFVF_NORMAL.", stage,
                 stage_value_name(D3DTSS_TEXCOORDINDEX, mode));
    } else if (reflects && !state->render[D3DRS_NORMALIZENORMALS] && fabsf(normal_length(state) - 1) > tolerance &&
               is_news(lint, SCALED_NORMALS, NULL, stage)) {
        WARN("stage %u reflects about normals that the world and view matrices scale by %.2f, which bends the "
             "reflection. "
             "Set D3DRS_NORMALIZENORMALS to TRUE.",
             stage, normal_length(state));
    }
}

static void check_contents(struct lint *lint, uint32_t slot, struct texture *texture)
{
    const struct image *image = &texture->image;
    const uint32_t *states = lint->device->state.samplers[slot];
    const uint32_t levels = texture->description.levels;
    const uint32_t top =
        states[D3DSAMP_MIPFILTER] ? min_u32(max_u32(states[D3DSAMP_MAXMIPLEVEL], image->lod), levels - 1) : image->lod;
    const uint32_t sampled = states[D3DSAMP_MIPFILTER] ? BIT(levels) - BIT(top) : BIT(top);

    for (uint32_t face = 0; face < image->faces && !image->always_unsent; face++) {
        const uint32_t missing = sampled & ~image->written_levels[face];

        if (missing && is_news(lint, NEVER_WRITTEN, &texture->object, slot))
            WARN("sampler %u can read %s, which was never written. Fill every face and level, or create fewer levels, "
                 "or use D3DUSAGE_AUTOGENMIPMAP.",
                 slot, surface_name(texture_surface(texture, face, __builtin_ctz(missing))));
    }
}

static void check_feedback(struct lint *lint, uint32_t slot, const struct texture *texture)
{
    for (size_t index = 0; index < MAX_RENDER_TARGETS; index++) {
        const struct image_part target = lint->device->encoder.colors[index];

        if (target.image == &texture->image && is_news(lint, SAMPLED_TARGET, &texture->object, slot))
            WARN("sampler %u reads %s while %s is the render target, and the result is undefined. Unbind the texture "
                 "while drawing to it.",
                 slot, texture_name(texture), surface_name(surface_from_part(target)));
    }
}

void lint_draw(struct lint *lint)
{
    const struct encoder *encoder = &lint->device->encoder;
    const struct bindings *bound = &encoder->bound;
    const bool fixed_vertices = !bound->vertex_shader || bound->layout->pretransformed;

    FOR_EACH_BIT (slot, encoder->program->plan.sampler_mask) {
        struct texture *texture = texture_from_image(bound->textures[slot]);

        if (!texture)
            continue;
        check_contents(lint, slot, texture);
        check_feedback(lint, slot, texture);
        if (slot >= MAX_STAGES || !fixed_vertices)
            continue;
        check_generation(lint, slot);
        /* A pixel shader may work out its own vector. */
        if (texture->image.description.kind == TEXTURE_CUBE && !bound->pixel_shader)
            check_cube_coordinates(lint, slot, texture);
    }
}
