/* Copies what ImageMagick has no place for, georeferencing above all, between two rasters. */
#ifndef HIC_MAGICK_HERITAGE_H
#define HIC_MAGICK_HERITAGE_H

#include <hic/hic.h>

/* The target's column c is the source's column left + c * x_scale; rows likewise. */
typedef struct placement {
    double left, top, x_scale, y_scale;
} placement;

bool is_georeferenced(const hic_image *image);

/* Whether the functions below would copy anything. */
bool has_heritage(const hic_image *image);

/* The georeferencing, moved to the target's pixels, and the whole image's free items. */
hic_status inherit_place(const hic_image *source, placement place, hic_image *target,
                         hic_error *error);

/* What the sample values mean: nodata, names, units, categories. The bands must be the same. */
hic_status inherit_meaning(const hic_image *source, hic_image *target, hic_error *error);

/* The palette and the bits in use, which say what colour a sample has. */
hic_status inherit_coding(const hic_image *source, hic_image *target, hic_error *error);

/* Whether a colour is the same sample in both rasters. */
bool has_same_coding(const hic_image *source, const hic_image *target);

#endif
