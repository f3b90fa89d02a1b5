/*
 * A dataset from Create, or one opened for update. A .hic file cannot be changed in
 * place, so written blocks wait in a BlockStore, laid over a base dataset, and the whole
 * is coded on flushing or closing. The base holds the metadata: it is a VRT without
 * sources for a new file, and the file itself for an update.
 */
#ifndef HIC_GDAL_DRIVER_UPDATE_WRITABLE_DATASET_H
#define HIC_GDAL_DRIVER_UPDATE_WRITABLE_DATASET_H

#include "read/dataset.h"
#include "update/writable_band.h"

#include <atomic>

namespace hic_driver {

class WritableDataset final : public BandOwner {
  public:
    static std::unique_ptr<WritableDataset> create(const char *path, int width, int height,
                                                   int band_count, GDALDataType type,
                                                   CSLConstList options);
    static std::unique_ptr<WritableDataset> update(std::unique_ptr<Dataset> file);

    WritableDataset(const std::string &path, std::unique_ptr<GDALDataset> base,
                    CPLStringList options, int block_size);
    ~WritableDataset() override;

    BlockStore &store() override { return store_; }
    bool is_unmodified() const override { return file_ && !is_modified_; }
    void begin_change() override;
    void note_lost_block() override { has_lost_block_ = true; }
    void check_options() override;
    GDALRasterBand *shared_mask() const override { return shared_mask_.get(); }

    const OGRSpatialReference *GetSpatialRef() const override { return base_->GetSpatialRef(); }
    CPLErr SetSpatialRef(const OGRSpatialReference *crs) override {
        return base_->SetSpatialRef(crs);
    }
    std::optional<GeoTransform> geotransform() const override { return geotransform_of(*base_); }
    CPLErr set_geotransform(GeoTransform transform) override {
        return GDALSetGeoTransform(base_.get(), transform.data());
    }
    int GetGCPCount() override { return base_->GetGCPCount(); }
    const GDAL_GCP *GetGCPs() override { return base_->GetGCPs(); }
    const OGRSpatialReference *GetGCPSpatialRef() const override {
        return base_->GetGCPSpatialRef();
    }
    using GDALDataset::SetGCPs;
    CPLErr SetGCPs(int count, const GDAL_GCP *gcps, const OGRSpatialReference *crs) override {
        return base_->SetGCPs(count, gcps, crs);
    }
    char **GetMetadataDomainList() override { return base_->GetMetadataDomainList(); }
    Lines GetMetadata(const char *domain) override { return base_->GetMetadata(domain); }
    const char *GetMetadataItem(const char *name, const char *domain) override {
        return base_->GetMetadataItem(name, domain);
    }
    CPLErr SetMetadata(Lines lines, const char *domain) override {
        return base_->SetMetadata(lines, domain);
    }
    CPLErr SetMetadataItem(const char *name, const char *value, const char *domain) override {
        return base_->SetMetadataItem(name, value, domain);
    }
    void ClearStatistics() override { base_->ClearStatistics(); }
    char **GetFileList() override;
    CPLErr CreateMaskBand(int flags) override;

  protected:
    CPLErr flush(bool at_closing) override;
    int CloseDependentDatasets() override;
    CPLErr IRasterIO(GDALRWFlag direction, int x, int y, int width, int height, void *data,
                     int buffer_width, int buffer_height, GDALDataType type, int band_count,
                     BandMap bands, GSpacing pixel_stride, GSpacing row_stride,
                     GSpacing band_stride, GDALRasterIOExtraArg *extra) override;
    CPLErr IBuildOverviews(const char *resampling, int level_count, const int *factors,
                           int band_count, const int *bands, GDALProgressFunc progress,
                           void *progress_data, CSLConstList options) override;

  private:
    void flush_blocks();
    bool may_write_before_closing();
    void write_if_changed(bool at_closing);
    void save_sidecar(bool at_closing);
    bool is_aborted(bool at_closing) const;

    std::string path_;
    std::unique_ptr<GDALDataset> base_;
    /* The base of an update; null for a new file. */
    Dataset *file_;
    CPLStringList options_;
    BlockStore store_;
    std::unique_ptr<WritableBand> shared_mask_;

    std::atomic<bool> is_modified_{false}, has_new_pixels_{false}, has_lost_block_{false};
    std::string written_fingerprint_;
    int flush_count_ = 0;
    bool is_closed_ = false;
};

} // namespace hic_driver

#endif
