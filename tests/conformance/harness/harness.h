/* What a conformance case is written with. Cases use only the public API, so they run on any d3d9.dll. */
#ifndef CONFORMANCE_HARNESS_H
#define CONFORMANCE_HARNESS_H

#ifndef COBJMACROS
#define COBJMACROS
#endif
#include <d3d9.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_index) __attribute__((format(__printf__, format_index, (format_index) + 1)))

/* Cases */

struct test_case {
    const char *name;
    const char *options;
    void (*with_device)(IDirect3DDevice9 *device);
    void (*without_device)(void);
};

void register_case(const struct test_case *test);

#define DEFINE_CASE(group, case_name, case_options, member, parameter)                                                 \
    static void test_##group##_##case_name(parameter);                                                                 \
    __attribute__((constructor)) static void register_##group##_##case_name(void)                                      \
    {                                                                                                                  \
        register_case(&(struct test_case){                                                                             \
            .name = #group "." #case_name, .options = (case_options), .member = test_##group##_##case_name});          \
    }                                                                                                                  \
    static void test_##group##_##case_name(parameter)

/* The case "group.name". It gets the shared `device`: in Direct3D's default state, inside a scene, with an A8R8G8B8
 * back buffer of TARGET_SIZE squared cleared to BACKGROUND, and D24S8 cleared to depth 1 and stencil 0. The case fails
 * if it leaves an object of that device alive. */
#define TEST(group, name) DEFINE_CASE(group, name, "", with_device, IDirect3DDevice9 *device)
/* A case that needs D3D9GL_CONFIG to hold these options, such as "seamless_cubes=true". It is skipped otherwise. */
#define TEST_WITH_OPTIONS(group, name, options) DEFINE_CASE(group, name, options, with_device, IDirect3DDevice9 *device)
/* A case that runs while the shared device does not exist, and makes whatever it needs. */
#define TEST_WITHOUT_DEVICE(group, name) DEFINE_CASE(group, name, "", without_device, void)
#define TEST_WITHOUT_DEVICE_WITH_OPTIONS(group, name, options) DEFINE_CASE(group, name, options, without_device, void)

/* Checks. CHECK* records a failure, returns false and goes on; REQUIRE and CALL end the case. */

struct source_line {
    const char *file;
    int line;
};
#define HERE ((struct source_line){__FILE__, __LINE__})

bool check_at(struct source_line at, bool holds, const char *format, ...) PRINTF_LIKE(3);
bool check_equal_at(struct source_line at, const char *what, int64_t actual, int64_t expected);
bool check_near_at(struct source_line at, const char *what, double actual, double expected, double tolerance);
bool check_result_at(struct source_line at, const char *what, HRESULT actual, HRESULT expected);
void require_ok_at(struct source_line at, const char *what, HRESULT actual);
_Noreturn void abandon_at(struct source_line at, const char *what);
_Noreturn void skip_case(const char *format, ...) PRINTF_LIKE(1);
/* Names the table row that is being checked, in every failure until the next call. */
void describe(const char *format, ...) PRINTF_LIKE(1);

#define CHECK(condition) check_at(HERE, condition, "%s does not hold", #condition)
#define CHECK_THAT(condition, ...) check_at(HERE, condition, __VA_ARGS__)
#define CHECK_EQUAL(actual, expected) check_equal_at(HERE, #actual, (int64_t)(actual), (int64_t)(expected))
#define CHECK_NEAR(actual, expected, tolerance) check_near_at(HERE, #actual, actual, expected, tolerance)
#define CHECK_RESULT(actual, expected) check_result_at(HERE, #actual, actual, expected)
#define REQUIRE(condition) ((condition) ? (void)0 : abandon_at(HERE, #condition))

/* INVOKE(device, SetFVF, fvf) is device->SetFVF(fvf). CALL requires D3D_OK of it; EXPECT checks for another result. */
#define INVOKE(object, method, ...) (object)->lpVtbl->method(object, ##__VA_ARGS__)
#define CALL(object, method, ...)                                                                                      \
    require_ok_at(HERE, #method "(" #__VA_ARGS__ ")", INVOKE(object, method, ##__VA_ARGS__))
#define EXPECT(result, object, method, ...)                                                                            \
    check_result_at(HERE, #method "(" #__VA_ARGS__ ")", INVOKE(object, method, ##__VA_ARGS__), result)
#define EXPECT_INVALID(object, method, ...) EXPECT(D3DERR_INVALIDCALL, object, method, ##__VA_ARGS__)

/* Lifetimes. What is deferred happens when the case ends, however it ends, last first. */

void defer(void (*action)(void *), void *argument);
/* Returns its argument, a COM object. */
void *release_later(void *object);
/* Zeroed memory that lasts until the case ends. */
void *scratch_memory(size_t size);
ULONG reference_count(void *object);

/* Windows and devices. Those that a case creates here go away when it ends. */

enum {
    TARGET_SIZE = 64,
    TARGET_CENTER = TARGET_SIZE / 2
};

/* The shared factory; not a new reference. */
IDirect3D9 *direct3d(void);
/* A visible window with a client area of this size. */
HWND create_window(int width, int height);
/* The parameters of the shared device, for another window. */
D3DPRESENT_PARAMETERS default_present_parameters(HWND window);
/* A device like the shared one, and prepared like it, with these D3DCREATE flags and a window of its own. */
IDirect3DDevice9 *create_device(DWORD behavior);
D3DCAPS9 device_caps(IDirect3DDevice9 *device);
bool format_supported(DWORD usage, D3DRESOURCETYPE type, D3DFORMAT format);
/* Whether the d3d9 in this process is d3d9gl. */
bool running_on_d3d9gl(void);

/* Pixels */

#define BACKGROUND 0xff102030u
#define BLACK 0xff000000u
#define WHITE 0xffffffffu
#define RED 0xffff0000u
#define GREEN 0xff00ff00u
#define BLUE 0xff0000ffu
#define YELLOW 0xffffff00u
#define MAGENTA 0xffff00ffu
#define CYAN 0xff00ffffu

struct picture {
    UINT width, height;
    const D3DCOLOR *pixels;
};

/* Reads an A8R8G8B8 or X8R8G8B8 surface: a render target, resolved if need be, or a lockable one. The alpha of
 * X8R8G8B8 reads as 0xff. The pixels last until the case ends. */
struct picture read_surface(IDirect3DSurface9 *surface);
/* Reads render target 0. */
struct picture read_target(IDirect3DDevice9 *device);
D3DCOLOR pixel_at(struct picture picture, UINT x, UINT y);
UINT count_pixels(struct picture picture, D3DCOLOR color);
/* Clamps each channel to 0..1 and rounds it. */
D3DCOLOR color_from_floats(double red, double green, double blue, double alpha);
bool colors_match(D3DCOLOR a, D3DCOLOR b, unsigned tolerance);

bool check_color_at(struct source_line at, D3DCOLOR actual, D3DCOLOR expected, unsigned tolerance);
bool check_pixel_at(struct source_line at, struct picture picture, UINT x, UINT y, D3DCOLOR expected,
                    unsigned tolerance);
bool check_center_at(struct source_line at, IDirect3DDevice9 *device, D3DCOLOR expected, unsigned tolerance);
bool check_rectangle_at(struct source_line at, struct picture picture, RECT area, D3DCOLOR inside, D3DCOLOR outside);

/* All four channels are compared, each within the tolerance. */
#define CHECK_COLOR(actual, expected, tolerance) check_color_at(HERE, actual, expected, tolerance)
#define CHECK_PIXEL(picture, x, y, expected, tolerance) check_pixel_at(HERE, picture, x, y, expected, tolerance)
/* Reads render target 0 and checks the pixel in its middle. */
#define CHECK_CENTER(device, expected, tolerance) check_center_at(HERE, device, expected, tolerance)
/* Every pixel of the area has exactly one color, and every other pixel the other. */
#define CHECK_RECTANGLE(picture, area, inside, outside) check_rectangle_at(HERE, picture, area, inside, outside)
#define RECTANGLE(left, top, right, bottom) ((RECT){left, top, right, bottom})

/* Drawing */

DWORD float_bits(float value);
/* Clears color to BACKGROUND and, if there is a depth surface, depth to 1 and stencil to 0. */
void clear_target(IDirect3DDevice9 *device);
/* Covers exactly these pixels with pre-transformed vertices: a diffuse color, and set 0 running from (0, 0) at the top
 * left corner to (1, 1). Sets the FVF and nothing else. */
void draw_rectangle(IDirect3DDevice9 *device, RECT area, float depth, D3DCOLOR diffuse);
/* The same over the whole viewport, at depth 0.5. */
void draw_quad(IDirect3DDevice9 *device, D3DCOLOR diffuse);
/* A managed A8R8G8B8 texture of one level. */
IDirect3DTexture9 *create_texture(IDirect3DDevice9 *device, UINT width, UINT height, const D3DCOLOR *texels);
IDirect3DTexture9 *create_solid_texture(IDirect3DDevice9 *device, D3DCOLOR color);
/* A managed A8R8G8B8 cube of one level, with a color for each face. */
IDirect3DCubeTexture9 *create_solid_cube(IDirect3DDevice9 *device, UINT size, const D3DCOLOR faces[6]);
/* Fills a lockable surface of a 32-bit format. */
void fill_surface(IDirect3DSurface9 *surface, D3DCOLOR color);
/* Binds a texture of any type. */
void bind_texture(IDirect3DDevice9 *device, DWORD sampler, void *texture);

#endif
