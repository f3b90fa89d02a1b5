/*
 * A whole tile to and from its three segments. A tile is coded in parts, each by
 * its own method: the masks, the alpha bands of a lossy tile, the nodata
 * footprint where the main method wants one, and the samples.
 */
#ifndef HIC_CONTAINER_TILE_CODEC_H
#define HIC_CONTAINER_TILE_CODEC_H

#include "container/tile.h"
#include "methods/method.h"

/* A constant tile lives in the index if its pixel is no larger than this. */
enum { HIC_INDEXED_PIXEL_NBYTES = 64 };

/* In place of a method's id: the part is one pixel, repeated. */
enum { HIC_CONSTANT_PART = 0 };

typedef enum hic_tile_kind { HIC_TILE_ABSENT, HIC_TILE_CONSTANT, HIC_TILE_CODED } hic_tile_kind;

typedef struct hic_recipe {
    const hic_method *method; /* NULL for AUTO */
    hic_coding coding;        /* here the budget covers all parts and their checksums */
    hic_planes object;        /* as in hic_source */

    /* As in hic_source, with all bands; no planes for none. */
    hic_planes surround, surround_object;
    uint32_t surround_left, surround_top;
} hic_recipe;

bool hic_recipe_is_lossy(const hic_recipe *recipe);

/* Starts zeroed. A constant tile has its pixel in segment 0. */
typedef struct hic_coded_tile {
    hic_tile_kind kind;
    uint8_t method_id;     /* of the samples */
    uint32_t used_methods; /* a bit for the id of each part's method */
    hic_bytes segments[HIC_SEGMENT_COUNT];
} hic_coded_tile;

/* The same in memory that belongs to someone else. */
typedef struct hic_stored_tile {
    hic_tile_kind kind;
    uint8_t method_id;
    hic_cursor segments[HIC_SEGMENT_COUNT];
} hic_stored_tile;

hic_stored_tile hic_coded_tile_view(const hic_coded_tile *coded);

/* Free the segments after a failure too. */
hic_status hic_encode_tile(const hic_scheme *scheme, const hic_tile *tile, const hic_recipe *recipe,
                           hic_coded_tile *coded, hic_work *work);

typedef struct hic_tile_target {
    uint32_t full_width, full_height;
    unsigned level; /* 0 to 2; only the first 3 - level segments are looked at */
    hic_tile tile;  /* the size of that level; empty planes are not decoded */
} hic_tile_target;

hic_status hic_decode_tile(const hic_scheme *scheme, hic_stored_tile stored,
                           const hic_tile_target *target, hic_work *work);

/* Sets a bit for the method of each part, without decoding any. */
hic_status hic_methods_of_tile(const hic_scheme *scheme, hic_stored_tile stored,
                               uint32_t *used_methods, hic_error *error);

#endif
