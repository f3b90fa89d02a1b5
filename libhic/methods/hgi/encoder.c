#include "methods/hgi/encoder.h"

#include "methods/hgi/budget.h"
#include "methods/hgi/decoder.h"
#include "methods/hgi/draft.h"
#include "methods/hgi/estimate.h"
#include "methods/hgi/mean_encoder.h"

static hic_status encode(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                         hic_work *work) {
    if (source->coding.budget_nbytes)
        return hic_hgi_meet_budget(source, segments, work);
    hgi_draft draft;
    HIC_TRY(hic_hgi_put_draft(source, source->coding.step, &draft, segments, work));
    return hic_hgi_put_finest(&draft, source->coding.step, &segments[2]);
}

const hic_encoder hic_hgi_encoder = {
    .method = &hic_hgi_method,
    .mean_encoder = &hic_hgi_mean_encoder,
    .estimate_step = hic_hgi_estimate_step,
    .encode = encode,
};
