#include "methods/registry.h"

static bool takes(hic_sample_type type, uint32_t band_count) {
    (void)type;
    (void)band_count;
    return false;
}

const hic_method hic_bitplane_method = {
    .id = HIC_METHOD_BITPLANE,
    .version = 1,
    .name = "BITPLANE",
    .takes_text = "nothing yet",
    .takes = takes,
};
