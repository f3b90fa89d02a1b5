/* The options TFW, WORLDFILE, RPB and RPCTXT, which repeat the georeferencing in text files. */
#ifndef HIC_GDAL_DRIVER_WRITE_GEOTIFF_GEOREFERENCING_FILES_H
#define HIC_GDAL_DRIVER_WRITE_GEOTIFF_GEOREFERENCING_FILES_H

#include "write/staged_files.h"

#include <gdal_priv.h>

#include <memory>

namespace hic_driver {

/* The files that the options ask for beside `path`; null where they ask for none. */
std::unique_ptr<StagedFiles> stage_georeferencing_files(const std::string &path,
                                                        GDALDataset &source, CSLConstList options);

} // namespace hic_driver

#endif
