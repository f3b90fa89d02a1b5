/* Writes the fragments of fragment.h. */
#ifndef HIC_METHODS_QUAD_FRAGMENT_ENCODER_H
#define HIC_METHODS_QUAD_FRAGMENT_ENCODER_H

#include "entropy/bits.h"
#include "methods/method.h"
#include "methods/quad/fragment.h"
#include "methods/quad/variant.h"

/* False when out of memory. */
bool hic_quad_put_fragment(hic_bit_writer segments[HIC_SEGMENT_COUNT],
                           const hic_quad_matrix *colours, hic_window window,
                           hic_quad_variant variant, hic_arena *arena);

#endif
