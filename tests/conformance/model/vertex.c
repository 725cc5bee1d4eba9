/* Blending, transformation, texture coordinates and fog of one vertex. */
#include "model.h"

UINT coordinate_count(DWORD fvf, UINT set)
{
    static const UINT counts[] = {[D3DFVF_TEXTUREFORMAT1] = 1,
                                  [D3DFVF_TEXTUREFORMAT2] = 2,
                                  [D3DFVF_TEXTUREFORMAT3] = 3,
                                  [D3DFVF_TEXTUREFORMAT4] = 4};

    return set < (fvf & D3DFVF_TEXCOUNT_MASK) >> D3DFVF_TEXCOUNT_SHIFT ? counts[fvf >> (16 + 2 * set) & 3] : 0;
}

D3DMATRIX transform_state(IDirect3DDevice9 *device, D3DTRANSFORMSTATETYPE state)
{
    D3DMATRIX matrix;

    CALL(device, GetTransform, state, &matrix);
    return matrix;
}

struct camera_space {
    struct vector position, normal;
};

static struct camera_space to_camera_space(const struct pipeline *pipeline, const struct model_vertex *vertex)
{
    IDirect3DDevice9 *device = pipeline->scene->device;
    const DWORD weight_count = pipeline->states[D3DRS_VERTEXBLEND] & 3;
    const struct vector position = {vertex->position.x, vertex->position.y, vertex->position.z, 1};
    const struct vector normal = pipeline->scene->fvf & D3DFVF_NORMAL ? vertex->normal : VECTOR(0);
    struct camera_space sum = {0};
    double remainder = 1;

    for (DWORD i = 0; i <= weight_count; ++i) {
        const DWORD index = pipeline->states[D3DRS_INDEXEDVERTEXBLENDENABLE] ? vertex->matrix_indices[i] : i;
        const D3DMATRIX matrix =
            matrix_product(transform_state(device, D3DTS_WORLDMATRIX(index)), transform_state(device, D3DTS_VIEW));
        const double weight = i < weight_count ? vertex->weights[i] : remainder;

        remainder -= weight;
        sum.position = vector_add(sum.position, vector_scale(vector_transform(position, matrix), weight));
        sum.normal = vector_add(sum.normal, vector_scale(vector_transform_normal(normal, matrix), weight));
    }
    if (pipeline->states[D3DRS_NORMALIZENORMALS])
        sum.normal = vector_normalize(sum.normal);
    return sum;
}

/* R = 2 (E.N) N - E. A distant eye lies along -z; Microsoft's page prints the formula with +z. */
static struct vector reflection(const struct pipeline *pipeline, struct camera_space vertex)
{
    const struct vector distant_eye = {0, 0, pipeline->scene->printed_reflection ? 1 : -1};
    const struct vector eye =
        pipeline->states[D3DRS_LOCALVIEWER] ? vector_normalize(vector_scale(vertex.position, -1)) : distant_eye;

    return vector_subtract(vector_scale(vertex.normal, 2 * vector_dot(eye, vertex.normal)), eye);
}

static struct vector generate(const struct pipeline *pipeline, DWORD mode, struct camera_space vertex)
{
    const struct vector r = reflection(pipeline, vertex);
    const double m = 2 * vector_length(vector_subtract(r, VECTOR(0, 0, 1)));

    switch (mode) {
    case D3DTSS_TCI_CAMERASPACENORMAL:
        return vertex.normal;
    case D3DTSS_TCI_CAMERASPACEPOSITION:
        return vertex.position;
    case D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR:
        return r;
    default:
        return VECTOR(r.x / m + 0.5, r.y / m + 0.5);
    }
}

static struct vector keep_components(struct vector value, UINT count)
{
    return vector_multiply(value, VECTOR(count > 0, count > 1, count > 2, count > 3));
}

static struct vector stage_coordinates(const struct pipeline *pipeline, DWORD stage, const struct model_vertex *vertex,
                                       struct camera_space camera)
{
    const DWORD *states = pipeline->stages[stage].states;
    const DWORD mode = states[D3DTSS_TEXCOORDINDEX] & 0xffff0000, set = states[D3DTSS_TEXCOORDINDEX] % STAGE_COUNT;
    const DWORD output_count = states[D3DTSS_TEXTURETRANSFORMFLAGS] & ~D3DTTFF_PROJECTED;
    UINT count = mode ? 3 : coordinate_count(pipeline->scene->fvf, set);
    struct vector value = keep_components(mode ? generate(pipeline, mode, camera) : vertex->coordinates[set], count);

    if (output_count >= D3DTTFF_COUNT2 && output_count <= D3DTTFF_COUNT4) {
        /* The 1 that carries a translation follows the last component, so it is not always w. */
        if (count < 4)
            *component(&value, count) = 1;
        count = output_count;
        value = vector_transform(value, transform_state(pipeline->scene->device, D3DTS_TEXTURE0 + stage));
        value = keep_components(value, count);
    }
    value.w = (states[D3DTSS_TEXTURETRANSFORMFLAGS] & D3DTTFF_PROJECTED) && count ? *component(&value, count - 1) : 1;
    return value;
}

double model_fog(const struct pipeline *pipeline, D3DFOGMODE mode, double distance)
{
    const double start = float_from_bits(pipeline->states[D3DRS_FOGSTART]);
    const double end = float_from_bits(pipeline->states[D3DRS_FOGEND]);
    const double thickness = distance * float_from_bits(pipeline->states[D3DRS_FOGDENSITY]);

    if (mode == D3DFOG_LINEAR)
        return (end - distance) / (end - start);
    return exp(mode == D3DFOG_EXP ? -thickness : -thickness * thickness);
}

struct varyings model_vertex(const struct pipeline *pipeline, const struct model_vertex *vertex)
{
    const DWORD *states = pipeline->states, fvf = pipeline->scene->fvf;
    const struct camera_space camera = to_camera_space(pipeline, vertex);
    struct varyings output = {
        .clip = vector_transform(camera.position, transform_state(pipeline->scene->device, D3DTS_PROJECTION)),
        .diffuse = vector_from_color(fvf & D3DFVF_DIFFUSE ? vertex->diffuse : WHITE),
        .specular = vector_from_color(fvf & D3DFVF_SPECULAR ? vertex->specular : 0),
    };
    const double distance = states[D3DRS_RANGEFOGENABLE] ? vector_length(camera.position) : fabs(camera.position.z);

    output.fog =
        states[D3DRS_FOGVERTEXMODE] ? model_fog(pipeline, states[D3DRS_FOGVERTEXMODE], distance) : output.specular.w;
    if (states[D3DRS_LIGHTING])
        model_lighting(pipeline, camera.position, camera.normal, &output);
    for (DWORD stage = 0; stage < STAGE_COUNT; ++stage)
        output.coordinates[stage] = stage_coordinates(pipeline, stage, vertex, camera);
    return output;
}
