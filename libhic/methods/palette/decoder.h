/*
 * PALETTE, the method for maps, charts and class rasters; docs/format/palette.md has
 * the payload. The 2 x 2 hierarchy is that of Bavrina, Glumov, Sergeev and Timbay.
 *
 * histogram.c, colours.c  pixels to indices in a table of the tile's colours, and back
 * level.c                 the pyramid, and each new sample's neighbours
 * selection.c             which samples need coding at all
 * kernels/                their candidates and contexts; rANS and adaptation
 * model/                  the CDF of each choice and of each escaped colour; rANS states
 * coder.h                 what encoder.c and decoder.c share
 * symbols.c               the choices, kept for writing
 * rare.c                  the pixels whose colours did not fit in the table
 */
#ifndef HIC_METHODS_PALETTE_DECODER_H
#define HIC_METHODS_PALETTE_DECODER_H

#include "methods/palette/rare.h"

extern const hic_method hic_palette_method;

bool hic_palette_takes(hic_sample_type type, uint32_t band_count);

/* For a method that differs from PALETTE in its rare streams alone. */
hic_status hic_palette_decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                              rare_reader *get_rare, hic_work *work);

#endif
