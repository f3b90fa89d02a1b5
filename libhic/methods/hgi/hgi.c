#include "methods/registry.h"

static bool takes(hic_sample_type type, uint32_t band_count) {
    (void)type;
    (void)band_count;
    return false;
}

const hic_method hic_hgi_method = {
    .id = HIC_METHOD_HGI,
    .version = 1,
    .name = "HGI",
    .takes_text = "nothing yet",
    .takes = takes,
};
