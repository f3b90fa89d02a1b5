#ifndef HIC_METHODS_PALETTE_RGB_SUITS_H
#define HIC_METHODS_PALETTE_RGB_SUITS_H

#include "methods/method.h"

/* Whether a tile that suits PALETTE has many rare pixels, of which few repeat a neighbour. */
hic_status hic_palette_rgb_suits(const hic_planes *samples, bool *suits, hic_work *work);

#endif
