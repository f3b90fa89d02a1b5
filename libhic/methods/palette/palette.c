#include "methods/palette/palette.h"

#include "methods/encoder_registry.h"
#include "methods/palette/colours.h"
#include "methods/registry.h"

static bool takes(hic_sample_type type, uint32_t band_count) {
    return hic_multiply(band_count, hic_sample_nbytes(type)) <= MAX_PIXEL_NBYTES;
}

const hic_method hic_palette_method = {
    .id = HIC_METHOD_PALETTE,
    .version = 1,
    .name = "PALETTE",
    .takes_text = "pixels of at most 8 bytes over all bands",
    .has_levels = true,
    .takes = takes,
    .decode = hic_palette_decode,
};

const hic_encoder hic_palette_encoder = {
    .method = &hic_palette_method,
    .encode = hic_palette_encode,
};
