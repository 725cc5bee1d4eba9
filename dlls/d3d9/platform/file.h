/* Files and the process's surroundings. All text is UTF-8; '/' separates folders everywhere. */
#ifndef PLATFORM_FILE_H
#define PLATFORM_FILE_H

#include "support/text.h"

#include <stdio.h>

enum {
    PATH_SIZE = 2048
};

struct file_facts {
    const char *name;
    uint64_t size;
    /* Larger is later. */
    uint64_t modified;
};

/* Each of these three is false if there is no answer, or it does not fit. */
bool environment_get(const char *name, char *value, size_t size);
bool program_path(char path[PATH_SIZE]);
bool user_cache_folder(char path[PATH_SIZE]);
uint32_t process_id(void);
/* Appends text that is in the user's legacy code page; outside Windows that is taken to be Windows-1252. */
void legacy_text_append(struct text *text, const char *bytes, size_t size);

FILE *file_open(const char *path, const char *mode);
/* Replaces `to` in one step. */
bool file_rename(const char *from, const char *to);
bool file_remove(const char *path);
/* Makes the missing parents too. True if the folder exists afterwards. */
bool folder_create(const char *path);
/* Visits the files, not the folders. */
void folder_list(const char *path, void (*visit)(void *context, const struct file_facts *file), void *context);

#endif
