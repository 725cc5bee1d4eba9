#include "inspect/capture/describe.h"

#include "core/names.h"
#include "support/hash.h"

const char *draw_text(const struct draw *draw)
{
    return log_text("Draw%sPrimitive%s(%s, %u primitives)", draw->index_size ? "Indexed" : "",
                    draw->user_vertices ? "UP" : "", primitive_name(draw->primitive), draw->primitive_count);
}

struct known_row {
    uint64_t hash;
    uint32_t id;
};

/* The rows of one draw, as they are gathered. */
struct table {
    struct capture_folder *folder;
    struct map *known;
    char group[64];
    /* The rows that follow are at their defaults, and the page hides them. */
    bool is_default;
    struct text *ids;
};

static void heading(struct table *table, const char *title)
{
    snprintf(table->group, sizeof(table->group), "%s", title);
    table->is_default = false;
}

static uint32_t row_id(struct table *table, const char *name, const char *value)
{
    const char *const parts[] = {table->group, name, value};
    uint64_t hash = table->is_default;

    for (size_t i = 0; i < COUNT_OF(parts); i++)
        hash = hash_bytes(parts[i], strlen(parts[i]), hash);

    struct known_row *known = map_find(table->known, &hash);
    if (known || !(known = map_add_zeroed(table->known, &hash, sizeof(*known))))
        return known ? known->id : 0;
    known->id = table->known->count;
    record_begin(table->folder, "row");
    record_json(table->folder, ",\"id\":%u%s", known->id, table->is_default ? ",\"isDefault\":1" : "");
    record_text(table->folder, "group", table->group);
    record_text(table->folder, "name", name);
    record_text(table->folder, "value", value);
    record_end(table->folder);
    return known->id;
}

PRINTF_LIKE(3) static void row(struct table *table, const char *name, const char *format, ...)
{
    char value[1024];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(value, sizeof(value), format, arguments);
    va_end(arguments);

    const uint32_t id = row_id(table, name, value);
    table->folder->is_damaged |= !id;
    text_printf(table->ids, "%s%u", table->ids->length ? "," : "", id);
}

static void describe_vertices(struct table *table, const struct draw_event *event)
{
    const struct bindings *bound = event->bound;
    const struct draw *draw = event->call;

    heading(table, "Shaders");
    row(table, "vertex", "%s", bound->vertex_shader ? label_text(event->vertex_shader) : "fixed function");
    row(table, "pixel", "%s", bound->pixel_shader ? label_text(event->pixel_shader) : "fixed function");
    heading(table, "Vertices");
    if (event->fvf)
        row(table, "FVF", "%s", fvf_name(event->fvf));
    else
        row(table, "declaration", "%s", label_text(event->declaration));
    for (uint32_t i = 0; i < bound->layout->count && !event->fvf; i++)
        row(table, log_text("element %u", i), "%s", element_text(&bound->layout->elements[i]));
    FOR_EACH_BIT (index, bound->layout->stream_mask) {
        const struct vertex_stream *stream = &bound->streams[index];

        if (!index && draw->user_vertices)
            row(table, "stream 0", "the program's memory, stride %u", draw->user_stride);
        else
            row(table, log_text("stream %u", index), "%s, offset %u, stride %u, frequency %s",
                store_name(stream->store), stream->offset, stream->stride, stream_frequency_name(stream->frequency));
    }
    if (draw->index_size && !draw->user_indices)
        row(table, "indices", "%s from %u, base vertex %d", store_name(bound->indices), draw->first, draw->base_vertex);
    else if (!draw->user_vertices)
        row(table, "first vertex", "%u", draw->first);
}

static void describe_targets(struct table *table, const struct bindings *bound, const struct state *state)
{
    heading(table, "Targets");
    for (uint32_t index = 0; index < MAX_RENDER_TARGETS; index++) {
        if (bound->colors[index].image)
            row(table, log_text("target %u", index), "%s, %s", image_part_name(bound->colors[index]),
                bound->colors[index].image->description.format->name);
    }
    row(table, "depth", "%s", image_part_name(bound->depth));
    row(table, "viewport", "%s", viewport_text(&state->viewport));
    if (state->render[D3DRS_SCISSORTESTENABLE])
        row(table, "scissor", "%s", rect_text(&state->scissor));
}

/* These decide so much that they are shown even at their defaults. */
static bool is_always_shown(D3DRENDERSTATETYPE type)
{
    return type == D3DRS_ZENABLE || type == D3DRS_CULLMODE || type == D3DRS_LIGHTING || type == D3DRS_LOCALVIEWER ||
           type == D3DRS_NORMALIZENORMALS;
}

static void describe_render_states(struct table *table, const uint32_t *render, const struct gl_features *features)
{
    heading(table, "Render states");
    for (D3DRENDERSTATETYPE type = 0; type <= D3DRS_BLENDOPALPHA; type++) {
        const uint32_t initial =
            type == D3DRS_POINTSIZE_MAX ? bits_from_float(features->max_point_size) : render_state_info[type].initial;

        table->is_default = render[type] == initial && !is_always_shown(type);
        if (render_state_info[type].blocks)
            row(table, render_state_name(type), "%s", render_value_name(type, render[type]));
    }
}

static void describe_stage(struct table *table, const struct state *state, uint32_t stage)
{
    const uint32_t *states = state->stages[stage];

    heading(table, log_text("Stage %u", stage));
    for (D3DTEXTURESTAGESTATETYPE type = 0; type <= D3DTSS_CONSTANT; type++) {
        table->is_default =
            states[type] == stage_state_info[type].initial && type > D3DTSS_ALPHAARG2 && type != D3DTSS_TEXCOORDINDEX;
        if (stage_state_info[type].blocks)
            row(table, stage_state_name(type), "%s", stage_value_name(type, states[type]));
    }
    table->is_default = false;
    if (states[D3DTSS_TEXTURETRANSFORMFLAGS])
        row(table, transform_name(D3DTS_TEXTURE0 + stage), "%s",
            matrix_text(&state->transforms[TRANSFORM_TEXTURE0 + stage]));
}

static void describe_sampler(struct table *table, const struct draw_event *draw, uint32_t slot)
{
    const uint32_t *states = draw->state->samplers[slot];

    heading(table, log_text("Sampler %s", sampler_name(slot < FIRST_VERTEX_SAMPLER
                                                           ? slot
                                                           : D3DVERTEXTEXTURESAMPLER0 + slot - FIRST_VERTEX_SAMPLER)));
    row(table, "texture", "%s", image_name(draw->bound->textures[slot]));
    for (D3DSAMPLERSTATETYPE type = D3DSAMP_ADDRESSU; type <= D3DSAMP_DMAPOFFSET; type++) {
        const bool is_filter = type >= D3DSAMP_MAGFILTER && type <= D3DSAMP_MIPFILTER;

        table->is_default = !is_filter && states[type] == sampler_state_info[type].initial;
        row(table, sampler_state_name(type), "%s", sampler_value_name(type, states[type]));
    }
}

static void describe_fixed_vertex_stage(struct table *table, const struct draw_event *draw)
{
    const struct state *state = draw->state;

    heading(table, "Transforms and lights");
    row(table, "D3DTS_WORLD", "%s", matrix_text(&state->transforms[TRANSFORM_WORLD0]));
    for (uint32_t i = 1; state->render[D3DRS_VERTEXBLEND] && i < state->world_matrices_set; i++)
        row(table, transform_name(D3DTS_WORLDMATRIX(i)), "%s", matrix_text(&state->transforms[TRANSFORM_WORLD0 + i]));
    row(table, "D3DTS_VIEW", "%s", matrix_text(&state->transforms[TRANSFORM_VIEW]));
    row(table, "D3DTS_PROJECTION", "%s", matrix_text(&state->transforms[TRANSFORM_PROJECTION]));
    if (!state->render[D3DRS_LIGHTING])
        return;
    row(table, "material", "%s", material_text(&state->material));
    for (uint32_t i = 0; i < state->light_count; i++)
        row(table, log_text("light %u", draw->light_indexes[i]), "%s", light_text(&state->lights[i]));
}

static void describe_constants(struct table *table, const char *title, const struct vec4 *floats, uint32_t count,
                               const int32_t ints[][4], const int32_t *bools)
{
    static const struct vec4 zero;

    heading(table, log_text("%s shader constants", title));
    for (uint32_t i = 0; i < count; i++) {
        if (memcmp(&floats[i], &zero, sizeof(zero)) != 0)
            row(table, log_text("c%u", i), "%s", floats_text(&floats[i].x, 4));
    }
    for (uint32_t i = 0; i < INT_BOOL_CONSTANTS; i++) {
        if (ints[i][0] | ints[i][1] | ints[i][2])
            row(table, log_text("i%u", i), "count %d, start %d, step %d", ints[i][0], ints[i][1], ints[i][2]);
        if (bools[i])
            row(table, log_text("b%u", i), "TRUE");
    }
}

static void describe_all(struct table *table, const struct draw_event *draw, uint32_t sampler_mask,
                         const struct gl_features *features)
{
    const struct bindings *bound = draw->bound;
    const struct state *state = draw->state;

    describe_vertices(table, draw);
    describe_targets(table, bound, state);
    describe_render_states(table, state->render, features);
    heading(table, "Clip planes");
    FOR_EACH_BIT (plane, state->render[D3DRS_CLIPPLANEENABLE] & (BIT(MAX_CLIP_PLANES) - 1))
        row(table, log_text("clip plane %u", plane), "%s", floats_text(&state->clip_planes[plane].x, 4));
    for (uint32_t stage = 0; stage < MAX_STAGES; stage++) {
        if (!bound->pixel_shader && state->stages[stage][D3DTSS_COLOROP] == D3DTOP_DISABLE)
            break;
        if (!bound->pixel_shader || (!bound->vertex_shader && sampler_mask & BIT(stage)))
            describe_stage(table, state, stage);
    }
    FOR_EACH_BIT (slot, sampler_mask)
        describe_sampler(table, draw, slot);
    if (bound->vertex_shader)
        describe_constants(table, "Vertex", state->vertex_floats, state->vertex_floats_set, state->vertex_ints,
                           state->vertex_bools);
    else if (!bound->layout->pretransformed)
        describe_fixed_vertex_stage(table, draw);
    if (bound->pixel_shader)
        describe_constants(table, "Pixel", state->pixel_floats, PIXEL_FLOAT_CONSTANTS, state->pixel_ints,
                           state->pixel_bools);
}

void describe_state(struct capture_folder *folder, struct map *known_rows, const struct draw_event *draw,
                    uint32_t sampler_mask, const struct gl_features *features, struct text *ids)
{
    struct table table = {.folder = folder, .known = known_rows, .ids = ids};

    known_rows->key_size = sizeof(uint64_t);
    describe_all(&table, draw, sampler_mask, features);
    folder->is_damaged |= ids->failed;
}
