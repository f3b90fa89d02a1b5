/* The bands of a file open for reading: at full size, as overviews, and as masks. */
#ifndef HIC_GDAL_DRIVER_READ_BAND_H
#define HIC_GDAL_DRIVER_READ_BAND_H

#include "metadata/colour.h"
#include "read/reduced_mask.h"
#include "read/sidecar.h"

#include <gdal_rat.h>

#include <optional>

namespace hic_driver {

/* The level that was opened, as a rule the full size, through which a band reaches the other
 * levels. */
class PyramidDataset : public LevelDataset {
  public:
    using LevelDataset::LevelDataset;

    virtual int overview_count() = 0;
    /* Null, with the error reported, where the level cannot be set up. */
    virtual GDALRasterBand *band_at(uint32_t level, Layer layer, int number) = 0;
    /* False, with the error reported, where the file's own mask would hide one in a sidecar. */
    virtual bool may_add_mask() = 0;
    /* The full-size masks of a .msk file; null where there is none, or the file has its own. */
    virtual GDALDefaultOverviews *sidecar_masks() = 0;
    /* Drops the masks that the overviews have derived from nodata or alpha. */
    virtual void invalidate_overview_masks() = 0;

    /* Whether a read with this resampling may start from an overview. */
    bool overviews_suit(const GDALRasterIOExtraArg &extra) const;
};

/* A band that finds its overviews and its mask in the file's other levels. */
class PyramidBand : public LevelBand {
  public:
    PyramidBand(PyramidDataset &file, LevelDataset &level, int number)
        : LevelBand(level, number), file_(file) {}

    int GetOverviewCount() override;
    GDALRasterBand *GetOverview(int index) override;
    int GetMaskFlags() override;
    GDALRasterBand *GetMaskBand() override;
    CPLErr CreateMaskBand(int flags) override;

  protected:
    const hic_image *image() const { return file_.input().image(); }
    CPLErr IRasterIO(GDALRWFlag direction, int x, int y, int width, int height, void *data,
                     int buffer_width, int buffer_height, GDALDataType type, GSpacing pixel_stride,
                     GSpacing row_stride, GDALRasterIOExtraArg *extra) override;

    PyramidDataset &file_;

  private:
    uint32_t mask_count() const;
    GDALDefaultOverviews *sidecar_masks_to_reduce() const;

    std::unique_ptr<ReducedMask> reduced_mask_;
};

class MaskBand final : public PyramidBand {
  public:
    using PyramidBand::PyramidBand;
    bool IsMaskBand() const override { return true; }
};

/* Takes the meaning of its samples from the full-size band. */
class OverviewBand final : public PyramidBand {
  public:
    OverviewBand(PyramidDataset &file, LevelDataset &level, int number);

    double GetNoDataValue(int *is_set) override { return full_.GetNoDataValue(is_set); }
    int64_t GetNoDataValueAsInt64(int *is_set) override {
        return full_.GetNoDataValueAsInt64(is_set);
    }
    uint64_t GetNoDataValueAsUInt64(int *is_set) override {
        return full_.GetNoDataValueAsUInt64(is_set);
    }
    GDALColorInterp GetColorInterpretation() override { return full_.GetColorInterpretation(); }
    GDALColorTable *GetColorTable() override { return full_.GetColorTable(); }
    char **GetCategoryNames() override { return full_.GetCategoryNames(); }
    double GetScale(int *is_set) override { return full_.GetScale(is_set); }
    double GetOffset(int *is_set) override { return full_.GetOffset(is_set); }
    const char *GetUnitType() override { return full_.GetUnitType(); }
    const char *GetMetadataItem(const char *name, const char *domain) override;

  private:
    GDALRasterBand &full_;
};

/* A full-size band. Each getter answers from the file, until its setter or a sidecar takes over. */
class Band final : public PyramidBand, public PaletteOwner {
  public:
    Band(PyramidDataset &file, int number) : PyramidBand(file, file, number) {}

    /* Follows the loading of the sidecar. */
    void load_from_file();
    /* These come before and after the file is opened anew, with all edits in it. */
    void unload_from_file();
    void reload_from_file();
    bool is_unedited() const { return replaced_.is_empty(); }
    void forget_statistics();
    /* The sidecar's element for histograms and for statistics unlike the file's, or null. */
    CPLXMLNode *serialize_statistics();

    GDALColorTable *own_palette() override;

    double GetNoDataValue(int *is_set) override;
    int64_t GetNoDataValueAsInt64(int *is_set) override;
    uint64_t GetNoDataValueAsUInt64(int *is_set) override;
    CPLErr SetNoDataValue(double value) override;
    CPLErr SetNoDataValueAsInt64(int64_t value) override;
    CPLErr SetNoDataValueAsUInt64(uint64_t value) override;
    CPLErr DeleteNoDataValue() override;
    GDALColorInterp GetColorInterpretation() override;
    CPLErr SetColorInterpretation(GDALColorInterp interp) override;
    GDALColorTable *GetColorTable() override;
    CPLErr SetColorTable(GDALColorTable *table) override;
    char **GetCategoryNames() override;
    CPLErr SetCategoryNames(char **names) override;
    GDALRasterAttributeTable *GetDefaultRAT() override;
    CPLErr SetDefaultRAT(const GDALRasterAttributeTable *table) override;
    double GetScale(int *is_set) override;
    CPLErr SetScale(double scale) override;
    double GetOffset(int *is_set) override;
    CPLErr SetOffset(double offset) override;
    const char *GetUnitType() override;
    CPLErr SetUnitType(const char *unit) override;
    void SetDescription(const char *name) override;
    const char *GetMetadataItem(const char *name, const char *domain) override;
    CPLErr SetMetadata(Lines lines, const char *domain) override;
    CPLErr SetMetadataItem(const char *name, const char *value, const char *domain) override;

  protected:
    int IGetDataCoverageStatus(int x, int y, int width, int height, int stop_flags,
                               double *data_percent) override;
    CPLXMLNode *SerializeToXML(const char *folder) override;
    CPLErr XMLInit(SidecarNode *element, const char *folder) override;

  private:
    uint32_t index() const { return nBand - 1; }
    void replace(const std::string &part);
    void replace_nodata();
    void load_palette_from_file();
    CPLStringList statistics_in_file() const;
    bool has_other_statistics();
    CPLXMLNode *statistics_element();
    bool find_nodata(bool is_right_getter, hic_nodata &nodata, int *is_set) const;
    const char *find_text(const char *part, const char *key) const;

    ReplacedParts replaced_;
    CPLStringList categories_;
    std::unique_ptr<GDALColorTable> palette_;
    std::string blends_;
    std::optional<std::unique_ptr<GDALRasterAttributeTable>> attribute_table_;
};

} // namespace hic_driver

#endif
