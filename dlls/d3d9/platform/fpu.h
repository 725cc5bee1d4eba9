/* The floating-point control registers. */
#ifndef PLATFORM_FPU_H
#define PLATFORM_FPU_H

#include "support/util.h"

struct fpu_state {
    uint16_t x87_control;
    uint32_t sse_control;
};

/* Gives the thread the defaults that libraries expect, and returns what it had. */
struct fpu_state fpu_enter_default(void);
void fpu_restore(struct fpu_state state);
/* What CreateDevice documents: x87 in single precision, rounding to nearest, with every exception masked. */
void fpu_use_single_precision(void);

#endif
