/* The table of encoders. */
#ifndef HIC_METHODS_ENCODER_REGISTRY_H
#define HIC_METHODS_ENCODER_REGISTRY_H

#include "methods/encoder.h"

/* Both give NULL for a method that this version does not know. */
const hic_encoder *hic_encoder_with_id(unsigned id);
const hic_encoder *hic_encoder_named(const char *name);

/* The one that AUTO takes for an error bound or a rate. */
const hic_encoder *hic_bounded_encoder(void);

#endif
