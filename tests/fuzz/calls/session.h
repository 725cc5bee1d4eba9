/* A run of Direct3D calls with any arguments, but for pointers: those are NULL or valid, as no library can check them.
 */
#ifndef FUZZ_CALLS_SESSION_H
#define FUZZ_CALLS_SESSION_H

#include "fuzz/fuzz.h"

#define INVOKE(object, method, ...) (object)->lpVtbl->method(object, ##__VA_ARGS__)

enum kind {
    TEXTURES,
    SURFACES,
    VERTICES,
    INDICES,
    DECLARATIONS,
    VERTEX_SHADERS,
    PIXEL_SHADERS,
    STATE_BLOCKS,
    QUERIES,
    SWAP_CHAINS,
    KIND_COUNT
};

enum {
    SLOTS = 4,
    BACK_BUFFER_SIZE = 32
};

struct session {
    struct input *input;
    /* The methods of 9Ex are called only if `is_ex`. */
    IDirect3DDevice9Ex *device;
    bool is_ex;
    IUnknown *objects[KIND_COUNT][SLOTS];
};

struct action {
    void (*run)(struct session *session);
    uint32_t weight;
};

/* Each ends with an empty row. */
extern const struct action resource_actions[], state_actions[], drawing_actions[];

/* The device is in its default state. */
void session_begin(struct session *session, struct input *input);
/* Releases everything, and checks that the device is as good as new. */
void session_end(struct session *session);
D3DPRESENT_PARAMETERS session_present_parameters(void);

/* Takes over a reference to `object`, which may be NULL. */
void keep(struct session *session, enum kind kind, void *object);
/* Often NULL. */
void *take_object(struct session *session, enum kind kind);
void release_all(struct session *session, enum kind kind);
/* NULL, or `storage`. */
RECT *take_rect(struct input *input, RECT *storage);
D3DFORMAT take_format(struct input *input);

void make_texture(struct session *session);
void make_shader(struct session *session, bool is_vertex_shader);
void set_layout(struct session *session);
void set_texture(struct session *session);
void set_render_state(struct session *session);
void set_stage_state(struct session *session);
void draw_from_memory(struct session *session);

#endif
