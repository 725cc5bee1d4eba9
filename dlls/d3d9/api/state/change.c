#include "api/state/change.h"

#include "api/resources/buffer.h"
#include "api/resources/declaration.h"
#include "api/resources/shader.h"
#include "api/state/lights.h"

static inline struct object *bound_object(const struct device_state *state, enum change_kind kind, uint32_t index)
{
    const struct bindings *bound = state->bound;

    switch (kind) {
    case CHANGE_TEXTURE:
        return bound->textures[index] ? &texture_from_image(bound->textures[index])->object : NULL;
    case CHANGE_STREAM:
        return buffer_object(buffer_from_store(bound->streams[index].store));
    case CHANGE_INDICES:
        return buffer_object(buffer_from_store(bound->indices));
    case CHANGE_DECLARATION:
        return declaration_object(declaration_from_layout(bound->layout));
    case CHANGE_SHADER:
        return shader_object(state->shaders[index]);
    default:
        return NULL;
    }
}

struct object *device_state_acquire(struct device_state *state, enum change_kind kind, uint32_t index)
{
    struct object *object = bound_object(state, kind, index);

    if (object)
        object_add_reference(object);
    return object;
}

static struct store *store_of(struct object *object)
{
    return object ? &CONTAINER_OF(object, struct buffer, object)->store : NULL;
}

static bool differs(const struct object *old, const struct object *object)
{
    return old != object || !options.filter_state;
}

/* Comes last in a binding, since it may destroy the old object. */
static void move_hold(struct object *old, struct object *object)
{
    object_hold(object);
    object_drop(old);
}

static void bind_texture(struct device_state *state, uint32_t slot, struct object *object)
{
    struct object *old = bound_object(state, CHANGE_TEXTURE, slot);

    if (!differs(old, object))
        return;
    state->bound->textures[slot] = object ? &CONTAINER_OF(object, struct texture, object)->image : NULL;
    state->bound->rebound_textures |= BIT(slot);
    state->dirty |= DIRTY_SOME_TEXTURES;
    move_hold(old, object);
}

/* Draws look at the buffers each time, so these two make nothing dirty. */
static void bind_stream(struct device_state *state, const struct change *change)
{
    struct object *old = bound_object(state, CHANGE_STREAM, change->index), *object = change->object;
    struct vertex_stream *stream = &state->bound->streams[change->index];

    stream->offset = change->stream.offset;
    stream->stride = change->stream.stride;
    if (!differs(old, object))
        return;
    stream->unbound = object ? NULL : old ? store_of(old) : stream->unbound;
    stream->store = store_of(object);
    move_hold(old, object);
}

static void bind_indices(struct device_state *state, struct object *object)
{
    struct object *old = bound_object(state, CHANGE_INDICES, 0);

    if (!differs(old, object))
        return;
    state->bound->unbound_indices = object ? NULL : bindings_index_store(state->bound);
    state->bound->indices = store_of(object);
    move_hold(old, object);
}

static void bind_declaration(struct device_state *state, struct object *object)
{
    struct object *old = bound_object(state, CHANGE_DECLARATION, 0);

    if (!differs(old, object))
        return;
    state->bound->layout = object ? &CONTAINER_OF(object, struct declaration, object)->layout : NULL;
    state->dirty |= DIRTY_PROGRAM | DIRTY_RASTER;
    move_hold(old, object);
}

static void bind_shader(struct device_state *state, enum shader_type type, struct object *object)
{
    struct object *old = bound_object(state, CHANGE_SHADER, type);
    struct shader *shader = object ? CONTAINER_OF(object, struct shader, object) : NULL;
    struct bindings *bound = state->bound;

    if (!differs(old, object))
        return;
    state->shaders[type] = shader;
    *(type == SHADER_VERTEX ? &bound->vertex_shader : &bound->pixel_shader) = shader ? shader->code : NULL;
    state->dirty |= DIRTY_PROGRAM;
    move_hold(old, object);
}

static void set_frequency(struct bindings *bound, uint32_t index, uint32_t frequency)
{
    bound->streams[index].frequency = frequency;
    bound->instance_mask &= ~BIT(index);
    bound->instance_mask |= frequency & D3DSTREAMSOURCE_INSTANCEDATA ? BIT(index) : 0;
}

static void choose_palette(struct device_state *state, UINT number)
{
    const struct palette *palette = map_find(&state->palettes, &number);

    state->current_palette = number;
    state->bound->palette = palette ? palette->entries : NULL;
    state->dirty |= DIRTY_TEXTURES;
}

HRESULT change_apply(struct device_state *state, const struct change *change)
{
    switch (change->kind) {
    case CHANGE_TEXTURE:
        bind_texture(state, change->index, change->object);
        break;
    case CHANGE_STREAM:
        bind_stream(state, change);
        break;
    case CHANGE_FREQUENCY:
        set_frequency(state->bound, change->index, change->value);
        break;
    case CHANGE_INDICES:
        bind_indices(state, change->object);
        break;
    case CHANGE_DECLARATION:
        bind_declaration(state, change->object);
        break;
    case CHANGE_SHADER:
        bind_shader(state, change->index, change->object);
        break;
    case CHANGE_LIGHT_SWITCH:
        return light_switch(state, change->index, change->value);
    case CHANGE_PALETTE:
        choose_palette(state, change->value);
        break;
    case CHANGE_VALUES:
    case CHANGE_LIGHT:
        /* These come with bytes. */
        break;
    }
    return D3D_OK;
}

HRESULT change_apply_with_bytes(struct device_state *state, const struct change *change, const void *bytes)
{
    if (change->kind == CHANGE_LIGHT)
        return light_set(state, change->index, bytes);
    if (change->kind != CHANGE_VALUES)
        return change_apply(state, change);
    device_state_write(state, (uint8_t *)&state->values + change->index, bytes, change->bytes.size,
                       change->bytes.dirty);
    return D3D_OK;
}

void change_capture(const struct device_state *state, struct change *change, void *bytes)
{
    const struct vertex_stream *streams = state->bound->streams;
    const struct light *light =
        change->kind == CHANGE_LIGHT || change->kind == CHANGE_LIGHT_SWITCH ? light_find(state, change->index) : NULL;

    change->object = bound_object(state, change->kind, change->index);
    switch (change->kind) {
    case CHANGE_VALUES:
        memcpy(bytes, (const uint8_t *)&state->values + change->index, change->bytes.size);
        break;
    case CHANGE_STREAM:
        change->stream.offset = streams[change->index].offset;
        change->stream.stride = streams[change->index].stride;
        break;
    case CHANGE_FREQUENCY:
        change->value = streams[change->index].frequency;
        break;
    case CHANGE_LIGHT:
        memcpy(bytes, light ? &light->values : &default_light, sizeof(D3DLIGHT9));
        break;
    case CHANGE_LIGHT_SWITCH:
        change->value = light && light->enabled;
        break;
    case CHANGE_PALETTE:
        change->value = state->current_palette;
        break;
    default:
        break;
    }
}

void change_note_vendor_switches(struct device_state *state)
{
    struct bindings *bound = state->bound;
    const uint32_t point_size = state->values.render[D3DRS_POINTSIZE];

    if (point_size == ALPHA_TO_COVERAGE_ON || point_size == ALPHA_TO_COVERAGE_OFF)
        bound->alpha_to_coverage = point_size == ALPHA_TO_COVERAGE_ON;
    for (uint32_t slot = 0; slot < MAX_PIXEL_SAMPLERS; slot++) {
        const uint32_t bias = state->values.samplers[slot][D3DSAMP_MIPMAPLODBIAS];

        if (bias == FETCH4_ON || bias == FETCH4_OFF)
            bound->fetch4_mask = (bound->fetch4_mask & ~BIT(slot)) | (bias == FETCH4_ON ? BIT(slot) : 0);
    }
}
