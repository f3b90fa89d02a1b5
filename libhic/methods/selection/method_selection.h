/* AUTO: the choice of a method for each tile. */
#ifndef HIC_METHODS_SELECTION_METHOD_SELECTION_H
#define HIC_METHODS_SELECTION_METHOD_SELECTION_H

#include "methods/encoder.h"

typedef struct hic_method_selection {
    const hic_encoder *encoder;
    /* These may prove smaller, which only coding the whole tile tells; or NULL. */
    const hic_encoder *alternative;
    const hic_encoder *slow; /* for EFFORT=MAX, and kept only where it saves enough */
} hic_method_selection;

/* More than naming the method adds to a file's header. */
enum { HIC_SLOW_GAIN_NBYTES = 12 };

/* What the slow method must save of a tile that is otherwise coded in `nbytes`. */
size_t hic_slow_gain_nbytes(const hic_method_selection *selection, size_t nbytes);

/* The source has no `valid` planes yet, and is not constant. */
hic_status hic_select_method(const hic_source *source, hic_method_selection *selection,
                             hic_work *work);

bool hic_auto_may_select(const hic_encoder *encoder);

/* The lossless method for masks, nodata masks and alpha. */
hic_status hic_select_mask_encoder(const hic_source *source, const hic_encoder **encoder,
                                   hic_work *work);

/* The `slow` method for a mask or a map, or NULL. */
const hic_encoder *hic_slow_encoder(const hic_source *source);

#endif
