/* Usage: client STEP...   Takes the steps in order, and prints what the tests want to know. */
#define COBJMACROS
#include <d3d9.h>
#include <stdio.h>
#include <stdlib.h>

#define EXPORTED(name) ((__typeof__(&(name)))GetProcAddress(library, #name))

static HMODULE library;
static IDirect3D9 *factory;
static IDirect3DDevice9 *device;

static void load(void)
{
    library = LoadLibraryA("d3d9.dll");
    if (!library)
        exit(EXIT_FAILURE);
}

static void create(void)
{
    HWND window = CreateWindowA("static", "client", WS_POPUP, 0, 0, 32, 32, NULL, NULL, NULL, NULL);
    D3DPRESENT_PARAMETERS parameters = {
        .SwapEffect = D3DSWAPEFFECT_DISCARD, .Windowed = TRUE, .PresentationInterval = D3DPRESENT_INTERVAL_TWO};

    factory = EXPORTED(Direct3DCreate9)(D3D_SDK_VERSION);
    printf("CreateDevice %#lx\n", IDirect3D9_CreateDevice(factory, 0, D3DDEVTYPE_HAL, window,
                                                          D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters, &device));
}

static void frame(void)
{
    IDirect3DDevice9_SetTextureStageState(device, 2, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR | 1);
    IDirect3DDevice9_Clear(device, 0, NULL, D3DCLEAR_TARGET, 0, 1, 0);
    IDirect3DDevice9_Present(device, NULL, NULL, NULL, NULL);
}

/* Enough to keep the compiler's thread at work during the next step. They are released, and still compiled. */
static void shaders(void)
{
    for (DWORD i = 0; i < 300; ++i) {
        /* ps_2_0: def c0, then mov oC0, c0. */
        const DWORD code[] = {0xffff0200, 0x05000051, 0xa00f0000, 0x3f000000 + i, 0,         0,
                              0,          0x02000001, 0x800f0800, 0xa0e40000,     D3DSIO_END};
        IDirect3DPixelShader9 *shader;

        if (FAILED(IDirect3DDevice9_CreatePixelShader(device, code, &shader)))
            exit(EXIT_FAILURE);
        IDirect3DPixelShader9_Release(shader);
    }
}

static void time_six_frames(void)
{
    LARGE_INTEGER start, end, frequency;

    QueryPerformanceFrequency(&frequency);
    QueryPerformanceCounter(&start);
    for (int i = 0; i < 6; ++i)
        frame();
    QueryPerformanceCounter(&end);
    printf("milliseconds %d\n", (int)((end.QuadPart - start.QuadPart) * 1000 / frequency.QuadPart));
}

static void mistake(void)
{
    IDirect3DSurface9 *surface;

    IDirect3DDevice9_GetBackBuffer(device, 0, 5, D3DBACKBUFFER_TYPE_MONO, &surface);
}

static void markers(void)
{
    const int outer = EXPORTED(D3DPERF_BeginEvent)(0xff0000ff, L"sky \u00e9\nerr: forged");
    const int inner = EXPORTED(D3DPERF_BeginEvent)(0, NULL);

    printf("levels %d %d %d\n", outer, inner, EXPORTED(D3DPERF_EndEvent)());
}

/* Returns only once every top-level window has answered; this thread's own answer at once. */
static void broadcast(void)
{
    for (HWND window = NULL; (window = FindWindowExA(NULL, window, NULL, NULL));) {
        DWORD process;

        GetWindowThreadProcessId(window, &process);
        if (process == GetCurrentProcessId())
            SendMessageA(window, WM_NULL, 0, 0);
    }
    SendMessageA(FindWindowExA(HWND_MESSAGE, NULL, "d3d9gl", NULL), WM_NULL, 0, 0);
}

static void release(void)
{
    if (device)
        IDirect3DDevice9_Release(device);
    IDirect3D9_Release(factory);
}

static void unload(void)
{
    FreeLibrary(library);
}

static void release_at_exit(void)
{
    void (*hand_over)(IDirect3DDevice9 *) =
        (void (*)(IDirect3DDevice9 *))GetProcAddress(LoadLibraryA("cleaner.dll"), "release_at_exit");

    hand_over(device);
    IDirect3D9_Release(factory);
}

static void die(void)
{
    TerminateProcess(GetCurrentProcess(), 3);
}

static LONG WINAPI end_at_once(EXCEPTION_POINTERS *pointers)
{
    (void)pointers;
    return TerminateProcess(GetCurrentProcess(), 5);
}

static void set_filter(void)
{
    SetUnhandledExceptionFilter(end_at_once);
}

static int *volatile nowhere = (int *)0x10;

static void crash(void)
{
    *nowhere = 1;
}

static void (*volatile recurse)(void);

static void overflow(void)
{
    volatile int depth = 0;

    recurse = overflow;
    recurse();
    depth++;
}

static void probe(void)
{
    printf("bad %d\n", IsBadReadPtr(nowhere, 1));
}

static char *guarded_page;

static LONG WINAPI open_page(EXCEPTION_POINTERS *pointers)
{
    (void)pointers;
    VirtualAlloc(guarded_page, 1, MEM_COMMIT, PAGE_READWRITE);
    return EXCEPTION_CONTINUE_EXECUTION;
}

static void survive(void)
{
    guarded_page = VirtualAlloc(NULL, 1, MEM_RESERVE, PAGE_NOACCESS);
    SetUnhandledExceptionFilter(open_page);
    *(volatile char *)guarded_page = 1;
    puts("survived");
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*take)(void);
    } steps[] = {{"load", load},
                 {"create", create},
                 {"frame", frame},
                 {"shaders", shaders},
                 {"time", time_six_frames},
                 {"mistake", mistake},
                 {"markers", markers},
                 {"broadcast", broadcast},
                 {"release", release},
                 {"unload", unload},
                 {"die", die},
                 {"filter", set_filter},
                 {"crash", crash},
                 {"overflow", overflow},
                 {"probe", probe},
                 {"survive", survive},
                 {"release-at-exit", release_at_exit}};

    for (int i = 1; i < argc; ++i) {
        size_t step = 0;

        while (step < ARRAYSIZE(steps) && strcmp(steps[step].name, argv[i]) != 0)
            ++step;
        if (step == ARRAYSIZE(steps))
            return EXIT_FAILURE;
        steps[step].take();
        fflush(stdout);
    }
    puts("done");
    return EXIT_SUCCESS;
}
