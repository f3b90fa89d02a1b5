/* Writing a dataset as a .hic file: what CreateCopy does, and Create does at the end. */
#ifndef HIC_GDAL_DRIVER_WRITE_WRITE_FILE_H
#define HIC_GDAL_DRIVER_WRITE_WRITE_FILE_H

#include "write/output.h"

#include <gdal_priv.h>

namespace hic_driver {

/* Replaces an older file and its sidecars only on success. */
void write_file(const std::string &path, GDALDataset &source, CSLConstList options,
                Progress progress);

/* Throws what write_file would, as far as that is known without reading a pixel. */
void check_writing(const std::string &path, GDALDataset &source, CSLConstList options);

} // namespace hic_driver

#endif
