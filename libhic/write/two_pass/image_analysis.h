/* What object coding must know of the whole image, learnt from a reduced copy of the draft. */
#ifndef HIC_WRITE_TWO_PASS_IMAGE_ANALYSIS_H
#define HIC_WRITE_TWO_PASS_IMAGE_ANALYSIS_H

#include "write/tile_store.h"

/* Where the object is, in square cells. One block, to be given to free(). */
typedef struct hic_object_map {
    uint64_t cell_side; /* in pixels of the full size */
    hic_window area;    /* in cells */
    uint8_t cells[];    /* 1 in the object */
} hic_object_map;

/* With any content, or NULL. */
hic_object_map *hic_object_map_new(uint64_t cell_side, hic_window area);

/* The bands of the finest level that is small enough, but for alpha. It lives in the arena. */
typedef struct hic_image_analysis {
    unsigned level;
    hic_planes samples;
    hic_planes shown; /* 0 for nodata and for what a mask or alpha hides; or no planes */
} hic_image_analysis;

hic_status hic_analyse_image(hic_image_analysis *analysis, hic_store *draft, hic_work *work);

/* Gives NULL where nothing stands out. */
hic_status hic_analysis_object(const hic_image_analysis *analysis, hic_object_map **map,
                               hic_work *work);

/* The span of 16-bit samples, at least 1, without the few that lie furthest out. */
hic_status hic_analysis_span(const hic_image_analysis *analysis, double *span, hic_work *work);

#endif
