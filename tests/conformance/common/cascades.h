/* A burst of states that each need a program of their own. */
#ifndef CONFORMANCE_COMMON_CASCADES_H
#define CONFORMANCE_COMMON_CASCADES_H

#include "conformance/common/common.h"

enum {
    CASCADE_COUNT = 8
};

/* Clears, draws a pixel with each state, and checks them all. */
void check_cascades(IDirect3DDevice9 *device);
/* Presents, and begins a new scene. */
void next_frame(IDirect3DDevice9 *device);

#endif
