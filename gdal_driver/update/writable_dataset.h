/*
 * A dataset from Create, or one opened for update. A .hic file is never changed in place, so
 * written blocks wait in a BlockStore, laid over a base dataset, until a flush makes a new file.
 * The base holds the metadata: it is a VRT without sources for Create, and the file for an update.
 */
#ifndef HIC_GDAL_DRIVER_UPDATE_WRITABLE_DATASET_H
#define HIC_GDAL_DRIVER_UPDATE_WRITABLE_DATASET_H

#include "read/dataset.h"
#include "update/flush_budget.h"
#include "update/update_file.h"
#include "update/writable_band.h"

#include <atomic>
#include <functional>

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

    /* Writes the file with this resampling, or with its own where that is empty. */
    void build_overviews(const std::string &resampling, Progress progress);

    BlockStore &store() override { return store_; }
    WarpDetector &warp_detector() override { return warp_detector_; }
    void note_pixels() override { warp_detector_.note_pixels(*base_); }
    bool reads_from_base() const override { return !is_created_ && !has_new_pixels_; }
    GDALDataset *current_file() override;
    void begin_edit() override;
    void begin_change() override;
    void note_statistics() override { may_have_statistics_ = true; }
    void forget_statistics() override;
    void note_attribute_table() override;
    void note_lost_block() override { has_lost_block_ = true; }
    void check_options() override;
    GDALRasterBand *shared_mask() const override { return shared_mask_.get(); }

    const OGRSpatialReference *GetSpatialRef() const override { return base_->GetSpatialRef(); }
    CPLErr SetSpatialRef(const OGRSpatialReference *crs) override {
        warp_detector_.note_crs();
        return edit([&] { return base_->SetSpatialRef(crs); });
    }
    std::optional<GeoTransform> geotransform() const override;
    CPLErr set_geotransform(GeoTransform transform) override;
    int GetGCPCount() override { return base_->GetGCPCount(); }
    const GDAL_GCP *GetGCPs() override { return base_->GetGCPs(); }
    const OGRSpatialReference *GetGCPSpatialRef() const override {
        return base_->GetGCPSpatialRef();
    }
    using GDALDataset::SetGCPs;
    CPLErr SetGCPs(int count, const GDAL_GCP *gcps, const OGRSpatialReference *crs) override;
    char **GetMetadataDomainList() override { return base_->GetMetadataDomainList(); }
    Lines GetMetadata(const char *domain) override { return base_->GetMetadata(domain); }
    const char *GetMetadataItem(const char *name, const char *domain) override {
        return base_->GetMetadataItem(name, domain);
    }
    CPLErr SetMetadata(Lines lines, const char *domain) override {
        return edit_metadata([&] { return base_->SetMetadata(lines, domain); });
    }
    CPLErr SetMetadataItem(const char *name, const char *value, const char *domain) override {
        return edit_metadata([&] { return base_->SetMetadataItem(name, value, domain); });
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
    CPLErr edit_metadata(const std::function<CPLErr()> &change);
    void flush_blocks();
    bool is_written_before_closing() const;
    bool may_write_before_closing();
    bool is_aborted(bool at_closing) const;
    void discard_sidecars();

    /* Each returns whether it has written the file. */
    bool write_changes(const std::string &resampling, Progress progress, bool at_closing);
    bool write_update(const hic_image *image, const std::string &resampling, Progress progress);
    bool write_creation(const hic_image *image, const std::string &resampling, Progress progress,
                        bool at_closing);
    Changes changes_to(const hic_image *image, const std::string &resampling);
    bool takes_in_mask_sidecar(const std::string &resampling);
    void follow_update();
    std::vector<Sample> fill_samples();

    std::string path_;
    std::unique_ptr<GDALDataset> base_;
    const bool is_created_;
    /* The file as last written: the base of an update, or else `written_`, or null. */
    Dataset *file_;
    std::unique_ptr<Dataset> written_;
    CPLStringList options_;
    BlockStore store_;
    std::unique_ptr<WritableBand> shared_mask_;
    WarpDetector warp_detector_;
    FlushBudget flush_budget_;

    /* What this dataset showed when it last wrote the file, or first lent a table. */
    ImagePtr written_image_;
    std::vector<Sample> written_fill_samples_;
    /* GDAL may flush a block from any thread. */
    std::atomic<bool> has_edits_{false}, has_new_pixels_{false}, has_lost_block_{false},
        may_have_statistics_{true};
    bool has_written_ = false, has_lent_table_ = false, has_warned_of_flushes_ = false,
         is_closed_ = false;
};

} // namespace hic_driver

#endif
