#include "methods/encoder_registry.h"

#include <string.h>

#include "methods/bilevel/encoder.h"
#include "methods/bitplane/encoder.h"
#include "methods/hgi/encoder.h"
#include "methods/hgi/mean_encoder.h"
#include "methods/jpeg/encoder.h"
#include "methods/mixing/encoder.h"
#include "methods/mrk/encoder.h"
#include "methods/object_dct/encoder.h"
#include "methods/object_wavelet/encoder.h"
#include "methods/palette/encoder.h"
#include "methods/palette_rgb/encoder.h"
#include "methods/quad/encoder.h"
#include "methods/zstd/encoder.h"

static const hic_encoder *const encoders[HIC_METHOD_ID_END] = {
    [HIC_METHOD_ZSTD] = &hic_zstd_encoder,
    [HIC_METHOD_PALETTE] = &hic_palette_encoder,
    [HIC_METHOD_HGI] = &hic_hgi_encoder,
    [HIC_METHOD_QUAD] = &hic_quad_encoder,
    [HIC_METHOD_MRK] = &hic_mrk_encoder,
    [HIC_METHOD_BITPLANE] = &hic_bitplane_encoder,
    [HIC_METHOD_OBJECT_DCT] = &hic_object_dct_encoder,
    [HIC_METHOD_OBJECT_WAVELET] = &hic_object_wavelet_encoder,
    [HIC_METHOD_HGI_MEAN] = &hic_hgi_mean_encoder,
    [HIC_METHOD_BILEVEL] = &hic_bilevel_encoder,
    [HIC_METHOD_MIXING] = &hic_mixing_encoder,
    [HIC_METHOD_PALETTE_RGB] = &hic_palette_rgb_encoder,
    [HIC_METHOD_JPEG] = &hic_jpeg_encoder,
};

const hic_encoder *hic_encoder_with_id(unsigned id) {
    return id < HIC_METHOD_ID_END ? encoders[id] : NULL;
}

const hic_encoder *hic_encoder_named(const char *name) {
    for (unsigned id = 0; id < HIC_METHOD_ID_END; id++)
        if (encoders[id] && strcmp(encoders[id]->method->name, name) == 0)
            return encoders[id];
    return NULL;
}

const hic_encoder *hic_bounded_encoder(void) { return &hic_hgi_encoder; }
