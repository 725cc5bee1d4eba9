/* Each allocation fails once. A call is repeated until it gets through, and the picture must then be right; the leak
 * check at exit finds what a failure left behind. */
#include "stress/allocator.h"
#include "stress/stress.h"

#include <execinfo.h>
#include <pthread.h>
#include <stdio.h>

enum {
    MOST_FAILURES = 8192
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static uint64_t failed[MOST_FAILURES];
static _Atomic uint32_t failure_count;
/* The first failure in a call may end it, so the allocations after it have their turn when it is repeated. */
static _Atomic bool armed;

/* Allocations are told apart by their callers and their size. */
static bool fail_if_new(size_t size)
{
    void *callers[24];
    uint64_t identity = size;
    bool is_new = armed;

    for (int i = backtrace(callers, COUNT_OF(callers)) - 1; i >= 0; i--)
        identity = (identity ^ (uintptr_t)callers[i]) * 0x100000001b3;
    pthread_mutex_lock(&lock);
    for (uint32_t i = 0; i < failure_count; i++)
        is_new &= failed[i] != identity;
    if (is_new && failure_count < MOST_FAILURES)
        failed[failure_count++] = identity;
    armed &= !is_new;
    pthread_mutex_unlock(&lock);
    return is_new;
}

static uint32_t begin_attempt(void)
{
    armed = true;
    return failure_count;
}

static bool must_repeat(struct source_line at, HRESULT result, uint32_t failures_before)
{
    armed = false;
    if (SUCCEEDED(result))
        return false;
    if (failure_count == failures_before || (result != E_OUTOFMEMORY && result != D3DERR_OUTOFVIDEOMEMORY))
        require_ok_at(at, "the call", result);
    return true;
}

#define INSIST(call) for (uint32_t before = 0; before = begin_attempt(), must_repeat(HERE, call, before);)

static void stop_failing(void *unused)
{
    (void)unused;
    allocation_fails = NULL;
}

static HRESULT create_factory(IDirect3D9 **factory)
{
    return (*factory = Direct3DCreate9(D3D_SDK_VERSION)) ? D3D_OK : E_OUTOFMEMORY;
}

static HRESULT record_block(IDirect3DDevice9 *device, IDirect3DStateBlock9 **block)
{
    TRY(device, BeginStateBlock);
    INVOKE(device, SetRenderState, D3DRS_FOGENABLE, FALSE);

    const HRESULT result = INVOKE(device, LightEnable, 40, FALSE);
    TRY(device, EndStateBlock, block);
    if (FAILED(result))
        INVOKE(*block, Release);
    return result;
}

static void use_the_rest(IDirect3DDevice9 *device, const struct props *props, D3DPRESENT_PARAMETERS *parameters)
{
    static const D3DVERTEXELEMENT9 elements[] = {ELEMENT(0, 0, FLOAT3, POSITION, 0), D3DDECL_END()};
    /* vs_1_1: dcl_position v0, then mov oPos, v0. */
    static const DWORD code[] = {0xfffe0101, D3DSIO_DCL, 0x80000000, 0x900f0000,
                                 D3DSIO_MOV, 0xc00f0000, 0x90e40000, D3DSIO_END};
    static const PALETTEENTRY palette[256];
    IDirect3DVertexDeclaration9 *declaration;
    IDirect3DVertexShader9 *shader;
    IDirect3DVolumeTexture9 *volume;
    IDirect3DVertexBuffer9 *processed;
    IDirect3DSurface9 *plain;
    IDirect3DStateBlock9 *block;
    IDirect3DSwapChain9 *chain;

    INSIST(INVOKE(device, CreateVertexDeclaration, elements, &declaration));
    INSIST(INVOKE(device, CreateVertexShader, code, &shader));
    INSIST(INVOKE(device, CreateVolumeTexture, 4, 4, 4, 0, 0, D3DFMT_L8, D3DPOOL_SYSTEMMEM, &volume, NULL));
    INSIST(INVOKE(device, CreateVertexBuffer, 200000, 0, D3DFVF_XYZRHW | D3DFVF_DIFFUSE, 0, &processed, NULL));
    INSIST(INVOKE(device, CreateOffscreenPlainSurface, 32, 32, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM, &plain, NULL));
    INSIST(INVOKE(device, CreateAdditionalSwapChain, parameters, &chain));
    INSIST(record_block(device, &block));
    INSIST(INVOKE(block, Apply));
    INSIST(INVOKE(device, SetPaletteEntries, 3, palette));
    INSIST(INVOKE(volume, SetPrivateData, &IID_IUnknown, code, sizeof(code), 0));
    INSIST(INVOKE(device, SetCursorProperties, 0, 0, plain));
    INSIST(INVOKE(chain, Present, NULL, &RECTANGLE(1, 1, 9, 9), NULL, NULL, 0));
    INSIST(INVOKE(chain, GetFrontBufferData, plain));
    INSIST(INVOKE(device, EvictManagedResources));

    CALL(device, SetVertexDeclaration, declaration);
    CALL(device, SetVertexShader, shader);
    CALL(device, SetStreamSource, 0, props->vertices, 0, 16);
    INSIST(INVOKE(device, ProcessVertices, 0, 0, 4, processed, NULL, 0));
    CALL(device, SetStreamSource, 0, processed, 0, 20);
    INSIST(INVOKE(device, DrawPrimitive, D3DPT_POINTLIST, 0, 4));

    IUnknown *const objects[] = {(IUnknown *)declaration, (IUnknown *)shader, (IUnknown *)volume, (IUnknown *)processed,
                                 (IUnknown *)plain,       (IUnknown *)block,  (IUnknown *)chain};
    FOR_EACH (object, objects)
        CHECK_EQUAL(INVOKE(*object, Release), 0);
}

/* Enough for a general program, and twice, so that the lean ones are ordered. */
static void draw_new_states(IDirect3DDevice9 *device)
{
    static const float points[4] = {0, 0, 0, 1};

    CALL(device, SetVertexShader, NULL);
    CALL(device, SetFVF, D3DFVF_XYZRHW);
    for (uint32_t round = 0; round < 2; round++) {
        for (D3DTEXTUREOP op = D3DTOP_SUBTRACT; op >= D3DTOP_MODULATE; op--) {
            set_color_stage(device, 0, op, D3DTA_DIFFUSE, D3DTA_TFACTOR);
            INSIST(INVOKE(device, DrawPrimitiveUP, D3DPT_POINTLIST, 1, points, sizeof(points)));
        }
        INSIST(read_corner(device, &(D3DCOLOR){0}));
    }
    set_color_stage(device, 0, D3DTOP_MODULATE, D3DTA_TEXTURE, D3DTA_CURRENT);
}

static void fail_each_allocation(void)
{
    D3DPRESENT_PARAMETERS parameters = default_present_parameters(create_window(TARGET_SIZE, TARGET_SIZE));
    const uint32_t failures_before = failure_count;
    struct props props = {0};
    IDirect3D9 *factory;
    IDirect3DDevice9 *device;
    D3DCOLOR seen = 0;

    allocation_fails = fail_if_new;
    defer(stop_failing, NULL);
    INSIST(create_factory(&factory));
    INSIST(INVOKE(factory, CreateDevice, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, parameters.hDeviceWindow,
                  D3DCREATE_MIXED_VERTEXPROCESSING | D3DCREATE_MULTITHREADED, &parameters, &device));
    INSIST(INVOKE(device, Reset, &parameters));
    INSIST(props_create(&props, device, CYAN));
    use_the_rest(device, &props, &parameters);
    draw_new_states(device);
    INSIST(props_draw(&props, device));
    INSIST(read_corner(device, &seen));
    INSIST(INVOKE(device, Present, NULL, NULL, NULL, NULL));
    CHECK_COLOR(seen, CYAN, 0);
    props_release(&props);
    CHECK_EQUAL(INVOKE(device, Release), 0);
    CHECK_EQUAL(INVOKE(factory, Release), 0);
    printf("  %u allocations failed\n", failure_count - failures_before);
    CHECK(failure_count - failures_before > 100 && failure_count < MOST_FAILURES);
}

TEST_WITHOUT_DEVICE(memory, each_allocation_fails_once)
{
    fail_each_allocation();
}

TEST_WITHOUT_DEVICE_WITH_OPTIONS(memory, each_allocation_fails_once_beside_the_compiler,
                                 "background_compile=on;shader_cache=off")
{
    fail_each_allocation();
}

TEST_WITHOUT_DEVICE_WITH_OPTIONS(memory, each_allocation_fails_once_with_the_tools_on,
                                 "hud=on;multisample=4;capture_frame=2;capture_dir=build/test/stress-capture")
{
    fail_each_allocation();
}
