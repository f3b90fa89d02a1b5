/* Writes a band's mapping and side data, as layout.h describes. */
#ifndef HIC_METHODS_HGI_MAPPING_WRITER_H
#define HIC_METHODS_HGI_MAPPING_WRITER_H

#include "methods/hgi/mapping/mapping.h"

hic_status hic_hgi_put_mapping(hic_bytes *bytes, const hgi_mapping *mapping, hic_work *work);

/*
 * For the samples that a segment adds, in an image of the grid's last level.
 */
hic_status hic_hgi_put_side_data(hic_bytes *bytes, const hgi_grid *grid, unsigned segment,
                                 const hgi_mapping *mapping, hic_work *work);

#endif
