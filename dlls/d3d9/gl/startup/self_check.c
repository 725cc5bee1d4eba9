/* Which fast paths are tried, how, and what follows from a verdict. */
#define LOG_CHANNEL CHANNEL_INIT
#include "gl/startup/startup.h"

#include "platform/thread.h"
#include "support/options.h"

/* A DXT1 block whose texels all have its first colour: 16/31, 32/63, 8/31. */
#define DXT1_BLOCK .format = D3DFMT_DXT1, .width = 4, .height = 4, .texels = {0x08, 0x84}
#define FOUR_TEXELS .format = D3DFMT_L8, .texels = {0x20, 0x60, 0xa0, 0xe0}

struct fast_path {
    enum gl_extension extension;
    struct trial_scene scene;
};

static const struct trial_scene plain_scene = {.lookup = LOOKUP_NONE};

/* Each is tried with those before it that have passed. The order lets neighbours share a program. */
static const struct fast_path fast_paths[] = {
    {EXTENSION_BUFFER_STORAGE, {.lookup = LOOKUP_NONE}},
    {EXTENSION_CLIP_CONTROL, {.lookup = LOOKUP_NONE}},
    {EXTENSION_DRAW_PARAMETERS, {.lookup = LOOKUP_NONE}},
    {EXTENSION_SEPARATE_STAGES, {.lookup = LOOKUP_NONE}},
    {EXTENSION_PROGRAM_BINARY, {.lookup = LOOKUP_NONE}},
    {EXTENSION_S3TC, {LOOKUP_SAMPLE, DXT1_BLOCK, .expected = 0xff848242}},
    {EXTENSION_SRGB_DECODE,
     {LOOKUP_SAMPLE, D3DFMT_A8R8G8B8, 1, 1, .texels = {0x42, 0x82, 0x84, 0xff}, .expected = 0xff848242}},
    {EXTENSION_S3TC_SRGB, {LOOKUP_SAMPLE, DXT1_BLOCK, .srgb = true, .expected = 0xff3b390e}},
    {EXTENSION_MIRROR_CLAMP,
     {LOOKUP_SAMPLE, FOUR_TEXELS, .width = 4, .height = 1, .address = D3DTADDRESS_MIRRORONCE, .u = -1.625f,
      .expected = 0xffe0e0e0}},
    /* From the second row's left, around the middle of the texture. */
    {EXTENSION_TEXTURE_GATHER,
     {LOOKUP_GATHER, FOUR_TEXELS, .width = 2, .height = 2, .u = 0.5f, .expected = 0x20a0e060}},
    {EXTENSION_BASE_INSTANCE, {LOOKUP_NUMBERED, FOUR_TEXELS, .width = 4, .height = 1, .expected = 0xff202020}},
    {EXTENSION_MULTI_BIND, {LOOKUP_SHELF, FOUR_TEXELS, .width = 4, .height = 1, .expected = 0xff202020}},
};

static bool has_failed(enum verdict verdict)
{
    return verdict != VERDICT_UNKNOWN && verdict != VERDICT_PASSED;
}

/* macOS holds DXT textures as sRGB, but names that extension only in its old contexts; passing is as good as a name.
 * Without the two others, no DXT texture is ever held as sRGB. Where shaders run on the CPU, no draw is numbered. */
static bool is_worth_trying(const struct gl_features *offered, const struct verdicts *verdicts,
                            enum gl_extension extension)
{
    const bool may_number = offered->has[EXTENSION_BASE_INSTANCE] && !offered->tuning.shades_on_cpu;

    if (extension == EXTENSION_BASE_INSTANCE)
        return may_number;
    if (extension == EXTENSION_MULTI_BIND)
        return may_number && offered->has[extension] && !has_failed(verdicts->of[EXTENSION_BASE_INSTANCE]);
    if (extension != EXTENSION_S3TC_SRGB)
        return offered->has[extension];
    return !extension_is_masked(extension) && offered->has[EXTENSION_S3TC] &&
           !has_failed(verdicts->of[EXTENSION_S3TC]) && offered->has[EXTENSION_SRGB_DECODE] &&
           !has_failed(verdicts->of[EXTENSION_SRGB_DECODE]);
}

static enum verdict try_path(struct gl_device *gl, const struct fast_path *path, struct kept_program *kept)
{
    features_switch(&gl->features, path->extension, true);
    gl->trial.reloads_programs = path->extension == EXTENSION_PROGRAM_BINARY;
    return trial_run(gl, &path->scene, kept);
}

/* Compiling is most of the cost, so the paths that need no texture are first tried in one program. */
static bool pass_together(struct gl_device *gl, const struct gl_features *offered, struct verdicts *verdicts,
                          struct kept_program *kept)
{
    for (const struct fast_path *path = fast_paths; path < fast_paths + COUNT_OF(fast_paths); path++) {
        features_switch(&gl->features, path->extension,
                        path->scene.lookup == LOOKUP_NONE && offered->has[path->extension] &&
                            !has_failed(verdicts->of[path->extension]));
    }
    gl->trial.reloads_programs = gl->features.has[EXTENSION_PROGRAM_BINARY];

    const bool passed = trial_run(gl, &plain_scene, kept) == VERDICT_PASSED;
    for (const struct fast_path *path = fast_paths; path < fast_paths + COUNT_OF(fast_paths); path++) {
        if (passed && gl->features.has[path->extension])
            verdicts->of[path->extension] = VERDICT_PASSED;
        features_switch(&gl->features, path->extension, false);
    }
    gl->trial.reloads_programs = false;
    return passed;
}

/* Leaves the verdicts unknown if even the plain way fails, as on a driver that draws nothing. */
static void run_trials(struct gl_device *gl, const struct gl_features *offered, struct verdicts *verdicts)
{
    struct kept_program kept = {0};

    driver_take_errors();
    gl->trial.is_running = true;

    const enum verdict plain =
        pass_together(gl, offered, verdicts, &kept) ? VERDICT_PASSED : trial_run(gl, &plain_scene, &kept);
    if (plain != VERDICT_PASSED)
        NOTE("self-check: plain OpenGL %s, so the driver's word is taken for its fast paths", verdict_text(plain));
    for (size_t i = 0; i < COUNT_OF(fast_paths) && plain == VERDICT_PASSED; i++) {
        const enum gl_extension extension = fast_paths[i].extension;
        enum verdict *verdict = &verdicts->of[extension];

        if (!is_worth_trying(offered, verdicts, extension))
            continue;
        if (*verdict == VERDICT_UNKNOWN)
            *verdict = try_path(gl, &fast_paths[i], &kept);
        features_switch(&gl->features, extension, *verdict == VERDICT_PASSED);
    }
    trial_drop_program(gl, &kept);
    driver_take_errors();
    gl->trial = (struct trial){0};
}

static bool are_complete(const struct verdicts *verdicts, const struct gl_features *offered)
{
    for (size_t i = 0; i < COUNT_OF(fast_paths); i++) {
        const enum gl_extension extension = fast_paths[i].extension;

        if (is_worth_trying(offered, verdicts, extension) && verdicts->of[extension] == VERDICT_UNKNOWN)
            return false;
    }
    return true;
}

static struct verdicts find_verdicts(struct gl_device *gl, const struct gl_features *offered)
{
    struct verdicts verdicts = options.self_check == SELF_CHECK_ONCE ? verdicts_load(offered) : (struct verdicts){0};
    const struct verdicts remembered = verdicts;
    const uint64_t start = time_now_ns();

    if (options.self_check == SELF_CHECK_OFF || are_complete(&verdicts, offered)) {
        NOTE("self-check: %s", options.self_check == SELF_CHECK_OFF ? "switched off" : "its verdicts are remembered");
        return verdicts;
    }
    run_trials(gl, offered, &verdicts);
    NOTE("self-check: ran in %u ms", (unsigned)((time_now_ns() - start) / (NS_PER_SECOND / 1000)));
    if (memcmp(&verdicts, &remembered, sizeof(verdicts)) != 0)
        verdicts_store(offered, &verdicts);
    return verdicts;
}

/* All devices of a process must have the same features, so the first verdicts on a driver stand. */
static struct verdicts verdicts_of_process(struct gl_device *gl, const struct gl_features *offered)
{
    static struct verdicts settled;
    static _Atomic bool is_settled;

    if (!is_settled) {
        const struct verdicts found = find_verdicts(gl, offered);

        process_lock();
        if (!atomic_load(&is_settled))
            settled = found;
        is_settled = true;
        process_unlock();
    }
    return settled;
}

void self_check(struct gl_device *gl, bool reports)
{
    const struct gl_features offered = gl->features;
    const struct verdicts verdicts = verdicts_of_process(gl, &offered);

    for (size_t i = 0; i < COUNT_OF(fast_paths); i++) {
        const enum gl_extension extension = fast_paths[i].extension;
        const enum verdict verdict =
            is_worth_trying(&offered, &verdicts, extension) ? verdicts.of[extension] : VERDICT_UNKNOWN;

        features_switch(&gl->features, extension,
                        verdict == VERDICT_UNKNOWN ? offered.has[extension] : verdict == VERDICT_PASSED);
        if (reports && offered.has[extension] && has_failed(verdict))
            ERR("%s (%s) fails the self-check and is switched off: it %s", extension_name(extension),
                extension_purpose(extension), verdict_text(verdict));
    }
}
