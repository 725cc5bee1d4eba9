/* Sets a case up and tears it down. Cases share a device, since a new one costs seconds under emulation. */
#include "internal.h"

enum {
    /* Lights that are switched off between cases. A state block does not touch those set after its capture. */
    RESTORED_LIGHTS = 32
};

struct deferred {
    void (*action)(void *);
    void *argument;
    struct deferred *next;
};

static struct deferred *deferred;

static struct {
    IDirect3D9 *direct3d;
    HWND window;
    IDirect3DDevice9 *device;
    IDirect3DSurface9 *back_buffer, *depth;
    IDirect3DStateBlock9 *defaults;
    ULONG idle_references;
    bool restored;
} shared;

void defer(void (*action)(void *), void *argument)
{
    struct deferred *entry = malloc(sizeof(*entry));

    if (!entry)
        abort();
    *entry = (struct deferred){action, argument, deferred};
    deferred = entry;
}

static void run_deferred(const struct test_case *test)
{
    (void)test;
    while (deferred) {
        const struct deferred entry = *deferred;

        free(deferred);
        deferred = entry.next;
        entry.action(entry.argument);
    }
}

static void release(void *object)
{
    if (object)
        INVOKE((IUnknown *)object, Release);
}

void *release_later(void *object)
{
    defer(release, object);
    return object;
}

void *scratch_memory(size_t size)
{
    void *memory = calloc(1, size);

    REQUIRE(memory != NULL);
    defer(free, memory);
    return memory;
}

ULONG reference_count(void *object)
{
    INVOKE((IUnknown *)object, AddRef);
    return INVOKE((IUnknown *)object, Release);
}

IDirect3D9 *direct3d(void)
{
    if (!shared.direct3d)
        shared.direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    REQUIRE(shared.direct3d != NULL);
    return shared.direct3d;
}

HWND create_window(int width, int height)
{
    HWND window = open_window(width, height);

    defer(close_window, window);
    return window;
}

D3DPRESENT_PARAMETERS default_present_parameters(HWND window)
{
    return (D3DPRESENT_PARAMETERS){
        .BackBufferWidth = TARGET_SIZE,
        .BackBufferHeight = TARGET_SIZE,
        .BackBufferFormat = D3DFMT_A8R8G8B8,
        .BackBufferCount = 1,
        .SwapEffect = D3DSWAPEFFECT_DISCARD,
        .hDeviceWindow = window,
        .Windowed = TRUE,
        .EnableAutoDepthStencil = TRUE,
        .AutoDepthStencilFormat = D3DFMT_D24S8,
        .PresentationInterval = D3DPRESENT_INTERVAL_IMMEDIATE,
    };
}

static IDirect3DDevice9 *open_device(HWND window, DWORD behavior)
{
    D3DPRESENT_PARAMETERS parameters = default_present_parameters(window);
    IDirect3DDevice9 *device;

    CALL(direct3d(), CreateDevice, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, window, behavior, &parameters, &device);
    return device;
}

static void begin_frame(IDirect3DDevice9 *device)
{
    clear_target(device);
    CALL(device, BeginScene);
}

IDirect3DDevice9 *create_device(DWORD behavior)
{
    IDirect3DDevice9 *device = release_later(open_device(create_window(TARGET_SIZE, TARGET_SIZE), behavior));

    begin_frame(device);
    return device;
}

D3DCAPS9 device_caps(IDirect3DDevice9 *device)
{
    D3DCAPS9 caps;

    CALL(device, GetDeviceCaps, &caps);
    return caps;
}

bool format_supported(DWORD usage, D3DRESOURCETYPE type, D3DFORMAT format)
{
    return INVOKE(direct3d(), CheckDeviceFormat, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, D3DFMT_X8R8G8B8, usage, type,
                  format) == D3D_OK;
}

static void open_shared_device(void)
{
    shared.window = open_window(TARGET_SIZE, TARGET_SIZE);
    shared.device = open_device(shared.window, D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_FPU_PRESERVE);
    CALL(shared.device, GetRenderTarget, 0, &shared.back_buffer);
    CALL(shared.device, GetDepthStencilSurface, &shared.depth);
    CALL(shared.device, CreateStateBlock, D3DSBT_ALL, &shared.defaults);
    shared.idle_references = reference_count(shared.device);
}

static void close_shared_device(void)
{
    release(shared.defaults);
    release(shared.depth);
    release(shared.back_buffer);
    release(shared.device);
    if (shared.window)
        close_window(shared.window);
    shared.defaults = NULL;
    shared.depth = shared.back_buffer = NULL;
    shared.device = NULL;
    shared.window = NULL;
}

void release_shared_objects(void)
{
    close_shared_device();
    release(shared.direct3d);
    shared.direct3d = NULL;
}

static void restore_shared_device(const struct test_case *test)
{
    IDirect3DDevice9 *device = shared.device;
    const DWORD target_count = device_caps(device).NumSimultaneousRTs;
    const ULONG references = reference_count(device);

    (void)test;
    INVOKE(device, EndScene);
    for (DWORD target = 0; target < target_count; ++target)
        CALL(device, SetRenderTarget, target, target ? NULL : shared.back_buffer);
    CALL(device, SetDepthStencilSurface, shared.depth);
    CALL(shared.defaults, Apply);
    CALL(device, SetVertexDeclaration, NULL);
    for (DWORD light = 0; light < RESTORED_LIGHTS; ++light) {
        BOOL enabled;

        if (SUCCEEDED(INVOKE(device, GetLightEnable, light, &enabled)) && enabled)
            CALL(device, LightEnable, light, FALSE);
    }
    shared.restored = references == shared.idle_references;
    if (current_outcome() == OUTCOME_PASS)
        CHECK_THAT(shared.restored, "the case left the device with %u references instead of %u", (unsigned)references,
                   (unsigned)shared.idle_references);
}

static bool options_are_set(const char *options)
{
    const char *config = getenv("D3D9GL_CONFIG");

    return !options[0] || (config && strstr(config, options) && running_on_d3d9gl());
}

static void run_body(const struct test_case *test)
{
    if (!options_are_set(test->options))
        skip_case("needs d3d9gl and D3D9GL_CONFIG=%s", test->options);
    if (test->without_device) {
        close_shared_device();
        test->without_device();
        return;
    }
    if (!shared.device)
        open_shared_device();
    begin_frame(shared.device);
    test->with_device(shared.device);
}

enum outcome run_case(const struct test_case *test)
{
    begin_outcome();
    run_guarded(run_body, test);
    while (deferred)
        run_guarded(run_deferred, test);
    shared.restored = false;
    if (shared.defaults)
        run_guarded(restore_shared_device, test);
    if (!shared.restored)
        close_shared_device();
    return current_outcome();
}
