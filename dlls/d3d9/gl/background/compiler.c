#define LOG_CHANNEL CHANNEL_SHADER
#include "gl/compiler.h"

#include "gl/cache/held_binaries.h"
#include "gl/cache/program_cache.h"
#include "gl/render/link.h"
#include "platform/thread.h"
#include "support/list.h"

#include <stdlib.h>

enum {
    /* These bound the memory. Guesses leave room for what is wanted. */
    MAX_WAITING_GUESSES = 2048,
    MAX_KNOWN_UNITS = 4 * MAX_WAITING_GUESSES
};

enum unit_state {
    UNIT_MISSING,
    UNIT_WAITING,
    UNIT_BUILDING,
    UNIT_AT_HAND
};

/* What is linked in one go: a program, or a separate stage. */
struct unit {
    uint64_t hash;
    enum unit_state state;
    /* The rest holds while it waits or is being built. */
    enum urgency urgency;
    enum link_kind kind;
    struct list link;
    struct text sources[GLSL_STAGE_COUNT];
};

struct compiler {
    struct gl_features features;
    struct program_cache *cache;
    /* Both NULL until the first order. */
    struct platform_context *context;
    struct thread *thread;
    struct event *begun, *work;
    _Atomic bool stopping;

    /* For all below, and never held during a call to the driver. */
    struct mutex *lock;
    struct map units;
    struct list queues[URGENCY_COUNT];
    uint32_t waiting_count;
};

static void free_sources(struct unit *unit)
{
    for (size_t i = 0; i < GLSL_STAGE_COUNT; i++)
        text_free(&unit->sources[i]);
}

static void leave_queue(struct compiler *compiler, struct unit *unit, enum unit_state state)
{
    list_remove(&unit->link);
    compiler->waiting_count--;
    unit->state = state;
}

static struct unit *take_next(struct compiler *compiler)
{
    struct unit *unit = NULL;

    mutex_lock(compiler->lock);
    for (struct list *queue = compiler->queues; !unit && queue < compiler->queues + URGENCY_COUNT; queue++)
        unit = queue->next != queue ? CONTAINER_OF(queue->next, struct unit, link) : NULL;
    if (unit)
        leave_queue(compiler, unit, UNIT_BUILDING);
    mutex_unlock(compiler->lock);
    return unit;
}

/* One that fails is at hand too: the render thread tries it again, and says what is wrong. */
static void build(struct compiler *compiler, struct unit *unit, bool has_context)
{
    const char *sources[GLSL_STAGE_COUNT];

    for (size_t i = 0; i < GLSL_STAGE_COUNT; i++)
        sources[i] = text_chars(&unit->sources[i]);
    if (has_context && platform_context_hold(compiler->context)) {
        link_ahead(&compiler->features.dialect, compiler->cache, sources, unit->kind);
        platform_context_release(compiler->context);
    }
    free_sources(unit);
    mutex_lock(compiler->lock);
    unit->state = UNIT_AT_HAND;
    mutex_unlock(compiler->lock);
}

static bool attach(struct platform_context *context)
{
    char found[PLATFORM_FAILURE_SIZE];

    if (!platform_context_hold(context))
        return false;

    const bool attached = platform_context_attach(context, found);
    if (!attached)
        WARN("there is no second OpenGL context, so the render thread compiles: found %s", found);
    platform_context_release(context);
    return attached;
}

static void run(void *argument)
{
    struct compiler *compiler = argument;

    event_signal(compiler->begun);

    const bool has_context = attach(compiler->context);
    while (!compiler->stopping) {
        struct unit *unit = take_next(compiler);

        if (unit)
            build(compiler, unit, has_context);
        else
            event_wait(compiler->work);
    }
    if (has_context)
        platform_context_detach(compiler->context);
}

static bool start(struct compiler *compiler)
{
    if (compiler->thread || !thread_can_start() || !platform_context_can_create())
        return compiler->thread;
    if (!compiler->context)
        compiler->context = platform_context_create(false);
    compiler->thread = compiler->context ? thread_start(run, compiler) : NULL;
    /* A thread that has not begun could not be joined from a DllMain. */
    if (compiler->thread)
        event_wait_for(compiler->begun, compiler->thread, WAIT_FOR_EVER);
    return compiler->thread;
}

/* At the exit of a process, the system may have ended the thread while that held the lock. */
static bool is_usable(const struct compiler *compiler)
{
    return compiler && (!compiler->thread || thread_is_alive(compiler->thread));
}

struct compiler *compiler_create(const struct gl_features *features)
{
    const bool is_possible = features->has[EXTENSION_PROGRAM_BINARY] && !features->tuning.serves_one_thread;
    struct compiler *compiler = is_possible ? calloc(1, sizeof(*compiler)) : NULL;

    if (!compiler)
        return NULL;
    compiler->features = *features;
    compiler->cache = program_cache_open(features);
    compiler->begun = event_create();
    compiler->work = event_create();
    compiler->lock = mutex_create();
    compiler->units.key_size = sizeof(uint64_t);
    for (size_t i = 0; i < URGENCY_COUNT; i++)
        list_init(&compiler->queues[i]);
    if (compiler->begun && compiler->work && compiler->lock)
        return compiler;
    compiler_destroy(compiler);
    return NULL;
}

static void free_unit(void *entry, UNUSED void *context)
{
    free_sources(entry);
    free(entry);
}

void compiler_destroy(struct compiler *compiler)
{
    if (!is_usable(compiler))
        return;
    if (compiler->thread) {
        compiler->stopping = true;
        event_signal(compiler->work);
        thread_join(compiler->thread);
        held_binaries_drop();
    }
    if (compiler->context)
        platform_context_destroy(compiler->context);
    map_clear(&compiler->units, free_unit, NULL);
    program_cache_close(compiler->cache);
    event_destroy(compiler->begun);
    event_destroy(compiler->work);
    mutex_destroy(compiler->lock);
    free(compiler);
}

static enum link_kind unit_sources(const struct gl_program *program, uint32_t index,
                                   const char *sources[GLSL_STAGE_COUNT])
{
    const enum glsl_stage own = index ? GLSL_FRAGMENT : GLSL_VERTEX;

    for (enum glsl_stage stage = 0; stage < GLSL_STAGE_COUNT; stage++)
        sources[stage] = !program->separable || stage == own ? text_chars(&program->sources[stage]) : "";
    return program->separable ? LINK_SEPARABLE : program->captures ? LINK_CAPTURING : LINK_WHOLE;
}

struct compile_ticket compiler_ticket(const struct gl_program *program)
{
    struct compile_ticket ticket = {.count = program->separable ? 2 : 1};

    for (uint32_t i = 0; i < ticket.count; i++) {
        const char *sources[GLSL_STAGE_COUNT];
        const enum link_kind kind = unit_sources(program, i, sources);

        ticket.hashes[i] = link_hash(sources, kind);
    }
    return ticket;
}

static bool forget_if_at_hand(void *entry, UNUSED void *context)
{
    if (((const struct unit *)entry)->state != UNIT_AT_HAND)
        return false;
    free(entry);
    return true;
}

/* Needs the lock. NULL when out of memory. */
static struct unit *find_unit(struct compiler *compiler, uint64_t hash)
{
    struct unit *unit = map_find(&compiler->units, &hash);

    if (unit)
        return unit;
    if (compiler->units.count % MAX_KNOWN_UNITS == MAX_KNOWN_UNITS - 1)
        map_remove_some(&compiler->units, forget_if_at_hand, NULL);
    if ((unit = map_add_zeroed(&compiler->units, &hash, sizeof(*unit))))
        unit->state = program_cache_has(compiler->cache, hash) ? UNIT_AT_HAND : UNIT_MISSING;
    return unit;
}

static bool enter_queue(struct compiler *compiler, struct unit *unit, const struct gl_program *program, uint32_t index,
                        enum urgency urgency)
{
    const char *sources[GLSL_STAGE_COUNT];
    bool failed = urgency == URGENCY_GUESSED && compiler->waiting_count >= MAX_WAITING_GUESSES;

    unit->kind = unit_sources(program, index, sources);
    for (size_t i = 0; i < GLSL_STAGE_COUNT && !failed; i++) {
        text_append(&unit->sources[i], sources[i], strlen(sources[i]));
        failed = unit->sources[i].failed;
    }
    if (failed) {
        free_sources(unit);
        return false;
    }
    unit->state = UNIT_WAITING;
    unit->urgency = urgency;
    list_append(&compiler->queues[urgency], &unit->link);
    compiler->waiting_count++;
    return true;
}

static bool order_unit(struct compiler *compiler, struct unit *unit, const struct gl_program *program, uint32_t index,
                       enum urgency urgency)
{
    if (unit->state == UNIT_WAITING && urgency < unit->urgency) {
        list_remove(&unit->link);
        list_append(&compiler->queues[unit->urgency = urgency], &unit->link);
    }
    return unit->state != UNIT_MISSING || enter_queue(compiler, unit, program, index, urgency);
}

bool compiler_order(struct compiler *compiler, const struct gl_program *program, enum urgency urgency)
{
    const struct compile_ticket ticket = compiler_ticket(program);
    bool ordered = true;

    if (!is_usable(compiler))
        return false;
    if (compiler_has(compiler, &ticket))
        return true;
    if (!start(compiler))
        return false;

    mutex_lock(compiler->lock);
    for (uint32_t i = 0; i < ticket.count && ordered; i++) {
        struct unit *unit = find_unit(compiler, ticket.hashes[i]);

        ordered = unit && order_unit(compiler, unit, program, i, urgency);
    }
    mutex_unlock(compiler->lock);
    event_signal(compiler->work);
    return ordered;
}

bool compiler_has(struct compiler *compiler, const struct compile_ticket *ticket)
{
    bool has = true;

    if (!is_usable(compiler))
        return true;
    mutex_lock(compiler->lock);
    for (uint32_t i = 0; i < ticket->count && has; i++) {
        const struct unit *unit = find_unit(compiler, ticket->hashes[i]);

        has = !unit || unit->state == UNIT_AT_HAND;
    }
    mutex_unlock(compiler->lock);
    return has;
}

void compiler_withdraw(struct compiler *compiler, const struct compile_ticket *ticket)
{
    if (!is_usable(compiler))
        return;
    mutex_lock(compiler->lock);
    for (uint32_t i = 0; i < ticket->count; i++) {
        struct unit *unit = find_unit(compiler, ticket->hashes[i]);

        if (unit && unit->state == UNIT_WAITING) {
            leave_queue(compiler, unit, UNIT_AT_HAND);
            free_sources(unit);
        } else if (unit && unit->state == UNIT_MISSING) {
            unit->state = UNIT_AT_HAND;
        }
    }
    mutex_unlock(compiler->lock);
}
