/* Whatever is repeated must leave memory, handles and OpenGL objects as they were after a warm-up. The variable
 * SOAK_IN_FULL asks for the long runs. */
#include "stress.h"

#include <stdio.h>

enum {
    /* The driver's caches and the heaps' own bookkeeping come and go. */
    HEAP_TOLERANCE = 1 << 20,
    RESIDENT_TOLERANCE = 24 << 20,
    /* The fences of the ring come into being one by one, and a query's steps wait for the driver. */
    GL_TOLERANCE = 4,
    /* Whole cycles of the library's caches of samplers and of the programs of destroyed shaders. */
    SAMPLER_CYCLE = 512,
    SHADER_CYCLE = 64
};

struct soak {
    const char *what;
    void (*step)(IDirect3DDevice9 *device, uint32_t number);
    uint32_t warm_up, short_count, full_count;
};

static HWND window;

static void draw_frame(IDirect3DDevice9 *device, uint32_t number)
{
    struct props props = {0};
    D3DCOLOR seen = 0;

    REQUIRE(props_create(&props, device, BLACK | number) == D3D_OK && props_draw(&props, device) == D3D_OK);
    if (number % 64 == 0)
        REQUIRE(read_corner(device, &seen) == D3D_OK && seen == (BLACK | number));
    props_release(&props);
    CALL(device, Present, NULL, NULL, NULL, NULL);
}

static void reset_device(IDirect3DDevice9 *device, uint32_t number)
{
    D3DPRESENT_PARAMETERS parameters = default_present_parameters(window);

    parameters.BackBufferWidth += number % 4;
    CALL(device, Reset, &parameters);
    draw_frame(device, number);
}

static void live_and_die(IDirect3DDevice9 *unused, uint32_t number)
{
    D3DPRESENT_PARAMETERS parameters = default_present_parameters(window);
    IDirect3D9 *factory = Direct3DCreate9(D3D_SDK_VERSION);
    IDirect3DDevice9 *device;

    (void)unused;
    CALL(factory, CreateDevice, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, window,
         D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_MULTITHREADED, &parameters, &device);
    draw_frame(device, number);
    REQUIRE(INVOKE(device, Release) == 0 && INVOKE(factory, Release) == 0);
}

static void draw_with_new_shader(IDirect3DDevice9 *device, uint32_t number)
{
    /* ps_1_1: def c0, then mov r0, c0. */
    const DWORD code[] = {0xffff0101, D3DSIO_DEF, 0xa00f0000, 0,         float_bits(1), 0, float_bits(1 + number),
                          D3DSIO_MOV, 0x800f0000, 0xa0e40000, D3DSIO_END};
    IDirect3DPixelShader9 *shader;
    D3DCOLOR seen = 0;

    CALL(device, CreatePixelShader, code, &shader);
    CALL(device, SetPixelShader, shader);
    draw_quad(device, RED);
    CALL(device, SetPixelShader, NULL);
    REQUIRE(INVOKE(shader, Release) == 0 && read_corner(device, &seen) == D3D_OK && seen == GREEN);
}

static void draw_with_new_border(IDirect3DDevice9 *device, uint32_t number)
{
    static const float outside[3][6] = {{-1, -1, 0, 1, 9, 9}, {9, -1, 0, 1, 9, 9}, {-1, 9, 0, 1, 9, 9}};
    D3DCOLOR seen = 0;

    if (!number)
        bind_texture(device, 0, create_solid_texture(device, RED));
    set_addressing(device, 0, D3DTADDRESS_BORDER);
    CALL(device, SetSamplerState, 0, D3DSAMP_BORDERCOLOR, BLACK | number);
    CALL(device, SetFVF, D3DFVF_XYZRHW | D3DFVF_TEX1);
    CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 1, outside, sizeof(outside[0]));
    if (number % 64 == 0)
        REQUIRE(read_corner(device, &seen) == D3D_OK && seen == (BLACK | number));
}

static void run_steps(const struct soak *soak, IDirect3DDevice9 *device, uint32_t first, uint32_t count)
{
    for (uint32_t number = first; number < first + count; number++) {
        soak->step(device, number);
        /* The runner takes a long silence for a hang. */
        if ((number - first + 1) % (soak->full_count / 10) == 0 && getenv("SOAK_IN_FULL"))
            fprintf(stderr, "  %u\n", number - first + 1);
    }
    /* A readback waits until all that was released is gone. */
    for (int i = 0; device && i < 2; i++)
        REQUIRE(read_corner(device, &(D3DCOLOR){0}) == D3D_OK);
}

static void run_soak(const struct soak *soak, bool needs_device)
{
    const bool in_full = getenv("SOAK_IN_FULL");
    const uint32_t count = in_full ? soak->full_count : soak->short_count;
    IDirect3DDevice9 *device = NULL;

    start_counting_gl_objects();
    window = create_window(TARGET_SIZE, TARGET_SIZE);
    if (needs_device) {
        D3DPRESENT_PARAMETERS parameters = default_present_parameters(window);

        CALL(direct3d(), CreateDevice, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, window, D3DCREATE_HARDWARE_VERTEXPROCESSING,
             &parameters, &device);
        clear_target(release_later(device));
    }
    run_steps(soak, device, 0, soak->warm_up);

    const struct process_usage before = measure_process();
    const int64_t objects_before = count_gl_objects();
    run_steps(soak, device, soak->warm_up, count);

    const struct process_usage after = measure_process();
    const int64_t objects = count_gl_objects() - objects_before;
    printf("  after %u %s: heap %+d KB, resident %+d KB, handles %+d, OpenGL objects %+d\n", count, soak->what,
           (int)((after.heap_bytes - before.heap_bytes) / 1024),
           (int)((after.resident_bytes - before.resident_bytes) / 1024), (int)(after.handles - before.handles),
           (int)objects);
    CHECK(before.heap_bytes > 0 && before.handles > 0);
    CHECK(after.heap_bytes - before.heap_bytes < HEAP_TOLERANCE);
    CHECK(after.handles <= before.handles);
    CHECK(objects <= (needs_device ? GL_TOLERANCE : 0));
    /* The short runs are under AddressSanitizer, which holds freed memory back. */
    CHECK(!in_full || after.resident_bytes - before.resident_bytes < RESIDENT_TOLERANCE);
}

TEST_WITHOUT_DEVICE(soak, frames)
{
    run_soak(&(struct soak){"frames", draw_frame, 100, 500, 100000}, true);
}

TEST_WITHOUT_DEVICE(soak, resets)
{
    run_soak(&(struct soak){"Resets", reset_device, 20, 40, 1000}, true);
}

TEST_WITHOUT_DEVICE(soak, devices)
{
    run_soak(&(struct soak){"devices", live_and_die, 3, 6, 200}, false);
}

TEST_WITHOUT_DEVICE(soak, shaders)
{
    run_soak(&(struct soak){"shaders", draw_with_new_shader, SHADER_CYCLE, SHADER_CYCLE, 8 * SHADER_CYCLE}, true);
}

TEST_WITHOUT_DEVICE(soak, samplers)
{
    run_soak(&(struct soak){"samplers", draw_with_new_border, SAMPLER_CYCLE, SAMPLER_CYCLE, 40 * SAMPLER_CYCLE}, true);
}
