/* How one TIFF directory stores its pixels. */
#ifndef CLI_TIFF_LAYOUT_H
#define CLI_TIFF_LAYOUT_H

#include "support/libtiff.h"
#include "tiff/samples.h"

/* A block is what libtiff decodes in one call. */
typedef enum tiff_block_kind {
    TIFF_BLOCK_TILE,
    TIFF_BLOCK_STRIP,
    TIFF_BLOCK_ROW /* of a strip that is too large to hold */
} tiff_block_kind;

typedef struct tiff_layout {
    uint32_t width, height, band_count;
    tiff_samples samples;
    uint16_t photometric; /* of the samples as they are delivered */
    /* libtiff turns the stored colour space into 8-bit RGB or RGBA, as it does for GDAL. */
    bool is_converted;

    tiff_block_kind block_kind;
    uint32_t block_width, block_height;
    uint32_t plane_count; /* 1, or band_count where each band has its own blocks */
    size_t row_nbytes;    /* of one row of one block */
} tiff_layout;

/* Also sets the handle up to deliver what the layout says. */
hic_status tiff_layout_read(TIFF *tiff, tiff_layout *layout, hic_error *error);

#endif
