/*
 * Overviews that are stored as JPEG, as in a JPEG COG. Stored without loss, they would be larger
 * than the JPEG data of the full size.
 */
#ifndef HIC_WRITE_OVERVIEWS_JPEG_OVERVIEWS_H
#define HIC_WRITE_OVERVIEWS_JPEG_OVERVIEWS_H

#include "tile/tile_encoder.h"
#include "write/tile_store.h"

/*
 * Where a tile under `id` has JPEG data, compresses `tile` at their quality, gives it the samples
 * that will be read, and sets `params` to store them. Else it changes nothing.
 */
hic_status hic_compress_as_jpeg(hic_store *store, hic_tile_id id, const hic_tile *tile,
                                hic_encode_params *params, hic_work *work);

#endif
