/* The head of an OBJECT_WAVELET tile: its margins and steps. */
#ifndef HIC_METHODS_OBJECT_WAVELET_TILE_HEADER_H
#define HIC_METHODS_OBJECT_WAVELET_TILE_HEADER_H

#include "methods/object_wavelet/steps.h"

/* No value from further away has an effect on the tile. */
enum { MARGIN_CELLS = 2, MARGIN = MARGIN_CELLS * HIC_WAVELET_CELL };

enum { LEFT, TOP, RIGHT, BOTTOM, SIDE_COUNT };

typedef struct tile_header {
    uint8_t margins[SIDE_COUNT]; /* in cells */
    hic_wavelet_steps steps;
} tile_header;

/* The side of what is transformed: margins, and the tile in whole cells. */
static inline uint32_t framed_side(const tile_header *header, int first_side, uint32_t tile_side) {
    return HIC_WAVELET_CELL * (header->margins[first_side] + header->margins[first_side + RIGHT] +
                               hic_divide_up(tile_side, HIC_WAVELET_CELL));
}

static inline hic_channel_kind kind_of(uint32_t channel, uint32_t count) {
    return count == 1 ? HIC_GREY : (hic_channel_kind)(HIC_LUMA + channel);
}

#endif
