/* Cases in the conformance harness that are linked with the library's objects, and so can watch its insides. */
#ifndef STRESS_STRESS_H
#define STRESS_STRESS_H

#include "conformance/common/common.h"

struct process_usage {
    /* Bytes in use on the heap: natively the driver's too, under Wine only those of the Windows side. */
    int64_t heap_bytes;
    int64_t resident_bytes;
    /* Files, threads, windows and other objects of the system. */
    int64_t handles;
};

struct process_usage measure_process(void);

/* From now on, counts the OpenGL objects that are made and deleted. No device may be drawing. */
void start_counting_gl_objects(void);
int64_t count_gl_objects(void);

/* Everything that one frame of a small game uses. */
struct props {
    IDirect3DTexture9 *texture;
    IDirect3DCubeTexture9 *cube;
    IDirect3DVertexBuffer9 *vertices;
    IDirect3DIndexBuffer9 *indices;
    IDirect3DPixelShader9 *shader;
    IDirect3DStateBlock9 *block;
    IDirect3DQuery9 *query;
};

/* These three give the first failure, and use nothing of the harness, so that any thread may call them. A prop that
 * exists is kept, so a call that failed can be repeated. */
HRESULT props_create(struct props *props, IDirect3DDevice9 *device, D3DCOLOR color);
/* Covers the viewport in that colour. */
HRESULT props_draw(const struct props *props, IDirect3DDevice9 *device);
/* The colour in the corner of render target 0. */
HRESULT read_corner(IDirect3DDevice9 *device, D3DCOLOR *color);
void props_release(struct props *props);

#define TRY(object, method, ...)                                                                                       \
    do {                                                                                                               \
        const HRESULT tried = INVOKE(object, method, ##__VA_ARGS__);                                                   \
        if (FAILED(tried))                                                                                             \
            return tried;                                                                                              \
    } while (0)

#endif
