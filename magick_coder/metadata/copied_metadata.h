/* Copies what ImageMagick cannot hold, georeferencing above all, between two rasters. */
#ifndef HIC_MAGICK_COPIED_METADATA_H
#define HIC_MAGICK_COPIED_METADATA_H

#include "support/context.h"

bool is_georeferenced(const hic_image *image);
hic_status move_georeferencing(hic_image *image, hic_pixel_grid grid, hic_error *error);
/* Moves that of `source` to the window, which the target shows, and copies it. */
hic_status copy_georeferencing(hic_image *source, hic_window window, hic_image *target,
                               hic_error *error);

/* The whole image's other items, which stay true whatever is done to the pixels. */
bool has_free_items(const hic_image *image);
/* Copies none where `image` has been stripped. */
hic_status copy_free_items(const Image *image, const hic_image *source, hic_image *target,
                           hic_error *error);

/* What the sample values mean: nodata, names, units, categories. */
bool has_band_metadata(const hic_image *image);
/* The bands must be the same. */
hic_status copy_band_metadata(const hic_image *source, hic_image *target, hic_error *error);
/* Names all that the source has. */
void note_lost_band_metadata(coder_context *context, const hic_image *source);

/* Whether a colour is the same sample in both rasters. */
bool has_same_palette_and_bits(const hic_image *source, const hic_image *target);

#endif
