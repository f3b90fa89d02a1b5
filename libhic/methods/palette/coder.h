/* What the encoder and the decoder of a tile both hold. */
#ifndef HIC_METHODS_PALETTE_CODER_H
#define HIC_METHODS_PALETTE_CODER_H

#include "methods/palette/colours.h"
#include "methods/palette/selection.h"

typedef struct tile_coder {
    hic_work *work;
    const sample_kernels *sample_kernels;
    const coder_kernels *coder_kernels;
    uint32_t width, height;
    unsigned level_count;
    colour_table table;
    choice_cdf *choice_cdfs;
    escape_model escapes;
    sample_batch batch;
    uint32_t batch_number; /* within its level */
    uint32_t choice_count; /* in the level's earlier batches */
    size_t escape_count;   /* in all earlier batches */
} tile_coder;

static inline void start_coder(tile_coder *coder, uint32_t width, uint32_t height, hic_work *work) {
    coder->work = work;
    coder->sample_kernels = hic_palette_sample_kernels_for(work->cpu);
    coder->coder_kernels = hic_palette_coder_kernels_for(work->cpu);
    coder->width = width;
    coder->height = height;
    coder->level_count = level_count(width, height);
}

/* Needs the table of colours. Returns false when out of memory. */
static inline bool allocate_coder(tile_coder *coder) {
    hic_arena *arena = &coder->work->arena;
    coder->choice_cdfs = hic_arena_take(arena, CONTEXT_COUNT + 1, sizeof *coder->choice_cdfs);
    return coder->choice_cdfs && hic_palette_new_batch(&coder->batch, coder->width, arena) &&
           hic_palette_new_escape_model(&coder->escapes, coder->table.count, arena);
}

/*
 * Learning takes time and soon adds little, so after this many choices only some batches
 * adapt. The period is odd, so that it sees every row of the usual hatchings.
 */
enum { EAGER_COUNT = 16384, ADAPTATION_PERIOD = 3 };

static inline bool batch_adapts(const tile_coder *coder, size_t earlier_count) {
    return earlier_count < EAGER_COUNT || coder->batch_number % ADAPTATION_PERIOD == 0;
}

static inline choice_run run_of_choices(const tile_coder *coder) {
    const sample_batch *batch = &coder->batch;
    return (choice_run){.cdf = coder->choice_cdfs,
                        .contexts = batch->contexts,
                        .choices = batch->choices,
                        .count = batch->count,
                        .context_count = CONTEXT_COUNT,
                        .adapts = batch_adapts(coder, coder->choice_count)};
}

static inline escape_runs runs_of_escapes(const tile_coder *coder) {
    const sample_batch *batch = &coder->batch;
    return (escape_runs){.model = coder->escapes,
                         .hints = batch->hints,
                         .indices = batch->escaped_indices,
                         .contexts = batch->contexts,
                         .digits = batch->choices,
                         .count = batch->escape_count,
                         .adapts = batch_adapts(coder, coder->escape_count)};
}

static inline void start_level(tile_coder *coder, unsigned level,
                               const level_selection *selection) {
    hic_palette_prepare_choices(coder->choice_cdfs, level, level == coder->level_count - 1,
                                selection->is_dense);
    coder->batch_number = 0;
    coder->choice_count = 0;
}

static inline void finish_batch(tile_coder *coder) {
    coder->batch_number++;
    coder->choice_count += (uint32_t)coder->batch.count;
    coder->escape_count += coder->batch.escape_count;
}

/* A segment holds the steps from 1 x 1, or from the last segment, down to this level. */
static inline unsigned finest_level(unsigned segment) { return HIC_SEGMENT_COUNT - 1 - segment; }

static inline unsigned segment_level_count(const tile_coder *coder, unsigned segment) {
    return segment == 0 ? coder->level_count - finest_level(0) : 1;
}

#endif
