#include "measure.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    FEWEST_FRAMES = 4,
    PICTURE_FRAME = 20
};

struct measure_options measure_parse(int count, char **arguments)
{
    struct measure_options options = {.seconds = 2, .scale = 1};

    for (int i = 1; i < count; i++) {
        const bool has_value = i + 1 < count;

        if (has_value && !strcmp(arguments[i], "--seconds"))
            options.seconds = must_parse(arguments[++i], '\0', 0, 3600);
        else if (has_value && !strcmp(arguments[i], "--scale"))
            options.scale = (uint32_t)must_parse(arguments[++i], '\0', 1, 100);
        else if (has_value && !strcmp(arguments[i], "--picture"))
            options.picture = arguments[++i];
        else if (arguments[i][0] != '-' && !options.scene)
            options.scene = arguments[i];
        else
            die("Usage: %s SCENE [--seconds S] [--scale N] [--picture FILE.ppm]", arguments[0]);
    }
    return options;
}

/* For one frame. */
struct cost {
    double frame_ms, longest_ms;
    /* The processor's time for all threads. Only a native program can tell: on Windows, clock() gives the time passed.
     */
    double cpu_ms;
};

/* The clock stops only when the last frame is drawn, so queueing work gains nothing. */
static struct cost time_frames(const struct renderer *renderer, uint32_t fewest, double seconds)
{
    const double start = clock_seconds();
    const clock_t cpu_start = clock();
    uint32_t frames = 0;
    double longest = 0;

    do {
        const double frame_start = clock_seconds();

        if (window_next_key() == KEY_ESCAPE)
            die("interrupted");
        renderer->draw(frames++);
        renderer->present();
        longest = fmax(longest, clock_seconds() - frame_start);
    } while (frames < fewest || clock_seconds() - start < seconds);
    free(renderer->read());
    return (struct cost){1000 * (clock_seconds() - start) / frames, 1000 * longest,
                         1000.0 * (clock() - cpu_start) / CLOCKS_PER_SEC / frames};
}

static void save_picture(const struct renderer *renderer, const char *path)
{
    renderer->draw(PICTURE_FRAME);

    D3DCOLOR *pixels = renderer->read();
    uint8_t *rgb = pixels_to_rgb(pixels, (struct extent){FRAME_WIDTH, FRAME_HEIGHT});
    FILE *file = fopen(path, "wb");

    if (!file || fprintf(file, "P6\n%d %d\n255\n", FRAME_WIDTH, FRAME_HEIGHT) < 0 ||
        fwrite(rgb, 3 * FRAME_WIDTH, FRAME_HEIGHT, file) != FRAME_HEIGHT || fclose(file))
        die("cannot write %s", path);
    free(rgb);
    free(pixels);
}

void measure(const struct measure_options *options, const struct renderer *renderer)
{
    printf("first_frame_ms=%.4f\n", time_frames(renderer, 1, 0).frame_ms);
    fflush(stdout);
    if (options->seconds > 0) {
        /* Lets buffers grow and late shaders compile. */
        const struct cost early = time_frames(renderer, FEWEST_FRAMES, options->seconds / 4);
        const struct cost cost = time_frames(renderer, FEWEST_FRAMES, options->seconds);
        printf("frame_ms=%.4f\ncpu_ms=%.4f\n", cost.frame_ms, cost.cpu_ms);
        printf("longest_later_frame_ms=%.4f\n", fmax(early.longest_ms, cost.longest_ms));
    }
    if (options->picture)
        save_picture(renderer, options->picture);
}
