#include "platform/sdl2/system.h"

#include <pthread.h>
#include <stdatomic.h>

enum {
    /* SDL numbers its windows upwards but cannot list them, so a search goes this far past the highest number seen. */
    ID_SEARCH_MARGIN = 4096,
    MAX_LENT_WINDOWS = 64
};

static const char hidden_tag[] = "d3d9gl.hidden";
static _Atomic uint32_t highest_id, last_found_id, hidden_count;

static SDL_Window *_Atomic lent_windows[MAX_LENT_WINDOWS];
/* Read-locked by each render thread that has borrowed one of them. */
static pthread_rwlock_t loan_lock = PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP;

bool video_start(void)
{
    return SDL_WasInit(SDL_INIT_VIDEO) || !SDL_InitSubSystem(SDL_INIT_VIDEO);
}

static void note_id(uint32_t id)
{
    if (id > highest_id)
        highest_id = id;
}

/* Asking SDL about the pointer itself would read freed memory. */
SDL_Window *window_from_handle(HWND handle)
{
    if (!handle || SDL_GetWindowFromID(last_found_id) == handle)
        return handle;
    for (uint32_t id = 1; id < highest_id + ID_SEARCH_MARGIN; id++) {
        if (SDL_GetWindowFromID(id) == handle) {
            note_id(id);
            last_found_id = id;
            return handle;
        }
    }
    return NULL;
}

static bool is_lent(const SDL_Window *window)
{
    for (size_t i = 0; i < MAX_LENT_WINDOWS; i++) {
        if (lent_windows[i] == window)
            return true;
    }
    return false;
}

bool window_lend(SDL_Window *window)
{
    static uint32_t next;

    if (!(SDL_GetWindowFlags(window) & SDL_WINDOW_SHOWN))
        return false;
    if (!is_lent(window)) {
        pthread_rwlock_wrlock(&loan_lock);
        lent_windows[next++ % MAX_LENT_WINDOWS] = window;
        pthread_rwlock_unlock(&loan_lock);
    }
    return true;
}

static void recall_window(const SDL_Window *window)
{
    pthread_rwlock_wrlock(&loan_lock);
    for (size_t i = 0; i < MAX_LENT_WINDOWS; i++) {
        if (lent_windows[i] == window)
            lent_windows[i] = NULL;
    }
    pthread_rwlock_unlock(&loan_lock);
}

SDL_Window *window_borrow(HWND handle)
{
    pthread_rwlock_rdlock(&loan_lock);
    if (handle && is_lent(handle))
        return handle;
    window_return();
    return NULL;
}

void window_return(void)
{
    pthread_rwlock_unlock(&loan_lock);
}

static uint32_t count_program_windows(void)
{
    uint32_t count = 0;

    for (uint32_t id = 1; id < highest_id + ID_SEARCH_MARGIN; id++) {
        SDL_Window *window = SDL_GetWindowFromID(id);

        count += window && !SDL_GetWindowData(window, hidden_tag);
    }
    return count;
}

static int watch_windows(UNUSED void *context, SDL_Event *event)
{
    const uint8_t change = event->type == SDL_WINDOWEVENT ? event->window.event : SDL_WINDOWEVENT_NONE;

    if (change == SDL_WINDOWEVENT_HIDDEN)
        recall_window(SDL_GetWindowFromID(event->window.windowID));
    /* SDL sends SDL_QUIT only when the closed window is the very last, and it counts ours. */
    if (change == SDL_WINDOWEVENT_CLOSE && count_program_windows() == 1 &&
        SDL_GetHintBoolean("SDL_QUIT_ON_LAST_WINDOW_CLOSE", SDL_TRUE))
        SDL_PushEvent(&(SDL_Event){.type = SDL_QUIT});
    return 0;
}

SDL_Window *hidden_window_create(void)
{
    SDL_Window *window = SDL_CreateWindow("d3d9gl", 0, 0, 1, 1, SDL_WINDOW_OPENGL | SDL_WINDOW_HIDDEN);

    if (!window)
        return NULL;
    note_id(SDL_GetWindowID(window));
    SDL_SetWindowData(window, hidden_tag, window);
    hidden_count++;
    SDL_DelEventWatch(watch_windows, NULL);
    SDL_AddEventWatch(watch_windows, NULL);
    return window;
}

void hidden_window_destroy(SDL_Window *window)
{
    if (!--hidden_count) {
        SDL_DelEventWatch(watch_windows, NULL);
        for (size_t i = 0; i < MAX_LENT_WINDOWS; i++)
            lent_windows[i] = NULL;
    }
    if (window_from_handle(window))
        SDL_DestroyWindow(window);
}
