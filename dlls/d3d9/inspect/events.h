/* What api/ shows to the inspector. The pointers in it are valid only during the call that shows it. */
#ifndef INSPECT_EVENTS_H
#define INSPECT_EVENTS_H

#include "stream/encoder.h"

struct draw_event {
    const struct draw *call;
    const struct state *state;
    const struct bindings *bound;

    /* What the program knows and `bound` does not say. Images and stores carry their own labels. */
    struct label declaration, vertex_shader, pixel_shader;
    /* 0 if no FVF describes the layout. */
    DWORD fvf;
    /* For each of state->lights. */
    const DWORD *light_indexes;
};

struct clear_event {
    const struct bindings *bound;
    /* May be NULL. */
    const RECT *rect;
    uint32_t flags;
    D3DCOLOR color;
    float depth;
    uint32_t stencil;
};

struct copy_event {
    const char *method;
    /* A fill has no source, but a colour. The rectangles are empty for whole textures. */
    struct image_part from, to;
    RECT from_rect, to_rect;
    D3DCOLOR color;
};

/* In bytes: the resources of the default pool, and the managed textures. */
struct memory_use {
    uint64_t video, managed;
};

#endif
