#include "platform/folder.h"
#include "platform/file.h"

bool folder_create(const char *path)
{
    char parent[PATH_SIZE];

    if (folder_create_last(path))
        return true;
    for (size_t length = 0; length < sizeof(parent) && path[length]; length++) {
        parent[length] = '\0';
        if (length && (path[length] == '/' || path[length] == '\\'))
            folder_create_last(parent);
        parent[length] = path[length];
    }
    return folder_create_last(path);
}
