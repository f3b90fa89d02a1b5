/* The option OBJECT_MASK_OUTPUT. */
#ifndef HIC_GDAL_DRIVER_WRITE_OBJECT_MASK_OUTPUT_H
#define HIC_GDAL_DRIVER_WRITE_OBJECT_MASK_OUTPUT_H

#include "write/staged_files.h"

#include <gdal_priv.h>
#include <hic/hic.h>

namespace hic_driver {

/* The driver that writes an image of this name. Throws where there is none. */
GDALDriver &mask_output_driver(const char *path);
/* Writes the mask of a prepared writer, georeferenced as `source` is. */
std::unique_ptr<StagedFiles> stage_mask_output(const char *path, hic_writer *writer,
                                               GDALDataset &source);

} // namespace hic_driver

#endif
