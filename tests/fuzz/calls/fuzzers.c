/* The two fuzzers that go through the API. An OpenGL error, or a program that the driver refuses, is a finding. */
#include "session.h"

#include "stress/allocator.h"

static _Thread_local uint32_t allocations_to_failure;

static bool count_down(UNUSED size_t size)
{
    return allocations_to_failure && !--allocations_to_failure;
}

static const struct action *take_action(struct input *input)
{
    static const struct action *const tables[] = {resource_actions, state_actions, drawing_actions};
    const struct action *action = TAKE_FROM(input, tables);
    uint32_t total = 0;

    for (const struct action *other = action; other->run; other++)
        total += other->weight;
    for (uint32_t chosen = take_below(input, total); chosen >= action->weight; action++)
        chosen -= action->weight;
    return action;
}

static void run_calls(struct input *input)
{
    struct session session;

    session_begin(&session, input);
    allocation_fails = count_down;
    while (input->size) {
        allocations_to_failure = take_chance(input, 32) ? 1 + take_below(input, 6) : 0;
        take_action(input)->run(&session);
    }
    session_end(&session);
}

/* One draw, with much state that bears on its program. */
static void run_shaders(struct input *input)
{
    struct session session;

    session_begin(&session, input);
    for (uint32_t i = take_below(input, 4); i; i--) {
        make_texture(&session);
        set_texture(&session);
    }
    for (uint32_t i = take_below(input, 24); i; i--) {
        set_render_state(&session);
        set_stage_state(&session);
    }
    if (!take_chance(input, 4))
        make_shader(&session, true);
    if (!take_chance(input, 4))
        make_shader(&session, false);
    set_layout(&session);
    draw_from_memory(&session);
    session_end(&session);
}

const struct fuzzer calls_fuzzer = {"calls", run_calls, NULL}, shaders_fuzzer = {"shaders", run_shaders, NULL};
