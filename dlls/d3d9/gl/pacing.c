/* A driver starts on what it was given when it is flushed. Left until Present, that has the render thread and the GPU
 * take turns; so a frame that keeps this thread busy is flushed in parts. */
#include "gl/device.h"

#include "platform/thread.h"
#include "support/options.h"

enum {
    /* Work is counted in vertices, only so that the clock is seldom read. */
    WORK_OF_A_DRAW = 64,
    WORK_BETWEEN_LOOKS = 1024,
    FLUSH_INTERVAL_NS = 500000
};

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
