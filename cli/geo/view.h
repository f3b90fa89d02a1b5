/* Describing a raster that shows another one moved, cut or at another scale. */
#ifndef CLI_GEO_VIEW_H
#define CLI_GEO_VIEW_H

#include <hic/hic.h>

typedef struct view {
    uint32_t width, height;
    double column, row;               /* its top left corner, in the source's pixels */
    double pixel_width, pixel_height; /* of its pixels, in the source's */
} view;

/* Copies the description, keeping it true. `*image` is to be freed even on failure. */
hic_status describe_view(const hic_image *source, view shown, hic_image **image, hic_error *error);

/* Copies the georeferencing alone, for a raster on the same pixels. */
hic_status copy_place(const hic_image *source, hic_image *target, hic_error *error);

/* Removes the statistics that GDAL left among the items, for samples that have changed. */
hic_status forget_statistics(hic_image *image, hic_error *error);

#endif
