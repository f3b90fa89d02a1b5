/* What the options mean for one raster, once checked against it and against each other. */
#ifndef HIC_WRITE_PLAN_H
#define HIC_WRITE_PLAN_H

#include "format/pyramid.h"
#include "image/image.h"
#include "jpeg_source/input.h"

typedef enum hic_object_source {
    HIC_OBJECT_UNUSED, /* the coding does not tell object from background */
    HIC_OBJECT_ALL,
    HIC_OBJECT_FOUND,
    HIC_OBJECT_GIVEN
} hic_object_source;

typedef struct hic_plan {
    const hic_encoder *encoder; /* NULL for AUTO, and for JPEG, which falls back on it */
    hic_jpeg_use jpeg_use;
    bool has_jpeg_overviews; /* above tiles that have JPEG data */
    hic_coding coding;
    hic_pyramid pyramid;
    unsigned thread_count;
    bool verifies;
    bool stores_bands_apart;
    bool adds_blends;
    bool promises_bound; /* coding.error_bound was asked for, be it 0 */
    double rate;         /* bits per sample, or 0 */
    bool rate_is_per_tile;
    hic_object_source object;
    /* The loss depends on the whole image, so all is first coded losslessly and then again. */
    bool needs_draft;
    bool is_lossy; /* whether the options allow any loss */
} hic_plan;

hic_status hic_make_plan(const hic_options *options, const hic_image *image, hic_plan *plan,
                         hic_error *error);

/* Whether the values of a band name classes, which have no mean. */
bool hic_has_classes(const hic_image *image, uint32_t band);

#endif
