#include "write/geotiff/georeferencing_files.h"

#include "support/gdal_versions.h"

#include <vrtdataset.h>

namespace hic_driver {

/* GDAL does not export its writers of these files, so GTiff writes them for a raster of a pixel. */
std::unique_ptr<StagedFiles> stage_georeferencing_files(const std::string &path,
                                                        GDALDataset &source, CSLConstList options) {
    CPLStringList asked;
    for (const char *name : {"TFW", "WORLDFILE", "RPB", "RPCTXT"})
        if (CPLFetchBool(options, name, false))
            asked.SetNameValue(name, "YES");
    if (asked.empty())
        return nullptr;
    if (!*CPLGetFilename(path.c_str()))
        throw Failure(CPLE_IllegalArg, std::string(asked[0]) + " needs an output with a name");

    VRTDataset pixel(1, 1);
    check(pixel.AddBand(GDT_Byte));
    copy_geotransform(source, pixel);
    check(pixel.SetMetadata(source.GetMetadata("RPC"), "RPC"));

    auto files = std::make_unique<StagedFiles>(path);
    GDALDriver *driver = GetGDALDriverManager()->GetDriverByName("GTiff");
    if (!driver || !GDALDatasetUniquePtr(driver->CreateCopy(files->path().c_str(), &pixel, FALSE,
                                                            asked.List(), nullptr, nullptr)))
        throw Failure(CPLE_FileIO, std::string("cannot write what ") + asked[0] + " asks for");
    VSIUnlink(files->path().c_str());
    return files;
}

} // namespace hic_driver
