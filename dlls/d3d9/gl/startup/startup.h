/* The self-check: a driver's word is a claim, so each fast path must first draw something whose result is known. */
#ifndef GL_STARTUP_STARTUP_H
#define GL_STARTUP_STARTUP_H

#include "gl/cache/verdicts.h"
#include "gl/render/device.h"

/* self_check.c. Switches off what fails, on a device that has not been used yet. */
void self_check(struct gl_device *gl, bool reports);

/* trial.c */
enum trial_lookup {
    /* The colour comes from the draw's record, and alpha is the depth. */
    LOOKUP_NONE,
    LOOKUP_SAMPLE,
    LOOKUP_GATHER,
    /* These two sample in numbered draws. */
    LOOKUP_NUMBERED,
    LOOKUP_SHELF
};

enum {
    TRIAL_TEXTURE_BYTES = 16
};

struct trial_scene {
    enum trial_lookup lookup;
    /* The rest is for a lookup. */
    uint32_t format, width, height;
    uint8_t texels[TRIAL_TEXTURE_BYTES];
    D3DTEXTUREADDRESS address;
    bool srgb;
    float u;
    D3DCOLOR expected;
};

/* Compared as bytes. */
struct program_variant {
    uint8_t lookup; /* enum trial_lookup */
    bool draw_id, separable, reloaded;
};

/* The last trial's program, which the next one uses again if it can. */
struct kept_program {
    struct program_variant variant;
    struct gl_program *program;
};

/* Draws the scene by the usual commands, with the features that the device has now. VERDICT_UNKNOWN if the process is
 * out of memory or the device is lost. */
enum verdict trial_run(struct gl_device *gl, const struct trial_scene *scene, struct kept_program *kept);
void trial_drop_program(struct gl_device *gl, struct kept_program *kept);

#endif
