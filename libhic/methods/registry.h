/* The table of methods. */
#ifndef HIC_METHODS_REGISTRY_H
#define HIC_METHODS_REGISTRY_H

#include "methods/method.h"

extern const hic_method hic_zstd_method;
extern const hic_method hic_palette_method;
extern const hic_method hic_hgi_method;
extern const hic_method hic_quad_method;
extern const hic_method hic_mrk_method;
extern const hic_method hic_bitplane_method;
extern const hic_method hic_object_dct_method;
extern const hic_method hic_object_wavelet_method;

/* Gives NULL for a method that this version does not know. */
const hic_method *hic_method_with_id(unsigned id);

#endif
