/* The declarations of Windows and Direct3D 9. The native build has them from include/native. */
#ifndef PLATFORM_SDK_H
#define PLATFORM_SDK_H

#include "support/util.h"

#define COBJMACROS
#include <d3d9.h>

/* Older mingw-w64 headers lack these. */
#ifndef D3DPRESENT_DONOTFLIP
#define D3DPRESENT_DONOTFLIP 0x4
#define D3DPRESENT_FORCEIMMEDIATE 0x100
#endif

#endif
