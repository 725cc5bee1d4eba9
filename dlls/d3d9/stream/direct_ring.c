#include "stream/direct_ring.h"

uint8_t *direct_ring_borrow(struct direct_ring *ring, uint32_t frames_finished)
{
    const uint32_t left_in_round = DIRECT_RING_SIZE - ring->position % DIRECT_RING_SIZE;
    const uint64_t start = ring->position + (left_in_round < AREA_CAPACITY ? left_in_round : 0);
    const uint64_t oldest_in_use = ring->frame_ends[frames_finished % REMEMBERED_FRAMES];

    if (!ring->memory || start + AREA_CAPACITY > oldest_in_use + DIRECT_RING_SIZE)
        return NULL;
    ring->position = start;
    return ring->memory + start % DIRECT_RING_SIZE;
}

void direct_ring_keep(struct direct_ring *ring, uint32_t size)
{
    ring->position += round_up(size, AREA_ALIGNMENT);
}

void direct_ring_end_frame(struct direct_ring *ring, uint32_t frames_submitted)
{
    ring->frame_ends[frames_submitted % REMEMBERED_FRAMES] = ring->position;
}
