#include "methods/decoder_registry.h"

#include "methods/bitplane/decoder.h"
#include "methods/hgi/decoder.h"
#include "methods/hgi/mean_decoder.h"
#include "methods/mrk/decoder.h"
#include "methods/object_dct/decoder.h"
#include "methods/object_wavelet/decoder.h"
#include "methods/palette/decoder.h"
#include "methods/quad/decoder.h"
#include "methods/zstd/decoder.h"

static const hic_method *const methods[HIC_METHOD_ID_END] = {
    [HIC_METHOD_ZSTD] = &hic_zstd_method,
    [HIC_METHOD_PALETTE] = &hic_palette_method,
    [HIC_METHOD_HGI] = &hic_hgi_method,
    [HIC_METHOD_QUAD] = &hic_quad_method,
    [HIC_METHOD_MRK] = &hic_mrk_method,
    [HIC_METHOD_BITPLANE] = &hic_bitplane_method,
    [HIC_METHOD_OBJECT_DCT] = &hic_object_dct_method,
    [HIC_METHOD_OBJECT_WAVELET] = &hic_object_wavelet_method,
    [HIC_METHOD_HGI_MEAN] = &hic_hgi_mean_method,
};

const hic_method *hic_method_with_id(unsigned id) {
    return id < HIC_METHOD_ID_END ? methods[id] : NULL;
}
