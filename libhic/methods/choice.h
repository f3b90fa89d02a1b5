/* AUTO: the choice of a method for each tile. */
#ifndef HIC_METHODS_CHOICE_H
#define HIC_METHODS_CHOICE_H

#include "methods/method.h"

/* The source has no `valid` planes yet, and is not constant. */
hic_status hic_choose_method(const hic_source *source, const hic_method **method, hic_work *work);

/* The lossless method for masks, footprints and alpha. */
const hic_method *hic_mask_method(const hic_planes *planes);

#endif
