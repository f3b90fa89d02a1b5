#include "methods/hgi/mean_encoder.h"

#include <stdlib.h>

#include "entropy/cost.h"
#include "methods/hgi/band_order.h"
#include "methods/hgi/grid/encoder.h"
#include "methods/hgi/mapping/indexing.h"
#include "methods/hgi/mean_decoder.h"

static hic_status encode(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                         hic_work *work) {
    const hic_planes *samples = &source->samples;
    hgi_grid grid = {.kernels = hic_hgi_kernels(work->cpu),
                     .width = samples->width,
                     .height = samples->height,
                     .has_means = true,
                     .bands = hic_arena_take(&work->arena, samples->count, sizeof *grid.bands)};
    hgi_steps *steps = hic_arena_take(&work->arena, samples->count, sizeof *steps);
    if (!grid.bands || !steps)
        return hic_no_memory(&work->error);
    for (uint32_t turn = 0; turn < samples->count; turn++) {
        hgi_indexed_band indexed;
        HIC_TRY(hic_hgi_index_plainly(source, band_in_turn(turn, samples->count), &indexed, work));
        hic_put_signed(&segments[0], indexed.mapping.lattice.origin);
        hic_put_varint(&segments[0], indexed.band.top);
        if (indexed.band.top > 0) {
            steps[grid.band_count] = indexed.steps;
            grid.bands[grid.band_count++] = indexed.band;
        }
    }
    if (grid.band_count == 0)
        return HIC_OK;
    hgi_encoder *encoder = NULL;
    HIC_TRY(hic_hgi_encode_coarse(&grid, steps, segments, work, &encoder));
    return hic_hgi_encode_finest(encoder, steps, &segments[2]);
}

/* Rough costs in 1/HIC_BIT, from the differences between some samples and the next. */
typedef struct sampled_costs {
    uint64_t of_samples, of_means;
} sampled_costs;

static void add_costs(const hgi_indexed_band *indexed, size_t count, sampled_costs *costs) {
    enum { SAMPLED_COUNT = 4096, ENTRY_COST = 3 * HIC_BIT / 2 };
    const size_t stride = count / SAMPLED_COUNT | 1;
    const uint64_t *table = indexed->mapping.table;
    const uint16_t top = indexed->mapping.top;
    if (table)
        costs->of_samples += top * (uint64_t)(hic_log2(table[top] / top) + ENTRY_COST) / stride;
    for (size_t i = 0; i + 1 < count; i += stride) {
        const int left = indexed->band.indices[i] - INT16_MIN;
        const int right = indexed->band.indices[i + 1] - INT16_MIN;
        const int of_indices = abs(right - left);
        const int of_values = table ? abs((int)table[right] - (int)table[left]) : of_indices;
        costs->of_samples += hic_log2(1 + 2 * (uint64_t)of_indices);
        costs->of_means += hic_log2(1 + 2 * (uint64_t)of_values);
    }
}

/*
 * Means fall between the values of a sparse histogram, so they cannot go through HGI's table.
 * A tile is declined where that costs more than an eighth. Out of memory it is taken, so that
 * encoding reports the error.
 */
static bool suits(const hic_source *source, hic_work *work) {
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    sampled_costs costs = {0};
    hic_status status = HIC_OK;
    for (uint32_t band = 0; band < source->samples.count && status == HIC_OK; band++) {
        hgi_indexed_band indexed;
        status = hic_hgi_index_band(source, band, 0, NULL, &indexed, work);
        if (status == HIC_OK)
            add_costs(&indexed, (size_t)source->samples.width * source->samples.height, &costs);
        hic_arena_rewind(&work->arena, mark);
    }
    return status != HIC_OK || 8 * costs.of_means <= 9 * costs.of_samples;
}

const hic_encoder hic_hgi_mean_encoder = {
    .method = &hic_hgi_mean_method,
    .suits = suits,
    .encode = encode,
};
