#include "sky.h"

#include "app.h"
#include "textures.h"

#include <stdlib.h>
#include <string.h>

enum {
    NOISE_SIZE = 256
};

const vec3 sun_direction = {-0.4f, 0.085f, 0.91257f};

static float smooth_step(float from, float to, float value)
{
    const float t = saturate((value - from) / (to - from));

    return t * t * (3 - 2 * t);
}

static float blend(float a, float b, float amount)
{
    return a + (b - a) * amount;
}

/* Random values on a lattice that repeats every `period` cells, smoothly joined. */
static float lattice_noise(float x, float y, uint32_t period)
{
    float corners[4];

    for (uint32_t i = 0; i < 4; i++)
        corners[i] =
            scramble_unit(((uint32_t)x + i % 2) % period + ((uint32_t)y + i / 2) % period * 1024 + (period << 20));
    x = smooth_step(0, 1, x - floorf(x));
    return blend(blend(corners[0], corners[1], x), blend(corners[2], corners[3], x), smooth_step(0, 1, y - floorf(y)));
}

/* A tile of fractal noise around 0.5. Looking it up is far cheaper than summing octaves for every texel. */
static float *create_noise(void)
{
    float *noise = must_allocate(NOISE_SIZE * NOISE_SIZE, sizeof(*noise));

    for (uint32_t y = 0; y < NOISE_SIZE; y++) {
        for (uint32_t x = 0; x < NOISE_SIZE; x++) {
            for (uint32_t period = 4; period <= NOISE_SIZE / 2; period *= 2) {
                const float zoom = (float)period / NOISE_SIZE;

                noise[y * NOISE_SIZE + x] += lattice_noise(x * zoom, y * zoom, period) * 2 / period;
            }
        }
    }
    return noise;
}

static float noise_at(const float *noise, float x, float y)
{
    /* The offset keeps the coordinates positive, so that conversion rounds down. */
    x = (x + 32) * NOISE_SIZE;
    y = (y + 32) * NOISE_SIZE;

    const int32_t column = (int32_t)x, row = (int32_t)y;
    const int32_t left = column % NOISE_SIZE, right = (column + 1) % NOISE_SIZE;
    const float *upper = noise + row % NOISE_SIZE * NOISE_SIZE, *lower = noise + (row + 1) % NOISE_SIZE * NOISE_SIZE;

    return blend(blend(upper[left], upper[right], x - column), blend(lower[left], lower[right], x - column), y - row);
}

/* 1 at the sun, and half that at `angle` from it. */
static float near_sun(vec3 direction, float angle)
{
    return 1 / (1 + 2 * fabsf(1 - vec3_dot(direction, sun_direction)) / (angle * angle));
}

static vec3 clear_air(vec3 direction)
{
    const float sunward = near_sun(direction, 0.9f);
    const vec3 horizon = vec3_mix((vec3){0.95f, 0.62f, 0.6f}, (vec3){1.1f, 0.55f, 0.2f}, sunward);
    const vec3 middle = vec3_mix((vec3){0.3f, 0.5f, 0.8f}, (vec3){0.3f, 0.36f, 0.6f}, sunward);
    const vec3 low = vec3_mix(horizon, middle, smooth_step(-0.08f, 0.34f, direction.y));

    return vec3_mix(low, (vec3){0.06f, 0.15f, 0.42f}, smooth_step(0.15f, 0.85f, direction.y));
}

static vec3 add_clouds(vec3 colour, vec3 direction, const float *noise)
{
    const float distance = 0.22f / (direction.y + 0.1f);
    const float x = direction.x * distance + 0.3f, y = direction.z * distance * 1.3f;
    const float density = noise_at(noise, x, y) + 0.12f * (noise_at(noise, 5 * x, 5 * y) - 0.5f);
    const float cover = smooth_step(0.5f, 0.66f, density) * smooth_step(0.02f, 0.16f, direction.y);

    if (cover <= 0)
        return colour;

    /* A cloud is lit on the side where it thins out toward the sun. */
    const float thinning = density - noise_at(noise, x + 0.025f * sun_direction.x, y + 0.025f * sun_direction.z);
    const vec3 lit = vec3_mix((vec3){1, 0.76f, 0.74f}, (vec3){1.2f, 0.68f, 0.36f}, near_sun(direction, 0.8f));

    return vec3_mix(colour, vec3_mix((vec3){0.3f, 0.23f, 0.38f}, lit, smooth_step(-0.06f, 0.1f, thinning)), cover);
}

static vec3 add_mountains(vec3 colour, vec3 direction, const float *noise)
{
    enum {
        RANGES = 3
    };
    const vec3 haze = vec3_mix((vec3){0.52f, 0.44f, 0.62f}, (vec3){0.92f, 0.45f, 0.3f}, near_sun(direction, 0.4f));

    if (direction.y > 0.2f)
        return colour;
    for (int range = 0; range < RANGES; range++) {
        const float nearness = (float)range / (RANGES - 1);
        const float relief = noise_at(noise, 0.8f * direction.x + 0.37f * range, 0.8f * direction.z + 0.21f * range);
        const float ridge = (relief - 0.3f - 0.12f * nearness) * 0.2f;
        const vec3 rock = vec3_mix(haze, (vec3){0.08f, 0.08f, 0.18f}, 0.15f + 0.55f * nearness + 2 * direction.y);

        colour = vec3_mix(colour, rock, smooth_step(-0.0016f, 0.0016f, ridge - direction.y));
    }
    return colour;
}

static D3DCOLOR paint_sunset(vec3 direction, const void *noise)
{
    const float depth = -direction.y;

    /* The lake shows the sky, bent by ripples. */
    if (depth > 0) {
        const float distance = 0.5f / (depth + 0.06f);
        const float ripple = noise_at(noise, direction.x * distance, direction.z * distance * 3) - 0.5f;

        direction.y = depth * (1 + 0.3f * ripple);
        direction = vec3_normalize(direction);
    }

    const float halo = near_sun(direction, 0.11f), disc = near_sun(direction, 0.018f);
    vec3 colour = add_clouds(clear_air(direction), direction, noise);

    colour = vec3_add(colour, vec3_scale((vec3){0.5f, 0.36f, 0.2f}, halo + 5 * disc));
    colour = add_mountains(colour, direction, noise);
    if (depth > 0)
        colour = vec3_mix(colour, (vec3){0.02f, 0.07f, 0.15f}, 0.18f + 0.6f * smooth_step(-0.05f, 0.5f, depth));
    return colour_pack(colour, depth > 0 ? disc / 4 : disc);
}

struct sky sky_paint(IDirect3DDevice9 *device, uint32_t size)
{
    float *noise = create_noise();
    const struct sky sky = {.cube = paint_cube(device, size, paint_sunset, noise), .glare = 12};

    free(noise);
    return sky;
}

struct sky sky_from_dds(IDirect3DDevice9 *device, const struct dds_cube *dds)
{
    struct sky sky = {0};
    D3DLOCKED_RECT locked;

    if (FAILED(IDirect3DDevice9_CreateCubeTexture(device, dds->size, dds->levels, 0, dds->format, D3DPOOL_MANAGED,
                                                  &sky.cube, NULL)))
        die("the device cannot make a cube map of this format, %u texels wide", (unsigned)dds->size);

    for (int face = 0; face < FACE_COUNT; face++) {
        for (uint32_t level = 0; level < dds->levels; level++) {
            const struct dds_image *image = &dds->images[face][level];

            MUST(IDirect3DCubeTexture9_LockRect(sky.cube, face, level, &locked, NULL, 0));
            for (size_t row = 0; row < image->rows; row++)
                memcpy((uint8_t *)locked.pBits + row * locked.Pitch, image->data + row * image->row_bytes,
                       image->row_bytes);
            IDirect3DCubeTexture9_UnlockRect(sky.cube, face, level);
        }
    }
    return sky;
}
