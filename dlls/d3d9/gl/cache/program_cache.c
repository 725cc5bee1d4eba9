/* One folder for each program, and in it one file for each linked program and driver. */
#define LOG_CHANNEL CHANNEL_CACHE
#include "gl/cache/program_cache.h"

#include "gl/cache/cache_entry.h"
#include "gl/cache/held_binaries.h"
#include "gl/cache/place.h"
#include "support/log.h"
#include "support/memory.h"
#include "support/options.h"

#include <glad/gl.h>
#include <inttypes.h>
#include <stdatomic.h>
#include <stdlib.h>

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

    if (!program_path(program) || !cache_root(root))
        return false;

    const char *slash = strrchr(program, '/');
    return snprintf(folder, PATH_SIZE, "%s/%s", root, slash ? slash + 1 : program) < PATH_SIZE;
}

struct program_cache *program_cache_open(const struct gl_features *features)
{
    static atomic_flag has_spoken = ATOMIC_FLAG_INIT;
    struct program_cache *cache =
        options.shader_cache && features->has[EXTENSION_PROGRAM_BINARY] ? calloc(1, sizeof(*cache)) : NULL;

    if (!cache || !choose_folder(cache->folder)) {
        free(cache);
        return NULL;
    }
    cache->driver_hash = cache_driver_hash(features);
    if (!atomic_flag_test_and_set(&has_spoken))
        NOTE("the shader cache is in %s", log_quote(cache->folder));
    return cache;
}

void program_cache_close(struct program_cache *cache)
{
    free(cache);
}

static void entry_name(const struct program_cache *cache, uint64_t hash, char name[NAME_SIZE])
{
    snprintf(name, NAME_SIZE, "%016" PRIx64 "-%016" PRIx64 ".d3d9gl", cache->driver_hash, hash);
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

static bool load_binary(GLuint program, GLenum format, const void *binary, size_t size)
{
    GLint linked = GL_FALSE;

    glProgramBinary(program, format, binary, size);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    return linked;
}

bool program_binary_copy(uint32_t from, uint32_t to)
{
    GLint length = 0;
    GLenum format = 0;

    glGetProgramiv(from, GL_PROGRAM_BINARY_LENGTH, &length);

    void *binary = length > 0 ? malloc(length) : NULL;
    if (binary)
        glGetProgramBinary(from, length, &length, &format, binary);

    const bool linked = binary && load_binary(to, format, binary, length);
    free(binary);
    return linked;
}

static const char *load_entry(const struct program_cache *cache, uint64_t hash, GLuint program, const uint8_t *entry,
                              size_t size)
{
    uint32_t format;
    const char *fault = cache_entry_check(entry, size, cache->driver_hash, hash, &format);

    if (fault)
        return fault;
    return load_binary(program, format, entry + sizeof(struct cache_header), size - sizeof(struct cache_header))
               ? NULL
               : "the driver no longer accepts it";
}

static void entry_path(const struct program_cache *cache, uint64_t hash, char path[ENTRY_PATH_SIZE])
{
    char name[NAME_SIZE];

    entry_name(cache, hash, name);
    snprintf(path, ENTRY_PATH_SIZE, "%s/%s", cache->folder, name);
}

bool program_cache_has(const struct program_cache *cache, uint64_t hash)
{
    char path[ENTRY_PATH_SIZE];

    if (!cache)
        return false;
    entry_path(cache, hash, path);

    FILE *file = file_open(path, "rb");
    return file && !fclose(file);
}

static bool load_held(uint64_t hash, GLuint program)
{
    struct held_binary *held = held_binary_take(hash);
    const bool linked = held && load_binary(program, held->format, held->bytes, held->size);

    if (linked)
        NOTE("loaded program %016" PRIx64 " from memory", hash);
    free(held);
    return linked;
}

bool program_cache_load(struct program_cache *cache, uint64_t hash, uint32_t program)
{
    char path[ENTRY_PATH_SIZE];
    size_t size = 0;

    if (load_held(hash, program))
        return true;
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

/* The binary, after room for a header that `size` counts too. NULL if there is none. */
static uint8_t *fetch_binary(GLuint program, size_t *size, GLenum *format)
{
    GLint length = 0;

    glGetProgramiv(program, GL_PROGRAM_BINARY_LENGTH, &length);
    *size = sizeof(struct cache_header) + length;

    uint8_t *entry = length > 0 && *size <= MAX_CACHE_ENTRY_SIZE ? malloc(*size) : NULL;
    if (entry)
        glGetProgramBinary(program, length, &length, format, entry + sizeof(struct cache_header));
    *size = sizeof(struct cache_header) + length;
    return entry;
}

static bool is_writable(const struct program_cache *cache)
{
    return cache && !cache->read_only;
}

static bool write_entry(struct program_cache *cache, uint64_t hash, uint8_t *entry, size_t size, GLenum format)
{
    const uint64_t limit = (uint64_t)options.shader_cache_mb << 20;
    char name[NAME_SIZE];

    if (!is_writable(cache) || size > limit)
        return false;
    cache_entry_seal(entry, size, cache->driver_hash, hash, format);
    if (!cache->surveyed)
        folder_create(cache->folder);
    if (!cache->surveyed || cache->size + size > limit)
        make_room(cache, size, limit);
    cache->size += size;
    entry_name(cache, hash, name);
    cache->read_only = !cache_write(cache->folder, name, entry, size);
    if (cache->read_only)
        WARN("cannot write to %s, so new shaders will not be kept", log_quote(cache->folder));
    return !cache->read_only;
}

void program_cache_store(struct program_cache *cache, uint64_t hash, uint32_t program)
{
    size_t size = 0;
    GLenum format = 0;
    uint8_t *entry = is_writable(cache) ? fetch_binary(program, &size, &format) : NULL;

    if (entry)
        write_entry(cache, hash, entry, size, format);
    free(entry);
}

void program_cache_hand_over(struct program_cache *cache, uint64_t hash, uint32_t program)
{
    size_t size = 0;
    GLenum format = 0;
    uint8_t *entry = fetch_binary(program, &size, &format);

    if (entry && !write_entry(cache, hash, entry, size, format))
        held_binary_add(hash, format, entry + sizeof(struct cache_header), size - sizeof(struct cache_header));
    free(entry);
}
