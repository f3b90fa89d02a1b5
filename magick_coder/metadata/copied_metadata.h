/* Copies what ImageMagick cannot hold, georeferencing above all, between two rasters. */
#ifndef HIC_MAGICK_COPIED_METADATA_H
#define HIC_MAGICK_COPIED_METADATA_H

#include <hic/hic.h>

bool is_georeferenced(const hic_image *image);

/* Whether the functions below would copy anything. */
bool has_metadata_to_copy(const hic_image *image);

/* The georeferencing, moved to the target's pixels, and the whole image's free items. */
hic_status copy_georeferencing(const hic_image *source, hic_pixel_grid grid, hic_image *target,
                               hic_error *error);

/* What the sample values mean: nodata, names, units, categories. The bands must be the same. */
hic_status copy_band_metadata(const hic_image *source, hic_image *target, hic_error *error);

/* The palette and the bits in use, which say what colour a sample has. */
hic_status copy_palette_and_bits(const hic_image *source, hic_image *target, hic_error *error);

/* Whether a colour is the same sample in both rasters. */
bool has_same_palette_and_bits(const hic_image *source, const hic_image *target);

#endif
