/* The files of a capture, and the room that they may take. */
#ifndef INSPECT_CAPTURE_FOLDER_H
#define INSPECT_CAPTURE_FOLDER_H

#include "platform/file.h"

/* Each may go on until the folder has reached its own part of the option capture_mb; so what matters most ends last. */
enum content {
    CONTENT_LARGE_TEXTURES,
    CONTENT_TEXTURES,
    CONTENT_PIXELS,
    CONTENT_EVENTS,
    CONTENT_COUNT
};

/* index.html holds one array of JSON records, which page/data.js reads. */
struct capture_folder {
    char path[PATH_SIZE];
    FILE *page;
    /* The record that is being put together. */
    struct text record;
    uint64_t bytes, texture_bytes;
    /* A file could not be written, or memory ran out. */
    bool is_damaged;
};

/* False, with the cause in the log, on failure. */
bool folder_open(struct capture_folder *folder, const char *program_name, uint32_t frame);
void folder_close(struct capture_folder *folder);

bool folder_has_room(const struct capture_folder *folder, enum content content, uint64_t bytes);
/* NULL on failure, which folder_end_file() accepts. That gives the room which the file takes. */
FILE *folder_begin_file(struct capture_folder *folder, const char *name);
uint64_t folder_end_file(struct capture_folder *folder, FILE *file);

/* A record is begun with its type. Then come its fields: each formatted text is JSON that begins with a comma. */
void record_begin(struct capture_folder *folder, const char *type);
void record_json(struct capture_folder *folder, const char *format, ...) PRINTF_LIKE(2);
/* A field that may hold anything. */
void record_text(struct capture_folder *folder, const char *field, const char *text);
void record_end(struct capture_folder *folder);

#endif
