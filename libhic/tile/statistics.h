/*
 * A band's statistics. Tiles are summed apart and added exactly, so the figures
 * are the same in any order, on any number of threads or machines.
 */
#ifndef HIC_TILE_STATISTICS_H
#define HIC_TILE_STATISTICS_H

#include "base/exact_sum.h"
#include "base/work.h"
#include "tile/tile.h"

/* Of one band of one tile. The sums are of the samples less `origin`, to keep their precision. */
typedef struct hic_tile_statistics {
    uint64_t count;
    double minimum, maximum, origin, sum, square_sum;
    double square_sum_remainder; /* of integers, whose sum may have more bits than a double */
} hic_tile_statistics;

/* Of a whole band. Starts zeroed. */
typedef struct hic_totals {
    uint64_t count;
    double minimum, maximum;
    hic_exact_sum sum, square_sum;
} hic_totals;

/* These two give statistics for each band, in the arena; NULL when out of memory. */
hic_tile_statistics *hic_statistics_of_tile(const hic_pixel_layout *layout, const hic_tile *tile,
                                            hic_work *work);
hic_tile_statistics *hic_statistics_of_pixel(const hic_pixel_layout *layout, const uint8_t *pixel,
                                             uint64_t count, hic_work *work);

void hic_add_tile_statistics(hic_totals *totals, const hic_tile_statistics *sums);
void hic_add_totals(hic_totals *totals, const hic_totals *other);
/* Takes out the count and the sums of a part. The minimum and the maximum stay. */
void hic_subtract_totals(hic_totals *totals, const hic_totals *part);
/* valid_count is 0 where there are no figures. */
hic_statistics hic_statistics_of(const hic_totals *totals);

void hic_put_totals(hic_bytes *bytes, const hic_totals *totals);
hic_totals hic_get_totals(hic_cursor *cursor);

#endif
