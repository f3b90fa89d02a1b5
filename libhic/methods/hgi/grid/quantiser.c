#include "methods/hgi/grid/quantiser.h"

/*
 * An error spreads to all that is predicted from it, so early samples get finer
 * steps: these are the paper's factors b, by level, plane and band.
 */
static double share_of_step(hgi_plane_id id) {
    const double of_level[] = {1, 0.75, 0.55, 0.4, 0.3};
    const double of_plane[HGI_PLANE_COUNT] = {0, 0.9, 0.95, 1};
    const bool leads_others = id.band == 0 && id.level->grid->band_count > 1;
    return of_level[HIC_MIN(id.level->number, HIC_COUNT(of_level) - 1)] * of_plane[id.plane] *
           (leads_others ? 0.72 : 1);
}

/* Steps are whole, so the rows are shared between the two that lie round the wanted one. */
static hgi_quantiser share_rows(double wanted, uint32_t row_count) {
    const double step = HIC_CLAMP(wanted, 1, HGI_MAX_STEP - 1);
    const uint32_t finer = (uint32_t)step;
    const uint32_t coarser = finer + 1;
    const uint32_t split = (uint32_t)((coarser - step) * row_count + 0.5);
    if (split == 0 || split == row_count)
        return (hgi_quantiser){split ? finer : coarser, split ? finer : coarser, 0};
    return (hgi_quantiser){finer, coarser, split};
}

hgi_quantiser hic_hgi_choose_quantiser(hgi_plane_id id, const hgi_steps *steps) {
    if (steps->mean == 0)
        return (hgi_quantiser){steps->object, steps->background, 0};
    /* Small levels have too few bytes to be worth a split. */
    return share_rows(steps->mean * share_of_step(id),
                      id.level->number <= 2 ? id.level->height : 1);
}

/* Where the error is free, a wider zero bin saves more than it loses. */
unsigned hic_hgi_choose_threshold(const hgi_steps *steps) { return steps->mean == 0 ? 128 : 166; }
