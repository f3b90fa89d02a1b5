/* Writes the misses as misses.h describes. */
#ifndef HIC_METHODS_MRK_MISSES_ENCODER_H
#define HIC_METHODS_MRK_MISSES_ENCODER_H

#include "base/work.h"
#include "entropy/bits.h"
#include "methods/mrk/misses.h"

hic_status hic_mrk_put_misses(hic_bit_writer *writer, uint8_t *misses, size_t count,
                              hic_work *work);

#endif
