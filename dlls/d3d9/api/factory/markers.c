/* The D3DPERF functions, with which programs label their work for a profiler. Here the labels go to the log, and to a
 * capture. */
#include "api/process/startup.h"
#include "core/d3d.h"
#include "inspect/capture/markers.h"
#include "platform/export.h"
#include "support/log.h"
#include "support/privacy.h"
#include "support/unicode.h"

#define LOG_CHANNEL CHANNEL_MARKER

enum {
    LABEL_LIMIT = 400
};

static _Thread_local int open_events;

static const char *marker_text(const WCHAR *label)
{
    struct text text = {0};

    if (label)
        wide_append(&text, label, LABEL_LIMIT);

    const char *quoted = log_quote(label ? text_chars(&text) : NULL);
    text_free(&text);
    return quoted;
}

static void show_in_capture(enum marker_kind kind, const WCHAR *label)
{
    struct text text = {0};

    if (!markers_are_wanted())
        return;
    if (label)
        wide_append(&text, label, LABEL_LIMIT);
    privacy_clean(&text);
    markers_note(kind, text_chars(&text));
    text_free(&text);
}

EXPORT int WINAPI D3DPERF_BeginEvent(D3DCOLOR color, const WCHAR *name)
{
    startup();
    TRACE("color 0x%08x, %s", color, marker_text(name));
    show_in_capture(MARKER_BEGIN, name);
    return open_events++;
}

EXPORT int WINAPI D3DPERF_EndEvent(void)
{
    startup();
    TRACE();
    if (open_events)
        show_in_capture(MARKER_END, NULL);
    return open_events ? --open_events : REFUSE(-1, "no event is open on this thread");
}

EXPORT void WINAPI D3DPERF_SetMarker(D3DCOLOR color, const WCHAR *name)
{
    startup();
    TRACE("color 0x%08x, %s", color, marker_text(name));
    show_in_capture(MARKER_POINT, name);
}

EXPORT void WINAPI D3DPERF_SetRegion(D3DCOLOR color, const WCHAR *name)
{
    startup();
    TRACE("color 0x%08x, %s", color, marker_text(name));
    show_in_capture(MARKER_POINT, name);
}

/* Some programs refuse to run under a profiler, so none is reported even while markers are logged. */
EXPORT DWORD WINAPI D3DPERF_GetStatus(void)
{
    startup();
    TRACE();
    return 0;
}

EXPORT BOOL WINAPI D3DPERF_QueryRepeatFrame(void)
{
    startup();
    TRACE();
    return FALSE;
}

/* The header's name for the parameter is also that of our options. */
#pragma GCC diagnostic ignored "-Wshadow"
EXPORT void WINAPI D3DPERF_SetOptions(DWORD options)
{
    startup();
    TRACE("%#x", options);
}
