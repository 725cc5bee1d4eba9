/* All that the library does for one driver only. A row needs a measurement on that driver: what helps one can cost
 * another dearly, as each flush costs a tiler its whole target, and a virtual machine a call to its host. */
#include "gl/driver/driver.h"

#include "support/options.h"

#define WHOLE_DRAWS UINT32_MAX

static const struct {
    /* How GL_RENDERER begins. */
    const char *renderer;
    struct gl_tuning tuning;
} drivers[] = {
    /* It transforms on the calling thread, and keeps every triangle in memory until that has been flushed and drawn.
     * The C library gives a large amount back to the system in every frame, which can take longer than the drawing.
     * A piece is whole lines and triangles, and an even number of them, so that a strip keeps its winding. */
    {"llvmpipe",
     {.is_software = true, .flush_interval_ns = 500000, .piece_length = 6 * 2048, .prefers_window_format = true}},
    {"softpipe", {.is_software = true, .piece_length = WHOLE_DRAWS}},
    /* Where it reaches its host through a socket, all contexts write to that without a lock. Its name does not tell. */
    {"virgl", {.piece_length = WHOLE_DRAWS, .serves_one_thread = true}},
    /* Any other. */
    {"", {.piece_length = WHOLE_DRAWS}},
};

struct gl_tuning tuning_for(const char *renderer, const char *version)
{
    size_t row = 0;

    while (strncmp(renderer, drivers[row].renderer, strlen(drivers[row].renderer)) != 0)
        row++;

    struct gl_tuning tuning = drivers[row].tuning;
    if (!options.early_flush) {
        tuning.flush_interval_ns = 0;
        tuning.piece_length = WHOLE_DRAWS;
    }
    tuning.prefers_window_format &= options.blit_present;
    /* Mesa's drivers for GPUs queue their calls for a thread. The queue cuts a multi-draw that does not fit in its
     * present block, and numbers the draws of each part from 0. It never cuts an indirect one. */
    tuning.needs_indirect_draws = !tuning.is_software && strstr(version, "Mesa");
    /* virgl and zink name what they draw with. */
    tuning.shades_on_cpu = tuning.is_software || strstr(renderer, "LLVMPIPE");
    return tuning;
}
