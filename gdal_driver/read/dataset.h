/* A .hic file open for reading: its full-size level, its metadata and its overviews. */
#ifndef HIC_GDAL_DRIVER_READ_DATASET_H
#define HIC_GDAL_DRIVER_READ_DATASET_H

#include "read/band.h"
#include "read/sidecar.h"
#include "read/world_files.h"

#include <optional>

namespace hic_driver {

class Dataset : public WithGeoTransform<PyramidDataset> {
  public:
    explicit Dataset(GDALOpenInfo &open_info);
    /* A view of the same file that knows of no sidecar and no edit. */
    std::unique_ptr<Dataset> unedited_view() const;
    ~Dataset() override;

    int overview_count() override;
    GDALRasterBand *band_at(uint32_t level, Layer layer, int number) override;
    bool may_add_mask() override;
    GDALDefaultOverviews *sidecar_masks() override;
    void invalidate_overview_masks() override;
    /* Whether the file's metadata hold as they are, with nothing from a sidecar. */
    bool is_unedited();

    /* Edits that are on their way into the file stay out of the sidecar. */
    void suspend_sidecar() { nPamFlags |= GPF_NOSAVE; }
    /* Once they are in the file, the sidecar is left with statistics alone, or is removed. */
    void reduce_sidecar();
    /* Goes on with the file that an update has written. All bands and overviews stay valid. */
    void reload();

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
    char **GetMetadataDomainList() override;
    Lines GetMetadata(const char *domain) override;
    const char *GetMetadataItem(const char *name, const char *domain) override;
    CPLErr SetMetadata(Lines lines, const char *domain) override;
    CPLErr SetMetadataItem(const char *name, const char *value, const char *domain) override;

    CPLErr CreateMaskBand(int flags) override;
    char **GetFileList() override;

  protected:
    CPLErr IRasterIO(GDALRWFlag direction, int x, int y, int width, int height, void *data,
                     int buffer_width, int buffer_height, GDALDataType type, int band_count,
                     BandMap bands, GSpacing pixel_stride, GSpacing row_stride,
                     GSpacing band_stride, GDALRasterIOExtraArg *extra) override;
    CPLXMLNode *SerializeToXML(const char *folder) override;
    CPLErr XMLInit(SidecarNode *element, const char *folder) override;

  private:
    Dataset(std::shared_ptr<Input> file, uint32_t level);
    void load_from_file();
    void load_sidecars(GDALOpenInfo &open_info);
    bool has_no_edits();
    const WorldFile &world_file() const;
    void load_rpc_file(const char *domain);
    void move_georeferencing_to_level();
    std::unique_ptr<LevelDataset> make_level(uint32_t level, Layer layer);

    ReplacedParts replaced_;
    /* Parsing a CRS takes longer than opening the file, so it waits until one is asked for. */
    mutable std::optional<std::unique_ptr<OGRSpatialReference>> crs_, gcp_crs_;
    /* Holds the strings of the GCPs, which outlast a reload. */
    ImagePtr gcp_image_;
    std::vector<GDAL_GCP> gcps_;

    bool hides_overviews_ = false, has_sidecars_ = false, saves_only_statistics_ = false;
    CPLStringList siblings_;
    /* These sidecars too are looked for only when they are asked for. */
    mutable std::optional<WorldFile> world_file_;
    std::optional<CPLStringList> rpc_paths_;
    std::map<std::pair<uint32_t, Layer>, std::unique_ptr<LevelDataset>> levels_;
};

} // namespace hic_driver

#endif
