/* Microsoft's "Mathematics of Lighting". */
#include "model.h"

static struct vector from_value(D3DCOLORVALUE color)
{
    return VECTOR(color.r, color.g, color.b, color.a);
}

static double spot_factor(const D3DLIGHT9 *light, double rho)
{
    const double inner = cos(light->Theta / 2.0), outer = cos(light->Phi / 2.0);

    if (rho > inner)
        return 1;
    return rho <= outer ? 0 : pow((rho - outer) / (inner - outer), light->Falloff);
}

/* Returns attenuation times spot factor, and the unit vector to the light. */
static double light_strength(const D3DLIGHT9 *light, D3DMATRIX view, struct vector position, struct vector *to_light)
{
    const D3DVECTOR at = light->Position, along = light->Direction;
    const struct vector backwards = vector_normalize(vector_transform(VECTOR(-along.x, -along.y, -along.z, 0), view));
    const struct vector offset = vector_subtract(vector_transform(VECTOR(at.x, at.y, at.z, 1), view), position);
    const double d = vector_length(offset);

    *to_light = light->Type == D3DLIGHT_DIRECTIONAL ? backwards : vector_normalize(offset);
    if (light->Type == D3DLIGHT_DIRECTIONAL)
        return 1;
    if (d > light->Range)
        return 0;
    const double spot = light->Type == D3DLIGHT_SPOT ? spot_factor(light, vector_dot(backwards, *to_light)) : 1;
    return spot / (light->Attenuation0 + light->Attenuation1 * d + light->Attenuation2 * d * d);
}

static struct vector material_color(const struct pipeline *pipeline, const struct varyings *colors,
                                    D3DRENDERSTATETYPE source, D3DCOLORVALUE material)
{
    const DWORD fvf = pipeline->states[D3DRS_COLORVERTEX] ? pipeline->scene->fvf : 0;

    if (pipeline->states[source] == D3DMCS_COLOR1 && (fvf & D3DFVF_DIFFUSE))
        return colors->diffuse;
    if (pipeline->states[source] == D3DMCS_COLOR2 && (fvf & D3DFVF_SPECULAR))
        return colors->specular;
    return from_value(material);
}

void model_lighting(const struct pipeline *pipeline, struct vector position, struct vector normal,
                    struct varyings *colors)
{
    IDirect3DDevice9 *device = pipeline->scene->device;
    const struct vector to_eye =
        pipeline->states[D3DRS_LOCALVIEWER] ? vector_normalize(vector_scale(position, -1)) : VECTOR(0, 0, -1);
    struct vector ambient = vector_from_color(pipeline->states[D3DRS_AMBIENT]), diffuse = {0}, specular = {0};
    D3DMATERIAL9 material;

    CALL(device, GetMaterial, &material);
    for (DWORD index = 0; index < MODEL_LIGHTS; ++index) {
        struct vector to_light;
        D3DLIGHT9 light;
        BOOL enabled;

        if (FAILED(INVOKE(device, GetLightEnable, index, &enabled)) || !enabled)
            continue;
        CALL(device, GetLight, index, &light);
        const double strength = light_strength(&light, transform_state(device, D3DTS_VIEW), position, &to_light);
        const double facing = vector_dot(normal, to_light);
        const double highlight = vector_dot(normal, vector_normalize(vector_add(to_eye, to_light)));

        ambient = vector_add(ambient, vector_scale(from_value(light.Ambient), strength));
        if (facing > 0)
            diffuse = vector_add(diffuse, vector_scale(from_value(light.Diffuse), strength * facing));
        if (facing > 0 && highlight > 0)
            specular = vector_add(specular,
                                  vector_scale(from_value(light.Specular), strength * pow(highlight, material.Power)));
    }

    const struct vector surface = material_color(pipeline, colors, D3DRS_DIFFUSEMATERIALSOURCE, material.Diffuse);
    struct vector sum = material_color(pipeline, colors, D3DRS_EMISSIVEMATERIALSOURCE, material.Emissive);

    ambient = vector_multiply(ambient, material_color(pipeline, colors, D3DRS_AMBIENTMATERIALSOURCE, material.Ambient));
    specular =
        vector_multiply(specular, material_color(pipeline, colors, D3DRS_SPECULARMATERIALSOURCE, material.Specular));
    sum = vector_add(vector_add(sum, ambient), vector_multiply(diffuse, surface));
    sum.w = surface.w;
    colors->diffuse = vector_saturate(sum);
    colors->specular = vector_saturate(specular);
}
