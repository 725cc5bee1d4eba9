/* The device. Its methods are spread over the device_*.c files by job; each file enters its own in the one table. */
#ifndef API_DEVICE_H
#define API_DEVICE_H

#include "api/texture.h"
#include "platform/thread.h"
#include "stream/encoder.h"
#include "support/options.h"

struct light {
    DWORD index;
    bool enabled;
    D3DLIGHT9 values;
};

/* Every light that was ever set or enabled, in the order of their indexes. */
struct lights {
    struct light *all;
    uint32_t count, capacity, enabled_count;
    /* The indexes of state.lights, in order too. Further lights may be enabled, but they do not shine. */
    DWORD active[MAX_ACTIVE_LIGHTS];
};

struct palette {
    UINT number;
    PALETTEENTRY entries[256];
};

enum device_health {
    DEVICE_WORKING,
    /* Full screen, without the focus. */
    DEVICE_LOST,
    DEVICE_NEEDS_RESET,
};

struct device {
    IDirect3DDevice9Ex iface;
    _Atomic uint32_t references;
    /* NULL without D3DCREATE_MULTITHREADED. */
    struct mutex *mutex;
    /* Counted. */
    IDirect3D9Ex *factory;
    D3DDEVICE_CREATION_PARAMETERS creation;
    bool is_ex;
    _Atomic enum device_health health;

    struct stream *stream;
    struct encoder encoder;
    /* Swap chains, full screen, gamma and the cursor. */
    struct presentation *presentation;
    /* Lint, capture and the HUD; NULL when all are off. */
    struct inspector *inspector;

    /* All of its objects, by `link`. */
    struct list objects;
    uint64_t video_memory_used;
    /* The declarations that SetFVF has made. */
    struct map fvf_declarations;

    bool in_scene;
    /* The hash of the last vertex shader that a draw was refused for. */
    uint64_t refused_shader;
    /* Between BeginStateBlock and EndStateBlock, changes go here instead. */
    struct state_block *recording;
    /* The owners of the shaders in encoder.bound, by enum shader_type. */
    struct shader *shaders[2];
    struct lights lights;
    struct map palettes;
    UINT current_palette;
    D3DCLIPSTATUS9 clip_status;
    float patch_segments;
    struct state state;
};

/* Makes a device with one reference, and calls presentation_create() with the last two arguments. */
HRESULT device_create(IDirect3D9Ex *factory, bool is_ex, const D3DDEVICE_CREATION_PARAMETERS *creation,
                      D3DPRESENT_PARAMETERS *parameters, D3DDISPLAYMODEEX *mode, struct device **out);
ULONG device_add_reference(struct device *device);
ULONG device_release(struct device *device);

/* Unbinds everything, the targets too, ends a scene or a recording, and gives all state its default. */
void device_reset_state(struct device *device, bool has_depth_buffer);
/* Either may be given NULL. Setting target 0 also sets the viewport and the scissor rectangle. */
void device_bind_target(struct device *device, uint32_t index, struct surface *surface);
void device_bind_depth(struct device *device, struct surface *surface);
/* Counts the objects whose `blocks_reset` holds, and names each on the lint channel. */
uint32_t device_count_reset_blockers(struct device *device);

/* api/presentation.c. Makes the implicit swap chain, then calls device_reset_state() and binds the targets.
 * presentation_destroy() is called after a failure too, and when nothing is bound any more. */
HRESULT presentation_create(struct device *device, D3DPRESENT_PARAMETERS *parameters, D3DDISPLAYMODEEX *mode);
void presentation_destroy(struct device *device);
/* Enters TestCooperativeLevel, GetDisplayMode, the cursor, swap chain, gamma and front buffer methods, Reset, Present,
 * GetBackBuffer, GetRasterStatus, SetDialogBoxMode, and all of 9Ex's but the three that create surfaces. */
void device_add_presentation_methods(IDirect3DDevice9ExVtbl *methods);

void device_add_create_methods(IDirect3DDevice9ExVtbl *methods);
void device_add_copy_methods(IDirect3DDevice9ExVtbl *methods);
void device_add_target_methods(IDirect3DDevice9ExVtbl *methods);
void device_add_state_methods(IDirect3DDevice9ExVtbl *methods);
void device_add_light_methods(IDirect3DDevice9ExVtbl *methods);
void device_add_texture_methods(IDirect3DDevice9ExVtbl *methods);
void device_add_input_methods(IDirect3DDevice9ExVtbl *methods);
void device_add_shader_methods(IDirect3DDevice9ExVtbl *methods);
void device_add_process_methods(IDirect3DDevice9ExVtbl *methods);
void device_add_draw_methods(IDirect3DDevice9ExVtbl *methods);
void device_add_state_block_methods(IDirect3DDevice9ExVtbl *methods);
void device_add_query_methods(IDirect3DDevice9ExVtbl *methods);

static inline struct device *device_from_iface(IDirect3DDevice9Ex *iface)
{
    return CONTAINER_OF(iface, struct device, iface);
}

static inline bool device_may_process_in_software(const struct device *device)
{
    return device->creation.BehaviorFlags & (D3DCREATE_SOFTWARE_VERTEXPROCESSING | D3DCREATE_MIXED_VERTEXPROCESSING);
}

static inline struct mutex *device_lock(const struct device *device)
{
    if (device->mutex)
        mutex_lock(device->mutex);
    return device->mutex;
}

static inline void device_unlock(struct mutex *const *mutex)
{
    if (*mutex)
        mutex_unlock(*mutex);
}

/* Holds the device's lock, if it has one, until the end of the block. */
#define LOCK_DEVICE(device)                                                                                            \
    struct mutex *const held_mutex __attribute__((cleanup(device_unlock), unused)) = device_lock(device)

/* Opens a method of the device: defines `device`, and locks it. */
#define ENTER_DEVICE(iface)                                                                                            \
    struct device *const device = device_from_iface(iface);                                                            \
    LOCK_DEVICE(device)

#define FOREIGN_OBJECT(name) INVALID_CALL("%s belongs to another device", name)

#endif
