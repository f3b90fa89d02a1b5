/*
 * HGI, the method for imagery, elevation and photographs: lossless, within a bound,
 * or at a rate. docs/format/hgi.md specifies the payload. From the outside in:
 *
 *   budget      finds the step that meets a tile's budget
 *   payload     lays out the segments
 *   indexing    samples to 16-bit indices, by a lattice and packing; mapping is the way back
 *   side data   the bits that an index does not hold
 *   grid        the interpolation: encoder and decoder, over level, model, stream and kernels
 *   fit         the encoder's choice of filters; quantiser is its choice of steps
 */
#include "methods/encoder_registry.h"
#include "methods/hgi/budget.h"
#include "methods/hgi/payload.h"
#include "methods/registry.h"

static bool takes(hic_sample_type type, uint32_t band_count) {
    (void)band_count;
    return type <= HIC_INT32 || hic_is_float(type);
}

static hic_status encode(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                         hic_work *work) {
    if (source->coding.budget_nbytes)
        return hic_hgi_meet_budget(source, segments, work);
    hgi_draft draft;
    HIC_TRY(hic_hgi_put_draft(source, source->coding.step, &draft, segments, work));
    return hic_hgi_put_finest(&draft, source->coding.step, &segments[2]);
}

const hic_method hic_hgi_method = {
    .id = HIC_METHOD_HGI,
    .version = 1,
    .name = "HGI",
    .takes_text = "8, 16 and 32-bit integers and floats",
    .has_levels = true,
    .uses_nodata_mask = true,
    .takes = takes,
    .decode = hic_hgi_get_payload,
};

const hic_encoder hic_hgi_encoder = {
    .method = &hic_hgi_method,
    .estimate_step = hic_hgi_estimate_step,
    .encode = encode,
};
