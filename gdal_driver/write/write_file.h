/* Writing a dataset as a .hic file, for CreateCopy and for Create. */
#ifndef HIC_GDAL_DRIVER_WRITE_WRITE_FILE_H
#define HIC_GDAL_DRIVER_WRITE_WRITE_FILE_H

#include "write/output.h"

#include <gdal_priv.h>

#include <functional>

namespace hic_driver {

/* Replaces an older file and its sidecars only on success. */
void write_file(const std::string &path, GDALDataset &source, CSLConstList options,
                Progress progress);

/*
 * Gives the blank dataset of Create what the options say about it, gives their warnings, and
 * throws what writing would, as far as that is known without pixels and georeferencing.
 */
void begin_creation(const std::string &path, GDALDataset &blank, CSLConstList options);
/*
 * As write_file, for such a dataset. With `is_rewrite`, it has written the file before.
 * `after_last_read` is called once its pixels are no longer needed.
 */
void write_created(const std::string &path, GDALDataset &dataset, CSLConstList options,
                   bool is_rewrite, const std::function<void()> &after_last_read = {});

} // namespace hic_driver

#endif
