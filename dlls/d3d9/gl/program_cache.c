/* One folder for each program, and in it one file for each linked program and driver. A file appears by a rename, so
 * another process sees all of it or nothing. */
#define LOG_CHANNEL CHANNEL_CACHE
#include "gl/program_cache.h"

#include "gl/cache_entry.h"
#include "gl/device.h"
#include "platform/file.h"
#include "support/hash.h"
#include "support/memory.h"
#include "support/options.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    NAME_SIZE = 64,
    ENTRY_PATH_SIZE = PATH_SIZE + NAME_SIZE
};

struct program_cache {
    char folder[PATH_SIZE];
    uint64_t driver_hash;
    /* Found out at the first store. */
    bool surveyed, read_only;
    uint64_t size;
};

struct stored_file {
    char name[NAME_SIZE];
    uint64_t size, modified;
};

struct survey {
    struct stored_file *files;
    uint32_t count, capacity;
    uint64_t size;
};

static bool choose_folder(char folder[PATH_SIZE])
{
    char root[PATH_SIZE], program[PATH_SIZE];
    const bool is_chosen = *options.shader_cache_dir;

    if (!program_path(program) || (!is_chosen && !user_cache_folder(root)))
        return false;

    const char *slash = strrchr(program, '/');
    return snprintf(folder, PATH_SIZE, "%s%s/%s", is_chosen ? options.shader_cache_dir : root,
                    is_chosen ? "" : "/d3d9gl", slash ? slash + 1 : program) < PATH_SIZE;
}

struct program_cache *program_cache_open(const struct gl_features *features)
{
    const char *const identity[] = {features->vendor, features->renderer, features->version};
    struct program_cache *cache =
        options.shader_cache && features->has[EXTENSION_PROGRAM_BINARY] ? calloc(1, sizeof(*cache)) : NULL;

    if (!cache || !choose_folder(cache->folder)) {
        free(cache);
        return NULL;
    }
    /* The 32- and 64-bit builds of a driver give the same strings. */
    cache->driver_hash = sizeof(void *);
    for (size_t i = 0; i < COUNT_OF(identity); i++)
        cache->driver_hash = hash_bytes(identity[i], strlen(identity[i]), cache->driver_hash);
    NOTE("the shader cache is in %s", log_quote(cache->folder));
    return cache;
}

void program_cache_close(struct program_cache *cache)
{
    free(cache);
}

static void entry_path(const struct program_cache *cache, uint64_t hash, char path[ENTRY_PATH_SIZE])
{
    snprintf(path, ENTRY_PATH_SIZE, "%s/%016" PRIx64 "-%016" PRIx64 ".d3d9gl", cache->folder, cache->driver_hash, hash);
}

static uint8_t *read_entry(const char *path, size_t *size)
{
    FILE *file = file_open(path, "rb");
    uint8_t *entry = NULL;

    if (!file)
        return NULL;

    const long length = fseek(file, 0, SEEK_END) ? -1 : ftell(file);
    if (length >= 0 && length <= MAX_CACHE_ENTRY_SIZE && !fseek(file, 0, SEEK_SET) && (entry = malloc(length + 1)))
        *size = fread(entry, 1, length, file);
    fclose(file);
    return entry;
}

static const char *load_entry(const struct program_cache *cache, uint64_t hash, GLuint program, const uint8_t *entry,
                              size_t size)
{
    uint32_t format;
    GLint linked = GL_FALSE;
    const char *fault = cache_entry_check(entry, size, cache->driver_hash, hash, &format);

    if (fault)
        return fault;
    glProgramBinary(program, format, entry + sizeof(struct cache_header), size - sizeof(struct cache_header));
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    return linked ? NULL : "the driver no longer accepts it";
}

bool program_cache_load(struct program_cache *cache, uint64_t hash, uint32_t program)
{
    char path[ENTRY_PATH_SIZE];
    size_t size = 0;

    if (!cache)
        return false;
    entry_path(cache, hash, path);

    uint8_t *entry = read_entry(path, &size);
    if (entry) {
        const char *fault = load_entry(cache, hash, program, entry, size);

        free(entry);
        if (!fault) {
            NOTE("loaded program %016" PRIx64, hash);
            return true;
        }
        WARN("ignoring %s: %s", log_quote(path), fault);
    }
    glProgramParameteri(program, GL_PROGRAM_BINARY_RETRIEVABLE_HINT, GL_TRUE);
    return false;
}

/* Only files that are ours count, and only they are ever removed. */
static void survey_file(void *context, const struct file_facts *file)
{
    struct survey *survey = context;

    if (strlen(file->name) >= NAME_SIZE || !strstr(file->name, ".d3d9gl"))
        return;
    survey->size += file->size;
    if (array_reserve(&survey->files, &survey->capacity, survey->count + 1, sizeof(*survey->files))) {
        struct stored_file *stored = &survey->files[survey->count++];

        *stored = (struct stored_file){.size = file->size, .modified = file->modified};
        snprintf(stored->name, sizeof(stored->name), "%s", file->name);
    }
}

static int oldest_first(const void *first, const void *second)
{
    const struct stored_file *a = first, *b = second;

    return (a->modified > b->modified) - (a->modified < b->modified);
}

/* Over the limit, the oldest go until a quarter is free, so that the folder is seldom listed. */
static void make_room(struct program_cache *cache, uint64_t wanted, uint64_t limit)
{
    struct survey survey = {0};
    char path[ENTRY_PATH_SIZE];

    folder_list(cache->folder, survey_file, &survey);
    if (survey.count && survey.size + wanted > limit) {
        qsort(survey.files, survey.count, sizeof(*survey.files), oldest_first);
        for (uint32_t i = 0; i < survey.count && survey.size + wanted > limit / 4 * 3; i++) {
            snprintf(path, sizeof(path), "%s/%s", cache->folder, survey.files[i].name);
            if (file_remove(path))
                survey.size -= survey.files[i].size;
        }
    }
    cache->size = survey.size;
    cache->surveyed = true;
    free(survey.files);
}

static bool write_entry(const struct program_cache *cache, uint64_t hash, const void *entry, size_t size)
{
    static _Atomic uint32_t serial;
    char path[ENTRY_PATH_SIZE], draft[ENTRY_PATH_SIZE];

    entry_path(cache, hash, path);
    snprintf(draft, sizeof(draft), "%s/draft-%u-%u.d3d9gl", cache->folder, process_id(), ++serial);

    FILE *file = file_open(draft, "wb");
    if (!file)
        return false;

    const bool written = fwrite(entry, 1, size, file) == size;
    if (fclose(file) || !written || !file_rename(draft, path))
        file_remove(draft);
    return true;
}

void program_cache_store(struct program_cache *cache, uint64_t hash, uint32_t program)
{
    const uint64_t limit = (uint64_t)options.shader_cache_mb << 20;
    GLint length = 0;
    GLenum format = 0;

    if (!cache || cache->read_only)
        return;
    glGetProgramiv(program, GL_PROGRAM_BINARY_LENGTH, &length);

    size_t size = sizeof(struct cache_header) + length;
    uint8_t *entry = length > 0 && size <= MAX_CACHE_ENTRY_SIZE && size <= limit ? malloc(size) : NULL;
    if (!entry)
        return;
    glGetProgramBinary(program, length, &length, &format, entry + sizeof(struct cache_header));
    size = sizeof(struct cache_header) + length;
    cache_entry_seal(entry, size, cache->driver_hash, hash, format);

    if (!cache->surveyed)
        folder_create(cache->folder);
    if (!cache->surveyed || cache->size + size > limit)
        make_room(cache, size, limit);
    cache->size += size;
    cache->read_only = !write_entry(cache, hash, entry, size);
    if (cache->read_only)
        WARN("cannot write to %s, so new shaders will not be kept", log_quote(cache->folder));
    free(entry);
}
