/* Encoding a tile into a store, with its check and its statistics. */
#ifndef HIC_WRITE_ENCODE_TILE_H
#define HIC_WRITE_ENCODE_TILE_H

#include "tile/tile_encoder.h"
#include "write/tile_store.h"

typedef struct hic_tile_settings {
    hic_encode_params params;
    bool verifies;
    bool keeps_share; /* passing the budget in `params` is an error */
    bool keeps_patch; /* the tier above is still to be built */
} hic_tile_settings;

hic_status hic_encode_into_store(hic_store *store, hic_tile_id id, const hic_tile *tile,
                                 const hic_tile_settings *settings, hic_work *work);

/* Counts the pixels that no tile covered, once all tiles are in. */
hic_status hic_count_blanks(hic_store *store, hic_work *work);

#endif
