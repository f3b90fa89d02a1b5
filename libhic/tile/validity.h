/* Which samples hold data: finding the nodata mask, and putting it back. */
#ifndef HIC_TILE_VALIDITY_H
#define HIC_TILE_VALIDITY_H

#include "tile/tile.h"

/* `nodata` has a sample or NULL for each band, or is NULL. */
bool hic_has_nodata(const uint8_t *const *nodata, uint32_t band_count);

/*
 * Gives a plane of 1 and 0 for each band, one plane where all bands agree, or no
 * planes where all samples are valid. Samples are compared by their bits.
 * Returns false when out of memory.
 */
bool hic_find_nodata_mask(hic_planes *nodata_mask, const hic_planes *samples,
                          const uint8_t *const *nodata, hic_arena *arena);

/* Leaves one plane, with the holes that all bands have; or none, where those are few. */
void hic_keep_large_holes(hic_planes *nodata_mask);

/* Whether decoded planes hold nothing but 0 and 1. */
bool hic_is_nodata_mask(const hic_planes *planes);

/* Shows a nodata mask of one plane once for each band. Returns false when out of memory. */
bool hic_spread_nodata_mask(hic_planes *valid, const hic_planes *nodata_mask, uint32_t band_count,
                            hic_arena *arena);

/* Writes nodata where `valid` is 0, and moves any other sample off it unless `keeps_nodata`. */
void hic_restore_nodata(const hic_planes *samples, const hic_planes *valid,
                        const uint8_t *const *nodata, bool keeps_nodata);

/* To the next value above, or below at the type's top. */
void hic_step_off_nodata(hic_sample_type type, void *sample);

/*
 * Marks with 1 the samples of a row that a viewer shows: not nodata, not masked,
 * and not under a last band of alpha 0. Returns false, and marks nothing, where
 * the band can hide none.
 */
bool hic_mark_shown(const hic_pixel_layout *layout, const hic_tile *tile, uint32_t band, uint32_t y,
                    uint8_t *shown);

/*
 * The same for the samples that go into an overview. As GDAL does, it also leaves out floats
 * that nearly equal nodata, and pixels that equal NODATA_VALUES.
 */
bool hic_mark_averaged(const hic_pixel_layout *layout, const hic_tile *tile, uint32_t band,
                       uint32_t y, uint8_t *marks);

/* Whether GDAL takes the sample for `nodata`. The type is not complex. */
bool hic_passes_for_nodata(hic_sample_type type, const void *sample, const void *nodata);
/* Clears the mark of each sample of a row for which that holds. */
void hic_unmark_nodata(const hic_planes *planes, uint32_t plane, uint32_t y, const uint8_t *nodata,
                       uint8_t *marks);
bool hic_is_nodata_pixel(const hic_pixel_layout *layout, const hic_planes *samples, uint32_t x,
                         uint32_t y);

#endif
