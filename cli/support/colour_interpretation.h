/* The colour interpretation of bands (hic_role), by GDAL's names. */
#ifndef CLI_SUPPORT_COLOUR_INTERPRETATION_H
#define CLI_SUPPORT_COLOUR_INTERPRETATION_H

#include <hic/hic.h>

const char *colour_interpretation_name(const hic_image *image, uint32_t band);
hic_status set_colour_interpretation(hic_image *image, uint32_t band, const char *name,
                                     hic_error *error);

/* The item that names one that hic_role lacks, such as "NIR"; or NULL. */
const hic_item *extended_colour_interpretation(const hic_image *image, uint32_t band);

#endif
