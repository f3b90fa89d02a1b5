/*
 * The interface of a coding method. A method turns one tile in memory into byte
 * segments and back. It does no I/O and holds no global state. To add one, give
 * it a folder here and a row in registry.c.
 */
#ifndef HIC_METHODS_METHOD_H
#define HIC_METHODS_METHOD_H

#include "base/bytes.h"
#include "base/planes.h"
#include "base/work.h"

/* Segment 0 gives the 1/4 grid (level 2), segment 1 the 1/2 grid, segment 2 the full size. */
enum { HIC_SEGMENT_COUNT = 3 };

/* The segment that holds what a level adds to the coarser one. */
static inline unsigned hic_segment_of(unsigned level) { return level < 2 ? 2 - level : 0; }

static inline size_t hic_segments_nbytes(const hic_bytes segments[HIC_SEGMENT_COUNT]) {
    return segments[0].nbytes + segments[1].nbytes + segments[2].nbytes;
}

static inline bool hic_segments_failed(const hic_bytes segments[HIC_SEGMENT_COUNT]) {
    return segments[0].failed || segments[1].failed || segments[2].failed;
}

static inline void hic_segments_free(hic_bytes segments[HIC_SEGMENT_COUNT]) {
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        hic_bytes_free(&segments[i]);
}

/* A tile is from 1 x 1 to this, and need not be square. */
enum { HIC_MAX_TILE_SIZE = 4096 };

/* As stored in files. */
typedef enum hic_method_id {
    HIC_METHOD_ZSTD = 1,
    HIC_METHOD_PALETTE = 2,
    HIC_METHOD_HGI = 3,
    HIC_METHOD_QUAD = 4,
    HIC_METHOD_MRK = 5,
    HIC_METHOD_BITPLANE = 6,
    HIC_METHOD_OBJECT_DCT = 7,
    HIC_METHOD_OBJECT_WAVELET = 8,
    HIC_METHOD_ID_END
} hic_method_id;

typedef enum hic_quad_variant {
    HIC_QUAD_ADAPTIVE,
    HIC_QUAD_BASE,
    HIC_QUAD_THRESHOLD,
    HIC_QUAD_TEMPLATES
} hic_quad_variant;

typedef enum hic_plane_coder {
    HIC_PLANE_CODER_COMBINED,
    HIC_PLANE_CODER_RUN_LENGTH,
    HIC_PLANE_CODER_ARITHMETIC
} hic_plane_coder;

/* What is asked of the encoder. All zeros ask for the lossless default. */
typedef struct hic_coding {
    hic_quad_variant quad_variant;
    hic_plane_coder plane_coder;

    double error_bound;      /* for any valid sample, or for those of the object */
    double background_bound; /* outside the object, where the source has one */

    size_t budget_nbytes; /* for all segments together; 0 where there is no budget */
    double step;          /* the quantiser step that a whole file's rate calls for, or 0 */

    unsigned quality;            /* 1 to 100 */
    unsigned background_quality; /* 1 to 100, or 0 to drop the background's details */
    unsigned mean_quality;       /* the least quality for the means of areas, or 0 */
    double full_scale; /* the span of values that quality is relative to; 0 for the type's */
} hic_coding;

static inline bool hic_allows_loss(const hic_coding *coding) {
    return coding->error_bound > 0 || coding->background_bound > 0 || coding->budget_nbytes ||
           coding->step > 0;
}

/*
 * For a method that `uses_footprint`, the container codes where the nodata
 * samples are. `valid` then has a byte for each sample, 1 or 0, in as many planes
 * as there are bands (planes may be the same memory); or no planes where all are
 * valid. The method may decode anything where it is 0: the container writes the
 * nodata value there. A valid sample that decodes to the nodata value is moved to
 * the next value above (below, at the type's top), so a method that promises an
 * error bound must leave room for that. Without loss nothing is moved, and a sample
 * marked valid may hold the nodata value.
 */
typedef struct hic_source {
    hic_planes samples; /* with HIC_ROW_SLACK, as `valid` and `object` are */
    hic_planes valid;
    hic_planes object;            /* a byte for each pixel, non-zero inside; or no planes */
    const uint8_t *const *nodata; /* for each band one sample, or NULL; itself may be NULL */
    hic_coding coding;

    /* For a method with a `margin`: the tile with its neighbours' rims, or NULL for none. */
    const struct hic_source *surround;
    uint32_t surround_left, surround_top; /* where the tile lies in it */
} hic_source;

typedef struct hic_target {
    uint32_t full_width, full_height;
    unsigned level; /* 0, 1 or 2 */
    /* The size of that level. It may be the user's memory: there is no slack to touch. */
    hic_planes samples;
    hic_planes valid; /* the size of that level, with slack */
} hic_target;

typedef struct hic_method {
    hic_method_id id;
    uint8_t version; /* of the payload */
    const char *name;
    const char *takes_text; /* what it can code, as "8 and 16-bit integers" */

    /*
     * Without levels a method writes segment 0 alone, always decodes level 0, and
     * is given no `valid` planes when decoding.
     * With them, level n is decoded from the first 3 - n segments.
     */
    bool has_levels;
    bool uses_footprint;
    bool is_always_lossy;
    uint32_t margin; /* pixels beyond the tile that the encoder needs to see, to hide seams */

    /* Where this holds, `encode` succeeds on any tile, given the memory. */
    bool (*takes)(hic_sample_type type, uint32_t band_count);

    /*
     * Appends to empty segments; the caller checks their `failed` flags. The bytes
     * depend on the source alone: not on the CPU, the slack or the arena's content.
     */
    hic_status (*encode)(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                         hic_work *work);

    /* Must survive any bytes. Segments have no slack; those that are not needed are empty. */
    hic_status (*decode)(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                         hic_work *work);
} hic_method;

#endif
