/*
 * A writer's JPEG source. The caller still hands over the pixels that it decoded, and a tile
 * keeps its JPEG data only where they give exactly those.
 */
#ifndef HIC_JPEG_SOURCE_INPUT_H
#define HIC_JPEG_SOURCE_INPUT_H

#include "tile/tile_encoder.h"

typedef struct hic_jpeg_input hic_jpeg_input;

/* What the options make of a JPEG source. */
typedef enum hic_jpeg_use {
    HIC_JPEG_UNUSED,
    HIC_JPEG_TOO_NEW, /* it would be used, but for COMPATIBILITY */
    HIC_JPEG_WHERE_SMALLER,
    HIC_JPEG_REQUIRED
} hic_jpeg_use;

/* Leaves *input as it is where there is nothing to use. Free it after a failure too. */
hic_status hic_jpeg_input_new(const hic_jpeg_source *source, const hic_image *image,
                              hic_jpeg_use use, hic_jpeg_input **input, hic_error *error);
void hic_jpeg_input_free(hic_jpeg_input *input);

/* Decodes what lies under a window of whole tiles. It runs the source's callbacks. */
hic_status hic_jpeg_input_load(hic_jpeg_input *input, hic_window window, uint32_t tile_size,
                               hic_error *error);

/*
 * Copies the data of a tile in that window, and may run on any thread. *jpeg is NULL where there
 * are none, or `input` is NULL.
 */
hic_status hic_jpeg_input_copy(const hic_jpeg_input *input, const hic_pixel_layout *layout,
                               hic_window tile, const struct hic_jpeg_tile **jpeg, hic_arena *arena,
                               hic_error *error);

/* As hic_encode_tile, for parameters with JPEG data. */
hic_status hic_jpeg_input_encode(hic_jpeg_input *input, const hic_pixel_layout *layout,
                                 const hic_tile *tile, const hic_encode_params *params,
                                 hic_coded_tile *coded, hic_work *work);

/* Returns false unless a file of that size has outgrown the source, and `notice` says why. */
bool hic_jpeg_input_explain(const hic_jpeg_input *input, uint64_t file_nbytes,
                            bool has_jpeg_overviews, hic_error *notice);

#endif
