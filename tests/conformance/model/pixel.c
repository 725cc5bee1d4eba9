/* The texture cascade, the specular sum and fog of one pixel. */
#include "model.h"

/* What a stage's arguments name, indexed by D3DTA_*. */
struct sources {
    struct vector values[D3DTA_CONSTANT + 1];
};

static struct vector complement(struct vector value)
{
    return vector_subtract(vector_splat(1), value);
}

static struct vector argument(const struct sources *sources, DWORD selector)
{
    struct vector value = sources->values[selector & D3DTA_SELECTMASK];

    if (selector & D3DTA_ALPHAREPLICATE)
        value = vector_splat(value.w);
    return selector & D3DTA_COMPLEMENT ? complement(value) : value;
}

static struct vector combine(const struct sources *sources, D3DTEXTUREOP op, DWORD zeroth, DWORD first, DWORD second)
{
    const struct vector a = argument(sources, first), b = argument(sources, second), c = argument(sources, zeroth);
    const struct vector product = vector_multiply(a, b), sum = vector_add(a, b), half = vector_splat(0.5);
    const struct vector *values = sources->values;

    switch (op) {
    case D3DTOP_SELECTARG1:
        return a;
    case D3DTOP_SELECTARG2:
        return b;
    case D3DTOP_MODULATE:
    case D3DTOP_MODULATE2X:
    case D3DTOP_MODULATE4X:
        return vector_scale(product, 1 << (op - D3DTOP_MODULATE));
    case D3DTOP_ADD:
        return sum;
    case D3DTOP_ADDSIGNED:
    case D3DTOP_ADDSIGNED2X:
        return vector_scale(vector_subtract(sum, half), op == D3DTOP_ADDSIGNED ? 1 : 2);
    case D3DTOP_SUBTRACT:
        return vector_subtract(a, b);
    case D3DTOP_ADDSMOOTH:
        return vector_subtract(sum, product);
    case D3DTOP_BLENDDIFFUSEALPHA:
        return vector_mix(b, a, values[D3DTA_DIFFUSE].w);
    case D3DTOP_BLENDTEXTUREALPHA:
        return vector_mix(b, a, values[D3DTA_TEXTURE].w);
    case D3DTOP_BLENDFACTORALPHA:
        return vector_mix(b, a, values[D3DTA_TFACTOR].w);
    case D3DTOP_BLENDCURRENTALPHA:
        return vector_mix(b, a, values[D3DTA_CURRENT].w);
    case D3DTOP_BLENDTEXTUREALPHAPM:
        return vector_add(a, vector_scale(b, 1 - values[D3DTA_TEXTURE].w));
    case D3DTOP_MODULATEALPHA_ADDCOLOR:
        return vector_add(a, vector_scale(b, a.w));
    case D3DTOP_MODULATECOLOR_ADDALPHA:
        return vector_add(product, vector_splat(a.w));
    case D3DTOP_MODULATEINVALPHA_ADDCOLOR:
        return vector_add(a, vector_scale(b, 1 - a.w));
    case D3DTOP_MODULATEINVCOLOR_ADDALPHA:
        return vector_add(vector_multiply(complement(a), b), vector_splat(a.w));
    case D3DTOP_DOTPRODUCT3:
        return vector_splat(4 * vector_dot(vector_subtract(a, half), vector_subtract(b, half)));
    case D3DTOP_MULTIPLYADD:
        return vector_add(c, product);
    case D3DTOP_LERP:
        return vector_add(vector_multiply(c, a), vector_multiply(complement(c), b));
    default:
        abandon_at(HERE, "the model knows this operation");
    }
}

static void run_stage(const struct stage *stage, struct vector coordinates, struct sources *sources)
{
    const DWORD *states = stage->states;

    if (stage->texture == D3DRTYPE_CUBETEXTURE)
        sources->values[D3DTA_TEXTURE] = direction_color(coordinates);
    else if (stage->texture)
        sources->values[D3DTA_TEXTURE] = wave_color(coordinates.x / coordinates.w, coordinates.y / coordinates.w);
    sources->values[D3DTA_CONSTANT] = vector_from_color(states[D3DTSS_CONSTANT]);

    struct vector *destination = &sources->values[states[D3DTSS_RESULTARG]];
    struct vector result = combine(sources, states[D3DTSS_COLOROP], states[D3DTSS_COLORARG0], states[D3DTSS_COLORARG1],
                                   states[D3DTSS_COLORARG2]);

    /* A dot product goes to alpha too, whatever the alpha operation is. */
    if (states[D3DTSS_COLOROP] != D3DTOP_DOTPRODUCT3) {
        result.w = states[D3DTSS_ALPHAOP] == D3DTOP_DISABLE
                       ? destination->w
                       : combine(sources, states[D3DTSS_ALPHAOP], states[D3DTSS_ALPHAARG0], states[D3DTSS_ALPHAARG1],
                                 states[D3DTSS_ALPHAARG2])
                             .w;
    }
    *destination = vector_saturate(result);
}

struct vector model_pixel(const struct pipeline *pipeline, const struct varyings *input)
{
    const DWORD *states = pipeline->states;
    struct sources sources = {{
        [D3DTA_DIFFUSE] = input->diffuse,
        [D3DTA_CURRENT] = input->diffuse,
        [D3DTA_SPECULAR] = input->specular,
        [D3DTA_TFACTOR] = vector_from_color(states[D3DRS_TEXTUREFACTOR]),
    }};

    for (int i = 0; i < STAGE_COUNT && pipeline->stages[i].states[D3DTSS_COLOROP] != D3DTOP_DISABLE; ++i) {
        const struct stage *stage = &pipeline->stages[i];

        if (!stage->texture && stage->states[D3DTSS_COLORARG1] == D3DTA_TEXTURE)
            break;
        run_stage(stage, input->coordinates[i], &sources);
    }

    struct vector color = sources.values[D3DTA_CURRENT];
    const double alpha = color.w;

    if (states[D3DRS_SPECULARENABLE])
        color = vector_saturate(vector_add(color, input->specular));
    if (states[D3DRS_FOGENABLE]) {
        /* The scene's projection is a perspective one, so table fog goes by w. */
        const double fog =
            states[D3DRS_FOGTABLEMODE] ? model_fog(pipeline, states[D3DRS_FOGTABLEMODE], input->clip.w) : input->fog;

        color = vector_mix(vector_from_color(states[D3DRS_FOGCOLOR]), color, fmin(fmax(fog, 0), 1));
    }
    color.w = alpha;
    return color;
}
