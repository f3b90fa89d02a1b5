/* A whole tile to its three segments. */
#ifndef HIC_TILE_TILE_ENCODER_H
#define HIC_TILE_TILE_ENCODER_H

#include "methods/encoder.h"
#include "tile/tile_parts.h"

typedef struct hic_encode_params {
    const hic_encoder *encoder;       /* NULL for AUTO */
    hic_coding coding;                /* here the budget covers all parts and their checksums */
    hic_planes object;                /* as in hic_source */
    const struct hic_jpeg_tile *jpeg; /* likewise */
    bool stores_bands_apart;

    /* As in hic_source, with all bands; no planes for none. */
    hic_planes surround, surround_object;
    uint32_t surround_left, surround_top;
} hic_encode_params;

bool hic_params_are_lossy(const hic_encode_params *params);

/* Starts zeroed. A constant tile has its pixel in segment 0. */
typedef struct hic_coded_tile {
    hic_tile_kind kind;
    uint8_t method_id;     /* of the samples */
    uint32_t used_methods; /* a bit for the id of each part's method */
    hic_bytes segments[HIC_SEGMENT_COUNT];
} hic_coded_tile;

hic_stored_tile hic_coded_tile_view(const hic_coded_tile *coded);

/* Free the segments after a failure too. */
hic_status hic_encode_tile(const hic_pixel_layout *layout, const hic_tile *tile,
                           const hic_encode_params *params, hic_coded_tile *coded, hic_work *work);

/* Puts `other` in the place of `coded` if that saves over `gain_nbytes`, and frees the loser. */
void hic_keep_smaller(hic_coded_tile *coded, hic_coded_tile *other, size_t gain_nbytes);

#endif
