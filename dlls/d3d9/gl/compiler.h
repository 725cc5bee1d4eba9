/* Compiles programs on a thread and a context of its own, and leaves their binaries where the render thread looks for
 * them. The two threads share no OpenGL object, and neither ever waits for the other.
 *
 * All functions are for the thread that records commands, and accept a NULL compiler. */
#ifndef GL_COMPILER_H
#define GL_COMPILER_H

#include "gl/commands.h"

struct compiler;

/* Names what a program is linked from: itself, or its two stages. */
struct compile_ticket {
    uint64_t hashes[2];
    uint32_t count;
};

enum urgency {
    /* A draw could use it now. */
    URGENCY_WANTED,
    URGENCY_GUESSED,
    URGENCY_COUNT
};

/* NULL if the driver gives no binaries, or serves one thread only. The thread starts with the first order. */
struct compiler *compiler_create(const struct gl_features *features);
void compiler_destroy(struct compiler *compiler);

/* A program has its sources only until it is first sent to the render thread; these two need them. */
struct compile_ticket compiler_ticket(const struct gl_program *program);
/* Orders what is not at hand. False if that cannot be done now. */
bool compiler_order(struct compiler *compiler, const struct gl_program *program, enum urgency urgency);

/* Whether the render thread can have it without compiling, or waiting for that is of no use. */
bool compiler_has(struct compiler *compiler, const struct compile_ticket *ticket);
/* The render thread is about to build it, so it counts as at hand. */
void compiler_withdraw(struct compiler *compiler, const struct compile_ticket *ticket);

#endif
