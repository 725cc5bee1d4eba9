/* What the driver supports, in Direct3D's terms. The callers have checked the adapter and the device type. */
#ifndef API_SUPPORT_H
#define API_SUPPORT_H

#include "stream/stream.h"

/* api/driver.c. The first call starts a render thread to ask the driver. NULL if there is no usable OpenGL. */
const struct gl_features *driver_features(void);
/* D3D_OK if that succeeds, else the reason. */
HRESULT driver_check(void);
/* A stream for a new device: the one that asked the driver, if it is still spare. */
HRESULT driver_open_stream(struct stream **out);
/* Ends the spare render thread. Called when the last factory goes, so that the library can be unloaded. */
void driver_close_spare(void);
uint64_t driver_video_memory(void);

/* api/caps.c. The rest need driver_features() to have succeeded. */
void support_caps(UINT adapter, D3DDEVTYPE type, D3DCAPS9 *caps);

/* api/support.c. Each answers the IDirect3D9 method of the like name, and logs the reason for a refusal. */
HRESULT support_check_type(D3DFORMAT display, D3DFORMAT back_buffer, bool windowed);
HRESULT support_check_format(D3DFORMAT display, DWORD usage, D3DRESOURCETYPE type, D3DFORMAT format);
HRESULT support_check_multisample(D3DFORMAT format, D3DMULTISAMPLE_TYPE type, DWORD *quality_levels);
HRESULT support_check_depth_match(D3DFORMAT display, D3DFORMAT target, D3DFORMAT depth);
HRESULT support_check_conversion(D3DFORMAT from, D3DFORMAT to);

/* NULL if a resource of this kind can exist outside the scratch pool, else why not. */
const char *support_format_obstacle(const struct format *format, DWORD usage, D3DRESOURCETYPE type);
/* How many quality levels a multisample type has; 0 if it is not available. */
uint32_t support_quality_levels(const struct format *format, D3DMULTISAMPLE_TYPE type);
/* The sample count to ask of OpenGL for an available type; 0 for none. */
uint32_t support_sample_count(D3DMULTISAMPLE_TYPE type, DWORD quality);

#endif
