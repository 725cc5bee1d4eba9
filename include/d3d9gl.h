/* The release that these headers belong to. The Direct3D 9 API itself is in <d3d9.h>. */
#ifndef D3D9GL_H
#define D3D9GL_H

#define D3D9GL_VERSION_MAJOR 1
#define D3D9GL_VERSION_MINOR 0
#define D3D9GL_VERSION_PATCH 0
#define D3D9GL_VERSION "1.0.0"

#endif
