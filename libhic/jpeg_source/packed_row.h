/* A row of blocks without its zeros, since a wide JPEG's whole row of tiles waits in memory. */
#ifndef HIC_JPEG_SOURCE_PACKED_ROW_H
#define HIC_JPEG_SOURCE_PACKED_ROW_H

#include "methods/jpeg/tile.h"

/* One block of memory, for free(). */
typedef struct hic_jpeg_packed_row hic_jpeg_packed_row;

/* Gives NULL when out of memory. */
hic_jpeg_packed_row *hic_jpeg_pack_row(const int16_t *blocks, uint32_t count);
void hic_jpeg_unpack_block(const hic_jpeg_packed_row *row, uint32_t column,
                           int16_t block[HIC_JPEG_AREA]);

#endif
