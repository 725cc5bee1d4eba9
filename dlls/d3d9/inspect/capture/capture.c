#define LOG_CHANNEL CHANNEL_PRESENT
#include "inspect/capture.h"

#include "core/names.h"
#include "d3d9gl.h"
#include "inspect/capture/describe.h"
#include "inspect/capture/fragments.h"
#include "inspect/capture/markers.h"
#include "inspect/capture/pictures.h"
#include "support/options.h"

#include <stdlib.h>

enum {
    DEPTH_SLOT = MAX_RENDER_TARGETS,
    SLOT_COUNT,
    /* Beyond this the page would be slow to open. */
    MAX_EVENTS = 20000
};

/* A program or a texture, which gets its record when a draw first uses it. */
struct subject {
    /* A program; or the kind and number of a texture's label, and the version of its contents. */
    struct subject_key {
        const void *address;
        uint32_t number, version;
    } key;
    uint32_t id;
};

struct capture {
    struct encoder *encoder;
    const struct gl_features *features;
    struct capture_folder folder;
    struct recorder recorder;
    struct map subjects, known_rows;
    uint32_t frame, programs, textures, events, events_left_out;
};

/* The targets of one event, and what it did to them. A slot that is not used has no texture. */
struct outputs {
    struct target targets[SLOT_COUNT];
    struct change_record changes[SLOT_COUNT];
};

static void record_head(struct capture *capture, const char *program_name)
{
    struct capture_folder *folder = &capture->folder;

    record_begin(folder, "head");
    record_text(folder, "program", program_name);
    record_text(folder, "renderer", capture->features->renderer);
    record_text(folder, "version", D3D9GL_VERSION);
    record_json(folder, ",\"frame\":%u,\"limitMb\":%u,\"maxEvents\":%u", capture->frame, options.capture_mb,
                MAX_EVENTS);
    for (enum fragment_test test = 0; test < TEST_COUNT; test++)
        record_json(folder, "%s\"%s\"", test ? "," : ",\"tests\":[", fragment_test_name(test));
    record_json(folder, "]");
    record_end(folder);
}

struct capture *capture_begin(struct stream *stream, struct encoder *encoder, const char *program_name, uint32_t frame)
{
    struct capture *capture = calloc(1, sizeof(*capture));

    if (!capture) {
        ERR("cannot capture frame %u: the process is out of memory", frame);
        return NULL;
    }
    if (!folder_open(&capture->folder, program_name, frame)) {
        free(capture);
        return NULL;
    }
    capture->encoder = encoder;
    capture->features = &stream->features;
    capture->frame = frame;
    capture->subjects.key_size = sizeof(struct subject_key);
    recorder_init(&capture->recorder, stream, encoder, &capture->folder);
    record_head(capture, program_name);
    markers_start();
    return capture;
}

/* Gives its number, counted from 1 with `counter`; 0 when out of memory. */
static uint32_t find_subject(struct capture *capture, struct subject_key key, uint32_t *counter, bool *is_new)
{
    struct subject *subject = map_find(&capture->subjects, &key);

    *is_new = !subject && (subject = map_add_zeroed(&capture->subjects, &key, sizeof(*subject)));
    if (*is_new)
        subject->id = ++*counter;
    return subject ? subject->id : 0;
}

/* Frees the text. */
static void record_listing(struct capture *capture, uint32_t program, const char *title, struct text *text)
{
    if (text->length) {
        record_begin(&capture->folder, "listing");
        record_json(&capture->folder, ",\"program\":%u", program);
        record_text(&capture->folder, "title", title);
        record_text(&capture->folder, "text", text_chars(text));
        record_end(&capture->folder);
    }
    text_free(text);
}

static void record_disassembly(struct capture *capture, uint32_t program, const struct bytecode *shader,
                               struct label label)
{
    struct text listing = {0};

    if (shader)
        bytecode_disassemble(shader, &listing);
    record_listing(capture, program, log_text("%s, disassembled", label_text(label)), &listing);
}

static uint32_t add_program(struct capture *capture, const struct draw_event *draw, const struct program *program)
{
    static const char *const titles[GLSL_STAGE_COUNT] = {"Vertex stage, GLSL", "Geometry stage, GLSL",
                                                         "Fragment stage, GLSL"};
    const struct subject_key key = {.address = program};
    struct text sources[GLSL_STAGE_COUNT] = {{0}};
    bool is_new;
    const uint32_t id = find_subject(capture, key, &capture->programs, &is_new);

    if (!is_new)
        return id;
    record_disassembly(capture, id, draw->bound->vertex_shader, draw->vertex_shader);
    record_disassembly(capture, id, draw->bound->pixel_shader, draw->pixel_shader);
    encoder_write_glsl(capture->encoder, sources);
    for (size_t stage = 0; stage < GLSL_STAGE_COUNT; stage++)
        record_listing(capture, id, titles[stage], &sources[stage]);
    return id;
}

/* A texture is pictured again whenever its contents have changed. */
static uint32_t add_texture(struct capture *capture, struct image *texture, const PALETTEENTRY *palette)
{
    const struct subject_key key = {texture->identity.label.kind, texture->identity.label.number, texture->version};
    bool is_new;
    const uint32_t id = find_subject(capture, key, &capture->textures, &is_new);

    if (is_new)
        picture_texture(&capture->folder, id, texture, palette);
    return id;
}

/* Whether there is room for it. */
static bool admit_event(struct capture *capture)
{
    if (capture->events == MAX_EVENTS || !folder_has_room(&capture->folder, CONTENT_EVENTS, 0)) {
        capture->events_left_out++;
        return false;
    }
    capture->events++;
    markers_record(&capture->folder);
    return true;
}

static void update_outputs(struct capture *capture, struct outputs *outputs, const RECT *area)
{
    for (size_t slot = 0; slot < SLOT_COUNT; slot++) {
        if (outputs->targets[slot].surface.texture)
            outputs->changes[slot] = canvas_update(&capture->recorder, &outputs->targets[slot], area);
    }
}

/* The caller adds its own fields, and ends the record. */
static void begin_event(struct capture *capture, const char *kind, const char *call, const struct outputs *outputs)
{
    struct capture_folder *folder = &capture->folder;
    const char *separator = "";

    record_begin(folder, "event");
    record_text(folder, "kind", kind);
    record_text(folder, "call", call);
    record_json(folder, ",\"hasPixels\":%d,\"outputs\":[", !capture->recorder.store.is_full);
    for (uint32_t slot = 0; slot < SLOT_COUNT; slot++) {
        if (outputs->changes[slot].canvas) {
            record_json(folder, "%s{\"slot\":%u,\"canvas\":%u,\"layer\":%u}", separator, slot,
                        outputs->changes[slot].canvas, outputs->changes[slot].layer);
            separator = ",";
        }
    }
    record_json(folder, "]");
}

static void record_rect(struct capture_folder *folder, const char *field, const RECT *rect)
{
    record_json(folder, ",\"%s\":[%d,%d,%d,%d]", field, (int)rect->left, (int)rect->top, (int)rect->right,
                (int)rect->bottom);
}

static struct image_part bound_part(const struct bindings *bound, size_t slot)
{
    return slot == DEPTH_SLOT ? bound->depth : bound->colors[slot];
}

/* Draws */

static void record_fragments(struct capture_folder *folder, const struct fragments *fragments)
{
    const struct fragment_facts *facts = &fragments->facts.fragment;

    if (!fragments->were_probed)
        return;
    record_json(folder, ",\"verdicts\":%u,\"width\":%u,\"lookupCount\":%u,\"lookups\":[", fragments->verdicts,
                fragments->width, facts->cube_lookups);
    for (uint32_t i = 0; i < min_u32(facts->cube_lookups, MAX_PROBED_LOOKUPS) && !fragments->lookups_left_out; i++)
        record_json(folder, "%s{\"sampler\":%u,\"layer\":%u}", i ? "," : "", facts->cube_samplers[i],
                    fragments->lookups[i]);
    record_json(folder, "]");
}

static bool only_replaces(const struct blend_equation *equation)
{
    return equation->source == D3DBLEND_ONE && equation->destination == D3DBLEND_ZERO &&
           (equation->operation == D3DBLENDOP_ADD || equation->operation == D3DBLENDOP_SUBTRACT);
}

static void record_raster(struct capture_folder *folder, const struct gl_set_raster *raster)
{
    const bool blends = raster->blend && !(only_replaces(&raster->color_blend) && only_replaces(&raster->alpha_blend));

    record_json(folder, ",\"blends\":%d", blends);
    for (size_t slot = 0; slot < MAX_RENDER_TARGETS; slot++)
        record_json(folder, "%s%u", slot ? "," : ",\"writeMasks\":[", raster->write_masks[slot]);
    record_json(folder, "]");
}

/* Gives them as fields. The textures are pictured as the draw finds them. */
static struct text add_inputs(struct capture *capture, const struct draw_event *draw)
{
    const struct prepared_draw prepared = encoder_prepared_draw(capture->encoder);
    struct text fields = {0}, rows = {0};
    const char *separator = "";

    describe_state(&capture->folder, &capture->known_rows, draw, prepared.sampler_mask, capture->features, &rows);
    text_printf(&fields, ",\"program\":%u,\"rows\":[%s],\"textures\":{", add_program(capture, draw, prepared.program),
                text_chars(&rows));
    FOR_EACH_BIT (slot, prepared.sampler_mask) {
        if (draw->bound->textures[slot]) {
            text_printf(&fields, "%s\"%u\":%u", separator, slot,
                        add_texture(capture, draw->bound->textures[slot], draw->bound->palette));
            separator = ",";
        }
    }
    text_printf(&fields, "}");
    text_free(&rows);
    return fields;
}

static bool prepare_draw(struct capture *capture, const struct draw_event *draw, struct outputs *outputs)
{
    const struct gl_set_targets *targets = probe_targets(capture->encoder);
    uint32_t versions[SLOT_COUNT];

    for (size_t slot = 0; slot < SLOT_COUNT; slot++) {
        const struct image_part part = outputs->targets[slot].part = bound_part(draw->bound, slot);

        versions[slot] = part.image ? part.image->version : 0;
    }
    if (!encoder_prepare(capture->encoder, draw->call))
        return false;
    for (size_t slot = 0; slot < SLOT_COUNT; slot++) {
        struct target *target = &outputs->targets[slot];

        target->surface = slot == DEPTH_SLOT ? targets->depth : targets->colors[slot];
        if (target->surface.texture)
            canvas_catch_up(&capture->recorder, target, versions[slot]);
    }
    return true;
}

bool capture_draw(struct capture *capture, const struct draw_event *draw)
{
    struct outputs outputs = {0};

    if (!admit_event(capture))
        return encoder_draw(capture->encoder, draw->call);
    if (!prepare_draw(capture, draw, &outputs))
        return false;

    struct text inputs = add_inputs(capture, draw);
    const struct fragments fragments = fragments_find(&capture->recorder, draw->call);
    const struct gl_set_raster raster = *probe_raster(capture->encoder);
    const bool was_drawn = encoder_draw(capture->encoder, draw->call);
    /* A fragment that is rejected may still change the stencil. */
    const RECT *area = raster.stencil_test ? &fragments.covered : &fragments.passed;

    update_outputs(capture, &outputs, fragments.were_probed ? area : NULL);
    begin_event(capture, "draw", draw_text(draw->call), &outputs);
    record_fragments(&capture->folder, &fragments);
    record_raster(&capture->folder, &raster);
    record_json(&capture->folder, "%s", text_chars(&inputs));
    capture->folder.record.failed |= inputs.failed;
    record_end(&capture->folder);
    text_free(&inputs);
    return was_drawn;
}

/* Clears and copies */

/* `holder` has the contents of `part` now. What is no target has no canvas. */
static struct target target_of(struct image_part part, struct image_part holder)
{
    struct target target = {.part = part};

    if (holder.image && holder.image->description.is_target)
        target.surface = image_surface(holder);
    return target;
}

static struct target brought_up_to_date(struct image_part part)
{
    if (part.image && part.image->description.is_target)
        image_ready(part.image);
    return target_of(part, part);
}

static struct change_record catch_up(struct capture *capture, const struct target *target)
{
    if (!target->surface.texture)
        return (struct change_record){0};
    return canvas_catch_up(&capture->recorder, target, target->part.image->version);
}

/* The depth buffer is shown beside a clear even if it is not cleared. */
static void find_cleared(const struct capture *capture, const struct clear_event *clear, struct outputs *outputs)
{
    for (size_t slot = 0; slot < MAX_RENDER_TARGETS; slot++)
        outputs->targets[slot] = brought_up_to_date(clear->bound->colors[slot]);
    outputs->targets[DEPTH_SLOT] = target_of(clear->bound->depth, probe_cleared_depth(capture->encoder));
}

static const char *clear_text(const struct clear_event *clear)
{
    return log_text("Clear(%s%s%s%s)", clear_flags_name(clear->flags),
                    clear->flags & D3DCLEAR_TARGET ? log_text(", color 0x%08x", (unsigned)clear->color) : "",
                    clear->flags & D3DCLEAR_ZBUFFER ? log_text(", depth %g", clear->depth) : "",
                    clear->flags & D3DCLEAR_STENCIL ? log_text(", stencil %u", clear->stencil) : "");
}

static void record_area(struct capture *capture, const char *field, struct image_part part, const RECT *rect)
{
    const RECT whole = image_rect(part.image, part.level), inside = rect_intersection(&whole, rect);
    const RECT real = rect_is_empty(&inside) ? empty_rect : image_real_rect(part, &inside);

    record_rect(&capture->folder, field, &real);
}

void capture_clear(struct capture *capture, const struct clear_event *clear)
{
    const bool is_admitted = admit_event(capture);
    const RECT area = probe_cleared_area(capture->encoder, clear->rect);
    struct outputs outputs = {0};

    if (is_admitted)
        find_cleared(capture, clear, &outputs);
    for (size_t slot = 0; slot < SLOT_COUNT; slot++)
        catch_up(capture, &outputs.targets[slot]);
    encoder_clear(capture->encoder, clear->rect, clear->flags, clear->color, clear->depth, clear->stencil);
    if (!is_admitted)
        return;
    find_cleared(capture, clear, &outputs);
    update_outputs(capture, &outputs, NULL);
    begin_event(capture, "clear", clear_text(clear), &outputs);
    record_area(capture, "area", clear->bound->colors[0], &area);
    record_end(&capture->folder);
}

void capture_before_copy(struct capture *capture, const struct copy_event *copy)
{
    const struct target to = brought_up_to_date(copy->to);

    if (!capture->events_left_out)
        catch_up(capture, &to);
}

static const char *place_text(struct image_part part, const RECT *rect)
{
    return !rect_is_empty(rect) ? log_text("%s, %s", image_part_name(part), rect_text(rect)) : image_name(part.image);
}

void capture_after_copy(struct capture *capture, const struct copy_event *copy)
{
    if (!admit_event(capture))
        return;

    const struct target from = brought_up_to_date(copy->from);
    const struct change_record source = catch_up(capture, &from);
    struct outputs outputs = {.targets = {brought_up_to_date(copy->to)}};
    update_outputs(capture, &outputs, NULL);

    const char *what =
        copy->from.image ? place_text(copy->from, &copy->from_rect) : log_text("0x%08x", (unsigned)copy->color);
    begin_event(capture, "copy", log_text("%s(%s to %s)", copy->method, what, place_text(copy->to, &copy->to_rect)),
                &outputs);
    if (!rect_is_empty(&copy->to_rect))
        record_area(capture, "area", copy->to, &copy->to_rect);
    if (source.canvas) {
        record_json(&capture->folder, ",\"source\":%u", source.canvas);
        record_area(capture, "sourceArea", copy->from, &copy->from_rect);
    }
    record_end(&capture->folder);
}

/* The end */

static void record_present(struct capture *capture, struct image *back_buffer)
{
    const struct image_part part = {.image = back_buffer};
    struct outputs outputs = {.targets = {brought_up_to_date(part)}};

    catch_up(capture, &outputs.targets[0]);
    update_outputs(capture, &outputs, NULL);
    begin_event(capture, "present", log_text("Present(%s)", image_name(back_buffer)), &outputs);
    record_end(&capture->folder);
}

void capture_end(struct capture *capture, struct image *back_buffer)
{
    struct capture_folder *folder = &capture->folder;
    char path[PATH_SIZE + 16];

    markers_record(folder);
    markers_stop();
    capture->recorder.store.is_full |= capture->events_left_out != 0;
    if (back_buffer)
        record_present(capture, back_buffer);
    recorder_free(&capture->recorder);
    if (back_buffer)
        picture_frame(folder, back_buffer);
    record_begin(folder, "totals");
    record_json(folder, ",\"files\":%u,\"eventsLeftOut\":%u", capture->recorder.store.file_count,
                capture->events_left_out);
    record_end(folder);
    folder_close(folder);

    snprintf(path, sizeof(path), "%s/index.html", folder->path);
    /* Said even when the log is quiet: the user has asked for this, and must find it. */
    log_line(LOG_TRACE, LOG_CHANNEL, "captured frame %u to %s", capture->frame, log_quote(path));
    if (folder->is_damaged)
        ERR("the capture is incomplete: a file could not be written, memory ran out, or the GPU was lost");
    else if (capture->recorder.store.is_full)
        log_line(LOG_TRACE, LOG_CHANNEL,
                 "the page says what was left out, to stay within capture_mb = %u and %u events", options.capture_mb,
                 MAX_EVENTS);

    map_clear(&capture->subjects, map_free_entry, NULL);
    map_clear(&capture->known_rows, map_free_entry, NULL);
    free(capture);
}
