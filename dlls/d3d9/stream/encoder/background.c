/* Decides when a new program is compiled in the background, and what draws in the meantime. */
#define LOG_CHANNEL CHANNEL_SHADER
#include "stream/encoder/encoding.h"

#include "platform/thread.h"
#include "shader/general.h"
#include "support/log.h"
#include "support/options.h"

#include <stdlib.h>

enum {
    /* A general program costs as much as several lean ones, so this many of a frame do not call for it. */
    FEW_PROGRAMS = 3,
    /* For a program that never presents. */
    LONGEST_ADMISSION_PAUSE_NS = NS_PER_SECOND / 10
};

/* The lean key, with the general program and its plan. It is in no map. */
struct substitute {
    struct program program;
    struct general_settings settings;
    uint32_t frame;
};

struct compiler *background_compiler(struct encoder *encoder)
{
    struct background *background = &encoder->background;

    if (!background->compiler && options.background_compile)
        background->compiler = compiler_create(&encoder->stream->features);
    return background->compiler;
}

void background_stop(struct encoder *encoder)
{
    compiler_destroy(encoder->background.compiler);
    encoder->background = (struct background){0};
}

void background_end_frame(struct encoder *encoder)
{
    struct background *background = &encoder->background;

    background->frame++;
    background->compiled_in_frame = 0;
    background->admitted_at = 0;
    if (encoder->plain_program && encoder->plain_program->status == PROGRAM_SUBSTITUTE)
        encoder->dirty |= DIRTY_PROGRAM;
}

struct program *program_hurry(struct encoder *encoder, struct program *program)
{
    if (!program || program->status == PROGRAM_READY)
        return program;
    if (!compiler_has(background_compiler(encoder), &program->ticket)) {
        compiler_withdraw(encoder->background.compiler, &program->ticket);
        encoder->background.waiting_chunks = encoder->stream->chunk_number + 1;
    }
    program->status = PROGRAM_READY;
    return program;
}

/* A driver finishes a program at its first draw, so those that were waited for come in one to a frame. */
static bool admit(struct background *background, const struct program *program)
{
    const uint64_t now = time_now_ns();

    if ((background->admitted_at && now - background->admitted_at < LONGEST_ADMISSION_PAUSE_NS) ||
        !compiler_has(background->compiler, &program->ticket))
        return false;
    NOTE("a program from the background comes into use");
    background->admitted_at = now;
    return true;
}

/* While a frame waits for the render thread to compile, more work would only take the cores and the driver's locks. */
static void order(struct encoder *encoder, struct program *program)
{
    struct background *background = &encoder->background;

    if (background->waiting_chunks && !stream_has_run(encoder->stream, background->waiting_chunks))
        return;
    background->waiting_chunks = 0;
    if (compiler_order(background->compiler, program->gl, URGENCY_WANTED))
        program->status = PROGRAM_ORDERED;
    else
        program_hurry(encoder, program);
}

bool program_poll(struct encoder *encoder, struct program *program)
{
    if (program->status == PROGRAM_NEW)
        program->status = compiler_has(background_compiler(encoder), &program->ticket) ? PROGRAM_READY : PROGRAM_WANTED;
    if (program->status == PROGRAM_WANTED)
        order(encoder, program);
    if (program->status == PROGRAM_ORDERED && admit(&encoder->background, program))
        program->status = PROGRAM_READY;
    return program->status == PROGRAM_READY;
}

static struct program *general_for(struct encoder *encoder, const struct program *lean)
{
    struct shader_key key;

    general_key_build(&key, &lean->key);
    return program_request(encoder, &key);
}

/* Without memory, the lean program is waited for after all. */
static struct program *substitute(struct encoder *encoder, struct program *lean)
{
    if (lean->substitute)
        return lean->substitute;
    /* The render thread can compile while the rest of the frame is recorded. */
    if (encoder->background.waiting_chunks == encoder->stream->chunk_number + 1)
        stream_submit(encoder->stream);

    const struct program *general = program_hurry(encoder, general_for(encoder, lean));
    struct substitute *made = general ? calloc(1, sizeof(*made)) : NULL;

    if (!made)
        return program_hurry(encoder, lean);
    NOTE("a general program serves a new state");
    memcpy(&made->program.key, &lean->key, sizeof(lean->key));
    made->program.plan = general->plan;
    made->program.gl = general->gl;
    made->program.status = PROGRAM_SUBSTITUTE;
    made->frame = encoder->background.frame;
    general_plan_fit(&made->program.plan, &made->settings, &lean->key, &lean->plan);
    return lean->substitute = &made->program;
}

static struct program *force_general(struct encoder *encoder, struct program *lean)
{
    const bool has_served = lean->substitute && CONTAINER_OF(lean->substitute, struct substitute, program)->frame !=
                                                    encoder->background.frame;

    return options.force_general == FORCE_GENERAL_FIRST_FRAME && has_served ? program_hurry(encoder, lean)
                                                                            : substitute(encoder, lean);
}

/* Whether a lean program that is not at hand had better be compiled at once. Once that has happened a few times, the
 * caches are seen to be cold, and the general program is ordered for the states to come. */
static bool is_worth_waiting_for(struct encoder *encoder, const struct program *lean)
{
    struct background *background = &encoder->background;

    if (background->compiled >= FEW_PROGRAMS) {
        struct program *general = general_for(encoder, lean);

        if (general && (background->compiled_in_frame >= FEW_PROGRAMS || general->status == PROGRAM_READY ||
                        program_poll(encoder, general)))
            return false;
    }
    background->compiled++;
    background->compiled_in_frame++;
    return true;
}

struct program *background_choose(struct encoder *encoder, struct program *lean)
{
    if (encoder->wants_lean || !general_serves(&lean->key, &encoder->inputs))
        return program_hurry(encoder, lean);
    if (options.force_general)
        return force_general(encoder, lean);
    if (lean->status == PROGRAM_NEW &&
        (compiler_has(background_compiler(encoder), &lean->ticket) || is_worth_waiting_for(encoder, lean)))
        return program_hurry(encoder, lean);
    return program_poll(encoder, lean) ? lean : substitute(encoder, lean);
}
