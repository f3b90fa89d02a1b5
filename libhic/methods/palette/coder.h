/* What the encoder and the decoder of a tile both hold. */
#ifndef HIC_PALETTE_CODER_H
#define HIC_PALETTE_CODER_H

#include "methods/palette/colours.h"
#include "methods/palette/selection.h"

typedef struct tile_coder {
    hic_work *work;
    const sample_kernels *sample_kernels;
    const coder_kernels *coder_kernels;
    uint32_t width, height;
    unsigned level_count;
    colour_table table;
    choice_odds *choice_odds;
    escape_model escapes;
    sample_batch batch;
    /* For each of the batch's escapes. */
    uint16_t *nibble_contexts;
    uint8_t *nibbles;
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
static inline bool equip_coder(tile_coder *coder) {
    hic_arena *arena = &coder->work->arena;
    const size_t capacity = batch_capacity(coder->width);
    coder->choice_odds = hic_arena_take(arena, CONTEXT_COUNT, sizeof *coder->choice_odds);
    coder->nibble_contexts = hic_arena_take(arena, capacity, sizeof *coder->nibble_contexts);
    coder->nibbles = hic_arena_take(arena, capacity, sizeof *coder->nibbles);
    return coder->choice_odds && coder->nibble_contexts && coder->nibbles &&
           hic_palette_new_batch(&coder->batch, coder->width, arena) &&
           hic_palette_new_escape_model(&coder->escapes, coder->table.count, arena);
}

/* A segment holds the steps from 1 x 1, or from the last segment, down to this level. */
static inline unsigned finest_level(unsigned segment) { return HIC_SEGMENT_COUNT - 1 - segment; }

static inline unsigned segment_level_count(const tile_coder *coder, unsigned segment) {
    return segment == 0 ? coder->level_count - finest_level(0) : 1;
}

#endif
