#include "methods/decoder_registry.h"

#include "methods/bilevel/decoder.h"
#include "methods/bitplane/decoder.h"
#include "methods/hgi/decoder.h"
#include "methods/hgi/mean_decoder.h"
#include "methods/jpeg/decoder.h"
#include "methods/mixing/decoder.h"
#include "methods/mrk/decoder.h"
#include "methods/object_dct/decoder.h"
#include "methods/object_wavelet/decoder.h"
#include "methods/palette/decoder.h"
#include "methods/palette_rgb/decoder.h"
#include "methods/quad/decoder.h"
#include "methods/zstd/decoder.h"

static bool takes_no_part(hic_sample_type type, uint32_t band_count) {
    (void)type;
    (void)band_count;
    return false;
}

static const hic_method bands_method = {.id = HIC_METHOD_BANDS,
                                        .version = 1,
                                        .name = "BANDS",
                                        .has_levels = true,
                                        .takes = takes_no_part};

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
    [HIC_METHOD_BILEVEL] = &hic_bilevel_method,
    [HIC_METHOD_BANDS] = &bands_method,
    [HIC_METHOD_MIXING] = &hic_mixing_method,
    [HIC_METHOD_PALETTE_RGB] = &hic_palette_rgb_method,
    [HIC_METHOD_JPEG] = &hic_jpeg_method,
};

const hic_method *hic_method_with_id(unsigned id) {
    return id < HIC_METHOD_ID_END ? methods[id] : NULL;
}
