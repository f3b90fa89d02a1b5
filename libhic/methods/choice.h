/* AUTO: the choice of a method for each tile. */
#ifndef HIC_METHODS_CHOICE_H
#define HIC_METHODS_CHOICE_H

#include "methods/method.h"

typedef struct hic_choice {
    const hic_method *method;
    const hic_method
        *rival; /* may prove smaller, which only coding the whole tile tells; or NULL */
} hic_choice;

/* The source has no `valid` planes yet, and is not constant. */
hic_status hic_choose_method(const hic_source *source, hic_choice *choice, hic_work *work);

/* The lossless method for masks, footprints and alpha. */
const hic_method *hic_mask_method(const hic_planes *planes);

#endif
