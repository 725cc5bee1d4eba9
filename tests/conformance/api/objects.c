/* COM identity, reference counts, and what every resource carries. */
#include "conformance/common/common.h"

static const GUID tag = {0x5ca1ab1e, 0x0dd5, 0x4bad, {1, 2, 3, 4, 5, 6, 7, 8}};
static const GUID other_tag = {0x5ca1ab1e, 0x0dd5, 0x4bad, {1, 2, 3, 4, 5, 6, 7, 9}};
static const D3DVERTEXELEMENT9 position_only[] = {ELEMENT(0, 0, FLOAT3, POSITION, 0), D3DDECL_END()};

static bool answers_to(void *object, const GUID *iid)
{
    void *answer = &answer;
    const ULONG before = reference_count(object);
    const HRESULT result = INVOKE((IUnknown *)object, QueryInterface, iid, &answer);

    if (FAILED(result)) {
        CHECK_RESULT(result, E_NOINTERFACE);
        CHECK(answer == NULL);
        return false;
    }
    REQUIRE(answer == object);
    CHECK_EQUAL(INVOKE((IUnknown *)answer, Release), before);
    return true;
}

static IDirect3DVolume9 *first_volume(IDirect3DVolumeTexture9 *texture)
{
    IDirect3DVolume9 *volume;

    CALL(texture, GetVolumeLevel, 0, &volume);
    return release_later(volume);
}

TEST(com, each_object_has_exactly_its_interfaces)
{
    const WORD index = 0;
    IDirect3DVolumeTexture9 *volume = make_volume(device, 2, 1, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
    IDirect3DStateBlock9 *block;

    CALL(device, CreateStateBlock, D3DSBT_PIXELSTATE, &block);
    const struct {
        const char *name;
        const GUID *iid;
        void *object;
        D3DRESOURCETYPE type;
    } rows[] = {
        {NAMED(&IID_IDirect3D9), direct3d()},
        {NAMED(&IID_IDirect3DDevice9), device},
        {NAMED(&IID_IDirect3DStateBlock9), release_later(block)},
        {NAMED(&IID_IDirect3DVertexDeclaration9), make_declaration(device, position_only)},
        {NAMED(&IID_IDirect3DQuery9), make_query(device, D3DQUERYTYPE_EVENT)},
        {NAMED(&IID_IDirect3DVolume9), first_volume(volume)},
        {NAMED(&IID_IDirect3DSurface9), current_target(device), D3DRTYPE_SURFACE},
        {NAMED(&IID_IDirect3DVertexBuffer9), make_vertices(device, NULL, 4, 0, D3DPOOL_DEFAULT), D3DRTYPE_VERTEXBUFFER},
        {NAMED(&IID_IDirect3DIndexBuffer9), make_indices(device, &index, 2, D3DFMT_INDEX16), D3DRTYPE_INDEXBUFFER},
        {NAMED(&IID_IDirect3DTexture9), create_solid_texture(device, RED), D3DRTYPE_TEXTURE},
        {NAMED(&IID_IDirect3DCubeTexture9), create_solid_cube(device, 1, face_colors), D3DRTYPE_CUBETEXTURE},
        {NAMED(&IID_IDirect3DVolumeTexture9), volume, D3DRTYPE_VOLUMETEXTURE},
    };

    FOR_EACH (row, rows) {
        const bool is_texture = row->type >= D3DRTYPE_TEXTURE && row->type <= D3DRTYPE_CUBETEXTURE;

        describe("%s", row->name);
        FOR_EACH (other, rows)
            CHECK_THAT(answers_to(row->object, other->iid) == (row == other), "wrong answer to %s", other->name);
        CHECK(answers_to(row->object, &IID_IUnknown));
        CHECK(answers_to(row->object, &IID_IDirect3DResource9) == (row->type != 0));
        CHECK(answers_to(row->object, &IID_IDirect3DBaseTexture9) == is_texture);
        CHECK(!answers_to(row->object, &IID_IDirect3DDevice9Ex) && !answers_to(row->object, &IID_IDirect3D9Ex));
        if (row->type) {
            IDirect3DDevice9 *owner;

            CHECK_EQUAL(INVOKE((IDirect3DResource9 *)row->object, GetType), row->type);
            CALL((IDirect3DResource9 *)row->object, GetDevice, &owner);
            CHECK(release_later(owner) == device);
        }
    }
}

TEST(com, each_object_holds_one_reference_on_the_device)
{
    ULONG expected = reference_count(device);

    IDirect3DCubeTexture9 *cube = make_cube(device, 4, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);
    CHECK_EQUAL(reference_count(device), ++expected);
    face_of(cube, D3DCUBEMAP_FACE_NEGATIVE_Y, 1);
    CHECK_EQUAL(reference_count(device), expected);
    make_vertices(device, NULL, 16, 0, D3DPOOL_SYSTEMMEM);
    CHECK_EQUAL(reference_count(device), ++expected);
    make_plain(device, 4, D3DFMT_A8R8G8B8, D3DPOOL_SCRATCH);
    CHECK_EQUAL(reference_count(device), ++expected);
    make_declaration(device, position_only);
    CHECK_EQUAL(reference_count(device), ++expected);
    make_query(device, D3DQUERYTYPE_EVENT);
    CHECK_EQUAL(reference_count(device), ++expected);
}

TEST(com, faces_share_the_count_of_their_cube)
{
    IDirect3DCubeTexture9 *cube = make_cube(device, 4, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
    IDirect3DSurface9 *face = face_of(cube, D3DCUBEMAP_FACE_POSITIVE_Z, 2);

    CHECK_EQUAL(reference_count(cube), 2);
    CHECK(face_of(cube, D3DCUBEMAP_FACE_POSITIVE_Z, 2) == face);
    CHECK(face_of(cube, D3DCUBEMAP_FACE_POSITIVE_Z, 1) != face);
    CHECK_EQUAL(reference_count(cube), 4);
    CHECK_EQUAL(reference_count(face), 4);
}

TEST(com, containers)
{
    IDirect3DCubeTexture9 *cube = make_cube(device, 4, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
    IDirect3DVolumeTexture9 *volume = make_volume(device, 2, 1, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
    IDirect3DSurface9 *face = face_of(cube, D3DCUBEMAP_FACE_NEGATIVE_X, 1);
    void *container;

    CALL(face, GetContainer, &IID_IDirect3DCubeTexture9, &container);
    CHECK(release_later(container) == cube);
    CALL(face, GetContainer, &IID_IDirect3DBaseTexture9, &container);
    CHECK(release_later(container) == cube);
    EXPECT(E_NOINTERFACE, face, GetContainer, &IID_IDirect3DTexture9, &container);
    CHECK(container == NULL);
    IDirect3DVolume9 *level = first_volume(volume);
    CALL(level, GetContainer, &IID_IUnknown, &container);
    CHECK(release_later(container) == volume);
    IDirect3DSurface9 *plain = make_plain(device, 4, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM);
    CALL(plain, GetContainer, &IID_IDirect3DDevice9, &container);
    CHECK(release_later(container) == device);
}

TEST(com, bound_objects_outlive_their_last_reference)
{
    struct colored_vertex corners[4];
    IDirect3DVertexBuffer9 *buffer;
    IDirect3DBaseTexture9 *bound;
    IDirect3DTexture9 *texture;
    IDirect3DSurface9 *level;
    void *memory;

    CALL(device, CreateTexture, 1, 1, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &texture, NULL);
    CALL(texture, GetSurfaceLevel, 0, &level);
    bind_texture(device, 0, texture);
    CHECK_EQUAL(INVOKE(texture, Release), 1);
    fill_surface(level, YELLOW);
    CHECK_EQUAL(INVOKE(level, Release), 0);
    rectangle_strip(corners, WHOLE_TARGET, 0.5f, CYAN);
    CALL(device, CreateVertexBuffer, sizeof(corners), 0, COLORED_FVF, D3DPOOL_DEFAULT, &buffer, NULL);
    CALL(buffer, Lock, 0, 0, &memory, 0);
    memcpy(memory, corners, sizeof(corners));
    CALL(buffer, Unlock);
    CALL(device, SetStreamSource, 0, buffer, 0, sizeof(corners[0]));
    CHECK_EQUAL(INVOKE(buffer, Release), 0);
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(device, SetFVF, COLORED_FVF);
    CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
    CALL(device, GetTexture, 0, &bound);
    CHECK((void *)bound == texture);
    CHECK_EQUAL(INVOKE(bound, Release), 0);
    /* They now go away, perhaps before the draw has run. */
    bind_texture(device, 0, NULL);
    CALL(device, SetStreamSource, 0, NULL, 0, 0);
    CHECK_CENTER(device, GREEN, 0);
}

TEST(com, private_data)
{
    IDirect3DCubeTexture9 *cube = create_solid_cube(device, 1, face_colors);
    IDirect3DSurface9 *face = face_of(cube, D3DCUBEMAP_FACE_NEGATIVE_Z, 0);
    char text[16] = "untouched";
    DWORD size = 3;

    CALL(face, SetPrivateData, &tag, "first", 6, 0);
    CALL(face, SetPrivateData, &tag, "second", 7, 0);
    EXPECT(D3DERR_MOREDATA, face, GetPrivateData, &tag, text, &size);
    CHECK(size == 7 && !strcmp(text, "untouched"));
    size = sizeof(text);
    CALL(face, GetPrivateData, &tag, text, &size);
    CHECK(size == 7 && !strcmp(text, "second"));
    size = 0;
    CALL(face, GetPrivateData, &tag, NULL, &size);
    CHECK_EQUAL(size, 7);
    EXPECT(D3DERR_NOTFOUND, face, GetPrivateData, &other_tag, text, &size);
    EXPECT(D3DERR_NOTFOUND, cube, GetPrivateData, &tag, text, &size);
    CALL(face, FreePrivateData, &tag);
    EXPECT(D3DERR_NOTFOUND, face, GetPrivateData, &tag, text, &size);
    EXPECT(D3DERR_NOTFOUND, face, FreePrivateData, &tag);
}

TEST(com, private_interface_is_held_until_its_owner_goes)
{
    IDirect3DTexture9 *held = create_solid_texture(device, RED);
    IDirect3DVertexBuffer9 *owner;
    DWORD size = sizeof(IUnknown *);
    IUnknown *fetched;

    CALL(device, CreateVertexBuffer, 4, 0, 0, D3DPOOL_MANAGED, &owner, NULL);
    EXPECT_INVALID(owner, SetPrivateData, &tag, held, size + 1, D3DSPD_IUNKNOWN);
    CALL(owner, SetPrivateData, &tag, held, size, D3DSPD_IUNKNOWN);
    CALL(owner, GetPrivateData, &tag, &fetched, &size);
    REQUIRE((void *)fetched == held);
    CHECK_EQUAL(INVOKE(fetched, Release), 2);
    INVOKE(owner, Release);
    CHECK_EQUAL(reference_count(held), 1);
}

TEST(com, only_managed_resources_have_priority_and_lod)
{
    for (D3DPOOL pool = D3DPOOL_DEFAULT; pool <= D3DPOOL_SCRATCH; ++pool) {
        IDirect3DCubeTexture9 *cube = make_cube(device, 8, 3, 0, D3DFMT_A8R8G8B8, pool);
        const bool managed = pool == D3DPOOL_MANAGED;

        describe("pool %u", pool);
        CHECK_EQUAL(INVOKE(cube, SetPriority, 7), 0);
        CHECK_EQUAL(INVOKE(cube, GetPriority), managed ? 7 : 0);
        CHECK_EQUAL(INVOKE(cube, SetLOD, 1), 0);
        CHECK_EQUAL(INVOKE(cube, SetLOD, 9), managed ? 1 : 0);
        CHECK_EQUAL(INVOKE(cube, GetLOD), managed ? 2 : 0);
    }
}
