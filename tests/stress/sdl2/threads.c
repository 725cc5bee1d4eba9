/* Four threads at once; the build with ThreadSanitizer reports any race. */
#include "conformance/common/cascades.h"
#include "stress/stress.h"

#include <pthread.h>

enum {
    THREADS = 4,
    ROUNDS = 30
};

struct worker {
    pthread_t thread;
    IDirect3DDevice9 *device;
    /* Used by all at once. */
    IDirect3DTexture9 *shared;
    D3DCOLOR color;
    HRESULT result;
};

static HRESULT use_shared_texture(IDirect3DTexture9 *texture, uint32_t round)
{
    D3DSURFACE_DESC description;

    INVOKE(texture, SetLOD, round % 2);
    INVOKE(texture, GetLOD);
    INVOKE(texture, SetPriority, round);
    INVOKE(texture, GetPriority);
    INVOKE(texture, GetAutoGenFilterType);
    INVOKE(texture, PreLoad);
    TRY(texture, SetAutoGenFilterType, round % 2 ? D3DTEXF_POINT : D3DTEXF_LINEAR);
    TRY(texture, SetPrivateData, &IID_IUnknown, &round, sizeof(round), 0);
    TRY(texture, AddDirtyRect, NULL);
    return INVOKE(texture, GetLevelDesc, 0, &description);
}

static HRESULT use_back_buffer(IDirect3DDevice9 *device)
{
    IDirect3DSurface9 *buffer;
    D3DSURFACE_DESC description;

    TRY(device, GetBackBuffer, 0, 0, D3DBACKBUFFER_TYPE_MONO, &buffer);
    INVOKE(buffer, GetDesc, &description);
    /* It is not lockable, but its size is looked at all the same. */
    INVOKE(buffer, LockRect, &(D3DLOCKED_RECT){0}, NULL, 0);
    INVOKE(buffer, Release);
    TRY(device, GetDisplayMode, 0, &(D3DDISPLAYMODE){0});
    TRY(device, TestCooperativeLevel);
    TRY(device, EvictManagedResources);
    return INVOKE(device, Present, NULL, NULL, NULL, NULL);
}

static void *work(void *argument)
{
    struct worker *worker = argument;

    for (uint32_t round = 0; round < ROUNDS && SUCCEEDED(worker->result); round++) {
        struct props props = {0};
        HRESULT *result = &worker->result;

        if (SUCCEEDED(*result = props_create(&props, worker->device, worker->color)) &&
            SUCCEEDED(*result = props_draw(&props, worker->device)) &&
            SUCCEEDED(*result = INVOKE(props.query, GetData, NULL, 0, 0)) &&
            SUCCEEDED(*result = read_corner(worker->device, &(D3DCOLOR){0})) &&
            SUCCEEDED(*result = use_shared_texture(worker->shared, round)))
            *result = use_back_buffer(worker->device);
        props_release(&props);
    }
    return NULL;
}

static IDirect3DDevice9 *create_flipping_device(void)
{
    D3DPRESENT_PARAMETERS parameters = default_present_parameters(create_window(TARGET_SIZE, TARGET_SIZE));
    IDirect3DDevice9 *device;

    parameters.BackBufferCount = 2;
    CALL(direct3d(), CreateDevice, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, parameters.hDeviceWindow,
         D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_MULTITHREADED, &parameters, &device);
    /* A state block of one thread must not take the layout away from another's draw. */
    CALL(device, SetFVF, D3DFVF_XYZRHW);
    return release_later(device);
}

static void run_workers(IDirect3DDevice9 *const devices[2])
{
    IDirect3DTexture9 *const shared[] = {make_texture(devices[0], 8, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED),
                                         make_texture(devices[1], 8, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED)};
    struct worker workers[THREADS];
    struct props props = {0};
    D3DCOLOR seen = 0;

    for (size_t i = 0; i < THREADS; i++) {
        workers[i] = (struct worker){.device = devices[i % 2], .shared = shared[i % 2], .color = BLACK | i};
        REQUIRE(!pthread_create(&workers[i].thread, NULL, work, &workers[i]));
    }
    FOR_EACH (worker, workers) {
        pthread_join(worker->thread, NULL);
        CHECK_RESULT(worker->result, D3D_OK);
    }
    CHECK(SUCCEEDED(props_create(&props, devices[0], CYAN)) && SUCCEEDED(props_draw(&props, devices[0])));
    CHECK_RESULT(read_corner(devices[0], &seen), D3D_OK);
    CHECK_COLOR(seen, CYAN, 0);
    props_release(&props);
}

TEST_WITHOUT_DEVICE(threads, four_share_a_device)
{
    IDirect3DDevice9 *device = create_flipping_device();

    run_workers((IDirect3DDevice9 *const[]){device, device});
}

TEST_WITHOUT_DEVICE(threads, four_share_two_devices)
{
    run_workers((IDirect3DDevice9 *const[]){create_flipping_device(), create_flipping_device()});
}

TEST_WITHOUT_DEVICE_WITH_OPTIONS(threads, the_compiler_works_beside_them, "background_compile=on;shader_cache=off")
{
    IDirect3DDevice9 *device = create_device(D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_MULTITHREADED);

    for (uint32_t frame = 0; frame < 2 * CASCADE_COUNT; frame++) {
        check_cascades(device);
        next_frame(device);
    }
    CALL(device, EndScene);
    run_workers((IDirect3DDevice9 *const[]){device, create_flipping_device()});
}
