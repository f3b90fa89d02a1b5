/* A band or a mask of a WritableDataset. */
#ifndef HIC_GDAL_DRIVER_UPDATE_WRITABLE_BAND_H
#define HIC_GDAL_DRIVER_UPDATE_WRITABLE_BAND_H

#include "metadata/colour.h"
#include "support/gdal_versions.h"
#include "update/block_store.h"
#include "update/warp_source.h"

namespace hic_driver {

/* What a band needs of its dataset. */
class BandOwner : public WithGeoTransform<ClosingDataset> {
  public:
    virtual BlockStore &store() = 0;
    virtual WarpDetector &warp_detector() = 0;
    /* Comes before pixels are read or written. */
    virtual void note_pixels() = 0;
    /* Whether the base alone holds all pixels as they now are. */
    virtual bool reads_from_base() const = 0;
    /* The file as it holds all pixels, for its overviews; or null while it does not. */
    virtual GDALDataset *current_file() = 0;
    /* These come before each change to the metadata, or to pixels. They throw to refuse it. */
    virtual void begin_edit() = 0;
    virtual void begin_change() = 0;
    /* Follows anything that may have given a band statistics or a histogram. */
    virtual void note_statistics() = 0;
    virtual void forget_statistics() = 0;
    /* A program may change an attribute table without any call. */
    virtual void note_attribute_table() = 0;
    /* From then on the file is no longer written, as it would lack a block. */
    virtual void note_lost_block() = 0;
    /* Throws where the options or the file do not suit the metadata as they now are. */
    virtual void check_options() = 0;
    /* The mask of all bands, or null. */
    virtual GDALRasterBand *shared_mask() const = 0;

    template <typename Change> CPLErr edit(Change change) {
        return guarded([&] {
            begin_edit();
            check(change());
        });
    }
};

class WritableBand final : public GDALRasterBand, public PaletteOwner {
  public:
    /* A mask has the number 0. A new mask has no base, and reads as 0. */
    WritableBand(BandOwner &dataset, int number, GDALRasterBand *base, int block_size);
    ~WritableBand() override;

    /* Moves changed blocks, the mask's too, from GDAL's cache to the store. */
    void flush_blocks();
    /* Once an update has stored the masks, these make the file's the base. */
    void rebase(GDALRasterBand &base) {
        base_ = &base;
        has_blank_base_ = false;
    }
    void rebase_own_mask();
    /* Copies all blocks of the band's own mask, or of the band if it is a mask, to the store. */
    void store_mask();
    void forget_statistics();
    using GDALRasterBand::InvalidateMaskBand;
    using PaletteOwner::renew_shown_palette;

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
    GDALColorTable *own_palette() override;
    GDALColorTable *GetColorTable() override { return shown_palette(*this); }
    CPLErr SetColorTable(GDALColorTable *table) override;
    GDALColorInterp GetColorInterpretation() override;
    CPLErr SetColorInterpretation(GDALColorInterp interp) override;
    GDALRasterAttributeTable *GetDefaultRAT() override;
    void SetDescription(const char *name) override;
    const char *GetMetadataItem(const char *name, const char *domain) override;
    CPLErr SetMetadata(Lines lines, const char *domain) override;
    CPLErr SetMetadataItem(const char *name, const char *value, const char *domain) override;
    CPLErr GetDefaultHistogram(double *minimum, double *maximum, int *count, GUIntBig **buckets,
                               int must_compute, GDALProgressFunc progress,
                               void *progress_data) override;
    CPLErr SetDefaultHistogram(double minimum, double maximum, int count,
                               GUIntBig *buckets) override;

    double GetNoDataValue(int *is_set) override { return base_->GetNoDataValue(is_set); }
    int64_t GetNoDataValueAsInt64(int *is_set) override {
        return base_->GetNoDataValueAsInt64(is_set);
    }
    uint64_t GetNoDataValueAsUInt64(int *is_set) override {
        return base_->GetNoDataValueAsUInt64(is_set);
    }
    char **GetCategoryNames() override { return base_->GetCategoryNames(); }
    double GetScale(int *is_set) override { return base_->GetScale(is_set); }
    double GetOffset(int *is_set) override { return base_->GetOffset(is_set); }
    const char *GetUnitType() override { return base_->GetUnitType(); }
    char **GetMetadataDomainList() override { return base_->GetMetadataDomainList(); }
    Lines GetMetadata(const char *domain) override { return base_->GetMetadata(domain); }

    CPLErr SetCategoryNames(char **names) override;
    CPLErr SetDefaultRAT(const GDALRasterAttributeTable *table) override;
    CPLErr SetScale(double scale) override {
        return dataset_.edit([&] { return base_->SetScale(scale); });
    }
    CPLErr SetOffset(double offset) override {
        return dataset_.edit([&] { return base_->SetOffset(offset); });
    }
    CPLErr SetUnitType(const char *unit) override {
        return dataset_.edit([&] { return base_->SetUnitType(unit); });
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
    GDALRasterBand *band_in_current_file();
    void note_question();
    void clip_new_samples(int column, int row, void *block);
    void store_finished_blocks(hic_window written);
    template <typename Undo> void check_options_or(Undo undo);
    template <typename Change> CPLErr change_nodata(Change change);

    BandOwner &dataset_;
    /* Stands in for the base of a new mask. */
    std::unique_ptr<GDALRasterBand> blank_;
    GDALRasterBand *base_;
    /* Such a base has no pixels, and its blocks follow the nodata value as a new GeoTIFF's do. */
    bool has_blank_base_;
    std::unique_ptr<WritableBand> own_mask_;
    bool has_unflushed_blocks_ = false, has_clipped_ = false;
};

} // namespace hic_driver

#endif
