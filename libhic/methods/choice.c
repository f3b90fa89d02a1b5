#include "methods/choice.h"

#include "methods/registry.h"

static bool takes(const hic_method *method, const hic_planes *planes) {
    return method->takes(planes->type, planes->count);
}

const hic_method *hic_mask_method(const hic_planes *planes) {
    return takes(&hic_palette_method, planes) ? &hic_palette_method : &hic_zstd_method;
}

hic_status hic_choose_method(const hic_source *source, const hic_method **method, hic_work *work) {
    (void)work;
    const hic_planes *samples = &source->samples;
    const bool wants_hgi = hic_allows_loss(&source->coding) || !takes(&hic_palette_method, samples);
    *method =
        wants_hgi && takes(&hic_hgi_method, samples) ? &hic_hgi_method : hic_mask_method(samples);
    return HIC_OK;
}
