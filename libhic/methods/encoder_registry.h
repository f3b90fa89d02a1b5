/* The table of encoders. */
#ifndef HIC_METHODS_ENCODER_REGISTRY_H
#define HIC_METHODS_ENCODER_REGISTRY_H

#include "methods/encoder.h"

extern const hic_encoder hic_zstd_encoder;
extern const hic_encoder hic_palette_encoder;
extern const hic_encoder hic_hgi_encoder;
extern const hic_encoder hic_quad_encoder;
extern const hic_encoder hic_mrk_encoder;
extern const hic_encoder hic_bitplane_encoder;
extern const hic_encoder hic_object_dct_encoder;
extern const hic_encoder hic_object_wavelet_encoder;

/* Both give NULL for a method that this version does not know. */
const hic_encoder *hic_encoder_with_id(unsigned id);
const hic_encoder *hic_encoder_named(const char *name);

/* The one that AUTO takes for an error bound or a rate. */
const hic_encoder *hic_bounded_encoder(void);

#endif
