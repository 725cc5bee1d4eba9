/* What tells one program from another. State that cannot affect the picture is zero. */
#ifndef SHADER_KEY_H
#define SHADER_KEY_H

#include "core/layout.h"

enum component_mask {
    MASK_X = 1,
    MASK_Y = 2,
    MASK_Z = 4,
    MASK_W = 8,
    MASK_XY = MASK_X | MASK_Y,
    MASK_XYZ = MASK_XY | MASK_Z,
    MASK_ALL = MASK_XYZ | MASK_W
};

/* What a sampler finds bound. */
enum sampler_form {
    SAMPLER_UNBOUND,
    /* A cube where the shader declares something else, or the reverse. */
    SAMPLER_MISMATCHED,
    SAMPLER_2D,
    SAMPLER_CUBE,
    SAMPLER_VOLUME,
    SAMPLER_SHADOW,
    SAMPLER_FETCH4,
    SAMPLER_FORM_COUNT
};

enum {
    /* With D3DTA_CURRENT, after D3DTOP_PREMODULATE: multiplied by the stage's texture. */
    ARGUMENT_PREMODULATED = 0x40
};

/* The color or the alpha half of a texture stage. */
struct stage_operation {
    /* D3DTOP_*, or 0 to leave the register as it is. */
    uint8_t op;
    /* D3DTA_* for ARG0, ARG1 and ARG2. */
    uint8_t arguments[3];
};

struct stage_key {
    struct stage_operation color, alpha;
};

/* The generated ones are in the order of D3DTSS_TCI_*. */
enum coordinate_source {
    COORDINATES_FROM_VERTEX,
    COORDINATES_NORMAL,
    COORDINATES_POSITION,
    COORDINATES_REFLECTION,
    COORDINATES_SPHERE_MAP,
    COORDINATES_MISSING
};

struct coordinate_key {
    uint16_t source : 3; /* enum coordinate_source */
    uint16_t set : 4;
    /* How many components the source has; the others are 0. */
    uint16_t size : 3;
    /* How many components the texture matrix gives; 0 if it is not applied. */
    uint16_t count : 3;
    /* One more than the component that is copied to w, to divide by; 0 for none. */
    uint16_t divisor : 3;
};

enum material_color {
    MATERIAL_DIFFUSE,
    MATERIAL_AMBIENT,
    MATERIAL_SPECULAR,
    MATERIAL_EMISSIVE,
    MATERIAL_COLOR_COUNT
};

enum blend_indices {
    INDICES_NONE,
    INDICES_PLAIN,
    INDICES_IN_COLOR
};

enum {
    LIGHT_TYPE_COUNT = 3
};

struct fixed_vertex_key {
    struct coordinate_key coordinates[MAX_STAGES];
    /* Bit n: input n of the pixel shader comes straight from a pre-transformed vertex. */
    uint64_t passed_inputs;
    /* By D3DLIGHTTYPE, less one. */
    uint8_t light_counts[LIGHT_TYPE_COUNT];
    /* D3DMCS_*, by enum material_color. */
    uint8_t material_sources[MATERIAL_COLOR_COUNT];
    /* 0 without vertex blending. */
    uint8_t blend_matrices;
    uint8_t blend_indices; /* enum blend_indices */
    bool pretransformed : 1, tween : 1;
    bool has_diffuse : 1, has_specular : 1, has_normal : 1, has_point_size : 1;
    bool lit_diffuse : 1, lit_specular : 1;
    bool normalize : 1, local_viewer : 1, printed_reflection : 1;
    bool range_fog : 1, scale_points : 1;
};

enum fog_source {
    FOG_OFF,
    /* The vertex stage's fog output, or else its specular alpha. */
    FOG_FROM_FACTOR,
    FOG_FROM_EYE,
    FOG_TABLE_Z,
    FOG_TABLE_W
};

/* The levels to which target 0 is dithered. Red and blue have as many bits as green, but at most 5. */
struct dither_key {
    /* 0 for no dithering. */
    uint8_t green_bits;
    bool alpha, srgb;
    /* The pattern follows the pixels that the program knows, not the real ones. */
    bool enlarged;
};

struct shader_key {
    /* Hashes of the bytecode; 0 for fixed function. */
    uint64_t vertex_shader, pixel_shader;
    /* Four bits of D3DWRAPCOORD_* for each set of coordinates that the pixel stage reads. */
    uint64_t wraps;
    struct fixed_vertex_key vertex;
    struct stage_key stages[MAX_STAGES];
    uint8_t samplers[MAX_SAMPLERS]; /* enum sampler_form */

    /* A bit for each sampler that gives a shader floats, which may be infinite. */
    uint32_t float_samplers;
    /* A bit for each sampler whose texture is scaled, where that matters. */
    uint32_t scaled_samplers;

    /* For a variant: the pixel stage's 2D samplers that are on the shelf. Implies `numbered`. */
    uint16_t shelved_samplers;

    /* What the pixel stage reads: a bit for each set, and the components of the diffuse and specular colors. */
    uint16_t coordinates_read;
    uint8_t colors_read[2];
    /* By usage, a bit for each index of a UDEC3 or DEC3N element whose w is read. OpenGL takes that from the two spare
     * bits, where Direct3D gives 1. */
    uint16_t packed_attributes[USAGE_COUNT];
    /* A bit for each stage. */
    uint8_t sampled_stages, projected_stages, temp_stages;

    uint8_t fog_source;  /* enum fog_source */
    uint8_t fog_formula; /* D3DFOG_* */
    /* D3DCMP_*, or 0 for no test. */
    uint8_t alpha_test;
    uint8_t coverage_samples;
    uint8_t clip_plane_count;
    struct dither_key dither;
    bool add_specular : 1, flat : 1, points : 1, sprites : 1, wraps_lines : 1;
    /* One draw to a batch. */
    bool single_draw : 1;
    /* A variant; see shader.h. */
    bool numbered : 1;
    bool capture : 1, software_constants : 1;
    /* See general.h. */
    bool general : 1;
    /* See glsl/scaling.h. Each implies the one before. */
    bool scaled : 1, snaps : 1, realigns : 1, stays_within_pixel : 1;
};

#endif
