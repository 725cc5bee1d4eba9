#include "platform/fpu.h"

#if defined(__i386__) || defined(__x86_64__)

#include <xmmintrin.h>

enum {
    X87_EXCEPTION_MASKS = 0x3f,
    X87_PRECISION_AND_ROUNDING = 0xf00,
    X87_DEFAULT = 0x27f,
    SSE_DEFAULT = 0x1f80
};

static uint16_t x87_get(void)
{
    uint16_t control = 0;

    __asm__ volatile("fnstcw %0" : "=m"(control));
    return control;
}

/* A pending exception would be raised as soon as it was unmasked. */
static void x87_set(uint16_t control)
{
    __asm__ volatile("fnclex; fldcw %0" : : "m"(control));
}

struct fpu_state fpu_enter_default(void)
{
    const struct fpu_state state = {x87_get(), _mm_getcsr()};

    fpu_restore((struct fpu_state){X87_DEFAULT, SSE_DEFAULT});
    return state;
}

void fpu_restore(struct fpu_state state)
{
    x87_set(state.x87_control);
    _mm_setcsr(state.sse_control);
}

void fpu_use_single_precision(void)
{
    /* 64-bit Windows leaves x87 alone; outside Windows the C library relies on it for `long double`. */
#if defined(_WIN32) && defined(__i386__)
    x87_set((x87_get() & ~X87_PRECISION_AND_ROUNDING) | X87_EXCEPTION_MASKS);
#endif
}

#else

struct fpu_state fpu_enter_default(void)
{
    return (struct fpu_state){0};
}

void fpu_restore(UNUSED struct fpu_state state)
{
}

void fpu_use_single_precision(void)
{
}

#endif
