/* From device state to GLSL, and to the values that the GLSL reads. Everything here is a pure function.
 *
 * A program reads up to five uniform blocks and, rarely, one buffer texture:
 *
 *   Records       an array of vec4 that holds one record for each draw of a batch
 *   FirstRecord   the start of the first record, for a fragment stage that has many values
 *   VertexShared  values that the whole batch has in common, in a layout that is the same for all programs
 *   PixelShared   the same for the fragment stage
 *   Scaling       only where a target or a texture is scaled; see glsl/scaling.h
 *   vertex_table  a samplerBuffer of vec4, for indexed matrices, software vertex processing's constants, and
 *                 `vertices_in_table`
 *
 * Two variants of a program let more draws merge. A *numbered* one learns where its record begins from the draw's
 * base instance, so Records stays bound across batches. One with *shelved* samplers is numbered
 * too, and finds those textures on the *shelf*, an array of texture units, at the places that its record names.
 *
 * Sampler n is the uniform `sampler<n>`. Row 0 of a render target is its top, so clip-space y is negated, and
 * positions move by half a pixel. The first vertex is the provoking one. */
#ifndef SHADER_SHADER_H
#define SHADER_SHADER_H

#include "core/layout.h"
#include "core/state.h"
#include "shader/bytecode.h"
#include "shader/key.h"
#include "shader/shared.h"
#include "support/text.h"

/* What the driver and the device allow; constant for the life of a device. */
struct glsl_dialect {
    /* The highest GLSL that the context has: 140, 150, 330, ... 460. */
    uint32_t version;
    /* Needs version 150. */
    bool geometry_stage;
    /* Draws of a batch are numbered by gl_DrawIDARB; otherwise by gl_InstanceID. Needs version 440, before which the
     * reference compiler does not know the name. */
    bool draw_id;
    /* Clip-space z runs from 0 to w, as in Direct3D; otherwise from -w to w. */
    bool clip_control;
    /* Needs version 330. */
    bool texture_gather;
    /* A vertex and a fragment stage may be linked each by itself. Needs version 330. */
    bool separate_stages;
    /* GL_MAX_VARYING_COMPONENTS: what may pass between two stages, besides the position; at least 60. */
    uint32_t max_varying_components;
    /* The most vec4s that Records may have; at least 1024. */
    uint32_t max_record_vectors;
    /* Programs may be numbered. Needs version 330. */
    bool base_instance;
    /* Needs version 420. */
    bool shelf;
    /* Its units, and how many other samplers a fragment stage may then have. */
    uint32_t shelf_size, samplers_beside_shelf;
};

enum primitive_class {
    PRIMITIVE_POINTS,
    PRIMITIVE_LINES,
    PRIMITIVE_TRIANGLES
};

enum sampling {
    SAMPLING_PLAIN,
    /* A hardware shadow map: the sampler object compares with less-or-equal. */
    SAMPLING_SHADOW,
    SAMPLING_FETCH4,
    /* Plain, from a floating-point format. */
    SAMPLING_FLOAT,
};

struct bound_texture {
    uint8_t kind;     /* enum texture_kind */
    uint8_t sampling; /* enum sampling */
};

/* The real size of the targets, against the size that the program knows. */
enum target_scale {
    TARGET_UNSCALED,
    TARGET_SMALLER,
    TARGET_LARGER
};

struct shader_inputs {
    const struct glsl_dialect *dialect;
    const struct state *state;
    const struct layout *layout;
    /* NULL for fixed function. */
    const struct bytecode *vertex_shader, *pixel_shader;
    struct bound_texture textures[MAX_SAMPLERS];
    /* Bit n: texture n is held at another size than the program knows. */
    uint32_t scaled_textures;
    enum primitive_class primitive;
    /* Bit n: render target n is set. */
    uint32_t target_mask;
    enum target_scale target_scale;
    bool has_depth_buffer;
    /* Alpha gives the coverage, so there is no alpha test. */
    bool alpha_to_coverage;
    /* Not 0 if the fragment stage must work the coverage out itself, for this many samples. */
    uint8_t coverage_samples;
    struct dither_key dither;
    /* The program's own instancing needs gl_InstanceID, so the batch is this one draw. */
    bool instanced;
    bool software_vertices;
    /* For ProcessVertices: no fragment stage, and the outputs are captured as struct processed_vertex. */
    bool capture;
};

/* What a capturing program writes for each vertex. */
struct processed_vertex {
    /* In Direct3D's clip space, as it is: not flipped or moved. */
    struct vec4 position;
    struct vec4 colors[2];
    /* x is the fog factor, y the point size. */
    struct vec4 fog_and_size;
    struct vec4 texcoords[MAX_STAGES];
};

enum {
    CAPTURED_VARYING_COUNT = sizeof(struct processed_vertex) / sizeof(struct vec4)
};
extern const char *const captured_varyings[CAPTURED_VARYING_COUNT];

struct attribute_use {
    uint8_t usage, index;
};

/* What a program needs bound, and how to fill its record. Plain data that refers to no bytecode. */
struct program_plan {
    /* Attribute n is at location n. One that the layout lacks reads (0, 0, 0, 1). D3DCOLOR arrives as RGBA. */
    struct attribute_use attributes[MAX_ATTRIBUTES];
    uint32_t attribute_count;
    uint32_t sampler_mask;
    /* Bit n: gl_ClipDistance[n] is written. */
    uint32_t clip_mask;
    /* Bit n: render target n is written. The others must be left as they are. */
    uint32_t target_mask;
    bool uses_vertex_table;
    /* To wrap coordinates without a geometry stage, each vertex must see the first of its primitive. The attributes
     * are then consecutive rows of the vertex table, after its other contents. The one real attribute, at location 0,
     * gives the first row of the vertex and that of its primitive's first vertex. */
    bool vertices_in_table;
    bool uses_scaling;
    /* Each stage may be linked by itself. */
    bool separable;
    /* Records is declared as vec4[record_vectors * batch_limit]. record_vectors may be 0; batch_limit is 1 to
     * MAX_BATCH_DRAWS. */
    uint32_t record_vectors, batch_limit;
    /* The size of FirstRecord. This many vectors must be the same in every record of a batch. */
    uint32_t common_vectors;
    /* Records has the dialect's most vectors, and the base instance says where the record begins. Without draw
     * parameters that comes through an attribute at NUMBER_LOCATION. */
    bool is_numbered, has_number_attribute;
    /* Their places on the shelf are the record's last vector, which the recipe leaves to the caller. */
    uint32_t shelved_samplers;
    struct record_recipe recipe;
};

enum {
    MAX_BATCH_DRAWS = 256,
    NUMBER_LOCATION = MAX_ATTRIBUTES - 1,
    FIRST_SHELF_UNIT = 24,
    MAX_SHELF_SIZE = 24,
    MAX_SHELVED_SAMPLERS = 4,
    MAX_VERTEX_TABLE_VECTORS = SOFTWARE_FLOAT_CONSTANTS
};

enum glsl_stage {
    GLSL_VERTEX,
    GLSL_GEOMETRY,
    GLSL_FRAGMENT,
    GLSL_STAGE_COUNT
};

/* Before GLSL 3.30 a source cannot give locations. Attribute n is then named this prefix and n, and so is the output
 * for render target n; whoever links must bind them. */
#define GLSL_ATTRIBUTE_PREFIX "attribute"
#define GLSL_TARGET_PREFIX "target"

static inline bool dialect_has_locations(const struct glsl_dialect *dialect)
{
    return dialect->version >= 330;
}

/* Equal keys give the same program. Keys are compared as bytes. */
void shader_key_build(struct shader_key *key, const struct shader_inputs *inputs);
/* Uses only the dialect and the two shaders of `inputs`. A stage that is not needed stays empty. False when out of
 * memory, or, with a log line, if an expression is too long; the caller frees the texts either way. */
bool shader_generate(const struct shader_key *key, const struct shader_inputs *inputs, struct program_plan *plan,
                     struct text sources[GLSL_STAGE_COUNT]);

/* Each of these fills all of its output, so that equal values give equal bytes. */
void shader_write_record(const struct program_plan *plan, const struct state *state, struct vec4 *record);
void shader_write_vertex_shared(const struct state *state, struct vertex_shared *shared);
void shader_write_pixel_shared(const struct state *state, struct pixel_shared *shared);
/* Returns how many vec4s it wrote. */
uint32_t shader_write_vertex_table(const struct program_plan *plan, const struct state *state,
                                   struct vec4 table[MAX_VERTEX_TABLE_VECTORS]);

#endif
