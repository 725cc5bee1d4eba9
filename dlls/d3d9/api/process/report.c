#define LOG_CHANNEL CHANNEL_INIT
#include "api/process/report.h"

#include "platform/file.h"
#include "platform/thread.h"
#include "support/log/watch.h"
#include "support/options.h"
#include "support/privacy.h"

enum {
    LOG_END_SIZE = 256 * 1024,
    SYSTEM_SIZE = 32 * 1024,
    CLEAN_LINE_SIZE = 2560,
    MOST_REPORTS = 1000,
    DEFAULT_CAPTURE_KEY = 12
};

static const char contents[] =
    "A bug report from d3d9gl. It holds:\n"
    "\n"
    "system.txt   The versions of d3d9gl and the system, the program's path, the options and the profile,\n"
    "             the OpenGL driver, and the self-check.\n"
    "summary.txt  Each kind of error and warning with its count, the worst first. If the program was killed,\n"
    "             the counts are those at its last warning.\n"
    "log.txt      The end of the log, at most 256 KB. After a crash it ends with the last calls.\n"
    "*-frame-*    A capture for each press of the capture key: the frame's pictures, textures, shaders and labels.\n"
    "\n"
    "Your home folder and user name are replaced by [home] and [user] in all text. Pictures are as they were drawn.\n";

/* A file that is a copy of `bytes`. Nothing is allocated, as lines also come from a crash. */
struct part {
    const char *name;
    char *bytes;
    size_t capacity, length;
    FILE *file;
};

static char log_bytes[LOG_END_SIZE], system_bytes[SYSTEM_SIZE], folder[OPTION_TEXT_SIZE];
static struct part log_end = {.name = "log.txt", .bytes = log_bytes, .capacity = LOG_END_SIZE};
static struct part facts = {.name = "system.txt", .bytes = system_bytes, .capacity = SYSTEM_SIZE};
/* NULL until the folder is made; until then only the first call's thread logs. */
static struct mutex *mutex;

static FILE *open_in_folder(const char *name, const char *mode)
{
    char path[PATH_SIZE];

    snprintf(path, sizeof(path), "%s/%s", folder, name);
    return file_open(path, mode);
}

static void write_clean_line(void *file, const char *line)
{
    char clean[CLEAN_LINE_SIZE];

    privacy_copy(clean, sizeof(clean), line);
    fprintf(file, "%s\n", clean);
}

/* Each line in `bytes` ends with a zero. */
static void rewrite(struct part *part)
{
    if (part->file)
        fclose(part->file);
    part->file = open_in_folder(part->name, "w");
    for (size_t at = 0; part->file && at < part->length; at += strlen(part->bytes + at) + 1)
        write_clean_line(part->file, part->bytes + at);
    if (part->file)
        fflush(part->file);
}

static void drop_older_half(struct part *part)
{
    const size_t middle = part->length / 2, dropped = middle + strlen(part->bytes + middle) + 1;

    part->length -= dropped;
    memmove(part->bytes, part->bytes + dropped, part->length);
    if (part->file)
        rewrite(part);
}

static void add_line(struct part *part, const char *line)
{
    const size_t size = strlen(line) + 1;

    if (part->length + size > part->capacity)
        drop_older_half(part);
    memcpy(part->bytes + part->length, line, size);
    part->length += size;
    if (part->file) {
        write_clean_line(part->file, line);
        fflush(part->file);
    }
}

static void write_summary(void)
{
    FILE *file = open_in_folder("summary.txt", "w");

    if (!file)
        return;
    log_summarize(UINT32_MAX, write_clean_line, file);
    if (!ftell(file))
        fputs("No error and no warning.\n", file);
    fclose(file);
}

static void hear_line(enum log_class kind, enum log_channel channel, const char *line)
{
    struct mutex *const held = mutex;

    if (held)
        mutex_lock(held);
    add_line(&log_end, line);
    if (channel == CHANNEL_INIT || channel == CHANNEL_CONFIG)
        add_line(&facts, line);
    if (held && kind != LOG_TRACE && channel != CHANNEL_CRASH)
        write_summary();
    if (held)
        mutex_unlock(held);
}

void report_listen(void)
{
    log_listen(hear_line);
}

bool report_is_wanted(void)
{
    static const char *const homes[] = {"HOME", "USERPROFILE", "WINEHOMEDIR", "WINE_HOST_HOME"};
    static const char *const names[] = {"USER", "USERNAME", "LOGNAME", "WINEUSERNAME"};
    char value[PATH_SIZE];

    if (!options.report) {
        log_listen(NULL);
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(homes); i++) {
        if (environment_get(homes[i], value, sizeof(value)))
            privacy_hide_home(value);
        if (environment_get(names[i], value, sizeof(value)))
            privacy_hide_name(value);
    }
    log_choose("warn+all,trace+init");
    return true;
}

/* An earlier report is left alone: it may be the one that shows the fault. */
static bool create_folder(const char *parent, const char *program_name)
{
    for (uint32_t number = 1; number <= MOST_REPORTS; number++) {
        const char *suffix = number > 1 ? log_text("-%u", number) : "";

        if ((size_t)snprintf(folder, sizeof(folder), "%s/%s-report%s", parent, program_name, suffix) >= sizeof(folder))
            return false;

        FILE *file = open_in_folder("README.txt", "r");
        if (file) {
            fclose(file);
            continue;
        }
        if (!folder_create(folder) || !(file = open_in_folder("README.txt", "w")))
            return false;
        fputs(contents, file);
        return !fclose(file);
    }
    return false;
}

/* A program's own folder often cannot be written to. */
static bool create_folder_somewhere(const char *program_name)
{
    char cache[PATH_SIZE + sizeof("/d3d9gl")];

    if (create_folder(*options.capture_dir ? options.capture_dir : ".", program_name))
        return true;
    if (!user_cache_folder(cache))
        return false;
    memcpy(cache + strlen(cache), "/d3d9gl", sizeof("/d3d9gl"));
    return create_folder(cache, program_name);
}

void report_begin(const char *program_name)
{
    if (!create_folder_somewhere(program_name) || !(mutex = mutex_create())) {
        log_listen(NULL);
        ERR("cannot write the bug report to %s; the option capture_dir chooses another place", log_quote(folder));
        return;
    }
    rewrite(&log_end);
    rewrite(&facts);
    write_summary();

    memcpy(options.capture_dir, folder, sizeof(folder));
    options.capture_key = options.capture_key ? options.capture_key : DEFAULT_CAPTURE_KEY;
    options.self_check = options.self_check == SELF_CHECK_ONCE ? SELF_CHECK_ALWAYS : options.self_check;
    NOTE("the bug report is in %s; F%u adds a capture of the next frame", log_quote(folder), options.capture_key);
}

/* The files stay open: a library that is unloaded after this one may still call. */
void report_end(void)
{
    if (mutex)
        write_summary();
}
