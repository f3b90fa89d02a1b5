/* A .hic file open for reading: its full-size level, its metadata and its overviews. */
#ifndef HIC_GDAL_DRIVER_READ_DATASET_H
#define HIC_GDAL_DRIVER_READ_DATASET_H

#include "read/band.h"
#include "read/sidecar.h"

#include <optional>

namespace hic_driver {

class Dataset final : public WithGeoTransform<PyramidDataset> {
  public:
    explicit Dataset(GDALOpenInfo &open_info);
    ~Dataset() override;

    int overview_count() override;
    GDALRasterBand *band_at(uint32_t level, Layer layer, int number) override;
    bool may_add_mask() override;
    /* Whether the file's metadata hold as they are, with nothing from a sidecar. */
    bool is_unedited();

    using PyramidDataset::CloseDependentDatasets;
    const OGRSpatialReference *GetSpatialRef() const override;
    CPLErr SetSpatialRef(const OGRSpatialReference *crs) override;
    std::optional<GeoTransform> geotransform() const override;
    CPLErr set_geotransform(GeoTransform transform) override;
    int GetGCPCount() override;
    const GDAL_GCP *GetGCPs() override;
    const OGRSpatialReference *GetGCPSpatialRef() const override;
    using PyramidDataset::SetGCPs;
    CPLErr SetGCPs(int count, const GDAL_GCP *gcps, const OGRSpatialReference *crs) override;
    CPLErr SetMetadata(Lines lines, const char *domain) override;
    CPLErr SetMetadataItem(const char *name, const char *value, const char *domain) override;

    CPLErr CreateMaskBand(int flags) override;
    CPLErr IBuildOverviews(const char *resampling, int level_count, const int *factors,
                           int band_count, const int *bands, GDALProgressFunc progress,
                           void *progress_data, CSLConstList options) override;

  protected:
    CPLXMLNode *SerializeToXML(const char *folder) override;
    CPLErr XMLInit(SidecarNode *element, const char *folder) override;

  private:
    void load_sidecars(GDALOpenInfo &open_info);
    std::unique_ptr<LevelDataset> make_level(uint32_t level, Layer layer);

    ReplacedParts replaced_;
    /* Parsing a CRS takes longer than opening the file, so it waits until one is asked for. */
    mutable std::optional<std::unique_ptr<OGRSpatialReference>> crs_, gcp_crs_;
    std::vector<GDAL_GCP> gcps_;
    std::map<std::pair<uint32_t, Layer>, std::unique_ptr<LevelDataset>> levels_;
};

} // namespace hic_driver

#endif
