#include "update/writable_band.h"

#include "metadata/domains.h"
#include "metadata/masks.h"
#include "support/data_coverage.h"
#include "support/window.h"

#include <vrtdataset.h>

#include <cfloat>
#include <cmath>

namespace hic_driver {

WritableBand::WritableBand(BandOwner &dataset, int number, GDALRasterBand *base, int block_size)
    : dataset_(dataset), base_(base) {
    poDS = &dataset;
    nBand = number;
    nRasterXSize = dataset.GetRasterXSize();
    nRasterYSize = dataset.GetRasterYSize();
    nBlockXSize = nBlockYSize = block_size;
    eAccess = GA_Update;
    if (!base_) {
        blank_ = std::make_unique<VRTSourcedRasterBand>(GDT_Byte, nRasterXSize, nRasterYSize);
        base_ = blank_.get();
    }
    eDataType = base_->GetRasterDataType();
    GDALRasterBand::SetDescription(base_->GetDescription());
    if (number > 0 && base_->GetMaskFlags() == 0)
        own_mask_ = std::make_unique<WritableBand>(dataset, 0, base_->GetMaskBand(), block_size);
}

WritableBand::~WritableBand() = default;

hic_window WritableBand::pixels_of(int column, int row) const {
    return intersection_of(
        window_of(column * nBlockXSize, row * nBlockYSize, nBlockXSize, nBlockYSize),
        window_of(0, 0, nRasterXSize, nRasterYSize));
}

void WritableBand::begin_change() {
    dataset_.begin_change();
    has_unflushed_blocks_ = true;
    for (const char *key : STATISTICS_KEYS)
        if (base_->GetMetadataItem(key))
            base_->SetMetadataItem(key, nullptr);
}

void WritableBand::flush_blocks() {
    if (FlushCache(false) != CE_None)
        dataset_.note_lost_block();
    has_unflushed_blocks_ = false;
    if (own_mask_)
        own_mask_->flush_blocks();
}

bool WritableBand::is_blank_in_base(hic_window pixels) const {
    return dynamic_cast<VRTRasterBand *>(base_) ||
           base_->GetDataCoverageStatus(pixels.x, pixels.y, pixels.width, pixels.height) ==
               GDAL_DATA_COVERAGE_STATUS_EMPTY;
}

CPLErr WritableBand::IReadBlock(int column, int row, void *block) {
    return guarded([&] {
        if (dataset_.store().read({this, column, row}, block, sample_nbytes(), block_area()))
            return;
        fill_with(fill_sample_of(*this), block, sample_nbytes(), block_area());
        const hic_window pixels = pixels_of(column, row);
        if (!is_blank_in_base(pixels))
            check(base_->RasterIO(GF_Read, pixels.x, pixels.y, pixels.width, pixels.height, block,
                                  pixels.width, pixels.height, eDataType, 0,
                                  nBlockXSize * sample_nbytes()));
    });
}

CPLErr WritableBand::IWriteBlock(int column, int row, void *block) {
    if (guarded([this] { dataset_.begin_change(); }) != CE_None)
        return CE_Failure;
    const CPLErr result = guarded([&] {
        dataset_.store().write({this, column, row}, block, sample_nbytes(), block_area());
    });
    if (result != CE_None)
        dataset_.note_lost_block();
    return result;
}

CPLErr WritableBand::IRasterIO(GDALRWFlag direction, int x, int y, int width, int height,
                               void *data, int buffer_width, int buffer_height, GDALDataType type,
                               GSpacing pixel_stride, GSpacing row_stride,
                               GDALRasterIOExtraArg *extra) {
    if (direction == GF_Read && dataset_.is_unmodified())
        return base_->RasterIO(direction, x, y, width, height, data, buffer_width, buffer_height,
                               type, pixel_stride, row_stride, extra);
    return guarded([&] {
        if (direction == GF_Write)
            begin_change();
        check(GDALRasterBand::IRasterIO(direction, x, y, width, height, data, buffer_width,
                                        buffer_height, type, pixel_stride, row_stride, extra));
    });
}

CPLErr WritableBand::Fill(double real, double imaginary) {
    return guarded([&] {
        begin_change();
        check(GDALRasterBand::Fill(real, imaginary));
    });
}

int WritableBand::IGetDataCoverageStatus(int x, int y, int width, int height, int stop_flags,
                                         double *data_percent) {
    if (has_unflushed_blocks_)
        flush_blocks();
    return coverage_of(window_of(x, y, width, height), nBlockXSize, stop_flags, data_percent,
                       [this](int column, int row) {
                           return !dataset_.store().has({this, column, row}) &&
                                  is_blank_in_base(pixels_of(column, row));
                       });
}

/* The file's overviews are out of date once a pixel has changed. */
int WritableBand::GetOverviewCount() {
    return dataset_.is_unmodified() ? base_->GetOverviewCount() : 0;
}

GDALRasterBand *WritableBand::GetOverview(int index) {
    return dataset_.is_unmodified() ? base_->GetOverview(index) : nullptr;
}

int WritableBand::GetMaskFlags() {
    if (own_mask_)
        return 0;
    return nBand > 0 && dataset_.shared_mask() ? GMF_PER_DATASET : GDALRasterBand::GetMaskFlags();
}

GDALRasterBand *WritableBand::GetMaskBand() {
    if (own_mask_)
        return own_mask_.get();
    return nBand > 0 && dataset_.shared_mask() ? dataset_.shared_mask()
                                               : GDALRasterBand::GetMaskBand();
}

CPLErr WritableBand::CreateMaskBand(int flags) {
    if (flags & GMF_PER_DATASET)
        return dataset_.CreateMaskBand(flags);
    return guarded([this] {
        if (nBand == 0 || has_stored_mask(*this))
            throw Failure(CPLE_AppDefined, "the band is a mask, or has one already");
        dataset_.begin_change();
        own_mask_ = std::make_unique<WritableBand>(dataset_, 0, nullptr, nBlockXSize);
    });
}

/* Cached blocks that were never written hold the earlier value, and so does the mask. */
template <typename Change> CPLErr WritableBand::change_nodata(Change change) {
    flush_blocks();
    InvalidateMaskBand();
    return change();
}

CPLErr WritableBand::SetNoDataValue(double value) {
    /* As in a GeoTIFF, so that it equals the samples that it marks. */
    if (eDataType == GDT_Float32 && std::fabs(value) <= FLT_MAX)
        value = static_cast<float>(value);
    return change_nodata([&] { return base_->SetNoDataValue(value); });
}

CPLErr WritableBand::SetNoDataValueAsInt64(int64_t value) {
    return change_nodata([&] { return base_->SetNoDataValueAsInt64(value); });
}

CPLErr WritableBand::SetNoDataValueAsUInt64(uint64_t value) {
    return change_nodata([&] { return base_->SetNoDataValueAsUInt64(value); });
}

CPLErr WritableBand::DeleteNoDataValue() {
    return change_nodata([&] { return base_->DeleteNoDataValue(); });
}

/* A palette rules out lossy options, and the caller should hear so before writing pixels. */
CPLErr WritableBand::SetColorTable(GDALColorTable *table) {
    return guarded([&] {
        check(base_->SetColorTable(table));
        if (!dataset_.is_unmodified())
            dataset_.check_options();
    });
}

/* An alpha band is the mask of the others. */
CPLErr WritableBand::SetColorInterpretation(GDALColorInterp interp) {
    if (interp == GCI_AlphaBand || GetColorInterpretation() == GCI_AlphaBand)
        for (GDALRasterBand *band : dataset_.GetBands())
            static_cast<WritableBand *>(band)->InvalidateMaskBand();
    return base_->SetColorInterpretation(interp);
}

/* Like the overviews, a saved histogram is out of date once a pixel has changed. */
CPLErr WritableBand::GetDefaultHistogram(double *minimum, double *maximum, int *count,
                                         GUIntBig **buckets, int must_compute,
                                         GDALProgressFunc progress, void *progress_data) {
    if (dataset_.is_unmodified())
        return base_->GetDefaultHistogram(minimum, maximum, count, buckets, must_compute, progress,
                                          progress_data);
    return GDALRasterBand::GetDefaultHistogram(minimum, maximum, count, buckets, must_compute,
                                               progress, progress_data);
}

void WritableBand::SetDescription(const char *name) {
    GDALRasterBand::SetDescription(name);
    base_->SetDescription(name);
}

/* From 3.7 on, the base would warn of GDAL's own question whether its bytes are signed. */
const char *WritableBand::GetMetadataItem(const char *name, const char *domain) {
    if (domain && EQUAL(domain, "IMAGE_STRUCTURE"))
        return CSLFetchNameValue(base_->GetMetadata(domain), name);
    return base_->GetMetadataItem(name, domain);
}

} // namespace hic_driver
