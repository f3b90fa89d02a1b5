/* A palette, made ready for averaging its colours and finding the nearest entry. */
#ifndef HIC_TILE_RESAMPLE_PALETTE_LOOKUP_H
#define HIC_TILE_RESAMPLE_PALETTE_LOOKUP_H

#include "image/image.h"
#include "tile/resample/kernels.h"

/* One block, to be given to free(). */
typedef struct hic_palette_lookup {
    size_t count; /* of `colours`: at least 256 */
    /*
     * Red, green, blue and alpha of 8 bits, in fields of 16 so that they add up; 0 for an entry
     * that is transparent, nodata or missing.
     */
    const uint64_t *colours;
    hic_candidates candidates; /* the others, without repeats; there may be none */
    const uint16_t *candidate_indices;
} hic_palette_lookup;

/* Whether the band has a palette of a size and a type that can be averaged. */
bool hic_can_blend(const hic_image *image, uint32_t band);

/* NULL when out of memory. */
hic_palette_lookup *hic_palette_lookup_new(const hic_image *image, uint32_t band);

/* Either may be NULL. */
bool hic_palette_lookups_agree(const hic_palette_lookup *a, const hic_palette_lookup *b);

#endif
