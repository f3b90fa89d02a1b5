/* Rational polynomial coefficients: one TIFF tag, and the items of GDAL's RPC domain. */
#ifndef CLI_GEO_RPC_H
#define CLI_GEO_RPC_H

#include "support/libtiff.h"

#define RPC_DOMAIN "RPC"

hic_status rpc_read(TIFF *tiff, hic_image *image, hic_error *error);
/* Removes from `image` the items that it writes. */
hic_status rpc_write(TIFF *tiff, hic_image *image, hic_error *error);

#endif
