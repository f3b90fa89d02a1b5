#include "methods/hgi/draft.h"

#include "methods/hgi/band_order.h"
#include "methods/hgi/grid/object_blocks.h"
#include "methods/hgi/mapping/indexing.h"
#include "methods/hgi/mapping/writer.h"

static void set_mean_steps(const hgi_draft *draft, double step) {
    for (uint32_t band = 0; band < draft->grid.band_count; band++)
        draft->steps[band].mean = step / draft->spacings[band];
}

static hic_status put_band(const hic_source *source, uint32_t band, double step, hgi_draft *draft,
                           hic_bytes segments[HIC_SEGMENT_COUNT], hic_work *work) {
    hgi_grid *grid = &draft->grid;
    hgi_indexed_band indexed;
    HIC_TRY(hic_hgi_index_band(source, band, step, grid->object_blocks, &indexed, work));
    HIC_TRY(hic_hgi_put_mapping(&segments[0], &indexed.mapping, work));
    for (unsigned i = 0; i < HIC_SEGMENT_COUNT && hgi_has_side_data(&indexed.mapping); i++)
        HIC_TRY(hic_hgi_put_side_data(&segments[i], grid, i, &indexed.mapping, work));
    if (indexed.band.top > 0) {
        draft->steps[grid->band_count] = indexed.steps;
        draft->spacings[grid->band_count] = indexed.spacing;
        grid->bands[grid->band_count++] = indexed.band;
    }
    return HIC_OK;
}

hic_status hic_hgi_put_draft(const hic_source *source, double step, hgi_draft *draft,
                             hic_bytes segments[HIC_SEGMENT_COUNT], hic_work *work) {
    const hic_planes *samples = &source->samples;
    hgi_grid *grid = &draft->grid;
    *draft = (hgi_draft){.grid = {.kernels = hic_hgi_kernels(work->cpu),
                                  .width = samples->width,
                                  .height = samples->height}};
    grid->bands = hic_arena_take(&work->arena, samples->count, sizeof *grid->bands);
    draft->steps = hic_arena_take(&work->arena, samples->count, sizeof *draft->steps);
    draft->spacings = hic_arena_take(&work->arena, samples->count, sizeof *draft->spacings);
    if (!grid->bands || !draft->steps || !draft->spacings)
        return hic_no_memory(&work->error);
    HIC_TRY(hic_hgi_put_blocks(&segments[0], &source->object, grid, work));
    for (uint32_t turn = 0; turn < samples->count; turn++)
        HIC_TRY(put_band(source, band_in_turn(turn, samples->count), step, draft, segments, work));
    if (grid->band_count == 0)
        return HIC_OK;
    set_mean_steps(draft, step);
    return hic_hgi_encode_coarse(grid, draft->steps, segments, work, &draft->encoder);
}

hic_status hic_hgi_put_finest(const hgi_draft *draft, double step, hic_bytes *segment) {
    set_mean_steps(draft, step);
    return draft->encoder ? hic_hgi_encode_finest(draft->encoder, draft->steps, segment) : HIC_OK;
}
