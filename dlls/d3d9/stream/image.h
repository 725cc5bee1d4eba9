/* The contents of a texture or surface: a copy in memory, a copy in OpenGL, or both, and which is the newer. */
#ifndef STREAM_IMAGE_H
#define STREAM_IMAGE_H

#include "core/box.h"
#include "core/label.h"
#include "core/pixels.h"
#include "stream/pager.h"
#include "stream/stream.h"

struct image_description {
    enum texture_kind kind;
    const struct format *format;
    uint32_t width, height, depth;
    /* 0, unless this is a target whose OpenGL copy is scaled: it has this size, and the program never learns of it. */
    uint32_t real_width, real_height;
    /* With `auto_mips` this is 1, and the OpenGL copy has the whole chain. */
    uint32_t levels;
    uint32_t samples;
    /* How many of them D3DRS_MULTISAMPLEMASK knows of. */
    uint32_t maskable_samples;
    bool in_memory, in_gl, is_target, auto_mips;
    /* It is for the eye, so a scaled one is read back with a filter. Other targets may hold numbers that do not mix. */
    bool is_shown;
    /* NULL, or the program's own memory, in rows without padding. */
    void *user_memory;
    /* NULL, or what keeps the memory of this managed texture. */
    struct pager *pager;
};

/* What the program knows the image as. Only the log and inspect/ read it. */
struct image_identity {
    struct label label;
    D3DRESOURCETYPE type;
    D3DPOOL pool;
    DWORD usage;
};

struct image_level {
    uint32_t offset, row_pitch, slice_pitch;
};

/* Part of a texture, or made by image_create(). Only the program's threads touch it; the render thread sees `gl`. */
struct image {
    /* These do not change, and are read without the device's lock. All the rest needs it. */
    struct image_description description;
    struct image_identity identity;
    struct stream *stream;
    /* In the stream's list, if there is an OpenGL copy. */
    struct list link;
    uint32_t faces, face_size;
    struct image_level levels[MAX_LEVELS];

    /* While this is set the contents are another image's; see image_lend(). */
    struct image *borrower;
    /* Owned; see image_with_samples(). */
    struct image *with_other_samples;
    /* Owned; NULL unless scaled. Pixels pass through it between memory and the OpenGL copy. */
    struct image *at_own_size;
    /* Owned; NULL until one is needed. See image_stand_in(). */
    struct stand_ins *stand_ins;
    bool stand_in_is_newer;
    /* The most detailed level that sampling may use. */
    uint32_t lod;
    struct paging paging;

    /* The contents, from here on, are what image_exchange() moves. */
    /* NULL unless `in_memory`; with a pager, also while it is not mapped. One block: face after face, the levels of
     * each contiguous. */
    uint8_t *memory;
    /* For an enlarged image: `memory` as it was when it last agreed with the OpenGL copy. */
    uint8_t *memory_as_sent;
    /* NULL unless `in_gl`, and for the NULL format. The render thread frees it, when it is told to destroy it. */
    struct gl_texture *gl;
    /* For each level of each face, the part that is newer in memory. NULL unless there are both copies. */
    D3DBOX *unsent;
    bool has_unsent;
    /* For each face, the levels that are newer in OpenGL. */
    uint16_t stale_levels[CUBE_FACE_COUNT];
    /* For each face, the levels that were ever given contents. */
    uint16_t written_levels[CUBE_FACE_COUNT];
    /* Grows with each change to the contents. */
    uint32_t version;
    bool mips_stale;
    /* What last changed it was a draw that left its dithering for later; see dithered_target(). */
    bool dithers_when_read;
    /* The program writes to the memory without saying so, or is allowed to. */
    bool always_unsent;
    /* Identifies the palette that the OpenGL copy was converted with. */
    uint64_t palette_hash;
};

/* One level of one face. */
struct image_part {
    struct image *image;
    uint32_t face, level;
};

/* May exceed 32 bits; image_init() needs less than 2 GB. */
uint64_t image_size(const struct image_description *description);
/* `image` must be zeroed. False when out of memory. Either way image_free() undoes it. */
bool image_init(struct image *image, struct stream *stream, const struct image_description *description);
void image_free(struct image *image);

/* An image of our own, which the program never sees. NULL when out of memory. */
struct image *image_create(struct stream *stream, const struct image_description *description);
/* The same, holding `pixels`, which are in rows without padding. */
struct image *image_from_pixels(struct stream *stream, D3DFORMAT format, uint32_t width, uint32_t height, void *pixels);
/* Accepts NULL. */
void image_destroy(struct image *image);

/* An image like this one, with contents of its own and another sample count; made at first use, and freed with the
 * image. Only the first count asked for is served. NULL when out of memory. */
struct image *image_with_samples(struct image *image, uint32_t samples);

/* "+X" */
const char *face_label(uint32_t face);
/* "cube#3". Accepts NULL. */
const char *image_name(const struct image *image);
/* "surface#2", or "cube#3/+X/0". */
const char *image_part_name(struct image_part part);

D3DBOX image_box(const struct image *image, uint32_t level);
RECT image_rect(const struct image *image, uint32_t level);
/* The copy in memory, as it is. That of a managed texture must be fetched first. */
struct pixels image_pixels(struct image_part part);

/* Maps the copy in memory and brings it up to date; this waits for the render thread. False when out of memory. */
bool image_fetch(struct image_part part);
/* Reads the OpenGL copy into other memory; this waits too. */
bool image_read(struct image_part part, const struct pixels *to);
/* Notes a change to the copy in memory. */
void image_memory_changed(struct image_part part, const D3DBOX *box);
/* Notes a change to the OpenGL copy. */
void image_gl_changed(struct image_part part);
/* Brings the OpenGL copy up to date. */
void image_send(struct image *image, const PALETTEENTRY *palette);
/* The same, but only for changes that were announced; for an image that OpenGL will write to or read back. */
void image_ready(struct image *image);
void image_update_mips(struct image *image);
/* Frees the OpenGL copy. It is made again when next needed, from memory or else empty. */
void image_evict(struct image *image);

/* Writes `box` of `from` to (x, y, z). */
void image_write(struct image_part to, uint32_t x, uint32_t y, uint32_t z, const struct pixels *from,
                 const D3DBOX *box);
/* Stretches, converts and resolves in OpenGL. */
void image_blit(struct image_part to, const RECT *to_rect, struct image_part from, const RECT *from_rect, bool linear);
/* Fills part of a target in OpenGL. */
void image_fill(struct image_part part, const RECT *rect, struct vec4 color);
/* Exchanges the contents of two images of the same description. */
void image_exchange(struct image *a, struct image *b);
/* As good as a copy, for two targets of the same description that have no memory: `borrower` takes the contents, and
 * they are copied back only if `image` is used before it is cleared. `borrower` must not change or go until then. */
void image_lend(struct image *image, struct image *borrower);
/* Takes the contents back from a borrower or a stand-in. */
void image_reclaim(struct image *image);

/* scaled_image.c. Every rectangle outside gl/ is in the program's pixels, unless it is called real. */

static inline bool image_is_scaled(const struct image *image)
{
    return image && image->description.real_width;
}

static inline bool image_is_enlarged(const struct image *image)
{
    return image->description.real_width > image->description.width;
}

/* The real pixels whose centers lie in `rect`, which must be inside the level. Neighbours stay neighbours. */
RECT image_real_rect(struct image_part part, const RECT *rect);
RECT image_real_whole(struct image_part part);
/* Only records the copy. */
void image_record_blit(struct image_part to, const RECT *to_rect, struct image_part from, const RECT *from_rect,
                       bool linear);
/* Brings into a scaled image what was uploaded to `at_own_size`. */
void image_scale_upload(struct image_part part, const RECT *rect);
/* The same for its own memory, but what the program has left alone keeps its detail. */
void image_scale_changes(struct image_part part, const RECT *rect);

/* stand_in.c */

enum stand_in_use {
    STAND_IN_READ,
    STAND_IN_WRITE,
    STAND_IN_OVERWRITE
};

/* Whether `part` can be drawn to together with `leader`, as far as their scales go. */
bool image_scales_match(struct image_part part, struct image_part leader);
/* `part` if so; else a surface of the leader's scale that takes its place, with its contents, until `part` is next
 * used. That has no image when out of memory. `*evicted` is set if an earlier stand-in was destroyed. */
struct image_part image_stand_in(struct image_part part, struct image_part leader, enum stand_in_use use,
                                 bool *evicted);
/* `part`, or the stand-in that has its newest contents. Accepts no image. */
struct image_part image_holder(struct image_part part);
/* All of `part` is about to be overwritten, so nothing need be taken back. */
void image_abandon_stand_in(struct image_part part);
void image_recall_stand_in(struct image *image);
void image_free_stand_ins(struct image *image);

static inline struct gl_surface image_surface(struct image_part part)
{
    return part.image && part.image->gl ? (struct gl_surface){part.image->gl, part.face, part.level}
                                        : (struct gl_surface){0};
}

#endif
