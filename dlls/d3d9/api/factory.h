/* IDirect3D9 and IDirect3D9Ex. */
#ifndef API_FACTORY_H
#define API_FACTORY_H

#include "api/adapter.h"

HRESULT factory_create(bool is_ex, IDirect3D9Ex **out);
/* NULL, and a line in the log, if there is no such adapter. */
struct adapter *factory_adapter(IDirect3D9Ex *iface, UINT ordinal);

#endif
