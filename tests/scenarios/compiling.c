/* Programs for the tests of compiling in the background. A test that has seen enough creates the file "go-on". */
#include "conformance/common/cascades.h"
#include "conformance/shader/shaders.h"

#include <SDL.h>
#include <stdio.h>
#include <unistd.h>

static bool may_go_on(void)
{
    enum {
        PAUSE_US = 10000
    };

    usleep(PAUSE_US);
    return !access("go-on", F_OK);
}

TEST(compiling, one_burst)
{
    check_cascades(device);
}

TEST(compiling, bursts_until_told)
{
    do {
        check_cascades(device);
        next_frame(device);
    } while (!may_go_on());
}

TEST(compiling, shaders_drawn_when_told)
{
    use_shaders(device, VS_2_0 "mov oT0, v1", SAMPLING_PS_2_0);
    while (!may_go_on())
        continue;
    bind_texture(device, 0, create_solid_texture(device, GREEN));
    draw_with_coordinates(device, (struct vector){0.5, 0.5, 0, 1});
    CHECK_CENTER(device, GREEN, 0);
}

static void keep_compiler_busy(IDirect3DDevice9 *device)
{
    for (int i = 0; i < 200; i++) {
        char source[64];

        snprintf(source, sizeof(source), "ps_2_0; def c0, %d, 0, 0, 0; mov oC0, c0", i);
        use_shaders(device, NULL, source);
    }
    while (!may_go_on())
        continue;
}

TEST(compiling, ended_by_exit)
{
    keep_compiler_busy(device);
    exit(EXIT_SUCCESS);
}

TEST(compiling, ended_by_sdl_quit)
{
    keep_compiler_busy(device);
    SDL_Quit();
    exit(EXIT_SUCCESS);
}
