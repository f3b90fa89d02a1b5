/*
 * What a reader knows of a coding method: what it can do, and its decoder. A method
 * turns one tile in memory into byte segments and back. It does no I/O and holds no
 * global state. Its encoder is declared apart, in encoder.h.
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
    HIC_METHOD_HGI_MEAN = 9,
    HIC_METHOD_BILEVEL = 10,
    HIC_METHOD_MIXING = 11,
    HIC_METHOD_JPEG = 12,
    HIC_METHOD_BANDS = 13, /* codes nothing itself: each band is a tile of its own */
    HIC_METHOD_PALETTE_RGB = 14,
    HIC_METHOD_ID_END
} hic_method_id;

#define HIC_LAST_METHOD_OF_1_0 HIC_METHOD_OBJECT_WAVELET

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
    const char *takes_text; /* for a choice of METHOD: what it codes, as "8 and 16-bit integers" */

    /*
     * Without levels a method writes segment 0 alone, always decodes level 0, and
     * is given no `valid` planes when decoding.
     * With them, level n is decoded from the first 3 - n segments.
     */
    bool has_levels;
    /*
     * Its levels are not samples but rounded means of the valid ones among four, for
     * OVERVIEW_RESAMPLING=AVERAGE. Its decoder gets `valid` at the full size.
     */
    bool has_mean_levels;
    bool uses_nodata_mask;
    bool is_always_lossy;

    /* Where this holds, the encoder succeeds on any tile, given the memory. */
    bool (*takes)(hic_sample_type type, uint32_t band_count);

    /* Must survive any bytes. Segments have no slack; those that are not needed are empty. */
    hic_status (*decode)(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                         hic_work *work);
} hic_method;

#endif
