/* Draws a scene's triangle, rasterizes it again on the CPU, and compares. */
#include "model.h"

enum {
    SAMPLE_SPACING = 4,
    FEWEST_SAMPLES = 12,
    MOST_VERTEX_WORDS = 64
};

struct scene oblique_scene(IDirect3DDevice9 *device, DWORD fvf)
{
    struct scene scene = {
        .device = device,
        .fvf = fvf,
        .tolerance = 3,
        .vertices =
            {
                {{-2.6, -1.9, 0.3}, {-0.6, -0.3, -0.7}, {0.2f, 0.3f, 0.1f}, {3, 0, 2, 1}, 0xc0e06030, 0x30205080},
                {{0.3, 2.8, -0.2}, {0.2, 0.7, -0.6}, {0.6f, 0.1f, 0.2f}, {1, 2, 3, 0}, 0x6040d090, 0xe0703010},
                {{2.7, -1.6, 0.5}, {0.5, -0.2, -0.8}, {0.1f, 0.5f, 0.3f}, {2, 3, 0, 1}, 0x908050f0, 0x80106040},
            },
    };

    for (int i = 0; i < 3; ++i) {
        scene.vertices[i].normal = vector_normalize(scene.vertices[i].normal);
        for (int set = 0; set < STAGE_COUNT; ++set) {
            const double turn = 0.4 + 0.8 * set + 0.5 * i;

            scene.vertices[i].coordinates[set] = VECTOR(0.6 * cos(turn), 0.6 * sin(turn + 0.3 * i),
                                                        (set & 1 ? -1 : 1) * (0.9 - 0.15 * i), 1.3 + 0.2 * i);
        }
    }
    set_matrix(device, D3DTS_WORLD,
               matrix_product(matrix_rotation(0.2, -0.3, 0.4), matrix_translation(0.3f, -0.2f, 0.4f)));
    set_matrix(device, D3DTS_VIEW,
               matrix_product(matrix_rotation(-0.1, 0.15, -0.2), matrix_translation(-0.2f, 0.1f, 3)));
    set_matrix(device, D3DTS_PROJECTION, matrix_perspective(0.5f, 20));
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetRenderState, D3DRS_CULLMODE, D3DCULL_NONE);
    return scene;
}

static DWORD *pack_vector(DWORD *next, struct vector value, UINT count)
{
    for (UINT i = 0; i < count; ++i)
        *next++ = float_bits((float)*component(&value, i));
    return next;
}

static DWORD *pack_vertex(DWORD *next, DWORD fvf, const struct model_vertex *vertex)
{
    const DWORD position = fvf & D3DFVF_POSITION_MASK;
    const UINT betas = position >= D3DFVF_XYZB1 ? (position - D3DFVF_XYZB1) / 2 + 1 : 0;
    const bool has_indices = fvf & D3DFVF_LASTBETA_UBYTE4;

    next = pack_vector(next, vertex->position, 3);
    next = pack_vector(next, VECTOR(vertex->weights[0], vertex->weights[1], vertex->weights[2]), betas - has_indices);
    if (has_indices)
        memcpy(next++, vertex->matrix_indices, sizeof(DWORD));
    next = pack_vector(next, vertex->normal, fvf & D3DFVF_NORMAL ? 3 : 0);
    if (fvf & D3DFVF_DIFFUSE)
        *next++ = vertex->diffuse;
    if (fvf & D3DFVF_SPECULAR)
        *next++ = vertex->specular;
    for (UINT set = 0; set < STAGE_COUNT; ++set)
        next = pack_vector(next, vertex->coordinates[set], coordinate_count(fvf, set));
    return next;
}

static void draw_scene(const struct scene *scene)
{
    DWORD data[3 * MOST_VERTEX_WORDS], *end = data;

    FOR_EACH (vertex, scene->vertices)
        end = pack_vertex(end, scene->fvf, vertex);
    clear_target(scene->device);
    CALL(scene->device, SetFVF, scene->fvf);
    CALL(scene->device, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 1, data, (end - data) / 3 * sizeof(DWORD));
}

static void read_pipeline(const struct scene *scene, struct pipeline *pipeline)
{
    static const struct {
        D3DRENDERSTATETYPE first, last;
    } ranges[] = {
        {D3DRS_FOGENABLE, D3DRS_SPECULARENABLE},
        {D3DRS_FOGCOLOR, D3DRS_FOGDENSITY},
        {D3DRS_RANGEFOGENABLE, D3DRS_RANGEFOGENABLE},
        {D3DRS_TEXTUREFACTOR, D3DRS_TEXTUREFACTOR},
        {D3DRS_WRAP0, D3DRS_LIGHTING},
        {D3DRS_AMBIENT, D3DRS_NORMALIZENORMALS},
        {D3DRS_DIFFUSEMATERIALSOURCE, D3DRS_EMISSIVEMATERIALSOURCE},
        {D3DRS_VERTEXBLEND, D3DRS_VERTEXBLEND},
        {D3DRS_INDEXEDVERTEXBLENDENABLE, D3DRS_INDEXEDVERTEXBLENDENABLE},
        {D3DRS_WRAP8, D3DRS_WRAP15},
    };
    static const D3DTEXTURESTAGESTATETYPE stage_states[] = {
        D3DTSS_COLOROP,   D3DTSS_COLORARG0,     D3DTSS_COLORARG1, D3DTSS_COLORARG2,
        D3DTSS_RESULTARG, D3DTSS_TEXCOORDINDEX, D3DTSS_ALPHAOP,   D3DTSS_ALPHAARG0,
        D3DTSS_ALPHAARG1, D3DTSS_ALPHAARG2,     D3DTSS_CONSTANT,  D3DTSS_TEXTURETRANSFORMFLAGS,
    };

    *pipeline = (struct pipeline){.scene = scene};
    FOR_EACH (range, ranges) {
        for (D3DRENDERSTATETYPE state = range->first; state <= range->last; ++state)
            pipeline->states[state] = render_state(scene->device, state);
    }
    for (DWORD stage = 0; stage < STAGE_COUNT; ++stage) {
        IDirect3DBaseTexture9 *texture;

        FOR_EACH (state, stage_states)
            pipeline->stages[stage].states[*state] = stage_state(scene->device, stage, *state);
        CALL(scene->device, GetTexture, stage, &texture);
        if (release_later(texture))
            pipeline->stages[stage].texture = INVOKE(texture, GetType);
    }
}

/* A wrapped coordinate takes the shorter way round from the first vertex. */
static void wrap_coordinates(const struct pipeline *pipeline, struct varyings corners[3])
{
    for (int stage = 0; stage < STAGE_COUNT; ++stage) {
        const DWORD index = pipeline->stages[stage].states[D3DTSS_TEXCOORDINDEX] & 0xf;
        const DWORD wrap = pipeline->states[index < 8 ? D3DRS_WRAP0 + index : D3DRS_WRAP8 + index - 8];

        for (int axis = 0; axis < 3; ++axis) {
            for (int i = 1; i < 3 && (wrap >> axis & 1); ++i) {
                double *value = component(&corners[i].coordinates[stage], axis);

                *value -= round(*value - *component(&corners[0].coordinates[stage], axis));
            }
        }
    }
}

/* Perspective-correct weights of the corners at a pixel's center. Fails near the edges and outside. */
static bool corner_weights(const struct varyings corners[3], int x, int y, double weights[3])
{
    const struct vector ray = {(double)x / TARGET_CENTER - 1, 1 - (double)y / TARGET_CENTER, 1};
    double sum = 0;

    for (int i = 0; i < 3; ++i) {
        const struct vector a = corners[(i + 1) % 3].clip, b = corners[(i + 2) % 3].clip;

        weights[i] = vector_dot(ray, vector_cross(VECTOR(a.x, a.y, a.w), VECTOR(b.x, b.y, b.w)));
        sum += weights[i];
    }
    for (int i = 0; i < 3; ++i)
        weights[i] /= sum;
    return fmin(fmin(weights[0], weights[1]), weights[2]) > 0.02;
}

static struct varyings interpolate(const struct varyings corners[3], const double weights[3])
{
    struct varyings sum = {0};

    for (int i = 0; i < 3; ++i) {
        sum.clip = vector_add(sum.clip, vector_scale(corners[i].clip, weights[i]));
        sum.diffuse = vector_add(sum.diffuse, vector_scale(corners[i].diffuse, weights[i]));
        sum.specular = vector_add(sum.specular, vector_scale(corners[i].specular, weights[i]));
        sum.fog += corners[i].fog * weights[i];
        for (int stage = 0; stage < STAGE_COUNT; ++stage)
            sum.coordinates[stage] =
                vector_add(sum.coordinates[stage], vector_scale(corners[i].coordinates[stage], weights[i]));
    }
    return sum;
}

struct picture check_scene_at(struct source_line at, const struct scene *scene)
{
    struct varyings corners[3];
    struct pipeline pipeline;
    unsigned samples = 0;

    draw_scene(scene);
    const struct picture picture = read_target(scene->device);

    read_pipeline(scene, &pipeline);
    for (int i = 0; i < 3; ++i)
        corners[i] = model_vertex(&pipeline, &scene->vertices[i]);
    wrap_coordinates(&pipeline, corners);
    for (int y = 1; y < TARGET_SIZE; y += SAMPLE_SPACING) {
        for (int x = 1; x < TARGET_SIZE; x += SAMPLE_SPACING) {
            double weights[3];

            if (!corner_weights(corners, x, y, weights))
                continue;
            const struct varyings input = interpolate(corners, weights);
            if (!check_pixel_at(at, picture, x, y, vector_to_color(model_pixel(&pipeline, &input)), scene->tolerance))
                return picture;
            ++samples;
        }
    }
    check_at(at, samples >= FEWEST_SAMPLES, "the triangle covers only %u of the pixels compared", samples);
    return picture;
}

bool pictures_differ(struct picture a, struct picture b)
{
    UINT differing = 0;

    for (UINT i = 0; i < a.width * a.height; ++i)
        differing += !colors_match(a.pixels[i], b.pixels[i], 12);
    return differing > 100;
}
