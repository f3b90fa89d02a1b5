/* Reads the fragments of fragment.h. */
#ifndef HIC_METHODS_QUAD_FRAGMENT_DECODER_H
#define HIC_METHODS_QUAD_FRAGMENT_DECODER_H

#include "entropy/bits.h"
#include "methods/method.h"
#include "methods/quad/fragment.h"

typedef struct hic_quad_decoder {
    hic_bit_reader segments[HIC_SEGMENT_COUNT];
    unsigned level;          /* of the overview that is wanted */
    unsigned highest_colour; /* a larger one is damage */
    hic_work *work;
} hic_quad_decoder;

/* `colours` has the size of the decoder's level; `window` counts full-size pixels. */
hic_status hic_quad_get_fragment(hic_quad_decoder *decoder, const hic_quad_matrix *colours,
                                 hic_window window);

#endif
