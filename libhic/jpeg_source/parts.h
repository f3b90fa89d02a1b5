/* The JPEG streams that lie under the window which is being written. */
#ifndef HIC_JPEG_SOURCE_PARTS_H
#define HIC_JPEG_SOURCE_PARTS_H

#include "jpeg_source/stream.h"

typedef struct hic_jpeg_parts {
    hic_jpeg_source source; /* with no default left at zero */
    uint32_t band_count;
    hic_window held;           /* in parts */
    hic_jpeg_stream **streams; /* of those, plane after plane; NULL for one that is absent */
} hic_jpeg_parts;

static inline uint32_t hic_jpeg_plane_count(const hic_jpeg_parts *parts) {
    return parts->source.has_parts_for_each_band ? parts->band_count : 1;
}

/* The columns and rows of the parts under a window of the JPEG picture. */
hic_window hic_jpeg_parts_under(const hic_jpeg_parts *parts, hic_window window);

/* Decodes what the tiles in a window of the picture need, and lets go of the rest. */
hic_status hic_jpeg_hold_parts(hic_jpeg_parts *parts, hic_window window, hic_error *error);
void hic_jpeg_free_parts(hic_jpeg_parts *parts);

/* The part must be among those held. */
hic_jpeg_stream **hic_jpeg_part(const hic_jpeg_parts *parts, uint32_t plane, uint32_t column,
                                uint32_t row);

#endif
