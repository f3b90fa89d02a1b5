#include "write/object_mask_output.h"

#include "support/errors.h"
#include "support/gdal_versions.h"
#include "support/window.h"

#include <vrtdataset.h>

namespace hic_driver {
namespace {

/* Reads the mask from the writer row by row, so that it is never whole in memory. */
class UsedMaskBand final : public VRTRasterBand {
  public:
    UsedMaskBand(hic_writer *writer, int width, int height) : writer_(writer) {
        Initialize(width, height);
        nBlockXSize = width;
        nBlockYSize = 1;
    }

    CPLErr IReadBlock(int, int row, void *block) override {
        const hic_window window = window_of(0, row, nRasterXSize, 1);
        return guarded([&] {
            call(hic_writer_object_mask, writer_, window, packed_buffer(block, window, 1));
        });
    }

  private:
    hic_writer *writer_;
};

class UsedMask final : public VRTDataset {
  public:
    UsedMask(hic_writer *writer, GDALDataset &source)
        : VRTDataset(source.GetRasterXSize(), source.GetRasterYSize()) {
        SetBand(1, new UsedMaskBand(writer, nRasterXSize, nRasterYSize));
        check(GetRasterBand(1)->SetColorInterpretation(GCI_GrayIndex));
        copy_geotransform(source, *this);
        check(SetSpatialRef(source.GetSpatialRef()));
        check(SetGCPs(source.GetGCPCount(), source.GetGCPs(), source.GetGCPSpatialRef()));
        if (Lines rpc = source.GetMetadata("RPC"))
            check(SetMetadata(rpc, "RPC"));
    }
};

bool writes_extension(GDALDriver &driver, const char *extension) {
    const CPLStringList extensions(CSLTokenizeString(driver.GetMetadataItem(GDAL_DMD_EXTENSIONS)));
    /* A VRT would only refer to a mask that is gone with the writer. */
    return extensions.FindString(extension) >= 0 && !EQUAL(driver.GetDescription(), "VRT") &&
           driver.GetMetadataItem(GDAL_DCAP_RASTER) &&
           (driver.GetMetadataItem(GDAL_DCAP_CREATECOPY) ||
            driver.GetMetadataItem(GDAL_DCAP_CREATE));
}

} // namespace

GDALDriver &mask_output_driver(const char *path) {
    const std::string extension = CPLGetExtension(path);
    GDALDriverManager &drivers = *GetGDALDriverManager();
    for (int i = 0; i < drivers.GetDriverCount(); i++)
        if (writes_extension(*drivers.GetDriver(i), extension.c_str()))
            return *drivers.GetDriver(i);
    throw Failure(CPLE_IllegalArg, std::string("OBJECT_MASK_OUTPUT ") + path +
                                       " needs the extension of an image format, as .tif or .png");
}

std::unique_ptr<StagedFiles> stage_mask_output(const char *path, hic_writer *writer,
                                               GDALDataset &source) {
    GDALDriver &driver = mask_output_driver(path);
    const char *const tiff_options[] = {"COMPRESS=DEFLATE", "BIGTIFF=IF_SAFER", nullptr};
    UsedMask mask(writer, source);
    auto files = std::make_unique<StagedFiles>(path);
    /* A driver may fail only on closing, and then just reports it. */
    CPLErrorReset();
    GDALDatasetUniquePtr written(driver.CreateCopy(
        files->path().c_str(), &mask, FALSE,
        EQUAL(driver.GetDescription(), "GTiff") ? tiff_options : nullptr, nullptr, nullptr));
    const bool is_created = written != nullptr;
    written.reset();
    if (!is_created || CPLGetLastErrorType() == CE_Failure)
        throw Failure(CPLE_FileIO, std::string("cannot write OBJECT_MASK_OUTPUT ") + path);
    return files;
}

} // namespace hic_driver
