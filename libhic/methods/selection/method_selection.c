/*
 * A cost estimate settles most tiles. Where it does not, PALETTE and HGI both code a
 * sixteenth of the tile. ZSTD is tried only on tiles that repeat themselves, and MIXING
 * only where PALETTE wins or comes near.
 */
#include "methods/selection/method_selection.h"

#include "entropy/cost.h"
#include "methods/bilevel/detail.h"
#include "methods/bilevel/encoder.h"
#include "methods/hgi/encoder.h"
#include "methods/mixing/encoder.h"
#include "methods/palette/encoder.h"
#include "methods/palette_rgb/encoder.h"
#include "methods/palette_rgb/suits.h"
#include "methods/selection/cost_estimate.h"
#include "methods/zstd/encoder.h"

enum { TRIAL_SIDE = 128 };

/* Below this, in bits for each pixel that is not flat, the neighbours explain more than repeats. */
enum { DENSE_BITS = 3 };

/* MIXING makes about three quarters of PALETTE's bytes. */
enum { NEAR_PERCENT = 125 };

static bool takes(const hic_encoder *encoder, const hic_planes *planes) {
    return encoder->method->takes(planes->type, planes->count);
}

bool hic_auto_may_select(const hic_encoder *encoder) {
    return encoder == &hic_palette_encoder || encoder == &hic_hgi_encoder ||
           encoder == &hic_zstd_encoder || encoder == &hic_bilevel_encoder ||
           encoder == &hic_mixing_encoder || encoder == &hic_palette_rgb_encoder;
}

static const hic_encoder *palette_or_zstd(const hic_planes *planes) {
    return takes(&hic_palette_encoder, planes) ? &hic_palette_encoder : &hic_zstd_encoder;
}

const hic_encoder *hic_slow_encoder(const hic_source *source) {
    const bool is_asked = source->coding.has_max_effort && !source->coding.is_for_release_1_0;
    return is_asked && takes(&hic_mixing_encoder, &source->samples) ? &hic_mixing_encoder : NULL;
}

/* Reading some thirty times as slowly must buy a twelfth. Beside BILEVEL, less time is lost. */
size_t hic_slow_gain_nbytes(const hic_method_selection *selection, size_t nbytes) {
    const size_t share = selection->encoder == &hic_bilevel_encoder ? 0 : nbytes / 12;
    return HIC_MAX(share, (size_t)HIC_SLOW_GAIN_NBYTES);
}

static hic_status measure(const hic_encoder *encoder, const hic_source *source, size_t *nbytes,
                          hic_work *work) {
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    hic_bytes segments[HIC_SEGMENT_COUNT] = {0};
    hic_status status = encoder->encode(source, segments, work);
    if (hic_segments_failed(segments))
        status = hic_no_memory(&work->error);
    *nbytes = hic_segments_nbytes(segments);
    hic_segments_free(segments);
    hic_arena_rewind(&work->arena, mark);
    return status;
}

static uint32_t trial_start(uint32_t middle, uint32_t side) {
    const uint32_t start = middle - HIC_MIN(middle, (uint32_t)TRIAL_SIDE / 2);
    return HIC_MIN(start, side - HIC_MIN(side, (uint32_t)TRIAL_SIDE)) & ~3u;
}

static hic_status try_palette(const hic_source *source, const hic_cost_estimate *estimate,
                              hic_method_selection *selection, hic_work *work) {
    const hic_planes *samples = &source->samples;
    const hic_window window = {trial_start(estimate->busy_x, samples->width),
                               trial_start(estimate->busy_y, samples->height),
                               HIC_MIN(samples->width, (uint32_t)TRIAL_SIDE),
                               HIC_MIN(samples->height, (uint32_t)TRIAL_SIDE)};
    hic_source part = {.coding = source->coding};
    if (!hic_planes_view(&part.samples, samples, window, &work->arena))
        return hic_no_memory(&work->error);
    /* PALETTE pays for learning a tile's values once, which weighs more on a crop. */
    const bool is_crop = window.width * window.height < samples->width * samples->height / 4;
    size_t nbytes = 0;
    size_t palette_nbytes = 0;
    HIC_TRY(measure(selection->encoder, &part, &nbytes, work));
    HIC_TRY(measure(&hic_palette_encoder, &part, &palette_nbytes, work));
    if (100 * palette_nbytes < (is_crop ? 106 : 100) * nbytes)
        selection->encoder = &hic_palette_encoder;
    if (100 * palette_nbytes < NEAR_PERCENT * nbytes)
        selection->slow = hic_slow_encoder(source);
    return HIC_OK;
}

/*
 * PALETTE reads faster, and release 1.0 knows it. So BILEVEL has to save a fifth of the busiest
 * block and at that rate 64 bytes of the tile, or a tenth and 1,024 bytes. What its shorter
 * start saves on any block does not count for the tile.
 */
static bool is_bilevel_worthwhile(const tile_detail *detail, int64_t nbytes,
                                  int64_t palette_nbytes) {
    enum { START_NBYTES = 16 };
    const int64_t saved = palette_nbytes - nbytes;
    const int64_t tile_saved = (saved - START_NBYTES) * detail->total_count / detail->busiest_count;
    return (5 * saved >= palette_nbytes && tile_saved >= 64) ||
           (10 * saved >= palette_nbytes && tile_saved >= 1024);
}

static hic_status try_bilevel(const hic_source *source, const hic_encoder **encoder,
                              hic_work *work) {
    enum { LEAST_CHANGES = 64 };
    tile_detail detail;
    if (*encoder != &hic_palette_encoder || source->coding.is_for_release_1_0 ||
        !hic_bilevel_find_detail(&source->samples, &detail) || detail.total_count < LEAST_CHANGES)
        return HIC_OK;
    hic_source part = {0};
    if (!hic_planes_view(&part.samples, &source->samples, detail.busiest, &work->arena))
        return hic_no_memory(&work->error);
    size_t nbytes = 0;
    size_t palette_nbytes = 0;
    HIC_TRY(measure(&hic_bilevel_encoder, &part, &nbytes, work));
    HIC_TRY(measure(&hic_palette_encoder, &part, &palette_nbytes, work));
    if (is_bilevel_worthwhile(&detail, (int64_t)nbytes, (int64_t)palette_nbytes))
        *encoder = &hic_bilevel_encoder;
    return HIC_OK;
}

static hic_status try_palette_rgb(const hic_source *source, const hic_encoder **encoder,
                                  hic_work *work) {
    bool suits = false;
    if (*encoder == &hic_palette_encoder && !source->coding.is_for_release_1_0)
        HIC_TRY(hic_palette_rgb_suits(&source->samples, &suits, work));
    if (suits)
        *encoder = &hic_palette_rgb_encoder;
    return HIC_OK;
}

hic_status hic_select_mask_encoder(const hic_source *source, const hic_encoder **encoder,
                                   hic_work *work) {
    *encoder = palette_or_zstd(&source->samples);
    return try_bilevel(source, encoder, work);
}

typedef enum tile_class { SURELY_MAP, UNSURE, SURELY_IMAGERY } tile_class;

/*
 * The costs alone mislead where values are many: an anti-aliased map and a noisy
 * photograph then look alike. The share of pixels that equal a neighbour parts them.
 */
static tile_class classify(const hic_cost_estimate *estimate) {
    const uint64_t cost_percent =
        100 * estimate->matching_cost / HIC_MAX(estimate->predicting_cost, 1);
    const uint32_t matched_percent =
        100 * estimate->matched_count / HIC_MAX(estimate->pixel_count, 1);
    if (cost_percent < (matched_percent >= 50 ? 130 : 60))
        return SURELY_MAP;
    const unsigned sure_percent = matched_percent >= 50 ? 220 : matched_percent >= 12 ? 140 : 85;
    return cost_percent >= sure_percent ? SURELY_IMAGERY : UNSURE;
}

/* Both methods take the tile, and the selection starts as HGI. */
static hic_status choose_between(const hic_source *source, const hic_cost_estimate *estimate,
                                 hic_method_selection *selection, hic_work *work) {
    const tile_class kind = classify(estimate);
    /* An error bound helps HGI alone, so it doubts the maps and settles the rest. */
    if (kind == (hic_allows_loss(&source->coding) ? SURELY_MAP : UNSURE))
        return try_palette(source, estimate, selection, work);
    if (kind == SURELY_MAP)
        selection->encoder = &hic_palette_encoder;
    return HIC_OK;
}

/*
 * On a dense map of one byte a pixel, PALETTE's lead is small enough for repeated lettering to
 * undo it, and ZSTD then reads faster too. Elsewhere most of the tile has to repeat.
 */
static bool may_suit_zstd(const hic_planes *samples, const hic_encoder *leader) {
    const bool is_byte = hic_pixel_nbytes(samples) == 1;
    return is_byte && leader == &hic_palette_encoder ? hic_repeats_itself(samples, 2, 28)
                                                     : hic_repeats_itself(samples, 8, 2);
}

hic_status hic_select_method(const hic_source *source, hic_method_selection *selection,
                             hic_work *work) {
    const hic_planes *samples = &source->samples;
    const bool hgi_takes = takes(&hic_hgi_encoder, samples);
    *selection =
        (hic_method_selection){.encoder = hgi_takes ? &hic_hgi_encoder : palette_or_zstd(samples)};
    if (source->coding.budget_nbytes || source->coding.step > 0 || source->object.count)
        return HIC_OK;

    bool is_dense = true;
    if (takes(&hic_palette_encoder, samples)) {
        const hic_cost_estimate estimate = hic_estimate_costs(samples);
        is_dense = estimate.matching_cost > (uint64_t)DENSE_BITS * HIC_BIT * estimate.pixel_count;
        if (hgi_takes)
            HIC_TRY(choose_between(source, &estimate, selection, work));
    }
    if (selection->encoder != &hic_zstd_encoder && is_dense &&
        may_suit_zstd(samples, selection->encoder))
        selection->alternative = &hic_zstd_encoder;
    if (selection->encoder != &hic_hgi_encoder)
        selection->slow = hic_slow_encoder(source);
    HIC_TRY(try_bilevel(source, &selection->encoder, work));
    return try_palette_rgb(source, &selection->encoder, work);
}
