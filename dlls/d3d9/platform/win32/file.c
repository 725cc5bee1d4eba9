#include "platform/file.h"
#include "platform/folder.h"
#include "support/unicode.h"

#include <stdlib.h>
#include <windows.h>

static bool widen(const char *text, WCHAR wide[PATH_SIZE])
{
    return MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, PATH_SIZE) > 0;
}

static bool narrow(const WCHAR *wide, char *text, size_t size)
{
    return size && WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, (int)size, NULL, NULL) > 0;
}

static void use_slashes(char *path)
{
    while ((path = strchr(path, '\\')))
        *path = '/';
}

bool environment_get(const char *name, char *value, size_t size)
{
    WCHAR wide_name[PATH_SIZE];
    const DWORD capacity = widen(name, wide_name) ? GetEnvironmentVariableW(wide_name, NULL, 0) : 0;
    WCHAR *wide = capacity ? calloc(capacity, sizeof(*wide)) : NULL;
    const bool found =
        wide && GetEnvironmentVariableW(wide_name, wide, capacity) < capacity && wide[0] && narrow(wide, value, size);

    free(wide);
    return found;
}

bool program_path(char path[PATH_SIZE])
{
    WCHAR wide[PATH_SIZE];
    const DWORD length = GetModuleFileNameW(NULL, wide, COUNT_OF(wide));

    if (!length || length >= COUNT_OF(wide) || !narrow(wide, path, PATH_SIZE))
        return false;
    use_slashes(path);
    return true;
}

bool user_cache_folder(char path[PATH_SIZE])
{
    if (!environment_get("LOCALAPPDATA", path, PATH_SIZE))
        return false;
    use_slashes(path);
    return true;
}

uint32_t process_id(void)
{
    return GetCurrentProcessId();
}

void legacy_text_append(struct text *text, const char *bytes, size_t size)
{
    WCHAR *wide = calloc(size + 1, sizeof(*wide));

    if (wide)
        utf16_append(text, wide, MultiByteToWideChar(CP_ACP, 0, bytes, (int)size, wide, (int)size), false);
    else
        text->failed = true;
    free(wide);
}

FILE *file_open(const char *path, const char *mode)
{
    WCHAR wide_path[PATH_SIZE], wide_mode[PATH_SIZE];

    return widen(path, wide_path) && widen(mode, wide_mode) ? _wfopen(wide_path, wide_mode) : NULL;
}

bool file_rename(const char *from, const char *to)
{
    WCHAR wide_from[PATH_SIZE], wide_to[PATH_SIZE];

    return widen(from, wide_from) && widen(to, wide_to) && MoveFileExW(wide_from, wide_to, MOVEFILE_REPLACE_EXISTING);
}

bool file_remove(const char *path)
{
    WCHAR wide[PATH_SIZE];

    return widen(path, wide) && DeleteFileW(wide);
}

bool folder_create_last(const char *path)
{
    WCHAR wide[PATH_SIZE];

    if (!widen(path, wide))
        return false;
    CreateDirectoryW(wide, NULL);

    const DWORD attributes = GetFileAttributesW(wide);
    return attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY);
}

void folder_list(const char *path, void (*visit)(void *context, const struct file_facts *file), void *context)
{
    char name[PATH_SIZE];
    WCHAR pattern[PATH_SIZE];
    WIN32_FIND_DATAW found;

    if (snprintf(name, sizeof(name), "%s/*", path) >= PATH_SIZE || !widen(name, pattern))
        return;

    HANDLE search = FindFirstFileW(pattern, &found);
    if (search == INVALID_HANDLE_VALUE)
        return;
    do {
        const struct file_facts file = {
            .name = name,
            .size = (uint64_t)found.nFileSizeHigh << 32 | found.nFileSizeLow,
            .modified = (uint64_t)found.ftLastWriteTime.dwHighDateTime << 32 | found.ftLastWriteTime.dwLowDateTime,
        };

        if (!(found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) && narrow(found.cFileName, name, sizeof(name)))
            visit(context, &file);
    } while (FindNextFileW(search, &found));
    FindClose(search);
}
