#include "write/geotiff/reprojection.h"

#include "support/vsi_paths.h"

#include <ogr_spatialref.h>

namespace hic_driver {
namespace {

GDALDriver &cog_driver() {
    GDALDriver *driver = GetGDALDriverManager()->GetDriverByName("COG");
    if (!driver)
        throw Failure(CPLE_NotSupported, "TILING_SCHEME and TARGET_SRS need GDAL's COG driver");
    return *driver;
}

/* A scheme is one that the COG driver lists, or a definition in JSON, or a file that holds one. */
bool is_tiling_scheme(const char *scheme) {
    const CPLString listed(cog_driver().GetMetadataItem(GDAL_DMD_CREATIONOPTIONLIST));
    return listed.ifind(std::string("<Value>") + scheme + "</Value>") != std::string::npos ||
           std::string(scheme).find('{') != std::string::npos || is_present(scheme) ||
           CPLFindFile("gdal", (std::string("tms_") + scheme + ".json").c_str());
}

} // namespace

void check_reprojection(CSLConstList options) {
    const char *scheme = CSLFetchNameValue(options, "TILING_SCHEME");
    if (scheme && !is_tiling_scheme(scheme))
        throw Failure(CPLE_IllegalArg, std::string("TILING_SCHEME=") + scheme +
                                           " is unknown: gdalinfo --format COG lists the schemes");
    const char *crs = CSLFetchNameValue(options, "TARGET_SRS");
    if (crs && OGRSpatialReference().SetFromUserInput(crs) != OGRERR_NONE)
        throw Failure(CPLE_IllegalArg, std::string("TARGET_SRS=") + crs + " is no known CRS");
}

Reprojected::Reprojected(GDALDataset &source, CSLConstList options,
                         const std::string &scratch_folder, Progress progress)
    : folder_(scratch_folder) {
    CPLStringList passed;
    for (const char *option : {"COMPRESS=NONE", "OVERVIEWS=NONE", "SPARSE_OK=YES", "BIGTIFF=YES"})
        passed.AddString(option);
    for (const char *name : {"TILING_SCHEME", "ZOOM_LEVEL", "ZOOM_LEVEL_STRATEGY", "ALIGNED_LEVELS",
                             "TARGET_SRS", "RES", "EXTENT", "ADD_ALPHA", "RESAMPLING",
                             "WARP_RESAMPLING", "BLOCKSIZE", "NUM_THREADS"})
        passed.SetNameValue(name, CSLFetchNameValue(options, name));
    dataset_.reset(cog_driver().CreateCopy((folder_.path() + "/reprojected.tif").c_str(), &source,
                                           FALSE, passed.List(), progress.report, progress.data));
    if (dataset_)
        return;
    /* COG's own message does not name the option. */
    check_reprojection(options);
    throw ReportedFailure();
}

CPLStringList Reprojected::options_for_copy(CSLConstList options) const {
    CPLStringList adapted(options);
    int tile_size = 0;
    dataset_->GetRasterBand(1)->GetBlockSize(&tile_size, nullptr);
    if (!EQUAL(adapted.FetchNameValueDef("TILING_SCHEME", "CUSTOM"), "CUSTOM") &&
        !adapted["BLOCKSIZE"])
        adapted.SetNameValue("BLOCKSIZE", std::to_string(tile_size).c_str());
    return adapted;
}

} // namespace hic_driver
