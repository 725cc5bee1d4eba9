#include "platform/file.h"
#include "platform/folder.h"
#include "support/unicode.h"

#include <dirent.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

bool environment_get(const char *name, char *value, size_t size)
{
    const char *found = getenv(name);

    if (!found || !*found || strlen(found) >= size)
        return false;
    memcpy(value, found, strlen(found) + 1);
    return true;
}

bool program_path(char path[PATH_SIZE])
{
    const ssize_t length = readlink("/proc/self/exe", path, PATH_SIZE);

    if (length <= 0 || length >= PATH_SIZE)
        return false;
    path[length] = '\0';
    return true;
}

bool user_cache_folder(char path[PATH_SIZE])
{
    static const char suffix[] = "/.cache";

    /* The XDG specification says to ignore a relative path. */
    if (environment_get("XDG_CACHE_HOME", path, PATH_SIZE) && path[0] == '/')
        return true;
    if (!environment_get("HOME", path, PATH_SIZE - sizeof(suffix)))
        return false;
    memcpy(path + strlen(path), suffix, sizeof(suffix));
    return true;
}

uint32_t process_id(void)
{
    return getpid();
}

void legacy_text_append(struct text *text, const char *bytes, size_t size)
{
    /* Windows-1252 differs from the first 256 code points only in 0x80 to 0x9f. */
    static const uint16_t differences[32] = {0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021,
                                             0x2c6,  0x2030, 0x160,  0x2039, 0x152,  0x8d,   0x17d,  0x8f,
                                             0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
                                             0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};

    for (size_t i = 0; i < size; i++) {
        const uint8_t byte = bytes[i];

        utf8_append(text, byte >= 0x80 && byte < 0xa0 ? differences[byte - 0x80] : byte);
    }
}

FILE *file_open(const char *path, const char *mode)
{
    return fopen(path, mode);
}

bool file_rename(const char *from, const char *to)
{
    return !rename(from, to);
}

bool file_remove(const char *path)
{
    return !unlink(path);
}

bool folder_create_last(const char *path)
{
    struct stat facts;

    return !mkdir(path, 0777) || (!stat(path, &facts) && S_ISDIR(facts.st_mode));
}

void folder_list(const char *path, void (*visit)(void *context, const struct file_facts *file), void *context)
{
    DIR *folder = opendir(path);
    struct stat facts;

    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        if (fstatat(dirfd(folder), entry->d_name, &facts, 0) || !S_ISREG(facts.st_mode))
            continue;

        const uint64_t modified = facts.st_mtim.tv_sec * UINT64_C(1000000000) + facts.st_mtim.tv_nsec;
        visit(context, &(struct file_facts){entry->d_name, facts.st_size, modified});
    }
    closedir(folder);
}
