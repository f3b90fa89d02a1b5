/* Writing a tile's quantiser steps, coefficients and rims. */
#ifndef HIC_METHODS_JPEG_COEFFICIENTS_WRITER_H
#define HIC_METHODS_JPEG_COEFFICIENTS_WRITER_H

#include "base/bytes.h"
#include "base/work.h"
#include "methods/jpeg/tile.h"

hic_status hic_jpeg_put_components(hic_bytes *out, const hic_jpeg_tile *tile, hic_work *work);

#endif
