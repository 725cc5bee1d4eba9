/* Decides when a program is replaced by a variant that lets more draws merge; shader/shader.h describes the two kinds.
 * A variant costs a compilation, and a driver looks at every unit of the shelf whenever anything about textures or the
 * program changes. So a program gets one only after it has been seen to need it. */
#define LOG_CHANNEL CHANNEL_SHADER
#include "stream/encoder/encoding.h"

#include "support/log.h"
#include "support/options.h"

enum {
    /* Batches, or changes, from one review to the next. */
    REVIEW_PERIOD = 256,
    /* With this many draws in a batch, there is nothing to gain from numbering them. */
    LONG_BATCH = 16,
    /* A slot that changes less often in a period stays in a unit of its own. */
    FEWEST_SHELVED_CHANGES = 8,
    /* The shelf pays once it serves this many changes for each that interrupts it. It is given up at half of that. */
    CHANGES_PER_INTERRUPTION = 4
};

static bool is_allowed(const struct encoder *encoder, enum variant_option option)
{
    const struct shader_key *key = &encoder->plain_program->key;
    const struct gl_features *features = &encoder->stream->features;

    return (option == VARIANT_ALWAYS || (option == VARIANT_AUTO && !features->tuning.shades_on_cpu)) &&
           features->dialect.base_instance && !key->single_draw && !key->wraps &&
           encoder->plain_program->status == PROGRAM_READY &&
           encoder->plain_program->plan.attribute_count <= NUMBER_LOCATION;
}

static struct program *request(struct encoder *encoder, uint32_t shelved_samplers)
{
    struct shader_key key;

    memcpy(&key, &encoder->plain_program->key, sizeof(key));
    key.numbered = true;
    key.shelved_samplers = shelved_samplers;
    NOTE("a program gets a numbered variant, with the samplers %#x on the shelf", shelved_samplers);

    struct program *variant = program_request(encoder, &key);
    const enum variant_option option = shelved_samplers ? options.merge_textures : options.number_draws;

    return option == VARIANT_ALWAYS ? program_hurry(encoder, variant) : variant;
}

static void review_batches(struct encoder *encoder, struct variants *variants)
{
    struct habits *habits = &variants->habits;

    if (!variants->numbered && habits->draws <= LONG_BATCH * habits->batches &&
        encoder->plain_program->plan.record_vectors && is_allowed(encoder, options.number_draws))
        variants->numbered = request(encoder, 0);
    habits->draws = habits->batches = 0;
}

/* They only ever become more, so that a program has few variants. */
static uint32_t samplers_to_shelve(const struct encoder *encoder, const struct variants *variants)
{
    const struct program *plain = encoder->plain_program;
    const uint32_t sampled = plain->plan.sampler_mask & (BIT(MAX_PIXEL_SAMPLERS) - 1);
    uint32_t shelved = variants->shelved ? variants->shelved->key.shelved_samplers : 0;

    FOR_EACH_BIT (slot, sampled & ~plain->key.scaled_samplers) {
        if (plain->key.samplers[slot] == SAMPLER_2D && __builtin_popcount(shelved) < MAX_SHELVED_SAMPLERS &&
            (variants->habits.changes_of_slot[slot] >= FEWEST_SHELVED_CHANGES ||
             options.merge_textures == VARIANT_ALWAYS))
            shelved |= BIT(slot);
    }

    const uint32_t others = __builtin_popcount(sampled & ~shelved);
    return others <= encoder->stream->features.dialect.samplers_beside_shelf ? shelved : 0;
}

static bool would_pay(const struct variants *variants, uint32_t shelved)
{
    const struct habits *habits = &variants->habits;
    uint32_t interruptions = habits->entries;

    FOR_EACH_BIT (slot, ~shelved & (BIT(MAX_PIXEL_SAMPLERS) - 1))
        interruptions += habits->changes_of_slot[slot];
    return habits->texture_changes >= interruptions * (CHANGES_PER_INTERRUPTION >> variants->wants_shelf);
}

static void review_textures(struct encoder *encoder, struct variants *variants)
{
    const bool has_shelf = encoder->stream->features.dialect.shelf && is_allowed(encoder, options.merge_textures);
    const uint32_t shelved = has_shelf ? samplers_to_shelve(encoder, variants) : 0;

    variants->wants_shelf = shelved && (options.merge_textures == VARIANT_ALWAYS || would_pay(variants, shelved));
    if (variants->wants_shelf && (!variants->shelved || variants->shelved->key.shelved_samplers != shelved))
        variants->shelved = request(encoder, shelved);
    variants->habits.texture_changes = variants->habits.entries = 0;
    memset(variants->habits.changes_of_slot, 0, sizeof(variants->habits.changes_of_slot));
}

/* A target could be on the shelf while it is drawn to, and a base level would be set too early. */
static bool can_shelve(const struct encoder *encoder, uint32_t slots)
{
    FOR_EACH_BIT (slot, slots) {
        const struct image *image = encoder->bound.textures[slot];

        if (image->description.is_target || image->lod)
            return false;
    }
    return true;
}

static void note_changes(const struct encoder *encoder, struct habits *habits, bool is_entry)
{
    const uint32_t changed =
        encoder->bound.rebound_textures & encoder->plain_program->plan.sampler_mask & (BIT(MAX_PIXEL_SAMPLERS) - 1);

    if (is_entry || !can_shelve(encoder, changed)) {
        habits->entries++;
    } else if (changed) {
        habits->texture_changes++;
        FOR_EACH_BIT (slot, changed)
            habits->changes_of_slot[slot]++;
    }
}

void variant_note_batch(struct encoder *encoder)
{
    /* Any dirty bit brings the next draw to variant_choose(). */
    if (++encoder->plain_program->variants.habits.batches >= REVIEW_PERIOD)
        encoder->dirty |= DIRTY_SOME_TEXTURES;
}

const struct program *variant_choose(struct encoder *encoder, bool is_entry)
{
    struct variants *variants = &encoder->plain_program->variants;
    const struct habits *habits = &variants->habits;

    note_changes(encoder, &variants->habits, is_entry);
    if (habits->batches >= REVIEW_PERIOD || (is_entry && options.number_draws == VARIANT_ALWAYS))
        review_batches(encoder, variants);
    if (habits->texture_changes + habits->entries >= REVIEW_PERIOD ||
        (is_entry && options.merge_textures == VARIANT_ALWAYS))
        review_textures(encoder, variants);

    if (variants->wants_shelf && program_is_ready(encoder, variants->shelved) &&
        can_shelve(encoder, variants->shelved->plan.shelved_samplers))
        return variants->shelved;
    return program_is_ready(encoder, variants->numbered) ? variants->numbered : encoder->plain_program;
}
