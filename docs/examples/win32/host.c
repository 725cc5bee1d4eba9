#include "host.h"

#include <ctype.h>

static LRESULT CALLBACK handle_message(HWND window, UINT message, WPARAM wparam, LPARAM lparam)
{
    if (message != WM_CLOSE)
        return DefWindowProcA(window, message, wparam, lparam);
    PostQuitMessage(0);
    return 0;
}

HWND window_open(const char *title, struct extent size)
{
    const WNDCLASSA class = {
        .style = CS_OWNDC,
        .lpfnWndProc = handle_message,
        .hCursor = LoadCursor(NULL, IDC_ARROW),
        .lpszClassName = "example",
    };
    RECT frame = {0, 0, size.width, size.height};

    RegisterClassA(&class);
    AdjustWindowRect(&frame, WS_OVERLAPPEDWINDOW, FALSE);
    return CreateWindowA(class.lpszClassName, title, WS_OVERLAPPEDWINDOW | WS_VISIBLE, CW_USEDEFAULT, CW_USEDEFAULT,
                         frame.right - frame.left, frame.bottom - frame.top, NULL, NULL, NULL, NULL);
}

void window_close(HWND window)
{
    DestroyWindow(window);
}

void window_set_title(HWND window, const char *title)
{
    SetWindowTextA(window, title);
}

struct extent window_size(HWND window)
{
    RECT client = {0};

    GetClientRect(window, &client);
    return (struct extent){client.right, client.bottom};
}

int window_next_key(void)
{
    MSG message;

    while (PeekMessageA(&message, NULL, 0, 0, PM_REMOVE)) {
        if (message.message == WM_QUIT)
            return KEY_ESCAPE;
        if (message.message == WM_CHAR)
            return tolower((unsigned char)message.wParam);
        TranslateMessage(&message);
        DispatchMessageA(&message);
    }
    return KEY_NONE;
}

double clock_seconds(void)
{
    LARGE_INTEGER ticks, frequency;

    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&frequency);
    return (double)ticks.QuadPart / (double)frequency.QuadPart;
}

void clock_pause(void)
{
    Sleep(50);
}
