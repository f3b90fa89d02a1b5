/* The walk down a level's rows, which the encoder and the decoder share. */
#ifndef HIC_METHODS_BILEVEL_LEVEL_H
#define HIC_METHODS_BILEVEL_LEVEL_H

#include "methods/bilevel/kernels.h"

/* The level that is coded first, with no coarser one. */
enum { BASE_LEVEL = HIC_SEGMENT_COUNT - 1 };

/* A level has a network for even rows, and two for odd ones. */
enum { NETWORKS_PER_LEVEL = 3 };

enum { CONTEXT_BITS = 12 };

/* A logit's top bits give its chance, so none needs clamping. */
enum { CHANCE_SHIFT = 6, CHANCE_COUNT = 1 << (16 - CHANCE_SHIFT) };

/* In one block, which the loop over a row's samples reaches from one register. */
typedef struct sample_model {
    logits corrections[1 << CONTEXT_BITS]; /* what the level has taught, added to the networks' */
    uint16_t chances[CHANCE_COUNT];
    uint16_t positions[HIC_MAX_TILE_SIZE + SPAN];
    logits predicted[HIC_MAX_TILE_SIZE]; /* for each position */
} sample_model;

typedef struct level_coder {
    const bilevel_kernels *kernels;
    unsigned level;
    index_plane coarse; /* not for the base level */
    row_state row;
    network *networks;
    const network *row_networks[2];
    sample_model *model;
} level_coder;

/* Makes room for the levels of a tile this wide. Returns false when out of memory. */
bool hic_bilevel_new_coder(level_coder *coder, uint32_t width, hic_work *work);

void hic_bilevel_start_level(level_coder *coder, unsigned level, uint32_t width,
                             const index_plane *coarse);

/* Fills the row with guesses. Unless `y` is 0 it must hold the row above. */
void hic_bilevel_start_row(level_coder *coder, uint32_t y);

/* Lists the row's busy samples, followed by its width, and predicts them. Returns how many. */
size_t hic_bilevel_predict_row(const level_coder *coder);

/* Moves position `i` of that list to the next new sample, and predicts it. */
void hic_bilevel_predict_next(const level_coder *coder, size_t i);

#endif
