/* Moving the pixels of a source into a writer. */
#ifndef HIC_GDAL_DRIVER_WRITE_COPY_TILES_H
#define HIC_GDAL_DRIVER_WRITE_COPY_TILES_H

#include "write/source.h"

namespace hic_driver {

/* Hands the writer every tile that is not empty, in flat memory. */
void copy_tiles(Source &source, hic_writer *writer, const std::string &scratch_folder);

} // namespace hic_driver

#endif
