/* The settings of a pass in the bit stream, as changes to the inherited ones. */
#ifndef HIC_METHODS_HGI_GRID_SETTINGS_H
#define HIC_METHODS_HGI_GRID_SETTINGS_H

#include "entropy/bits.h"
#include "methods/hgi/grid/model.h"

void hic_hgi_put_pass(hic_bit_writer *writer, hgi_plane_id id, const hgi_pass *inherited,
                      const hgi_pass *pass);
/* Changes the inherited `pass`. Returns false where a setting is out of range. */
bool hic_hgi_get_pass(hic_bit_reader *reader, hgi_plane_id id, hgi_pass *pass);

/* A band's corrections at one level of a grid of means. Reading sets them only if there are any. */
void hic_hgi_put_corrections(hic_bit_writer *writer, const hgi_level *level, uint32_t band);
hic_status hic_hgi_get_corrections(hic_bit_reader *reader, const hgi_grid *grid, unsigned number,
                                   const int16_t **corrections, hic_work *work);

#endif
