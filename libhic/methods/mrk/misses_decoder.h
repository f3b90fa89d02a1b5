/* Reads the misses as misses.h describes. */
#ifndef HIC_METHODS_MRK_MISSES_DECODER_H
#define HIC_METHODS_MRK_MISSES_DECODER_H

#include "base/work.h"
#include "entropy/bits.h"
#include "methods/mrk/misses.h"

hic_status hic_mrk_get_misses(hic_bit_reader *reader, uint8_t *misses, size_t count,
                              hic_work *work);

#endif
