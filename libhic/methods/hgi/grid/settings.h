/* The settings of a pass in the bit stream, as changes to the inherited ones. */
#ifndef HIC_METHODS_HGI_GRID_SETTINGS_H
#define HIC_METHODS_HGI_GRID_SETTINGS_H

#include "entropy/bits.h"
#include "methods/hgi/grid/model.h"

void hic_hgi_put_pass(hic_bit_writer *writer, hgi_plane_id place, const hgi_pass *inherited,
                      const hgi_pass *pass);
/* Changes the inherited `pass`. Returns false where a setting is out of range. */
bool hic_hgi_get_pass(hic_bit_reader *reader, hgi_plane_id place, hgi_pass *pass);

#endif
