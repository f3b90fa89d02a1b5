/*
 * What the grid does not code: exceptions, and the low bits of wide numbers. They
 * are noise or they repeat, so Zstandard takes them, a byte of each at a time.
 */
#ifndef HIC_METHODS_HGI_MAPPING_SIDE_DATA_H
#define HIC_METHODS_HGI_MAPPING_SIDE_DATA_H

#include "methods/hgi/mapping/mapping.h"

/* The low `bit_count` bits of each number. */
hic_status hic_hgi_put_numbers(hic_bytes *bytes, const uint64_t *numbers, size_t count,
                               unsigned bit_count, hic_work *work);
hic_status hic_hgi_get_numbers(hic_cursor *cursor, uint64_t *numbers, size_t count,
                               unsigned bit_count, hic_work *work);

/*
 * Both code one band's side data for the samples that a segment adds, in an image
 * of the grid's last level. The decoder starts with the kinds invalid or coded.
 */
hic_status hic_hgi_put_side_data(hic_bytes *bytes, const hgi_grid *grid, unsigned segment,
                                 const hgi_mapping *mapping, hic_work *work);
hic_status hic_hgi_get_side_data(hic_cursor *cursor, const hgi_grid *grid, unsigned segment,
                                 const hgi_mapping *mapping, hic_work *work);

#endif
