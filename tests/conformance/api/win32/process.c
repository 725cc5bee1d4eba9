/* What the DLL exports, and what a device does to the threads that call it. */
#include "conformance/common/common.h"

#include <xmmintrin.h>

enum {
    /* Rounding toward zero with all exceptions masked: in extended precision, and flushing to zero. */
    X87_UNUSUAL = 0x0f7f,
    SSE_UNUSUAL = 0xff80,
    X87_SINGLE_PRECISION = 0x007f,
    SSE_STATUS_FLAGS = 0x3f,
    THREAD_COUNT = 4
};

TEST(process, exports)
{
    static const char *const names[] = {
        "Direct3DCreate9",    "Direct3DCreate9Ex",        "Direct3DShaderValidatorCreate9",
        "DebugSetMute",       "D3DPERF_BeginEvent",       "D3DPERF_EndEvent",
        "D3DPERF_GetStatus",  "D3DPERF_QueryRepeatFrame", "D3DPERF_SetMarker",
        "D3DPERF_SetOptions", "D3DPERF_SetRegion"};

    (void)device;
    FOR_EACH (name, names)
        CHECK_THAT(GetProcAddress(GetModuleHandleA("d3d9.dll"), *name) != NULL, "%s is not exported", *name);
    CHECK_EQUAL(D3DPERF_GetStatus(), 0);
}

static uint16_t exchange_x87_control(uint16_t word)
{
    uint16_t previous;

    __asm__ volatile("fnstcw %0; fldcw %1" : "=m"(previous) : "m"(word));
    return previous;
}

static void check_modes_after_use(DWORD behavior, uint16_t expected_x87)
{
    const uint16_t x87_before = exchange_x87_control(X87_UNUSUAL);
    const unsigned sse_before = _mm_getcsr();

    _mm_setcsr(SSE_UNUSUAL);
    IDirect3DDevice9 *device = create_device(D3DCREATE_HARDWARE_VERTEXPROCESSING | behavior);
    set_matrix(device, D3DTS_WORLD, matrix_scaling(0.7f, 0.3f, 0.9f));
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    draw_transformed_quad(device, 0.5f, GREEN);
    CHECK_CENTER(device, GREEN, 0);
    CHECK_EQUAL(exchange_x87_control(x87_before), expected_x87);
    CHECK_EQUAL(_mm_getcsr() & ~SSE_STATUS_FLAGS, SSE_UNUSUAL);
    _mm_setcsr(sse_before);
}

TEST(process, floating_point_modes_change_only_as_documented)
{
    (void)device;
    check_modes_after_use(D3DCREATE_FPU_PRESERVE, X87_UNUSUAL);
    /* 64-bit Windows leaves x87 alone. */
    check_modes_after_use(0, sizeof(void *) == 4 ? X87_SINGLE_PRECISION : X87_UNUSUAL);
}

struct worker {
    IDirect3DDevice9 *device;
    LONG index;
    unsigned failures;
};

/* Uses only calls that need no device state, so that the picture does not depend on the order of the threads. */
static DWORD WINAPI work(void *argument)
{
    struct worker *worker = argument;

    for (LONG y = 0; y < TARGET_SIZE; ++y) {
        const D3DRECT row = {worker->index * 8, y, worker->index * 8 + 8, y + 1};
        IDirect3DCubeTexture9 *cube;

        worker->failures += FAILED(INVOKE(worker->device, Clear, 1, &row, D3DCLEAR_TARGET, GREEN, 0, 0));
        if (SUCCEEDED(
                INVOKE(worker->device, CreateCubeTexture, 2, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &cube, NULL)))
            worker->failures += INVOKE(cube, Release);
        else
            ++worker->failures;
    }
    return 0;
}

TEST(process, threads_share_a_multithreaded_device)
{
    struct worker workers[THREAD_COUNT];
    HANDLE threads[THREAD_COUNT];

    if (sizeof(void *) == 4 && getenv("D3D9GL_EMULATED_I386"))
        skip_case("under qemu-i386, Wine fails with several short-lived threads even without Direct3D");
    device = create_device(D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_FPU_PRESERVE | D3DCREATE_MULTITHREADED);
    for (LONG i = 0; i < THREAD_COUNT; ++i) {
        workers[i] = (struct worker){device, i, 0};
        threads[i] = CreateThread(NULL, 0, work, &workers[i], 0, NULL);
    }
    CHECK_EQUAL(WaitForMultipleObjects(THREAD_COUNT, threads, TRUE, INFINITE), WAIT_OBJECT_0);
    for (LONG i = 0; i < THREAD_COUNT; ++i) {
        CHECK_EQUAL(workers[i].failures, 0);
        CloseHandle(threads[i]);
    }
    CHECK_RECTANGLE(read_target(device), RECTANGLE(0, 0, THREAD_COUNT * 8, TARGET_SIZE), GREEN, BACKGROUND);
}
