/* Deleting a .hic file, and not deleting one that is about to be replaced. */
#ifndef HIC_GDAL_DRIVER_WRITE_DELETE_FILE_H
#define HIC_GDAL_DRIVER_WRITE_DELETE_FILE_H

#include <cpl_error.h>

#include <string>

namespace hic_driver {

/* The driver's pfnDelete. It also takes a file too damaged to open. */
CPLErr delete_file(const char *path);
void remove_sidecars(const std::string &path);

} // namespace hic_driver

#endif
