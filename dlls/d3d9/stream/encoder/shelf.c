/* Lets draws with different textures merge. Their textures lie side by side on the shelf, and each record names its
 * places. One command fills the shelf; until its chunk is handed over, later draws add their textures to it. */
#include "stream/encoder/encoding.h"

void shelf_close(struct encoder *encoder)
{
    encoder->shelf.open = NULL;
    encoder->shelf.are_placed = false;
}

/* False if the shelf is full. */
static bool find_places(struct encoder *encoder, float places[MAX_SHELVED_SAMPLERS])
{
    struct gl_set_shelf *shelf = encoder->shelf.open;
    const struct shelf_entry *wanted = encoder->shelf.wanted;

    for (uint32_t slots = encoder->program->plan.shelved_samplers; slots; slots &= slots - 1, wanted++) {
        uint32_t place = 0;

        while (place < shelf->count &&
               (shelf->entries[place].texture != wanted->texture || shelf->entries[place].sampler != wanted->sampler))
            place++;
        if (place == encoder->stream->features.dialect.shelf_size)
            return false;
        if (place == shelf->count)
            shelf->entries[shelf->count++] = *wanted;
        *places++ = (float)place;
    }
    return true;
}

void shelf_place(struct encoder *encoder)
{
    struct shelf *shelf = &encoder->shelf;
    float places[MAX_SHELVED_SAMPLERS] = {0};

    if (!shelf->open || !find_places(encoder, places)) {
        shelf->open = RECORD_SIZED(encoder->stream, set_shelf, 0);
        shelf->open->count = 0;
        find_places(encoder, places);
    }
    shelf->places = (struct vec4){places[0], places[1], places[2], places[3]};
    shelf->are_placed = true;
    encoder->dirty |= DIRTY_RECORD;
}
