#include "update/writable_band.h"

#include "metadata/domains.h"
#include "metadata/masks.h"
#include "read/band.h"
#include "support/data_coverage.h"
#include "support/hidden_overviews.h"
#include "support/window.h"

#include <vrtdataset.h>

#include <cfloat>
#include <cmath>
#include <cstring>
#include <utility>

namespace hic_driver {

WritableBand::WritableBand(BandOwner &dataset, int number, GDALRasterBand *base, int block_size)
    : dataset_(dataset), base_(base),
      has_blank_base_(!base || dynamic_cast<VRTRasterBand *>(base)) {
    poDS = &dataset;
    nBand = number;
    nRasterXSize = dataset.GetRasterXSize();
    nRasterYSize = dataset.GetRasterYSize();
    nBlockXSize = nBlockYSize = block_size;
    eAccess = GA_Update;
    /* Under GDAL_FORCE_CACHING, GDAL would write past IRasterIO, which has to see each change. */
    bForceCachedIO = false;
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

void WritableBand::forget_statistics() {
    if (nBand > 0 && !has_blank_base_)
        return static_cast<Band *>(base_)->forget_statistics();
    for (const char *key : STATISTICS_KEYS)
        if (base_->GetMetadataItem(key))
            base_->SetMetadataItem(key, nullptr);
}

void WritableBand::store_mask() {
    if (own_mask_)
        own_mask_->store_mask();
    if (nBand > 0)
        return;
    std::vector<GByte> block(block_area());
    const hic_window extent = window_of(0, 0, nRasterXSize, nRasterYSize);
    for_each_part(cells_of(extent, nBlockXSize, nBlockYSize), 1, 1, [&](hic_window cell) {
        const int column = static_cast<int>(cell.x), row = static_cast<int>(cell.y);
        check(IReadBlock(column, row, block.data()));
        dataset_.store().write({this, column, row}, block.data(), 1, block.size());
    });
}

void WritableBand::rebase_own_mask() {
    if (own_mask_)
        own_mask_->rebase(*base_->GetMaskBand());
    else if (base_->GetMaskFlags() == 0)
        own_mask_ = std::make_unique<WritableBand>(dataset_, 0, base_->GetMaskBand(), nBlockXSize);
}

void WritableBand::flush_blocks() {
    if (FlushCache(false) != CE_None)
        dataset_.note_lost_block();
    has_unflushed_blocks_ = false;
    if (own_mask_)
        own_mask_->flush_blocks();
}

CPLErr WritableBand::IReadBlock(int column, int row, void *block) {
    return guarded([&] {
        if (dataset_.store().read({this, column, row}, block, sample_nbytes(), block_area()))
            return;
        fill_with(fill_sample_of(*this), block, sample_nbytes(), block_area());
        const hic_window pixels = pixels_of(column, row);
        if (!has_blank_base_)
            check(base_->RasterIO(GF_Read, pixels.x, pixels.y, pixels.width, pixels.height, block,
                                  pixels.width, pixels.height, eDataType, 0,
                                  nBlockXSize * sample_nbytes()));
    });
}

/* As in a GeoTIFF. But a file may hold larger samples than its NBITS says, and those stay. */
void WritableBand::clip_new_samples(int column, int row, void *block) {
    const char *item =
        has_blank_base_ ? nullptr : base_->GetMetadataItem("NBITS", "IMAGE_STRUCTURE");
    const int bits = item ? std::atoi(item) : 0, nbytes = static_cast<int>(sample_nbytes());
    if (bits < 1 || bits >= 8 * nbytes || nbytes > 4 || GDALDataTypeIsSigned(eDataType) ||
        has_signed_bytes(*this))
        return;
    const uint32_t largest = (uint32_t{1} << bits) - 1;
    const auto count = static_cast<GPtrDiff_t>(block_area());
    std::vector<uint32_t> samples(count);
    GDALCopyWords64(block, eDataType, nbytes, samples.data(), GDT_UInt32, 4, count);
    if (*std::max_element(samples.begin(), samples.end()) <= largest)
        return;
    std::vector<GByte> before(count * nbytes);
    check(IReadBlock(column, row, before.data()));
    for (size_t i = 0; i < samples.size(); i++) {
        GByte *sample = static_cast<GByte *>(block) + i * nbytes;
        if (samples[i] <= largest || std::memcmp(sample, &before[i * nbytes], nbytes) == 0)
            continue;
        GDALCopyWords64(&largest, GDT_UInt32, 0, sample, eDataType, 0, 1);
        if (!std::exchange(has_clipped_, true))
            warn("some samples are too large for the file's NBITS=" + std::to_string(bits) +
                 ", and are clipped");
    }
}

CPLErr WritableBand::IWriteBlock(int column, int row, void *block) {
    if (guarded([this] { dataset_.begin_change(); }) != CE_None)
        return CE_Failure;
    const CPLErr result = guarded([&] {
        clip_new_samples(column, row, block);
        dataset_.store().write({this, column, row}, block, sample_nbytes(), block_area());
    });
    if (result != CE_None)
        dataset_.note_lost_block();
    return result;
}

/*
 * A block whose last pixel is written is, as a rule, finished. Storing it now makes a full disk
 * fail this call, where some programs would not hear of a failure on closing.
 */
void WritableBand::store_finished_blocks(hic_window written) {
    for_each_part(cells_of(written, nBlockXSize, nBlockYSize), 1, 1, [&](hic_window block) {
        const hic_window pixels = pixels_of(static_cast<int>(block.x), static_cast<int>(block.y));
        if (right_of(pixels) <= right_of(written) && bottom_of(pixels) <= bottom_of(written))
            check(FlushBlock(static_cast<int>(block.x), static_cast<int>(block.y)));
    });
}

CPLErr WritableBand::IRasterIO(GDALRWFlag direction, int x, int y, int width, int height,
                               void *data, int buffer_width, int buffer_height, GDALDataType type,
                               GSpacing pixel_stride, GSpacing row_stride,
                               GDALRasterIOExtraArg *extra) {
    if (direction == GF_Read && dataset_.reads_from_base())
        return base_->RasterIO(direction, x, y, width, height, data, buffer_width, buffer_height,
                               type, pixel_stride, row_stride, extra);
    return guarded([&] {
        const HiddenOverviews hidden(dataset_, true);
        dataset_.note_pixels();
        if (direction == GF_Write) {
            dataset_.begin_change();
            has_unflushed_blocks_ = true;
        }
        check(GDALRasterBand::IRasterIO(direction, x, y, width, height, data, buffer_width,
                                        buffer_height, type, pixel_stride, row_stride, extra));
        if (direction == GF_Write)
            store_finished_blocks(window_of(x, y, width, height));
    });
}

CPLErr WritableBand::Fill(double real, double imaginary) {
    return guarded([&] {
        dataset_.begin_change();
        has_unflushed_blocks_ = true;
        check(GDALRasterBand::Fill(real, imaginary));
    });
}

int WritableBand::IGetDataCoverageStatus(int x, int y, int width, int height, int stop_flags,
                                         double *data_percent) {
    if (has_unflushed_blocks_)
        flush_blocks();
    const auto is_empty = [this](int column, int row) {
        const hic_window pixels = pixels_of(column, row);
        return !dataset_.store().has({this, column, row}) &&
               (has_blank_base_ ||
                base_->GetDataCoverageStatus(pixels.x, pixels.y, pixels.width, pixels.height) ==
                    GDAL_DATA_COVERAGE_STATUS_EMPTY);
    };
    return coverage_of(window_of(x, y, width, height), nBlockXSize, stop_flags, data_percent,
                       is_empty);
}

GDALRasterBand *WritableBand::band_in_current_file() {
    GDALDataset *file = dataset_.AreOverviewsEnabled() ? dataset_.current_file() : nullptr;
    if (!file)
        return nullptr;
    if (nBand > 0)
        return file->GetRasterBand(nBand);
    for (GDALRasterBand *band : dataset_.GetBands())
        if (band->GetMaskBand() == this)
            return file->GetRasterBand(band->GetBand())->GetMaskBand();
    return nullptr;
}

int WritableBand::GetOverviewCount() {
    GDALRasterBand *band = band_in_current_file();
    return band ? band->GetOverviewCount() : 0;
}

GDALRasterBand *WritableBand::GetOverview(int index) {
    GDALRasterBand *band = band_in_current_file();
    return band ? band->GetOverview(index) : nullptr;
}

int WritableBand::GetMaskFlags() {
    dataset_.warp_detector().note_other_use();
    if (own_mask_)
        return 0;
    return nBand > 0 && dataset_.shared_mask() ? GMF_PER_DATASET : GDALRasterBand::GetMaskFlags();
}

GDALRasterBand *WritableBand::GetMaskBand() {
    dataset_.warp_detector().note_other_use();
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
    return dataset_.edit([&] {
        flush_blocks();
        InvalidateMaskBand();
        forget_statistics();
        drop_nodata_alpha(*this);
        renew_shown_palette();
        const CPLErr result = change();
        drop_nodata_alpha(*this);
        return result;
    });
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

GDALColorTable *WritableBand::own_palette() {
    return nBand > 0 && !has_blank_base_ ? static_cast<Band *>(base_)->own_palette()
                                         : base_->GetColorTable();
}

/*
 * A palette rules out lossy options, and classes rule out averages. The caller should hear so now.
 * An older file then stays open to other edits; a new one must not be written without this one.
 */
template <typename Undo> void WritableBand::check_options_or(Undo undo) {
    try {
        dataset_.check_options();
    } catch (const Failure &) {
        if (!has_blank_base_)
            undo();
        throw;
    }
}

CPLErr WritableBand::SetColorTable(GDALColorTable *table) {
    return guarded([&] {
        dataset_.begin_edit();
        const GDALColorTable *own = own_palette();
        const std::unique_ptr<GDALColorTable> before(own ? own->Clone() : nullptr),
            after(table ? table->Clone() : nullptr);
        const GDALColorInterp interp = base_->GetColorInterpretation();
        renew_shown_palette();
        check(base_->SetColorTable(after.get()));
        if (!after && interp == GCI_PaletteIndex)
            check(base_->SetColorInterpretation(GCI_GrayIndex));
        check_options_or([&] {
            base_->SetColorTable(before.get());
            base_->SetColorInterpretation(interp);
        });
        drop_nodata_alpha(*this);
    });
}

void WritableBand::note_question() {
    if (nBand > 0 && has_blank_base_)
        dataset_.warp_detector().note_question(nBand, dataset_, *base_->GetDataset());
}

GDALColorInterp WritableBand::GetColorInterpretation() {
    note_question();
    return base_->GetColorInterpretation();
}

/* An alpha band is the mask of the others. */
CPLErr WritableBand::SetColorInterpretation(GDALColorInterp interp) {
    return dataset_.edit([&] {
        dataset_.warp_detector().note_colour_interp_set(nBand);
        if ((interp == GCI_AlphaBand) != (base_->GetColorInterpretation() == GCI_AlphaBand)) {
            dataset_.forget_statistics();
            for (GDALRasterBand *band : dataset_.GetBands())
                static_cast<WritableBand *>(band)->InvalidateMaskBand();
        }
        return base_->SetColorInterpretation(interp);
    });
}

GDALRasterAttributeTable *WritableBand::GetDefaultRAT() {
    GDALRasterAttributeTable *table = base_->GetDefaultRAT();
    if (table)
        dataset_.note_attribute_table();
    return table;
}

CPLErr WritableBand::SetDefaultRAT(const GDALRasterAttributeTable *table) {
    /* GDAL frees the table that it has before it copies the new one, which may be the same. */
    const std::unique_ptr<GDALRasterAttributeTable> copy(table ? table->Clone() : nullptr);
    const bool had_table = base_->GetDefaultRAT() != nullptr;
    return dataset_.edit([&] {
        check(base_->SetDefaultRAT(copy.get()));
        if (!had_table)
            check_options_or([this] { base_->SetDefaultRAT(nullptr); });
        return CE_None;
    });
}

CPLErr WritableBand::SetCategoryNames(char **names) {
    CPLStringList before(CSLDuplicate(base_->GetCategoryNames()));
    return dataset_.edit([&] {
        check(base_->SetCategoryNames(names));
        check_options_or([&] { base_->SetCategoryNames(before.List()); });
        return CE_None;
    });
}

CPLErr WritableBand::GetDefaultHistogram(double *minimum, double *maximum, int *count,
                                         GUIntBig **buckets, int must_compute,
                                         GDALProgressFunc progress, void *progress_data) {
    if (!dataset_.reads_from_base())
        return GDALRasterBand::GetDefaultHistogram(minimum, maximum, count, buckets, must_compute,
                                                   progress, progress_data);
    dataset_.note_statistics();
    return base_->GetDefaultHistogram(minimum, maximum, count, buckets, must_compute, progress,
                                      progress_data);
}

CPLErr WritableBand::SetDefaultHistogram(double minimum, double maximum, int count,
                                         GUIntBig *buckets) {
    dataset_.note_statistics();
    return base_->SetDefaultHistogram(minimum, maximum, count, buckets);
}

void WritableBand::SetDescription(const char *name) {
    dataset_.edit([&] {
        GDALRasterBand::SetDescription(name);
        base_->SetDescription(name);
        return CE_None;
    });
}

CPLErr WritableBand::SetMetadata(Lines lines, const char *domain) {
    dataset_.note_statistics();
    return dataset_.edit([&] { return base_->SetMetadata(lines, domain); });
}

/* Statistics are not written into the file, which has exact ones. */
CPLErr WritableBand::SetMetadataItem(const char *name, const char *value, const char *domain) {
    if (!name || !is_statistic(name) || (domain && *domain))
        return dataset_.edit([&] { return base_->SetMetadataItem(name, value, domain); });
    dataset_.note_statistics();
    return base_->SetMetadataItem(name, value, domain);
}

/* From 3.7 on, the base would warn of GDAL's own question whether its bytes are signed. */
const char *WritableBand::GetMetadataItem(const char *name, const char *domain) {
    if (name && EQUAL(name, "NBITS") && base_->GetColorInterpretation() == GCI_AlphaBand)
        note_question();
    if (domain && EQUAL(domain, "IMAGE_STRUCTURE"))
        return CSLFetchNameValue(base_->GetMetadata(domain), name);
    return base_->GetMetadataItem(name, domain);
}

} // namespace hic_driver
