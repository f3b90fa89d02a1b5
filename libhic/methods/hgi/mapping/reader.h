/* Reads a band's mapping and side data, as layout.h describes. */
#ifndef HIC_METHODS_HGI_MAPPING_READER_H
#define HIC_METHODS_HGI_MAPPING_READER_H

#include "methods/hgi/mapping/mapping.h"

hic_status hic_hgi_get_mapping(hic_cursor *cursor, const hic_target *target, hgi_mapping *mapping,
                               hic_work *work);

/*
 * For the samples that a segment adds, in an image of the grid's last level.
 * The kinds start as invalid or coded.
 */
hic_status hic_hgi_get_side_data(hic_cursor *cursor, const hgi_grid *grid, unsigned segment,
                                 const hgi_mapping *mapping, hic_work *work);

#endif
