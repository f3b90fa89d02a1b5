/* The encoder's choice of the samples to code. */
#ifndef HIC_METHODS_PALETTE_SELECTION_ENCODER_H
#define HIC_METHODS_PALETTE_SELECTION_ENCODER_H

#include "methods/palette/selection.h"

/* Chooses for a level whose samples are all known. Returns false when out of memory. */
bool hic_palette_select(level_selection *selection, const level_grid *grid,
                        const sample_kernels *kernels, hic_arena *arena);

/* The selections of one segment's levels, coarsest first. */
void hic_palette_put_selections(hic_bytes *out, const level_selection *selections, unsigned count);

#endif
