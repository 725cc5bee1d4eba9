/* The parts of the stream that need no render thread. */
#include "unit.h"

#include "gl/cache/cache_entry.h"
#include "gl/render/device.h"
#include "stream/direct_ring.h"
#include "stream/indices.h"
#include "stream/store.h"
#include "support/options.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

START_TEST(strips_and_fans_become_lists_with_their_provoking_vertex_first)
{
    const struct index_run counting = {NULL, 0, 5};
    uint16_t list[9];

    indices_write_list(list, &counting, D3DPT_TRIANGLESTRIP, 3, 10);
    ck_assert_mem_eq(list, ((uint16_t[]){10, 11, 12, 11, 13, 12, 12, 13, 14}), sizeof(list));
    indices_write_list(list, &counting, D3DPT_TRIANGLEFAN, 3, 0);
    ck_assert_mem_eq(list, ((uint16_t[]){1, 2, 0, 2, 3, 0, 3, 4, 0}), sizeof(list));
}
END_TEST

START_TEST(the_extremes_are_found_wherever_they_lie)
{
    options.simd = _i;
    for (uint32_t position = 0; position < 19; position++) {
        uint16_t indices[20];

        for (size_t i = 0; i < COUNT_OF(indices); i++)
            indices[i] = 0x7fff + i % 2;
        indices[position] = 0xfffe;
        indices[position + 1] = 3;

        const struct index_range range = indices_range(&(struct index_run){indices, 2, COUNT_OF(indices)});
        ck_assert_uint_eq(range.lowest, 3);
        ck_assert_uint_eq(range.highest, 0xfffe);
    }
}
END_TEST

START_TEST(changes_that_touch_are_joined_and_none_is_lost)
{
    struct store store = {.size = 10000};

    store_changed(&store, 0, 10);
    store_changed(&store, 10, 10);
    ck_assert_uint_eq(store.unsent_count, 1);
    for (uint32_t i = 1; i < MAX_UNSENT_SPANS; i++)
        store_changed(&store, 1000 * i, 10);
    store_changed(&store, 3020, 10);
    ck_assert_uint_eq(store.unsent_count, MAX_UNSENT_SPANS);
    ck_assert_mem_eq(&store.unsent[0], (&(struct span){0, 20}), sizeof(struct span));
    ck_assert_mem_eq(&store.unsent[3], (&(struct span){3000, 3030}), sizeof(struct span));
}
END_TEST

START_TEST(freed_neighbours_in_the_pool_make_one_gap)
{
    static struct chunk chunk;
    static struct stream stream = {.chunk = &chunk};
    static struct pool pool = {.stream = &stream};
    struct placement places[4], joined;

    options.pool_buffers = true;
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        ck_assert(pool_take(&pool, 1024, true, &places[i]));
        ck_assert_ptr_eq(places[i].buffer, places[0].buffer);
        ck_assert_uint_eq(places[i].span.start, 1024 * i);
    }
    pool_give_back(&pool, &places[0]);
    pool_give_back(&pool, &places[2]);
    pool_give_back(&pool, &places[1]);
    ck_assert(pool_take(&pool, 3 * 1024, true, &joined));
    ck_assert_uint_eq(joined.span.start, 0);
    pool_give_back(&pool, &joined);
    pool_give_back(&pool, &places[3]);
    ck_assert_ptr_null(pool.pages);
}
END_TEST

/* Released versions must go on reading this. The checksum is XXH3, as the xxhash library gives it. */
START_TEST(a_cache_entry_of_version_1_is_read)
{
    uint8_t entry[] = "d3d9glPB"
                      "\x01\0\0\0"
                      "\x5f\x87\0\0"
                      "\x11\0\0\0\0\0\0\0"
                      "\x22\0\0\0\0\0\0\0"
                      "CHECKSUM"
                      "binary";
    const size_t size = sizeof(entry) - 1;
    const uint64_t checksum = XXH3_64bits_withSeed("binary", 6, XXH3_64bits(entry, 32));
    uint32_t format = 0;

    memcpy(entry + 32, &checksum, sizeof(checksum));
    ck_assert_ptr_null(cache_entry_check(entry, size, 0x11, 0x22, &format));
    ck_assert_uint_eq(format, 0x875f);
    ck_assert_ptr_nonnull(cache_entry_check(entry, size, 0x12, 0x22, &format));
    for (size_t i = 0; i < size; i++) {
        entry[i] ^= 1;
        ck_assert_ptr_nonnull(cache_entry_check(entry, size, 0x11, 0x22, &format));
        entry[i] ^= 1;
    }
}
END_TEST

static uint32_t flushes;

static void GLAD_API_PTR count_flush(void)
{
    flushes++;
}

START_TEST(a_frame_that_began_long_ago_is_flushed_once_it_has_work)
{
    /* Flushing is llvmpipe's tuning, and not that of a driver that only runs on llvmpipe. */
    static const struct {
        const char *renderer;
        bool early_flush, flushes;
    } rows[] = {{"llvmpipe (LLVM 15.0.6, 256 bits)", true, true},
                {"llvmpipe (LLVM 15.0.6, 256 bits)", false, false},
                {"virgl (llvmpipe)", true, false},
                {"V3D 4.2", true, false}};
    static struct gl_device gl;

    glad_glFlush = count_flush;
    flushes = 0;
    options.early_flush = rows[_i].early_flush;
    gl.features.tuning = tuning_for(rows[_i].renderer, "4.5");
    gl.pacing = (struct pacing){.started_at = 1};
    pacing_note_draw(&gl, 3);
    ck_assert_uint_eq(flushes, 0);
    pacing_note_draw(&gl, UINT32_MAX);
    pacing_note_draw(&gl, 3);
    ck_assert_uint_eq(flushes, rows[_i].flushes);
}
END_TEST

START_TEST(a_list_is_shifted_whatever_its_length)
{
    uint16_t indices[21], list[22] = {0};

    options.simd = _i;
    for (size_t i = 0; i < COUNT_OF(indices); i++)
        indices[i] = 0x7ff8 + i;
    indices_write_list(list, &(struct index_run){indices, 2, COUNT_OF(indices)}, D3DPT_TRIANGLELIST, 7, -0x7ff0);
    for (size_t i = 0; i < COUNT_OF(list); i++)
        ck_assert_uint_eq(list[i], i < COUNT_OF(indices) ? 8 + i : 0);
}
END_TEST

/* Each block of the ring is marked with the frame that last kept it. The GPU is three frames behind. */
START_TEST(the_direct_ring_lends_only_what_finished_frames_had)
{
    static uint8_t memory[DIRECT_RING_SIZE];
    uint32_t owners[DIRECT_RING_SIZE / AREA_ALIGNMENT] = {0};
    struct direct_ring ring = {.memory = memory};
    uint32_t loans = 0, refusals = 0;

    for (uint32_t frame = 1; frame <= 3 * REMEMBERED_FRAMES; frame++) {
        const uint32_t finished = max_u32(frame, 4) - 4, size = frame * 40503 % AREA_CAPACITY;

        for (uint32_t chunk = 0; chunk < frame % 13; chunk++) {
            const uint8_t *lent = direct_ring_borrow(&ring, finished);

            *(lent ? &loans : &refusals) += 1;
            if (!lent)
                continue;
            ck_assert_int_le(lent - memory + AREA_CAPACITY, DIRECT_RING_SIZE);

            uint32_t *owner = &owners[(lent - memory) / AREA_ALIGNMENT], latest = 0;

            for (uint32_t offset = 0; offset < AREA_CAPACITY; offset += AREA_ALIGNMENT, owner++) {
                latest = max_u32(latest, *owner);
                *owner = offset < size ? frame : *owner;
            }
            ck_assert_uint_le(latest, finished);
            direct_ring_keep(&ring, size);
        }
        direct_ring_end_frame(&ring, frame);
    }
    ck_assert(refusals && loans > refusals);
}
END_TEST

UNIT_SUITE(stream)
{
    tcase_add_loop_test(tests, a_list_is_shifted_whatever_its_length, 0, 2);
    tcase_add_test(tests, the_direct_ring_lends_only_what_finished_frames_had);
    tcase_add_test(tests, strips_and_fans_become_lists_with_their_provoking_vertex_first);
    tcase_add_loop_test(tests, the_extremes_are_found_wherever_they_lie, 0, 2);
    tcase_add_test(tests, changes_that_touch_are_joined_and_none_is_lost);
    tcase_add_test(tests, freed_neighbours_in_the_pool_make_one_gap);
    tcase_add_loop_test(tests, a_frame_that_began_long_ago_is_flushed_once_it_has_work, 0, 4);
    tcase_add_test(tests, a_cache_entry_of_version_1_is_read);
}
