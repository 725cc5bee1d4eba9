/* A driver starts on what it was given when it is flushed. Left until Present, that has the render thread and the GPU
 * take turns; so a frame that keeps this thread busy is flushed in parts. */
#include "gl/device.h"

#include "platform/thread.h"
#include "support/options.h"

enum {
    /* Work is counted in vertices, only so that the clock is seldom read. */
    WORK_OF_A_DRAW = 64,
    WORK_BETWEEN_LOOKS = 1024,
    FLUSH_INTERVAL_NS = 500000,
    /* Whole lines and triangles, and an even number, so that a strip keeps its winding. */
    LLVMPIPE_PIECE_LENGTH = 6 * 2048
};

/* llvmpipe transforms on this thread, and keeps every triangle in memory until it has been flushed and drawn. The C
 * library gives a large amount back to the system in every frame, which can take longer than the drawing. */
uint32_t pacing_piece_length(const struct gl_features *features)
{
    return options.early_flush && features->is_llvmpipe ? LLVMPIPE_PIECE_LENGTH : UINT32_MAX;
}

void pacing_note_draw(struct pacing *pacing, uint32_t vertices)
{
    if (!options.early_flush)
        return;
    pacing->work += WORK_OF_A_DRAW + min_u32(vertices, WORK_BETWEEN_LOOKS);
    if (pacing->work < WORK_BETWEEN_LOOKS && pacing->started_at)
        return;

    const uint64_t now = time_now_ns();
    pacing->work = 0;
    if (!pacing->started_at) {
        pacing->started_at = now;
    } else if (now - pacing->started_at >= FLUSH_INTERVAL_NS) {
        glFlush();
        pacing->started_at = now;
    }
}
