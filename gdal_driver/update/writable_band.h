/* A band or a mask of a WritableDataset. */
#ifndef HIC_GDAL_DRIVER_UPDATE_WRITABLE_BAND_H
#define HIC_GDAL_DRIVER_UPDATE_WRITABLE_BAND_H

#include "support/gdal_versions.h"
#include "update/block_store.h"

namespace hic_driver {

/* What a band needs of its dataset. */
class BandOwner : public WithGeoTransform<ClosingDataset> {
  public:
    virtual BlockStore &store() = 0;
    /* Whether the file that was opened still holds all pixels. */
    virtual bool is_unmodified() const = 0;
    /* Comes before each change to pixels. Throws where they cannot be changed. */
    virtual void begin_change() = 0;
    /* From then on the file is no longer written, as it would lack a block. */
    virtual void note_lost_block() = 0;
    /* Throws where the options do not suit the metadata as they now are. */
    virtual void check_options() = 0;
    /* The mask of all bands, or null. */
    virtual GDALRasterBand *shared_mask() const = 0;
};

class WritableBand final : public GDALRasterBand {
  public:
    /* A mask has the number 0. A new mask has no base, and reads as 0. */
    WritableBand(BandOwner &dataset, int number, GDALRasterBand *base, int block_size);
    ~WritableBand() override;

    /* Moves changed blocks, the mask's too, from GDAL's cache to the store. */
    void flush_blocks();

    CPLErr Fill(double real, double imaginary) override;
    int GetOverviewCount() override;
    GDALRasterBand *GetOverview(int index) override;
    int GetMaskFlags() override;
    GDALRasterBand *GetMaskBand() override;
    CPLErr CreateMaskBand(int flags) override;
    bool IsMaskBand() const override { return nBand == 0 || GDALRasterBand::IsMaskBand(); }

    CPLErr SetNoDataValue(double value) override;
    CPLErr SetNoDataValueAsInt64(int64_t value) override;
    CPLErr SetNoDataValueAsUInt64(uint64_t value) override;
    CPLErr DeleteNoDataValue() override;
    CPLErr SetColorTable(GDALColorTable *table) override;
    CPLErr SetColorInterpretation(GDALColorInterp interp) override;
    void SetDescription(const char *name) override;
    const char *GetMetadataItem(const char *name, const char *domain) override;
    CPLErr GetDefaultHistogram(double *minimum, double *maximum, int *count, GUIntBig **buckets,
                               int must_compute, GDALProgressFunc progress,
                               void *progress_data) override;
    CPLErr SetDefaultHistogram(double minimum, double maximum, int count,
                               GUIntBig *buckets) override {
        return base_->SetDefaultHistogram(minimum, maximum, count, buckets);
    }

    double GetNoDataValue(int *is_set) override { return base_->GetNoDataValue(is_set); }
    int64_t GetNoDataValueAsInt64(int *is_set) override {
        return base_->GetNoDataValueAsInt64(is_set);
    }
    uint64_t GetNoDataValueAsUInt64(int *is_set) override {
        return base_->GetNoDataValueAsUInt64(is_set);
    }
    GDALColorTable *GetColorTable() override { return base_->GetColorTable(); }
    GDALColorInterp GetColorInterpretation() override { return base_->GetColorInterpretation(); }
    char **GetCategoryNames() override { return base_->GetCategoryNames(); }
    CPLErr SetCategoryNames(char **names) override { return base_->SetCategoryNames(names); }
    GDALRasterAttributeTable *GetDefaultRAT() override { return base_->GetDefaultRAT(); }
    CPLErr SetDefaultRAT(const GDALRasterAttributeTable *table) override {
        return base_->SetDefaultRAT(table);
    }
    double GetScale(int *is_set) override { return base_->GetScale(is_set); }
    CPLErr SetScale(double scale) override { return base_->SetScale(scale); }
    double GetOffset(int *is_set) override { return base_->GetOffset(is_set); }
    CPLErr SetOffset(double offset) override { return base_->SetOffset(offset); }
    const char *GetUnitType() override { return base_->GetUnitType(); }
    CPLErr SetUnitType(const char *unit) override { return base_->SetUnitType(unit); }
    char **GetMetadataDomainList() override { return base_->GetMetadataDomainList(); }
    Lines GetMetadata(const char *domain) override { return base_->GetMetadata(domain); }
    CPLErr SetMetadata(Lines lines, const char *domain) override {
        return base_->SetMetadata(lines, domain);
    }
    CPLErr SetMetadataItem(const char *name, const char *value, const char *domain) override {
        return base_->SetMetadataItem(name, value, domain);
    }

  protected:
    CPLErr IReadBlock(int column, int row, void *block) override;
    CPLErr IWriteBlock(int column, int row, void *block) override;
    CPLErr IRasterIO(GDALRWFlag direction, int x, int y, int width, int height, void *data,
                     int buffer_width, int buffer_height, GDALDataType type, GSpacing pixel_stride,
                     GSpacing row_stride, GDALRasterIOExtraArg *extra) override;
    int IGetDataCoverageStatus(int x, int y, int width, int height, int stop_flags,
                               double *data_percent) override;

  private:
    size_t sample_nbytes() const { return GDALGetDataTypeSizeBytes(eDataType); }
    size_t block_area() const { return static_cast<size_t>(nBlockXSize) * nBlockYSize; }
    hic_window pixels_of(int column, int row) const;
    void begin_change();
    template <typename Change> CPLErr change_nodata(Change change);
    bool is_blank_in_base(hic_window pixels) const;

    BandOwner &dataset_;
    /* Stands in for the base of a new mask. */
    std::unique_ptr<GDALRasterBand> blank_;
    GDALRasterBand *base_;
    std::unique_ptr<WritableBand> own_mask_;
    bool has_unflushed_blocks_ = false;
};

} // namespace hic_driver

#endif
