#define LOG_CHANNEL CHANNEL_PRESENT
#include "inspect/capture/folder.h"

#include "support/log.h"
#include "support/options.h"

enum {
    DISK_BLOCK = 4096
};

static const char page_head[] = {
#include "capture-page.html.inc"
    '\0'};
static const char page_style[] = {
#include "capture-page.css.inc"
    '\0'};
static const char page_script[] = {
#include "capture-page.js.inc"
    '\0'};

FILE *folder_begin_file(struct capture_folder *folder, const char *name)
{
    char path[2 * PATH_SIZE];

    snprintf(path, sizeof(path), "%s/%s", folder->path, name);
    return file_open(path, "wb");
}

uint64_t folder_end_file(struct capture_folder *folder, FILE *file)
{
    const long size = file && !ferror(file) ? ftell(file) : -1;
    const uint64_t room = size < 0 ? 0 : round_up(size, DISK_BLOCK);

    folder->is_damaged |= (file && fclose(file)) || size < 0;
    folder->bytes += room;
    return room;
}

static void write_file(struct capture_folder *folder, const char *name, const char *text)
{
    FILE *file = folder_begin_file(folder, name);

    if (file)
        fputs(text, file);
    folder_end_file(folder, file);
}

bool folder_open(struct capture_folder *folder, const char *program_name, uint32_t frame)
{
    snprintf(folder->path, sizeof(folder->path), "%s/%.200s-frame-%u", *options.capture_dir ? options.capture_dir : ".",
             program_name, frame);
    if (!folder_create(folder->path) || !(folder->page = folder_begin_file(folder, "index.html"))) {
        ERR("cannot capture frame %u: cannot create %s; the option capture_dir chooses another place", frame,
            log_quote(folder->path));
        return false;
    }
    write_file(folder, "page.css", page_style);
    write_file(folder, "page.js", page_script);
    fprintf(folder->page, "%s<script type=\"application/json\" id=\"records\">[\n", page_head);
    return true;
}

void folder_close(struct capture_folder *folder)
{
    fprintf(folder->page, "{\"type\":\"end\",\"damaged\":%d}]</script>\n", folder->is_damaged);
    folder_end_file(folder, folder->page);
    text_free(&folder->record);
}

bool folder_has_room(const struct capture_folder *folder, enum content content, uint64_t bytes)
{
    static const uint8_t percentages[CONTENT_COUNT] = {
        [CONTENT_LARGE_TEXTURES] = 25, [CONTENT_TEXTURES] = 35, [CONTENT_PIXELS] = 90, [CONTENT_EVENTS] = 99};
    const uint64_t percent = (uint64_t)options.capture_mb * 1000 * 1000 / 100;

    if (content < CONTENT_PIXELS && folder->texture_bytes + bytes > percent * percentages[content])
        return false;
    return folder->bytes + bytes <= percent * percentages[max_u32(content, CONTENT_PIXELS)];
}

void record_begin(struct capture_folder *folder, const char *type)
{
    text_printf(&folder->record, "{\"type\":\"%s\"", type);
}

void record_json(struct capture_folder *folder, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    text_vprintf(&folder->record, format, arguments);
    va_end(arguments);
}

/* Without a '<', nothing can end the element that holds the records. */
static bool needs_escape(char character)
{
    return (uint8_t)character < ' ' || strchr("\"\\<", character);
}

void record_text(struct capture_folder *folder, const char *field, const char *text)
{
    record_json(folder, ",\"%s\":\"", field);
    while (*text) {
        const char *plain = text;

        while (!needs_escape(*text))
            text++;
        text_append(&folder->record, plain, text - plain);
        if (*text)
            record_json(folder, "\\u%04x", *text++);
    }
    record_json(folder, "\"");
}

void record_end(struct capture_folder *folder)
{
    record_json(folder, "},\n");
    if (folder->record.failed)
        folder->is_damaged = true;
    else
        folder->bytes += fwrite(folder->record.chars, 1, folder->record.length, folder->page);
    text_free(&folder->record);
}
