/* Encoding a tile into a store, with its check and its statistics. */
#ifndef HIC_WRITE_ENCODE_TILE_H
#define HIC_WRITE_ENCODE_TILE_H

#include "jpeg_source/input.h"
#include "write/tile_store.h"

typedef struct hic_tile_settings {
    hic_encode_params params;
    hic_jpeg_input *jpeg_input; /* where `params` has its JPEG data, to be checked; else NULL */
    bool verifies;
    bool keeps_share; /* passing the budget in `params` is an error */
    bool keeps_patch; /* the tier above is still to be built */
} hic_tile_settings;

hic_status hic_encode_into_store(hic_store *store, hic_tile_id id, const hic_tile *tile,
                                 const hic_tile_settings *settings, hic_work *work);

/* The same for a tile that is coded already, and decodes to `tile`. */
hic_status hic_put_into_store(hic_store *store, hic_tile_id id, const hic_tile *tile,
                              hic_stored_tile stored, hic_work *work);

#endif
