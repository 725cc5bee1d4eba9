#include "inspect/capture/markers.h"

#include "platform/thread.h"

static _Atomic uint32_t running_captures;
/* Each is a byte for its kind, and a terminated label. */
static struct text waiting;

bool markers_are_wanted(void)
{
    return running_captures;
}

void markers_note(enum marker_kind kind, const char *label)
{
    process_lock();
    text_printf(&waiting, "%c%s%c", kind, label, '\0');
    process_unlock();
}

static struct text take_waiting(void)
{
    process_lock();
    const struct text taken = waiting;
    waiting = (struct text){0};
    process_unlock();
    return taken;
}

void markers_start(void)
{
    running_captures++;
}

void markers_stop(void)
{
    if (--running_captures)
        return;

    struct text dropped = take_waiting();
    text_free(&dropped);
}

void markers_record(struct capture_folder *folder)
{
    static const char *const types[] = {[MARKER_BEGIN] = "open", [MARKER_END] = "close", [MARKER_POINT] = "marker"};
    struct text markers = take_waiting();

    for (size_t at = 0; at < markers.length && folder_has_room(folder, CONTENT_EVENTS, 0);) {
        const char *label = markers.chars + at + 1;

        record_begin(folder, types[(uint8_t)markers.chars[at]]);
        record_text(folder, "label", label);
        record_end(folder);
        at += strlen(label) + 2;
    }
    folder->is_damaged |= markers.failed;
    text_free(&markers);
}
