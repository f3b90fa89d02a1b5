/* The sidecars that georeference a GeoTIFF which has no georeferencing, and so a .hic file. */
#ifndef HIC_GDAL_DRIVER_READ_WORLD_FILES_H
#define HIC_GDAL_DRIVER_READ_WORLD_FILES_H

#include "support/gdal_versions.h"

#include <ogr_spatialref.h>

#include <vector>

namespace hic_driver {

/* From a MapInfo .tab file, a world file or ESRI's .xml. Each part may be missing. */
struct WorldFile {
    std::optional<GeoTransform> transform;
    std::vector<GDAL_GCP> gcps;
    std::unique_ptr<OGRSpatialReference> crs;
    /* The files that it comes from. */
    CPLStringList paths;
};

/* `siblings` lists the raster's folder, or is null where that is not known. */
WorldFile read_world_file(const std::string &path, int width, int height, char **siblings);
/* The lines of the RPC domain from an .RPB or _RPC.TXT file or their like, which `paths` gains. */
CPLStringList read_rpc_file(const std::string &path, char **siblings, CPLStringList &paths);
/* Of such files, those that go with the raster when it is copied, renamed or deleted. */
CPLStringList own_files_among(const CPLStringList &files, const std::string &path, char **siblings);

} // namespace hic_driver

#endif
