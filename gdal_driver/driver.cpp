/* The plugin's entry point, and the functions that GDAL calls on the driver. */
#include "read/open_options.h"
#include "support/calling_program.h"
#include "support/compilers.h"
#include "support/vsi_paths.h"
#include "update/read_only_dataset.h"
#include "update/writable_dataset.h"
#include "write/creation_options.h"
#include "write/delete_file.h"
#include "write/write_file.h"

#include <vrtdataset.h>

namespace hic_driver {
namespace {

/* Gives GDAL the dataset that `make_dataset` returns, or null with the error reported. */
template <typename Make> GDALDataset *released(Make make_dataset) {
    std::unique_ptr<GDALDataset> dataset;
    guarded([&] { dataset = make_dataset(); });
    return dataset.release();
}

int identify(GDALOpenInfo *open_info) {
    note_thread_using_gdal();
    if (open_info->fpL && hic_has_signature(open_info->pabyHeader, open_info->nHeaderBytes))
        return TRUE;
    note_other_file(*open_info);
    return FALSE;
}

std::unique_ptr<GDALDataset> open_dataset(GDALOpenInfo &open_info) {
    note_opening(open_info);
    if (open_info.eAccess == GA_Update)
        return WritableDataset::update(std::make_unique<Dataset>(open_info));
    return std::make_unique<ReadOnlyDataset>(open_info);
}

GDALDataset *open(GDALOpenInfo *open_info) {
    return identify(open_info) ? released([&] { return open_dataset(*open_info); }) : nullptr;
}

GDALDataset *create(const char *path, int width, int height, int band_count, GDALDataType type,
                    Lines options) {
    forget_driver_callers();
    return released(
        [&] { return WritableDataset::create(path, width, height, band_count, type, options); });
}

/* GDAL takes null for failure, so an output that cannot be read back gets an empty placeholder. */
std::unique_ptr<GDALDataset> reopen(const char *path, GDALDataset &source) {
    VSIStatBufL status;
    if (VSIStatL(path, &status) == 0 && VSI_ISREG(status.st_mode)) {
        GDALOpenInfo open_info(path, is_written_once(path) ? GA_ReadOnly : GA_Update);
        if (identify(&open_info))
            return open_dataset(open_info);
    }
    auto placeholder =
        std::make_unique<VRTDataset>(source.GetRasterXSize(), source.GetRasterYSize());
    placeholder->SetWritable(FALSE);
    return placeholder;
}

GDALDataset *create_copy(const char *path, GDALDataset *source, int, Lines options,
                         GDALProgressFunc progress, void *progress_data) {
    forget_driver_callers();
    return released([&] {
        write_file(path, *source, options,
                   {progress ? progress : GDALDummyProgress, progress_data});
        return reopen(path, *source);
    });
}

void register_driver() {
    auto driver = std::make_unique<CallerNotingDriver>();
    driver->SetDescription("HIC");
    driver->SetMetadataItem(GDAL_DMD_LONGNAME, "Hierarchical Image Compression");
    driver->SetMetadataItem(GDAL_DMD_EXTENSION, "hic");
    driver->SetMetadataItem(GDAL_DMD_MIMETYPE, "image/x-hic");
    driver->SetMetadataItem(GDAL_DMD_HELPTOPIC, "docs/gdal.md");
    driver->SetMetadataItem(GDAL_DMD_CREATIONDATATYPES, gdal_type_names().c_str());
    driver->SetMetadataItem(GDAL_DMD_CREATIONOPTIONLIST, creation_option_list().c_str());
    driver->SetMetadataItem(GDAL_DMD_OPENOPTIONLIST, open_option_list());
    /* Older versions of GDAL have no constants for the names in quotes, and pass them over. */
    driver->SetMetadataItem("DMD_UPDATE_ITEMS", "GeoTransform SRS GCPs NoData ColorInterpretation "
                                                "RasterValues DatasetMetadata BandMetadata");
    for (const char *capability :
         {GDAL_DCAP_RASTER, GDAL_DCAP_VIRTUALIO, GDAL_DCAP_COORDINATE_EPOCH, "DCAP_UPDATE",
          "DCAP_CREATE_ONLY_VISIBLE_AT_CLOSE_TIME", "DCAP_CAN_READ_AFTER_DELETE"})
        driver->SetMetadataItem(capability, "YES");
    driver->pfnIdentify = identify;
    driver->pfnOpen = open;
    driver->pfnCreate = create;
    driver->pfnCreateCopy = create_copy;
    driver->pfnDelete = delete_file;
    GetGDALDriverManager()->RegisterDriver(driver.release());
}

} // namespace
} // namespace hic_driver

HIC_PLUGIN_ENTRY void GDALRegister_HIC() {
    if (GDAL_CHECK_VERSION("HIC driver") && !GDALGetDriverByName("HIC"))
        hic_driver::guarded(hic_driver::register_driver);
}
