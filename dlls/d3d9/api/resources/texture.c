/* Checking, making and destroying textures. */
#define LOG_CHANNEL CHANNEL_TEXTURE
#include "api/resources/texture.h"

#include "api/adapter/support.h"
#include "api/object/sharing.h"
#include "api/object/video_memory.h"
#include "api/resources/scale.h"
#include "platform/address_space.h"

#include <stdlib.h>

enum {
    TARGET_USAGES = D3DUSAGE_RENDERTARGET | D3DUSAGE_DEPTHSTENCIL
};

static const struct {
    enum object_kind object;
    enum texture_kind kind;
} types[] = {
    [D3DRTYPE_SURFACE] = {OBJECT_SURFACE, TEXTURE_2D},
    [D3DRTYPE_TEXTURE] = {OBJECT_TEXTURE, TEXTURE_2D},
    [D3DRTYPE_CUBETEXTURE] = {OBJECT_CUBE, TEXTURE_CUBE},
    [D3DRTYPE_VOLUMETEXTURE] = {OBJECT_VOLUME, TEXTURE_VOLUME},
};

static uint32_t longest_edge(const struct texture_description *description)
{
    return max_u32(max_u32(description->width, description->height), description->depth);
}

static uint32_t whole_chain(const struct texture_description *description)
{
    return 32 - __builtin_clz(longest_edge(description));
}

static HRESULT check_usage(const struct texture_description *description)
{
    const DWORD usage = description->usage;

    if (usage & D3DUSAGE_WRITEONLY)
        return INVALID_CALL("D3DUSAGE_WRITEONLY is for buffers");
    if (usage & TARGET_USAGES && (description->pool != D3DPOOL_DEFAULT || usage & D3DUSAGE_DYNAMIC))
        return INVALID_CALL("a target must be in D3DPOOL_DEFAULT, and cannot be dynamic");
    if (!(usage & D3DUSAGE_AUTOGENMIPMAP))
        return D3D_OK;
    if (description->type == D3DRTYPE_VOLUMETEXTURE || description->pool == D3DPOOL_SYSTEMMEM)
        return INVALID_CALL("volumes and system-memory textures cannot have automatic mipmaps");
    if (description->levels > 1)
        return INVALID_CALL("with automatic mipmaps the level count must be 0 or 1");
    return D3D_OK;
}

static HRESULT check_format(const struct texture_description *description, const struct format *format)
{
    if (!format)
        return INVALID_CALL("the format is unknown");

    const char *obstacle = description->pool == D3DPOOL_SCRATCH
                               ? NULL
                               : support_format_obstacle(format, description->usage, description->type);
    if (obstacle)
        return INVALID_CALL("%s", obstacle);
    if (format->flags & FORMAT_DEPTH && description->pool != D3DPOOL_DEFAULT)
        return INVALID_CALL("a depth format must be in D3DPOOL_DEFAULT");
    if (description->multisample && description->quality >= support_quality_levels(format, description->multisample))
        return INVALID_CALL("%s with quality %u is not available in this format",
                            multisample_name(description->multisample), description->quality);
    if (description->multisample && description->lockable)
        return INVALID_CALL("a multisampled surface cannot be lockable");
    return D3D_OK;
}

static HRESULT check_size(const struct gl_features *features, const struct texture_description *description,
                          const struct format *format)
{
    const uint32_t driver_limit = description->type == D3DRTYPE_VOLUMETEXTURE ? features->max_volume_size
                                  : description->type == D3DRTYPE_CUBETEXTURE ? features->max_cube_size
                                                                              : features->max_texture_size;
    const uint32_t limit = description->pool == D3DPOOL_SCRATCH ? MAX_TEXTURE_SIZE : driver_limit;
    const bool needs_whole_blocks = format->encoding == ENCODING_BLOCKS && !(format->flags & FORMAT_BYTE_PITCH);

    if (!description->width || !description->height || !description->depth)
        return INVALID_CALL("a size is 0");
    if (longest_edge(description) > limit)
        return INVALID_CALL("an edge may have at most %u pixels", limit);
    if (description->levels > whole_chain(description))
        return INVALID_CALL("this size has only %u levels", whole_chain(description));
    if (needs_whole_blocks && (description->width % format->block_width || description->height % format->block_height))
        return INVALID_CALL("the size must be a multiple of the format's 4x4 blocks");
    return D3D_OK;
}

static bool can_use_program_memory(const struct device_base *device, const struct texture_description *description)
{
    return device->is_ex && description->pool == D3DPOOL_SYSTEMMEM && description->levels == 1 &&
           types[description->type].kind == TEXTURE_2D;
}

static HRESULT check_description(const struct device_base *device, const struct texture_description *description,
                                 const struct format *format)
{
    HRESULT result;

    if (description->shared_handle && !can_use_program_memory(device, description) &&
        FAILED(result = resource_check_sharing(device, description->pool)))
        return result;
    if (FAILED(result = resource_check_pool(device, description->pool, description->usage)) ||
        FAILED(result = check_usage(description)) || FAILED(result = check_format(description, format)))
        return result;
    return check_size(&device->stream->features, description, format);
}

static bool is_lockable(const struct texture_description *description, const struct format *format)
{
    const bool is_plain_surface = description->type == D3DRTYPE_SURFACE && !(description->usage & TARGET_USAGES);

    return description->pool != D3DPOOL_DEFAULT || description->usage & D3DUSAGE_DYNAMIC || description->lockable ||
           is_plain_surface || format->flags & FORMAT_LOCKABLE;
}

static struct image_description describe_image(const struct texture_description *description,
                                               const struct format *format)
{
    const bool can_be_sampled = description->type != D3DRTYPE_SURFACE && description->pool != D3DPOOL_SCRATCH;

    return (struct image_description){
        .kind = types[description->type].kind,
        .format = format,
        .width = description->width,
        .height = description->height,
        .depth = description->depth,
        .levels = description->levels,
        .samples = description->multisample ? support_sample_count(description->multisample, description->quality)
                                            : description->forced_samples,
        .maskable_samples = description->multisample > D3DMULTISAMPLE_NONMASKABLE ? description->multisample : 0,
        /* A palettised texture is converted again for each new palette. */
        .in_memory = is_lockable(description, format) || format->encoding == ENCODING_PALETTE,
        .in_gl = description->pool == D3DPOOL_DEFAULT || can_be_sampled,
        .is_target = description->usage & TARGET_USAGES,
        .is_shown = description->is_back_buffer,
        .auto_mips = description->usage & D3DUSAGE_AUTOGENMIPMAP && format_is_drawable(format),
        .user_memory =
            description->shared_handle && description->pool == D3DPOOL_SYSTEMMEM ? *description->shared_handle : NULL,
    };
}

static uint32_t surface_count(const struct texture_description *description)
{
    return (description->type == D3DRTYPE_CUBETEXTURE ? CUBE_FACE_COUNT : 1) * description->levels;
}

static uint64_t managed_size(const struct texture *texture)
{
    return texture->description.pool == D3DPOOL_MANAGED ? (uint64_t)texture->image.face_size * texture->image.faces : 0;
}

static void free_texture(struct device_base *device, struct texture *texture)
{
    if (texture->image.gl)
        encoder_forget_image(device->encoder, &texture->image);
    image_free(&texture->image);
    video_memory_refund(device, texture->charged);
    free(texture->dirty);
    free(texture);
}

static void destroy_texture(struct object *object)
{
    struct texture *texture = CONTAINER_OF(object, struct texture, object);

    sharing_leave(object);
    for (uint32_t i = 0; i < surface_count(&texture->description); i++) {
        if (texture->surfaces[i].dc.dc)
            memory_dc_destroy(&texture->surfaces[i].dc);
        resource_free(&texture->surfaces[i].resource);
    }
    resource_free(&texture->resource);
    object->device->memory.managed -= managed_size(texture);
    free_texture(object->device, texture);
}

static HRESULT allocate_contents(struct device_base *device, struct texture *texture,
                                 const struct image_description *image)
{
    const uint64_t size = image_size(image),
                   in_video_memory = image->format->id == FORMAT_NULL ? 0 : size * max_u32(image->samples, 1);

    if (texture->description.pool == D3DPOOL_DEFAULT) {
        const HRESULT result = video_memory_charge(device, in_video_memory);

        if (FAILED(result))
            return result;
        texture->charged = in_video_memory;
    }
    if (size > INT32_MAX)
        return REFUSE(E_OUTOFMEMORY, "a texture must be smaller than 2 GB");
    if (!image_init(&texture->image, device->stream, image))
        return OUT_OF_MEMORY();
    if (texture->image.memory && !image->user_memory && !image->pager && !address_space_has_room(size))
        return REFUSE(E_OUTOFMEMORY, "what is left of the address space is kept for the OpenGL driver");
    if (texture->description.pool != D3DPOOL_SYSTEMMEM)
        return D3D_OK;

    if (!(texture->dirty = calloc(texture->image.faces, sizeof(*texture->dirty))))
        return OUT_OF_MEMORY();
    for (uint32_t face = 0; face < texture->image.faces; face++)
        texture->dirty[face] = (struct dirty_boxes){{image_box(&texture->image, 0)}, 1};
    return D3D_OK;
}

static void init_objects(struct device_base *device, struct texture *texture)
{
    const struct texture_description *description = &texture->description;

    object_init(&texture->object, device, types[description->type].object, destroy_texture);
    texture->image.identity =
        (struct image_identity){texture->object.label, description->type, description->pool, description->usage};
    texture->object.blocks_reset = description->pool == D3DPOOL_DEFAULT;
    texture->resource =
        (struct resource){.object = &texture->object,
                          .type = description->type,
                          .has_priority = description->pool == (device->is_ex ? D3DPOOL_DEFAULT : D3DPOOL_MANAGED)};
    texture->auto_mip_filter = D3DTEXF_LINEAR;
    texture_init_iface(texture);
    for (uint32_t i = 0; i < surface_count(description); i++)
        surface_init(&texture->surfaces[i], texture, i / description->levels, i % description->levels);
}

/* A lone surface must be opened by the method that made it. A texture may be a render target on one device alone. */
static HRESULT share_texture(struct texture *texture, HANDLE *handle)
{
    const struct texture_description *description = &texture->description;
    const DWORD binding_usages = description->type == D3DRTYPE_SURFACE
                                     ? TARGET_USAGES
                                     : D3DUSAGE_DEPTHSTENCIL | D3DUSAGE_DYNAMIC | D3DUSAGE_AUTOGENMIPMAP;
    const struct shared_shape shape = {.type = description->type,
                                       .format = description->format,
                                       .width = description->width,
                                       .height = description->height,
                                       .depth = description->depth,
                                       .levels = description->levels,
                                       .samples = texture->image.description.samples,
                                       .usage = description->usage & binding_usages};

    return sharing_join(&texture->object, &shape, (struct shared_contents){.image = &texture->image}, handle);
}

HRESULT texture_create(struct device_base *device, const struct texture_description *description, struct texture **out)
{
    const struct format *format = format_find(description->format);
    struct texture_description complete = *description;
    HRESULT result = check_description(device, description, format);

    if (FAILED(result))
        return result;
    if (!complete.levels)
        complete.levels = complete.usage & D3DUSAGE_AUTOGENMIPMAP ? 1 : whole_chain(description);

    struct image_description image = describe_image(&complete, format);
    if (complete.pool == D3DPOOL_MANAGED && device->pager.is_on)
        image.pager = &device->pager;
    /* What is shared goes between devices at its own size. */
    if (!description->shared_handle)
        scale_choose(device, &image);

    struct texture *texture = calloc(1, sizeof(*texture) + surface_count(&complete) * sizeof(struct surface));
    if (!texture)
        return OUT_OF_MEMORY();
    texture->description = complete;
    texture->description.shared_handle = NULL;
    texture->lockable = is_lockable(description, format);
    if (FAILED(result = allocate_contents(device, texture, &image))) {
        free_texture(device, texture);
        return result;
    }
    init_objects(device, texture);
    device->memory.managed += managed_size(texture);
    if (description->shared_handle && description->pool == D3DPOOL_DEFAULT &&
        FAILED(result = share_texture(texture, description->shared_handle))) {
        object_drop(&texture->object);
        return result;
    }
    *out = texture;
    return D3D_OK;
}

void texture_changed(struct texture *texture)
{
    encoder_image_changed(texture->object.device->encoder, &texture->image);
}

void texture_preload(struct resource *resource)
{
    struct texture *texture = CONTAINER_OF(resource->object, struct texture, object);
    LOCK_DEVICE(texture->object.device);

    if (texture->image.description.pager)
        encoder_make_room(texture->object.device->encoder, texture->image.description.pager);
    if (texture->description.pool == D3DPOOL_MANAGED)
        encoder_preload_image(texture->object.device->encoder, &texture->image);
}

const char *texture_name(const struct texture *texture)
{
    return object_name(texture ? &texture->object : NULL);
}
