#include "api/process/startup.h"
#include "api/process/ending.h"
#include "api/process/report.h"
#include "d3d9gl.h"
#include "platform/file.h"
#include "platform/fpu.h"
#include "platform/host.h"
#include "platform/thread.h"
#include "support/log.h"
#include "support/options_reader.h"
#include "support/privacy.h"
#include "support/profiles.h"

#include <errno.h>
#include <stdlib.h>

#define LOG_CHANNEL CHANNEL_CONFIG

enum {
    /* The most that Windows allows. */
    VARIABLE_SIZE = 32768
};

/* Only the first call uses these, and it may come on a small stack. */
static char variable[VARIABLE_SIZE], program[PATH_SIZE], options_path[PATH_SIZE], public_name[PATH_SIZE];

static bool read_variable(const char *name)
{
    return environment_get(name, variable, sizeof(variable));
}

static void open_log(void)
{
    char path[PATH_SIZE];
    const bool named = environment_get("D3D9GL_LOG", path, sizeof(path));
    FILE *log_file = named ? file_open(path, "wb") : NULL;
    const int error = errno;

    log_configure(read_variable("D3D9GL_DEBUG") ? variable : NULL, log_file);
    if (named && !log_file)
        WARN("D3D9GL_LOG: cannot write to %s: %s", log_quote(path), strerror(error));
}

const char *program_name(void)
{
    return public_name;
}

static const char *program_file(void)
{
    const char *slash = strrchr(program, '/');

    return slash ? slash + 1 : program;
}

/* False, with the cause in errno, if the file cannot be read. */
static bool read_options_file(const char *path)
{
    FILE *file = file_open(path, "rb");
    char *bytes = file ? malloc(OPTIONS_FILE_LIMIT + 1) : NULL;
    const size_t size = bytes ? fread(bytes, 1, OPTIONS_FILE_LIMIT + 1, file) : 0;
    const bool was_read = bytes && !ferror(file);
    const int error = errno;

    if (was_read)
        options_read_file(&options, &(struct options_file){path, bytes, size, legacy_text_append}, program);
    free(bytes);
    if (file)
        fclose(file);
    errno = error;
    return was_read;
}

/* Notepad adds ".txt" to the name, and Explorer hides it. */
static void warn_of_misnamed_file(void)
{
    snprintf(variable, sizeof(variable), "%s.txt", options_path);

    FILE *file = file_open(variable, "rb");
    if (file) {
        WARN("%s is not read; rename it to d3d9gl.conf", log_quote(variable));
        fclose(file);
    }
}

static void read_options(void)
{
    static const struct {
        const char *variable, *key;
    } shortcuts[] = {{"D3D9GL_HUD", "hud"}, {"D3D9GL_CAPTURE", "capture_frame"}};
    const bool named = environment_get("D3D9GL_CONFIG_FILE", options_path, sizeof(options_path));

    options_set_defaults(&options);
    if (!named)
        snprintf(options_path, sizeof(options_path), "%.*sd3d9gl.conf", (int)(program_file() - program), program);
    if (!read_options_file(options_path)) {
        if (named || errno != ENOENT)
            WARN("cannot read %s: %s", log_quote(options_path), strerror(errno));
        else
            warn_of_misnamed_file();
        options_path[0] = '\0';
    }
    if (read_variable("D3D9GL_CONFIG"))
        options_read_list(&options, "D3D9GL_CONFIG", variable);
    for (size_t i = 0; i < COUNT_OF(shortcuts); i++) {
        if (read_variable(shortcuts[i].variable))
            options_set(&options, shortcuts[i].key, variable, shortcuts[i].variable);
    }
}

static void write_opening_lines(const struct text *profile)
{
    struct text changed = {0}, host = {0};

    options_describe(&options, &changed);
    LOG(LOG_TRACE, CHANNEL_INIT, "d3d9gl %s, %u-bit", D3D9GL_VERSION, (unsigned)(8 * sizeof(void *)));
    LOG(LOG_TRACE, CHANNEL_INIT, "program %s", log_quote(program));
    if (options_path[0])
        LOG(LOG_TRACE, CHANNEL_INIT, "options file %s", log_quote(options_path));
    if (profile->length)
        LOG(LOG_TRACE, CHANNEL_INIT, "profile %s", text_chars(profile));
    LOG(LOG_TRACE, CHANNEL_INIT, "options: %s", changed.length ? text_chars(&changed) : "all at their defaults");
    if (LOG_IS_ON(LOG_TRACE, CHANNEL_INIT))
        host_describe(&host);
    LOG(LOG_TRACE, CHANNEL_INIT, "system: %s", text_chars(&host));
    text_free(&host);
    text_free(&changed);
}

void startup(void)
{
    static atomic_bool done;

    if (done)
        return;
    process_lock();
    if (!done) {
        const struct fpu_state fpu = fpu_enter_default();
        struct text profile = {0};

        if (!program_path(program))
            program[0] = '\0';
        report_listen();
        open_log();
        read_options();
        profiles_apply(&options, program, &profile);
        log_limit_frames(options.trace_frames.first, options.trace_frames.last);

        const bool reports = report_is_wanted();
        privacy_copy(public_name, sizeof(public_name), program_file());
        write_opening_lines(&profile);
        if (reports)
            report_begin(public_name);
        ending_watch_for_crashes();
        text_free(&profile);
        fpu_restore(fpu);
        done = true;
    }
    process_unlock();
}
