/*
 * PALETTE, the method for maps, charts and class rasters; docs/format/palette.md has
 * the payload. The 2 x 2 hierarchy is that of Bavrina, Glumov, Sergeev and Timbay.
 *
 * histogram.c, colours.c  pixels to indices in a table of the tile's colours, and back
 * level.c              the pyramid, and each new sample's neighbours
 * selection.c          which samples need coding at all
 * sample_kernels.c     their candidates and contexts
 * model.c, priors.c    the probabilities of each choice and of each escaped colour
 * coder_kernels.c      rANS and learning; lanes.c holds its states
 * coder.h              what encoder.c and decoder.c share
 * rare.c               the pixels whose colours did not fit in the table
 */
#ifndef HIC_METHODS_PALETTE_PALETTE_H
#define HIC_METHODS_PALETTE_PALETTE_H

#include "methods/encoder.h"

hic_status hic_palette_encode(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                              hic_work *work);
hic_status hic_palette_decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                              hic_work *work);

#endif
