/*
 * Huffman coding of the misses. A Huffman word takes at least a bit, too much for
 * the zeros of a flat area or of a sample's high byte. There the bytes are thinned
 * first: split into those that are not 0 and the marks that say where they stand.
 */
#ifndef HIC_METHODS_MRK_MISSES_H
#define HIC_METHODS_MRK_MISSES_H

#include "base/work.h"
#include "entropy/bits.h"

/* Both use `misses` up to the next multiple of this. */
enum { HIC_MRK_GROUP = 8 };

hic_status hic_mrk_put_misses(hic_bit_writer *writer, uint8_t *misses, size_t count,
                              hic_work *work);
hic_status hic_mrk_get_misses(hic_bit_reader *reader, uint8_t *misses, size_t count,
                              hic_work *work);

#endif
