/* The colour of a pixel that was none of its candidates. */
#ifndef HIC_METHODS_MIXING_ESCAPE_H
#define HIC_METHODS_MIXING_ESCAPE_H

#include "methods/mixing/model.h"

uint32_t hic_mixing_code_escape(tile_model *model, const pixel_context *pixel, uint32_t colour);

#endif
