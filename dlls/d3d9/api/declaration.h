/* IDirect3DVertexDeclaration9. */
#ifndef API_DECLARATION_H
#define API_DECLARATION_H

#include "api/object.h"
#include "core/layout.h"

struct declaration {
    /* First, as the key of device.fvf_declarations. 0 if no FVF describes the layout. */
    DWORD fvf;
    IDirect3DVertexDeclaration9 iface;
    struct object object;
    struct layout layout;
};

/* The new declaration has one reference. */
HRESULT declaration_create(struct device *device, const D3DVERTEXELEMENT9 *elements, struct declaration **out);
/* The device's own declaration for an FVF code, made at first use. NULL when out of memory. */
struct declaration *declaration_for_fvf(struct device *device, DWORD fvf);

static inline struct declaration *declaration_from_iface(IDirect3DVertexDeclaration9 *iface)
{
    return iface ? CONTAINER_OF(iface, struct declaration, iface) : NULL;
}

static inline struct declaration *declaration_from_layout(const struct layout *layout)
{
    return layout ? CONTAINER_OF(layout, struct declaration, layout) : NULL;
}

static inline struct object *declaration_object(struct declaration *declaration)
{
    return declaration ? &declaration->object : NULL;
}

#endif
