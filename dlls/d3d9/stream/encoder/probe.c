/* A probe records its own targets, raster state and program behind the encoder's back, makes the draw, and then records
 * again what the encoder last sent. So an ordinary draw pays nothing for it. */
#include "stream/probe.h"

#include "stream/encoder/encoding.h"

#include <math.h>
#include <stdlib.h>

enum {
    /* After the kinds and the lookups comes PROBE_BARE without the clip planes. */
    UNCLIPPED = PROBE_LOOKUP + MAX_PROBED_LOOKUPS,
    VARIANT_COUNT,
    /* What a draw sends along with its vertices. The rest, which could undo a probe's state, waits for the real draw.
     */
    DIRTY_WITH_GEOMETRY = DIRTY_RECORD | DIRTY_VERTEX_SHARED | DIRTY_PIXEL_SHARED | DIRTY_VERTEX_TABLE
};

struct probe_programs {
    struct shader_key key;
    struct fragment_facts facts;
    /* Each is made when first needed. */
    struct gl_program *variants[VARIANT_COUNT];
};

const struct gl_set_targets *probe_targets(const struct encoder *encoder)
{
    return &encoder->sent.targets;
}

const struct gl_set_raster *probe_raster(const struct encoder *encoder)
{
    return &encoder->sent.raster;
}

static struct gl_program *generate(const struct encoder *encoder, uint32_t variant, struct fragment_facts *facts)
{
    struct shader_key key = encoder->program->key;
    struct shader_probe probe = {.kind = variant == UNCLIPPED ? PROBE_BARE : min_u32(variant, PROBE_LOOKUP),
                                 .lookup = variant - PROBE_LOOKUP};
    struct program_plan plan;
    struct gl_program *gl = calloc(1, sizeof(*gl));

    if (!gl)
        return NULL;
    /* Mesa clips by the distances that a stage writes, even if none is enabled. */
    if (variant == UNCLIPPED)
        key.clip_plane_count = 0;
    if (!shader_generate_probe(&key, &encoder->inputs, &probe, &plan, gl->sources)) {
        RECORD(encoder->stream, destroy_program, gl);
        return NULL;
    }
    gl->sampler_mask = plan.sampler_mask;
    gl->clip_mask = plan.clip_mask;
    gl->separable = plan.separable;
    if (variant == PROBE_BARE)
        *facts = probe.found;
    return gl;
}

static struct gl_program *find_variant(const struct prober *prober, uint32_t variant)
{
    struct probe_programs *programs = prober->current;

    if (!programs->variants[variant])
        programs->variants[variant] = generate(prober->encoder, variant, &programs->facts);
    return programs->variants[variant];
}

void prober_init(struct prober *prober, struct encoder *encoder)
{
    *prober = (struct prober){.encoder = encoder, .programs.key_size = sizeof(struct shader_key)};
}

static void release_programs(void *entry, void *stream)
{
    struct probe_programs *programs = entry;

    for (size_t i = 0; i < VARIANT_COUNT; i++) {
        if (programs->variants[i])
            RECORD(stream, destroy_program, programs->variants[i]);
    }
    free(programs);
}

void prober_free(struct prober *prober)
{
    map_clear(&prober->programs, release_programs, prober->encoder->stream);
}

static uint32_t tests_in_force(const struct prober *prober)
{
    const struct encoder *encoder = prober->encoder;
    const struct gl_set_raster *raster = &encoder->sent.raster;
    const struct program *program = encoder->program;
    const bool in_force[TEST_COUNT] = {
        /* Without depth clamping, what this test rejects looks as if it covered nothing. */
        [TEST_DEPTH_CLIP] = !raster->depth_clamp && encoder->stream->features.has[EXTENSION_DEPTH_CLAMP],
        [TEST_CLIP_PLANES] = program->plan.clip_mask,
        [TEST_CULL] = raster->cull != D3DCULL_NONE && encoder->inputs.primitive == PRIMITIVE_TRIANGLES,
        [TEST_SCISSOR] = raster->scissor_test,
        [TEST_TEXKILL] = prober->current->facts.kills,
        [TEST_ALPHA] = program->key.alpha_test || encoder->inputs.alpha_to_coverage,
        [TEST_SAMPLE_MASK] = raster->hidden_samples,
        [TEST_DEPTH_BOUNDS] = raster->depth_bounds_test,
        [TEST_STENCIL] = raster->stencil_test,
        [TEST_DEPTH] = raster->depth_test && raster->depth_function != D3DCMP_ALWAYS,
    };
    uint32_t tests = 0;

    for (enum fragment_test test = 0; test < TEST_COUNT; test++)
        tests |= in_force[test] ? BIT(test) : 0;
    return tests;
}

bool probe_survey(struct prober *prober, const struct draw *draw, struct probe_facts *facts)
{
    const struct encoder *encoder = prober->encoder;
    const struct shader_key *key = &encoder->program->key;

    if (encoder->state->patch_segments >= 2 && patches_apply(encoder, draw))
        return false;
    if (!(prober->current = map_find(&prober->programs, key)))
        prober->current = map_add_zeroed(&prober->programs, key, sizeof(*prober->current));
    if (!prober->current || !find_variant(prober, PROBE_BARE))
        return false;
    facts->tests = tests_in_force(prober);
    facts->fragment = prober->current->facts;
    return true;
}

static void record_state(struct stream *stream, const struct gl_set_targets *targets,
                         const struct gl_set_raster *raster, struct gl_program *program)
{
    *RECORD_SIZED(stream, set_targets, 0) = *targets;
    *RECORD_SIZED(stream, set_raster, 0) = *raster;
    RECORD(stream, set_program, program);
}

static bool draw_probe(struct prober *prober, const struct draw *draw, uint32_t variant,
                       const struct gl_set_targets *targets, struct gl_set_raster raster)
{
    struct encoder *encoder = prober->encoder;
    struct gl_program *program = find_variant(prober, variant);
    const uint32_t put_off = encoder->dirty & ~DIRTY_WITH_GEOMETRY;
    const struct encoder_counters counters = encoder->counters;
    const bool could_cull = encoder->can_cull;

    if (!program)
        return false;
    /* So an occlusion query counts none of these pixels. */
    raster.pixel_area = INFINITY;
    raster.srgb_write = false;
    memset(raster.write_masks, 0xf, sizeof(raster.write_masks));
    record_state(encoder->stream, targets, &raster, program);
    encoder->dirty &= ~put_off;
    encoder->can_cull = false;

    const bool was_drawn = encoder_draw(encoder, draw);
    encoder->dirty |= put_off;
    encoder->can_cull = could_cull;
    encoder->counters = counters;
    record_state(encoder->stream, &encoder->sent.targets, &encoder->sent.raster, encoder->program->gl);
    return was_drawn;
}

/* The cheapest that discards what these tests need. */
static uint32_t variant_for(const struct prober *prober, uint32_t tests)
{
    const uint32_t all_tests = tests_in_force(prober);

    if (tests & BIT(TEST_ALPHA) || (tests & BIT(TEST_DEPTH) && prober->current->facts.writes_depth))
        return PROBE_WHOLE;
    if (tests & BIT(TEST_TEXKILL))
        return all_tests & BIT(TEST_ALPHA) ? PROBE_TEXKILL : PROBE_WHOLE;
    return all_tests & ~tests & BIT(TEST_CLIP_PLANES) ? UNCLIPPED : PROBE_BARE;
}

/* A function or an equation that is off must be zero, or the render thread would believe that OpenGL has it. */
static void drop_tests_after(struct gl_set_raster *raster, enum fragment_test last)
{
    raster->cull = last >= TEST_CULL ? raster->cull : D3DCULL_NONE;
    raster->scissor_test &= last >= TEST_SCISSOR;
    raster->alpha_to_coverage &= last >= TEST_ALPHA;
    raster->hidden_samples = last >= TEST_SAMPLE_MASK ? raster->hidden_samples : 0;
    raster->depth_bounds_test &= last >= TEST_DEPTH_BOUNDS;
    if (last < TEST_STENCIL) {
        raster->stencil_test = false;
        raster->stencil_reference = raster->stencil_mask = 0;
        memset(raster->stencil_faces, 0, sizeof(raster->stencil_faces));
    }
    if (last < TEST_DEPTH) {
        raster->depth_test = false;
        raster->depth_function = 0;
    }
}

bool probe_mark(struct prober *prober, const struct draw *draw, enum fragment_test last, struct gl_surface target,
                D3DCOLOR mark)
{
    const uint32_t all_tests = tests_in_force(prober), tests = all_tests & (BIT(last + 1) - 1);
    struct gl_set_raster raster = prober->encoder->sent.raster;
    struct gl_set_targets targets = {.colors = {target}};

    raster.depth_clamp |= (all_tests & ~tests & BIT(TEST_DEPTH_CLIP)) != 0;
    drop_tests_after(&raster, last);
    raster.depth_write = false;
    raster.stencil_write_mask = 0;
    raster.blend = true;
    raster.blend_factor = mark;
    raster.color_blend = (struct blend_equation){D3DBLEND_BLENDFACTOR, D3DBLEND_ONE, D3DBLENDOP_ADD, 0};
    raster.alpha_blend = raster.color_blend;
    if (last >= TEST_DEPTH_BOUNDS)
        targets.depth = prober->encoder->sent.targets.depth;
    return draw_probe(prober, draw, variant_for(prober, tests), &targets, raster);
}

bool probe_lookup(struct prober *prober, const struct draw *draw, uint32_t lookup, struct gl_surface target,
                  struct gl_surface depth)
{
    const struct gl_set_targets targets = {.colors = {target}, .depth = depth};
    struct gl_set_raster raster = prober->encoder->sent.raster;

    raster.blend = raster.alpha_to_coverage = false;
    raster.color_blend = raster.alpha_blend = (struct blend_equation){0};
    return draw_probe(prober, draw, PROBE_LOOKUP + lookup, &targets, raster);
}
