/* The table of methods. */
#ifndef HIC_METHODS_DECODER_REGISTRY_H
#define HIC_METHODS_DECODER_REGISTRY_H

#include "methods/method.h"

/* Gives NULL for a method that this version does not know. */
const hic_method *hic_method_with_id(unsigned id);

#endif
