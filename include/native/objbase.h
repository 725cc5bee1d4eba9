/* Just enough COM to declare the Direct3D 9 interfaces outside Windows, in C and in C++. */
#ifndef D3D9GL_OBJBASE_H
#define D3D9GL_OBJBASE_H

#include <windows.h>

typedef struct {
    uint32_t Data1;
    uint16_t Data2, Data3;
    uint8_t Data4[8];
} GUID, IID;

/* Each translation unit has its own copy of an identifier, so there is no library of them to link. */
#define DEFINE_GUID(name, data1, data2, data3, ...)                                                                    \
    static const GUID name __attribute__((unused)) = {data1, data2, data3, {__VA_ARGS__}}

#define STDMETHODCALLTYPE
#define STDMETHOD(method) STDMETHOD_(HRESULT, method)

#ifdef __cplusplus

#define REFGUID const GUID &
#define IsEqualGUID(a, b) (!memcmp(&(a), &(b), sizeof(GUID)))
#define STDMETHOD_(type, method) virtual type method
#define PURE = 0
#define THIS void
#define THIS_
#define DECLARE_INTERFACE(name) struct name
#define DECLARE_INTERFACE_(name, base) struct name : public base

#else

#define REFGUID const GUID *
#define IsEqualGUID(a, b) (!memcmp(a, b, sizeof(GUID)))
#define STDMETHOD_(type, method) type(*method) /* NOLINT(bugprone-macro-parentheses) */
#define PURE
#define THIS INTERFACE *This
#define THIS_ INTERFACE *This,
#define DECLARE_INTERFACE(name)                                                                                        \
    typedef struct name##Vtbl name##Vtbl;                                                                              \
    typedef struct name {                                                                                              \
        const name##Vtbl *lpVtbl;                                                                                      \
    } name; /* NOLINT(bugprone-macro-parentheses) */                                                                   \
    struct name##Vtbl
#define DECLARE_INTERFACE_(name, base) DECLARE_INTERFACE(name)

#define IUnknown_QueryInterface(object, iid, out) (object)->lpVtbl->QueryInterface(object, iid, out)
#define IUnknown_AddRef(object) (object)->lpVtbl->AddRef(object)
#define IUnknown_Release(object) (object)->lpVtbl->Release(object)

#endif

#define REFIID REFGUID
#define IsEqualIID IsEqualGUID

DEFINE_GUID(IID_IUnknown, 0, 0, 0, 0xc0, 0, 0, 0, 0, 0, 0, 0x46);

#define INTERFACE IUnknown
DECLARE_INTERFACE(IUnknown)
{
    STDMETHOD(QueryInterface)(THIS_ REFIID iid, void **out) PURE;
    STDMETHOD_(ULONG, AddRef)(THIS) PURE;
    STDMETHOD_(ULONG, Release)(THIS) PURE;
};
#undef INTERFACE

#endif
