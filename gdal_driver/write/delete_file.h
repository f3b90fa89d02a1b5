/* Deleting a .hic file, and not deleting one that is about to be replaced. */
#ifndef HIC_GDAL_DRIVER_WRITE_DELETE_FILE_H
#define HIC_GDAL_DRIVER_WRITE_DELETE_FILE_H

#include <gdal_priv.h>

#include <string>
#include <vector>

namespace hic_driver {

/* The driver's pfnDelete. It also takes a file too damaged to open. */
CPLErr delete_file(const char *path);

/* The files that GDAL would apply to a raster at `path`, but for those that `spared` uses too. */
std::vector<std::string> sidecars_of(const std::string &path, GDALDataset *spared = nullptr);
void remove_files(const std::vector<std::string> &paths);
/* Only those named after the whole of `path`, which hold edits: not a world file, say. */
void remove_sidecars(const std::string &path);

} // namespace hic_driver

#endif
