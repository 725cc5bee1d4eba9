/* The few Windows types that <d3d9.h> and its users need outside Windows. An HWND is an SDL_Window *. */
#ifndef D3D9GL_WINDOWS_H
#define D3D9GL_WINDOWS_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define WINAPI
#define CALLBACK
#define __MSABI_LONG(value) value
#define DUMMYSTRUCTNAME
#define DUMMYUNIONNAME

typedef uint8_t BYTE;
typedef uint16_t WORD, USHORT;
typedef int16_t SHORT;
typedef uint32_t DWORD, UINT, UINT32, ULONG;
typedef int32_t INT, LONG, BOOL, WINBOOL, HRESULT;
typedef int64_t LONGLONG;
typedef uint64_t UINT64, ULONGLONG;
typedef uintptr_t UINT_PTR, ULONG_PTR, DWORD_PTR;
typedef float FLOAT;
typedef char CHAR;
typedef wchar_t WCHAR;
typedef const char *LPCSTR;
typedef const WCHAR *LPCWSTR;
typedef void *LPVOID, *HANDLE, *HWND, *HDC, *HMONITOR;

#ifndef TRUE
#define TRUE 1
#define FALSE 0
#endif

typedef union {
    __extension__ struct {
        DWORD LowPart;
        LONG HighPart;
    };
    LONGLONG QuadPart;
} LARGE_INTEGER;

typedef struct {
    DWORD LowPart;
    LONG HighPart;
} LUID;

typedef struct {
    LONG x, y;
} POINT;

typedef struct {
    LONG left, top, right, bottom;
} RECT;

typedef struct {
    BYTE peRed, peGreen, peBlue, peFlags;
} PALETTEENTRY;

typedef struct {
    DWORD dwSize, iType, nCount, nRgnSize;
    RECT rcBound;
} RGNDATAHEADER;

typedef struct {
    RGNDATAHEADER rdh;
    char Buffer[1];
} RGNDATA;

#define MAKE_HRESULT(severity, facility, code)                                                                         \
    ((HRESULT)(((uint32_t)(severity) << 31) | ((uint32_t)(facility) << 16) | (uint32_t)(code)))
#define SUCCEEDED(result) ((HRESULT)(result) >= 0)
#define FAILED(result) ((HRESULT)(result) < 0)

#define S_OK ((HRESULT)0)
#define S_FALSE ((HRESULT)1)
#define E_NOTIMPL ((HRESULT)0x80004001)
#define E_NOINTERFACE ((HRESULT)0x80004002)
#define E_POINTER ((HRESULT)0x80004003)
#define E_FAIL ((HRESULT)0x80004005)
#define E_OUTOFMEMORY ((HRESULT)0x8007000e)
#define E_INVALIDARG ((HRESULT)0x80070057)

#define ZeroMemory(memory, size) memset(memory, 0, size)

#endif
